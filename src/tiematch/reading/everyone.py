"""Everyone who should have answered: who did not, and a place for them after all the others."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..engine.arrays import owners
from ..engine.graph import Entries, sort_entries
from ..errors import InputError, Problem
from ..model.facade import core, wrap
from ..model.market import Market
from ..sides.names import check_size
from ..words import listed, quoted
from .build.draft import Draft
from .build.name_matcher import NameMatcher
from .findings import Findings
from .rules_file import Stated, merged
from .tables.cells import as_text, cleaned, folded
from .tables.table import Table

HEADINGS = ("Everyone", "Place last")
QUOTA_NAME = "those who answered come first"
_ANSWERS = dict.fromkeys(("yes", "y", "true", "1", "x"), True)
_ANSWERS |= dict.fromkeys(("no", "n", "false", "0", ""), False)
_MOST_NAMED = 1000


def is_roll(table: Table) -> bool:
    """Whether it is headed "Everyone", and perhaps "Place last"."""
    if not len(table) or table.start[1] > len(HEADINGS):
        return False
    top = list(map(folded, table.cells(0).values()))
    return top in (["everyone"], list(map(folded, HEADINGS)))


def stated_by(table: Table) -> Stated:
    """The table as the keys of a rules file."""
    (_, header), *rows = table.numbered_rows()
    names, placing = [*header, -1][:2]
    everyone, last = [], []
    for number, cells in rows:
        answer = _ANSWERS.get(folded(cells.get(placing, "")))
        if answer is None:
            cause = f"{quoted(cells[placing])} is not yes or no"
            raise InputError(Problem(cause, table.place_at(number, placing), "write one of them"))
        if name := cleaned(cells.get(names, "")):
            everyone.append(name)
            if answer:
                last.append(name)
    rules = {"everyone": everyone, "place_last": last}
    return Stated(table.name, {key: value for key, value in rules.items() if value})


def accounted_for(market: Market, rules: Sequence[Stated]) -> Market:
    """With a notice of who did not answer, and with those of them who are to be placed last."""
    stated = merged(rules)
    if not stated.keys() & {"everyone", "place_last"}:
        return market
    where = next(own.where for own in rules if own.rules.keys() & {"everyone", "place_last"})
    last = _names(stated.get("place_last", []), "place_last", where)
    everyone = _names(stated.get("everyone", []), "everyone", where) | last
    data = core(market)
    names, emails = list(map(folded, map(str, market.left))), list(map(folded, data.origin.emails))
    agent_of = {key: agent for keys in (emails, names) for agent, key in enumerate(keys) if key}
    answered = set(owners(data.written[0].start).tolist())
    absent = [key for key in everyone if agent_of.get(key) not in answered]
    notices = [f"{where}: all {len(everyone):,} answered"]
    if absent:
        who = listed([quoted(everyone[key]) for key in absent], _MOST_NAMED)
        notices = [f"{where}: {len(absent):,} of {len(everyone):,} did not answer: {who}"]
    if "everyone" in stated and (others := answered - {agent_of.get(key) for key in everyone}):
        who = listed([quoted(market.left[agent]) for agent in sorted(others)], _MOST_NAMED)
        notices.append(f"{where} lacks {who}, who answered; check that each is spelled alike")
    origin = data.origin
    if placed := [key for key in absent if key in last]:
        new = [last[key] for key in placed if key not in agent_of]
        old = sorted({agent_of[key] for key in placed if key in agent_of})
        data = core(_with_latecomers(market, old, new))
        notices.append(f"{len(placed):,} who did not answer may have any seat that is left")
        padding = ("",) * len(new) if origin.emails else ()
        origin = origin._replace(emails=origin.emails + padding, has_right_lists=True)
    origin = origin._replace(notices=(*origin.notices, *notices))
    return wrap(Market, replace(data, origin=origin))


def _names(value: Any, key: str, where: str) -> dict[str, str]:
    if not isinstance(value, list) or not all(type(own) in (str, int) for own in value):
        raise InputError(f'{where}: {key} must be a list of names, such as ["Ada", "Bo"]')
    return {folded(as_text(name)): cleaned(as_text(name)) for name in value}


def _with_latecomers(market: Market, old: list[int], new: list[str]) -> Market:
    """They tie all the projects, and each project ranks them last.

    That alone would let an allocation fill the seats with them, and leave out someone whose choices
    are hard to meet. So a soft quota wants all the places of those who answered, before any ranks.
    """
    draft, (left, right) = Draft.of(market), core(market).written
    known, projects = len(market.left), len(market.right)
    late = np.array([*old, *range(known, known + len(new))])
    check_size(known + len(new), len(late) * projects, "those who did not answer")
    who, what = np.repeat(late, projects), np.tile(np.arange(projects), len(late))
    names = [*market.left, *new]
    draft.sides[0] = NameMatcher(names, draft.sides[0].roster.noun)
    draft.entries = [
        _ending_in(left, who, what, len(names), []),
        _ending_in(right, what, who, projects, old),
    ]
    places = core(market).capacities[0]
    draft.capacities[0] = np.append(places, np.full(len(new), max(1, np.sort(places)[known // 2])))
    tie = [names[agent] for agent in late]
    for own in draft.rules.get("supervisors", {}).values():
        if "preferences" in own:
            ties = ([name for name in given if name not in tie] for given in own["preferences"])
            own["preferences"] = [*filter(None, ties), tie]
    lengths = np.diff(left.start)
    quota = {
        "name": QUOTA_NAME,
        "left": [names[agent] for agent in np.flatnonzero(lengths)],
        "at_least": int(np.minimum(places, lengths).sum()),
        "soft": True,
    }
    if quota["at_least"]:
        draft.rules["quotas"] = [*draft.rules.get("quotas", ()), quota]
    return draft.market(Findings(), (False, False))


def _ending_in(lists: Entries, owner: Any, partner: Any, count: int, moved: list[int]) -> Entries:
    """With these pairs as a last tie. The partners that are `moved` leave their old places."""
    stays = ~np.isin(lists.partner, moved)
    return sort_entries(
        np.append(owners(lists.start)[stays], owner),
        np.append(lists.partner[stays], partner),
        np.append(lists.rank[stays], np.full(len(owner), lists.rank.max(initial=0) + 1)),
        count,
    )[0]

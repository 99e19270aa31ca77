"""Random series of changes to small rounds, against an oracle that tries every allocation."""

from collections import Counter
from contextlib import suppress
from itertools import product
from random import Random

import pytest

import tiematch
from tiematch.app import pages
from tiematch.errors import InputError
from tiematch.rounds.round import UNDOABLE

from editing import Desk
from running import run

CASES, STEPS = 12, 14


def form_of(random, people, is_graded):
    rows = (f"P{n},{n % 3 + 60},{','.join(random.sample('WXYZ', 2))}" for n in range(people))
    return f"Name,{'Merit' if is_graded else 'Class'},Choice 1,Choice 2\n" + "\n".join(rows)


def any_change(random, desk, step):
    market = desk.space.state.markets.whole
    (name, other), (project, second) = (random.sample(s, 2) for s in (market.left, market.right))
    choices = {"choice:1": project, "choice:2": second}
    return random.choice(
        [
            ("withdraw", {"name": name}),
            ("pin", {"name": name, "pin": f"{random.choice(['force', 'forbid'])} {project}"}),
            ("move", {"name": name, "to": project}),
            ("swap", {"name": name, "with": other}),
            ("set_choices", {"name": name} | choices),
            ("add_person", {"name": f"Late{step}"} | choices),
            ("set_seats", {f"project:capacity:{project}": str(random.randint(0, 3))}),
            ("add_project", {"name": f"New{step}", "seats": "1"}),
            ("rename_project", {"project": project, "name": f"Named{step}"}),
            ("cancel_project", {"project": project}),
            ("add_rule", {"sentence": "together", "names": f"{name}; {other}"}),
            ("add_rule", {"sentence": "apart", "names": f"{name}; {other}"}),
            ("announce", {}),
            ("accept", {"next": "choose"}),
        ]
    )


def most_kept(market, changes, before):
    """Of the pairs before, by any allocation that the round allows; None if there is none."""
    options = [
        [None, *(b for tie in ties for b in tie if a not in changes.withdrawn)]
        for a, ties in market.preferences("left").items()
    ]
    seats, kept = market.capacities("right"), []
    for places in product(*options):
        pairs = {(a, b) for a, b in zip(market.left, places, strict=True) if b}
        fits = all(load <= seats[b] for b, load in Counter(b for _, b in pairs).items())
        for rule in changes.rules:
            own = [dict(pairs).get(name) for name in rule.value if name not in changes.withdrawn]
            is_shared = len(own) == 2 and own[0] == own[1]
            fits &= len(set(own)) < 2 if rule.key == "together" else not (is_shared and own[0])
        if fits and pairs >= set(changes.force) and pairs.isdisjoint(changes.forbid):
            kept.append(len(pairs & before))
    return max(kept, default=None)


def decided(saved):
    own = {name: getattr(saved, name) for name in UNDOABLE}
    own |= {name: own[name] and sorted(own[name]) for name in ("result", "announced", "earlier")}
    files = {name: own[name] for name in ("inputs", "next_inputs")}
    return own | {name: v and [(f.name, f.data) for f in v] for name, v in files.items()}


def check_change(desk, action, before, covered):
    space, waiting = desk.space, desk.space.waiting
    state, old = (waiting or space).state, set(before.result)
    if state.round.keeps_first and action != "rename_project":
        best = most_kept(state.markets.whole, state.round.changes, old)
        assert (best is None) == (state.matching is None)
        if state.matching is not None and state.round.earlier == before.result:
            assert len(old & set(state.round.result)) == best
            covered["fewest moves"] += 1
    if not waiting and action != "rename_project":
        lost = (old & set(before.announced or ())) - set(space.round.result)
        assert all(name in space.round.changes.withdrawn for name, _ in lost)
    elif waiting:
        assert decided(space.round) == decided(before)
        covered["refused" if waiting.refusal else "asked"] += 1
        again = Desk.reopened(space.path).space.waiting
        assert (again.what, again.moved, again.refusal) == (waiting.what, *waiting[3:5])


def series(seed, covered):
    random = Random(seed)
    seats = "Project,Capacity\n" + "\n".join(f"{b},{random.randint(1, 2)}" for b in "WXYZ")
    desk = Desk(form=form_of(random, 5, seed % 2), seats=seats)
    if seed % 2:
        desk.do("answer", answer="0")
    desk.do("accept", next="choose")
    space, seen = desk.space, {}
    if seed % 3:
        desk.do("announce")
    for step in range(STEPS):
        action, form = any_change(random, desk, step)
        seen[len(space.round.undo)] = decided(space.round)
        if action == "accept":
            desk.drop(form=form_of(random, random.randint(4, 6), seed % 2))
            seen[len(space.round.undo)] = decided(space.round)
        before = space.round
        with suppress(InputError):
            desk.do(action, **form)
            covered[action] += 1
        if space.round is not before:
            check_change(desk, action, before, covered)
        if space.waiting:
            desk.do("drop" if space.waiting.refusal or random.random() < 0.3 else "confirm")
        if space.round.next_inputs is not None:
            seen[len(space.round.undo)] = decided(space.round)
            desk.do("keep_files")
        assert sorted(space.state.matching) == sorted(space.round.result)
        assert tiematch.read(space.path) == space.state.markets.whole
    for name in pages.open_pages(space):
        assert "<main" in desk.page(name, name="P1")
    again = run("allocate", space.path, "--json")
    assert sorted(map(tuple, again.json["pairs"])) == sorted(space.round.result)
    desk = Desk.reopened(space.path)
    for depth in sorted(seen, reverse=True):
        while len(desk.space.round.undo) > depth:
            desk.do("undo")
        assert decided(desk.space.round) == seen[depth]
        assert sorted(desk.space.state.matching) == seen[depth]["result"]


@pytest.fixture(autouse=True)
def own_shelf(tmp_path, monkeypatch):
    monkeypatch.setenv("TIEMATCH_ROUNDS", str(tmp_path))


def test_few_move_nothing_announced_moves_unasked_and_all_can_be_undone():
    covered = Counter()
    for seed in range(CASES):
        series(seed, covered)
    assert len(covered) == 16 and covered["fewest moves"] > 2 * CASES, covered

"""Where there are slots: one reason for a topic, from those for its sessions."""

from collections.abc import Iterable
from typing import NamedTuple

from ..model.facade import core
from ..model.matching import Matching
from ..words import listed, shown
from .causes import BY_SEARCH
from .timetable import Sessions, when

_NOT_RUNNING = ("no seats", "too few", "closed", "limit")
"""The facts by which a session that has nobody is not open."""


class Lack(NamedTuple):
    """A session that a left agent does not have."""

    session: int
    rank: int
    fact: str
    text: str
    """The cause, which follows the session's name."""


class Voice(NamedTuple):
    """How the left agent is spoken of."""

    has: str
    ranked_higher: str


YOU = Voice("you have", "which you ranked higher")


class Topics:
    def __init__(self, matching: Matching, sessions: Sessions) -> None:
        self._sessions, self._matching = sessions, core(matching)
        self._may_close = core(matching.market).may_close
        self._lists, self._load = core(matching.market).graph.left, core(matching).load(1).tolist()

    def _held(self, agent: int) -> list[tuple[int, int]]:
        """Each session, with its rank."""
        entries, lists = self._matching.entries(0, agent), self._lists
        return list(zip(lists.partner[entries].tolist(), lists.rank[entries].tolist(), strict=True))

    def lacking(self, agent: int, sessions: Iterable[int]) -> set[int]:
        """Those of these sessions whose topic the agent does not have."""
        topic = self._sessions.topic
        had = {topic[session] for session, _ in self._held(agent)}
        return {session for session in sessions if topic[session] not in had}

    def merged(self, agent: int, lacks: list[Lack], voice: Voice) -> list[Lack]:
        """One for each topic. Its session is the first that was open, if any was."""
        by_topic: dict[str, list[Lack]] = {}
        for lack in lacks:
            by_topic.setdefault(self._sessions.topic[lack.session], []).append(lack)
        held = self._held(agent)
        return [self._of_topic(own, held, voice) for own in by_topic.values()]

    def _of_topic(self, lacks: list[Lack], held: list[tuple[int, int]], voice: Voice) -> Lack:
        found, load = self._sessions, self._load
        were_open = [own for own in lacks if load[own.session] or not self._is_shut(own)]
        told = were_open or lacks
        slots_by_clause: dict[str, list[str]] = {}
        for lack in told:
            clause = self._clause(lack, held, voice)
            slots_by_clause.setdefault(clause, []).append(found.slot[lack.session])
        others = set(found.of_topic[found.topic[told[0].session]]) - {own.session for own in told}
        shut = {own.session for own in lacks if not load[own.session]}
        clauses = [f"{when(found, slots)} {clause}" for clause, slots in slots_by_clause.items()]
        if were_open and others <= shut:
            is_one_clash = len(told) == 1 and not next(iter(slots_by_clause)).startswith("it ")
            times = when(found, [found.slot[own.session] for own in told])
            if is_one_clash:
                text = f"was open only {times}, when {next(iter(slots_by_clause))}"
            elif len(clauses) == 1:
                text = f"was open {times}, but {next(iter(slots_by_clause))}"
            else:
                text = f"was open {times}: {'; '.join(clauses)}"
        elif not others and len(clauses) == 1:
            text = told[0].text
        else:
            text = f"was not possible: {'; '.join(clauses)}"
        if BY_SEARCH in text:
            text = text.replace(f"; {BY_SEARCH}", "") + f"; {BY_SEARCH}"
        return told[0]._replace(rank=lacks[0].rank, text=text)

    def _is_shut(self, lack: Lack) -> bool:
        """For a session that has nobody."""
        return lack.fact in _NOT_RUNNING or bool(self._may_close[lack.session])

    def _clause(self, lack: Lack, held: list[tuple[int, int]], voice: Voice) -> str:
        found = self._sessions
        then = [
            shown(found.topic[session])
            for session, rank in held
            if rank < lack.rank and found.slot[session] == found.slot[lack.session]
        ]
        if lack.fact == "clash" and then:
            return f"{voice.has} {listed(then)}, {voice.ranked_higher}"
        return f"it {lack.text}"

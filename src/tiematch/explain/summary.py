"""A matching in plain words: the sentences that the command, the workbook and the page share."""

from ..model import shown_ranks
from ..model.facade import core
from ..model.matching import Matching
from ..model.request import Request
from ..sides.names import SIDES
from ..words import capitalised, counted, plural
from . import claims, loads
from .popularity import has_no_preference
from .seats import usable_seats

MOST_RANK_BANDS = 8


def guarantee(matching: Matching, briefly: bool = False) -> str:
    """If `briefly`, with nothing about other strengths of stability."""
    if briefly and matching.market.pair_count:
        if core(matching.market).choosing.undefined_by:
            return guarantee(matching)
        return guarantee(matching).split(". It ")[0].replace(" only:", ":").removesuffix(".") + "."
    pair = "no {} and {}".format(*matching.market.side_names)
    verdict = matching.verdict
    if not matching.market.pair_count:
        return (
            "Nobody is placed: no pair is acceptable to both sides. Something is surely wrong with "
            "the lists or the capacities."
        )
    choosing = core(matching.market).choosing
    if choosing.has_no_blocking:
        return "Stability is not defined here, as some have several supervisors."
    if choosing.undefined_by:
        unasked = ", so none was required" * is_allocation(matching)
        return (
            f"Stability is not defined with {choosing.undefined_by}{unasked}. Could object: "
            f"{counted(verdict.count('weak'), 'pair')} in which, such rules aside, both would "
            "rather have each other."
        )
    if choosing.stages:
        left, right = matching.market.side_names
        if verdict.stability:
            return (
                f"Stable, with the reserves: no {left} would rather have any {right} that would "
                "choose them."
            )
        return (
            f"Not stable, with the reserves: in {counted(verdict.count('weak'), 'pair')}, the "
            f"{left} would gain, and the {right} would choose them."
        )
    if verdict.stability == "super":
        return (
            f"Super-stable: {pair} outside the matching would both be at least as well off "
            "together. It stays stable however the ties are broken."
        )
    if verdict.stability == "strong":
        return (
            f"Strongly stable: {pair} could pair up so that one gains and the other loses nothing."
        )
    if verdict.stability == "weak":
        return (
            f"Weakly stable only: {pair} would both rather have each other. It is not strongly "
            f"stable: in {counted(verdict.count('strong'), 'strongly blocking pair')}, one would "
            "gain and the other would not mind."
        )
    blocking = counted(verdict.count("weak"), "pair")
    return f"Not stable: in {blocking}, both would rather have each other."


def placement(matching: Matching) -> list[str]:
    """How many of each side are placed."""
    lines = []
    for side, roster in enumerate(core(matching.market).rosters):
        capacities = core(matching.market).capacities[side]
        seats = sum(capacities.tolist())
        if capacities.max(initial=0) > 1:
            # A left agent with no seat has withdrawn.
            agents = counted(len(roster) if side else int((capacities > 0).sum()), roster.noun)
            line = f"{len(matching):,} of {counted(seats, 'seat')} filled at {agents}"
        else:
            line = f"{len(matching):,} of {counted(seats, roster.noun)} placed"
        if side and (usable := usable_seats(matching.market)) < seats:
            line += f" (the supervisors' limits allow at most {usable:,})"
        lines.append(line)
    return lines


def rank_bands(worst: int) -> list[tuple[int, int]]:
    """Ranges of ranks that cover 1..worst in a few bands, the best ranks singly."""
    if worst <= MOST_RANK_BANDS:
        return [(rank, rank) for rank in range(1, worst + 1)]
    ends = [1, 2, 3, *(step * 10**power for power in range(10) for step in (5, 10, 20))]
    ends = [*(end for end in ends if end < worst), worst]
    while len(ends) > MOST_RANK_BANDS:
        ends = ends[:3] + ends[:2:-2][::-1]
    return list(zip([1, *(end + 1 for end in ends)], ends, strict=False))


def banded(counts: dict[int, int], worst: int | None = None) -> list[tuple[str, int]]:
    return [
        (
            str(first) if first == last else f"{first}-{last}",
            sum(times for rank, times in counts.items() if first <= rank <= last),
        )
        for first, last in rank_bands(max(counts, default=0) if worst is None else worst)
    ]


def headline(matching: Matching) -> str:
    """What the person who runs a round asks first."""
    market, placed = core(matching.market), capitalised(placement(matching)[0])
    pairs = core(matching).pairs
    pairs = pairs[shown_ranks.of(market, 0, pairs) == 1]
    indifferent = int(has_no_preference(market)[market.graph.agents(0, pairs)].sum())
    firsts = len(pairs) - indifferent
    if market.capacities[0].max(initial=0) > 1:
        verb = "is a first choice" if firsts == 1 else "are first choices"
        said, rest = f"{firsts:,} of those {verb}", "went to those with no preference"
    else:
        said, rest = f"{firsts:,} got their first choice", "had no preference"
    return f"{placed}; {said}, and {indifferent:,} {rest}." if indifferent else f"{placed}; {said}."


def unlisted_places(matching: Matching) -> int:
    """How many places went to someone who did not list them."""
    return len(shown_ranks.unranked(core(matching.market), core(matching).pairs))


def allocation_lines(matching: Matching) -> list[str]:
    """The ranks, who is left out, and the lottery beside it."""
    proof = core(matching).proof
    lines = _rank_lines(matching, 0) + _left_out(matching, 0)
    if proof and proof.lottery and proof.findings:
        placed, firsts = proof.lottery
        counts, request = core(matching.market).counts, core(matching).request or Request()
        unbound = ["minimums"] * counts.has_minimums + ["demands"] * request.has_demands
        unbound += ["wishes"] * bool(core(matching.market).wished)
        but = f", with no regard to the {' or '.join(unbound)}," * bool(unbound)
        best = counted(firsts, "first choice")
        if has_no_preference(core(matching.market)).any():
            best = f"{firsts:,} at rank 1"
        lines.append(f"A lottery{but} would place {placed:,}, with {best}.")
    return lines + loads.lines(matching)


def _rank_lines(matching: Matching, side: int) -> list[str]:
    bands = [(label, times) for label, times in banded(matching.rank_counts(SIDES[side])) if times]
    got = [f"{times:,} got rank {label}" for label, times in bands]
    market = core(matching.market)
    if not side and len(unranked := shown_ranks.unranked(market, core(matching).pairs)):
        people = len(set(market.graph.agents(0, unranked).tolist()))
        what = "a place" if people == len(unranked) else f"{len(unranked):,} places"
        got.append(f"{people:,} got {what} that they did not list")
    return [f"{capitalised(plural(market.rosters[side].noun))}: {', '.join(got)}."] * bool(got)


def _left_out(matching: Matching, side: int) -> list[str]:
    roster, alone = core(matching.market).rosters[side], matching.unmatched(SIDES[side])
    return (
        [f"Left out ({counted(len(alone), roster.noun)}): {roster.all_called(alone, 12)}."]
        if alone
        else []
    )


def is_allocation(matching: Matching) -> bool:
    return bool((core(matching).request or Request()).aims)


def summary(matching: Matching, with_cautions: bool = True) -> str:
    said = [*filter(None, [claims.distance(matching)]), *claims.findings(matching)]
    said += claims.cautions(matching) if with_cautions else []
    if is_allocation(matching):
        return "\n".join(
            [headline(matching), *allocation_lines(matching), "", guarantee(matching, True), *said]
        )
    lines = [guarantee(matching), "", capitalised("; ".join(placement(matching))) + "."]
    lines += said + _rank_lines(matching, 0) + _rank_lines(matching, 1)
    return "\n".join(
        lines + _left_out(matching, 0) + _left_out(matching, 1) + loads.lines(matching)
    )

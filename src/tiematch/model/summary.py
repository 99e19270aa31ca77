"""A matching in plain words: the sentences that the command, the workbook and the page share."""

from typing import TYPE_CHECKING

from .names import SIDES
from .words import STABLE, capitalised, counted, plural

if TYPE_CHECKING:
    from .matching import Matching

MOST_RANK_BANDS = 8


def guarantee(matching: "Matching") -> str:
    pair = "no {} and {}".format(*matching.market.side_names)
    verdict = matching.verdict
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


def placement(matching: "Matching") -> list[str]:
    """How many of each side are placed."""
    lines = []
    for side, roster in enumerate(matching.market._rosters):
        capacities = matching.market._capacities[side]
        if capacities.max(initial=0) > 1:
            seats = counted(sum(capacities.tolist()), "seat")
            lines.append(
                f"{len(matching):,} of {seats} filled at {counted(len(roster), roster.noun)}"
            )
        else:
            lines.append(
                f"{len(matching):,} of {counted(int(capacities.sum()), roster.noun)} placed"
            )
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


def search_findings(matching: "Matching") -> list[str]:
    """What is and is not proved about a weakly stable matching, and the lottery beside it."""
    record = matching.search
    if record is None:
        return []
    if record.aim == "lottery":
        return [
            "Ties were broken by lottery, with no search. No matching has more than "
            f"{counted(record.size_bound, 'pair')}."
        ]
    goals = ["the most pairs", "the fewest strongly blocking pairs"]
    first, second = goals if record.aim == "size" else reversed(goals)
    if matching.proved_optimal:
        status = f"Proved best: of all weakly stable matchings it has {first}, then {second}."
    elif record.aim == "size" and len(matching) == record.size_bound:
        status = (
            "Proved: no weakly stable matching has more pairs. One with fewer strongly blocking "
            "pairs may exist."
        )
    elif record.aim == "blocking" and matching.verdict.count() == record.blocking_bound:
        status = (
            "Proved: no weakly stable matching has fewer strongly blocking pairs. One with as few "
            "and more pairs may exist."
        )
    elif record.aim == "size":
        status = (
            "The largest found, not proved best: no weakly stable matching has more than "
            f"{counted(record.size_bound, 'pair')}."
        )
    else:
        status = (
            f"Of those found it has {first}; it is not proved best. No weakly stable matching has "
            f"fewer than {record.blocking_bound:,}."
        )
    lines = [
        status,
        f"Breaking ties by lottery would give {counted(record.lottery_size, 'pair')}, with "
        f"{counted(record.lottery_blocking, 'strongly blocking pair')}.",
    ]
    if record.ended_by in ("time limit", "interrupt"):
        lines.append(f"The search was ended by the {record.ended_by}, so another run may differ.")
    return lines


def optimality(matching: "Matching") -> list[str]:
    """How a strongly or super-stable matching was chosen among the others."""
    options = dict(matching._options)
    if matching.search or "optimal" not in options:
        return []
    left, right = map(plural, matching.market.side_names)
    among = f"Of all {STABLE['super' if options['stability'] == 'super' else 'strong']} matchings"
    if options["force"] or options["forbid"]:
        among += " that meet the demands"
    rounded = "" if matching.proved_optimal else ", once the weights are rounded"
    claims = {
        "left": f"it is the best for the {left}",
        "right": f"it is the best for the {right}",
        "egalitarian": "it has the least sum of ranks",
        "min-regret": "it has the best worst rank",
        "weights": f"it has the greatest weight{rounded}",
        "random": f"it was drawn uniformly, with seed {options['seed']}",
    }
    return [f"{among}, {claims[options['optimal']]}."]


def summary(matching: "Matching") -> str:
    lines = [guarantee(matching), "", capitalised("; ".join(placement(matching))) + "."]
    lines += search_findings(matching) + optimality(matching)
    for side, roster in zip(SIDES, matching.market._rosters, strict=True):
        bands = [(label, times) for label, times in banded(matching.rank_counts(side)) if times]
        if bands:
            ranks = ", ".join(f"{times:,} got rank {label}" for label, times in bands)
            lines.append(f"{capitalised(plural(roster.noun))}: {ranks}.")
    for side, roster in zip(SIDES, matching.market._rosters, strict=True):
        if alone := matching.unmatched(side):
            lines.append(
                f"Left out ({counted(len(alone), roster.noun)}): {roster.all_called(alone, 12)}."
            )
    return "\n".join(lines)

"""Every sentence that says how good a result is. Each is built from its request and its proof."""

from math import ceil
from typing import Any

from ..aims.size import Pairs
from ..aims.table import AIMS, kind_of
from ..model.facade import core
from ..model.matching import Matching
from ..model.request import Finding, Proof, Request, SearchRecord
from ..words import STABLE, counted, plural

_BY_LEFT_RANKS = ("ranks", "greedy", "generous", "fair", "egalitarian")


def allowed(request: Request, proof: Proof, many: bool, has_rules: bool = False) -> str:
    """The matchings that a claim is about, demands included."""
    kind = f"{STABLE[proof.among]} " if proof.among in STABLE else ""
    what = " and ".join(["rules"] * has_rules + ["demands"] * request.has_demands)
    return f"{kind}matching{'s' * many}" + f" that meet{'s' * (not many)} the {what}" * bool(what)


def findings(matching: Matching) -> list[str]:
    """What is and is not proved, and the lottery beside it."""
    data = core(matching)
    if data.request is None or data.proof is None or not matching.market.pair_count:
        return []
    if data.proof.ended_by:
        return _allocated(matching, data.request, data.proof)
    if data.search is None:
        return [_chosen(matching, data.request, data.proof)]
    return _searched(data.request, data.proof, data.search)


def distance(matching: Matching) -> str:
    """In plain words, how far from best it can be by its first aim.

    Empty for a choice from the lattice, and for a result that was only read and checked.
    """
    data, market = core(matching), core(matching.market)
    request, proof = data.request, data.proof
    if request is None or proof is None or not (proof.ended_by or data.search):
        return ""
    if not proof.findings:
        most = data.search.size_bound if data.search else -Pairs(market.choosing).plain_bound()
        room = most - len(matching)
        return f"At most {_more(matching, room)}." if room else "No allocation places more."
    rival = allowed(request, proof, False, market.rules.matter and bool(request.aims))
    rival, first = rival.replace("matching", "allocation").replace("weakly ", ""), proof.findings[0]
    if first.aim == "size":
        if first.proved:
            return f"No {rival} places more."
        return f"At most {_more(matching, first.bound - first.value)} in any {rival}."
    by = f"By the aim {first.aim!r}"
    if first.aim == "weights" and request.keeps_places:
        by = "At keeping people in place"
    if first.proved:
        return f"{by}, no {rival} does better."
    if not isinstance(first.bound, int | float) or not first.value:
        return f"{by}, a better {rival} may exist."
    percent = ceil(1000 * abs(first.bound - first.value) / abs(first.value)) / 10
    return f"{by}, no {rival} does more than {percent:,}% better."


def _more(matching: Matching, number: int) -> str:
    if core(matching.market).graph.left.single:
        return f"{number:,} more could be placed"
    return f"{counted(number, 'more place')} could be given"


def so_far(best: Finding | None) -> str:
    """While a search runs."""
    if best is None or not isinstance(best.value, int | float):
        return ""
    if best.aim == "size":
        return f"{best.value:,} placed so far, of at most {best.bound:,}"
    bound = "" if best.bound is None else f", and at best {best.bound:,}"
    return f"By {best.aim!r}: {best.value:,} so far{bound}"


def _allocated(matching: Matching, request: Request, proof: Proof) -> list[str]:
    if not proof.findings:
        is_improved = request.aims == ("improved-lottery",)
        return [
            "Ties were broken by lottery"
            + (
                ", then places were exchanged so that some gain and nobody loses."
                if is_improved
                else ", with no search."
            )
        ]
    has_rules = core(matching.market).rules.matter and bool(request.aims)
    proved = [kind_of(f.aim, request).superlative for f in proof.findings if f.proved]
    opening = "Proved best" if proof.is_whole(request) else "Proved"
    lines = [
        f"{opening}: of all {allowed(request, proof, True, has_rules)} it has "
        f"{', then '.join(proved)}."
    ] * bool(proved)
    for at, finding in list(enumerate(proof.findings))[len(proved) :]:
        aim = kind_of(finding.aim, request)
        line = f"{aim.measure} is {_figure(finding.value)}"
        line += aim.remark(matching.market, request, len(matching))
        if aim.name in _BY_LEFT_RANKS and core(matching.market).origin.unlisted:
            line += ", taking a place that someone did not list as next after their list"
        line += "; that is not proved best"
        if finding.bound is not None:
            rival = allowed(
                request, proof, False, has_rules
            ) + " and is as good by the aims before" * bool(at)
            rival = rival if " that " in rival else rival.replace(" and is", " that is")
            line += f", but no {rival} does better than {_figure(finding.bound)}"
        lines.append(line + ".")
    return lines + (repeatability(request, proof.ended_by) if proof.ended_by != "proof" else [])


def _figure(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(f"{count:,}" for count in value[:12]) + ", …" * (len(value) > 12)
    return f"{value:,}"


def _chosen(matching: Matching, request: Request, proof: Proof) -> str:
    left, right = map(plural, matching.market.side_names)
    (finding,) = proof.findings
    claims = {
        "left": f"it is the best for the {left}",
        "right": f"it is the best for the {right}",
        "egalitarian": "it has the least sum of ranks",
        "min-regret": "it has the best worst rank",
        "weights": "it has the greatest weight"
        + ("" if finding.proved else ", once the weights are rounded"),
        "random": f"it was drawn uniformly, with seed {request.seed}",
    }
    return f"Of all {allowed(request, proof, True)}, {claims[finding.aim]}."


def _searched(request: Request, proof: Proof, record: SearchRecord) -> list[str]:
    if not proof.findings:
        return [
            "Ties were broken by lottery, with no search. No matching has more than "
            f"{counted(record.size_bound, 'pair')}."
        ]
    unbound = ", with no regard to the demands," if request.has_demands else ""
    return [
        _status(request, proof, *proof.findings),
        f"Breaking ties by lottery{unbound} would give {counted(record.lottery_size, 'pair')}, "
        f"with {counted(record.lottery_blocking, 'strongly blocking pair')}.",
        *repeatability(request, record.ended_by),
    ]


def _status(request: Request, proof: Proof, first: Finding, second: Finding) -> str:
    every, one = allowed(request, proof, True), allowed(request, proof, False)
    if second.proved:
        opening = "Proved best" if proof.is_whole(request) else "Proved"
        return (
            f"{opening}: of all {every} it has {kind_of(first.aim, request).superlative}, then "
            f"{kind_of(second.aim, request).superlative}."
        )
    if first.aim == "size":
        if first.proved:
            return (
                f"Proved: no {one} has more pairs. One with fewer strongly blocking pairs may "
                "exist."
            )
        most = counted(first.bound, "pair")
        return f"The largest found, not proved best: no {one} has more than {most}."
    if first.proved:
        return (
            f"Proved: no {one} has fewer strongly blocking pairs. One with as few and more pairs "
            "may exist."
        )
    return (
        f"Of those found it has {kind_of(first.aim, request).superlative}; it is not proved "
        f"best. No {one} has fewer than {first.bound:,}."
    )


def repeatability(request: Request, ended_by: str) -> list[str]:
    if ended_by in ("time limit", "interrupt"):
        return [f"The search was ended by the {ended_by}, so another run may differ."]
    if request.time_limit is not None:
        return ["The search ended within its time limit, but was paced by it: a rerun may differ."]
    return []


def cautions(matching: Matching) -> list[str]:
    """What was asked for and not used."""
    request, proof = core(matching).request, core(matching).proof
    if request is None or proof is None or not matching.market.pair_count:
        return []
    lines = []
    if core(matching.market).counts.has_minimums and not request.aims:
        lines.append("The minimums were passed over; allocate meets them.")
        if core(matching.market).choosing.closable.any():
            lines.append("Closing was passed over too, and with it other matchings may be stable.")
    if core(matching.market).wished and "wishes" not in request.aims:
        way = "a lottery does not weigh them" if request.aims else "allocate weighs them"
        lines.append(f"The wishes were passed over; {way}.")
    for option in proof.unused if request.aims else ():
        aim = next(aim.name for aim in AIMS.values() if option in aim.options)
        lines.append(
            f"The {option.replace('_', ' ')} had no effect, as {aim!r} is not among the aims."
        )
    if "aim" in proof.unused:
        cause = "exists" if request.stability == "best" else "was asked for"
        lines.append(
            f"The aim {request.aim!r} had no effect: it chooses among weakly stable matchings, and "
            f"a {STABLE[proof.among]} one {cause}."
        )
    if {"weights", "optimal"} & set(proof.unused) and not request.aims:
        what = "The weights" if "weights" in proof.unused else f"The optimum {request.optimal!r}"
        cause = "none meets the demands" if request.has_demands else "there is none"
        cause = cause if core(matching).explanation else "none was found"
        cause = "reserves define none" if core(matching.market).choosing.stages else cause
        cause = "weak stability was asked for" if request.stability == "weak" else cause
        lines.append(
            f"{what} had no effect: that chooses among strongly stable matchings, and {cause}."
        )
    if proof.effort_lowered:
        lines.append(f"To be quick when interpreted, the search ran with effort {request.effort}.")
    return lines

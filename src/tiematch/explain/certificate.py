"""The engine's steps as a certificate, and a market as the plain lists that its checker reads."""

from typing import Any

from .. import certificates
from ..engine.optimum import steps_to_refute
from ..engine.states import CROWDED, FULL, HOLDS, OVERFULL, SHORT
from ..errors import InputError
from ..model.explanation import Explanation
from ..model.facade import core
from ..model.market import Market
from ..sides.names import SIDES


def certificate(explanation: Explanation) -> dict[str, Any]:
    market, stability = core(explanation).market, explanation.stability
    is_covered = stability in ("strong", "super") and not _is_altered(market, stability)
    log = steps_to_refute(core(market).graph, stability == "strong") if is_covered else None
    if log is None:
        raise InputError(
            "there is no certificate: one shows that the ties alone allow no stable matching, "
            "and here rules or demands take part"
        )
    left, right = _texts(market)
    steps: list[list[Any]] = []
    for kind, a, b in log.tolist():
        if kind == SHORT:
            steps.append(["short", left[a]])
        elif kind == FULL:
            steps.append(["full", right[b], left[a]])
        elif kind == OVERFULL:
            steps.append(["overfull", right[b]])
        elif kind == CROWDED:
            steps.append(["crowded", {}])
        elif kind == HOLDS:
            steps[-1][1].setdefault(right[b], []).extend([left[a]] * (a >= 0))
    return {"version": certificates.VERSION, "stability": stability, "steps": steps}


def verified(market: Market, proof: Any) -> tuple[int, int]:
    """Raises `certificates.Rejected`."""
    _texts(market)
    lists: list[certificates.Lists] = [
        {str(name): _once_each(ties) for name, ties in market.preferences(side).items()}
        for side in SIDES
    ]
    seats = [{str(name): n for name, n in market.capacities(side).items()} for side in SIDES]
    found = certificates.verify(lists, list(seats), proof)
    if _is_altered(market, proof["stability"]):
        choosing = core(market).choosing
        is_by_others = choosing.undefined_by or choosing.has_own_limits
        rules = "market's rules" if is_by_others else "supervisors' limits"
        raise certificates.Rejected(f"it takes no account of the {rules}")
    return found


def _once_each(ties: list[list[Any]]) -> list[list[str]]:
    """Of a name that a list repeats, the first place counts."""
    first = {name: at for at, tie in list(enumerate(ties))[::-1] for name in tie}
    return [[str(n) for n in dict.fromkeys(tie) if first[n] == at] for at, tie in enumerate(ties)]


def _is_altered(market: Market, stability: str) -> bool:
    return core(market).choosing.without_closing().alters(stability)


def _texts(market: Market) -> list[list[str]]:
    texts = [list(map(str, side)) for side in (market.left, market.right)]
    if any(len(set(side)) < len(side) for side in texts):
        raise InputError("a number and a text spell the same name, as 1 and '1' do; rename one")
    return texts

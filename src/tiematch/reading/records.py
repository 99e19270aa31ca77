"""The request that a written allocation records, so that `why` can give its true reasons."""

import hashlib
import json
from typing import Any

from ..aims.table import AIMS
from ..model.demands import Demands
from ..model.facade import core
from ..model.matching import Matching, matching_of
from ..model.request import LOTTERIES, Request
from ..search.task import Task

RECORD = "Record, for tiematch why"
"""The item of a workbook's summary that holds it."""


def pairs_digest(matching: Matching) -> str:
    pairs = sorted((str(left), str(right)) for left, right in matching)
    return hashlib.sha256(json.dumps(pairs).encode()).hexdigest()


def with_request(matching: Matching, record: Any) -> Matching:
    """Only if the pairs are as they were written, and the market still allows them."""
    market = matching.market
    names = [{str(name): name for name in side} for side in (market.left, market.right)]
    try:
        options = record["options"]
        aims, stability, unplaced = (
            tuple(options["aims"].split(",")),
            options["stability"],
            options["unplaced_rank"],
        )
        force, forbid = (
            tuple((names[0][a], names[1][b]) for a, b in options[key])
            for key in ("force", "forbid")
        )
        task = Task.of(market, Demands.of(market, force, forbid), stability)
        is_sound = set(aims) <= {*AIMS, *LOTTERIES} and (
            unplaced is None or unplaced in range(10**7)
        )
        if (
            is_sound
            and record["audit"]["pairs_sha256"] == pairs_digest(matching)
            and task.allows(core(matching).pairs)
        ):
            request = Request(
                stability,
                force=force,
                forbid=forbid,
                aims=aims,
                unplaced_rank=unplaced,
                seed=abs(int(options["seed"])),
            )
            return matching_of(market, core(matching).pairs, request)
    except (LookupError, TypeError, AttributeError, ValueError, OverflowError):
        pass
    return matching

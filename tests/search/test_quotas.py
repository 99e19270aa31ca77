"""Every kind of rule against the oracle, with all the methods and with some alone."""

from collections import Counter

import pytest

from tiematch.search import timetables
from tiematch.search.integer import rounding

from methods import PROOFS, leave_out
from quick import first_is_quick
from quota_markets import check_quotas, with_quotas

COVERED = (
    *("size", "ranks", "greedy", "balance", "wishes", "fair", "weights", "blocking", "envy"),
    *("refused", "strong", "capped", "first weak", "last weak", "lottery"),
    *("together none", "apart none", "wishes weak", "left_minimums weak", "may_close weak"),
    *("supervisors weak", "count", "or_none", "soft", "at_least", "at_most"),
)


@pytest.mark.parametrize("part", first_is_quick(range(8)))
def test_every_mix_of_rules_equals_the_oracle(part):
    seen = Counter()
    for seed in range(250 * part, 250 * (part + 1)):
        check_quotas(with_quotas(seed), seed, seen)
    assert min(seen[key] for key in COVERED) >= 3, seen


@pytest.mark.slow
@pytest.mark.parametrize("method", ["rounding", "timetables", "neighbourhoods"])
def test_no_other_method_claims_what_is_not_so(method, monkeypatch):
    kept = rounding.ROUNDING if method == "rounding" else None
    leave_out(monkeypatch, *(own for own in PROOFS if own is not kept))
    monkeypatch.setattr(rounding, "LEAST_PAIRS", 0)
    if method == "timetables":
        monkeypatch.setattr(timetables, "LEAST_PAIRS", 0)
    seen = Counter()
    for seed in range(400):
        spec = with_quotas(seed, "any" if method != "neighbourhoods" else None)
        if method == "timetables":
            bounds = [{"at_most": 1}, {"at_most": 2}, {"at_least": 1, "at_most": 1}][seed % 3]
            spec["quotas"].append(
                {"name": "rooms", "per": ["right.day"], "count": "right"} | bounds
            )
        check_quotas(spec, seed, seen, is_exact=False, stabilities=("none", "weak"))
    assert seen["proved True"] >= 50 and seen["proved False"] >= 2, seen

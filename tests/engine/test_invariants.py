"""What the engine and the annealing assume holds after every step."""

from collections import Counter

import pytest

import tiematch
from tiematch.engine import audit, proposals
from tiematch.search.flow import relaxation
from tiematch.search.start import starts

from checks import check_lattice
from markets import SHAPES, seeded, with_anchors, with_free_seats
from methods import PROOFS, leave_out
from oracle import Oracle


@pytest.fixture(autouse=True)
def audited(monkeypatch):
    monkeypatch.setattr(audit, "ENABLED", True)


@pytest.fixture(params=["single searches", "waves"])
def either_search(request, monkeypatch):
    if request.param == "waves":
        monkeypatch.setattr(proposals, "LEAST_FOR_WAVES", 0)


@pytest.mark.usefixtures("either_search")
def test_an_agent_on_its_last_tie_keeps_its_pairs():
    seen = Counter()
    for seed in range(150):
        spec = with_anchors(seed)
        check_lattice(spec, "strong", Oracle(spec).stable_by_sat("strong", 100), seen)
    assert 30 < seen["none"] < 120


@pytest.mark.usefixtures("either_search")
@pytest.mark.parametrize("make", [seeded, with_free_seats])
def test_the_engine_equals_the_oracle_with_its_invariants_checked(make):
    seen = Counter()
    for seed in range(3000, 3300):
        spec = make(seed)
        oracle = Oracle(spec)
        for kind in ("strong", "super"):
            check_lattice(spec, kind, oracle.stable(kind), seen)
    assert min(seen[key] for key in ("none", "rotations", "blocks", "capacities")) >= 5, seen


@pytest.mark.slow
@pytest.mark.parametrize("aim", ["size", "blocking"])
@pytest.mark.parametrize("shape", range(4), ids=SHAPES)
def test_the_totals_of_the_annealing_equal_a_recount(shape, aim, monkeypatch):
    checks, require = Counter(), audit.require
    monkeypatch.setattr(
        audit, "require", lambda *given: checks.update(given[1:]) or require(*given)
    )
    leave_out(monkeypatch, *PROOFS, starts.PROPOSALS, relaxation.FLOW)
    seats = {"left_capacity": 1 + shape // 2, "right_capacity": 1 + shape % 2}
    for seed in range(3):
        market = tiematch.random_market(60, 50, length=4, ties=0.5, seed=seed, **seats)
        assert tiematch.solve(market, "weak", aim=aim, effort=0.01).stability
    assert checks["the annealing's totals equal a recount"] > 50

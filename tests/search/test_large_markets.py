"""The search on markets too large to list: its gains, its honesty, and that it repeats."""

from collections import Counter
from random import Random

import pytest

import tiematch

from markets import wpi
from running import run_apart

SHAPES = {
    "one-to-one": {"left": 400, "right": 400},
    "many-to-one": {"left": 400, "right": 40, "right_capacity": 10},
    "one-to-many": {"left": 100, "right": 400, "left_capacity": 4, "length": 16},
    "many-to-many": {"left": 300, "right": 100, "left_capacity": 2, "right_capacity": 6},
}


def tied_market(shape="many-to-one"):
    return tiematch.random_market(**{"length": 4} | SHAPES[shape], ties=0.6, seed=1)


@pytest.mark.slow
@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_improves_on_the_lottery(shape):
    market = tied_market(shape)
    lottery = tiematch.solve(market, "weak", aim="lottery")
    largest, calmest = (
        tiematch.solve(market, "weak", aim=aim, effort=0.03) for aim in ("size", "blocking")
    )
    assert {tiematch.check(market, m.pairs).stability for m in (lottery, largest, calmest)} == {
        "weak"
    }
    assert largest.search.lottery_size == len(lottery) < len(largest) <= largest.search.size_bound
    assert calmest.search.lottery_blocking == lottery.verdict.count() > calmest.verdict.count()


@pytest.mark.slow
def test_the_order_of_rows_changes_nothing():
    market, random = tied_market(), Random(0)
    lists = [
        {
            name: [random.sample(tie, len(tie)) for tie in ties]
            for name, ties in reversed(market.preferences(side).items())
        }
        for side in ("left", "right")
    ]
    shuffled = tiematch.Market(*lists, None, 10)
    for aim in ("size", "lottery"):
        one, other = (tiematch.solve(m, "weak", aim=aim, effort=0.02) for m in (market, shuffled))
        assert one == other != tiematch.solve(market, "weak", aim=aim, effort=0.02, seed=1)


@pytest.mark.slow
def test_the_seed_favours_nobody():
    market = tiematch.Market({name: ["x"] for name in "abc"}, {"x": [["a", "b", "c"]]})
    winners = Counter(tiematch.solve(market, "best", seed=seed).pairs[0][0] for seed in range(300))
    assert min(winners[name] for name in "abc") > 70


@pytest.mark.slow
def test_two_runs_give_the_same_bytes(tmp_path):
    tiematch.write(tied_market(), tmp_path / "market.json")
    outputs = set()
    for hashing in "12":
        result = run_apart(
            "solve",
            tmp_path / "market.json",
            "--effort",
            0.05,
            "-o",
            tmp_path / "out.xlsx",
            PYTHONHASHSEED=hashing,
        )
        outputs.add((result.out, (tmp_path / "out.xlsx").read_bytes()))
    assert len(outputs) == 1


@pytest.mark.slow
def test_an_interrupt_or_a_time_limit_returns_the_best_so_far():
    def interrupt(share):
        if share > 0.01:
            raise KeyboardInterrupt

    for ended_by, options in (
        ("interrupt", {"progress": interrupt}),
        ("time limit", {"time_limit": 0.05}),
    ):
        found = tiematch.solve(tied_market(), "best", aim="blocking", **options)
        assert (found.stability, found.search.ended_by, found.proved_optimal) == (
            "weak",
            ended_by,
            False,
        )
        assert found.verdict.count() <= found.search.lottery_blocking


@pytest.mark.slow
@pytest.mark.parametrize(("year", "placed", "blocking"), [(2017, 922, 1869), (2018, 927, 1275)])
def test_wpi(year, placed, blocking):
    market = tiematch.read(*wpi(year))
    largest, calmest = (
        tiematch.solve(market, "best", aim=aim, effort=0.3) for aim in ("size", "blocking")
    )
    assert largest.stability == calmest.stability == "weak" and largest.explanation.cases
    assert len(largest) >= placed and calmest.verdict.count() <= blocking

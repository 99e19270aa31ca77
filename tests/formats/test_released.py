"""Files that version 0.1 wrote must always open. Never rewrite them."""

from pathlib import Path

import pytest

import tiematch

FOLDER = Path(__file__).parent / "released"


@pytest.mark.parametrize("ending", ["json", "csv", "txt"])
def test_markets(ending):
    market = tiematch.read(FOLDER / f"market.{ending}")
    assert (market.pair_count, tiematch.Lattice(market).count()) == (42, 20)


@pytest.mark.parametrize("ending", ["json", "csv", "xlsx"])
def test_results(ending):
    market = tiematch.read(FOLDER / "market.json")
    assert tiematch.equivalent(
        tiematch.read_matching(market, FOLDER / f"result.{ending}"), tiematch.solve(market)
    )

"""The search for a weakly stable matching, beside a lottery and beside its bounds."""

import numpy as np

import tiematch

import allocation
from timing import row, table, timed


def wpi():
    table("WPI year", "aim", "placed", "strongly blocking pairs", "seconds")
    for year in ("2017", "2018"):
        market = allocation.wpi(year)
        for aim in ("lottery", "size", "blocking"):
            seconds, found = timed(lambda m=market, a=aim: tiematch.solve(m, "weak", aim=a), 1)
            assert found.stability == "weak"
            row(year, aim, f"{len(found)} of {len(market.left)}", found.verdict.count(), seconds)


def medical_match(seed):
    """750 applicants with 5 or 6 strict choices; 50 hospitals of 15 seats that give 5 grades."""
    random = np.random.default_rng(seed)
    appeal, merit = np.linspace(1, 5, 50), random.random(750)
    left = {
        a: random.choice(50, random.integers(5, 7), replace=False, p=appeal / appeal.sum()).tolist()
        for a in range(750)
    }
    right = {b: [[] for _ in range(5)] for b in range(50)}
    for a, choices in left.items():
        for b in choices:
            right[b][int(2.5 * (merit[a] + random.random()))].append(a)
    return {"left": left, "right": right, "right_capacities": dict.fromkeys(right, 15)}


def medical():
    table("medical match, seed", "lottery", "`size`", "bound", "seconds")
    for seed in range(6):
        market = tiematch.Market(**medical_match(seed))
        seconds, found = timed(lambda m=market: tiematch.solve(m, "weak"), 1)
        assert found.stability == "weak"
        row(seed, found.search.lottery_size, len(found), found.search.size_bound, seconds)

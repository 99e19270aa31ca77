"""The search for a weakly stable matching, beside a lottery and beside proved optima."""

import os
import sys
from pathlib import Path

import numpy as np

import tiematch

from timing import row, table, timed

sys.path.append(str(Path(__file__).parent.parent / "tests"))


def wpi():
    if not os.environ.get("TIEMATCH_DATA"):
        print("\nWPI is skipped: TIEMATCH_DATA does not name the folder of outside data.")
        return
    table("WPI year", "aim", "placed", "strongly blocking pairs", "seconds")
    for year in ("2017", "2018"):
        names = ("student_preference", "project_preference", "project_capacity")
        market = tiematch.read(
            *(Path(os.environ["TIEMATCH_DATA"], "wpi", year, f"{n}.csv") for n in names)
        )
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
    from ortools.sat.python import cp_model

    from oracle import Oracle

    table("medical match, seed", "lottery", "`size`", "seconds", "CP-SAT's bound", "seconds")
    for seed in range(4):
        spec = medical_match(seed)
        seconds, found = timed(lambda s=spec: tiematch.solve(tiematch.Market(**s), "weak"), 1)
        model, chosen = Oracle(spec).model("weak")
        model.maximize(sum(chosen.values()))
        for pair, variable in chosen.items():
            model.add_hint(variable, pair in found)
        solver = cp_model.CpSolver()
        solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 8, 120
        proved = solver.solve(model) == cp_model.OPTIMAL
        assert found.stability == "weak" and found.search.size_bound >= solver.objective_value
        bound = f"{solver.best_objective_bound:.0f}" + ", reached" * proved
        row(seed, found.search.lottery_size, len(found), seconds, bound, solver.wall_time)

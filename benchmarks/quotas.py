"""Rounds with quotas, beside a plain model of the same counts in HiGHS."""

import json
import subprocess
import sys
from time import perf_counter

import numpy as np
from ortools.linear_solver import linear_solver_pb2, pywraplp

import tiematch
from tiematch.aims.table import AIMS
from tiematch.model.demands import Demands
from tiematch.model.facade import core
from tiematch.model.request import Request
from tiematch.search.integer.program import Program
from tiematch.search.integer.solvers import Problem
from tiematch.search.task import Task

import ruled_rounds as kinds
from allocation import outside
from rounds import city
from timing import row, table, timed

HIGHS_SECONDS = 60
DEFAULT = ("size", "ranks")
ROUNDS = (
    (kinds.friends, 600, DEFAULT),
    (kinds.teams, 200, DEFAULT),
    (kinds.week, 600, DEFAULT),
    (kinds.reviews, 1000, DEFAULT),
    (kinds.timetable, 600, DEFAULT),
    (kinds.friends, 6000, DEFAULT),
    (kinds.week, 3000, ("ranks",)),
    (kinds.papers, 118, ("fair",)),
)


def _highs(problem, seconds):
    """The least cost found, or None; and whether it is proved."""
    request = linear_solver_pb2.MPModelRequest(solver_time_limit_seconds=seconds)
    request.solver_type = request.HIGHS_MIXED_INTEGER_PROGRAMMING
    request.solver_specific_parameters = "output_flag=false\nmip_rel_gap=0"
    rows = problem.rows
    for high, cost in zip(problem.high.tolist(), problem.costs.tolist(), strict=True):
        request.model.variable.add(
            lower_bound=0, upper_bound=high, objective_coefficient=cost, is_integer=True
        )
    ends = np.searchsorted(rows.row, np.arange(1, len(rows.low)))
    terms = np.split(rows.variable, ends), np.split(rows.coefficient, ends)
    for variables, coefficients, low, high in zip(*terms, rows.low, rows.high, strict=True):
        request.model.constraint.add(
            var_index=variables, coefficient=coefficients, lower_bound=low, upper_bound=high
        )
    response = linear_solver_pb2.MPSolutionResponse()
    pywraplp.Solver.SolveWithProto(request, response)
    is_proved = response.status == linear_solver_pb2.MPSOLVER_OPTIMAL
    return round(response.objective_value) if response.variable_value else None, is_proved


def by_highs(market, names):
    """Each aim in turn, with those before it held. Gives the values, and whether all are proved."""
    program = Program(Task.of(market, Demands.of(market, None, None), "none"))
    values, held, began = [], [], perf_counter()
    for name in names:
        aim = AIMS[name](market, Request(), core(market).choosing)
        form = program.form(aim.goals[0])
        costs = np.zeros(len(program.high))
        costs[form.variable] = form.coefficient
        problem = Problem.of([*program.blocks, *held], 0 * program.high, program.high, costs)
        cost, is_proved = _highs(problem, max(1, began + HIGHS_SECONDS - perf_counter()))
        values += [] if cost is None else [aim.value([cost + form.constant])]
        if not is_proved:
            return values, False
        held.append(program.hold(aim.goals[0], cost + form.constant))
    return values, True


def _said(values, is_proved):
    return (
        " / ".join(f"{value:,}" for value in values) + (", proved" if is_proved else "")
        or "nothing"
    )


def _found(matching):
    if matching.proved_optimal:
        return _said([aim["value"] for aim in matching.aims], True)
    values, bounds = (
        _said([aim[key] for aim in matching.aims], False) for key in ("value", "bound")
    )
    return f"{values}, with bounds {bounds}"


def beside_highs():
    table("round", "aims", "ours", "seconds", "HiGHS", "seconds", "times faster")
    for kind, people, aims in ROUNDS:
        market = tiematch.Market(**kinds.made(kind, people))
        ours, found = timed(lambda m=market, a=aims: tiematch.allocate(m, a), 2)
        theirs, plain = timed(lambda m=market, a=aims: by_highs(m, a), 1)
        row(
            f"{kind.__name__} {people:,}",
            ", ".join(aims),
            _found(found),
            ours,
            _said(*plain),
            theirs,
            theirs / ours,
        )


def real():
    table("real round", "aims", "ours", "seconds")
    for name, answer in json.loads(outside("rounds", "answers.json").read_text()).items():
        market, aims = tiematch.read(outside("rounds", f"{name}.json")), answer["aims"]
        seconds, found = timed(lambda m=market, a=aims: tiematch.allocate(m, a, "none"), 1)
        assert [aim["value"] for aim in found.aims] == list(map(abs, answer["best"]))
        row(name, ", ".join(aims), _found(found), seconds)


def _one_large(name):
    market = tiematch.Market(**kinds.made(getattr(kinds, name), 30_000))
    seconds, found = timed(lambda: tiematch.allocate(market), 1)
    with open("/proc/self/status") as status:
        megabytes = int(status.read().split("VmHWM:")[1].split()[0]) // 1024
    row(f"{name} 30,000", _found(found), seconds, megabytes)


def large():
    table("round", "ours", "seconds", "peak MB")
    for name in ("friends", "week"):
        subprocess.run([sys.executable, __file__, name], check=True)
    plain = tiematch.Market.from_arrays(*city(80_000))
    group = np.random.default_rng(1).integers(3, size=80_000)
    lists = *map(plain.preferences, ("left", "right")), None, plain.capacities("right")
    table("city of 80,000, by the lottery", "seconds", "without reserves", "ratio")
    for order in ("first", "last"):
        reserves = [{"left": {"group": [0]}, "seats": "30%", "order": order}]
        markets = (
            tiematch.Market(*lists, left_attributes={"group": group}, reserves=own)
            for own in (reserves, [])
        )
        ours, without = (
            timed(lambda m=market: tiematch.allocate(m, "lottery"), 5)[0] for market in markets
        )
        row(f"30% reserved, filled {order}", ours, without, ours / without)


if __name__ == "__main__":
    _one_large(sys.argv[1])

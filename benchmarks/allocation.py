"""`allocate` and `compare`: what they reach, in what time, and beside other tools."""

import contextlib
import io
import json
import os
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path

import numpy as np
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

import tiematch

from rounds import city, department
from timing import row, table, timed


def outside(*parts):
    return Path(os.environ["TIEMATCH_DATA"], *parts)


def wpi(year):
    names = ("student_preference", "project_preference", "project_capacity")
    return tiematch.read(*(outside("wpi", str(year), f"{name}.csv") for name in names))


def rank_sum(matching):
    return sum(rank * times for rank, times in matching.rank_counts("left").items())


def report(name, market, aims=("size", "ranks"), stability="auto"):
    seconds, found = timed(lambda: tiematch.allocate(market, aims, stability), 1)
    figures = len(found), found.rank_counts("left")[1], rank_sum(found), found.aims[-1]["value"]
    bound = "proved" if found.proved_optimal else found.aims[0]["bound"]
    row(name, ", ".join(aims), *figures, bound, seconds)
    return seconds


def quality():
    table("market", "aims", "placed", "first choices", "rank sum", "`ranks`", "bound", "seconds")
    report("WPI 2018", wpi(2018))
    once = report("WPI 2017", wpi(2017))
    report("WPI 2017, no stability", wpi(2017), stability="none")
    for pupils in (3_000, 20_000, 80_000):
        market = tiematch.Market.from_arrays(*city(pupils))
        for aims in (("ranks",), ("size", "ranks")):
            report(f"city of {pupils:,}", market, aims)
    report("SDU 2016", tiematch.read(outside("projects", "sdu-2016.json")))
    report("department of 50,000", tiematch.Market(**department(50_000, 0)))
    print(
        "\n`compare` on WPI 2017: "
        f"{timed(lambda: tiematch.compare(wpi(2017)), 1)[0] / once:.2f} allocations"
    )


_MEASURE = """
import sys, time
import numpy as np, ortools.graph.python.min_cost_flow, tiematch
def peak():
    return 1024 * int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
before = peak()
*pairs, seats = np.load(sys.argv[1]).values()
market, began = tiematch.Market.from_arrays(*pairs, None, seats), time.perf_counter()
found = tiematch.allocate(market)
seconds, pairs = time.perf_counter() - began, market.pair_count
print(pairs, len(found), seconds, (peak() - before) / pairs)
"""


def bare_flow(pupil, school, rank, _, __, seats):
    pupils, flow = pupil.max() + 1, SimpleMinCostFlow()
    flow.add_arcs_with_capacity_and_unit_cost(pupil, pupils + school, np.ones(len(rank), int), rank)
    supplies = np.append(np.ones(pupils, int), -seats)
    flow.set_nodes_supplies(np.arange(len(supplies)), supplies)
    assert flow.solve_max_flow_with_min_cost() == flow.OPTIMAL
    return flow.maximum_flow(), flow.optimal_cost()


def large():
    arrays = city(400_000)
    with tempfile.TemporaryDirectory() as folder:
        np.savez(path := Path(folder, "city.npz"), *arrays[:4], arrays[5])
        pairs, placed, seconds, memory = subprocess.check_output(
            [sys.executable, "-c", _MEASURE, path]
        ).split()
    table("400,000 pupils: pairs", "placed", "seconds", "bytes a pair")
    row(int(pairs), int(placed), float(seconds), float(memory))
    table("without stability, pupils", "a bare flow, s", "ours, s", "ratio")
    for pupils, own in ((80_000, city(80_000)), (400_000, arrays)):
        market = tiematch.Market.from_arrays(*own)
        theirs, optimum = timed(lambda own=own: bare_flow(*own), 2)
        ours, found = timed(lambda m=market: tiematch.allocate(m, stability="none"), 2)
        assert (len(found), rank_sum(found)) == optimum
        row(pupils, theirs, ours, ours / theirs)


def departments():
    table("department of 500, seed", "placed", "rank sum", "proved", "seconds")
    for seed in range(6):
        market = tiematch.Market(**department(500, seed))
        seconds, found = timed(lambda m=market: tiematch.allocate(m), 1)
        row(seed, len(found), rank_sum(found), "yes" if found.proved_optimal else "no", seconds)


def beside_strict_solvers():
    from algmatch import StudentProjectAllocation
    from matching.games import StudentAllocation

    spec = department(3000, 0, ties=0)
    heads = {name: own for name, own in spec["supervisors"].items() if own["preferences"]}
    owner = {project: name for name, own in heads.items() for project in own["projects"]}
    seats = {
        project: min(spec["right_capacities"][project], heads[name]["capacity"])
        for project, name in owner.items()
    }
    nested = {
        "students": spec["left"],
        "projects": {
            project: {"capacity": seats[project], "lecturer": name}
            for project, name in owner.items()
        },
        "lecturers": {
            name: {key: own[key] for key in ("capacity", "preferences")}
            for name, own in heads.items()
        },
    }
    lists, limits = (
        {name: own[key] for name, own in heads.items()} for key in ("preferences", "capacity")
    )
    five = spec["left"], lists, owner, seats, limits

    def by_algmatch():
        found = StudentProjectAllocation(dictionary=nested, optimised_side="students")
        found = found.get_stable_matching()["student_sided"]
        return {
            (int(student[1:]), int(project[1:])) for student, project in found.items() if project
        }

    def by_matching():
        with warnings.catch_warnings(action="ignore"):
            found = StudentAllocation.create_from_dictionaries(*five, clean=True).solve()
        return {(student.name, project.name) for project, own in found.items() for student in own}

    sys.setrecursionlimit(100_000)  # `matching` copies its players recursively.
    for name, peer, given in (
        ("algmatch", by_algmatch, (nested,)),
        ("`matching`", by_matching, five),
    ):
        theirs, expected = timed(peer, 1)
        ours, found = timed(lambda given=given: tiematch.solve(tiematch.read(*given)), 20)
        assert set(found) == expected
        row(f"{name}: 3,000 students, strict, with supervisors", theirs, ours, theirs / ours)


def as_matchingproblems(market):
    number = {name: str(n) for n, name in enumerate(market.right, 1)}
    heads = list(market.rules.get("supervisors", {}).values())
    taken = {project for own in heads for project in own["projects"]}
    seats = market.capacities("right")
    heads += [{"projects": [p], "capacity": seats[p]} for p in market.right if p not in taken]
    owner = {project: n for n, own in enumerate(heads, 1) for project in own["projects"]}
    lines = [f"{len(market.left)} {len(number)} {len(heads)}"]
    for n, ties in enumerate(market.preferences("left").values(), 1):
        lines.append(f"{n}: " + " ".join(number[name] for (name,) in ties))
    lines += [f"{number[p]}: 0: {seats[p]}: {owner[p]}" for p in market.right]
    lines += [f"{n}: 0: {own['capacity']}: {own['capacity']}:" for n, own in enumerate(heads, 1)]
    return "\n".join(lines)


def by_matchingproblems(path):
    from matchingproblems import solver

    with contextlib.redirect_stdout(io.StringIO()):
        peer = solver.Solver(["-f", str(path), "-na", "3", "-maxsize", "1", "-mincost", "2"])
        peer.solve(msg=False)
    lines = dict(line.split(": ", 1) for line in peer.get_results().splitlines() if ": " in line)
    return sum(project != "0" for project in lines["matching"].split()), int(
        lines["cost"].strip("()").split(",")[0]
    )


def beside_matchingproblems():
    answers = json.loads(outside("projects", "glasgow", "answers.json").read_text())
    years = [
        tiematch.read(*sorted(outside("projects", "glasgow").glob(f"*0{year}.*"), reverse=True))
        for year in answers
    ]
    *pairs, seats = city(3_000)
    groups = {
        "the seven Glasgow years": years,
        "a city of 3,000, no stability": [tiematch.Market.from_arrays(*pairs, seats)],
    }
    for name, markets in groups.items():
        theirs = ours = 0
        for market in markets:
            with tempfile.TemporaryDirectory() as folder:
                (path := Path(folder, "market.txt")).write_text(as_matchingproblems(market))
                seconds, expected = timed(lambda path=path: by_matchingproblems(path), 3)
                own, found = timed(lambda path=path: tiematch.allocate(tiematch.read(path)), 20)
            assert (len(found), rank_sum(found)) == expected
            theirs, ours = theirs + seconds, ours + own
        row(f"`matchingproblems`: {name}", theirs, ours, theirs / ours)


def peers():
    table("beside, from the input to the answer", "theirs, s", "ours, s", "times faster")
    beside_strict_solvers()
    beside_matchingproblems()

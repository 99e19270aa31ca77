"""`allocate` and `compare` on real rounds, and on markets too large to list."""

import csv
import json
import os
import shlex
import subprocess
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from ortools.graph.python.linear_sum_assignment import SimpleLinearSumAssignment

import tiematch
from tiematch.explain.comparisons import notes
from tiematch.search.integer.neighbourhoods import NEIGHBOURHOODS

from markets import EXAMPLES, as_set, crowded, data, ruled, wpi
from methods import PROOFS, leave_out
from ruled_oracle import RuledOracle
from running import command, run

SCHOOL = EXAMPLES / "students.csv", EXAMPLES / "projects.csv"


def rank_sum(matching):
    return sum(rank * times for rank, times in matching.rank_counts("left").items())


@pytest.mark.slow
def test_wpi():
    best = tiematch.allocate(tiematch.read(*wpi(2018)))
    assert (best.rank_counts("left"), best.proved_optimal) == ({1: 927}, True)
    free = tiematch.allocate(tiematch.read(*wpi(2017)), stability="none")
    assert (len(free), rank_sum(free), free.proved_optimal) == (928, 971, True)


@pytest.mark.slow
def test_the_glasgow_years():
    folder = data("projects", "glasgow")
    for year, answer in json.loads((folder / "answers.json").read_text("utf-8")).items():
        market = tiematch.read(*sorted(folder.glob(f"*0{year}.*"), reverse=True))
        least = tiematch.allocate(market)
        assert (len(least), rank_sum(least)) == (answer["placed"], answer["least_rank_sum"])
        for aim in ("greedy", "generous"):
            found = tiematch.allocate(market, ["size", aim])
            assert found.aims[1]["value"] == answer[aim]
            assert found.proved_optimal and least.proved_optimal


@pytest.mark.slow
def test_sdu():
    found = tiematch.allocate(tiematch.read(data("projects", "sdu-2016.json")))
    assert (len(found), rank_sum(found), found.proved_optimal) == (416, 580, True)


@pytest.mark.slow
def test_cardiff_beside_the_matching_package():
    games = pytest.importorskip("matching.games")
    paths = [
        data("projects", "cardiff", f"{n}.csv") for n in ("students", "projects", "supervisors")
    ]
    students, projects, heads = (
        list(csv.reader(path.read_text("utf-8").splitlines()))[1:] for path in paths
    )
    market = tiematch.read(*paths, answer="rank=merit rank")
    head = {name: own for name, _, own in projects}
    lists = {row[0]: [p for p in dict.fromkeys(row[2:]) if p in head] for row in students}
    order = [row[0] for row in sorted(students, key=lambda row: int(row[1]))]
    with pytest.warns(Warning):
        game = games.StudentAllocation.create_from_dictionaries(
            lists,
            {h: [s for s in order if h in map(head.get, lists[s])] for h, _ in heads},
            head,
            {name: int(seats) for name, seats, _ in projects},
            {name: int(seats) for name, seats in heads},
            clean=True,
        )
    theirs = {(s.name, p.name) for p, own in game.solve().items() for s in own}
    assert len(theirs) == 93
    assert as_set(tiematch.solve(market, "weak", aim="lottery")) == theirs
    assert len(tiematch.allocate(market)) >= 93


def can_be_improved(market, matching):
    """Whether some can gain, stably and with no loser, by an exchange of seats."""
    rank = [
        {a: {b: n for n, tie in enumerate(ties) for b in tie} for a, ties in lists.items()}
        for lists in map(market.preferences, ("left", "right"))
    ]
    held = {a: rank[0][a][b] for a, b in matching}
    wanting = {
        b: min((n for a, n in own.items() if rank[0][a][b] < held.get(a, 99)), default=10**6)
        for b, own in rank[1].items()
    }
    seats, solver = [(a, b) for a, b in matching], SimpleLinearSumAssignment()
    for i, (a, own) in enumerate(seats):
        for j, (_, b) in enumerate(seats):
            if b == own or (rank[0][a].get(b, 99) <= held[a] and rank[1][b][a] <= wanting[b]):
                solver.add_arc_with_cost(i, j, rank[0][a][b])
    assert solver.solve() == solver.OPTIMAL
    return solver.optimal_cost() < sum(held.values())


@pytest.mark.slow
@pytest.mark.parametrize("aims", ["size", "ranks", "size,ranks", "improved-lottery"])
def test_no_stable_improvement_is_left(aims):
    market = crowded()
    assert can_be_improved(market, tiematch.allocate(market, "lottery"))
    assert not can_be_improved(market, tiematch.allocate(market, aims, effort=0.02))


@pytest.mark.slow
@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="needs Linux")
def test_one_core_gives_the_same_bytes(tmp_path):
    tiematch.write(crowded(), path := tmp_path / "market.json")
    arguments = command("allocate", path, "--effort", "0.03", "--json")
    core = {min(os.sched_getaffinity(0))}
    alone = subprocess.check_output(arguments, preexec_fn=lambda: os.sched_setaffinity(0, core))
    assert alone == subprocess.check_output(arguments)
    assert not json.loads(alone)["proved_optimal"]


@pytest.mark.slow
def test_an_interrupt_keeps_the_best_so_far():
    market, shares = crowded(), []

    def progress(share):
        shares.append(share)
        if share > 0.01:
            raise KeyboardInterrupt

    found = tiematch.allocate(market, progress=progress)
    assert shares == sorted(shares) and shares[-1] < 0.5
    assert found.stability == "weak" and not found.proved_optimal
    assert len(found) > len(tiematch.allocate(market, "lottery"))
    assert "stopped early" in "".join(notes(tiematch.compare(market, progress=progress)))


@pytest.mark.slow
def test_parts_are_rearranged_where_the_whole_is_too_large(monkeypatch):
    gains = 0
    for seed in range(6):
        spec = ruled(seed, (60, 80), (30, 40), 4) | {"right_minimums": {}}
        spec["supervisors"] = {h: own | {"minimum": 0} for h, own in spec["supervisors"].items()}
        market = tiematch.Market(**spec)
        best = tiematch.allocate(market, stability="weak")
        with monkeypatch.context() as patch:
            leave_out(patch, *PROOFS)
            found = tiematch.allocate(market, stability="weak", effort=0.05)
            leave_out(patch, NEIGHBOURHOODS)
            start = tiematch.allocate(market, stability="weak", effort=0.05)
        losses = [(-len(m), rank_sum(m)) for m in (best, found, start)]
        assert losses == sorted(losses)
        assert not RuledOracle(spec).blocking(as_set(found), "weak")
        gains += losses[1] < losses[2]
    assert gains


@pytest.mark.slow
def test_each_row_of_a_comparison_is_made_by_its_command(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    tiematch.write(crowded(), "market.json")
    shown = run("compare", "market.json", "--effort", "0.02", "--json", "-o", "choices.html")
    rows = shown.json["allocations"]
    assert len(rows) >= 4 and "<svg" in Path("choices.html").read_text("utf-8")
    assert [row["strategy_proof"] for row in rows] == [True] + [False] * (len(rows) - 1)
    for row in rows:
        made = run(*shlex.split(row["command"])[1:], "--json").json
        counts = Counter({int(rank): n for rank, n in made["rank_counts"]["left"].items()})
        assert (len(made["pairs"]), counts[1]) == (row["placed"], row["first_choices"])
        assert np.isclose(np.mean(list(counts.elements())), row["mean_rank"])


def test_equal_rows_merge():
    (row,) = tiematch.compare(tiematch.Market({"a": ["x"]}, {"x": ["a"]}))
    assert len(row.names) == 6


def test_one_command_writes_each_file(tmp_path):
    paths = [tmp_path / f"result.{ending}" for ending in ("xlsx", "html", "json")]
    result = run("allocate", *SCHOOL, "--explain", *(part for p in paths for part in ("-o", p)))
    assert result.out.startswith("8 of 8 students placed; 6 got their first choice.")
    assert "No strongly stable matching exists." in result.out
    assert "6 got their first choice" in paths[1].read_text("utf-8")
    written = json.loads(paths[2].read_text("utf-8"))
    assert written["aims"][0] == {"aim": "size", "value": 8, "bound": 8, "proved": True}
    assert written.keys() == run("solve", *SCHOOL, "--json").json.keys() | {"aims"}
    for path in paths[::2]:
        said = run("why", *SCHOOL, "Asha", "--matching", path).out
        assert "would leave someone with no place" in said and "tie fell" not in said


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--aims", "sise"], "did you mean 'size'"),
        (["--aims", "envy"], "--stability none"),
        (["--aims", "weights"], "needs a weight"),
        (["--aims", "lottery,size"], "give it alone"),
    ],
)
def test_aims_that_cannot_be_served(flags, message):
    result = run("allocate", *SCHOOL, *flags)
    assert result.status == 2 and message in result.err


@pytest.mark.parametrize("name", ["allocate", "compare"])
def test_files_the_wrong_way_round_are_remarked_on(name, tmp_path):
    warning = "the projects came first, so it is their ranks that count"
    assert warning in run(name, *SCHOOL[::-1]).err
    assert "came first" not in run(name, *SCHOOL).err
    for step, deliberate in (("plan", tmp_path / "round.toml"), ("convert", tmp_path / "m.json")):
        run(step, *SCHOOL[::-1], "-o", deliberate)
        result = run(name, deliberate)
        assert result.status == 0 and "came first" not in result.err

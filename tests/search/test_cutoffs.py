"""Narrowing and branching, against exhaustive search and against CP-SAT."""

from collections import Counter
from dataclasses import replace
from pathlib import Path
from random import Random

import numpy as np
import pytest

import tiematch
from tiematch.explain.claims import so_far
from tiematch.search.anneal import schedule
from tiematch.search.clock import Clock
from tiematch.search.cutoffs import branching, narrowing, pruning
from tiematch.search.integer import proving
from tiematch.search.search import Search
from tiematch.search.start import starts

from checks import check_allocations
from cutoff_checks import check_narrowing, check_pruning
from markets import uniform
from methods import PROOFS, leave_out

BRANCHING = branching.BRIEF_BRANCHING, branching.BRANCHING
ANNEALING = schedule.BRIEF_ANNEALING, schedule.ANNEALING_FIRST_AIM, schedule.ANNEALING_LATER_AIMS


def small(seed):
    random = Random(seed)
    return uniform(random, random.choice(["one-to-one", "many-to-one"]), random.randint(4, 6), 14)


def contested(seed, students=120):
    """Some projects are far more popular, and each gives four grades."""
    random = np.random.default_rng(seed)
    liking = random.gumbel(size=(students, students // 5)) + random.normal(size=students // 5)
    chosen, each = np.argsort(-liking, axis=1)[:, :4].ravel(), np.arange(4 * students)
    return tiematch.Market.from_arrays(
        each // 4, chosen, each % 4, random.integers(4, size=len(each)), None, 5
    )


def test_narrowing_keeps_every_stable_matching_within_any_bounds():
    seen = Counter()
    for seed in range(2_000):
        check_narrowing(small(seed), seed, seen)
    assert min(seen.values()) >= 100 and len(seen) == 4, seen


@pytest.mark.parametrize(
    ("step", "stronger"),
    [
        ("self.entry_rank[entry] >= self.low[b]", "self.entry_rank[entry] > self.low[b]"),
        ("self.rank[pair] > self.worst[a]", "self.rank[pair] >= self.worst[a]"),
        ("rank > self.high[b]", "rank >= self.high[b]"),
        (
            "live < self.seats[b]:\n                self",
            "live <= self.seats[b]:\n                self",
        ),
        ("live < self.seats[b]:\n            self", "live <= self.seats[b]:\n            self"),
        ("best if as_good == 1 else NONE", "best"),
        ("only_best == self.seats[b]", "only_best + 1 == self.seats[b]"),
        ("self.rank[pair] >= best_rank", "self.rank[pair] > best_rank"),
        ("0, self.host_rank[pair])", "0, self.host_rank[pair] - 1)"),
        ("self.worst[a] < INFINITY and live == 1", "live == 1"),
        ("self.host_rank[best], INFINITY", "self.host_rank[best] + 1, INFINITY"),
        ("self.worst[a] < INFINITY and live == 0", "live == 0"),
    ],
)
def test_any_step_that_is_made_stronger_is_caught(step, stronger):
    source = Path(narrowing.__file__).with_name("narrowing.py").read_text("utf-8")
    assert source.count(step) == 1
    module = {"__name__": narrowing.__name__, "__package__": narrowing.__package__}
    exec(source.replace(step, stronger), module)
    with pytest.raises(AssertionError):
        for seed in range(2_000):
            check_narrowing(small(seed), seed, Counter(), module["Narrowing"])


def test_the_pruned_market_has_just_the_stable_matchings_of_the_whole():
    seen = Counter()
    for seed in range(1_000):
        check_pruning(small(seed), seed, seen)
    assert seen["pruned"] >= 500 and not seen["not shown harmless"], seen


def test_progress_gives_the_best_so_far_and_its_bound():
    market, shares = contested(0, 300), []
    found = tiematch.allocate(market, progress=shares.append)
    bests = [share.best for share in shares if share.best]
    assert bests and all(best.value <= len(found) <= best.bound for best in bests)
    assert so_far(bests[-1]) == f"{bests[-1].value} placed so far, of at most {bests[-1].bound}"
    assert "No stable allocation places more." in found.summary()


@pytest.mark.parametrize(("effort", "tries"), [(0.01, 1), (1.01, 3)])
def test_annealing_ends_when_its_walkers_agree_unless_more_is_asked(effort, tries, monkeypatch):
    """The walkers are stood in for by two that both reach the optimum."""
    market, walks = contested(2, 200), []
    best = tiematch.allocate(market, "ranks")

    def walk(search, *_):
        walks.append(copy := Search(search.task, search.aims, [], Clock(10**9, 1, None, None), [0]))
        branching.BRANCHING.run(copy)
        search.offer(copy.best.pairs)
        return [copy.best.pairs] * 2

    leave_out(monkeypatch, *PROOFS, starts.PROPOSALS)
    monkeypatch.setattr(schedule, "_walk", walk)
    monkeypatch.setattr(schedule, "TUNING", replace(schedule.TUNING, settling_gain=1))
    found = tiematch.allocate(market, "ranks", effort=effort)
    assert len(walks) == tries and found.aims[0]["value"] == best.aims[0]["value"]


@pytest.mark.parametrize("part", range(2))
@pytest.mark.slow
def test_branching_alone_equals_the_oracle(part, monkeypatch):
    leave_out(
        monkeypatch,
        *ANNEALING,
        schedule.ANNEALING_FOR_ANY,
        proving.PROOF_OF_SMALL,
        proving.ANY_OF_SMALL,
    )
    monkeypatch.setattr("tiematch.search.strategy.QUICK", ())
    monkeypatch.setattr("tiematch.search.strategy.LAST", ())
    for share in ("TRIAL_SHARE", "TRIAL_SHARE_FOR_SIZE", "LONG_SHARE"):
        monkeypatch.setattr(branching, share, 1_000)
    seen, aims = Counter(), ("size", "ranks", "greedy", "generous", "weights")
    for seed in range(part, 2_000, 2):
        check_allocations(small(seed), seed, seen, stabilities=["weak"], names=aims)
    assert min(seen[key] for key in (*aims, "none", "ties")) >= 20, seen


@pytest.mark.parametrize("aims", ["size,ranks", "ranks"])
@pytest.mark.slow
def test_branching_proves_what_cp_sat_proves(aims, monkeypatch):
    for seed in range(4):
        found = tiematch.allocate(contested(seed), aims)
        with monkeypatch.context() as patch:
            leave_out(patch, *BRANCHING)
            best = tiematch.allocate(contested(seed), aims, effort=5)
        assert found.aims == best.aims and found.proved_optimal


def test_a_few_hundred_students_are_compared_with_proofs_and_little_annealing(monkeypatch):
    leave_out(monkeypatch, *ANNEALING[1:], proving.PROOF_OF_ANNEALED)
    for seed in range(3):
        rows = [row for row in tiematch.compare(contested(seed, 300)) if row.matching.aims]
        assert len(rows) >= 2 and all(row.matching.proved_optimal for row in rows)


@pytest.mark.parametrize("aims", ["fair", "size,fair", "fair,balance"])
def test_those_whom_pruning_leaves_no_pair_still_count_as_worst_off(aims, monkeypatch):
    for seed in range(60):
        market = tiematch.Market(**small(seed))
        found = tiematch.allocate(market, aims, "weak")
        with monkeypatch.context() as patch:
            patch.setattr(pruning, "LEAST_SHARE", 1)
            assert found.aims == tiematch.allocate(market, aims, "weak").aims, seed

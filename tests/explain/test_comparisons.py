"""Each name of a row is true of its matching, and so is "strategy-proof"."""

from collections import Counter
from itertools import permutations
from math import inf
from random import Random

import pytest

import tiematch
from tiematch.api import comparing
from tiematch.model.request import Request

from awkward import awkward
from markets import as_set, seeded
from ruled_oracle import RuledOracle

PROMISES = {
    "lottery": ("weak", []),
    "improved lottery": ("weak", []),
    "most placed": ("weak", ["size", "ranks"]),
    "best ranks": ("weak", ["ranks"]),
    "strongly stable": ("strong", []),
    "best without stability": ("none", ["size", "ranks"]),
}


def easily_pleased(random):
    """Every full matching has the same figures, but only some are strongly stable."""
    students, projects = ["a", "b", "c"], ["P", "Q", "R"]
    right = {p: [students] for p in projects} | {"P": random.sample(students, 3)}
    return {"left": {a: [projects] for a in students}, "right": right}


@pytest.mark.slow
def test_every_name_of_a_row_is_true():
    seen = Counter()
    for seed in range(150):
        spec = awkward(seed) if seed % 3 else seeded(seed // 3, most_pairs=10)
        spec = easily_pleased(Random(seed)) if seed % 3 == 1 else spec
        oracle = RuledOracle(spec)
        if not oracle.allowed("none"):
            continue
        rows = tiematch.compare(tiematch.Market(**spec), seed=seed)
        for row in rows:
            for stability, aims in map(PROMISES.get, row.names):
                allowed, own = oracle.allowed(stability), as_set(row.matching)
                assert own in allowed
                assert oracle.losses(aims, own) == min(oracle.losses(aims, m) for m in allowed)
            seen.update(row.names[1:])
        seen["kept apart"] += len({row.figures for row in rows}) < len(rows)
    assert len(seen) == 6 and min(seen.values()) >= 2, seen


def test_a_search_that_is_beaten_yields_its_name():
    """A lottery stands in for each search, as one that found nothing better."""
    beaten = 0
    for seed in range(100):
        spec = seeded(seed, most_pairs=10)
        market, oracle = tiematch.Market(**spec), RuledOracle(spec)
        found = list(comparing.alternatives(market, Request()))
        name = ("most placed", "best ranks", "best without stability")[seed % 3]
        poor = tiematch.Alternative.of(name, found[0].matching)
        rows = comparing.merged([poor if row.names == (name,) else row for row in found])
        (row,), (stability, aims) = (row for row in rows if name in row.names), PROMISES[name]
        rivals = {as_set(other.matching) for other in rows} & set(oracle.allowed(stability))
        own = oracle.losses(aims, as_set(row.matching))
        assert own == min(oracle.losses(aims, m) for m in rivals)
        assert tiematch.allocate(market, **row.options) == row.matching
        beaten += own < oracle.losses(aims, as_set(poor.matching))
    assert beaten >= 5


def tiny(random):
    students, projects = ["a", "b", "c"], ["P", "Q", "R"]
    left = {a: random.sample(projects, random.randint(1, 2)) for a in students}
    staff = {"V": {"projects": ["P", "Q"], "capacity": random.choice([1, 1, 2])}}
    style, right = random.choice(["one list", "own lists", "supervisor's", "none", "shared"]), None
    order = random.choice([students[::-1], ["b", ["a", "c"]]])
    if style == "one list":
        right = dict.fromkeys(projects, order)
    elif style == "own lists":
        right = {p: random.sample(students, 3) for p in projects}
    elif style == "supervisor's":
        staff["V"]["preferences"] = order
    elif style == "shared":
        staff["W"] = {"projects": ["Q", "R"], "capacity": 1}
    seats = {p: random.randint(1, 2) for p in projects}
    return style, left, {"right": right, "right_capacities": seats, "supervisors": staff}


@pytest.mark.slow
def test_no_false_list_gains_in_a_lottery_that_is_called_strategy_proof():
    lists, seen = [list(own) for n in (1, 2, 3) for own in permutations("PQR", n)], Counter()
    for seed in range(50):
        style, left, rest = tiny(Random(seed))
        honest = tiematch.allocate(tiematch.Market(left, **rest), "lottery", seed=seed)
        if not tiematch.Alternative.of("lottery", honest).strategy_proof:
            seen["not claimed"] += 1
            continue
        for student, own in left.items():
            ranks = {(student, project): at for at, project in enumerate(own)}
            got = min((ranks.get(pair, inf) for pair in honest), default=inf)
            for false in lists:
                market = tiematch.Market(left | {student: false}, **rest)
                drawn = tiematch.allocate(market, "lottery", seed=seed)
                assert all(ranks.get(pair, inf) >= got for pair in drawn), (seed, student, false)
        seen[style] += 1
    assert min(seen[s] for s in ("one list", "supervisor's", "none", "shared", "not claimed")) >= 3

"""No rule spoils the search: parts, corners, starts at size, time limits and large costs."""

from collections import Counter
from random import Random

import numpy as np
import pytest

import tiematch
from tiematch.search import clock, shuffling, splitting
from tiematch.search.flow import solver
from tiematch.search.integer import linear, proving, rounding
from tiematch.sides.names import Roster

from checks import check_allocations
from markets import as_set, crowded, ruled
from methods import PROOFS, leave_out
from ruled_oracle import RuledOracle


def values(matching):
    return [aim["value"] for aim in matching.aims]


def renamed(item, tag):
    if isinstance(item, dict):
        keys = ("projects", "capacity", "minimum", "preferences")
        return {key if key in keys else key + tag: renamed(own, tag) for key, own in item.items()}
    if isinstance(item, list):
        return [renamed(own, tag) for own in item]
    return item + tag if isinstance(item, str) else item


def side_by_side(specs):
    whole = {}
    for number, spec in enumerate(specs):
        for key, own in spec.items():
            own = renamed(own, f"-{number}")
            whole[key] = (
                whole.get(key, []) + own if key == "may_close" else whole.get(key, {}) | own
            )
    return whole


def under(market, **rules):
    lists = map(market.preferences, ("left", "right"))
    return tiematch.Market(*lists, None, market.capacities("right"), **rules)


def department(students, seed, shared):
    """Each supervisor has four projects of 3 seats, and takes 9. Some projects have two."""
    random, projects = Random(seed), [f"p{n}" for n in range(students // 2)]
    staff = {
        f"v{n}": {"projects": projects[n :: students // 8], "capacity": 9}
        for n in range(students // 8)
    }
    for project in random.sample(projects, int(shared * len(projects))):
        staff[random.choice(list(staff))]["projects"].append(project)
    left = {f"s{n}": random.sample(projects, 4) for n in range(students)}
    return {
        "left": left,
        "right": None,
        "right_capacities": dict.fromkeys(projects, 3),
        "supervisors": staff,
    }


def teams(students, seed):
    random, projects = Random(seed), [f"p{n}" for n in range(students // 3)]
    left = {f"s{n}": random.sample(projects, 5) for n in range(students)}
    sizes = dict.fromkeys(projects, 6), dict.fromkeys(projects, 4)
    return tiematch.Market(left, None, None, sizes[0], right_minimums=sizes[1], may_close=projects)


@pytest.mark.parametrize("most_parts", [5_000, 7])
@pytest.mark.parametrize("stability", ["none", "weak", "strong"])
@pytest.mark.slow
def test_separate_markets_do_as_well_together_as_apart(stability, most_parts, monkeypatch):
    monkeypatch.setattr(splitting, "MOST_PARTS", most_parts)
    specs, best = [], [0, 0]
    for spec in map(ruled, range(120)):
        oracle = RuledOracle(spec)
        is_shared = any(len(oracle._heads_of(p)) > 1 for p in spec["right_capacities"])
        if (stability == "none" or not is_shared) and (allowed := oracle.allowed(stability)):
            specs.append(spec)
            own = min(oracle.losses(["size", "ranks"], matching, None, 9) for matching in allowed)
            best = [best[0] - own[0], best[1] + own[1]]
    found = tiematch.allocate(
        tiematch.Market(**side_by_side(specs)), stability=stability, unplaced_rank=9
    )
    assert len(specs) > 40 and (values(found), found.proved_optimal) == (best, True)


def test_bounds_over_parts_hold_where_none_is_proved(monkeypatch):
    leave_out(monkeypatch, *PROOFS)
    seen = Counter()
    for seed in range(60):
        specs = [ruled(2 * seed + n, (3, 4), (3, 3)) | {"supervisors": {}} for n in (0, 1)]
        for spec in specs:
            spec["right"] = spec["right"] or {
                b: [list(spec["left"])] for b in spec["right_capacities"]
            }
        check_allocations(side_by_side(specs), seed, seen, is_exact=False)
    assert min(seen["proved False"], seen["proved True"]) >= 5, seen


def test_numbers_draw_the_tickets_that_their_texts_do():
    random = Random(0)
    edges = [0, 1, 9, 10, 11, 100, 101, 10**14, 10**15 - 1]
    spread = {random.randrange(10 ** random.randint(1, 15)) for _ in range(500)}
    for names in (range(1200), edges, [*edges, 10**15], [-3, 2, -20], [], sorted(spread)[::-1]):
        tickets = [
            shuffling._tickets(Roster(own, "student"), np.random.default_rng(1)).tolist()
            for own in (names, list(map(str, names)))
        ]
        assert tickets[0] == tickets[1] and sorted(tickets[0]) == list(range(len(names)))


def test_a_rule_that_is_met_anyway_costs_nothing():
    market = crowded()
    plain = tiematch.allocate(market, effort=0.02)
    least = {name: len(plain.partners(name, "right")) for name in market.right}
    few = sorted(market.right, key=least.get)[:2]
    limit = {"projects": few, "capacity": sum(map(least.get, few))}
    assert limit["capacity"] < 20 and not plain.proved_optimal
    for rules in (
        {"right_minimums": least},
        {"right_minimums": least, "may_close": True},
        {"supervisors": {"v": limit}},
    ):
        found = tiematch.allocate(under(market, **rules), effort=0.02)
        assert (-len(found), values(found)[1]) <= (-len(plain), values(plain)[1])


@pytest.mark.parametrize("rule", ["minimum", "closing", "supervisor"])
def test_a_rule_that_binds_in_a_corner_costs_only_there(rule):
    market = crowded()
    plain, lottery = (tiematch.allocate(market, aims, effort=0.05) for aims in ("size", "lottery"))
    load = {name: len(plain.partners(name, "right")) for name in market.right}
    listing = {name: sum(map(len, ties)) for name, ties in market.preferences("right").items()}
    emptiest = max((name for name in load if load[name] < 10), key=listing.get)
    drained = min(load, key=lambda name: load[name] - len(lottery.partners(name, "right")))
    rules = {
        "minimum": {"right_minimums": {drained: len(lottery.partners(drained, "right"))}},
        "closing": {"right_minimums": {emptiest: 10}, "may_close": [emptiest]},
        "supervisor": {"supervisors": {"v": {"projects": [0, 1], "capacity": 18}}},
    }[rule]
    found = tiematch.allocate(under(market, **rules), "size", effort=0.05)
    lost = {"minimum": 0, "closing": load[emptiest], "supervisor": 2}[rule]
    assert len(lottery) + 10 < len(plain) - lost - 2 <= len(found)


def test_one_shared_project_costs_the_others_nothing():
    spec = department(4_000, 0, 0)
    best = tiematch.allocate(tiematch.Market(**spec))
    spec["left"] |= {"x": ["joint"], "y": ["joint"]}
    spec["right_capacities"]["joint"] = 2
    spec["supervisors"] |= {n: {"projects": ["joint"], "capacity": len(n)} for n in ("A", "BB")}
    found = tiematch.allocate(tiematch.Market(**spec))
    assert (len(found), found.proved_optimal) == (len(best) + 1, True)


@pytest.mark.parametrize("kind", ["shared", "closing"])
@pytest.mark.slow
def test_the_quick_methods_give_a_good_start(kind, monkeypatch):
    monkeypatch.setattr("tiematch.search.strategy.THOROUGH", ())
    market = tiematch.Market(**department(4_000, 1, 0.2)) if kind == "shared" else teams(4_000, 1)
    assert len(tiematch.allocate(market)) >= 3_800


@pytest.mark.parametrize("first_order", [False, True])
@pytest.mark.slow
def test_rounding_equals_the_oracle(first_order, monkeypatch):
    monkeypatch.setattr(rounding, "LEAST_PAIRS", 0)
    monkeypatch.setattr(linear, "SIMPLEX_ALONE", 0 if first_order else 1_000)
    monkeypatch.setattr(rounding, "WORK_BY_PAIRS", ((1, 1.0), (3, 1.0)))
    leave_out(monkeypatch, *(method for method in PROOFS if method is not rounding.ROUNDING))
    runs, run, seen = [], rounding._Rounding.run, Counter()
    monkeypatch.setattr(rounding._Rounding, "run", lambda own: runs.append(run(own)))
    for seed in range(250):
        check_allocations(ruled(seed, (4, 6)), seed, seen, is_exact=False, stabilities=["none"])
    assert len(runs) >= 25


@pytest.mark.slow
def test_rounding_proves_what_cp_sat_proves(monkeypatch):
    for market in (tiematch.Market(**department(240, 2, 0.4)), teams(150, 2)):
        with monkeypatch.context() as patch:
            leave_out(patch, proving.PROOF_OF_SMALL)
            found = tiematch.allocate(market)
        with monkeypatch.context() as patch:
            leave_out(patch, rounding.ROUNDING)
            best = tiematch.allocate(market)
        assert values(found) == values(best) and found.proved_optimal and best.proved_optimal


@pytest.mark.slow
def test_annealing_round_rules_stays_stable_and_gains(monkeypatch):
    leave_out(monkeypatch, *PROOFS)
    gains = 0
    for seed in range(12):
        random, market = (
            Random(seed),
            tiematch.random_market(60, 15, length=3, ties=0.7, right_capacity=4, seed=seed),
        )
        names = list(market.right)
        spec = {side: market.preferences(side) for side in ("left", "right")} | {
            "right_capacities": dict.fromkeys(names, 4),
            "right_minimums": {name: random.randint(1, 3) for name in names},
            "may_close": random.sample(names, 12),
            "supervisors": {"v": {"projects": names[:2], "capacity": 5}},
        }
        found = tiematch.allocate(tiematch.Market(**spec), effort=0.05)
        oracle = RuledOracle(spec)
        assert not oracle.blocking(as_set(found), "weak") and oracle.meets_minimums(as_set(found))
        gains += len(found) > len(tiematch.allocate(market, "lottery"))
    assert gains >= 4


@pytest.mark.parametrize("stability", ["none", "weak"])
def test_a_search_that_is_stopped_at_any_moment_has_a_result(stability, monkeypatch):
    """The clock is one that moves a second each time that it is read."""
    market, sizes = teams(600, 3), []
    for limit in (1, 10, 25):
        monkeypatch.setattr(clock, "monotonic", iter(range(10**6)).__next__)
        found = tiematch.allocate(market, stability=stability, time_limit=limit)
        assert clock.monotonic() < limit + 20 and "time limit" in found.summary()
        sizes.append(len(found))
    monkeypatch.undo()

    def press(_):
        raise KeyboardInterrupt

    if stability == "none":
        assert "interrupt" in tiematch.allocate(market, progress=press).summary()
    assert min(sizes) > 500


@pytest.mark.parametrize("aims", [("size", "weights"), ("weights",)])
@pytest.mark.slow
def test_fine_weights_on_a_long_chain(aims, monkeypatch):
    random, left = Random(1), {f"s{n}": [f"p{n}", f"p{n + 1}"] for n in range(3_000)}
    weights = {
        (name, project): (1 + random.random()) * scale
        for name, own in left.items()
        for project, scale in zip(own, (1, 0.01), strict=True)
    }
    scaled, potentials = [], solver.Digraph.potentials
    monkeypatch.setattr(
        solver,
        "Digraph",
        type(
            "Spy", (solver.Digraph,), {"potentials": lambda *a: scaled.append(1) or potentials(*a)}
        ),
    )
    found = tiematch.allocate(tiematch.Market(left | {"last": ["p0"]}, None), aims, weights=weights)
    choice = 1 if "size" in aims else 0
    total = sum(weights[name, own[choice]] for name, own in left.items())
    assert values(found)[-1] == pytest.approx(total) and (scaled or not choice)


def test_costs_solved_in_stages_give_the_same_optimum(monkeypatch):
    def refusing(arcs, *rest, solved=solver._solved):
        if abs(arcs.cost).max(initial=0) > 2**20:
            raise solver.CostsTooLarge
        return solved(arcs, *rest)

    for seed in range(20):
        random, market = (
            Random(seed),
            tiematch.random_market(30, 10, length=4, right_capacity=2, seed=seed),
        )
        pairs = [
            (a, b) for a, ties in market.preferences("left").items() for tie in ties for b in tie
        ]
        weights = {pair: (random.randint(1, 3) << 36) + random.randint(0, 99) for pair in pairs}
        best = tiematch.allocate(market, "weights", "none", weights=weights)
        with monkeypatch.context() as patch:
            patch.setattr(solver, "_solved", refusing)
            assert values(tiematch.allocate(market, "weights", "none", weights=weights)) == values(
                best
            )

"""Every kind of rule against the oracle, with all the methods and with some alone."""

from collections import Counter
from random import Random

import pytest

import tiematch
from tiematch.search import timetables
from tiematch.search.integer import rounding

from markets import as_set, crowded
from methods import PROOFS, leave_out
from quick import first_is_quick
from quota_markets import check_quotas, with_quotas
from quota_oracle import QuotaOracle

COVERED = (
    *("size", "ranks", "greedy", "balance", "wishes", "fair", "weights", "blocking", "envy"),
    *("refused", "strong", "capped", "first weak", "last weak", "lottery"),
    *("together none", "apart none", "wishes weak", "left_minimums weak", "may_close weak"),
    *("supervisors weak", "count", "or_none", "soft", "at_least", "at_most"),
)


@pytest.mark.parametrize("part", first_is_quick(range(8)))
def test_every_mix_of_rules_equals_the_oracle(part):
    seen = Counter()
    for seed in range(250 * part, 250 * (part + 1)):
        check_quotas(with_quotas(seed), seed, seen)
    assert min(seen[key] for key in COVERED) >= 3, seen


@pytest.mark.slow
@pytest.mark.parametrize("method", ["rounding", "timetables", "neighbourhoods"])
def test_no_other_method_claims_what_is_not_so(method, monkeypatch):
    kept = rounding.ROUNDING if method == "rounding" else None
    leave_out(monkeypatch, *(own for own in PROOFS if own is not kept))
    monkeypatch.setattr(rounding, "LEAST_PAIRS", 0)
    if method == "timetables":
        monkeypatch.setattr(timetables, "LEAST_PAIRS", 0)
    seen = Counter()
    for seed in range(400):
        spec = with_quotas(seed, "any" if method != "neighbourhoods" else None)
        if method == "timetables":
            bounds = [{"at_most": 1}, {"at_most": 2}, {"at_least": 1, "at_most": 1}][seed % 3]
            spec["quotas"].append(
                {"name": "rooms", "per": ["right.day"], "count": "right"} | bounds
            )
        check_quotas(spec, seed, seen, is_exact=False, stabilities=("none", "weak"))
    assert seen["proved True"] >= 50 and seen["proved False"] >= 2, seen


@pytest.mark.parametrize("rule", ["first", "last", "cap"])
def test_caps_and_reserves_do_not_spoil_a_larger_search(rule):
    plain = crowded()
    rules = {"reserves": [{"left": {"group": [0]}, "seats": "30%", "order": rule}]}
    if rule == "cap":
        rules = {"quotas": [{"per": ["right", "left.group"], "at_most": 5}]}
    lists = *map(plain.preferences, ("left", "right")), None, plain.capacities("right")
    groups = {"group": [name % 3 for name in plain.left]}
    market = tiematch.Market(*lists, left_attributes=groups, **rules)
    found, without = (tiematch.allocate(own, "size", effort=0.05) for own in (market, plain))
    assert found.stability == "weak"
    assert len(tiematch.allocate(market, "lottery")) + 10 < 0.98 * len(without) <= len(found)


@pytest.mark.slow
def test_an_open_timetable_is_filled():
    random, days = Random(1), ("Mon", "Tue", "Wed")
    topics = [f"T{n}" for n in range(10)]
    sessions = {f"{topic} {day}": (topic, day) for topic in topics for day in days}
    chosen = [sorted(topics, key=lambda t: int(t[1]) * random.random())[:6] for _ in range(120)]
    market = tiematch.Market(
        {n: [[f"{topic} {day}" for day in days] for topic in own] for n, own in enumerate(chosen)},
        None,
        3,
        dict.fromkeys(sessions, 26),
        right_minimums=5,
        may_close=True,
        right_attributes={
            key: {name: own[at] for name, own in sessions.items()}
            for at, key in enumerate(("topic", "slot"))
        },
        quotas=[
            {"per": ["left", "right.slot"], "at_most": 1},
            {"per": ["left", "right.topic"], "at_most": 1},
            {"per": ["right.slot"], "count": "right", "at_most": 5},
            {"per": ["right.topic"], "count": "right", "at_most": 2},
        ],
    )
    found = tiematch.allocate(market)
    running = Counter(day for _, day in {sessions[name] for _, name in found})
    assert len(found) == 360 and running == dict.fromkeys(days, 5)


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ({"quotas": [{"per": ["left.clas"], "at_most": 1}]}, r"quotas\[0\].*did you mean 'class'"),
        (
            {"quotas": [{"name": "x", "left": {"class": ["7bb"]}, "at_most": 1}]},
            r"\('x'\).*mean '7b'",
        ),
        ({"quotas": [{"per": ["left"], "at_most": "60%"}]}, "add 'right' to per"),
        ({"quotas": [{"per": ["right"], "at_mots": 1}]}, "did you mean 'at_most'"),
        ({"quotas": [{"per": ["right"]}]}, "no bound"),
        ({"quotas": [{"at_most": "left.size"}]}, "differs from"),
        ({"quotas": [{"at_least": 3, "at_most": 2}]}, "is above at_most"),
        ({"quotas": {"at_most": 1}}, "must be a list"),
        ({"together": [["Ada", "Boo"]]}, r"together\[0\].*did you mean 'Bo'"),
        ({"wishes": [["Ada", "Ada"]]}, "2 different names"),
        ({"reserves": [{"left": ["Ada"], "seats": 1, "order": "frist"}]}, "'first' or 'last'"),
        ({"left_minimums": 2}, "above the capacity"),
        ({"weights": {"Ada": {"Soil": "high"}}}, "no finite number"),
    ],
)
def test_a_bad_rule_gets_its_place_and_a_remedy(rules, message):
    attributes = {"class": ["7a", "7b"], "size": [1, 2]}
    with pytest.raises(tiematch.InputError, match=message):
        tiematch.Market(
            {"Ada": ["Soil"], "Bo": ["Soil"]}, None, left_attributes=attributes, **rules
        )


def test_a_rule_of_too_many_groups_is_refused():
    with pytest.raises(tiematch.InputError, match="over 10,000,000 groups"):
        tiematch.Market(
            {n: [n] for n in range(4_000)}, None, quotas=[{"per": ["left", "right"], "at_least": 1}]
        )


def check_large(seed, seen):
    spec, random = with_quotas(seed, times=Random(seed).choice([10, 150])), Random(seed)
    market, oracle = tiematch.Market(**spec), QuotaOracle(spec)
    aims = random.choice(
        ["size,ranks", "size,ranks", "ranks", "fair,size", "size,balance", "greedy"]
    )
    try:
        found = tiematch.allocate(market, aims, effort=0.03)
    except (tiematch.NoStableMatching, tiematch.BudgetExceeded) as error:
        seen[type(error).__name__] += 1
        return
    assert not oracle.broken(as_set(found)) and found.summary()
    assert all(aim["value"] == oracle.value(aim["aim"], as_set(found)) for aim in found.aims)
    if oracle.has_stability and found.stability:
        assert not oracle.blocking(as_set(found), "weak")
    seen[f"proved {found.proved_optimal}"] += 1


@pytest.mark.slow
@pytest.mark.parametrize("proves", [True, False])
def test_every_mix_of_rules_at_ten_times_the_size_and_more(proves, monkeypatch):
    if not proves:
        leave_out(monkeypatch, *PROOFS)
    seen = Counter()
    for seed in range(16):
        check_large(seed, seen)
    assert seen[f"proved {proves}"] >= 3 and not seen["BudgetExceeded"], seen

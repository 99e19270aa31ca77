"""Small seeded markets that mix every kind of rule, and their check against the oracle."""

from random import Random

import pytest

import tiematch

from markets import _with_ties, as_set
from quota_oracle import QuotaOracle
from ruled_oracle import as_loss

STYLES = ("any", "any", "caps", "reserves")


def _attributes(random, names, **values):
    """Some agents have no value, and a plural attribute has lists."""
    return {
        key: {
            name: random.sample(own, random.randint(1, 2))
            if key.endswith("s")
            else random.choice(own)
            for name in names
            if name == names[0] or random.random() < 0.9
        }
        for key, own in values.items()
    }


def _filter(random, spec, side):
    attributes = {k: v for k, v in spec[f"{side}_attributes"].items() if k != "limit"}
    if random.random() < 0.25:
        names = list(spec[f"{side}_capacities"])
        return random.sample(names, random.randint(1, len(names)))
    name = random.choice(list(attributes))
    value = random.choice(list(attributes[name].values()))
    return {name: value if isinstance(value, list) else [value]}


def _quota(random, spec, style):
    if style == "cap":
        quota = {
            "per": ["right", *random.choice([[], ["left.class"], ["left.class"], ["left.skills"]])]
        }
        quota["at_most"] = random.choice([1, 1, 2, "40%", "right.limit"])
    elif style == "minimum":
        quota = {
            "per": random.choice([[], ["right"], ["left"], ["right.day"], ["left.class"]]),
            "at_least": 1,
        }
    elif style == "ban":
        quota = {side: _filter(random, spec, side) for side in ("left", "right")} | {"at_most": 0}
    else:
        keys = ["left", "right", "left.class", "left.skills", "right.day", "right.hours"]
        quota = {"per": random.sample(keys, random.choice([0, 1, 1, 2, 2]))}
        if random.random() < 0.4:
            quota["count"] = random.choice(keys)
        least, most = random.choice(
            [(None, 1), (None, 1), (None, 2), (1, None), (2, None), (1, 1), (1, 2), (2, 3)]
        )
        quota |= {key: n for key, n in (("at_least", least), ("at_most", most)) if n}
        if "right" in quota["per"] and not (least and most) and random.random() < 0.3:
            quota["at_least" if least else "at_most"] = random.choice(["50%", "right.limit"])
        quota |= {"or_none": True} if least and random.random() < 0.5 else {}
        quota |= {"soft": True} if style == "soft" or random.random() < 0.25 else {}
    for side in ("left", "right"):
        if random.random() < (0.5 if side == "left" and style == "cap" else 0.25):
            quota[side] = _filter(random, spec, side)
    return quota


def with_quotas(seed, style=None, times=1):
    """The styles "caps" and "reserves" mostly keep stability defined."""
    random, style = Random(seed), style or STYLES[seed % len(STYLES)]
    has_seats = random.random() < 0.3
    people = [
        f"s{n}" for n in range(times * random.randint(3, 4 if has_seats else 5 + (style != "any")))
    ]
    places = [f"p{n}" for n in range(times * random.randint(2, 4 if style == "any" else 3))]
    chance, longest = random.choice([0, 0.3, 0.6]), 2 if len(people) == 6 else min(3, len(places))
    seats = {b: random.randint(1, 3) for b in places}
    spec = {
        "left": {
            a: _with_ties(random, random.sample(places, random.randint(1, longest)), 0.3)
            for a in people
        },
        "right": {b: _with_ties(random, people, chance) for b in places},
        "left_capacities": {a: random.randint(1, 1 + has_seats) for a in people},
        "right_capacities": seats,
        "left_attributes": _attributes(
            random, people, skills=["x", "y", "z"], **{"class": ["7a", "7b"]}
        ),
        "right_attributes": _attributes(
            random, places, day=["Mon", "Tue"], hours=["9", "10", "11"], limit=[0, 1, 1, 2]
        ),
    }
    kinds = {
        "any": ["any", "any", "cap", "ban"],
        "caps": ["cap"] * 4 + ["ban", "minimum", "soft"],
        "reserves": ["ban", "minimum", "soft"],
    }[style]
    count = random.randint(style != "reserves", 2 if style != "reserves" else 1)
    spec["quotas"] = [
        _quota(random, spec, random.choice(kinds)) | {"name": f"q{n}"} for n in range(count)
    ]
    for key in ("together", "apart") if style == "any" else ():
        if random.random() < 0.3:
            spec[key] = [random.sample(people, random.choice([2, 2, 3]))]
    if random.random() < 0.25:
        spec["wishes"] = [random.sample(people, 2) for _ in range(random.randint(1, 3))]
    if random.random() < 0.15:
        spec["left_minimums"] = {
            a: random.randint(1, spec["left_capacities"][a]) for a in people[:2]
        }
    if random.random() < 0.35:
        spec["right_minimums"] = {
            b: random.randint(1, seats[b]) for b in places if random.random() < 0.4
        }
        spec["may_close"] = [b for b in places if random.random() < 0.8]
    if not has_seats and style != "reserves" and random.random() < 0.25:
        spec["supervisors"] = {"h": {"projects": places[:2], "capacity": random.randint(1, 3)}}
        if random.random() < 0.6:
            spec["right"][places[1]] = spec["right"][places[0]]
    if style == "reserves":
        spec["reserves"] = [
            {
                "left": _filter(random, spec, "left"),
                "seats": random.choice([1, 1, 2, "50%", "right.limit"]),
            }
            | {"order": random.choice(["first", "last"])}
            | ({"right": _filter(random, spec, "right")} if random.random() < 0.2 else {})
            for _ in range(random.choice([1, 1, 2, 3]))
        ]
    if random.random() < 0.4:
        spec["weights"] = {a: {b: random.randint(-1, 6) for b in places} for a in people}
    return spec


def check_quotas(spec, seed, seen, is_exact=True, stabilities=("none", "weak", "strong")):
    market, oracle, random = tiematch.Market(**spec), QuotaOracle(spec), Random(seed)
    _check_verdicts(market, oracle, random)
    for stability in stabilities:
        if (stability != "none" and not oracle.has_stability) or (
            stability == "strong" and "reserves" in spec
        ):
            if not oracle.has_stability:
                with pytest.raises(tiematch.InputError, match="stability is not defined"):
                    tiematch.allocate(market, stability=stability)
            continue
        names = ["size", "size", "ranks", "greedy", "balance", "wishes", "fair", "fair"]
        names += ["weights"] if "weights" in spec else []
        names += ["blocking"] if oracle.has_stability and "reserves" not in spec else []
        names += ["envy"] if oracle.has_stability and stability == "none" else []
        aims = list(dict.fromkeys(random.sample(names, random.choice([1, 2, 2, 3]))))
        demands = {
            key: random.sample(oracle.pairs, random.random() < 0.15) for key in ("force", "forbid")
        }
        allowed = oracle.allowed(stability, **demands)
        try:
            found = tiematch.allocate(
                market, aims, stability, effort=None if is_exact else 0.02, **demands
            )
        except tiematch.NoStableMatching as refusal:
            assert not allowed and refusal.explanation.text
            seen["refused"] += 1
            continue
        if "wishes" not in aims and (
            spec.get("wishes") or any(q.get("soft") for q in spec["quotas"])
        ):
            aims.insert(aims.index("size") + 1 if "size" in aims else 0, "wishes")
        assert as_set(found) in allowed and [item["aim"] for item in found.aims] == aims

        def loss(aim, value):
            return -value if aim == "fair" and "weights" in spec else as_loss(aim, value)

        losses = [[loss(aim, oracle.value(aim, m)) for aim in aims] for m in allowed]
        own = losses[allowed.index(as_set(found))]
        assert own == [loss(item["aim"], item["value"]) for item in found.aims]
        for at, item in enumerate(found.aims):
            assert not item["proved"] or own[: at + 1] == min(losses)[: at + 1]
            as_good = [each[at] for each in losses if each[:at] <= own[:at]]
            assert item["bound"] is None or loss(aims[at], item["bound"]) <= min(as_good)
        assert found.proved_optimal or not is_exact
        assert found.summary()
        seen.update([*aims, stability, f"proved {found.proved_optimal}"])
        seen.update(f"{key} {stability}" for key in spec if spec[key])
        seen.update(f"{own['order']} {stability}" for own in spec.get("reserves", ()))
        seen["capped"] += stability != "none" and any(oracle.caps.values())
        seen.update(key for quota in spec["quotas"] for key in quota)
    is_needy = any("at_least" in own and not own.get("soft") for own in spec["quotas"])
    is_needy |= any(spec.get(f"{side}_minimums") for side in ("left", "right"))
    if oracle.has_stability and not is_needy:
        drawn = tiematch.allocate(market, random.choice(["lottery", "improved-lottery"]), seed=seed)
        assert as_set(drawn) in oracle.allowed("weak")
        seen["lottery"] += 1


def _check_verdicts(market, oracle, random):
    for matching in random.sample(oracle.fitting, min(6, len(oracle.fitting))):
        verdict = tiematch.check(market, matching)
        assert set(verdict.broken_rules) == oracle.broken(matching)
        is_within_caps = not oracle.broken(matching) & {
            q["name"] for q in oracle.quotas if "at_most" in q
        }
        if oracle.has_stability and is_within_caps:
            for kind in ("weak",) if "reserves" in oracle.spec else ("weak", "strong", "super"):
                assert set(verdict.blocking_pairs(kind)) == oracle.blocking(matching, kind)

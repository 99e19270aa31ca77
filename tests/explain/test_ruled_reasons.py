"""Under rules and demands, each phrase of a reason or a letter is true by the definitions."""

import re
from collections import Counter
from contextlib import suppress
from random import Random

import pytest

import tiematch
from tiematch.explain.letters import letters
from tiematch.rules.minimums import Minimums
from tiematch.rules.supervisors import Supervisors

from awkward import awkward
from markets import as_set, ruled, seeded
from ruled_oracle import RuledOracle

HARMS = {
    "leave someone with no place": "size",
    "leave more seats empty": "size",
    "make the ranks worse overall": "ranks",
    "further down their lists": "ranks",
    "make the loads less even": "balance",
    "spread the applicants less evenly": "balance",
}
ORDINALS = ("first", "second", "third", "fourth", "fifth")
SINGULAR = {"were ": "was ", "do not run": "does not run"}


def facts(oracle, matching, pair, side, text, demands):
    """For each phrase, whether it would be true of this pair."""
    (student, project), other = pair, 1 - side
    load, least = oracle.load(project, matching), oracle.minimum.get(project, 0)
    margin = oracle.cutoffs(other, matching)[pair[other]] - oracle.rank_of(other, pair)
    is_full = sum(p[other] == pair[other] for p in matching) == oracle.capacity[other][pair[other]]
    is_level = oracle.cutoffs(side, matching)[pair[side]] == oracle.rank_of(side, pair)
    view = oracle._view(matching, *pair)
    listing = sum(project in own and oracle.capacity[0][a] > 0 for a, own in oracle.rank[0].items())
    named = re.search(r"(?:supervisor is full \(|would leave )([ph]\d)", text)
    full = [
        name
        for name, own in oracle.heads.items()
        if project in own["projects"] and oracle.load(name, matching) == own["capacity"]
    ]
    minimums = oracle.minimum | oracle.firm_minimums
    needing = [
        name
        for name, n in minimums.items()
        for a, b in matching
        if a == student and b in oracle.projects_of(name)
        if oracle.load(name, matching - {(a, b)} | {pair}) < n
    ]

    def no_better(s):
        own = (p for p in matching if p[s] == pair[s])
        return {p for p in own if oracle.rank_of(s, p) >= oracle.rank_of(s, pair)}

    return {
        "(has|had) room": load < oracle.capacity[1][project] or (side and not is_full),
        "(?<!supervisor )(is|was) full": is_full,
        "ranks higher|higher priority": is_full and margin < 0,
        "level with the last of|priority was level": is_full and margin == 0,
        "does not run": not load and project in oracle.closing,
        "too few wanted": listing < least,
        "too few may": sum(b == project for _, b in oracle.pairs) < least <= listing,
        "supervisor is full": named[1] in full if named else full,
        "displaces nobody": view == -1,
        "only level with": view == 0,
        "below its minimum|towards a minimum": named[1] in needing if named else needing,
        "is no better for": is_level or (side and view == "own"),
        "would gain by taking": margin > 0 and (side or view == 1 or not is_level),
        "would gain nothing": is_level,
        "not stable|could have taken you": pair in oracle.blocking(matching, "weak"),
        "forbidden|ruled out for you": pair in demands.get("forbid", ()),
        "own place was forced|fixed your place": no_better(side) <= {*demands.get("force", ())},
        "forced on it|some places fixed": no_better(other) <= {*demands.get("force", ())},
    }


def by_choice(letter, ranks):
    """What a letter says of each choice, in the singular. Checks what it says of their ranks."""
    claims = {}
    for sentence in re.findall(r"[^. ][^.]*", letter)[1:]:
        names = [word for word in re.findall(r"\w+", sentence) if word in ranks]
        if sentence.startswith("Giving you"):
            for name in names or claims:
                claims[name] += f"; {sentence}"
            continue
        if stated := re.match(r"(Your|Of your) (?:(\w+) choices|choice (\d))", sentence):
            rank = int(stated[3] or ORDINALS.index(stated[2]) + 1)
            assert {ranks[name] for name in names} == {rank}, letter
            if stated[1] == "Your" and stated[2]:
                assert len(names) == list(ranks.values()).count(rank), letter
        for several, one in SINGULAR.items():
            sentence = sentence.replace(several, one)
        assert not claims.keys() & names, letter
        claims |= dict.fromkeys(names, sentence)
    return claims


def judged(oracle, found, demands):
    """Checks every reason and letter. Gives each text, with its pair and its phrases."""
    matching, said = as_set(found), []
    for side, name in enumerate(("left", "right")):
        for agent in oracle.rank[side]:
            for reason in tiematch.why(found.market, agent, found, side=name).reasons:
                said.append((side, (agent, reason.choice)[:: -1 if side else 1], reason.text))
    for letter in letters(found):
        claims = by_choice(letter.reasons, oracle.rank[0][letter.name])
        cutoff = oracle.cutoffs(0, matching)[letter.name]
        if oracle.capacity[0][letter.name]:
            higher = {b for b, rank in oracle.rank[0][letter.name].items() if rank < cutoff}
            assert claims.keys() == {b for b in higher if (letter.name, b) not in matching}, letter
        said += [(0, (letter.name, choice), text) for choice, text in claims.items()]
    for side, pair, text in said:
        if pair not in oracle.pairs:
            has_seats = oracle.capacity[1 - side][pair[1 - side]] > 0
            assert has_seats == bool(re.search("does not accept|not open to you", text)), text
            continue
        true = facts(oracle, matching, pair, side, text, demands)
        used = [phrase for phrase in true if re.search(phrase, text)]
        assert used and all(true[phrase] for phrase in used), text
        yield pair, text, used


@pytest.mark.slow
def test_the_reasons_for_an_allocation():
    seen = Counter()
    for seed in range(700):
        random = Random(seed)
        spec = (awkward, awkward, ruled, lambda seed: seeded(seed // 4, (3, 5), 10))[seed % 4](seed)
        oracle, demands = RuledOracle(spec), {}
        if oracle.pairs and random.random() < 0.3:
            demands[random.choice(["force", "forbid"])] = [random.choice(oracle.pairs)]
        aims = random.choice([["size", "ranks"], ["ranks"], ["size", "balance"]])
        stability = random.choice(["weak", "none"])
        if not (allowed := oracle.allowed(stability, **demands)):
            continue
        found = tiematch.allocate(tiematch.Market(**spec), aims, stability, **demands)
        own = oracle.losses(aims, as_set(found))
        for pair, text, used in judged(oracle, found, demands):
            losses = [oracle.losses(aims, m) for m in allowed if pair in m]
            harmed = [aim for words, aim in HARMS.items() if words in text]
            if harmed and losses:
                assert any(min(losses)[aims.index(a)] > own[aims.index(a)] for a in harmed), text
            if "someone with no place" in text:
                assert max(oracle.capacity[0].values()) == 1
            assert "tie fell" not in text or own in losses
            assert "break a rule" not in text or not losses
            seen.update([*used, *harmed, *re.findall("tie fell|break a rule|seats empty", text)])
    assert len(seen) == 21 and min(seen.values()) >= 3, seen


@pytest.mark.slow
def test_the_reasons_for_any_matching():
    seen = Counter()
    for seed in range(400):
        spec = awkward(seed)
        market, oracle = tiematch.Market(**spec), RuledOracle(spec)
        stable = set().union(*(m for m in oracle.fitting if not oracle.blocking(m, "strong")))
        weak = [m for m in oracle.fitting if not oracle.blocking(m, "weak")]
        for matching in (Random(seed).choice(own) for own in (oracle.fitting, weak) if own):
            found = tiematch.Matching(market, sorted(matching))
            for pair, text, used in judged(oracle, found, {}):
                if "not chance alone" in text:
                    assert all(len(m) < len(matching) for m in weak if pair in m), text
                seen.update(used)
            for agent in market.left:
                for reason in tiematch.why(market, agent, found, side="left").reasons:
                    assert reason.elsewhere in (None, (agent, reason.choice) in stable)
                    seen[f"elsewhere {reason.elsewhere}"] += 1
    assert len(seen) == 17 and min(seen.values()) >= 3, seen


def test_no_reason_speaks_of_stability_where_it_is_not_defined():
    both = {name: {"projects": ["P", "Q"], "capacity": 1} for name in "VW"}
    market = tiematch.Market({"a": ["P"], "b": ["P"]}, {"P": ["a", "b"], "Q": []}, supervisors=both)
    assert tiematch.why(market, "a", []).reasons[0].text == "Rank 1: P has room."


def test_a_rule_with_no_words_of_its_own_is_still_named(monkeypatch):
    monkeypatch.delattr(Supervisors, "why_full")
    monkeypatch.delattr(Minimums, "why_closed")
    market = tiematch.Market(
        {"a": ["P", "R", "S", "T"], "b": ["Q", "R"]},
        None,
        right_capacities=2,
        supervisors={"V": {"projects": ["P", "Q"], "capacity": 1}},
        right_minimums={"R": 2, "T": 1},
        may_close=["R"],
    )
    found = tiematch.allocate(market, force=[("b", "Q")])
    assert [reason.text.split(";")[0] for reason in tiematch.why(market, "a", found).reasons] == [
        "Rank 1: P has room, but V is at its limit (1)",
        "Rank 2: R is ruled out by R, which has nobody, and needs 2 or none",
        "Rank 3: S has room, but the move would leave T below its minimum (1)",
    ]


@pytest.mark.slow
def test_the_order_of_the_supervisors_changes_nothing():
    shared = 0
    for seed in range(150):
        spec, answers = ruled(seed), []
        staff = list(spec["supervisors"].items())
        for order in (staff, staff[::-1]) if staff[1:] else ():
            answers.append(None)
            with suppress(tiematch.NoStableMatching):
                market = tiematch.Market(**spec | {"supervisors": dict(order)})
                answers[-1] = tiematch.allocate(market, seed=seed).pairs
        assert answers[:1] == answers[1:]
        shared += bool(staff[1:]) and staff[0][1]["projects"][-1] in staff[1][1]["projects"]
    assert shared >= 10


def test_of_several_supervisors_the_least_willing_decides():
    blocked = Counter()
    for seed in range(150):
        spec, random = ruled(seed) | {"right": {}}, Random(seed)
        spec["supervisors"] = {
            name: {
                "projects": random.sample(list(spec["right_capacities"]), 2),
                "capacity": random.choice([1, 2, 9]),
            }
            for name in "UVW"
        }
        market, oracle = tiematch.Market(**spec), RuledOracle(spec)
        for matching in random.choices(oracle.fitting, k=4):
            verdict = tiematch.check(market, sorted(matching))
            for kind in ("weak", "strong", "super"):
                assert set(verdict.blocking_pairs(kind)) == oracle.blocking(matching, kind)
                blocked[kind] += verdict.count(kind)
    assert 100 < blocked["weak"] < blocked["strong"] < blocked["super"]

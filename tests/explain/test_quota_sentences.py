"""What is said of quotas, friends and reserves is true by the definitions."""

import re
from collections import Counter
from dataclasses import replace
from random import Random

import numpy as np
import pytest

import tiematch
from tiematch.explain import breaches
from tiematch.explain.causes import FACTS
from tiematch.explain.letters import letters
from tiematch.explain.reasons import accountant
from tiematch.model.facade import core
from tiematch.rules.counts import NO_LIMIT

from markets import as_set
from quota_markets import with_quotas
from quota_oracle import QuotaOracle


def markets(count):
    for seed in range(count):
        spec = with_quotas(seed)
        try:
            yield seed, spec, tiematch.Market(**spec), QuotaOracle(spec)
        except tiematch.InputError:
            continue


def facts(matching):
    """For each choice that a left agent lacks: the pair by name and by number, and the fact."""
    market = core(matching.market)
    pairs, found = accountant(matching).causes.of_entries(0)
    for pair, fact in zip(pairs.tolist(), found.tolist(), strict=True):
        if fact and pair >= 0:
            yield market.named(np.array([pair]))[0], pair, FACTS[fact]


def test_the_rule_that_is_named_would_be_broken():
    seen = Counter()
    for seed, spec, market, oracle in markets(500):
        if seed % 4 == 0 and "supervisors" not in spec:
            spec["left_capacities"] = dict.fromkeys(spec["left"], 2)
            spec["quotas"].append({"name": "hours", "per": ["left", "right.hours"], "at_most": 1})
            market, oracle = tiematch.Market(**spec), QuotaOracle(spec)
        if not core(market).choosing.is_undefined or not (allowed := oracle.allowed("none")):
            continue
        held = Random(seed).choice(sorted(allowed, key=sorted))
        matching, data = tiematch.Matching(market, sorted(held)), core(market)
        for (a, b), pair, fact in facts(matching):
            if fact not in ("banned", "too few", "closed", "clash", "limit", "needed"):
                continue
            group = accountant(matching).causes.groups.number(fact, pair)
            name = data.rules[data.counts.rule[group]].name(int(data.counts.subject[group]))
            own, rank = [p for p in held if p[0] == a], oracle.rank[0][a]
            moves = [held - {p} for p in own if rank[p[1]] >= rank[b]]
            moves += [held] * (len(own) < spec["left_capacities"][a])
            if fact == "closed":  # Beside a place that is kept, as a swap may empty another group.
                moves = [held]
            for rest in moves:
                after = rest | {(a, b)}
                assert after not in allowed, (seed, a, b, fact)
                assert name in ("supervisors", *oracle.broken(after)), (seed, a, b, fact)
            seen[fact] += 1
            seen[name] += 1
    wanted = ("banned", "too few", "closed", "clash", "limit", "needed", "together", "apart")
    assert min(seen[key] for key in wanted) >= 2, seen


@pytest.mark.slow
def test_under_caps_and_reserves_just_the_blocking_pairs_are_said_to_block():
    seen = Counter()
    for seed, _, market, oracle in markets(500):
        if core(market).choosing.is_undefined or not (allowed := oracle.allowed("none")):
            continue
        for held in sorted(allowed, key=lambda own: (-len(own), sorted(own)))[:4]:
            matching = tiematch.Matching(market, sorted(held))
            found = {pair: fact for pair, _, fact in facts(matching)}
            said = {pair for pair, fact in found.items() if fact == "blocking"}
            assert said == set(matching.verdict.blocking_pairs("weak")), (seed, held)
            for (a, b), fact in found.items():
                ranks = [oracle.rank[1][b][s] - oracle.rank[1][b][a] for s, p in held if p == b]
                if fact in ("reserved", "reserved tie"):
                    assert max(ranks) > 0 if fact == "reserved" else max(ranks) == 0
            seen.update(found.values())
            for side in ("left", "right"):
                for agent in getattr(market, side):
                    assert tiematch.why(market, agent, matching).text
    wanted = ("blocking", "banned", "limit outranked", "limit tie", "reserved", "reserved tie")
    assert min(seen[key] for key in wanted) >= 2, seen


def test_breaches_are_those_of_the_definitions():
    seen = Counter()
    for seed, spec, market, oracle in markets(200):
        plain = QuotaOracle({k: v for k, v in spec.items() if k in PLAIN})
        held = Random(seed).choice(sorted(plain.allowed("none"), key=sorted))
        matching = tiematch.Matching(market, sorted(held))
        assert {own.rule for own in breaches.broken(matching)} == set(oracle.broken(held))
        missed = sum(own.missed_by for own in breaches.missed(matching))
        assert missed == oracle.value("wishes", held)
        assert (f"Wishes missed ({missed})" in matching.summary()) == bool(missed)
        for name in set(oracle.broken(held)) & {own["name"] for own in spec["quotas"]}:
            assert f"Broken: the rule '{name}'" in matching.summary()
            seen["broken"] += 1
        seen["missed"] += bool(missed)
    assert min(seen["broken"], seen["missed"]) > 10, seen


PLAIN = ("left", "right", "left_capacities", "right_capacities", "supervisors")


def has_matching(market, spec, counts, force):
    plain = QuotaOracle({k: v for k, v in spec.items() if k in PLAIN})
    return any(
        set(force) <= held and counts.are_met(core(tiematch.Matching(market, sorted(held))).pairs)
        for held in plain.allowed("none")
    )


@pytest.mark.slow
def test_a_conflict_is_impossible_and_its_remedy_would_do():
    seen = Counter()
    for seed, spec, market, _ in markets(260):
        data = core(market)
        every = data.named(np.arange(data.graph.size))
        force = Random(seed).sample(every, min(len(every), seed % 3))
        try:
            tiematch.allocate(market, ["size"], "none", force=force)
            continue
        except tiematch.NoStableMatching as refusal:
            explanation = refusal.explanation
        impasse, counts = core(explanation).by_rules, data.counts
        known = list(zip(counts.rule.tolist(), counts.subject.tolist(), strict=True))
        is_given = counts.rule < 2
        has_least = [own in impasse.conflicting + impasse.gaps for own in known]
        has_most = is_given | np.array([own in impasse.limits for own in known], bool)
        part = replace(
            counts,
            least=counts.least
            * (np.array(has_least, bool) | counts.or_none & (is_given | ~counts.has_gap)),
            most=np.where(has_most, counts.most, NO_LIMIT),
        )
        assert not has_matching(market, spec, part, explanation.force), seed
        least, most = counts.least.copy(), counts.most.copy()
        for bounds, changes in ((least, impasse.lowered), (most, impasse.raised)):
            for rule, subject, bound in changes:
                bounds[known.index((rule, subject))] = bound
        least[[known.index(own) for own in impasse.dropped]] = 0
        if "It would do" in explanation.text:
            assert has_matching(market, spec, replace(counts, least=least, most=most), force), seed
        assert ("In the way" in explanation.text) == bool(impasse.limits or impasse.gaps)
        seen.update(key for key, own in impasse._asdict().items() if own)
    assert min(seen[key] for key in ("limits", "gaps", "lowered", "raised", "dropped")) >= 2, seen


@pytest.mark.slow
def test_rows_costs_and_letters():
    seen = Counter()
    for seed, spec, market, oracle in markets(100):
        if not oracle.allowed("none"):
            continue
        rows = tiematch.compare(market)
        for row in rows:
            for name in set(row.names) & AIMS.keys():
                aims, stability = AIMS[name]
                if name == "wishes last" and core(market).choosing.usual_stability == "weak":
                    stability = "none" if core(market).choosing.is_undefined else "weak"
                best = min(oracle.losses(aims, own) for own in oracle.allowed(stability))
                assert oracle.losses(aims, as_set(row.matching)) == best, (seed, name)
                seen[name] += 1
            for letter in letters(row.matching):
                assert not re.search(r"\bs\d", letter.reasons), letter
        if core(market).choosing.is_undefined:
            for cost in rows.rule_costs:
                rest = {key: own for key, own in spec.items() if key != cost.rule}
                rest["quotas"] = [own for own in spec["quotas"] if own["name"] != cost.rule]
                most = [max(map(len, o.allowed("none"))) for o in (oracle, QuotaOracle(rest))]
                assert (cost.places, cost.certainty) == (most[1] - most[0], "exactly"), seed
                seen["costly"] += cost.places > 0
    assert len(seen) == 5 and min(seen.values()) >= 3, seen


AIMS = {
    "most placed": (["size", "wishes", "ranks"], "weak"),
    "best ranks": (["ranks", "wishes"], "weak"),
    "best without stability": (["size", "wishes", "ranks"], "none"),
    "wishes last": (["size", "ranks", "wishes"], "none"),
}

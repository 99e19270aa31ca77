"""Every "none exists" has a proof that passes, and no altered proof passes where one does exist."""

import copy
import json
from collections import Counter
from pathlib import Path
from random import Random

import pytest

import tiematch
from tiematch.certificates import Rejected
from tiematch.explain.certificate import verified

from markets import EXAMPLES, ROOT, ruled, seeded
from oracle import Oracle
from ruled_oracle import RuledOracle
from running import run

SCHOOL = EXAMPLES / "students.csv", EXAMPLES / "projects.csv"


def proof_of(market, kind):
    try:
        tiematch.solve(market, kind)
    except tiematch.NoStableMatching as refusal:
        return refusal.explanation.certificate()
    return None


def passes(market, proof):
    try:
        return bool(verified(market, proof))
    except Rejected:
        return False


def test_larger_markets_have_proofs_that_pass():
    steps = Counter()
    for seed in range(300):
        random = Random(seed)
        seats = {"left_capacity": random.randint(1, 3), "right_capacity": random.randint(1, 3)}
        size, ties = random.randint(6, 60), random.choice([0.2, 0.6, 0.9, 1])
        market = tiematch.random_market(size, length=5, right=size, ties=ties, seed=seed, **seats)
        if proof := proof_of(market, ("strong", "super")[seed % 3 == 0]):
            assert passes(market, json.loads(json.dumps(proof)))
            steps.update(step[0] for step in proof["steps"])
    assert len(steps) == 4 and min(steps.values()) > 100


def altered(proof, market, random):
    steps = copy.deepcopy(proof["steps"])
    for _ in range(random.randint(0, 4)):
        a, b = random.choice(market.left), random.choice(market.right)
        hosts = random.sample(market.right, random.randint(1, min(3, len(market.right))))
        held = {host: random.sample(market.left, random.randint(0, 1)) for host in hosts}
        fresh = random.choice([["short", a], ["full", b, a], ["overfull", b], ["crowded", held]])
        at = random.randint(0, len(steps))
        steps[at : at + random.randint(0, 1)] = [fresh] * random.randint(0, 1)
    return proof | {"steps": steps}


@pytest.mark.slow
def test_no_proof_passes_for_a_near_market_that_has_a_stable_matching():
    tried = 0
    for seed in range(1000):
        spec, random = seeded(seed, most_pairs=10), Random(seed)
        if not (proof := proof_of(tiematch.Market(**spec), ("strong", "super")[seed % 5 == 0])):
            continue
        for _ in range(6):
            near, side = copy.deepcopy(spec), random.choice(["left", "right"])
            name = random.choice(list(near[side]))
            near[side][name] = [[other] for tie in near[side][name] for other in tie]
            near[f"{side}_capacities"][name] += random.random() < 0.3
            if Oracle(near).stable(proof["stability"]):
                market, tried = tiematch.Market(**near), tried + 1
                assert not any(passes(market, altered(proof, market, random)) for _ in range(8))
    assert tried > 100


def test_a_crowd_must_be_too_large():
    """Two agents want two others equally, so every claim of a crowd among them is false."""
    market = tiematch.Market({a: [["x", "y"]] for a in "ab"}, {b: [["a", "b"]] for b in "xy"})
    start = [["short", "a"], ["short", "b"], ["full", "x", "a"], ["full", "y", "a"]]
    ways = [None, [], ["a"], ["b"], ["a", "b"], ["a", "a"]]
    for held in ({"x": one, "y": other} for one in ways for other in ways):
        crowd = {b: own for b, own in held.items() if own is not None}
        steps = [*start, ["crowded", crowd], ["overfull", "x"]]
        with pytest.raises(Rejected, match=f"step {5 if crowd else 6} "):
            verified(market, {"version": 1, "stability": "strong", "steps": steps})


def test_the_commands(tmp_path):
    path = tmp_path / "proof.json"
    assert run("solve", *SCHOOL, "--stability", "strong", "--certificate", path).status == 1
    for kept in (path, ROOT / "tests/formats/certificate-1.json"):
        assert "The certificate holds" in run("check", *SCHOOL, "--certificate", kept).out
    proof = json.loads(path.read_text("utf-8"))
    for wrong in ([], proof | {"steps": proof["steps"][:3]}, proof | {"steps": [[], 1, None]}):
        path.write_text(json.dumps(wrong))
        assert run("check", *SCHOOL, "--certificate", path).status == 1
    path.unlink()
    demands = "--force", "Amber,Barn", "--force", "Flint,Garden", "--stability", "strong"
    for flags in ((), demands):
        result = run("solve", EXAMPLES / "festival.json", *flags, "--certificate", path)
        assert "no certificate" in result.err and not Path(path).exists()


def test_under_rules_a_verdict_says_what_it_leaves_aside(tmp_path):
    seen, market, proof = Counter(), tmp_path / "market.json", tmp_path / "proof.json"
    for seed in range(300):
        spec = ruled(seed)
        if not (steps := proof_of(tiematch.Market(**spec | {"supervisors": {}}), "strong")):
            continue
        tiematch.write(tiematch.Market(**spec), market)
        proof.write_text(json.dumps(steps))
        result = run("check", market, "--certificate", proof)
        if result.status:
            seen["rejected"] += 1
        elif RuledOracle(spec).allowed("strong"):
            assert "Minimums and closing aside" in result.out
            seen["closing gives one"] += 1
        else:
            seen["none exists"] += 1
    assert len(seen) == 3 and min(seen.values()) >= 3, seen

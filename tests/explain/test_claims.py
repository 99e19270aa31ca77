"""A sentence that claims something is tested like a number."""

import re
from collections import Counter
from random import Random

import pytest

import tiematch

from markets import EXAMPLES, as_set, seeded
from methods import PROOFS, leave_out
from oracle import Oracle
from running import run

SCHOOL = (EXAMPLES / "students.csv", EXAMPLES / "projects.csv")


def check_sentence(line, oracle, found, demands, weights):
    """Judge by the words alone. Gives the kind of claim, or None if the line makes none."""
    kind = re.search("(weak|strong)ly stable matching|(super)-stable matching", line)
    if not kind or not re.match("Proved|Of all|Of those|The largest", line):
        return None
    rivals = oracle.stable(kind[1] or kind[2])
    if "the demands" in line:
        rivals = [
            m for m in rivals if m >= set(demands["force"]) and not m & set(demands["forbid"])
        ]

    def blocking(matching):
        return len(oracle.blocking(matching, "strong"))

    losses = {
        "the most pairs, then": lambda m: (-len(m), blocking(m)),
        "blocking pairs, then": lambda m: (blocking(m), -len(m)),
        "has more pairs": lambda m: -len(m),
        "has fewer strongly": blocking,
        "least sum of ranks": oracle.rank_sum,
        "best worst rank": oracle.regret,
        "greatest weight": lambda m: -sum(weights[pair] for pair in m),
        "best for the left": oracle.standing,
        "best for the right": lambda m: tuple(oracle.cutoffs(1, m).values()),
    }
    if bound := re.search(r"has more than (\d+)", line):
        assert max(map(len, rivals)) <= int(bound[1]), line
        return "bound"
    if bound := re.search(r"has fewer than (\d+)", line):
        assert min(map(blocking, rivals)) >= int(bound[1]), line
        return "bound"
    (claim,) = (words for words in losses if words in line)
    assert losses[claim](found) == min(map(losses[claim], rivals)), line
    return claim


@pytest.mark.slow
@pytest.mark.parametrize("proofs", [True, False])
def test_every_claim_is_true_with_demands_and_weights(proofs, monkeypatch):
    if not proofs:
        leave_out(monkeypatch, *PROOFS)
    seen = Counter()
    for seed in range(400):
        spec, random = (
            seeded(seed if seed % 2 else seed // 2 % 4 + 8 * seed, (3, 6), 12),
            Random(seed),
        )
        oracle, market = Oracle(spec), tiematch.Market(**spec)
        demands = {"force": [], "forbid": []}
        for pair in random.sample(oracle.pairs, min(len(oracle.pairs), random.randrange(3))):
            demands[random.choice(["force", "forbid", "forbid"])].append(pair)
        weights = {pair: random.randint(-5, 9) for pair in oracle.pairs}
        optimal = random.choice(["left", "right", "egalitarian", "min-regret"])
        choice = random.choice([{"weights": weights}, {"optimal": optimal}, {}])
        stability = "best" if choice else random.choice(["best", "weak"])
        aim = random.choice(["size", "blocking"])
        try:
            found = tiematch.solve(market, stability, aim=aim, effort=0.1, **choice, **demands)
        except (tiematch.NoStableMatching, tiematch.BudgetExceeded):
            continue
        text = found.summary()
        for line in text.splitlines():
            seen[check_sentence(line, oracle, as_set(found), demands, weights)] += 1
        if found.search and choice and choice.get("optimal") != "left":
            assert (
                not found.proved_optimal and "had no effect" in text and "Proved best" not in text
            )
            seen["dropped"] += 1
        seen["demands"] += "the demands" in text
    assert min(seen["dropped"], seen["demands"], seen["greatest weight"]) > 10, seen
    assert seen["the most pairs, then" if proofs else "bound"] > 3, seen


def test_an_option_without_effect_is_named_with_the_true_cause(tmp_path):
    market = tiematch.Market(
        {"a": ["y"], "b": ["x", "z"], "c": [["x", "y"]]},
        {"x": [["b", "c"]], "y": ["c", "a"], "z": ["b"]},
    )
    tiematch.write(market, tmp_path / "m.json")
    result = run("solve", tmp_path / "m.json", "--stability", "weak", "--optimal", "left")
    assert "weak stability was asked for" in result.err and "is none" not in result.err
    assert "there is none" in run("solve", *SCHOOL, "--optimal", "left").err
    for aim in ("size", "blocking", "lottery"):
        found = tiematch.solve(market, "best", aim=aim)
        assert found == tiematch.solve(market) and f"aim '{aim}' had no effect" in found.summary()
    assert "had no effect" in run("solve", tmp_path / "m.json", "--aim", "size").err
    assert "had no effect" not in run("solve", tmp_path / "m.json").err


def test_a_time_limit_that_was_not_reached_did_not_end_the_search():
    market = tiematch.random_market(900, 100, length=3, ties=0.9, right_capacity=30)
    market = tiematch.Market(
        market.preferences("left") | {"p": ["z"], "q": ["z"]},
        market.preferences("right") | {"z": [["p", "q"]]},
        right_capacities=market.capacities("right"),
    )
    found = tiematch.solve(market, "weak", time_limit=500, effort=0.001)
    assert found.search.ended_by in ("bound", "budget") and "ended by the" not in found.summary()


def test_a_market_without_a_pair_is_not_praised():
    market = tiematch.Market({"a": ["x"]}, {"x": []})
    summary = tiematch.solve(market, "best").summary()
    assert "surely wrong" in summary and "stable" not in summary
    assert "surely wrong" in market.notices[-1]


def test_why_names_a_demand():
    market = tiematch.Market(
        {"a": ["x", "y"], "b": ["x", "y"]}, {"x": [["a", "b"]], "y": ["a", "b"]}
    )
    for demand, kind in (
        ({"forbid": [("a", "x")]}, "forbidden"),
        ({"force": [("b", "x")]}, "forced"),
        ({"force": [("a", "y")]}, "pinned"),
    ):
        (reason,) = tiematch.why(market, "a", tiematch.solve(market, "weak", **demand)).reasons
        assert reason.kind == kind and "tie" not in reason.text


def test_a_result_records_its_inputs_and_libraries():
    import hashlib

    import numpy

    audit = run("solve", *SCHOOL, "--json").json["audit"]
    digests = [hashlib.sha256(path.read_bytes()).hexdigest() for path in SCHOOL]
    assert [given["sha256"] for given in audit["inputs"]] == digests
    assert audit["libraries"]["numpy"] == numpy.__version__ and "ortools" in audit["libraries"]

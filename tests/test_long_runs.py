"""A moment of the soak and of the fuzzer, so that they stay fit to run."""

import json
from collections import Counter

import pytest

import tiematch

import fuzz
import soak
from markets import ruled, seeded


@pytest.mark.slow
def test_the_soak(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    seen = soak.soak(10**6)
    assert not seen["failures"] and seen["cases"] >= 1000
    assert min(seen[key] for key in ("allocations", "by CP-SAT", "rotations", "blocks", "none"))
    assert seen["with rules"] >= 30


def test_a_failure_is_written_in_a_version_that_opens(tmp_path, monkeypatch):
    def fail(*_):
        raise AssertionError

    plain = {"left": {"a": [["P"]]}, "right": {"P": [["a"]]}}
    specs = [plain, plain | {"right_minimums": {"P": 1}}, *map(ruled, range(10))]
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(soak, "SEEDS_A_TASK", len(specs))
    monkeypatch.setattr(soak, "case", lambda seed: (fail, specs[seed]))
    assert soak.soak(0)["failures"] == len(specs)
    for seed, spec in enumerate(specs):
        path = tmp_path / f"soak-{seed}.json"
        assert json.loads(path.read_text("utf-8"))["version"] == (2 if seed else 1)
        assert tiematch.read(path) == tiematch.Market(**soak.shrunk(spec, lambda _: True))


def test_a_failure_is_shrunk():
    def has_a_tie(spec):
        return any(len(tie) > 1 for ties in spec["left"].values() for tie in ties)

    small = soak.shrunk(next(filter(has_a_tie, map(seeded, range(99)))), has_a_tie)
    assert [len(tie) for side in ("left", "right") for t in small[side].values() for tie in t] == [
        2
    ]


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["delimited", "glasgow", "preflib", "plans", "rounds"])
def test_damaged_files_are_read_or_refused(kind, tmp_path):
    sets = fuzz.samples(kind)
    seen = Counter(fuzz.read_damaged(kind, sets, seed, tmp_path) for seed in range(100))
    assert min(seen["read"], seen["refused"]) >= 2

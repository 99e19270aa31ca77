"""Without a compiler, the same modules run as plain Python and give the same answers."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import tiematch

from markets import EXAMPLES, ROOT
from running import run_apart

SAMPLE = """
import sys
sys.modules["cython"] = None
from collections import Counter
import tiematch
from checks import check_lattice
from markets import seeded
from oracle import Oracle

seen = Counter()
for seed in range(120):
    for kind in ("strong", "super"):
        check_lattice(seeded(seed), kind, Oracle(seeded(seed)).stable(kind), seen)
assert len(+seen) == 5, seen
market = tiematch.random_market(40, 8, length=3, ties=0.5, right_capacity=5)
print(tiematch.solve(market, "best", effort=0.01).pairs)
print(tiematch.COMPILED)
"""


@pytest.fixture
def uncompiled(tmp_path):
    binaries = shutil.ignore_patterns("*.so", "*.pyd", "__pycache__")
    shutil.copytree(Path(tiematch.__file__).parent, tmp_path / "tiematch", ignore=binaries)
    return str(tmp_path)


@pytest.mark.slow
def test_a_sample_passes_interpreted(uncompiled):
    def output(*folders):
        path = os.pathsep.join([*folders, str(ROOT / "tests")])
        lines = subprocess.check_output(
            [sys.executable, "-c", SAMPLE], env=os.environ | {"PYTHONPATH": path}, text=True
        )
        return lines.splitlines()

    assert output(uncompiled) == [output()[0], "False"]


def test_the_command_says_that_it_is_interpreted(uncompiled):
    result = run_apart("count", EXAMPLES / "festival.json", PYTHONPATH=uncompiled)
    assert result.status == 0 and "running interpreted" in result.err


@pytest.mark.slow
def test_the_interpreted_command_searches_less_and_can_be_repeated(uncompiled, tmp_path):
    tiematch.write(tiematch.random_market(60, 60, length=5, ties=0.9), tmp_path / "market.json")
    slow = run_apart("solve", tmp_path / "market.json", "--json", PYTHONPATH=uncompiled)
    effort = slow.json["options"]["effort"]
    assert effort < 1 and f"effort {effort}" in slow.err
    again = run_apart("solve", tmp_path / "market.json", "--json", "--effort", effort)
    assert again.json | {"notices": []} == slow.json | {"notices": []}

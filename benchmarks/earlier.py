"""The searches of this tree beside those of an earlier commit, each run in a new process.

TIEMATCH_EARLIER names the commit. It needs the git history, and compiles that commit first.
"""

import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

import tiematch

from allocation import wpi
from rounds import city
from timing import row, table, timed
from weak import medical_match

ROOT = Path(__file__).resolve().parent.parent


def allocated(market, aims):
    seconds, found = timed(lambda: tiematch.allocate(market, aims), 2)
    values = " / ".join(f"{aim['value']:,}" for aim in found.aims)
    bound = "proved" if found.proved_optimal else f"bound {found.aims[0]['bound']:,}"
    return seconds, f"{values}, {bound}"


def of_city(pupils, *aims):
    return lambda: allocated(tiematch.Market.from_arrays(*city(pupils)), aims)


def of_medical(seed):
    def solved():
        market = tiematch.Market(**medical_match(seed))
        seconds, found = timed(lambda: tiematch.solve(market, "weak"), 2)
        return seconds, f"{len(found)}, bound {found.search.size_bound}"

    return solved


SEARCHES = {
    "city of 3,000, `ranks`": of_city(3_000, "ranks"),
    "city of 3,000": of_city(3_000, "size", "ranks"),
    **{f"medical match {seed}": of_medical(seed) for seed in range(6)},
    "city of 20,000, `ranks`": of_city(20_000, "ranks"),
    "city of 80,000": of_city(80_000, "size", "ranks"),
    "WPI 2017": lambda: allocated(wpi(2017), ("size", "ranks")),
}


def compiled(commit, folder):
    archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    build = [sys.executable, "setup.py", "--quiet", "build_ext", "--inplace"]
    subprocess.run(build, cwd=folder, check=True, capture_output=True)
    return Path(folder, "src")


def measured(name, source):
    environment = os.environ | {"PYTHONPATH": str(source)}
    return json.loads(subprocess.check_output([sys.executable, __file__, name], env=environment))


def run():
    if not (commit := os.environ.get("TIEMATCH_EARLIER")):
        sys.exit("set TIEMATCH_EARLIER to the commit to compare with")
    with tempfile.TemporaryDirectory() as folder:
        sources = compiled(commit, folder), ROOT / "src"
        table("market", commit, "seconds", "this tree", "seconds", "times as long")
        for name in SEARCHES:
            (then, theirs), (now, ours) = (measured(name, source) for source in sources)
            row(name, theirs, then, ours, now, now / then)


if __name__ == "__main__":
    assert tiematch.COMPILED and Path(tiematch.__file__).is_relative_to(os.environ["PYTHONPATH"])
    print(json.dumps(SEARCHES[sys.argv[1]]()))

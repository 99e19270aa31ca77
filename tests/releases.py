"""Seeded ordinary files through each release and through this tree: releases.py [CASES] [FIRST].

Where a release read the files rightly, each command that worked there must work here, on the same
market and with a result as good, and all that the release wrote must open. The files of a case
that fails are kept in releases-SEED. It needs the git history, and runs the releases interpreted.
"""

import contextlib
import io
import json
import os
import pickle
import shutil
import subprocess
import sys
import tarfile
import tempfile
from collections import Counter
from pathlib import Path

import tiematch

from ordinary import FIRST_STUDENT, write_case
from running import run

RELEASES = ("31d801f", "7cf962f")
ROOT = Path(__file__).resolve().parent.parent
BRIEFLY = ("--effort", "0.01")
COMMANDS = {
    "solved.json": ("solve", *BRIEFLY, "-o"),
    "solved.csv": ("solve", *BRIEFLY, "-o"),
    "solved.xlsx": ("solve", *BRIEFLY, "-o"),
    "allocated.json": ("allocate", *BRIEFLY, "-o"),
    "allocated.xlsx": ("allocate", *BRIEFLY, "-o"),
    "converted.json": ("convert", "-o"),
    "converted.csv": ("convert", "-o"),
    "converted.txt": ("convert", "-o"),
    "plan.toml": ("plan", "-o"),
    "certificate.json": ("solve", "--stability", "super", "--certificate"),
}
"""By the file that each writes."""


def lists_of(market):
    """In the form of `write_case`."""
    number = [{name: at for at, name in enumerate(side)} for side in (market.left, market.right)]
    left, right = (
        [[sorted(map(other.get, tie)) for tie in own] for own in market.preferences(side).values()]
        for side, other in zip(("left", "right"), number[::-1], strict=True)
    )
    return {"left": left, "right": right, "seats": list(market.capacities("right").values())}


def nameless(left, right, seats):
    """For each right agent, in no order: its seats, its list, and the ranks that it is given."""
    given = [[] for _ in right]
    for agent, ties in enumerate(left):
        for rank, tie in enumerate(ties):
            for partner in tie:
                given[partner].append([agent, rank])
    return sorted(map(list, zip(seats, right, given, strict=True)))


def outline(market):
    return nameless(**lists_of(market))


def checked(files, result):
    done = run("check", *files, "--matching", result, "--json")
    return [done.status, done.json["stability"] if done.status < 2 else done.err[-300:]]


def record(files, prefix):
    """Run by a release: what it makes of the files. All that it writes begins with `prefix`."""
    try:
        market = tiematch.read(*files)
    except tiematch.InputError:
        return None
    statuses = {
        name: run(command, *files, *flags, prefix + name).status
        for name, (command, *flags) in COMMANDS.items()
    }
    results = [n for n in COMMANDS if n.startswith(("solved", "allocated")) and not statuses[n]]
    things = {"market": market}
    if not statuses["solved.json"]:
        things["matching"] = tiematch.read_matching(market, f"{prefix}solved.json")
    Path(f"{prefix}objects.pickle").write_bytes(pickle.dumps(things))
    if not statuses["allocated.json"]:
        Path(f"{prefix}round.tiematch").write_bytes(saved_round(files, f"{prefix}allocated.json"))
    return {
        "outline": outline(market),
        "rules": getattr(market, "rules", None),
        "agent": str(market.left[0]),
        "statuses": statuses,
        "checks": {name: checked(files, prefix + name) for name in results},
    }


def saved_round(files, result):
    """As the app of 7cf962f saves one. No public function does."""
    from dataclasses import replace

    from tiematch.app.intake import Intake
    from tiematch.reading.tables.files import held
    from tiematch.writing.round_file import encoded

    fresh = Intake(tuple(held(name, Path(name).read_bytes()) for name in files)).as_round()
    return encoded(replace(fresh, result=tuple(map(tuple, loaded(result)["pairs"]))))


def loaded(path):
    return json.loads(Path(path).read_text("utf-8"))


def merit(result):
    """What two equally good results share. A value that was not proved best may change."""
    proved = [(aim["aim"], aim["value"]) for aim in result.get("aims", ()) if aim["proved"]]
    if "aims" in result:
        return dict(proved)
    is_sure = result["proved_optimal"] or result["stability"] != "weak"
    return {"is strong": result["stability"] != "weak"} | (
        {"size": len(result["pairs"])} if is_sure else {}
    )


def breaks(files, prefix, old, seen):
    """Each way in which this tree fails what a release did."""
    try:
        market = tiematch.read(*files)
    except tiematch.InputError as error:
        yield f"refused: {error}"
        return
    if outline(market) != old["outline"] or old["rules"] not in (None, market.rules):
        yield f"another market: {market.source}"
        return
    yield from _commands(files, prefix, old, seen)
    for name, (status, stability) in old["checks"].items():
        now = checked(files, prefix + name)
        # A release that knew no minimums was wrong to pass a result that is below one.
        is_corrected = now == [1, stability] and market.rules and old["rules"] is None
        if status < 2 and now != [status, stability] and not is_corrected:
            yield f"check of {name}: {now}, not {[status, stability]}"
    if old["checks"]:
        done = run("why", *files, old["agent"], "--matching", f"{prefix}solved.json")
        if done.status:
            yield f"why {old['agent']}: {done.err}"
    yield from _written(files, prefix, market, seen)


def _commands(files, prefix, old, seen):
    for name, (command, *flags) in COMMANDS.items():
        if old["statuses"][name] > 1:
            continue
        seen[command] += 1
        done = run(command, *files, *flags, new := f"new-{prefix}{name}")
        if done.status != old["statuses"][name]:
            yield f"{command} to {name} exits {done.status}: {done.err}"
        elif done.status:
            continue
        elif name in ("solved.json", "allocated.json"):
            before, now = merit(loaded(prefix + name)), merit(loaded(new))
            if not before.items() <= now.items():
                yield f"{command} gives {now}, not {before}"
        elif command == "convert" and outline_of_file(new) != outline_of_file(prefix + name):
            yield f"{name} holds another market"


def outline_of_file(path):
    return outline(tiematch.read(path))


def _written(files, prefix, market, seen):
    things = pickle.loads(Path(f"{prefix}objects.pickle").read_bytes())
    seen["pickles"] += 1
    if outline(things["market"]) != outline(market):
        yield "the pickled market differs"
    if "matching" in things:
        pairs = [list(map(str, pair)) for pair in things["matching"]]
        if pairs != loaded(f"{prefix}solved.json")["pairs"] or not things["matching"].summary():
            yield "the pickled matching differs"
    if os.path.exists(path := f"{prefix}plan.toml"):
        seen["plans"] += 1
        if tiematch.read(path) != market:
            yield "its plan gives another market"
    if os.path.exists(path := f"{prefix}certificate.json"):
        seen["certificates"] += 1
        if (done := run("check", *files, "--certificate", path)).status:
            yield f"its certificate fails: {done.out}{done.err}"
    if os.path.exists(path := f"{prefix}round.tiematch"):
        seen["rounds"] += 1
        done = run("allocate", path, "--json")
        if done.status or sorted(done.json["pairs"]) != sorted(loaded(path)["result"]):
            yield f"its round loses its result: {done.err}"


def extracted(commit, folder):
    archive = subprocess.run(
        ["git", "-C", ROOT, "archive", commit, "src"], stdout=subprocess.PIPE, check=True
    )
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as tar:
        tar.extractall(folder / commit, filter="data")
    return folder / commit / "src"


def record_all(commit, folder):
    assert Path(tiematch.__file__).is_relative_to(folder), "this is not the release"
    for seed, (files, _) in loaded(folder / "cases.json").items():
        with contextlib.chdir(folder / seed):
            Path(f"{commit}.json").write_text(json.dumps(record(files, f"{commit}-")))


def compare(seeds, folder):
    """Counts of what was compared, and a line for each failure, by seed."""
    cases, seen, failures = {}, Counter(), {}
    for seed in map(str, seeds):
        (folder / seed).mkdir()
        cases[seed] = write_case(int(seed), folder / seed)
    (folder / "cases.json").write_text(json.dumps(cases))
    for commit in RELEASES:
        environment = os.environ | {"PYTHONPATH": str(extracted(commit, folder))}
        command = [sys.executable, __file__, "--record", commit, folder]
        subprocess.run(command, env=environment, check=True)
        for seed, (files, meant) in cases.items():
            with contextlib.chdir(folder / seed):
                old = loaded(f"{commit}.json")
                if old is None or old["outline"] != nameless(**meant):
                    continue
                if old["agent"] not in FIRST_STUDENT and files != ["market.txt"]:
                    continue
                seen[f"read rightly by {commit}"] += 1
                try:
                    found = list(breaks(files, f"{commit}-", old, seen))
                except Exception as error:
                    found = [repr(error)]
                for line in found:
                    failures.setdefault(seed, []).append(f"{commit}: {line.strip()}")
    return seen, failures


def main(cases=300, first=0):
    with tempfile.TemporaryDirectory() as name:
        seen, failures = compare(range(first, first + cases), folder := Path(name).resolve())
        for seed, lines in failures.items():
            shutil.copytree(folder / seed, f"releases-{seed}", dirs_exist_ok=True)
            print(*(f"seed {seed}, {line}" for line in lines), sep="\n")
    print(
        f"{cases} cases, {len(failures)} failed;", ", ".join(f"{k}: {n}" for k, n in seen.items())
    )
    return bool(failures)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--record"]:
        record_all(sys.argv[2], Path(sys.argv[3]))
    else:
        sys.exit(main(*map(int, sys.argv[1:])))

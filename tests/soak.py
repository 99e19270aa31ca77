"""Seeded markets of every kind against the oracle, on all cores: soak.py [CASES] [FIRST SEED].

A case is one market under one stability. A failure is shrunk, and written as soak-SEED.json.
"""

import copy
import json
import os
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from random import Random
from unittest.mock import patch

from tiematch.engine import proposals
from tiematch.rules.kinds import KEY_VERSIONS, RULE_NAMES

from checks import STABILITIES, check_allocations, check_lattice
from cutoff_checks import check_narrowing, check_pruning
from markets import ruled, seeded, uniform, with_anchors, with_free_seats
from oracle import Oracle
from quota_markets import check_quotas, with_quotas

SEEDS_A_TASK = 500
KINDS = ("strong", "super")
BRANCHED_AIMS = ("size", "ranks", "greedy", "generous", "weights")


def searching(seed):
    """Odd seeds search as a large market does."""
    return patch.object(proposals, "LEAST_FOR_WAVES", 0 if seed % 2 else proposals.LEAST_FOR_WAVES)


def lattices(spec, seed, seen):
    oracle = Oracle(spec)
    for kind in KINDS:
        with searching(seed):
            check_lattice(spec, kind, oracle.stable(kind), seen)
    seen["cases"] += len(KINDS)


def large_lattices(spec, seed, seen):
    for kind in KINDS:
        if (expected := Oracle(spec).stable_by_sat(kind, limit=300)) is not None:
            with searching(seed):
                check_lattice(spec, kind, expected, seen)
            seen.update(["cases", "by CP-SAT"])


def allocations(spec, seed, seen):
    check_allocations(spec, seed, Counter())
    seen.update({"cases": len(STABILITIES), "allocations": len(STABILITIES)})
    seen["with rules"] += len(STABILITIES) * any(map(spec.get, RULE_NAMES))


def cutoffs(spec, seed, seen):
    check_narrowing(spec, seed, Counter())
    check_pruning(spec, seed, Counter())
    check_allocations(spec, seed, Counter(), stabilities=["weak"], names=BRANCHED_AIMS)
    seen.update(["cases", "allocations", "narrowed"])


def quotas(spec, seed, seen):
    check_quotas(spec, seed, Counter(), stabilities=STABILITIES[:3])
    seen.update(dict.fromkeys(("cases", "allocations", "with quotas"), 3))


def case(seed):
    """Its check and its market. The kinds that take longest come least often."""
    number, place = divmod(seed, 499)
    if place == 0:
        return large_lattices, seeded(number, size=(10, 20), most_pairs=80)
    if place == 1:
        return allocations, seeded(number, most_pairs=10)
    if place <= 11:
        return allocations, ruled(seed)
    if place <= 16:
        return quotas, with_quotas(seed)
    if place <= 20:
        return lattices, with_anchors(seed)
    if place >= 479:
        return cutoffs, uniform(Random(seed), "many-to-one", 6, 14)
    return lattices, with_free_seats(seed) if place <= 84 else seeded(seed, most_pairs=11)


def fails(check, seed, spec):
    try:
        check(spec, seed, Counter())
    except KeyboardInterrupt:
        raise
    except BaseException:  # pytest's own failures are not an Exception.
        return True
    return False


def smaller(spec):
    """Each market with one entry fewer, or one seat fewer."""
    for side in ("left", "right"):
        for name, ties in spec[side].items():
            for other in (other for tie in ties for other in tie):
                less = copy.deepcopy(spec)
                less[side][name] = [own for tie in ties if (own := [n for n in tie if n != other])]
                yield less
        for name, seats in spec.get(f"{side}_capacities", {}).items():
            if seats > max(1, spec.get(f"{side}_minimums", {}).get(name, 0)):
                less = copy.deepcopy(spec)
                less[f"{side}_capacities"][name] -= 1
                yield less


def shrunk(spec, still_fails):
    while (less := next(filter(still_fails, smaller(spec)), None)) is not None:
        spec = less
    return spec


def as_json(spec):
    """Not by `tiematch.write`, since making the market may be what fails."""
    return json.dumps({"version": max(KEY_VERSIONS.get(key, 1) for key in spec)} | spec)


def soak(first):
    seen = Counter()
    for seed in range(first, first + SEEDS_A_TASK):
        check, spec = case(seed)
        if fails(lambda *given, check=check: check(*given[:2], seen), seed, spec):
            spec = shrunk(spec, partial(fails, check, seed))
            Path(f"soak-{seed}.json").write_text(as_json(spec), "utf-8")
            print(f"{check.__name__} fails on soak-{seed}.json", flush=True)
            seen["failures"] += 1
    return seen


def main(cases=1_000_000, first=0):
    seen = Counter(failures=0)
    firsts = range(first, first + -(-cases // len(KINDS)), SEEDS_A_TASK)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else None
    with ProcessPoolExecutor(cores) as executor:
        for done, counts in enumerate(executor.map(soak, firsts), 1):
            seen.update(counts)
            if done % 50 == 0 or done == len(firsts):
                print(", ".join(f"{name}: {n:,}" for name, n in seen.items()), flush=True)
    return bool(seen["failures"])


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))

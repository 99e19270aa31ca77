"""Seeded markets for the tests, as the keyword arguments of `Market`."""

import copy
import json
import os
from collections import Counter
from itertools import groupby
from pathlib import Path
from random import Random

import numpy as np
import pytest

import tiematch

from oracle import Oracle

SHAPES = ("one-to-one", "many-to-one", "one-to-many", "many-to-many")
ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
# `ten-rotations` is the 8 × 8 example of Irving, Leather and Gusfield (1987), `three-hospitals` is
# from Irving, Manlove and Scott, and the Latin squares are from OEIS A351413.
KNOWN = {
    case["name"]: case
    for case in json.loads((ROOT / "tests/known-answers.json").read_text("utf-8"))
}

_STARTED_IN = Path.cwd()
"""Some tests run in a folder of their own."""


def data(*parts):
    """A path inside the outside data, which is not part of the repository."""
    if not os.environ.get("TIEMATCH_DATA"):
        pytest.skip("TIEMATCH_DATA does not name the folder of outside data")
    return Path(_STARTED_IN, os.environ["TIEMATCH_DATA"], *parts)


def wpi(year):
    names = ("student_preference", "project_preference", "project_capacity")
    return [data("wpi", str(year), f"{name}.csv") for name in names]


def seeded(seed, size=(3, 6), most_pairs=16):
    """Any shape. Three in four are planted, as uniform markets seldom have a lattice."""
    random = Random(seed)
    shape = SHAPES[seed % 4]
    make = uniform if seed // 4 % 4 == 0 else planted
    return make(random, shape, random.randint(*size), most_pairs)


def _capacities(random, shape, seats):
    """Each side's capacities, adding up to `seats`."""
    sides = []
    for many in (shape in SHAPES[2:], shape in SHAPES[1::2]):
        capacities = []
        while sum(capacities) < seats:
            capacities.append(
                min(random.choice([1, 2, 2, 3]) if many else 1, seats - sum(capacities))
            )
        sides.append(capacities)
    return sides


def uniform(random, shape, seats, most_pairs):
    """Unequal sides, agents without seats, and entries that are not returned."""
    capacities = _capacities(random, shape, seats)
    capacities[random.randrange(2)] += [
        random.choice([0, 1, 1]) for _ in range(random.randrange(3))
    ]
    pairs = [(a, b) for a in range(len(capacities[0])) for b in range(len(capacities[1]))]
    pairs = random.sample(pairs, min(most_pairs, random.randint(len(pairs) // 2, len(pairs))))
    levels = [random.choice([1, 2, 3, 3, 100]) for _ in (0, 1)]
    keys = [{p: random.randrange(n) for p in pairs if random.random() < 0.95} for n in levels]
    return _spec(random, keys, capacities)


def planted(random, shape, seats, most_pairs):
    """A chain of matchings, each worse for the left side and better for the right, then noise.

    At each step some right agents swap their worst partners round. A second swap at the same ranks
    makes a block. Smaller keys are better.
    """
    seats += (0, 1, 1, 3)[SHAPES.index(shape)]
    capacities = _capacities(random, shape, seats)
    left, right = ([a for a, n in enumerate(side) for _ in range(n)] for side in capacities)
    random.shuffle(left)
    worth = [-random.choice([0, 2, 5, 9]) for _ in right]
    keys = [{}, {}]
    steps = random.randint(2, 2 + 3 * seats)
    for step in range(steps):
        moved = list(range(seats))
        if step:
            hosts = random.sample(range(right[-1] + 1), min(right[-1] + 1, random.randint(2, 4)))
            worst = {b: max(w for w, c in zip(worth, right, strict=True) if c == b) for b in hosts}
            moved = [seat for seat in moved if worth[seat] == worst.get(right[seat])]
        random.shuffle(moved)
        better = {seat: worth[seat] - random.choice([1, 1, 1, 2]) for seat in moved}
        cycles = [moved, moved if len(moved) == 3 else moved[:3:2]][: random.choice([1, 2])]
        for cycle in cycles:
            swapped = left.copy()
            for seat, other in zip(cycle, cycle[1:] + cycle[:1], strict=True):
                swapped[seat] = left[other]
            fresh = {(swapped[seat], right[seat]): seat for seat in cycle}
            if fresh.keys() & keys[0].keys() or len(keys[0]) + len(fresh) > most_pairs:
                break
            left = swapped
            for pair, seat in fresh.items():
                keys[0][pair] = step
                keys[1][pair] = worth[seat] = better[seat]
    if random.random() < 0.3:
        capacities[random.randrange(2)].append(1)
    for _ in range(min(random.randint(0, seats), most_pairs - len(keys[0]))):
        pair = (random.randrange(len(capacities[0])), random.randrange(len(capacities[1])))
        keys[0].setdefault(pair, random.randrange(2 * steps) / 2)
        keys[1].setdefault(pair, -random.randrange(12) / 2)
    for side in keys:
        if random.random() < 0.2:
            side.update({pair: side[pair] + random.random() / 4 for pair in side})
    return _spec(random, keys, capacities)


def _spec(random, keys, capacities):
    spec = {}
    for side, name in enumerate(("left", "right")):
        own, other = "ab"[side], "ba"[side]
        agents = random.sample(range(len(capacities[side])), len(capacities[side]))
        spec[name] = {}
        for agent in agents:
            pairs = [pair for pair in keys[side] if pair[side] == agent]
            random.shuffle(pairs)
            ties = groupby(sorted(pairs, key=keys[side].get), keys[side].get)
            spec[name][f"{own}{agent}"] = [
                [f"{other}{p[1 - side]}" for p in tie] for _, tie in ties
            ]
        spec[f"{name}_capacities"] = {f"{own}{a}": capacities[side][a] for a in agents}
    return spec


def with_free_seats(seed):
    """A planted market with capacities, and agents with a free seat on both sides."""
    random = Random(seed)
    spec = planted(random, SHAPES[1 + seed % 3], random.randint(2, 4), 11)
    for side, other in (("left", "right"), ("right", "left")):
        name, partner = f"spare {side}", random.choice(list(spec[other]))
        spec[side][name], spec[f"{side}_capacities"][name] = [[partner]], 2
        _rank_anywhere(random, spec[other][partner], name)
        spec[f"{other}_capacities"][partner] += random.random() < 0.8
    return spec


def with_anchors(seed):
    """Variations on `lone-receiver`, whose *anchor*, a5, is on its last tie and so never moves.

    The search meets the anchor first, through a right agent of its own. The anchor also holds a
    seat at a right agent that does move, and whose bound comes up to the anchor's rank and past it.
    """
    random, spec = Random(seed), copy.deepcopy(KNOWN["lone-receiver"]["market"])
    for side in ("left", "right"):
        for name, choices in spec[side].items():
            spec[side][name] = [tie if isinstance(tie, list) else [tie] for tie in choices]
    for _ in range(random.randint(1, 3)):
        pair = [random.choice(list(spec[side])) for side in ("left", "right")]
        is_new = not any(pair[1] in tie for tie in spec["left"][pair[0]])
        for side in (0, 1) if is_new else (random.randrange(2),):
            lists, name = spec[("left", "right")[side]], pair[1 - side]
            ties = ([other for other in tie if other != name] for tie in lists[pair[side]])
            lists[pair[side]] = [tie for tie in ties if tie]
            _rank_anywhere(random, lists[pair[side]], name)
    if random.random() < 0.3:
        seats = spec[random.choice(["left_capacities", "right_capacities"])]
        seats[random.choice(list(seats))] = random.randint(1, 3)
    return spec


def _rank_anywhere(random, ties, name):
    if ties and random.random() < 0.6:
        random.choice(ties).append(name)
    else:
        ties.insert(random.randint(0, len(ties)), [name])


def indifferent(size):
    everyone = {agent: [list(range(size))] for agent in range(size)}
    return {"left": everyone, "right": everyone}


def has_capacities(spec):
    return any(n > 1 for side in ("left", "right") for n in spec[f"{side}_capacities"].values())


def as_set(matching):
    return frozenset(matching.pairs)


def lattices(count, shapes=SHAPES):
    """Seed, oracle, lattice and all stable matchings, of the seeded markets that have any."""
    seen = Counter()
    for seed in range(count):
        spec, kind = seeded(seed, most_pairs=13), "strong" if seed % 5 else "super"
        oracle = Oracle(spec)
        if SHAPES[seed % 4] in shapes and oracle.stable(kind):
            lattice = tiematch.Lattice(tiematch.Market(**spec), kind)
            seen.update(rotations=len(lattice.rotations) > 1, blocks=len(lattice.blocks) > 0)
            seen.update(capacities=has_capacities(spec) or shapes == SHAPES[:1])
            yield seed, oracle, lattice, oracle.stable(kind)
    assert min(seen.values()) >= 5, seen


def _with_ties(random, names, chance):
    ties = []
    for name in random.sample(names, len(names)):
        if ties and random.random() < chance:
            ties[-1].append(name)
        else:
            ties.append([name])
    return ties


def ruled(seed, students=(3, 5), projects=(3, 4), length=3):
    """Every mix of supervisors (with a list, none, or shared projects), minimums and closures."""
    random = Random(seed)
    people = [f"s{n}" for n in range(random.randint(*students))]
    places = [f"p{n}" for n in range(random.randint(*projects))]
    chances = [random.choice([0, 0.3, 0.6]) for _ in range(2)]
    left = {
        a: _with_ties(random, random.sample(places, random.randint(1, length)), chances[0])
        for a in people
    }
    seats = {b: random.choice([1, 1, 2, 3]) for b in places}
    spec = {"left": left, "right": {}, "right_capacities": seats, "supervisors": {}}
    style = random.choice(["lists", "lists", "own lists", "no opinion", "shared", "no supervisors"])
    for first in (
        range(0, len(places) - random.randint(0, 1), 2) if style != "no supervisors" else ()
    ):
        own = places[max(0, first - (style == "shared")) : first + 2]
        head = spec["supervisors"][f"h{first}"] = {
            "projects": own,
            "capacity": random.randint(1, 3),
        }
        if style == "lists":
            head["preferences"] = _with_ties(random, people, chances[1])
        if random.random() < 0.2:
            head["minimum"] = random.randint(1, head["capacity"])
    if style in ("own lists", "no supervisors"):
        spec["right"] = {b: _with_ties(random, people, chances[1]) for b in places}
    if random.random() < 0.5 or style == "no supervisors":
        share = min(0.5, 2 / len(places) + 0.1)
        spec["right_minimums"] = {
            b: random.randint(1, seats[b]) for b in places if random.random() < share
        }
        spec["may_close"] = [b for b in places if random.random() < (0.6 if len(places) < 9 else 1)]
    return spec


def crowded(seed=1):
    """Low numbers are popular, and the right side has three grades."""
    random = np.random.default_rng(seed)
    liking = random.gumbel(size=(500, 50)) - np.arange(50) / 20
    chosen = np.argsort(-liking, axis=1)[:, :4].ravel()
    ranks = np.tile(np.arange(4), 500), random.integers(3, size=2000)
    return tiematch.Market.from_arrays(np.arange(2000) // 4, chosen, *ranks, None, 10)

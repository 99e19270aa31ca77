"""Seeded markets with what sentences tend to overlook."""

from random import Random

from markets import ruled


def awkward(seed):
    """A ruled market, perhaps with refusals, an empty list, no seats, or several seats."""
    spec, random = ruled(seed), Random(-seed)
    people, places = list(spec["left"]), list(spec["right_capacities"])
    for name, ties in spec["right"].items():
        kept = ([a for a in tie if random.random() < 0.7] for tie in ties)
        spec["right"][name] = [tie for tie in kept if tie]
    if random.random() < 0.3:
        spec["left"][random.choice(people)] = random.choice([[], [places]])
    place = random.choice(places)
    if random.random() < 0.3 and place not in spec.get("right_minimums", ()):
        spec["right_capacities"][place] = 0
    seats = [0, 1, 1, 1, 1, 1] if spec["supervisors"] else [0, 1, 1, 2, 2]
    return spec | {"left_capacities": {a: random.choice(seats) for a in people}}

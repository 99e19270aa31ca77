"""Markets like real rounds: school choice, and projects under supervisors."""

from random import Random

import numpy as np

_SCHOOLS_AND_LONGEST_LIST = {
    3_000: (30, 6),
    20_000: (150, 8),
    80_000: (700, 12),
    400_000: (4_000, 8),
}
_PUPILS_AT_ONCE = 2000


def city(pupils, seed=1):
    """The arguments of `Market.from_arrays`, with about as many seats as pupils.

    Pupils choose by quality, distance and taste. A school's four priorities are for siblings and
    for those who live near.
    """
    schools, longest = _SCHOOLS_AND_LONGEST_LIST[pupils]
    random = np.random.default_rng(seed)
    quality = random.normal(size=schools)
    homes, sites = random.random((pupils, 2)), random.random((schools, 2))
    blocks = []
    for first in range(0, pupils, _PUPILS_AT_ONCE):
        offsets = homes[first : first + _PUPILS_AT_ONCE, None] - sites
        distance = np.sqrt(schools) * np.linalg.norm(offsets, axis=2)
        liking = quality - 0.8 * distance + random.gumbel(size=distance.shape)
        best = np.argsort(-liking, axis=1)[:, :longest]
        lengths = random.integers(2, longest + 1, len(best))
        has_sibling = random.random(best.shape) < 0.04
        pupil, place = np.nonzero(np.arange(longest) < lengths[:, None])
        school = best[pupil, place]
        priority = 4 - (distance[pupil, school] < 1) - 2 * has_sibling[pupil, place]
        blocks.append(np.stack([first + pupil, school, place + 1, priority]).astype(np.int32))
    return *np.concatenate(blocks, axis=1), None, np.full(schools, -(-pupils // schools))


def department(students, seed, ties=0.3):
    """The arguments of `Market`: 3 projects and 2 supervisors for every 5 students.

    Lists have 3 to 5 projects, the most popular five times as often as the least. Supervisors have
    1.2 seats for each student, and projects 1.4.
    """
    random = np.random.default_rng(seed)
    projects, supervisors = students * 3 // 5, students * 2 // 5

    def tied(names):
        starts = np.flatnonzero(random.random(len(names))[1:] >= ties) + 1
        return [tie.tolist() for tie in np.split(np.array(names, int), starts)] if ties else names

    def shares(total, count):
        return (
            1 + np.bincount(random.integers(count, size=total - count), minlength=count)
        ).tolist()

    popularity = np.linspace(1, 5, projects)
    draws = random.choice(projects, (students, 12), p=popularity / popularity.sum()).tolist()
    lists = [list(dict.fromkeys(row))[: random.integers(3, 6)] for row in draws]
    head = random.permutation(
        np.append(np.arange(supervisors), random.integers(supervisors, size=projects - supervisors))
    ).tolist()
    offered, applicants = [[] for _ in range(supervisors)], [{} for _ in range(supervisors)]
    for project, supervisor in enumerate(head):
        offered[supervisor].append(project)
    for student in random.permutation(students).tolist():
        for project in lists[student]:
            applicants[head[project]][student] = None
    limits = shares(students * 6 // 5, supervisors)
    return {
        "left": dict(enumerate(map(tied, lists))),
        "right": {},
        "right_capacities": dict(enumerate(shares(students * 7 // 5, projects))),
        "supervisors": {
            name: {
                "projects": own,
                "capacity": limit,
                "preferences": tied(random.permutation(list(people)).tolist()),
            }
            for name, (own, limit, people) in enumerate(
                zip(offered, limits, applicants, strict=True)
            )
        },
    }


def co_supervised(students, seed, shared=0.0):
    """The arguments of `Market`. Each supervisor has four projects, and ranks all who apply.

    That share of the projects draws a second supervisor.
    """
    random, supervisors = Random(seed), students // 8
    projects = [f"p{n}" for n in range(4 * supervisors)]
    left = {f"s{n}": random.sample(projects, 4) for n in range(students)}
    heads = {project: {n // 4} for n, project in enumerate(projects)}
    for project in random.sample(projects, int(shared * len(projects))):
        heads[project].add(random.randrange(supervisors))
    staff = [{"projects": [], "capacity": 9, "preferences": []} for _ in range(supervisors)]
    for project, own in heads.items():
        for head in own:
            staff[head]["projects"].append(project)
    for student, choices in left.items():
        for head in {head for project in choices for head in heads[project]}:
            staff[head]["preferences"].append(student)
    return {
        "left": left,
        "right": None,
        "right_capacities": dict.fromkeys(projects, 3),
        "supervisors": {f"v{n}": own for n, own in enumerate(staff)},
    }


def with_joint_project(spec):
    """Two more students, who want only a new project. One of its two supervisors takes just one."""
    staff = {
        "A": {"projects": ["joint"], "capacity": 2, "preferences": ["x", "y"]},
        "B": {"projects": ["joint"], "capacity": 1},
    }
    return spec | {
        "left": spec["left"] | {"x": ["joint"], "y": ["joint"]},
        "right_capacities": spec["right_capacities"] | {"joint": 2},
        "supervisors": spec["supervisors"] | staff,
    }


def small_round(seed, rule, tag=""):
    """The arguments of `Market` for six students, under "supervisors" or "closures".

    Every name ends in `tag`.
    """
    random = Random(seed)

    def tied(names, levels=3):
        level = {name: random.randrange(levels) for name in names}
        ties = ([name for name in names if level[name] == n] for n in range(levels))
        return [tie for tie in ties if tie]

    students, projects = [f"s{n}{tag}" for n in range(6)], [f"p{n}{tag}" for n in range(4)]
    seats = {name: random.randint(1, 2) + (rule == "closures") for name in projects}
    left = {name: tied(random.sample(projects, random.randint(1, 3))) for name in students}
    spec = {"left": left, "right_capacities": seats}
    if rule == "supervisors":
        staff = {
            f"v{n}{tag}": {
                "projects": projects[n::2],
                "capacity": random.randint(2, 3),
                "preferences": tied(students, 2),
            }
            for n in (0, 1)
        }
        return spec | {"right": {}, "supervisors": staff}
    minimums = {name: random.randint(2, seats[name]) for name in projects}
    right = {name: tied(students) for name in projects}
    return spec | {"right": right, "right_minimums": minimums, "may_close": projects}


def joined(specs):
    """The arguments of one market that is made of these, which share no name."""
    whole = {key: type(value)() for key, value in specs[0].items()}
    for spec in specs:
        for key, value in spec.items():
            if isinstance(value, list):
                whole[key] += value
            else:
                whole[key] |= value
    return whole

"""What a rule costs: markets with rules, each beside a baseline from the same run."""

import tiematch

from allocation import wpi
from rounds import co_supervised, joined, small_round, with_joint_project
from timing import row, table, timed

KINDS_OF_PART = 50


def measured(*markets, **options):
    """Over these markets: the number placed, whether all are proved best, and the seconds."""
    seconds, found = timed(lambda: [tiematch.allocate(market, **options) for market in markets], 1)
    is_proved = all(matching.proved_optimal for matching in found)
    return sum(map(len, found)), "yes" if is_proved else "no", seconds


def first_come_first_served(spec):
    """The number placed, if each student in turn takes the best choice that still has room."""
    staff = spec["supervisors"]
    room = spec["right_capacities"] | {name: own["capacity"] for name, own in staff.items()}
    limits = {project: [project] for project in spec["right_capacities"]}
    for name, own in staff.items():
        for project in own["projects"]:
            limits[project].append(name)
    placed = 0
    for choices in spec["left"].values():
        for project in choices:
            if all(room[name] for name in limits[project]):
                for name in limits[project]:
                    room[name] -= 1
                placed += 1
                break
    return placed


def one_shared_project(students=10_000):
    spec = co_supervised(students, 1)
    row(
        f"{students + 2:,} students, one co-supervised project, no stability",
        *measured(tiematch.Market(**with_joint_project(spec)), stability="none"),
        "without that project and its two students",
        *measured(tiematch.Market(**spec), stability="none"),
    )


def many_shared_projects(students=10_000, time_limit=10):
    spec = co_supervised(students, 1, shared=0.2)
    seconds, served = timed(lambda: first_come_first_served(spec), 1)
    row(
        f"{students:,} students, a fifth of the projects co-supervised, no stability, "
        f"{time_limit} s allowed",
        *measured(tiematch.Market(**spec), stability="none", time_limit=time_limit),
        "first come, first served",
        *(served, "no", seconds),
    )


def slack_minimum(effort=None):
    plain = wpi(2017)
    lists, minimums = map(plain.preferences, ("left", "right")), {plain.right[0]: 1}
    ruled = tiematch.Market(*lists, None, plain.capacities("right"), right_minimums=minimums)
    row(
        "WPI 2017, one minimum that does not bind",
        *measured(ruled, effort=effort),
        "without the minimum",
        *measured(plain, effort=effort),
    )


def separate_markets(rule, parts=1_300):
    specs = [small_round(part % KINDS_OF_PART, rule, f"-{part}") for part in range(parts)]
    row(
        f"{parts:,} small markets in one, with {rule}",
        *measured(tiematch.Market(**joined(specs)), stability="weak"),
        "solved apart",
        *measured(*(tiematch.Market(**spec) for spec in specs), stability="weak"),
    )


def run():
    figures = "placed", "proved", "seconds"
    table("market", *figures, "baseline", *figures)
    one_shared_project()
    many_shared_projects()
    slack_minimum()
    separate_markets("supervisors")
    separate_markets("closures")

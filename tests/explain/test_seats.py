"""Seats count what supervisors allow, and those who withdrew are not unplaced."""

from itertools import product
from random import Random

import tiematch
from tiematch.explain import summary
from tiematch.explain.popularity import overview, usable_seats
from tiematch.report import drawing


def market_of(seats, staff, students=1):
    return tiematch.Market(
        {f"s{a}": list(seats) for a in range(students)},
        None,
        side_names=("student", "project"),
        right_capacities=seats,
        supervisors=staff,
    )


def test_usable_seats_is_a_bound_and_exact_with_one_supervisor_each():
    kinds = set()
    for seed in range(300):
        random = Random(seed)
        seats = {f"p{b}": random.randint(0, 3) for b in range(4)}
        staff = {
            f"h{h}": {
                "projects": random.sample(list(seats), random.randint(1, 3)),
                "capacity": random.choice([None, 0, 1, 2, 3, 5]),
            }
            for h in range(random.randint(0, 3))
        }
        limited = [own for own in staff.values() if own["capacity"] is not None]
        most = max(
            sum(loads)
            for loads in product(*(range(room + 1) for room in seats.values()))
            if all(
                sum(loads[int(name[1])] for name in own["projects"]) <= own["capacity"]
                for own in limited
            )
        )
        projects = [name for own in limited for name in own["projects"]]
        kinds.add(is_shared := len(projects) > len(set(projects)))
        found = usable_seats(market_of(seats, staff))
        assert most <= found <= sum(seats.values()) and (is_shared or found == most), seed
    assert len(kinds) == 2


def test_both_figures_are_given_where_they_differ():
    seats = {"A": 3, "B": 3}
    market = market_of(seats, {"Lund": {"projects": ["A", "B"], "capacity": 2}}, 5)
    assert overview(market) == (
        "The students need 5 seats, and there are 6, but the supervisors' limits let at most 2 be "
        "filled. At least 3 must go without."
    )
    assert overview(market_of(seats, {}, 5)) == "The students need 5 seats, and there are 6."
    matching = tiematch.allocate(market)
    assert summary.placement(matching)[1].endswith("limits allow at most 2)")
    assert "2 of 6" in drawing.seats(matching) and "2 of 2" in drawing.seats(matching)


def test_those_who_withdrew_are_not_counted():
    lists = {"Ada": ["A", "B"], "Bo": ["A"]}
    for seats, said in (
        (1, "1 of 1 left agent placed"),
        (2, "2 of 2 seats filled at 1 left agent"),
    ):
        market = tiematch.Market(lists, None, left_capacities={"Ada": seats, "Bo": 0})
        rows = tiematch.compare(market)
        assert summary.placement(rows[0].matching)[0] == said
        assert "Bo" not in rows[0].matching.summary()
        assert "No place: " not in drawing.stacks(rows)
        assert drawing.ranks(rows[0].matching, 0).rpartition('y="12">')[2].startswith("0<")

"""Figures and sentences about a round that an organiser has changed."""

import pytest

import tiematch
from tiematch.explain import comparisons, moves, popularity, timetable
from tiematch.explain.letters import letters
from tiematch.model.comparison import Alternative, Comparison
from tiematch.report import drawing, payload
from tiematch.writing import results

from editing import Desk
from running import run

FORM = "Name,Choice 1,Choice 2\nAnn,W,X\nBob,X,W\nCat,Y,W\nDan,Z,W\n"


def allocated(form=FORM):
    desk = Desk(form=form)
    desk.do("accept", next="choose")
    return desk


@pytest.mark.parametrize("choices", [{}, {"choice:1": "W", "choice:2": "X"}])
def test_a_place_that_was_not_listed_has_no_rank(choices, tmp_path):
    desk = allocated()
    desk.do("set_seats", **{f"project:capacity:{b}": str(1 + (b == "Z")) for b in "WXYZ"})
    desk.do("add_person", name="Eve", **choices)
    before = desk.space.state.matching
    desk.do("move", name="Eve", to="Z")
    desk.do("confirm")
    after = desk.space.state.matching
    assert ("Eve", "Z") in after and after.rank_counts("left") == {1: 4}
    row = Alternative.of("lottery", after)
    assert (row.placed, row.first_choices, row.top_three) == (5, 4, 4)
    assert (row.mean_rank, row.worst_rank) == (1, 1)
    assert "Each row has 1 such place." in " ".join(comparisons.notes(Comparison([row])))
    assert "4 got rank 1, 1 got a place that they did not list." in after.summary()
    cost = moves.cost(before, after, 1)
    assert "did not list went from 0 to 1" in cost and "choices" not in cost and "rank" not in cost
    assert "has Z (not listed)." in tiematch.why(after.market, "Eve", after).text
    assert {own.name: own[1:3] for own in popularity.table(after.market)}["Z"] == (1, 1)
    assert "Not listed" in drawing.ranks(after, 0)
    assert payload.of(after, None, [])["pairs"]["ranks"][0] == [1, 1, 1, 1, ""]
    assert b"Eve,Z,," in results.as_delimited(after, ",")
    tiematch.write(after.market, tmp_path / "market.json")
    for name in ("result.csv", "result.xlsx"):
        tiematch.write(after, tmp_path / name)
        checked = run("check", tmp_path / "market.json", "--matching", tmp_path / name)
        assert "The matching has 5 pairs." in checked.out


def test_a_latecomer_with_no_place_is_counted():
    before, after = (
        tiematch.allocate(tiematch.Market({a: ["X"] for a in names}, {"X": list(names)}))
        for names in ("ab", "abc")
    )
    assert moves.cost(before, after, 0).endswith("with no place went from 1 to 2.")


def test_keeping_places_breaks_only_ties_until_they_are_announced():
    desk = allocated("Name,Choice 1,Choice 2\nAnn,W,X\nBob,W,X\nCat,Y,Z\n")
    desk.do("set_seats", **{f"project:capacity:{b}": "1" for b in "WXYZ"})
    desk.do("withdraw", name="Cat")
    said = " ".join(letter.reasons for letter in letters(desk.space.state.matching))
    assert "no better overall" in said and "latest change" not in said
    desk.do("announce")
    desk.do("add_person", name="Dan", **{"choice:1": "Z"})
    said = " ".join(letter.reasons for letter in letters(desk.space.state.matching))
    assert "latest change" in said and "no better overall" not in said


def test_a_choice_with_no_seats_was_not_running():
    lists = {"a": ["X", "Y"]}, {"X": ["a"], "Y": ["a"]}
    matching = tiematch.allocate(tiematch.Market(*lists, right_capacities={"X": 0, "Y": 1}))
    assert "X, was not running, as no seats were offered there." in letters(matching)[0].reasons


def test_an_allocation_lists_only_people_as_unplaced():
    market = tiematch.Market({"a": ["X"], "b": ["X"]}, {"X": ["a", "b"], "Y": []})
    for found, names in ((tiematch.allocate(market), ["b"]), (tiematch.solve(market), ["b", "Y"])):
        assert [row[0] for row in results._unplaced(found, [])[1]] == names
        assert [row[0] for row in results._free_seats(found)[1]] == ["Y"]


def in_slots(slots, topics):
    names = [f"s{n}" for n in range(len(slots))]
    market = tiematch.Market(
        {"a": names, "gone": names},
        {name: ["a", "gone"] for name in names},
        left_capacities={"a": 2, "gone": 0},
        right_attributes={
            "slot": dict(zip(names, slots, strict=True)),
            "topic": dict(zip(names, topics, strict=True)),
        },
        quotas=[{"per": ["left", "right.slot"], "at_most": 1}],
    )
    return timetable.tables(tiematch.allocate(market, stability="none"))["Programmes"]


@pytest.mark.parametrize(
    ("slots", "topics", "order"),
    [
        ("A C B D", "pqrs", "A B C D"),
        ("10 2 1", "pqr", "1 2 10"),
        ("Wed Mon Fri", "pqr", "Wed Mon Fri"),
        ("M T W F M T W F", "ppppqqqq", "M T W F"),
    ],
)
def test_programmes(slots, topics, order):
    headings, rows = in_slots(slots.split(), topics)
    assert headings[1:] == order.split() and [row[0] for row in rows] == ["a"]


def test_a_conflict_names_its_rule_once_in_a_sentence():
    people, projects = [f"s{n}" for n in range(9)], list("WXYZ")
    market = tiematch.Market(
        dict.fromkeys(people, projects),
        dict.fromkeys(projects, people),
        right_capacities=dict.fromkeys(projects, 5),
        quotas=[{"name": "three each", "per": ["right"], "at_least": 3}],
    )
    with pytest.raises(tiematch.NoStableMatching) as refusal:
        tiematch.allocate(market)
    text = str(refusal.value)
    assert "The rule 'three each' for each of W, X, Y and Z needs 3" in text
    assert all(line.count("three each") <= 1 for line in text.splitlines())

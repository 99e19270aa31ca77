"""Each general piece of the recogniser's evidence, alone, on a tiny table."""

import pytest

from tiematch.reading.plan import Role, Source
from tiematch.reading.recognise import weights
from tiematch.reading.recognise.attaching import attachments
from tiematch.reading.recognise.choice_columns import unlike_choices
from tiematch.reading.recognise.evidence import (
    SKIPPED_ROW,
    header_like_data,
    misplaced_top,
    unequal_names,
    unmet_names,
)
from tiematch.reading.recognise.fact_layouts import fact_layouts
from tiematch.reading.recognise.given import Given, Hearing
from tiematch.reading.recognise.grid_layouts import grid_layouts
from tiematch.reading.recognise.headed import HeadedTable, Slot
from tiematch.reading.recognise.layout import CHOICES, FACTS, Layout, Names
from tiematch.reading.recognise.naming import name_merit, named, waste
from tiematch.reading.recognise.pair_layouts import pair_layouts
from tiematch.reading.recognise.pairing import cores
from tiematch.reading.recognise.siblings import SiblingTables
from tiematch.reading.recognise.uses import Core
from tiematch.reading.recognise.weights import (
    CONTRADICTION,
    DECISIVE,
    HINT,
    LOST_RANKING,
    MARGIN,
    NAMES_MEET,
    RULED_OUT,
    SIGN,
    STRONG_SIGN,
    USUAL,
)
from tiematch.reading.tables.numbers import is_number
from tiematch.reading.tables.table import Table

PEOPLE, LABS = {"ada", "bo"}, {"optics", "soil", "tides"}


def headed(text, header=0, name="t.csv"):
    """Rows are split at ";". `header` is a row, or None. Another table lists `LABS`."""
    table = Table.of(name, "", (row.split(",") for row in text.split(";")))
    rows, first = ((), 0) if header is None else ((header,), header + 1)
    slot = Slot(name, Source(name), table)
    return HeadedTable(slot, rows, first, SiblingTables([], LABS), Hearing(Given()))


def best(layouts):
    return max(layouts, key=lambda layout: layout.score)


def test_the_weights_are_in_order_of_strength():
    order = "TIE_BREAK LEANING MARGIN USUAL HINT SIGN STRONG_SIGN CONTRADICTION DECISIVE RULED_OUT"
    for names in (
        f"{order} NAMES_MEET LOST_RANKING",
        "POSSIBLE PLAUSIBLE SHAPED LIKELY STATED TOLD",
    ):
        values = [getattr(weights, name) for name in names.split()]
        assert values == sorted(set(values))


@pytest.mark.parametrize(("top", "share"), [("Lab,Min,Max", 0), ("Lab,Min,2", 0.5), ("X,1,2", 1)])
def test_a_header_like_the_data(top, share):
    assert header_like_data(headed(f"{top};Soil,1,3"), {1, 2}, is_number) == DECISIVE * share


def test_a_first_row_unlike_the_rest():
    text = "Lab,Seats;Soil,1;Tides,2"
    assert misplaced_top(headed(text), {1}, is_number) == 0
    assert misplaced_top(headed(text, None), {1}, is_number) == CONTRADICTION


def test_a_skipped_row_costs_more_the_more_it_is_like_the_data():
    def penalty(top):
        return misplaced_top(headed(f"{top};Lab,Seats;Soil,1;Tides,2", 1), {1}, is_number)

    assert penalty("Our labs") == 0
    assert penalty("Our labs,Spring") == SKIPPED_ROW
    assert penalty("Optics,3") > DECISIVE


def test_a_header_that_comes_again_below_is_odd():
    assert headed("Name,Lab;Ada,Soil;Bo,Tides").oddity == 0
    assert headed("Cy,Soil;Ada,Soil;Bo,Tides").oddity == CONTRADICTION


def test_names_that_another_table_lacks():
    assert [unmet_names(share) for share in (1, 0.5, 0)] == [0, NAMES_MEET / 2, NAMES_MEET]


def test_listings_that_differ_though_one_is_within_the_other():
    assert unequal_names(Names(PEOPLE), Names(PEOPLE)) == 0
    assert unequal_names(Names({"ada"}), Names(PEOPLE)) == CONTRADICTION / 2


@pytest.mark.parametrize(
    ("rows", "penalty"),
    [("1,2;2,1", 0), ("1,1;2,1", CONTRADICTION / 2), (",2;2,1", STRONG_SIGN / 2)],
)
def test_numbers_that_repeat_in_a_row_or_leave_gaps_are_unlike_choices(rows, penalty):
    assert unlike_choices(headed(f"A,B;{rows}").free) == penalty


@pytest.mark.parametrize(
    ("column", "least", "most"),
    [
        ("Name Ada Bo Cy Di", 0, 0),
        ("Name Ada Bo Cy Ada", 0, 0),
        ("Xy a@x.org b@x.org c@x.org d@x.org", 0.1, MARGIN),
        ("Xy 11 12 13 14", 0.1, MARGIN),
        ("Xy Ada Ada Bo Bo", STRONG_SIGN, STRONG_SIGN),
        ("Name Ada Bo - -", CONTRADICTION / 2, CONTRADICTION / 2),
        ("Xy 1.5 2.5 3.5 4.5", CONTRADICTION, DECISIVE),
        ("Rank 1 2 3 4", CONTRADICTION, DECISIVE),
    ],
)
def test_what_counts_against_a_column_as_the_names(column, least, most):
    table = headed(";".join(f"{cell},z" for cell in column.split()))
    assert least <= -name_merit(table.columns[0], table) <= most


@pytest.mark.parametrize(
    ("headings", "cells", "penalty"),
    [
        ("Town", "Ulm", 0),
        ("Also", "Tides", SIGN),
        ("Avoid", "Tides", 0),
        ("Optics,Tides", "1,2", RULED_OUT),
        ("Choice 1", "Tides", LOST_RANKING),
    ],
)
def test_what_is_wasted_with_the_columns_left_over(headings, cells, penalty):
    table = headed(f"Name,Lab,{headings};Ada,Soil,{cells}")
    assert waste(Layout(CHOICES, table, {1: Role("choice", "1")}, 0), {0, 1}) == penalty


def test_a_table_that_asks_opinions_is_no_table_of_facts():
    table = headed("Name,Rate [Art],Rate [Law];Ada,1,2")
    assert waste(Layout(FACTS, table, {}, 0), {0}) == LOST_RANKING


def test_the_grounds_for_a_grid():
    def score(top):
        return best(grid_layouts(headed(f"{top};Ada,1,2;Bo,2,1"))).score

    assert score("Name,Art,Law") < score("Name,Soil,Tides") < score("Name,Rank [Soil],Rank [Tides]")
    assert score(",Soil,Tides") == score("Name,Soil,Tides") + SIGN


def test_a_pair_that_comes_twice_counts_against_a_list_of_pairs():
    def score(last):
        return best(pair_layouts(headed(f"Name,Lab,Rank;Ada,Soil,1;Ada,Tides,2;{last}"))).score

    assert score("Ada,Soil,3") < score("Ada,Optics,3") - MARGIN


def test_the_grounds_for_a_table_of_facts():
    texts = ("Xy;Soil;Tides", "Lab,Xy;Soil,1;Tides,2", "Lab,Seats;Soil,1;Tides,2")
    bare, numbers, seats = (best(fact_layouts(headed(text))).score for text in texts)
    assert bare < numbers < seats
    assert best(fact_layouts(headed("Lab;Soil;Tides"))).score == bare + HINT


def test_facts_with_no_header_are_known_by_their_shape():
    def scores(text):
        return [layout.score for layout in fact_layouts(headed(text, None))]

    assert scores("Soil,1;Tides,2") > scores("Soil;Tides") > scores("Soil,1,2;Tides,2,1") == []


def test_an_agent_above_the_header_counts_against_a_table_of_facts():
    def score(top):
        return best(fact_layouts(headed(f"{top};Lab,Seats;Soil,1;Tides,2", 1))).score

    assert score("Optics") == score("Our labs") - CONTRADICTION


@pytest.mark.parametrize(
    ("text", "axis"),
    [
        (",Soil,Tides,Optics;Ada,7,7,9;Bo,7,7,9;Cy,5,5,5", 0),
        (",Soil,Tides,Optics;Ada,1,1,1;Bo,2,3,2;Cy,3,2,3", 1),
        ("Name,Rank [Soil],Rank [Tides],Rank [Optics];Ada,1,1,1;Bo,2,3,2;Cy,3,2,3", 0),
    ],
    ids=["rows are usual", "ranks run down", "a form outweighs the ranks"],
)
def test_which_axis_holds_the_raters(text, axis):
    table = headed(text)
    layout = best(named(best(grid_layouts(table))))
    assert best(cores({table.slot: [layout]}, table.hearing)).uses[0].raters == (axis,)


def attached(text, may_be_skipped=False):
    """The score of each part that a table may have in a market of `PEOPLE` and `LABS`."""
    table = headed(text)
    table.slot.may_be_skipped = may_be_skipped
    layouts = {table.slot: [best(named(best(fact_layouts(table))))]}
    core = Core((), (Names(PEOPLE), Names(LABS)), 0)
    found = attachments(core, table.slot, layouts, table.hearing)
    return {item.use.rows if item.use else "skipped": item.score for item in found}


def test_facts_belong_to_the_side_whose_names_they_have_and_usually_the_right():
    assert next(iter(attached("Name,Seats;Ada,1;Bo,2"))) == "left"
    assert next(iter(attached("Name,Seats;Soil,1;Tides,2"))) == "right"
    assert next(iter(attached("Name,Seats;Ada,1;Soil,2"))) == "either"
    strangers = attached("Name,Seats;Art,1;Law,2")
    assert strangers["right"] - strangers["left"] == pytest.approx(USUAL)


def test_skipping_a_sheet_costs_only_if_it_would_fit():
    assert attached("Name,Seats;Art,1;Law,2", may_be_skipped=True) == {"skipped": 0}
    assert attached("Name,Seats;Soil,1;Tides,2", may_be_skipped=True)["skipped"] == -STRONG_SIGN

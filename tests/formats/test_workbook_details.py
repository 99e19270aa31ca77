"""What the result workbook says of each agent, and that it still reads back."""

import openpyxl
import pytest

import tiematch
from tiematch.model.facade import core

from running import run

CHOICES = {"Ada": ["Soil"], "Bo": ["Optics"], "Cy": ["Soil"], "Di": ["Soil"]}
EMAILS = dict(zip(CHOICES, ("ada@example.org", "", "cy@example.org", ""), strict=True))
PAIRS = [("Ada", "Soil"), ("Bo", "Optics")]


def market_of(**more):
    market = tiematch.Market(
        CHOICES,
        None,
        side_names=("student", "project"),
        left_capacities={"Di": 0},
        right_capacities={"Soil": 4, "Optics": 3},
        supervisors={
            "Lund": {"projects": ["Soil", "Optics"], "capacity": 5},
            "Roy": {"projects": ["Soil"], "capacity": 1},
        },
        **more,
    )
    origin = core(market).origin._replace(emails=tuple(EMAILS.values()))
    object.__setattr__(core(market), "origin", origin)
    return market


def book_of(market, tmp_path):
    tiematch.write(tiematch.Matching(market, PAIRS), tmp_path / "result.xlsx")
    return openpyxl.load_workbook(tmp_path / "result.xlsx")


def test_the_details_follow_the_four_columns(tmp_path):
    market = market_of(
        left_attributes={"Mail": EMAILS, "Year": {"Ada": 7, "Bo": "007", "Cy": "=1+1"}},
        right_attributes={"Staff": {"Soil": "Roy and Lund", "Optics": "Lund"}, "year": {"Soil": 8}},
    )
    book = book_of(market, tmp_path)
    extra = ("Email", "Supervisor", "Student's Year", "Project's year")
    assert list(book["Assignments"].values) == [
        ("Student", "Project", "Student rank", "Project rank", *extra),
        ("Ada", "Soil", 1, 1, "ada@example.org", "Lund; Roy", 7, 8),
        ("Bo", "Optics", 1, 1, None, "Lund", "007", None),
    ]
    assert list(book["Unplaced"].values) == [
        ("Name", "Side", *extra),
        ("Cy", "student", "cy@example.org", None, "=1+1", None),
    ]
    assert book["Unplaced"]["E2"].data_type == "s"
    assert [row[-2:] for row in book["Free seats"].values] == [
        ("Free", "Supervisor still allows"),
        (3, 0),
        (2, 3),
    ]
    for sheet in book:
        assert sheet.auto_filter.ref == (None if sheet.title == "Summary" else sheet.dimensions)


@pytest.mark.parametrize("heading", ["Student", "Project", "Project name", "Ada", "Soil", "Rank"])
def test_attributes_that_look_like_names_are_not_read_as_the_pairs(heading, tmp_path):
    market = market_of(
        left_attributes={heading: {"Ada": "Optics", "Bo": "Soil"}, "Long": {"Ada": "a" * 40_000}},
        right_attributes={heading: {"Soil": "Cy", "Optics": "Ada"}},
    )
    book_of(market, tmp_path)
    assert tiematch.read_matching(market, tmp_path / "result.xlsx").pairs == PAIRS
    tiematch.write(market, tmp_path / "market.json")
    given = tmp_path / "market.json", "--matching", tmp_path / "result.xlsx"
    assert "has 2 pairs" in run("check", *given).out
    assert run("why", *given, "--all").out.startswith("Ada: You have Soil")


@pytest.mark.parametrize("nouns", [("pupil", "workshop"), ("left agent", "right agent")])
def test_nor_by_a_reader_who_calls_the_sides_otherwise(nouns, tmp_path):
    last_year = {"Project": {"Ada": "Optics", "Bo": "Soil"}}
    book_of(tiematch.Market(CHOICES, None, side_names=nouns, left_attributes=last_year), tmp_path)
    assert tiematch.read_matching(market_of(), tmp_path / "result.xlsx").pairs == PAIRS

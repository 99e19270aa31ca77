"""Letters: their reasons, the organiser's text, the table and the page."""

import csv
import io
import re
from pathlib import Path

import pytest

import tiematch
from tiematch.explain import letter_text, summary
from tiematch.explain.letter_text import DEFAULT_TEXT, checked, composed, placeholders
from tiematch.explain.letters import letters
from tiematch.model.facade import core
from tiematch.report.letters import page
from tiematch.writing.results import as_letters

from running import run

OUTRANKED = "filled by applicants with a higher priority there."


def with_origin(market, **fields):
    object.__setattr__(core(market), "origin", core(market).origin._replace(**fields))
    return market


def outranked(choices, full):
    """Ada has Z, and each of `full` has someone whom it ranks higher."""
    market = tiematch.Market(
        {"Ada": choices} | {f"for {name}": [name] for name in full},
        {"Z": ["Ada"]} | {name: [f"for {name}", "Ada"] for name in full},
    )
    return letters(tiematch.solve(market), [0])[0].reasons.split(". ", 1)[1]


@pytest.fixture
def matching():
    market = tiematch.Market(
        {"Ada": ["Soil", "Optics"], "<b>{email}</b>": ["Soil"], "Cy": ["Soil"], "Di": ["Soil"]},
        {"Soil": ["<b>{email}</b>", "Ada", "Cy", "Di"], "Optics": ["Ada"]},
        left_capacities={"Di": 0},
        left_attributes={"Class": {"Ada": "7a"}, "Days": {"Ada": ["Mon", "Tue"]}, "name": {}},
    )
    return tiematch.solve(with_origin(market, emails=("ada@example.org", "", "", "")))


def test_choices_with_one_cause_share_a_sentence():
    assert outranked(["A", "Z"], "A") == f"Your choice 1, A, was {OUTRANKED}"
    assert (
        outranked([list("ABC"), "Z"], "ABC") == f"Your first choices, A, B and C, were {OUTRANKED}"
    )
    assert outranked(["A", "B", "Z"], "AB") == f"Of your choices, A and B were {OUTRANKED}"
    assert "A, B, C, D, E and 9 more" in outranked([*"ABCDEFGHIJKLMN", "Z"], "ABCDEFGHIJKLMN")


def test_some_of_a_tie_are_not_called_all_of_it():
    market = tiematch.Market(
        {"Ada": [list("ABC")], "Di": ["D"], "Bo": ["A"], "Cy": ["B"]},
        {"A": ["Bo", "Ada"], "B": ["Cy", "Ada"], "C": [], "D": ["Di"]},
    )
    assert letters(tiematch.solve(market))[0].reasons == (
        f"We could not give you a place. Of your first choices, A and B were {OUTRANKED} "
        "Your choice 1, C, was not open to you."
    )


def test_a_shared_cost_is_said_once():
    market = tiematch.Market({"Ada": ["A", "B", "Z"], "Bo": ["A"], "Cy": ["B"]}, None)
    said = letters(tiematch.allocate(market, ["size", "ranks"], "none"))[0].reasons
    assert said.endswith("were full; giving you any one of them would leave someone with no place.")


def test_a_place_that_was_not_listed_is_no_choice():
    market = tiematch.Market({"Ada": ["A", "Z"], "Bo": ["A"]}, {"A": ["Bo", "Ada"], "Z": ["Ada"]})
    with_origin(market, unlisted=((0, 1),))
    ada = letters(tiematch.solve(market))[0]
    assert (ada.result, ada.ranks) == ("Z", "")
    assert ada.reasons.startswith("You have Z (which you did not list;")
    assert "choice 2" not in ada.reasons
    assert "Z" not in letters(tiematch.Matching(market, [("Bo", "A")]))[0].reasons


def test_nor_is_it_counted_as_a_first_choice():
    market = tiematch.Market({"Ada": ["Z"], "Bo": ["A"]}, None)
    matching = tiematch.solve(with_origin(market, unlisted=((0, market.right.index("Z")),)))
    assert summary.headline(matching).endswith("; 1 got their first choice.")


def test_the_text_is_filled_in_once(matching):
    assert placeholders(matching.market) == [
        *("name", "result", "reasons", "place", "email", "Class", "Days")
    ]
    assert composed(matching, "{name}|{Class}|{Days}|{place}|{email}|{} {|", [1, 0]) == [
        "<b>{email}</b>|||Soil||{} {|",
        "Ada|7a|Mon, Tue|Optics|ada@example.org|{} {|",
    ]


def test_the_default_text(matching):
    ada, first, _, withdrawn = composed(matching, DEFAULT_TEXT)
    assert ada.startswith("Dear Ada,\n") and ada.count("You have Optics (your choice 2).") == 1
    assert f"\n\nYour choice 1, Soil, was {OUTRANKED}\n\n" in ada
    assert "\n\n\n" not in first and "not taking part" in withdrawn


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Dear {nmae}", "did you mean {name}?"),
        ("{class}", "did you mean {Class}?"),
        ("{0.__doc__}", "use {name}, {result}"),
        ("a" * (letter_text.MOST_CHARACTERS + 1), "20,000"),
    ],
    ids=["slip", "case", "unknown", "long"],
)
def test_a_faulty_text_is_refused(matching, text, words):
    with pytest.raises(tiematch.InputError, match=re.escape(words)):
        checked(text, matching.market)


def test_the_table_gains_a_last_column(matching):
    def rows(*rest):
        return list(
            csv.reader(io.StringIO(as_letters(matching, ".csv", *rest).decode("utf-8-sig")))
        )

    plain, whole = rows(), rows(DEFAULT_TEXT)
    assert plain[0][1::2] == ["Email", "Rank"] and [row[:-1] for row in whole] == plain
    assert [row[-1] for row in whole] == ["Letter", *composed(matching, DEFAULT_TEXT)]
    assert rows(DEFAULT_TEXT, [2]) == [whole[0], whole[3]] and rows(None, []) == plain[:1]
    assert as_letters(matching, ".xlsx", DEFAULT_TEXT, [])
    with pytest.raises(tiematch.InputError):
        rows(None, [-1])


def test_the_page_keeps_text_as_text(matching):
    html = page(matching, "<script>a</script>\r\n\t{name}", [1, 2])
    assert html.count("<article>") == 2 and "<script" not in html and "<b>" not in html
    assert "&lt;/script&gt;<br>        &lt;b&gt;{email}" in html


def test_the_command_writes_the_page(files):
    paths = files(form="Name,1st choice,2nd choice\nAda,Soil,Optics\nBo,Soil,\n")
    assert run("why", *paths, "--all", "-o", "letters.html").status == 0
    assert "<article>Dear Ada,<br>" in Path("letters.html").read_text("utf-8")

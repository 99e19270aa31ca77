"""Commands that worked in the first release, were refused in the second, and must work."""

import csv
import json
import shutil
from pathlib import Path

import pytest

import tiematch

from running import run

FOLDER = Path(__file__).parent / "promises"
CASES = json.loads((FOLDER / "cases.json").read_text("utf-8"))
STUDENTS = (FOLDER / "min-column-refused/students.csv").read_text("utf-8")
PROJECTS = "Project,Capacity\nSoil,2\nOptics,1\nTides,1\n"
FORM = (
    "First name,Last name,Choice 1,Choice 2\n"
    "Ada,Lund,Soil,Optics\nMary Ann,van Roy,Optics,Tides\nCy,Nash,Soil,Tides\nCy,Orr,Tides,Soil\n"
)


def rows(path):
    return list(csv.reader(Path(path).read_text("utf-8-sig").splitlines()))


def with_column(table, at, cells):
    lines = [line.split(",") for line in table.splitlines()]
    return "\n".join(
        ",".join([*line[:at], cell, *line[at:]])
        for line, cell in zip(lines, cells.split(","), strict=True)
    )


@pytest.mark.parametrize("name", CASES)
def test_the_command_works(name, tmp_path, monkeypatch):
    case = CASES[name]
    monkeypatch.chdir(shutil.copytree(FOLDER / name, tmp_path / name))
    result = run(*case["command"])
    assert result.status == 0, result.err
    if "writes" in case:
        assert rows(case["writes"]) == rows(case["expected"])


@pytest.mark.parametrize(
    ("at", "cells"),
    [
        (0, ",7,3,12"),
        (0, ",a,b,c"),
        (1, ",new,,"),
        (2, "Min,45,30,60"),
        (2, "Min,45,,"),
        (1, "Minimum,18,16,0"),
        (2, "Lower,3,2,2"),
    ],
)
def test_a_column_beside_the_capacities_changes_nothing(at, cells, files):
    students, plain, wider = files(s=STUDENTS, p=PROJECTS, q=with_column(PROJECTS, at, cells))
    market = tiematch.read(students, wider)
    assert market == tiematch.read(students, plain)
    assert ("above the capacities" in " ".join(market.notices)) == (cells[0] != ",")


def test_a_minimum_that_was_asked_for_is_never_ignored(files):
    paths = files(s=STUDENTS, p=with_column(PROJECTS, 2, "Min,45,30,60"))
    with pytest.raises(tiematch.InputError, match="above the capacity"):
        tiematch.read(*paths, answer="Min=minimum")


@pytest.mark.parametrize(
    ("heading", "is_a_choice"),
    [("Reserve", True), ("Backup project", True), ("Friend's project", False)],
)
def test_a_column_of_names_after_the_choices_gets_a_notice(heading, is_a_choice, files):
    form = with_column(STUDENTS, 3, f"{heading},Tides,Soil,Optics,Optics")
    paths = files(s=form, p=PROJECTS)
    market = tiematch.read(*paths)
    assert market.pair_count == (12 if is_a_choice else 8) and heading in market.notices[0]
    other = "ignored" if is_a_choice else "choice 3"
    assert tiematch.read(*paths, answer=f"{heading}={other}").pair_count == 20 - market.pair_count


@pytest.mark.parametrize("names", [("Ada", "Mary Ann"), ("Lund", "van Roy")])
def test_people_may_be_named_by_one_column_of_a_form(names, files):
    *paths, result = files(s=FORM, p=PROJECTS, r="{},Soil\n{},Optics".format(*names))
    found = tiematch.read_matching(tiematch.read(*paths), result)
    assert found.pairs == [("Ada Lund", "Soil"), ("Mary Ann van Roy", "Optics")]
    forced = run("solve", *paths, "--force", f"{names[1]},Optics", "--json")
    assert ["Mary Ann van Roy", "Optics"] in forced.json["pairs"] and "taken to name" in forced.err
    assert run("why", *paths, names[0], "--json").json["agent"] == "Ada Lund"


@pytest.mark.parametrize("pairs", ["Ada,Soil\nCy,Tides", "Ada,Soil\nCy Orr,Tides"])
def test_a_short_name_that_is_shared_or_among_full_ones_is_refused(pairs, files):
    *paths, result = files(s=FORM, p=PROJECTS, r=f"Student,Project\n{pairs}")
    with pytest.raises(tiematch.InputError, match="is not one of the"):
        tiematch.read_matching(tiematch.read(*paths), result)


@pytest.mark.parametrize("nouns", [("Student", "Topic"), ("First", "Room"), ("Grade", "Lab")])
def test_a_written_list_of_pairs_opens_whatever_the_sides_are_called(nouns, files):
    header = "{0},{1},{0} rank,{1} rank,{1} capacity\n".format(*nouns)
    market = tiematch.read(*files(m=header + "Ada,Soil,1,2,2\nAda,Tides,2,1,1\nBo,Soil,1,1,2\n"))
    assert market.capacities("right") == {"Soil": 2, "Tides": 1}
    assert market.preferences("right")["Soil"] == [["Bo"], ["Ada"]]


def test_topic_is_not_the_word_top(files):
    form = STUDENTS.replace("Choice", "Topic choice")
    assert tiematch.read(*files(s=form, p=PROJECTS)).preferences("left")["Ada"] == [
        ["Soil"],
        ["Optics"],
    ]

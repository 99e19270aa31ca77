"""Minimums, closures and supervisors, in every kind of file that holds them."""

import pickle
import re
from pathlib import Path

import pytest

import tiematch

from markets import ROOT, ruled
from running import run

STUDENTS = "Student,1st choice,2nd choice\nAda,Soil,Optics\nBo,Soil=Optics,Tides\nCy,Optics,Tides\n"
PROJECTS = (
    "Project,Capacity,Minimum,May close,Supervisor\n"
    "Soil,2,,,Vale\nOptics,2,,,Vale\nTides,3,2,yes,Wren\n"
)
STAFF = "Supervisor,Capacity,Minimum,Choice 1,Choice 2\nVale,2,1,Cy,Ada; Bo\nWren,3,,,\n"
SAMPLE = ROOT / "tests/formats/market-2.json"
MEANT = tiematch.Market(
    {"Ada": ["Soil", "Optics"], "Bo": [["Soil", "Optics"], "Tides"], "Cy": ["Optics", "Tides"]},
    None,
    right_capacities={"Soil": 2, "Optics": 2, "Tides": 3},
    right_minimums={"Tides": 2},
    may_close=["Tides"],
    supervisors={
        "Vale": {
            "projects": ["Soil", "Optics"],
            "capacity": 2,
            "minimum": 1,
            "preferences": ["Cy", ["Ada", "Bo"]],
        },
        "Wren": {"projects": ["Tides"], "capacity": 3},
    },
)


def test_three_tables_and_their_plan(files):
    paths = files(students=STUDENTS, projects=PROJECTS, staff=STAFF)
    assert run("plan", *paths, "-o", "round.toml").status == 0
    assert tiematch.read(*paths) == tiematch.read("round.toml") == MEANT


def test_the_kept_sample():
    assert tiematch.read(SAMPLE) == MEANT


def test_rules_survive_json_and_pickles(tmp_path):
    versions = set()
    for seed in range(40):
        market = tiematch.Market(**ruled(seed))
        tiematch.write(market, path := tmp_path / f"{seed}.json")
        assert tiematch.read(path) == pickle.loads(pickle.dumps(market)) == market
        versions.add(path.read_text("utf-8").split(",")[0][-1])
    assert "2" in versions


@pytest.mark.parametrize("ending", ["csv", "tsv", "txt"])
def test_a_format_that_cannot_hold_the_rules_says_so(ending, tmp_path):
    result = run("convert", SAMPLE, "-o", path := tmp_path / f"market.{ending}")
    assert result.status == 0 and "the rules are left out" in result.err
    assert tiematch.read(path).pair_count == MEANT.pair_count
    with pytest.warns(UserWarning, match="the rules are left out"):
        tiematch.write(MEANT, path)


def test_a_column_of_supervisors_alone_changes_nothing(files):
    students, named, plain = files(
        students=STUDENTS,
        named="Project,Capacity,Supervisor\nSoil,1,Vale\nOptics,1,Vale\nTides,1,Wren\n",
        plain="Project,Capacity\nSoil,1\nOptics,1\nTides,1\n",
    )
    for name in ("solve", "allocate", "count", "convert"):
        assert run(name, students, named).out == run(name, students, plain).out


def test_solve_points_to_allocate(files):
    paths = files(
        students=STUDENTS, seats="Project,Capacity,Min\nSoil,2,0\nOptics,2,0\nTides,3,2\n"
    )
    solved, allocated = (run(name, *paths, "--json") for name in ("solve", "allocate"))
    assert "allocate" in solved.err and "Notice" not in allocated.err
    assert [sum(b == "Tides" for _, b in r.json["pairs"]) for r in (solved, allocated)] == [0, 2]


@pytest.mark.parametrize(
    ("projects", "staff", "message"),
    [
        (PROJECTS.replace("3,2,", "3,4,"), STAFF, "projects.csv, row 4, column 3 (C): the minimum"),
        (PROJECTS.replace("Wren", "Wrenn"), STAFF, "projects.csv, row 4, column 5 (E)"),
        (PROJECTS.replace("Vale", "Dr V"), STAFF, "projects.csv, row 2, column 5 (E)"),
        (PROJECTS, STAFF.replace("2,1,Cy", "2,3,Cy"), "staff.csv, row 2, column 3 (C)"),
        (PROJECTS, STAFF.replace("Ada;", "Adda;"), "staff.csv, row 2, column 5 (E)"),
    ],
)
def test_a_fault_is_placed(projects, staff, message, files):
    result = run("allocate", *files(students=STUDENTS, projects=projects, staff=staff))
    assert result.status == 2 and message in result.err


@pytest.mark.parametrize("slip", ["two", "1,5", "3 or 4", "?", "1.5"])
@pytest.mark.parametrize("row", [2, 3])
@pytest.mark.parametrize("table", ["projects", "staff"])
@pytest.mark.parametrize("link", ["Projects", "Supervisor"])
def test_a_bad_capacity_is_blamed_on_its_own_row(slip, row, table, link, files):
    tables = {
        "projects": [["Project", "Capacity"], ["Soil", "1"], ["Optics", "1"], ["Tides", "1"]],
        "staff": [["Supervisor", "Capacity"], ["Vale", "2"], ["Wren", "1"]],
    }
    cells = ["Soil; Optics", "Tides"] if link == "Projects" else ["Vale", "Vale", "Wren"]
    linked = tables["staff" if link == "Projects" else "projects"]
    for own, cell in zip(linked, [link, *cells], strict=True):
        own.append(cell)
    tables[table][row - 1][1] = slip
    texts = {name: "\n".join(map(",".join, rows)) for name, rows in tables.items()}
    result = run("allocate", *files(students=STUDENTS, **texts))
    places = set(re.findall(r"(\w+)\.csv, row (\d+)", result.err))
    assert result.status == 2 and places == {(table, str(row))}, result.err


def test_a_list_at_odds_with_its_supervisors():
    head = {"Vale": {"projects": ["Soil"], "capacity": 1, "preferences": ["Ada", "Bo"]}}
    with pytest.raises(tiematch.InputError, match=r"right\['Soil'\].* at odds .*Vale"):
        tiematch.Market(
            {"Ada": ["Soil"], "Bo": ["Soil"]}, {"Soil": ["Bo", "Ada"]}, supervisors=head
        )


@pytest.mark.parametrize(
    "staff",
    [
        "Supervisor,Capacity,Projects\nVale,1,0 1\nWren,2,2\n",
        'Bids\n"Capacity";"Supervisor ";"Projects"\n1.0;Vale;0 1\n2.0;Wren;2.0\n',
    ],
)
def test_preflib(staff, files):
    names = "".join(f"# ALTERNATIVE NAME {n}: {name}\n" for n, name in enumerate("xyz", 1))
    Path("bids.toi").write_text(f"# NUMBER ALTERNATIVES: 3\n{names}2: 1,{{2,3}}\n1: 3\n")
    Path("bids.dat").write_text(staff)
    market = tiematch.read("bids.toi", "bids.dat")
    assert list(market.preferences("left").values()) == [[["x"], ["y", "z"]]] * 2 + [[["z"]]]
    assert market.rules["supervisors"]["Vale"] == {"projects": ["x", "y"], "capacity": 1}


def test_other_tools_text_and_dictionaries(files):
    lists, order = {"1": ["1", "2"], "2": ["2"]}, ["2", "1"]
    meant = tiematch.Market(
        lists,
        None,
        right_capacities={"1": 1, "2": 2},
        supervisors={"1": {"projects": ["1", "2"], "capacity": 2, "preferences": order}},
    )
    Path("algmatch.txt").write_text("2 2 1\n1 1 2\n2 2\n1 1 1\n2 2 1\n1 2 2 1\n")
    Path("problems.txt").write_text(
        "2 2 1\n1: 1 2\n2: 2\n1: 0: 1: 1\n2: 0: 2: 1\n1: 0: 2: 2: 2 1\n"
    )
    nested = {
        "students": lists,
        "projects": {p: {"capacity": int(p), "lecturer": "1"} for p in "12"},
        "lecturers": {"1": {"capacity": 2, "preferences": order}},
    }
    five = lists, {"1": order}, {"1": "1", "2": "1"}, {"1": 1, "2": 2}, {"1": 2}
    for sources in (["algmatch.txt"], ["problems.txt"], [nested], five):
        assert tiematch.read(*sources) == meant


def test_loads_and_closures_are_shown(files):
    paths = files(students=STUDENTS.replace(",Tides", ","), projects=PROJECTS, staff=STAFF)
    said = run("allocate", *paths, "-o", "result.xlsx", "-o", "result.html").out
    assert "Closed (1 project): Tides." in said and "Vale (2 of 2)" in said
    assert "closed" in Path("result.html").read_text("utf-8")
    sheet = pytest.importorskip("openpyxl").load_workbook("result.xlsx")["Loads"]
    assert ("Vale", "supervisor", 2, 1, 2, "full") in sheet.values


@pytest.mark.parametrize(
    "staff",
    [
        STAFF,
        "Supervisor,Capacity\nVale,2\nWren,3\n",
        "Supervisor,Capacity,Choice 1\nVale,2,Cy\nWren,3,Bo\n",
    ],
)
def test_supervisors_of_no_project_are_refused(staff, files):
    seats = "Project,Capacity\nSoil,2\nOptics,2\nTides,3\n"
    result = run("allocate", *files(students=STUDENTS, projects=seats, staff=staff))
    assert result.status == 2 and "staff.csv: no other table names these" in result.err


def test_rules_under_grouped_headings(files):
    paths = files(students=STUDENTS, projects=f"Details,Limits,,,\n{PROJECTS}", staff=STAFF)
    assert tiematch.read(*paths) == MEANT


def test_a_likely_minimum_is_not_ignored_in_silence(files):
    seats = "Project,Capacity,Minimum needed to run\nSoil,2,0\nOptics,2,0\nTides,3,2\n"
    market = tiematch.read(*files(students=STUDENTS, projects=seats))
    assert not market.rules and "to use it as a minimum" in " ".join(market.notices)

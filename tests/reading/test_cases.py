"""Files shaped like real ones are read as meant, or asked about; never misread."""

import json
import os
import subprocess
from collections import Counter
from itertools import permutations
from pathlib import Path

import pytest

import tiematch

import layouts
from decoys import Case
from remedies import answered, converted, offered, outcomes, questions
from running import command

FOLDER = Path(__file__).parent / "files"
CASES = json.loads((FOLDER / "cases.json").read_text())
SEATS = "Project,Capacity\nOptics,1\nSoil,2\nTides,1"
NUMBERED = "id,capacity\n1,1\n2,2\n3,1"
MEANT = {"Ada": [["Soil"], ["Optics"]], "Bo": [["Optics"], ["Tides"], ["Soil"]]}


def paths_of(name):
    return [FOLDER / name / file for file in CASES[name]["files"]]


@pytest.mark.parametrize("name", CASES)
def test_a_case_is_read_or_asked_about(name):
    case, expected = CASES[name], tiematch.read(FOLDER / name / "expected.json")
    assert case["must"] != "read" or not questions(*paths_of(name))
    form = as_meant if case.get("named", True) else without_names
    assert form(expected) in map(form, answered(*paths_of(name), depth=5))


def as_meant(market):
    """Without the entries that the other side does not return."""
    lists = [market.preferences(side) for side in ("left", "right")]
    seats = {f"{side}_capacities": market.capacities(side) for side in ("left", "right")}
    mutual = [
        {
            name: [
                kept
                for tie in ties
                if (kept := {other for other in tie if any(name in t for t in theirs[other])})
            ]
            for name, ties in own.items()
        }
        for own, theirs in (lists, lists[::-1])
    ]
    has_rules = market != tiematch.Market(*lists, **seats)
    return market if has_rules else (mutual, seats)


def without_names(market):
    """The least of its forms under every numbering of the agents."""

    def form(left, right):
        return [
            (
                market.capacities(side)[name],
                [sorted(map(others.index, tie)) for tie in market.preferences(side)[name]],
            )
            for side, own, others in (("left", left, right), ("right", right, left))
            for name in own
        ]

    return min(form(a, b) for a in permutations(market.left) for b in permutations(market.right))


@pytest.mark.slow
@pytest.mark.parametrize("part", range(4))
def test_no_layout_with_decoys_is_misread_and_every_remedy_works(part, tmp_path):
    seen, savings = Counter(), [saving for saving in layouts.SAVINGS if saving != "points"]
    for seed in range(part, 320, 4):
        case = Case(seed)
        paths = layouts.saved(tmp_path, case.tables, case.random.choice(savings))
        found = converted(*paths)
        reached = list(outcomes(*paths)) if isinstance(found, str) else [found]
        assert case.market in reached, seed
        seen.update([*case.layouts, "asked" if isinstance(found, str) else "read"])
    assert len(seen) == 7 and seen["read"] > 2 * seen["asked"], seen


@pytest.mark.parametrize(
    "form",
    [
        "Name;Klasse;Erstwunsch;Zweitwunsch;Drittwunsch\n"
        "Ada;7a;Soil;Optics\nBo;7b;Optics;Tides;Soil",
        "Name,Top choice,Second choice,Third choice,Avoid\n"
        "Ada,Soil,Optics,,Tides\nBo,Optics,Tides,Soil",
        "学生,第1志望,第2志望,第3志望\nAda,Soil,Optics\nBo,Optics,Tides,Soil",
        "Ada Soil Optics\nBo Optics Tides Soil",
        "Ada: Soil Optics\nBo: Optics Tides Soil",
        "name,prefs\nAda,\"['Soil', 'Optics']\"\nBo,\"['Optics', 'Tides', 'Soil']\"",
        "Name,Optics (max 1),Soil (max 2),Tides (max 1)\nAda,2nd,1st,\nBo,1st,3rd,2nd",
        "Name,Optics,Soil,Tides\nAda,2,1 (most wanted),\nBo,1 (most wanted),3 (least wanted),2",
        "Name,Rank [Optics],Rank [Soil],Rank [Tides]\nAda,2,1,-1\nBo,1,3,2",
        "Name,Is Optics for you?,Is Soil for you?,Is Tides for you?\n"
        "Ada,OK,Love it,No\nBo,Love it,OK,Like it",
        "Project,Ada,Bo\nOptics,2nd,1st\nSoil,1st,3rd\nTides,,2nd",
        "Name,Choice 1,Choice 2,Choice 3\n"
        "Ada,Soil (Dr V),Optics (Dr W)\nBo,Optics (Dr W),Tides (Dr V),Soil (Dr V)",
        "Status,Q1,Q2,Q3,Q4\nResponse Type,Name,1st choice,2nd choice,3rd choice\n"
        '"{""ImportId"":1}",x,x,x,x\nSurvey Preview,Test,Tides\nIP Address,Ada,Soil,Optics\n'
        "IP Address,Bo,Optics,Tides,Soil",
        "Time,Name,Choice 1,Choice 2,Choice 3\n"
        "26/11/01 9:00,Ada,Soil,Optics\n26/10/30 9:00,Ada,Tides\n"
        "26/10/13 9:00,Bo,Optics,Tides,Soil",
        "Time,Name,Choice 1,Choice 2,Choice 3\n2026-10-25T02:10+01:00,Ada,Soil,Optics\n"
        "2026-10-25T02:50+02:00,Ada,Tides\n2026-10-25T02:50+02:00,Bo,Optics,Tides,Soil",
    ],
)
def test_other_layouts_are_read(form, files):
    assert tiematch.read(*files(form=form, seats=SEATS)).preferences("left") == MEANT


@pytest.mark.parametrize(
    ("form", "seats"),
    [
        ("Ada,Bo\nSoil,Optics\nOptics,Tides\n,Soil", SEATS),
        ("Name,Alpha,Beta,Gamma\nAda,Soil,Optics\nBo,Optics,Tides,Soil", SEATS),
        ("Name,Choice 1,Choice 2,Other choice\nAda,Soil,Optics\nBo,Optics,Tides,Soil", SEATS),
        ("Name,Optics,Soil,Tides\nAda,1,0,\nBo,0,2,1", SEATS),
        ("Name,Optics,Soil,Tides\nAda,gelb,grün,\nBo,grün,rot,gelb", SEATS),
        (
            "Name,Choice 1,Choice 2,Choice 3\nAda,Soil,Optics\nBo,Optics,Tides,Soil",
            "Optics,Soil,Tides\n1,2,1",
        ),
    ],
)
def test_other_layouts_are_asked_about(form, seats, files):
    paths = files(form=form, seats=seats)
    assert offered(converted(*paths))
    if "gelb" in form:
        paths += ["--answer", "words=grün > gelb > rot"]
    assert MEANT in [market.preferences("left") for market in outcomes(*paths)]


def test_a_grid_may_have_a_row_of_capacities(files):
    market = tiematch.read(
        *files(a=",Optics,Soil,Tides\nSeats,1,2,1\nAda,2nd,1st,\nBo,1st,3rd,2nd")
    )
    assert market.preferences("left") == MEANT and market.capacities("right")["Soil"] == 2


def test_padding_among_numbered_choices_is_no_agent(files):
    paths = files(a="Name,Choice 1,Choice 2,Choice 3\nAda,2,1,-1\nBo,3,0,0", b=NUMBERED)
    assert tiematch.read(*paths).preferences("left") == {"Ada": [["2"], ["1"]], "Bo": [["3"]]}


def test_a_merit_column_orders_the_other_side_only_if_asked_to(files):
    paths = files(a="Name,GPA,Choice 1\nAda,3.5,Soil\nBo,3.9,Soil\nCy,3.5,Soil", b=SEATS)
    assert "merit" in tiematch.read(*paths).notices[0]
    assert tiematch.read(*paths, answer="GPA=merit").preferences("right")["Soil"] == [
        ["Bo"],
        ["Ada", "Cy"],
    ]
    assert tiematch.read(*paths, answer="GPA=merit rank").preferences("right")["Soil"][1] == ["Bo"]
    with pytest.raises(tiematch.InputError, match="about no column"):
        tiematch.read(*paths, answer="GAP=merit")


def test_long_whole_ranks_do_not_tie(files):
    grid = "Name,Rank [Optics],Rank [Soil]\nAda,{0}2,{0}1\nBo,1,2"
    market = tiematch.read(*files(a=grid.format(10**12), b=SEATS))
    assert market.preferences("left")["Ada"] == MEANT["Ada"]
    with pytest.raises(tiematch.InputError, match="too many digits"):
        tiematch.read(*files(a=grid.format(10**20), b=SEATS))


def test_merged_cells_in_ods(tmp_path, files):
    import io
    import zipfile

    rows = [
        ["Name", "Optics", "Soil", "Tides"],
        ["Ada", "2nd", "1st", ""],
        ["Bo", "1st", "2nd", "3rd"],
    ]
    with (
        zipfile.ZipFile(io.BytesIO(layouts.ods({"a": rows}))) as old,
        zipfile.ZipFile("a.ods", "w") as new,
    ):
        for name in old.namelist():
            cell = b'office:value-type="string"><text:p>1st'
            new.writestr(
                name, old.read(name).replace(cell, b'table:number-columns-spanned="2" ' + cell, 1)
            )
    lists = tiematch.read("a.ods", *files(b=SEATS)).preferences("left")
    assert lists["Ada"] == [["Soil", "Tides"], ["Optics"]]


@pytest.mark.slow
def test_a_wide_table_that_means_nothing_is_refused_by_its_limit(files):
    wide = "\n".join(",".join(f"{letter}{n}" for n in range(6000)) for letter in "abc")
    with pytest.raises(tiematch.InputError, match="the limit is 5,000"):
        tiematch.read(*files(a=wide, b=SEATS))
    people = [f"s{n}" for n in range(6000)]
    paths = files(
        a="\n".join(f"{name},Soil" for name in people), b=",".join(["Soil", *people]) + "\nTides"
    )
    assert tiematch.read(*paths).pair_count == 6000


def test_a_terminal_asks_and_shows_rows_under_each_reading(files):
    paths = files(form="Name,Optics,Soil\nAda,2,1\nBo,1,2", seats=SEATS)
    ours, theirs = pytest.importorskip("pty").openpty()
    process = subprocess.Popen(
        command("convert", *paths), stdin=theirs, stderr=theirs, stdout=subprocess.PIPE
    )
    os.write(ours, b"7\n2\n")
    market, said = json.loads(process.communicate(timeout=60)[0]), os.read(ours, 10_000).decode()
    assert market["left"]["Ada"] == ["Optics", "Soil"]
    assert "Ada: 1 Soil, 2 Optics" in said and "Ada: 1 Optics, 2 Soil" in said
    assert "--values scores" in said

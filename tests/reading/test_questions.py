"""Every refusal has a way out, every column and row is accounted for, and people stay people."""

import os
import subprocess

import pytest

import tiematch

from remedies import answered, converted, questions
from running import command, run

SEATS = "Project,Capacity\nOptics,1\nSoil,2\nTides,1"
HEAD = "Name,Choice 1,Choice 2\n"
TIMED = "Timestamp,{},Choice 1\n2026-09-14 10:00,{},Soil\n2026-09-14 11:00,{},Tides"


def lists(market):
    return {
        name: " ".join("=".join(tie) for tie in ties)
        for name, ties in market.preferences("left").items()
    }


def first(paths):
    return next(answered(*paths))


@pytest.mark.parametrize(
    ("form", "meant"),
    [
        (HEAD + "Ada,Soil,Optcis\nBo,Tides,Soil", "Soil Optics"),
        (HEAD + "Ada,Soil;Chess,Optics\nBo,Tides,Soil", "Soil Optics"),
        ('Name,Ranking\nAda,"Soil, Chess, Optcis, Golf"\nBo,"Tides, Soil"', "Soil Optics"),
        (HEAD + "Ada,Soil,Optics,Tides\nBo,Tides,Soil", "Soil Optics Tides"),
        (HEAD + "Ada,Soil,Optics\nBo,Tides,Soil\n,Soil,Tides", "Soil Optics"),
        ("Ada,2,1,3\nBo,3,2,1", "Soil Optics Tides"),
    ],
)
def test_the_first_way_out_gives_the_market_and_its_plan_does_too(form, meant, files):
    arguments = files(form=form, seats=SEATS)
    assert isinstance(converted(*arguments), str)
    for _ in range(3):
        arguments += [f for own in questions(*arguments)[:1] for f in own["answers"][0]["flags"]]
    market = converted(*arguments)
    assert lists(market)["Ada"] == meant and list(market.left) == ["Ada", "Bo"]
    assert run("plan", *arguments, "-o", "round.toml").status == 0
    assert tiematch.read("round.toml") == market


def test_an_answer_is_shown_by_what_it_does(files):
    (asked,) = questions(*files(form=HEAD + "Ada,Soil,Optcis\nBo,Tides,Soil", seats=SEATS))
    assert "form.csv, row 2" in asked["text"]
    assert "Ada: 1 Soil, 2 Optics; 2 " in asked["answers"][0]["text"]
    assert asked["answers"][0]["flags"] == ["--answer", "unknown names of form.csv=nearest"]


def test_repeated_names_may_be_two_people_or_one(files):
    paths = files(form=HEAD + "Ada,Soil,Optics\nAda,Tides,Soil\nBo,Soil,Tides", seats=SEATS)
    two, last, earliest = map(lists, list(answered(*paths))[:3])
    assert list(two) == ["Ada (row 2)", "Ada (row 3)", "Bo"]
    assert (last["Ada"], earliest["Ada"]) == ("Tides Soil", "Soil Optics")


@pytest.mark.parametrize(
    ("cells", "names"),
    [
        (("Name,Email", "Ada Lund,a@x.org", "Ada Lnud,a@x.org"), ["Ada Lund"]),
        (("Name,Student ID", "Ada Lund,17", "Aad Lund,17"), ["Ada Lund"]),
        (("Name,Email", "Ada Lund,a@x.org", "Ida Lund,a@x.org"), ["Ada Lund", "Ida Lund"]),
        (("Name,Student number", "Ada,17", "Ada,18"), ["Ada (17)", "Ada (18)"]),
        (("Name,Klasse", "Ada,7a", "Ada,9c"), ["Ada (7a)", "Ada (9c)"]),
        (("Name,Email,Class", "Ada,a@x.org,7a", "Ada,a@x.org,9c"), ["Ada"]),
    ],
)
def test_people_are_who_their_id_or_email_says(cells, names, files):
    others = [cells[1].replace("Ada", n).replace("a@", f"{n}@").replace("17", n) for n in "XY"]
    form = TIMED.format(*cells) + "".join(f"\n2026-09-15 9:00,{own},Soil" for own in others)
    market = tiematch.read(*files(form=form, seats=SEATS))
    assert list(market.left)[:-2] == names and market.notices
    assert lists(market)[names[-1]] == "Tides"


@pytest.mark.parametrize(
    ("heading", "cells"),
    [("Open to", ("7", "8;9", "all")), ("Eligible years", ("6-7", "8-10", ""))],
)
def test_a_condition_takes_pairs_out_even_of_extended_lists(heading, cells, files):
    seats = "Project,Capacity,{}\nOptics,1,{}\nSoil,2,{}\nTides,1,{}".format(heading, *cells)
    paths = files(form="Name,Year,Choice 1,Choice 2\nAda,7,Soil,Optics\nBo,8,Soil,Tides", b=seats)
    assert lists(tiematch.read(*paths)) == {"Ada": "Optics", "Bo": "Soil Tides"}
    extended = tiematch.read(*paths, unlisted_last="left")
    assert lists(extended) == {"Ada": "Optics Tides", "Bo": "Soil Tides"}
    assert run("plan", *paths, "-o", "round.toml").status == 0
    assert tiematch.read("round.toml") == tiematch.read(*paths)


@pytest.mark.parametrize("heading", ["Open to", "Workload"])
def test_a_column_that_looks_like_a_rule_is_never_dropped_unseen(heading, files):
    seats = f"Project,Capacity,{heading}\nOptics,1,3\nSoil,2,4\nTides,1,3"
    market = tiematch.read(*files(form=HEAD + "Ada,Soil,Optics\nBo,Tides,Soil", seats=seats))
    assert any(heading in notice for notice in market.notices)


def test_an_unknown_friend_is_only_noticed(files):
    form = "Name,Choice 1,Choice 2,Friend\nAda,Soil,Optics,Bo; Zed\nBo,Tides,Soil,Ada"
    market = tiematch.read(*files(form=form, seats=SEATS))
    assert any("'Zed'" in notice for notice in market.notices) and "wishes" in market.source


@pytest.mark.parametrize(
    "form",
    [
        ",Name,Choice 1,Choice 2\n0,Ada,Soil,Optics\n1,Bo,Tides,Soil",
        "Unnamed: 0,who,Choice 1,Choice 2\n0,Ada,Soil,Optics\n1,Bo,Tides,Soil",
        ",Choice 1,Choice 2\nAda,Soil,Optics\nBo,Tides,Soil",
        ",Name,Rank [Optics],Rank [Soil],Rank [Tides]\n0,Ada,2,1,\n1,Bo,,2,1",
    ],
)
def test_row_numbers_and_an_empty_corner_change_nothing(form, files):
    market = tiematch.read(*files(form=form, seats=SEATS))
    assert lists(market) == {"Ada": "Soil Optics", "Bo": "Tides Soil"}


def test_slips_are_asked_about_but_numbered_names_are_not(files):
    slip = HEAD + "Ada,Soil,Optics\nBo,Optics,Soil\nCy,Optisc,Soil"
    assert sorted(first(files(form=slip)).right) == ["Optics", "Soil"]
    assert len(tiematch.read("form.csv", answer="seats=2").right) == 3
    numbered = slip.replace("Optics", "Lab 1").replace("Optisc", "Lab 2")
    assert not questions(*files(form=numbered))


def test_files_split_at_spaces_may_have_supervisors(files):
    students = "\n".join(f"s{n} p{n % 8} p{(n + 1) % 8} p{(n + 3) % 8}" for n in range(20))
    projects = "\n".join(f"p{n} 5 l{n // 2}" for n in range(8))
    paths, flags = files(a=students, b=projects, c="l0 6\nl1 6\nl2 6\nl3 6"), []
    for _ in range(3):
        flags += [f for own in questions(*paths, *flags)[:1] for f in own["answers"][0]["flags"]]
    market = converted(*paths, *flags)
    assert lists(market)["s3"] == "p3 p4 p6" and "l3" in run("convert", *paths, *flags).out
    assert market.capacities("right")["p0"] == 5


def test_the_plan_accounts_for_columns_and_rows_and_warns(files):
    rows = [f"2026-09-14 10:0{n},{name},Soil,hi" for n, name in enumerate("ABCDA")]
    said = run("plan", *files(a="\n".join(["Timestamp,Name,Choice 1,Hobby", *rows]), b=SEATS)).err
    assert "5 rows; 4 read, 1 merged" in said and "'Hobby': kept as an attribute" in said
    assert "B: 1 Soil" in said and "Warning: none of the" in said


def test_a_terminal_takes_a_role_for_each_column(files):
    paths = files(a="Ada,x,Soil,Optics\nBo,y,Tides,Soil", b=SEATS)
    ours, theirs = pytest.importorskip("pty").openpty()
    process = subprocess.Popen(
        command("convert", *paths, "-o", "m.json"), stdin=theirs, stderr=theirs
    )
    os.write(ours, b"r\nn\nname\n\nchoice 2\nchoice 1\ny\nname\ncapacity\nq\n")
    assert process.wait(timeout=60) == 0, os.read(ours, 10_000).decode()[-600:]
    assert lists(tiematch.read("m.json")) == {"Ada": "Optics Soil", "Bo": "Soil Tides"}

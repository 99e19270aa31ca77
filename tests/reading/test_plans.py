"""A plan reads what the files read, guesses nothing, and refuses what it does not know."""

import re
import shutil
from pathlib import Path
from random import Random

import pytest
from reading.test_cases import CASES, FOLDER, SEATS, paths_of

import tiematch

import layouts
from decoys import Case
from remedies import converted
from running import run

FORM = "Timestamp,Name,Choice 1,Choice 2\n2026-09-14 10:00,Ada,Soil,Optics\n"


def without_questions(text):
    return re.sub(r"\[\[questions\]\]\n.*\n", "", text)


def check_plan(paths, plan):
    assert run("plan", *paths, "-o", plan).status == 0
    direct = converted(*paths)
    if isinstance(direct, str) and "under no heading" in direct:
        assert "under no heading" in converted(plan)
    elif isinstance(direct, str):
        assert "a question is open" in converted(plan)
        plan.write_text(without_questions(plan.read_text("utf-8")), "utf-8")
        assert tiematch.read(plan).pair_count
    else:
        planned = tiematch.read(plan)
        assert planned == direct and planned.side_names == direct.side_names


@pytest.mark.parametrize("name", CASES)
def test_the_plan_of_a_case(name, tmp_path):
    check_plan(paths_of(name), tmp_path / "round.toml")


@pytest.mark.slow
def test_the_plans_of_random_layouts(tmp_path):
    for seed in range(60):
        case = Case(seed)
        paths = layouts.saved(tmp_path, case.tables, case.random.choice(list(layouts.SAVINGS)))
        check_plan(paths, tmp_path / "round.toml")


def test_a_plan_moves_with_its_files_and_serves_for_more_answers(files, tmp_path):
    run("plan", *files(form=FORM, seats=SEATS), "-o", "round.toml")
    moved = shutil.copytree(tmp_path, tmp_path.with_name(tmp_path.name + "-moved"))
    more = "Name,Choice 2,Choice 1,Timestamp\nAda,Optics,Soil,1\nAda,,Tides,2\nBo,,Soil,3"
    (moved / "form.csv").write_text(more)
    lists = tiematch.read(moved / "round.toml").preferences("left")
    assert lists == {"Ada": [["Tides"]], "Bo": [["Soil"]]}
    (moved / "form.csv").write_text(more.replace("Timestamp", "Timestamp,Choice 3"))
    assert "gives the column 'Choice 3' no role" in converted(moved / "round.toml")


def test_the_change_that_a_question_suggests_gives_that_answer(files):
    paths = files(form="Name,Optics,Soil\nAda,2,1\nBo,1,2", seats=SEATS)
    text = run("plan", *paths).out
    (change,) = re.findall("^#     (values.*) [(]for form.csv[)]", text, re.M)
    Path("round.toml").write_text(re.sub("(?m)^values = .*", change, without_questions(text)))
    assert tiematch.read("round.toml") == tiematch.read(*paths, values="scores")


def test_corrections_and_unlisted_partners_are_settings(files):
    text = run("plan", *files(form=FORM.replace("Soil", "Soli"), seats=SEATS)).out
    text = text.replace('"neither"', '"left"') + '[corrections.right]\n"Soli" = "Soil"\n'
    Path("round.toml").write_text(text)
    assert tiematch.read("round.toml").preferences("left")["Ada"] == [
        ["Soil"],
        ["Optics"],
        ["Tides"],
    ]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("version = 1", "version = 3", "upgrade"),
        ("header_rows", "heder_rows", "'heder_rows' is not a setting; did you mean"),
        ('= "name"', '= "nom"', "not a role"),
        ('= "name"', '= "ignored"', "the role 'name'"),
        ('= "choice 2"', '= "list"', "in two ways"),
        ('"Choice 1" =', '"Choice one" =', "is missing"),
        ("first_row = 2", 'first_row = "2"', "whole number"),
        ("form.csv", "gone.csv", "cannot be read"),
        ('rows = "left"', 'rows = "left', "not valid TOML"),
    ],
)
def test_a_wrong_plan_is_refused(old, new, message, files):
    text = run("plan", *files(form=FORM, seats=SEATS)).out
    Path("round.toml").write_text(text.replace(old, new, 1))
    assert message in converted("round.toml")


def test_a_plan_takes_no_reading_options_and_never_overwrites_its_files(files):
    run("plan", *files(form=FORM, seats=SEATS), "-o", "round.toml")
    assert "change the plan" in converted("round.toml", "--values", "ranks")
    assert "it is an input" in run("solve", "round.toml", "-o", "seats.csv").err


def test_the_kept_sample_of_version_1_opens():
    market = tiematch.read(FOLDER.parent / "plan-1.toml")
    assert market == tiematch.read(FOLDER / "word-bids/expected.json")


@pytest.mark.slow
def test_mutated_plans_give_a_market_or_an_input_error(tmp_path):
    path, outcomes = tmp_path / "round.toml", set()
    for name in ("word-bids", "one-form-both-sides", "extra-column"):
        run("plan", *paths_of(name), "-o", path)
        whole = re.sub(b"(?m) *#.*$", b"", path.read_bytes().replace(b' #"', b' \\u0023"'))
        for seed in range(200):
            path.write_bytes(layouts.mutated(whole, Random(seed)))
            try:
                outcomes.add(type(tiematch.read(path)))
            except tiematch.InputError as error:
                outcomes.add(type(error))
    assert outcomes == {tiematch.Market, tiematch.InputError}

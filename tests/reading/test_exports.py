"""Untidy tables, and other programs' exports, give the market that they mean."""

import csv
import shutil
from pathlib import Path

import openpyxl
import pytest

import tiematch

from running import run

HERE = Path(__file__).parent / "exports"
CASES = {
    "comment-line": ["students.csv", "seats.csv"],
    "old-excel": ["round.xls"],
    "tick-the-boxes": ["form.csv", "seats.csv"],
    "hotcrp-preferences": ["preferences.csv", "papers.csv", "reviewers.csv"],
    "moodle-direction": ["BIO2-Rank your projects.csv", "seats.csv"],
    "preflib-categories": ["bids.cat"],
    "qualtrics-pick-group-rank": ["survey.csv", "seats.csv"],
}
HEADER = "Name,Choice 1,Choice 2\n"
ROWS = "Ada,Soil,Optics\nBo,Optics,Tides\nCy,Soil,Tides\nDi,Tides,Soil\n"
SURVEY = "qualtrics-pick-group-rank"


def expected(case):
    return tiematch.read(HERE / case / "expected.json")


def text_of(case):
    return (HERE / case / CASES[case][0]).read_text("utf-8")


@pytest.fixture
def read(tmp_path):
    """The case, with this text in place of its first file."""

    def reading(case, text, **options):
        shutil.copytree(HERE / case, tmp_path, dirs_exist_ok=True)
        (tmp_path / CASES[case][0]).write_text(text, "utf-8")
        return tiematch.read(*(tmp_path / name for name in CASES[case]), **options)

    return reading


def says(market, words):
    return any(words in notice for notice in market.notices)


@pytest.mark.parametrize("case", [case for case in CASES if case != "moodle-direction"])
def test_a_case_is_read_unasked_and_by_its_plan(case, tmp_path):
    paths = [HERE / case / name for name in CASES[case]]
    market = tiematch.read(*paths)
    assert market == expected(case)
    assert run("plan", *paths, "-o", tmp_path / "plan.toml").status == 0
    again = tiematch.read(tmp_path / "plan.toml")
    assert again == market and len(again.notices) == len(market.notices)


@pytest.mark.parametrize(
    "text, notice",
    [
        ("# made by hand, on Monday, in haste\n" + HEADER + ROWS, "row 1"),
        ("# a; b; c\n# d; e\n#\n" * 4 + HEADER + ROWS, "12 comment lines"),
        (HEADER + ROWS + "# Eve,Soil,Optics\n", "Eve"),
        (HEADER + ROWS + "#late\n", "#late"),
        (HEADER + ROWS + "# the end, for now\n", "row 6"),
        (HEADER + ROWS.replace("Tides\n", "Tides,,ask Bo about this\n", 1), "column E"),
        (HEADER[:-1] + ",,Please do not sort this\n" + ROWS, "Please do"),
        ((HEADER + ROWS).replace("\n", ";\n"), "ends each line"),
        ((HEADER + ROWS).replace("\n", ",\n"), None),
        (HEADER + ROWS.replace("\n", ",\n"), None),
        ("Answers so far, by Monday\n\n" + HEADER + ROWS, None),
        ("# " + HEADER + ROWS, None),
        ("# by hand, so check\n" + ROWS.replace(",", " ").replace("\n", ";\n"), "row 1"),
    ],
)
def test_untidiness_changes_nothing(read, text, notice):
    market = read("comment-line", text)
    assert market == expected("comment-line")
    assert notice is None or says(market, notice)


def test_a_name_may_begin_with_a_hash(read):
    assert "#1" in read("comment-line", HEADER + ROWS + "#1,Soil,Tides\n").left
    text = HEADER + ROWS + "# 5,Soil,Tides\n"
    assert says(read("comment-line", text), "comments=no")
    assert "# 5" in read("comment-line", text, answer="comments=no").left


def test_a_plan_that_names_no_step_takes_none(read, tmp_path):
    read("comment-line", HEADER + ROWS + "# 5,Soil,Tides\n")
    plan = tmp_path / "plan.toml"
    run("plan", tmp_path / "students.csv", tmp_path / "seats.csv", "-o", plan)
    plan.write_text(plan.read_text().replace('steps = ["comments"]', ""))
    assert "# 5" in tiematch.read(plan).left


def test_a_fault_below_a_comment_keeps_its_row(read):
    with pytest.raises(tiematch.InputError, match=r"row 6.*Soyl"):
        read("comment-line", text_of("comment-line").replace("Tides,Soil", "Tides,Soyl"))


def test_a_damaged_old_workbook_is_refused(tmp_path):
    (tmp_path / "cut.xls").write_bytes((HERE / "old-excel/round.xls").read_bytes()[:900])
    with pytest.raises(tiematch.InputError, match="damaged"):
        tiematch.read(tmp_path / "cut.xls")


@pytest.mark.parametrize("words", ["Select all that apply", "(check all you like)"])
@pytest.mark.parametrize("mark", [", ", ";"])
def test_ticked_boxes_are_one_tie(read, words, mark):
    text = text_of("tick-the-boxes").replace("Tick all that apply", words).replace(", ", mark)
    assert read("tick-the-boxes", text) == expected("tick-the-boxes")


def test_hotcrp_leaves_out_what_is_zero(read):
    case = "hotcrp-preferences"
    lines = [line for line in text_of(case).splitlines() if not line.endswith(",0,")]
    text = "\n".join(lines).replace(",0,conflict", ",,conflict").replace(",20,", ",20X,")
    market = read(case, text)
    assert market == expected(case) and says(market, "2 pairs with no row")
    with pytest.raises(tiematch.InputError, match="row 2, column 1"):
        read(case, text.replace("1,Counting", "one,Counting", 1))
    with pytest.raises(tiematch.InputError, match="row 2, column 4"):
        read(case, text.replace("20X", "keen"))


@pytest.mark.parametrize("suffixes", [(" - Text", " - Allocation"), ("- Text", "- Verteilung")])
def test_moodle_with_three_columns_a_choice(read, suffixes):
    case = "moodle-direction"
    header, *rows = csv.reader(text_of(case).splitlines())
    lines = [header[2:4] + [title + end for title in header[4:] for end in ("", *suffixes)]]
    lines.append(["", "", *["Group A"] * 3])
    for row in rows:
        lines.append(row[2:4] + [t for n in row[4:] for t in (n, f"{4 - int(n)}. Choice", "")])
    assert read(case, "\n".join(map(",".join, lines))) == expected(case)


def test_the_name_of_a_moodle_download_gives_no_direction(read):
    case = "moodle-direction"
    with pytest.raises(tiematch.InputError, match="good or bad"):
        read(case, text_of(case))
    market = read(case, text_of(case), values="scores", name_column=["First name", "Last name"])
    assert market == expected(case)


@pytest.mark.parametrize("name", ["ranks.csv", "2026-rankings.csv", "Ranks 2026.csv"])
def test_ranks_under_moodles_first_headings_stay_ranks(name, tmp_path):
    (tmp_path / name).write_text(text_of("moodle-direction"), "utf-8")
    market = tiematch.read(tmp_path / name, HERE / "moodle-direction/seats.csv")
    assert market.preferences("left")["alund"] == [["Tides"], ["Optics"], ["Soil"]]
    assert says(market, "Moodle")


def test_a_flag_outweighs_moodle(read):
    case = "moodle-direction"
    market = read(case, text_of(case), values="ranks")
    assert market.preferences("left")["alund"] == [["Tides"], ["Optics"], ["Soil"]]


def test_preflib_keeps_a_category_that_is_undecided(read):
    case = "preflib-categories"
    market = read(case, text_of(case).replace("3: No", "3: No answer"))
    assert market.pair_count == expected(case).pair_count + 2
    with pytest.raises(tiematch.InputError, match=r"line 16.*3 categories"):
        read(case, text_of(case).replace("1,2,3,4", "1,2,3"))


def test_a_numbered_category_is_no_refusal(read):
    case = "preflib-categories"
    assert read(case, text_of(case).replace("1: Yes", "1: No. 1")) == expected(case)


def unfinished(name, answers):
    moment = "2026-09-15 10:00:00"
    return f"{moment},{moment},40,False,{moment},R_x,{name},{answers}\n"


def test_unfinished_responses(read):
    some = "Tides,,,,1,,,"
    idle = unfinished("Ada", some) + unfinished("", some) + unfinished("Eve", ",,,,,,,")
    market = read(SURVEY, text_of(SURVEY) + idle)
    assert market == expected(SURVEY) and says(market, "skipped 3 unfinished")
    market = read(SURVEY, text_of(SURVEY) + unfinished("Eve", some))
    assert "Eve" in market.left and says(market, "read 1 unfinished response (row 8)")


def test_two_wanted_boxes_follow_one_another(read):
    market = read(SURVEY, text_of(SURVEY).replace("I would not do", "If need be"))
    assert market.pair_count == 12 and says(market, "'I would like', then 'If need be'")


def test_qualtrics_as_a_workbook_has_no_import_ids(tmp_path):
    book = openpyxl.Workbook()
    for number, row in enumerate(csv.reader(text_of(SURVEY).splitlines())):
        if number != 2:
            book.active.append(row)
    book.save(tmp_path / "survey.xlsx")
    assert tiematch.read(tmp_path / "survey.xlsx", HERE / SURVEY / "seats.csv") == expected(SURVEY)

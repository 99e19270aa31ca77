"""The workbook to fill in, and the table of everyone who should have answered."""

from pathlib import Path
from random import Random

import openpyxl
import pytest

import tiematch

from running import run

SAMPLE = Path(__file__).parents[1] / "formats/template-1.xlsx"
PEOPLE = [
    ["Ada", "ada@example.org", "7a", "Soil", "Optics"],
    ["Bo", "", "7a", "Soil", "Optics"],
    ["Cy", "", "7b", "Optics; Soil"],
]
PROJECTS = [["Soil", 2], ["Optics", 2]]


@pytest.fixture
def filled(tmp_path):
    def filling(**sheets):
        run("template", "-o", path := tmp_path / "round.xlsx")
        book = openpyxl.load_workbook(path)
        for name, rows in ({"People": PEOPLE, "Projects": PROJECTS} | sheets).items():
            book[name].delete_rows(2, 9)
            for row, cells in enumerate(rows, 2):
                for column, cell in enumerate(cells, 1):
                    book[name].cell(row, column, cell)
        book.save(path)
        return path

    return filling


def test_it_is_read_as_it_comes_and_never_overwritten(tmp_path):
    run("template", "-o", path := tmp_path / "round.xlsx")
    result = run("allocate", path)
    assert result.status == 0 and "still has examples" in result.err
    (choices,) = openpyxl.load_workbook(path)["People"].data_validations.dataValidation
    assert choices.formula1.startswith("Projects!")
    assert run("template", "-o", path).status == 2


def test_the_first_version_opens():
    market = tiematch.read(SAMPLE)
    assert list(market.left) == ["Ada", "Bo", "Cy", "Di"]
    assert {"together", "quotas"} <= market.rules.keys()


def test_numbers_as_names_raise_no_question(filled):
    path = filled(People=[[1, "", "", 2, 1], [2, "", "", 1, 2]], Projects=[[1, 1], [2, 1]])
    assert set(tiematch.allocate(tiematch.read(path)).pairs) == {("1", "2"), ("2", "1")}


@pytest.mark.parametrize(
    "rule, share",
    [
        (["Together", "Ada; Bo"], True),
        (["apart", "Ada, Bo"], False),
        (["Would like to be together", "Ada; Bo"], True),
        (["At most, in each project", "Class", 1], False),
        (["At most, in each project", "Class", "50%"], False),
        (["At most, in each project", "Class = 7a", 1, "Soil"], False),
        (["At least, in each project", "Ada; Bo", 1], False),
        (["None or at least, in each project", "Class = 7a", 2], True),
    ],
)
def test_rules_in_words(filled, rule, share):
    market = tiematch.read(filled(Rules=[rule]))
    place = dict(tiematch.allocate(market).pairs)
    assert market.rules.keys() & {"together", "apart", "wishes", "quotas"}
    assert (place["Ada"] == place["Bo"]) == share


def test_people_may_go_by_their_addresses(filled):
    path = filled(People=[["Ada", f"{n}@example.org", "", "Soil"] for n in "ab"])
    assert list(tiematch.read(path, name_column="Email").left) == ["a@example.org", "b@example.org"]


@pytest.mark.parametrize(
    "one, other",
    [(("a@example.org", ""), ("b@example.org", "")), (("", "7a"), ("", "7b")), (("", ""),) * 2],
)
def test_namesakes_are_two_people(filled, one, other):
    market = tiematch.read(filled(People=[["Ada", *one, "Soil"], ["Ada", *other, "Optics"]]))
    assert list(market.preferences("left").values()) == [[["Soil"]], [["Optics"]]]
    assert any("different" in notice for notice in market.notices)


def test_one_name_and_address_twice_is_not_two_people(filled):
    with pytest.raises(tiematch.InputError, match="rows 2 and 3"):
        tiematch.read(filled(People=[["Ada", "a@example.org", "", "Soil"]] * 2))


def test_slots(filled):
    assert "Soil Tue" in tiematch.read(filled(Rules=[["Time slots", "Mon; Tue"]])).right


@pytest.mark.parametrize(
    "rule", [["Near", "Ada"], ["Apart"], ["At most, in each project", "", "x"]]
)
def test_a_bad_rule_has_its_place(filled, rule):
    with pytest.raises(tiematch.InputError, match="'Rules', row 2"):
        tiematch.read(filled(Rules=[rule]))


def test_who_did_not_answer_is_named_and_may_be_placed(filled, tmp_path):
    roll = [["ADA@example.org"], ["Bo", "yes"], ["Di", "yes"], ["Eve"], ["Fay", "yes"]]
    path = filled(People=[*PEOPLE, ["Fay"]], Everyone=roll)
    market = tiematch.read(path)
    notices = " ".join(market.notices)
    assert "3 of 5 did not answer: 'Di', 'Eve' and 'Fay'" in notices and "lacks 'Cy'" in notices
    place = dict(tiematch.allocate(market).pairs)
    assert len(place) == 4 and {"Ada", "Bo", "Cy"} <= place.keys()
    assert run("plan", path, "-o", tmp_path / "plan.toml").status == 0
    assert tiematch.read(tmp_path / "plan.toml") == market
    assert run("allocate", path, "-o", tmp_path / "a.html", "-o", tmp_path / "a.xlsx").status == 0


def test_any_round_takes_a_table_of_everyone(tmp_path):
    folder = Path(__file__).parent / "exports/tick-the-boxes"
    (roll := tmp_path / "all.csv").write_text("Everyone\nAda\nBo\nCy\nDi\nEve\n")
    market = tiematch.read(folder / "form.csv", folder / "seats.csv", roll)
    assert market == tiematch.read(folder / "expected.json")
    assert any("did not answer: 'Eve'" in notice for notice in market.notices)


@pytest.mark.parametrize("stability", ["weak", "none"])
def test_those_who_answered_lose_nothing(stability, tmp_path):
    random, late, crowded = Random(1), ["x", "y", "z"], 0
    for _ in range(15):
        lists = {f"s{n}": random.sample("ABCD", random.randint(1, 3)) for n in range(5)}
        seats = {project: random.randint(1, 2) for project in "ABCD"}
        tiematch.write(tiematch.Market(lists, None, None, seats), path := tmp_path / "m.json")
        before, after = (
            tiematch.allocate(tiematch.read(path, rules=rules), stability=stability).pairs
            for rules in (None, {"place_last": late})
        )
        ranks = [[lists[a].index(b) for a, b in own if a in lists] for own in (before, after)]
        assert len(ranks[0]) == len(ranks[1]) and sum(ranks[0]) == sum(ranks[1])
        room = sum(seats[project] for project in tiematch.read(path).right)
        assert len(after) == min(room, len(before) + len(late))
        crowded += len(after) < len(before) + len(late)
    assert crowded > 3

"""No question is without answers, and none is asked that the files settle."""

import pytest

import tiematch

from remedies import answered, questions
from running import run

SEATS = "Optics,1\nSoil,2\nTides,1"
CHOICES = "Name,Choice 1,Choice 2\nAda,Soil,Optics\nBo,Tides,Soil"
MEANT = {"Ada": [["Soil"], ["Optics"]], "Bo": [["Tides"], ["Soil"]]}


def test_choices_among_other_cells_are_reached_with_no_header(files):
    form = "Ada,Lund,f,9.2,Soil,Optics,yes\nBo,Marr,m,7.5,Tides,Soil,no"
    market = next(answered(*files(form=form, seats=SEATS)))
    assert market.preferences("left") == MEANT and market.capacities("right")["Soil"] == 2


def test_a_plain_reading_is_followed_and_its_plan_is_too(files):
    paths = files(a="x,Ada,Optics,Soil\ny,Bo,Soil,Tides", b=SEATS, c="just\nnotes")
    told = {"a": "left, names B, choices D C", "b": "right, names A, seats B", "c": "left out"}
    answers = [f"plain reading of {name}.csv={text}" for name, text in told.items()]
    market = tiematch.read(*paths, answer=answers)
    assert market.preferences("left") == MEANT and "left out" in market.notices[0]
    assert run("plan", *paths, *(f"--answer={a}" for a in answers), "-o", "p.toml").status == 0
    assert tiematch.read("p.toml") == market


@pytest.mark.parametrize(
    "text", ["up", "left, names 1", "left, names A, choices Z", "right, names A", "left,", "left"]
)
def test_a_faulty_plain_reading_is_refused(text, files):
    with pytest.raises(tiematch.InputError):
        tiematch.read(*files(a=CHOICES), answer=f"plain reading of a.csv={text}")


def test_a_lone_form_gets_the_fewest_seats_that_make_room_with_a_notice(files):
    market = tiematch.read(*files(form=CHOICES))
    assert market.preferences("left") == MEANT and "has 1, the fewest" in market.notices[0]
    market = tiematch.read(*files(form=CHOICES + "\nCy,Soil,Tides\nDi,Soil,Tides"))
    assert set(market.capacities("right").values()) == {2} and "seats=3" in market.notices[0]


def test_lists_in_one_cell_need_no_other_table(files):
    market = next(answered(*files(form="Ada,3;1;2\nBo,1;2;3\nCy,2;3;1")))
    assert market.preferences("left")["Ada"] == [["3"], ["1"], ["2"]]


def test_a_direction_from_the_name_of_a_file_has_a_notice(files):
    market = tiematch.read(*files(ranks="Name,Optics,Soil,Tides\nAda,2,1,3\nBo,3,2,1", b=SEATS))
    assert any("only its name" in notice for notice in market.notices)


def test_capacities_are_not_taken_for_lists_of_one(files):
    paths = files(a="0,2,1,3\n1,3,4,2\n2,1,2,4\n3,4,1,2", b="1,1\n2,1\n3,2\n4,1")
    assert next(answered(*paths)).capacities("right")["3"] == 2


def test_another_code_page_is_offered(tmp_path):
    path = tmp_path / "form.csv"
    path.write_bytes(CHOICES.replace("Ada", "山田\u3000花子").encode("cp932"))
    assert questions(path)[0]["answers"][0]["flags"] == ["--encoding", "cp932"]

"""What is assumed where the files do not say: seats, the time sent, and the sides' names."""

import pytest

import tiematch
from tiematch.app.intake import plain_nouns

from remedies import converted, questions
from running import run

SEATS = "Project,Capacity\nOptics,2\nSoil,2\nTides,2"
NAMESAKES = "Name,Choice 1,Choice 2\n" + "Ada,Soil,Tides\n" * 4 + "Bo,Tides,Soil\nCy,Soil,Tides"


def answers(*texts):
    return [word for text in texts for word in ("--answer", text)]


@pytest.mark.parametrize(
    ("said", "seats"),
    [
        (["repeated names of form.csv=different people"], 3),
        (["repeated names of form.csv=last stands"], 2),
        (["repeated names of form.csv=last stands", "skipped rows of form.csv=7"], 1),
    ],
)
def test_default_seats_fit_the_people_who_are_read(said, seats, files):
    result = run("plan", *files(form=NAMESAKES), *answers(*said))
    assert f"right_capacity = {seats} " in result.out
    assert f"has {seats}, the fewest" in result.err and result.err.count("the fewest") == 1


def test_default_seats_count_namesakes_who_are_told_apart_unasked(files):
    rows = "".join(f"Ada,a{n}@x.org,Soil,Tides\n" for n in range(2))
    form = f"Name,Email,Choice 1,Choice 2\n{rows}Bo,b@x.org,Tides,Soil"
    assert "right_capacity = 2 " in run("plan", *files(form=form)).out


def test_the_seats_that_are_offered_fit_the_people_who_are_read(files):
    form = "Name,Choice 1\n" + "Ada,Soil\n" * 4 + "Bo,Tides\nCy,Soil"
    said = answers("repeated names of form.csv=different people")
    assert questions(*files(form=form), *said)[0]["answers"][0]["flags"] == answers("seats=3")


def test_seats_that_are_given_stay(files):
    said = answers("repeated names of form.csv=different people", "seats=1")
    assert "right_capacity = 1 " in run("plan", *files(form=NAMESAKES), *said).out


def test_numbered_headings_over_nothing_are_no_slots(files):
    form = "Name,Red 1,Red 2,Blue 1,Blue 2\nAda,,,,\nBo,,,,"
    result = run("plan", "--json", *files(form=form))
    assert result.status in (0, 2) and "fault in tiematch" not in result.err


@pytest.mark.parametrize("heading", ["number_of_courses", "num_courses", "How many do you want?"])
def test_a_count_with_no_role_gets_a_notice_whose_answer_works(heading, files):
    form = f"Name,{heading},Choice 1,Choice 2\nAda,2,Soil,Tides\nBo,1,Tides,Optics"
    paths = files(form=form, seats=SEATS)
    assert f"give the answer '{heading}=capacity'" in run("plan", *paths).err
    told = run("plan", *paths, *answers(f"{heading}=capacity"))
    assert told.status == 0 and "looks like a limit" not in told.err


@pytest.mark.parametrize(
    ("heading", "is_noticed"),
    [("sections", True), ("Number of groups", True), ("Room number", False), ("Year", False)],
)
def test_a_count_beside_the_capacities(heading, is_noticed, files):
    seats = f"Project,{heading},Capacity\nSoil,3,2\nTides,2,2"
    paths = files(form="Name,Choice 1,Choice 2\nAda,Soil,Tides\nBo,Tides,Soil", seats=seats)
    assert ("If it multiplies them" in run("plan", *paths).err) == is_noticed


@pytest.mark.parametrize("sent", ["Completion time", "Timestamp", "Sent"])
@pytest.mark.parametrize(
    "other",
    [
        ("Intended end date of thesis", "2027-06-01", "2027-03-01"),
        ("End date", "2027-06-01", "2027-03-01"),
        ("Ethics form submitted", "yes", "no"),
    ],
)
def test_the_time_sent_picks_the_resubmission(sent, other, files):
    form = (
        f"{sent},Name,Choice 1,Choice 2,{other[0]}\n"
        f"2026-09-14 10:00,Ada,Soil,Optics,{other[1]}\n"
        f"2026-09-14 11:00,Ada,Tides,Optics,{other[2]}\n"
        f"2026-09-14 12:00,Bo,Optics,Soil,{other[2]}"
    )
    market = converted(*files(form=form, seats=SEATS))
    assert list(market.preferences("left")["Ada"][0]) == ["Tides"]


def test_a_planned_date_is_the_time_sent_only_with_a_notice(files):
    form = "Name,Choice 1,Intended end date\nAda,Soil,2027-06-01\nBo,Tides,2027-03-01"
    assert "is taken for the time sent" in run("plan", *files(form=form, seats=SEATS)).err


@pytest.mark.parametrize(
    ("heading", "noun"),
    [
        *((own, "person") for own in ("Prénom", "Nom", "Vorname", "Apellidos", "Details")),
        *((own, "person") for own in ("Banner ID", "NetID", "Matrikelnummer")),
        *((own, own.lower()) for own in ("Student", "Pupil", "Team", "Reviewer", "User")),
        ("nurse_id", "nurse"),
        ("students_id", "student"),
    ],
)
def test_in_the_app_a_word_for_a_name_or_an_id_names_no_side(heading, noun, files):
    form = f"{heading},Choice 1,Choice 2\nAda,Soil,Tides\nBo,Tides,Optics"
    market = tiematch.read(*files(form=form, seats=SEATS))
    assert plain_nouns(market.side_names) == (noun, "project") and list(market.left) == [
        "Ada",
        "Bo",
    ]

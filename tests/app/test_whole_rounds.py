"""Whole rounds in headless Chromium, from files to letters, with a kill and a reopening midway."""

import re
from collections import Counter
from pathlib import Path
from random import Random

import pytest

import tiematch

from browsing import opened
from markets import wpi


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def reopen(tab):
    assert "Your rounds" in tab.text and str(Path("kept").absolute()) in tab.text
    tab.press("Open")


def moved(before, after):
    return {name for name in before | after if before.get(name) != after.get(name)}


def test_wpi_2017(browser):
    with opened(browser, is_killed=True) as tab:
        tab.drop(*wpi(2017)[::-1])
        assert "928 students, 46 projects and 14,359 possible pairs" in tab.text
        tab.press("find allocations")
        first = tab.places()
        assert len(first) >= 926
        tab.person("11")
        tab.press("Withdraw")
        second = tab.places()
        assert "11" in moved(first, second) and len(moved(first, second)) < 20
        tab.press("places are announced")
    with opened(browser) as tab:
        reopen(tab)
        assert "announced" in tab.of("h1") and tab.places() == second
        tab.person("50")
        tab.press("Withdraw")
        third = tab.places()
        assert moved(second, third) & second.keys() == {"50"}
        letters = tab.rows("Changed letters, for a mail merge, as CSV")
        assert {row[0] for row in letters} == moved(second, third)
        assert all(row[-1].startswith("Dear ") for row in letters)
        tab.agrees_with_the_command()


FORM = """Timestamp,Email Address,Name,Class,1st choice,2nd choice,3rd choice,Spare
2026-01-05 10:00,ada@a.org,Ada Lund,7a,Soil,Optics,Tides,Bees
2026-01-05 10:05,ada2@a.org,Ada Lund,7b,Soil,Tides,Optics,Bees
2026-01-05 10:10,bo@a.org,Bo Marr,7a,Soil,Optcis,Tides,Bees
2026-01-05 10:15,cy@a.org,Cy Noor,7b,Optics,Anything,Soil,Bees
2026-01-05 10:20,di@a.org,Di Oak,7a,Tides,Soil,Optics,Bees
2026-01-06 09:00,di@a.org,Di Oak,7a,Optics,Soil,Tides,Bees
"""
PROJECTS = (
    "Project,Seats,Supervisor\nSoil,3,Dr Vale\nOptics,3,Dr Vale\nTides,2,Dr Wren\nBees,3,Dr Wren"
)


def test_a_form_with_namesakes_a_latecomer_and_supervisors(browser, files):
    paths = files(form=FORM, projects=PROJECTS, staff="Supervisor,Capacity\nDr Vale,3\nDr Wren,4")
    with opened(browser, is_killed=True) as tab:
        tab.drop(*paths)
        assert tab.page.get_by_label("What Optcis means").input_value() == "as Optics"
        assert tab.page.get_by_label("What Anything means").input_value() == ""
        tab.page.get_by_label("What Anything means").select_option("out")
        tab.press("Read them so")
        assert "5 people, 4 projects" in tab.text and not tab.has(".good")
        assert re.search("Ada Lund.*different people.*Di Oak.*one person", tab.of("#repeats"), re.S)
        tab.follow("Spare")
        tab.page.select_option("#role", label="choice 4")
        tab.press("Read it so")
        tab.go("People")
        tab.unfold("two sides")
        tab.fill(One_who_chooses="Pupils")
        tab.press("Call them so")
        tab.go("Seats")
        assert "there are 11, but the supervisors' limits let at most 7" in tab.text
        tab.unfold("Add, rename")
        tab.fill("form[action$=rename_project]", Rename="Tides", to="Seas")
        tab.press("Rename it")
        tab.go("Rules")
        tab.press("Find allocations")
        tab.go("Letters")
        tab.page.fill("[name=text]", "Hello {name} of {Class},\n\n{result}\n\nSee you on Monday.")
        tab.page.wait_for_selector("#preview:has-text('of 7a')")
        tab.press("Save the text")
        tab.press("places are announced")
        told = tab.places()
    with opened(browser) as tab:
        reopen(tab)
        tab.go("People")
        tab.unfold("latecomer")
        tab.fill("#adding", Name="Ed Pike", Email="ed@a.org", Class="7b", Choice_1="soil")
        tab.press("Add this pupil")
        assert "Ed Pike has no place" in tab.text
        tab.page.select_option("[name=to]", "Bees")
        tab.press("Try this move")
        assert re.search(r"Ed Pike\s+no place\s+Bees \(not listed\)", tab.of("#waiting"))
        tab.press("Make this change")

        tab.go("Files")
        newer = FORM + "2026-01-09 08:00,flo@a.org,Flo Rao,7a,Tides,Optcis,Soil,Bees\n"
        tab.drop(*files(**{"form (1)": newer}))
        assert tab.of("#differences") == "1 pupil new: Flo Rao."
        tab.press("Use these files")
        now = tab.places()
        assert moved(told, now) == {"Ed Pike", "Flo Rao"} and now["Ed Pike"] == {"Bees"}
        tab.person("Flo Rao")
        assert re.search(r"1\s+Seas.*2\s+Optics.*4\s+Bees", tab.text, re.S)

        letters = {row[0]: row for row in tab.rows("Changed letters, for a mail merge, as CSV")}
        assert letters.keys() == {"Ed Pike", "Flo Rao"} and letters["Ed Pike"][1] == "ed@a.org"
        assert re.match("Hello Ed Pike of 7b,.*not list.*Monday", letters["Ed Pike"][-1], re.S)
        printed = tab.download("All letters, to print").read_text("utf-8")
        assert printed.count("See you on Monday") == 7 and "Ada Lund (ada2@a.org)" in printed
        tab.go("Results")
        tab.follow("By supervisor")
        assert re.search(r"Dr Vale\s+3 of 3", tab.text)
        saved = tab.agrees_with_the_command()
        assert any("Renamed Tides to Seas" in entry["what"] for entry in saved["history"])


def test_a_project_week_with_slots_and_friends(browser, files):
    random, topics = (
        Random(1),
        ["Clay", "Circus", "Bees", "Film", "Radio", "Sails", "Chess", "Dance"],
    )
    lists = {f"Pupil {n}": random.sample(topics, 6) for n in range(40)}
    lists["Pupil 1"] = lists["Pupil 0"][::-1]
    rows = (
        ",".join([name, f"7{'abcd'[n % 4]}", *own]) for n, (name, own) in enumerate(lists.items())
    )
    form = "Pupil,Class," + ",".join(f"Choice {n}" for n in range(1, 7)) + "\n" + "\n".join(rows)
    paths = files(form=form, workshops="Workshop,Seats\n" + "\n".join(f"{t},9" for t in topics))
    with opened(browser, is_killed=True) as tab:
        tab.drop(*paths)
        assert tab.has(".good")
        tab.go("Rules")
        tab.fill(Slots="Mon, Tue, Wed")
        tab.press("Set these")
        tab.add_rule("cap", n=4, left_fact="Class")
        tab.add_rule("rooms", n=6, right_fact="slot")
        tab.add_rule("together", names="pupil 0; Pupil 1")
    with opened(browser) as tab:
        reopen(tab)
        tab.go("Rules")
        assert "At most 4 from one Class in each workshop" in tab.text
        tab.press("Find allocations")
        places = tab.places()
        sessions = Counter(place for own in places.values() for place in own)
        assert places["Pupil 0"] == places["Pupil 1"] and sessions.total() == 120
        assert max(Counter(place.split()[1] for place in sessions).values()) <= 6
        by_class = Counter((int(n.split()[1]) % 4, p) for n, own in places.items() for p in own)
        assert max(by_class.values()) <= 4
        tab.go("Results")
        tab.follow("Timetable")
        assert re.search(r"Mon\s+Tue\s+Wed", tab.text)
        tab.follow("pupils")
        assert tab.page.locator("#rows tbody tr").count() in sessions.values()
        tab.go("Rules")
        tab.press("what each rule costs")
        assert tab.text.count("A run without it gave") == 3
        tab.go("Letters")
        tab.press("places are announced")
        tab.go("Seats")
        tab.unfold("Add, rename")
        tab.fill("form[action$=cancel_project]", Cancel="Clay")
        tab.press("Cancel it")
        losing = {name for name, own in places.items() if any("Clay" in place for place in own)}
        assert losing and all(name in tab.of("#waiting") for name in losing)
        tab.press("Make this change")
        assert not any("Clay" in place for own in tab.places().values() for place in own)
        assert " on Mon" in tab.download("All letters, to print").read_text("utf-8")
        market = tiematch.read(tab.download("whole round"))
        assert not tiematch.read_matching(market, tab.download("Workbook")).verdict.broken_rules
        tab.agrees_with_the_command()

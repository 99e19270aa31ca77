"""Each way in which the app could lose a decision or mislead, in headless Chromium."""

import json
import re
from pathlib import Path

import pytest

import tiematch

from browsing import Tab, opened
from markets import EXAMPLES, ROOT

RELEASED = ROOT / "tests/formats/released-7cf962f/round.tiematch"


@pytest.fixture
def tab(browser, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with opened(browser) as own:
        yield own


@pytest.fixture
def allocated(tab):
    tab.press("Try the example")
    tab.press("find allocations")
    return tab


def second_tab(tab):
    page = tab.page.context.new_page()
    page.goto(tab.page.url)
    return Tab(page)


def kept():
    return [json.loads(path.read_bytes()) for path in sorted(Path("kept").glob("*.tiematch"))]


def test_comparing_again_moves_nothing_announced_unasked(allocated):
    tab = allocated
    tab.go("Letters")
    tab.press("places are announced")
    told = tab.places()
    tab.go("Choose")
    tab.fill(Seed=5)
    tab.press("Compare again")
    assert tab.places() == told
    tab.go("Choose")
    tab.press("Use this: Best without stability")
    assert "would move" in tab.of("#waiting") and tab.places() == told
    tab.press("Leave it as it was")
    assert tab.places() == told and not tab.has("#waiting")


def test_ctrl_c_keeps_the_round_its_undo_and_a_waiting_change(browser, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with opened(browser, "--save", "mine.tiematch") as tab:
        tab.press("Try the example")
        assert len(tiematch.read("mine.tiematch").left) == 22
        tab.press("find allocations")
        first = tab.places()
        tab.person("Asha")
        tab.press("Withdraw")
        second = tab.places()
        tab.person("Chen")
        tab.fill(Swap_with="Dara")
        tab.press("Try this swap")
    with opened(browser, "--save", "mine.tiematch") as tab:
        assert "Swapped Chen and Dara" in tab.of("#waiting") and tab.places() == second
        tab.press("Make this change")
        assert tab.places()["Chen"] == second["Dara"]
        tab.go("Results")
        tab.follow("Pins")
        assert "is pinned to" in tab.text
        for expected in (second, first):
            tab.press("Undo")
            assert tab.places() == expected
        tab.go("History")
        assert re.search("Withdrew Asha.*Swapped.*Undid: Swapped.*Undid: Withdrew", tab.text, re.S)
        tab.go("Rounds")
        assert "mine.tiematch" in tab.text and not kept()


def test_dropping_another_round_keeps_the_first_and_either_can_be_deleted(allocated):
    tab = allocated
    mine = tab.places()
    tab.go("Files")
    tab.drop(RELEASED)
    stored = json.loads(RELEASED.read_bytes())["result"]
    assert tab.places() == {name: {place} for name, place in stored} != mine
    tab.agrees_with_the_command(is_run_again=False)
    tab.go("Rounds")
    tab.page.locator("tr.chosen summary").click()
    tab.press("Delete it for good", within="tr.chosen")
    tab.press("Open")
    assert tab.places() == mine and len(kept()) == 1 and RELEASED.exists()


def test_one_invalid_value_loses_no_other(allocated):
    tab = allocated
    tab.go("Seats")
    tab.fill(Seats_of_Old_Maps=7, Seats_of_Wind_Map="many")
    tab.press("Save these numbers")
    assert "seats of Wind Map: 'many' is not a whole number" in tab.of("#message")
    tab.fill(Seats_of_Wind_Map=5)
    tab.press("Save these numbers")
    expected = {"Old Maps": {"capacity": 7}, "Wind Map": {"capacity": 5}}
    assert kept()[0]["changes"]["projects"] == expected


def test_a_stale_page_is_told_so_and_changes_nothing(allocated):
    tab = allocated
    tab.person("Chen")
    person = second_tab(tab)
    tab.go("Seats")
    seats = second_tab(tab)
    tab.fill(Seats_of_Old_Maps=7)
    tab.press("Save these numbers")

    person.press("Withdraw")
    assert "out of date" in person.of("#message") and not kept()[0]["changes"]["withdrawn"]
    person.press("Withdraw")
    seats.fill(Seats_of_Wind_Map=5)
    seats.press("Save these numbers")
    assert "out of date" in seats.of("#message")
    seats.press("Save these numbers")
    changes = kept()[0]["changes"]
    assert changes["withdrawn"] == ["Chen"] and len(changes["projects"]) == 2


def test_a_double_click_is_one_change_and_focus_stays(allocated):
    tab = allocated
    tab.person("Chen")
    tab.page.dblclick("#withdraw", delay=150)
    tab.settle()
    assert kept()[0]["changes"]["withdrawn"] == ["Chen"] and not tab.has("#message")
    assert tab.page.evaluate("document.activeElement.id") == "withdraw"
    tab.go("Results")
    assert "of 21 students" in tab.text
    tab.page.select_option("[name=show]", "unplaced")
    tab.press("Search")
    assert "Chen" not in tab.of("#rows")


def test_a_conflict_offers_its_remedy(allocated):
    tab = allocated
    before = tab.places()
    tab.go("Seats")
    tab.fill(Minimum_of_Night_Sky=3)
    tab.press("Save these numbers")
    assert "only 2 students listed" in tab.of("#waiting") and tab.places() == before
    tab.press("Set the minimum of Night Sky to")
    assert kept()[0]["changes"]["projects"]["Night Sky"]["minimum"] < 3
    assert not tab.has("#waiting")


def test_a_pin_that_cannot_be_stable_can_still_be_made(tab):
    tab.drop(EXAMPLES / "students.csv", EXAMPLES / "projects.csv")
    tab.press("find allocations")
    before = tab.places()
    tab.person("Chen")
    tab.press("Pin Bee Census")
    assert "No stable allocation" in tab.of("#waiting") and tab.places() == before
    tab.press("Go ahead")
    assert tab.places()["Chen"] == {"Bee Census"}
    tab.agrees_with_the_command()


def test_a_question_pasted_cells_and_who_has_not_answered(tab, files):
    tab.drop(*files(teams="Team,Optics,Soil\nAda,2,1\nBo,1,2\nCy,2,1\n"))
    tab.unfold("Paste cells")
    tab.page.fill("[name=cells]", "Lab\tCapacity\nOptics\t2\nSoil\t2\n")
    tab.press("Add this table")
    assert "find allocations" not in tab.text
    tab.press(re.compile("^1 is best"))
    tab.unfold("who has not answered")
    tab.page.fill("[name=names]", "Ada\nBo\nCy\nDi")
    tab.page.check("[name=last]")
    tab.press("Compare with the answers")
    assert "1 of 4 did not answer: 'Di'" in tab.text
    tab.press("find allocations")
    assert tab.places() == {"Ada": {"Soil"}, "Bo": {"Optics"}, "Cy": {"Soil"}, "Di": {"Optics"}}


def test_a_role_is_for_one_table_however_wide(tab, files):
    facts = ",".join(f"Fact {n}" for n in range(60))
    rows = [f"{name},Soil,{'x,' * 60}{n}" for n, name in enumerate(("Ada", "Bo", "Cy"), 7)]
    form = f"Name,1st choice,{facts},Age\n" + "\n".join(rows)
    tab.drop(*files(form=form, seats="Project,Seats,Age\nSoil,1,3"))
    tab.follow("Next")
    tab.follow("Next")
    tab.follow("Age")
    tab.page.select_option("#role", label="priority, highest first")
    tab.press("Read it so")
    assert "Soil: 1 Cy, 2 Bo, 3 Ada" in tab.text
    assert tab.page.locator(".role", has_text="priority").count() == 1


def test_repeats_are_split_and_merged_one_name_at_a_time(tab, files):
    names = "Al", "Al", "Bo", "Bo"
    rows = (f"2026-01-0{n + 1} 10:00,{name},Soil,Bees" for n, name in enumerate(names))
    tab.drop(*files(form="Timestamp,Name,1st choice,2nd choice\n" + "\n".join(rows)))
    tab.press("Split Al")
    assert "3 people" in tab.text
    (path,) = Path("kept").glob("*.tiematch")
    assert list(tiematch.read(path).left) == ["Al (row 2)", "Al (row 3)", "Bo"]
    tab.press("Merge Al")
    assert "2 people" in tab.text


def test_hostile_names_stay_text(tab, files):
    name, place = "<img src=x onerror=console.log(1)>", "50% & <b>/?#+"
    paths = files(
        form=f"Name,1st choice,2nd choice\n{name},{place},Optics\n=1+1,Optics,{place}\nCy,Optics,",
        seats=f"Project,Capacity\n{place},1\nOptics,2\n",
    )
    tab.drop(*paths)
    tab.press("find allocations")
    tab.person(name)
    tab.press(f"Pin {place}")
    assert f"{name} has {place}" in tab.text and not tab.has("img, b")
    assert tab.places()["'=1+1"] == {"Optics"}
    assert "<img" not in tab.download("All letters, to print").read_text("utf-8")
    tab.agrees_with_the_command()


def test_a_stopped_search_says_so(tab):
    # Too hard to be proved before the reload.
    market = tiematch.random_market(20_000, 2_000, length=3, ties=0.2, right_capacity=10, seed=1)
    tiematch.write(market, "market.json")
    tab.drop("market.json")
    tab.press("find allocations", wait=False)
    tab.page.wait_for_selector("text=Best without stability")
    tab.page.reload()
    assert "Looking for better" in tab.text
    tab.press("Stop")
    assert "The search was stopped" in tab.text
    rows = tab.page.locator(".ways tbody tr").all()
    placed = {r.locator("th").inner_text(): r.locator("td").first.inner_text() for r in rows}
    most = max(int(count.replace(",", "")) for count in placed.values())
    titled = (
        count for text, count in placed.items() if "most placed" in text.split("\n")[0].lower()
    )
    assert all(count == f"{most:,}" for count in titled)
    assert len(tab.places()) >= len(tiematch.allocate(market, "lottery"))
    tab.agrees_with_the_command()

"""Whole rounds in headless Chromium, from dropped files to downloads."""

import base64
import csv
import re
from pathlib import Path

import pytest

import tiematch

from markets import EXAMPLES, ROOT
from running import run
from serving import served

FILES = ROOT / "tests/reading/files"
DROP = """files => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of files) {
        dataTransfer.items.add(new File([Uint8Array.from(atob(text), c => c.charCodeAt(0))], name));
    }
    document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
}"""


@pytest.fixture
def page(browser, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with served() as address, browser.new_context() as context:
        page, trouble = context.new_page(), []
        page.on("console", lambda message: trouble.append(message.text))
        page.on("pageerror", trouble.append)
        page.on("request", lambda r: r.url.startswith(address.split("?")[0]) or trouble.append(r))
        page.goto(address)
        yield page
        assert not trouble


def drop(page, *paths):
    files = [(Path(p).name, base64.b64encode(Path(p).read_bytes()).decode()) for p in paths]
    page.wait_for_load_state()
    with page.expect_navigation():
        page.evaluate(DROP, files)


def press(page, name, wait=True):
    with page.expect_navigation():
        page.get_by_role("button", name=name).first.click()
    if wait:
        page.wait_for_selector("#running", state="detached")


def text(page):
    return page.inner_text("main")


def find(page, name):
    page.click("nav >> text=Adjust")
    page.fill("[name=q]", name)
    press(page, "Search")


def download(page, label):
    page.click("nav >> text=Finish")
    with page.expect_download() as started:
        page.get_by_role("link", name=label).click()
    started.value.save_as(started.value.suggested_filename)
    return Path(started.value.suggested_filename)


def agrees_with_the_command(page):
    """Gives the rows of the result."""
    saved, result, letters = (download(page, n) for n in ("whole round", "Plain list", "Letters"))
    done = run("allocate", saved, "-o", "again.csv")
    assert re.search("gives the saved result|stopped early", done.err)
    assert run("why", saved, "--all", "-o", "again-letters.csv").status == 0
    assert result.read_bytes() == Path("again.csv").read_bytes()
    assert letters.read_bytes() == Path("again-letters.csv").read_bytes()
    return list(csv.reader(result.read_text("utf-8-sig").splitlines()))[1:]


def test_a_forms_export(page):
    paths = [FILES / "microsoft-forms-ranking" / name for name in ("form.xlsx", "seats.csv")]
    drop(page, *paths[::-1])
    press(page, "find allocations")
    press(page, "Use this: ")
    page.click("nav >> text=Choose")
    with page.expect_navigation():
        page.click("tr:has-text('without stability') button")
    rows, best = agrees_with_the_command(page), tiematch.allocate(tiematch.read(*paths))
    assert sorted(int(row[2]) for row in rows) == [
        rank for rank, times in best.rank_counts("left").items() for _ in range(times)
    ]
    assert len(tiematch.read_matching(best.market, download(page, "Workbook"))) == len(best)
    assert "got their first choice" in download(page, "Page").read_text("utf-8")


def test_a_question_and_pasted_cells(page, files):
    drop(page, *files(teams="Team,Optics,Soil\nAda,2,1\nBo,1,2\nCy,2,1\n"))
    page.click("text=Paste cells")
    page.fill("textarea", "Lab\tCapacity\nOptics\t1\nSoil\t2\n")
    press(page, "Add this table")
    assert "find allocations" not in text(page)
    press(page, re.compile("^ranks"))
    press(page, "find allocations")
    assert [row[1] for row in agrees_with_the_command(page)] == ["Soil", "Optics", "Soil"]


def test_a_misspelling_and_hostile_names(page, files):
    name = "<img src=x onerror=console.log(1)>"
    paths = files(
        form=f"Name,1st choice,2nd choice\n{name},Soil,Optics\n=1+1,Optisc,Soil\nCy,Optics,Soil\n",
        seats="Project,Capacity\nSoil,1\nOptics,2\n",
    )
    drop(page, *paths)
    assert "Read “Optisc” as Optics" in text(page)
    press(page, "Accept")
    press(page, "find allocations")
    find(page, "img")
    assert f"{name} has Soil" in text(page) and not page.query_selector("img")
    assert agrees_with_the_command(page)[1][:2] == ["'=1+1", "Optics"]
    assert "Optisc" in Path("form.csv").read_text()


def test_supervisors_pins_undo_late_changes_and_reopening(page):
    drop(page, *sorted((ROOT / "src/tiematch/app/example").glob("*.csv")))
    press(page, "rules first")
    page.get_by_label("Capacity of Dr Vale").fill("4")
    press(page, "Save, and find")
    first = agrees_with_the_command(page)
    assert "Dr Vale (4 of 4)" in text(page)

    agent, place = first[0][:2]
    find(page, agent)
    with page.expect_navigation():
        page.click("#person tr:not(.chosen) >> text=Pin")
    page.wait_for_selector("#running", state="detached")
    if "without stability" in text(page):
        press(page, "without stability")
    assert re.search(f"Pinned {agent} with .* moved", text(page))
    assert agrees_with_the_command(page)[0][1] != place
    Path("round.tiematch").rename("pinned.tiematch")
    page.click("nav >> text=Adjust")
    press(page, "Undo")
    assert agrees_with_the_command(page) == first

    page.click("nav >> text=Adjust")
    press(page, "keep everyone in place")
    find(page, agent)
    press(page, "Withdraw")
    later = agrees_with_the_command(page)
    assert all(row in later for row in first[1:]) and first[0] not in later

    page.click("nav >> text=Files")
    drop(page, "pinned.tiematch")
    find(page, agent)
    assert "Unpin" in text(page)
    assert download(page, "whole round").read_bytes() == Path("pinned.tiematch").read_bytes()


def test_a_pin_that_cannot_be_stable_loses_nothing(page):
    drop(page, EXAMPLES / "students.csv", EXAMPLES / "projects.csv")
    press(page, "find allocations")
    before = agrees_with_the_command(page)
    find(page, "Chen")
    press(page, "Pin Bee Census")
    assert "No weakly stable matching" in text(page)
    assert agrees_with_the_command(page) == before


def test_a_reload_in_mid_run_and_stop(page):
    # Too large to be proved before the reload.
    market = tiematch.random_market(5000, 500, length=4, ties=0.6, right_capacity=10, seed=1)
    tiematch.write(market, "market.json")
    drop(page, "market.json")
    press(page, "find allocations", wait=False)
    page.wait_for_selector("text=Improved lottery")
    page.reload()
    assert "Looking for better" in text(page) and "Lottery" in text(page)
    press(page, "Stop")
    assert len(agrees_with_the_command(page)) >= len(tiematch.allocate(market, "lottery"))

"""The page, driven in headless Chromium."""

import io
import re
from contextlib import contextmanager
from random import Random

import pytest

import tiematch
from tiematch.report import letters

from markets import EXAMPLES, KNOWN, as_set, seeded, wpi
from running import run

READ_EACH_ACCOUNT = """buttons => buttons.map(button => {
    button.click();
    return [...document.querySelectorAll("#result, #why li")].map(line => line.textContent);
})"""


@pytest.fixture
def opened(browser, tmp_path):
    @contextmanager
    def open_page(item, width=1200):
        path, trouble = tmp_path / "report.html", []
        tiematch.write_report(item, path)
        page = browser.new_page(viewport={"width": width, "height": 900})
        page.on("console", lambda message: trouble.append(message.text))
        page.on("pageerror", trouble.append)
        page.on("request", lambda r: r.url == path.as_uri() or trouble.append(r.url))
        page.goto(path.as_uri())
        yield page
        page.close()
        assert not trouble

    return open_page


def in_table(page):
    rows = page.eval_on_selector_all(
        "#table tbody tr", "rows => rows.map(r => [...r.cells].map(c => c.textContent))"
    )
    return {
        (row[0], partner) for row in rows for partner in row[1].split(", ") if partner != "none"
    }


def saved(page, market):
    with page.expect_download() as download:
        page.click("#save")
    return tiematch.read_matching(market, io.BytesIO(download.value.path().read_bytes()))


@pytest.mark.parametrize("name", ["ten-rotations", "many-to-many", "festival"])
def test_clicks_give_the_matching_of_the_closed_set(name, opened):
    market = (
        tiematch.Market(**KNOWN[name]["market"])
        if name in KNOWN
        else tiematch.read(EXAMPLES / "festival.json")
    )
    lattice, random, applied = tiematch.Lattice(market), Random(0), set()
    below = [set(lattice.rotations_of(matching)) for matching in lattice.irreducibles()[1:]]
    with opened(market) as page:
        for rotation in random.choices(range(len(below)), k=12):
            page.click(f"[data-rotation='{rotation}']")
            undone = {other for other in applied if rotation in below[other]}
            applied = applied - undone if undone else applied | below[rotation]
            expected = lattice.from_rotations(applied)
            assert in_table(page) == as_set(expected)
            bars = page.locator("#charts svg").first.locator(".value").all_text_contents()[:-1]
            assert {r: int(n) for r, n in enumerate(bars, 1) if int(n)} == expected.rank_counts(
                "left"
            )
        shown = page.eval_on_selector_all("#table tbody button", READ_EACH_ACCOUNT)
        assert [lines[0] for lines in shown] == [
            tiematch.why(market, name, expected, side="left").text.split("\n")[0]
            for name in market.left
        ]
        for optimal in ("right", "egalitarian", "left"):
            page.click(f"[data-go={optimal}]")
            assert saved(page, market) == lattice.optimum(optimal)
        page.locator("[data-class]").last.click()
        assert in_table(page) == as_set(lattice.optimum("right"))


def test_the_page_gives_the_same_reasons_as_python(opened):
    kinds = set()
    for seed in range(0, 64, 5):
        market = tiematch.Market(**seeded(seed))
        pairs = tiematch.solve(market, "weak", aim="lottery").pairs
        matching = tiematch.Matching(market, pairs[seed % 2 :])
        with opened(matching) as page:
            for side, names in enumerate((market.left, market.right)):
                page.check(f"[name=side][value='{side}']")
                shown = page.eval_on_selector_all("#table tbody button", READ_EACH_ACCOUNT)
                for name, lines in zip(names, shown, strict=True):
                    account = tiematch.why(market, name, matching)
                    assert lines == account.text.split("\n")
                    kinds |= {reason.kind for reason in account.reasons}
    assert len(kinds) >= 5


def test_keyboard_search_sort_and_a_narrow_window(opened):
    market = tiematch.read(EXAMPLES / "festival.json")
    lattice = tiematch.Lattice(market)
    with opened(market, width=360) as page:
        page.focus("[data-rotation='0']")
        for key in ("ArrowDown", "Enter"):
            page.keyboard.press(key)
        assert in_table(page) == as_set(lattice.from_rotations([1]))
        page.fill("#search", "BARN")
        assert {pair[1] for pair in in_table(page)} == {"Barn"}
        page.fill("#search", "")
        page.locator("#table th button").first.dblclick()
        assert page.locator("#table tbody button").all_text_contents() == sorted(
            market.left, reverse=True
        )
        assert page.evaluate("document.documentElement.scrollWidth") <= 360


@pytest.mark.parametrize("tied", [False, True])
def test_names_stay_text(tied, opened):
    a, b, x, y = "</script><b>", "<img src=x onerror=alert(1)>", "=\"&amp;'{agent}", "<!--<script>"
    right = {x: [[a, b]], y: []} if tied else {x: [b, a], y: [a, b]}
    market = tiematch.Market({a: [x, y], b: [y, x]}, right, side_names=("<i>", "</style>"))
    with opened(market) as page:
        page.locator("#table tbody button").first.click()
        assert page.locator("#agent h3").first.text_content() == a
        assert page.locator("b, i, img").count() == 0
        assert saved(page, market) == tiematch.solve(market, "best")


def test_a_large_order_gives_way_to_a_summary(opened):
    market = tiematch.irving_leather(64)
    with opened(market) as page:
        assert "2,016 rotations is not drawn" in page.text_content("#lattice")
        page.click("[data-go=right]")
        assert saved(page, market) == tiematch.solve(market, optimal="right")


def test_an_empty_market_opens(opened):
    with opened(tiematch.Market({}, {})) as page:
        assert page.text_content("#row-count") == "0 left agents."


def test_the_page_says_when_demands_narrow_the_lattice(tmp_path):
    path = tmp_path / "report.html"
    for demands in ((), ("--force", "Amber,Barn")):
        assert run("report", EXAMPLES / "festival.json", *demands, "-o", path).status == 0
        assert ("meet the forced and forbidden" in path.read_text("utf-8")) == bool(demands)


def test_a_wpi_page_is_small(tmp_path):
    path = tmp_path / "wpi.html"
    assert run("report", *wpi(2017), "--effort", 0.01, "-o", path).status == 0
    assert path.stat().st_size < 3_000_000
    assert "Beside a lottery" in path.read_text("utf-8")


def test_the_page_has_no_folder_no_clipped_figure_and_shows_the_unplaced(opened, tmp_path):
    tiematch.write(tiematch.random_market(1300, 1208, length=2), tmp_path / "market.json")
    matching = tiematch.solve(tiematch.read(tmp_path / "market.json"))
    with opened(matching) as page:
        assert str(tmp_path) not in page.content() and "market.json" in page.content()
        chart = page.locator("#charts svg").first
        assert chart.locator(".label").last.text_content() == "Unplaced"
        assert chart.locator(".value").last.text_content() == str(1300 - len(matching))
        assert page.eval_on_selector_all(
            "#charts .value",
            "all => all.every(t => t.getBoundingClientRect().right"
            " <= t.ownerSVGElement.getBoundingClientRect().right)",
        )


def test_withdrawals_and_supervisors_limits_are_shown(opened):
    market = tiematch.Market(
        {"Ada": ["Soil"], "Bo": ["Soil"]},
        None,
        left_capacities={"Bo": 0},
        right_capacities={"Soil": 3},
        supervisors={"Lund": {"projects": ["Soil"], "capacity": 2}},
    )
    with opened(market) as page:
        assert in_table(page) == {("Ada", "Soil"), ("Bo", "not taking part")}
        bars = page.locator("#charts svg").nth(2).locator(".value").all_text_contents()
        assert bars == ["1 of 3", "1 of 2", "1 of 3"]


def test_each_letter_is_printed_on_a_sheet_of_its_own(browser):
    market = tiematch.Market({name: ["Soil"] for name in ("Ada", "Bo", "Cy")}, None)
    page = browser.new_page()
    page.set_content(letters.page(tiematch.allocate(market)))
    assert page.inner_text("article").startswith("Dear Ada,\n\nThe places")
    assert len(re.findall(rb"/Type\s*/Page\b", page.pdf())) == 3
    page.close()

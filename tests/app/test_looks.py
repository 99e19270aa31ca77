"""Every page fits 768 pixels, and its text has the contrast that WCAG AA asks for."""

import pytest

from browsing import opened

LEAST_CONTRAST = 4.5
WEAKEST = """() => {
    const parts = (colour) => colour.match(/[0-9.]+/g).map(Number);
    const light = (colour) => parts(colour).slice(0, 3).reduce((sum, part, at) => {
        const own = part / 255;
        const linear = own <= 0.04045 ? own / 12.92 : ((own + 0.055) / 1.055) ** 2.4;
        return sum + [0.2126, 0.7152, 0.0722][at] * linear;
    }, 0);
    let weakest = [99, ""];
    for (const own of document.querySelectorAll("body *:not(svg *)")) {
        const hasText = [...own.childNodes].some((n) => n.nodeType === 3 && n.data.trim());
        if (!(hasText || own.matches("input, select")) || !own.checkVisibility()) continue;
        let ground = own;
        const isClear = one => parts(getComputedStyle(one).backgroundColor)[3] === 0;
        while (isClear(ground)) ground = ground.parentElement;
        const both = [getComputedStyle(own).color, getComputedStyle(ground).backgroundColor];
        const [dark, bright] = both.map(light).sort((a, b) => a - b);
        const ratio = (bright + 0.05) / (dark + 0.05);
        if (ratio < weakest[0]) weakest = [ratio, own.outerHTML.slice(0, 100)];
    }
    return weakest;
}"""


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_contrast_and_width(theme, browser, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with opened(browser, color_scheme=theme, viewport={"width": 768, "height": 900}) as tab:

        def check():
            tab.page.evaluate("document.querySelectorAll('details').forEach(d => d.open = true)")
            ratio, where = tab.page.evaluate(WEAKEST)
            assert LEAST_CONTRAST <= ratio < 21, (tab.page.url, where)
            assert tab.page.evaluate("document.documentElement.scrollWidth") <= 768, tab.page.url

        check()
        paper = tab.page.evaluate("getComputedStyle(document.body).backgroundColor")
        assert (paper == "rgb(255, 255, 255)") == (theme == "light")
        tab.press("Try the example")
        tab.press("find allocations")
        tab.person("Chen")
        tab.press("Try this move")
        check()
        tab.press("Make this change")
        tab.go("Seats")
        tab.fill(Seats_of_Old_Maps="x")
        tab.press("Save these numbers")
        check()
        for step in (
            "Rounds",
            "Files",
            "People",
            "Rules",
            "Results",
            "Letters",
            "History",
            "Choose",
        ):
            tab.go(step)
            check()
        tab.press("Compare")
        check()

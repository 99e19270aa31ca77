"""Use the app in a browser as an organiser would, by what its pages say."""

import base64
import csv
import json
import re
from contextlib import contextmanager
from pathlib import Path

from running import run
from serving import served

_DROP = """files => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of files) {
        dataTransfer.items.add(new File([Uint8Array.from(atob(text), c => c.charCodeAt(0))], name));
    }
    document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
}"""
_NOT_THEIR_WORDS = re.compile(
    r"(?:left|right) agent|Python|(?<![\w-])--[a-z]|the answer '|\w=['\"]"
    r"|tiematch (?:plan|allocate)|fault in tiematch"
)
_LONGEST_SEARCH = 300_000


class Tab:
    """Every page that it reaches is checked for words that are not an organiser's."""

    def __init__(self, page):
        self.page = page

    @property
    def text(self):
        return self.page.inner_text("main")

    def of(self, selector):
        return self.page.inner_text(selector)

    def has(self, selector):
        return self.page.query_selector(selector) is not None

    def settle(self, wait=True):
        self.page.wait_for_selector("body:not(.busy)", timeout=_LONGEST_SEARCH)
        if wait:
            self.page.wait_for_selector("#running", state="detached", timeout=_LONGEST_SEARCH)
        kept = re.sub(r"\S*/\S*", "", self.page.text_content("main"))  # A folder may say anything.
        assert not _NOT_THEIR_WORDS.search(kept), _NOT_THEIR_WORDS.search(kept)

    def go(self, step):
        with self.page.expect_navigation():
            self.page.click(f"nav >> text={step}")
        self.page.wait_for_load_state()
        self.settle(wait=False)

    def drop(self, *paths):
        files = [(Path(p).name, base64.b64encode(Path(p).read_bytes()).decode()) for p in paths]
        self.page.evaluate(_DROP, files)
        self.settle()

    def press(self, name, wait=True, within="main"):
        self.page.locator(within).get_by_role("button", name=name).first.click()
        self.settle(wait)

    def follow(self, name):
        self.page.locator("main").get_by_role("link", name=name).first.click()
        self.page.wait_for_load_state()
        self.settle()

    def unfold(self, words):
        summary = self.page.locator("summary", has_text=words).first
        if not summary.evaluate("own => own.parentElement.open"):
            summary.click()

    def fill(self, within="main", **values):
        for label, value in values.items():
            field = self.page.locator(within).get_by_label(label.replace("_", " ")).first
            field.fill(str(value))

    def person(self, name):
        self.go("People")
        self.page.fill("[name=q]", name)
        self.press("Search")
        with self.page.expect_navigation():
            self.page.get_by_role("link", name=name, exact=True).click()
        self.page.wait_for_load_state()
        self.settle()

    def add_rule(self, kind, **values):
        self.go("Rules")
        form = self.page.locator(f"form:has(#rule-{kind})")
        for name, value in values.items():
            field = form.locator(f"[name={name}]")
            is_list = field.evaluate("own => own.tagName") == "SELECT"
            field.select_option(label=value) if is_list else field.fill(str(value))
        self.page.wait_for_selector(f"form:has(#rule-{kind}) output:has-text('concerns')")
        self.page.click(f"#add-{kind}")
        self.settle()

    def download(self, label):
        self.go("Letters")
        with self.page.expect_download(timeout=_LONGEST_SEARCH) as started:
            self.page.get_by_role("link", name=label).first.click()
        started.value.save_as(started.value.suggested_filename)
        return Path(started.value.suggested_filename)

    def rows(self, label):
        with self.download(label).open(encoding="utf-8-sig", newline="") as file:
            return list(csv.reader(file))[1:]

    def places(self):
        """By person, as the plain list has them."""
        found = {}
        for name, place, *_ in self.rows("Plain list"):
            found.setdefault(name, set()).add(place)
        return found

    def agrees_with_the_command(self, is_run_again=True):
        """The round's file gives the same result and letters."""
        saved, result = self.download("whole round"), self.download("Plain list")
        letters = self.download("All letters, for a mail merge, as CSV")
        if is_run_again:
            done = run("allocate", saved, "-o", "again.csv")
            assert re.search("gives the saved result|stopped early", done.err), done.err
            assert result.read_bytes() == Path("again.csv").read_bytes()
        assert run("why", saved, "--all", "-o", "again-letters.csv").status == 0
        ours, theirs = (
            list(csv.reader(path.open(encoding="utf-8-sig", newline="")))
            for path in (letters, Path("again-letters.csv"))
        )
        assert [row[: len(theirs[0])] for row in ours] == theirs
        return json.loads(saved.read_bytes())


@contextmanager
def opened(browser, *arguments, is_killed=False, **settings):
    """The app in a new browser, with its rounds in the folder `kept`."""
    with (
        served(Path("kept").absolute(), *arguments, is_killed=is_killed) as address,
        browser.new_context(**settings) as context,
    ):
        page, trouble = context.new_page(), []
        page.on("console", lambda message: trouble.append(message.text))
        page.on("pageerror", trouble.append)
        page.on("dialog", lambda dialog: dialog.accept())
        page.on("request", lambda r: r.url.startswith(address.split("?")[0]) or trouble.append(r))
        page.goto(address)
        yield Tab(page)
        assert not trouble

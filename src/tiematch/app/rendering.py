"""A page, from its module's values and its template."""

import secrets
from functools import cache
from urllib.parse import urlencode

from jinja2 import ChoiceLoader, Environment, PackageLoader
from markupsafe import Markup, escape

from ..report import rendering
from ..words import shown
from . import pages, wording
from .forms import Query, reference
from .intake import NOUNS
from .workspace import Workspace

STEPS = ("rounds", "files", "people", "seats", "rules", "choose", "results", "letters", "history")


@cache
def environment() -> Environment:
    report = rendering.environment()
    assert report.loader is not None
    made = report.overlay(loader=ChoiceLoader([PackageLoader(__package__), report.loader]))
    made.filters = made.filters | {
        "ref": reference,
        "plainly": wording.plainly,
        "foreseen": wording.foreseen,
        "sentence": wording.sentence,
        "with_lines": _with_lines,
        "number": "{:,}".format,
    }
    return made


def _with_lines(text: str) -> Markup:
    """Only its line breaks are left as they are."""
    return Markup("\n").join(escape(shown(line)) for line in text.split("\n"))


def page(name: str, space: Workspace, query: Query) -> str:
    """A message is shown once."""
    values = pages.PAGES[name].show(space, query)
    message, space.message, markets = space.message, "", space.state.markets
    kept = {key: value for key, value in query.items() if key != "failed"}

    def link(**changed: object) -> str:
        return f"{name}?{urlencode({k: v for k, v in (kept | changed).items() if v != ''})}"

    return (
        environment()
        .get_template(f"{name}.html")
        .render(
            values,
            space=space,
            round=space.round,
            state=space.state,
            nouns=markets.whole.side_names if markets else NOUNS,
            page=name,
            query=kept,
            link=link,
            once=secrets.token_hex(8),
            steps=STEPS,
            open_pages=pages.open_pages(space),
            message=message.splitlines(),
        )
    )

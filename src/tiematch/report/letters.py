"""The letters as one self-contained page to print, with a sheet for each."""

from collections.abc import Sequence

from ..explain.letter_text import DEFAULT_TEXT, composed
from ..model.matching import Matching
from .rendering import render


def page(matching: Matching, text: str = DEFAULT_TEXT, agents: Sequence[int] | None = None) -> str:
    """For those left agents, by number, or for all. It has no script."""
    # A template spells out control characters, so it is given lines, and no tabs.
    letters = [own.expandtabs().split("\n") for own in composed(matching, text, agents)]
    return render("letters.html", letters=letters)

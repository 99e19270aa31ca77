"""Where a market came from."""

import os
from typing import Any, NamedTuple


class Input(NamedTuple):
    name: str
    """As messages give it."""
    path: str
    """Absolute; empty if it was not a file."""
    sha256: str

    @property
    def base_name(self) -> str:
        return os.path.basename(self.name)


class Origin(NamedTuple):
    source: str = ""
    notices: tuple[str, ...] = ()
    """What the reader repaired."""
    inputs: tuple[Input, ...] = ()
    options: tuple[tuple[str, Any], ...] = ()
    """The reading options that were given."""
    emails: tuple[str, ...] = ()
    """For each left agent, if the input had them."""
    has_right_lists: bool = True
    """If not, the right side's were made from those who apply."""
    merit: tuple[int, ...] = ()
    """If those lists follow one order: a key for each left agent, the smaller the better."""
    unlisted: tuple[tuple[int, int], ...] = ()
    """The agents of pairs that an organiser made by hand. The left one did not list the right."""

    @property
    def paths(self) -> tuple[str, ...]:
        return tuple(given.path for given in self.inputs if given.path)

    def without_folders(self, text: str) -> str:
        """For whatever is sent on: a folder's name is nobody else's business."""
        for given in sorted(self.inputs, key=lambda given: -len(given.name)):
            text = text.replace(given.name, given.base_name)
        return text

"""The parts of a whole reading: what each table is used for, and the sides that this gives."""

from typing import NamedTuple

from .layout import Layout, Names


class Use(NamedTuple):
    """A layout's part in a market. `rows` is the side of its first axis, or "either"."""

    layout: Layout
    rows: str
    raters: tuple[int, ...] = ()
    """The axes whose opinions it holds."""

    def axis(self, side: int) -> int:
        return side ^ (self.rows != "left")


class Core(NamedTuple):
    """The tables that hold preferences, and each side's names as far as they give them."""

    uses: tuple[Use, ...]
    sides: tuple[Names, Names]
    score: float
    misfit: float = 0
    is_open: bool = False
    """Whether the right side is still to be listed by another table."""

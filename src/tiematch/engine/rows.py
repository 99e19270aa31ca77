"""What the engine knows of one agent, kept side by side.

On a large market each step lands on a random agent and waits for memory. With a row for each agent
it waits once, and not once for each array. A kernel still reads a field as an array of its own:
`rows["holding"].data` is a view with a stride. An agent's row divides a cache line evenly, so a new
field is better kept in an array apart.
"""

from typing import Any

import numpy as np

from .arrays import Array

_CACHE_LINE = 64


def _row(names: str, wide: str = "") -> np.dtype[Any]:
    fields: list[tuple[str, Any]] = [(name, np.int32) for name in names.split()]
    return np.dtype(fields + [(name, np.longlong) for name in wide.split()], align=True)


PROPOSER = _row("tie_start tie_end holding stamp cursor", wide="visit")
RECEIVER = _row("bound level above at_bound firm seat_start", wide="visit")
SEAT = _row("pair owner rank")
LINK = _row("owner seat parent pair receiver")
"""Of an alternating path: `owner` gives up its `seat` to the link `parent`, and takes `pair`."""
COMMITTED = _row("depth last_move cut cut_end")
"""In the search for rotations. `cut` is a receiver's cutoff, or where a proposer's tie starts."""


def zero_rows(count: int, row: np.dtype[Any]) -> Array:
    """The first starts on a cache line."""
    size = count * row.itemsize
    cells = np.zeros(size + _CACHE_LINE, np.uint8)
    first = -cells.ctypes.data % _CACHE_LINE
    return cells[first : first + size].view(row)


def prefetch(cell: int) -> None:
    """Compiled, `prefetch(array[i])` starts to load that cell into the cache: see sorting.pxd."""

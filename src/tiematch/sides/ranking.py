"""Turn rows of keys, of which the least is best, into preference lists."""

from typing import Any

from ..engine.arrays import View, zeros

try:
    import cython
except ImportError:
    from ..engine import uncompiled as cython

UNLISTED = float("inf")


def rank_cells(keys: Any, order: Any, closeness: float, ranks: Any) -> View:
    """Number each row's distinct keys from 1, into `ranks`. Unlisted cells are left as they are.

    All three are matrices, and `order` sorts each row of `keys`. The result flags each row in which
    two keys differ, but by at most `closeness` of their size.
    """
    rows, width = keys.shape[0], keys.shape[1]
    is_doubtful = zeros(rows, "u1")
    with cython.nogil:
        for row in range(rows):
            number = 0
            previous = 0.0
            for place in range(width):
                column = order[row, place]
                key = keys[row, column]
                if key == UNLISTED:
                    break
                if number == 0 or key != previous:
                    if number > 0 and key - previous <= abs(previous) * closeness:
                        is_doubtful[row] = 1
                    number += 1
                ranks[row, column] = number
                previous = key
    return is_doubtful


def list_rows(ranks: Any, partner: View, rank: View, sizes: View) -> int:
    """Write each row's list, leaving out cells of rank 0, and give the number of entries.

    It is a counting sort, so a tie lists its members in the matrix's order.
    """
    rows, width = ranks.shape[0], ranks.shape[1]
    next_place = zeros(width + 1)
    end = 0
    with cython.nogil:
        for row in range(rows):
            for number in range(width + 1):
                next_place[number] = 0
            for column in range(width):
                next_place[ranks[row, column]] += 1
            sizes[row] = width - next_place[0]
            for number in range(1, width + 1):
                members = next_place[number]
                next_place[number] = end
                end += members
            for column in range(width):
                number = ranks[row, column]
                if number > 0:
                    partner[next_place[number]] = column
                    rank[next_place[number]] = number
                    next_place[number] += 1
    return end

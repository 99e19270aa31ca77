"""Score matrices: higher is better, and float noise must not hide a tie."""

from typing import Any

import numpy as np

from ..engine.arrays import Array, offsets
from ..engine.graph import Entries
from ..errors import InputError
from ..words import listed, quoted
from . import ranking
from .names import Name, check_size, checked_names

SIGNIFICANT_DIGITS = 12
_CELLS_AT_ONCE = 2**17
"""So that the work on some rows stays in the cache."""


def rounded_order(scores: Array) -> Array:
    """Integers that compare as the finite scores do once rounded to 12 significant digits."""
    values, inverse = np.unique(scores, return_inverse=True)
    rounded = values.astype(float)
    # Rounding can only join values that are close already, so only those need exact decimals.
    with np.errstate(over="ignore"):
        close = np.diff(rounded) <= np.abs(rounded[1:]) * 10.0 ** (2 - SIGNIFICANT_DIGITS)
    doubtful = np.flatnonzero(np.append(close, False) | np.append(False, close))[: len(values)]
    # A whole number that a float holds exactly has no noise in it.
    doubtful = doubtful[(rounded[doubtful] % 1 != 0) | (np.abs(rounded[doubtful]) >= 2**53)]
    rounded[doubtful] = [float(f"{x:.{SIGNIFICANT_DIGITS}g}") for x in rounded[doubtful].tolist()]
    number: Array = np.cumsum(np.append(False, rounded[1:] != rounded[:-1]))
    return number[inverse]


def entries_from_scores(scores: Array, zero_acceptable: bool) -> Entries:
    """A list for each row. NaN is unacceptable, and so is 0 unless `zero_acceptable`."""
    rows, width = scores.shape
    partner, rank = (np.empty(scores.size, np.int32) for _ in range(2))
    sizes, step, end = np.zeros(rows, np.int32), max(1, _CELLS_AT_ONCE // max(1, width)), 0
    for first in range(0, rows, step):
        keys = np.negative(scores[first : first + step], order="C")
        keys[np.isnan(keys) if zero_acceptable else np.isnan(keys) | (keys == 0)] = np.inf
        ends = partner[end:].data, rank[end:].data
        end += ranking.list_rows(_ranks(keys).data, *ends, sizes[first : first + step].data)
    if end < scores.size:
        partner, rank = partner[:end].copy(), rank[:end].copy()
    return Entries(offsets(sizes), partner, rank)


def _ranks(keys: Array) -> Array:
    """Each cell's rank in its row, by rising key; 0 where the key is infinite."""
    order, ranks = np.argsort(keys, axis=1), np.zeros(keys.shape, np.int32)
    closeness = 10.0 ** (3 - SIGNIFICANT_DIGITS)
    is_doubtful = ranking.rank_cells(keys.data, order.data, closeness, ranks.data)
    for row in np.flatnonzero(is_doubtful).tolist():
        is_listed = ranks[row] > 0
        ranks[row, is_listed] = rounded_order(keys[row, is_listed]) + 1
    return ranks


def aligned(left: Any, right: Any) -> tuple[Array, Array, list[list[Name] | None]]:
    """Both matrices in one order of rows and columns, with the names of those if there are any.

    Without a right matrix, the left one stands for both.
    """
    first, first_labels = _matrix(left, "left_scores")
    if right is None:
        return first, first, first_labels
    second, second_labels = _matrix(right, "right_scores")
    if first.shape != second.shape:
        raise InputError(
            f"left_scores is {first.shape[0]} × {first.shape[1]} but right_scores is "
            f"{second.shape[0]} × {second.shape[1]}; both have a row for each left agent and a "
            "column for each right agent"
        )
    labels = []
    for axis, (ours, theirs) in enumerate(zip(first_labels, second_labels, strict=True)):
        if ours is not None and theirs is not None and ours != theirs:
            position = {name: i for i, name in enumerate(theirs)}
            if missing := [quoted(name) for name in ours if name not in position]:
                raise InputError(
                    f"right_scores has no {('row', 'column')[axis]} for {listed(missing)}; "
                    "label both alike, left agents down and right agents across"
                )
            second = second.take([position[name] for name in ours], axis)
        labels.append(theirs if ours is None else ours)
    return first, second, labels


def _matrix(scores: Any, where: str) -> tuple[Array, list[list[Name] | None]]:
    rows = columns = None
    if hasattr(scores, "columns") and hasattr(scores, "to_numpy"):
        columns = list(scores.columns)
        first = list(scores[columns[0]]) if columns else []
        if first and all(isinstance(name, str) for name in first):
            rows, columns = first, columns[1:]
            scores = scores[columns]
        elif hasattr(scores, "index"):
            rows = list(scores.index)
        if hasattr(scores, "isna"):
            scores = scores.astype(object).mask(scores.isna(), np.nan)
        scores = scores.to_numpy()
    try:
        matrix = np.asarray(scores, dtype=float)
    except (TypeError, ValueError, OverflowError):
        matrix = np.array(np.nan)
    if matrix.ndim != 2 or np.isinf(matrix).any():
        raise InputError(
            f"{where} must be a matrix of finite numbers, with NaN or 0 for an unacceptable pair"
        )
    check_size(max(matrix.shape), matrix.size, where)
    labels = [None if names is None else checked_names(names, where) for names in (rows, columns)]
    if any(names is not None and len(set(names)) < len(names) for names in labels):
        raise InputError(f"{where}: two rows or two columns have the same label; rename one")
    return matrix, labels

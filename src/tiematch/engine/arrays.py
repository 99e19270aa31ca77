"""Array types and small array helpers.

Kernels index memoryviews, not NumPy arrays: interpreted, those yield plain Python integers, which
are quicker and cannot wrap around.
"""

import sys
from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
View: TypeAlias = "memoryview[int]"
Result = TypeVar("Result")
_LEAST_FOR_A_THREAD = 200_000

INFINITY = 2**31 - 1
"""The cutoff of an agent with a free seat."""


def int32(values: Any) -> Array:
    return np.ascontiguousarray(values, dtype=np.int32)


def view(values: Any) -> View:
    return int32(values).data


def zeros(size: int, dtype: Any = np.int32) -> View:
    """Pages that are never touched cost no memory, so a worst-case size is cheap."""
    return np.zeros(size, dtype).data


def filled(size: int, value: int) -> View:
    return np.full(size, value, np.int32).data


def offsets(sizes: Any) -> Array:
    """Where each of consecutive runs starts, and after them the total."""
    start = np.zeros(len(sizes) + 1, np.int32)
    np.asarray(sizes).cumsum(out=start[1:])
    return start


def lengths_of(start: Array) -> Array:
    """Of consecutive runs. On a small market `np.diff` takes several times as long."""
    lengths: Array = start[1:] - start[:-1]
    return lengths


def owners(start: Array) -> Array:
    """For each position, the run that it lies in."""
    return np.arange(len(start) - 1, dtype=np.int32).repeat(lengths_of(start))


def distinct(values: Array) -> Array:
    """The sorted distinct values; `np.unique` hashes first, which is slower on integers."""
    ordered = np.sort(values)
    first = np.ones(len(ordered), bool)
    first[1:] = ordered[1:] != ordered[:-1]
    return ordered[first]


def for_both_sides(work: Callable[[int], Result], size: int) -> tuple[Result, Result]:
    """`work(0)` and `work(1)`, on two threads if they handle enough items to repay that."""
    if size < _LEAST_FOR_A_THREAD:
        return work(0), work(1)
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(1) as executor:
        second = executor.submit(work, 1)
        return work(0), second.result()


def return_freed_memory() -> None:
    """glibc keeps what NumPy frees, which would add a third to the peak of a large search."""
    if sys.platform == "linux":
        import ctypes

        if trim := getattr(ctypes.CDLL(None), "malloc_trim", None):
            trim(0)

"""The pieces of a lattice as Python objects, made only when they are asked for."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeVar, overload

from ..sides.names import Name, Pair

T = TypeVar("T")


@dataclass(frozen=True)
class Rotation:
    """A smallest step from one class to another: its left agents lose and its right agents gain.

    Where a block has several ways, `removed` and `added` show the one that `Lattice.classes` uses.
    """

    index: int
    """Its place in `Lattice.rotations`."""
    left: tuple[Name, ...]
    """The left agents whose ranks it makes worse."""
    right: tuple[Name, ...]
    """The right agents whose ranks it makes better."""
    removed: tuple[Pair, ...]
    """The pairs that it takes out of the matching."""
    added: tuple[Pair, ...]
    """The pairs that it puts in their place."""


@dataclass(frozen=True)
class Block:
    """Pairs that can be swapped among their agents, with nobody better or worse off."""

    pairs: tuple[Pair, ...]
    """All its pairs, of which a matching holds some."""
    enters: int | None
    """The rotation that brings it, or None if the left-optimal class has it."""
    leaves: int | None
    """The rotation that ends it, or None if the right-optimal class has it."""


@dataclass(frozen=True)
class Outcome:
    """What one agent can get across all the matchings."""

    best_rank: int | None
    """The best rank of any partner that it can have; None if it never has one."""
    worst_rank: int | None
    """The worst rank of any partner that it can have; None if it never has one."""
    fixed: bool
    """Whether it has the very same partners in every matching."""


class Lazy(Sequence[T]):
    """A read-only sequence that makes an item when it is read."""

    def __init__(self, length: int, item: Callable[[int], T]) -> None:
        self._indices = range(length)
        self._item = item

    def __len__(self) -> int:
        return len(self._indices)

    @overload
    def __getitem__(self, index: int) -> T: ...
    @overload
    def __getitem__(self, index: slice) -> list[T]: ...
    def __getitem__(self, index: int | slice) -> T | list[T]:
        if isinstance(index, slice):
            return [self._item(i) for i in self._indices[index]]
        return self._item(self._indices[index])

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Lazy | list | tuple):
            return NotImplemented
        return len(self) == len(other) and all(a == b for a, b in zip(self, other, strict=True))

    def __repr__(self) -> str:
        rest = [f"... {len(self) - 20:,} more"] if len(self) > 20 else []
        return f"[{', '.join([*map(repr, self[:20]), *rest])}]"

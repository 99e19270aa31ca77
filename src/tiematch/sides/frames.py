"""Turn pandas frames and series into the dictionaries and lists that every call takes.

There is a function for each shape of argument, and anything that is not of pandas passes through
unchanged. pandas is never imported here: whoever holds a frame has imported it already.

Labels decide, never positions. An index of integers that has no name may be only pandas' own
*numbering* of the rows, so it is taken for names only where no column can hold them.
"""

import sys
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from ..errors import InputError
from ..words import listed, plural, quoted
from .names import DEFAULT_NOUNS, SIDES, Roster

Rosters: TypeAlias = tuple[Roster, Roster]

UNKNOWN: Rosters = (Roster((), DEFAULT_NOUNS[0]), Roster((), DEFAULT_NOUNS[1]))
"""For a caller that does not know the agents yet."""


class Column(NamedTuple):
    """A column, or a level of the index. A missing cell is None."""

    heading: Any
    cells: list[Any]

    @property
    def names(self) -> list[Any]:
        """A gap makes floats of a column of integers, so whole floats are turned back."""
        return [int(c) if type(c) is float and c.is_integer() else c for c in self.cells]


def is_pandas(given: Any, kinds: tuple[str, ...] = ("DataFrame", "Series")) -> bool:
    pandas = sys.modules.get("pandas")
    # Another thread may be half way through importing it.
    return any(isinstance(given, getattr(pandas, kind, ())) for kind in kinds)


def arguments(given: Mapping[Any, Any], rosters: Rosters) -> dict[Any, Any]:
    """The capacities and rules of `Market`, by keyword, each in the shape that it takes."""
    return {key: _argument(key, value, rosters) for key, value in given.items()}


def _argument(key: Any, value: Any, rosters: Rosters) -> Any:
    word, _, kind = str(key).partition("_")
    if word in SIDES and kind in ("capacities", "minimums"):
        return by_agent(value, key, rosters, SIDES.index(word))
    if word in SIDES and kind == "attributes":
        return _attributes(value, key, rosters, SIDES.index(word))
    if key == "may_close" and _is_mask(value):
        return [name for name, is_so in by_agent(value, key, rosters, 1).items() if is_so]
    if key == "may_close" and is_pandas(value):
        return _only(_columns(value), key, "one column of names").names
    if key == "weights" and (flat := by_pair(value, key, rosters)) is not value:
        nested: dict[Any, dict[Any, Any]] = {}
        for (left, right), number in flat.items():
            nested.setdefault(left, {})[right] = number
        return nested
    if key == "wishes" and is_pandas(value):
        return list(pairs(value, key, UNKNOWN))
    if key in ("together", "apart") and is_pandas(value, ("DataFrame",)):
        rows = zip(*(column.names for column in _table(value)), strict=True)
        return [[name for name in row if name is not None] for row in rows]
    return value


def pairs(given: Any, where: str, rosters: Rosters) -> Any:
    """A list of (left, right). A row that lacks either name is of an unplaced agent: no pair."""
    if not is_pandas(given):
        return given
    if _is_mask(given):
        return [pair for pair, is_so in by_pair(given, where, rosters).items() if is_so]
    if given.ndim == 1 and any(isinstance(cell, tuple | list | np.ndarray) for cell in given):
        return list(given)
    columns = _table(given, least=2)
    if not columns or not len(given):
        return []
    left, right, *_ = _sides_first(columns, where, rosters, width=2)
    return [pair for pair in zip(left.names, right.names, strict=True) if None not in pair]


def by_agent(given: Any, where: str, rosters: Rosters, side: int) -> Any:
    """A dictionary by name, from a series, or from a frame of the names and one more column."""
    if not is_pandas(given):
        return given
    columns = _table(given, least=2)
    if len(columns) != 2:
        raise InputError(f"{where} must have just the names and one column of values; select those")
    if given.ndim == 2 and _headed(columns, rosters, side) == 1:
        columns.reverse()
    names, values = columns[0].names, columns[1].cells
    roster = rosters[side]
    is_by_text = len(roster) > 0 and all(isinstance(name, str) for name in roster.names)
    if names and is_by_text and len(_columns(given)) == 1 and _is_numbering(given.index):
        raise InputError(
            f"{where}: a series is matched by its index, and this one has row numbers; index it "
            f"by the names of the {plural(roster.noun)}, or give a list in their order"
        )
    return _once_each(names, values, where)


def by_pair(given: Any, where: str, rosters: Rosters) -> Any:
    """A dictionary by (left, right), from a row for each pair or from a left × right matrix.

    A missing value is left out. An array has no labels, so it is in the agents' order.
    """
    if isinstance(given, np.ndarray) and given.shape == tuple(map(len, rosters)):
        rows, headings = list(rosters[0].names), list(rosters[1].names)
        lines = [_cells(line) for line in given.T]
    elif not is_pandas(given):
        return given
    elif _has_a_row_a_pair(given, where, rosters):
        left, right, *rest = _sides_first(_table(given, least=3), where, rosters, width=3)
        values = _only(rest, where, "a left name, a right name and one value in each row").cells
        found = _once_each(zip(left.names, right.names, strict=True), values, where)
        return {pair: value for pair, value in found.items() if value is not None}
    else:
        columns = _columns(given)
        corner = columns[0].heading if columns else None
        has_corner = isinstance(corner, str) and rosters[1].find(corner) < 0
        rows = _row_names(given, columns, rosters, 0, has_corner)
        headings, lines = [c.heading for c in columns], [c.cells for c in columns]
    cells = [
        ((name, heading), line[row])
        for row, name in enumerate(rows)
        for heading, line in zip(headings, lines, strict=True)
        if line[row] is not None
    ]
    return _once_each((pair for pair, _ in cells), (value for _, value in cells), where)


def matrices(given: Mapping[str, Any], nouns: tuple[str, str]) -> list[Any]:
    """Those that have a row for each pair become left × right frames, with the same labels."""
    rosters = (Roster((), nouns[0]), Roster((), nouns[1]))
    long = {
        where: by_pair(own, where, rosters)
        for where, own in given.items()
        if is_pandas(own) and _is_plainly_long(own, rosters)
    }
    if not long:
        return list(given.values())
    if any(own is not None and not is_pandas(own) for own in given.values()):
        raise InputError(f"{listed(list(given))}: only one has names; label both alike")
    places: tuple[dict[Any, int], ...] = ({}, {})
    for where in long:  # An agent stays even if all its values are missing.
        columns = _sides_first(_table(given[where], least=3), where, rosters, width=3)
        for place, column in zip(places, columns, strict=False):
            for name in column.names:
                place.setdefault(name, len(place))
    found = dict(given)
    for where, values in long.items():
        matrix = np.full((len(places[0]), len(places[1])), np.nan)
        for (left, right), value in values.items():
            if not isinstance(value, int | float):
                raise InputError(f"{where}[{quoted((left, right))}]: {quoted(value)} is no number")
            matrix[places[0][left], places[1][right]] = value
        found[where] = sys.modules["pandas"].DataFrame(matrix, *map(list, places))
    return list(found.values())


def in_one_order(given: Mapping[str, Any]) -> dict[str, Any]:
    """Columns with an entry a pair. Series whose index holds names are put in the first's order."""
    labelled = [
        where
        for where, own in given.items()
        if is_pandas(own, ("Series",)) and not _is_numbering(own.index)
    ]
    found = dict(given)
    for where in labelled[1:]:
        first, own = given[labelled[0]].index, given[where].index
        if own.equals(first):
            continue
        if not (own.is_unique and first.is_unique and set(own) == set(first)):
            raise InputError(f"{where} and {labelled[0]} have different indexes; label them alike")
        found[where] = given[where].reindex(first)
    return found


def _attributes(given: Any, where: str, rosters: Rosters, side: int) -> Any:
    """From a frame with a column for each attribute, a named series, or a mapping of series."""
    if isinstance(given, Mapping):
        return {
            key: by_agent(own, f"{where}[{quoted(key)}]", rosters, side)
            for key, own in given.items()
        }
    if not is_pandas(given) or (given.ndim == 1 and given.name is None):
        return given
    columns = _columns(given)
    has_corner = len(columns) > 1 and all(rosters[side].find(n) < 0 for n in given.index)
    names = _row_names(given, columns, rosters, side, has_corner)
    values = [_once_each(names, column.cells, where) for column in columns]
    return _once_each([column.heading for column in columns], values, where)


def _row_names(
    given: Any, columns: list[Column], rosters: Rosters, side: int, has_corner: bool
) -> list[Any]:
    """The index. Beside a mere numbering, a column of names is taken out of `columns` instead."""
    if _is_numbering(given.index):
        place = _headed(columns, rosters, side)
        if has_corner and not len(rosters[side]):  # With no agents to go by, only text is sure.
            has_corner = _has_text(columns[0])
        if place is not None or has_corner:
            return columns.pop(place or 0).names
    if given.index.nlevels > 1:
        return list(given.index)
    return Column(None, _cells(given.index)).names


def _is_plainly_long(given: Any, rosters: Rosters) -> bool:
    """Whether it has a row for each pair, as far as can be told without knowing the agents."""
    if given.ndim == 1 or given.index.nlevels == 2:
        return True
    headings = [Column(heading, []) for heading in (*given.index.names, *given.columns)]
    if all(_headed(headings, rosters, side) is not None for side in (0, 1)):
        return True
    if given.shape[1] > 3:
        return False
    columns = _table(given)
    return len(columns) == 3 and _has_text(columns[1]) and not _has_text(columns[2])


def _has_a_row_a_pair(given: Any, where: str, rosters: Rosters) -> bool:
    if _is_plainly_long(given, rosters):
        return True
    if given.shape[1] != 3 or not _is_numbering(given.index):
        return False
    are_partners = [rosters[1].find(heading) >= 0 for heading in given.columns]
    if list(given.columns) == [0, 1, 2] and (all(are_partners) or not len(rosters[1])):
        raise InputError(
            f"{where}: three unheaded columns may be a matrix, or a row for each pair; give a "
            "matrix as an array, or head the columns 'left', 'right' and 'weight'"
        )
    return len(rosters[1]) > 0 and not any(are_partners[1:])


def _sides_first(columns: list[Column], where: str, rosters: Rosters, width: int) -> list[Column]:
    """The left names, the right names, and the rest. Just `width` columns need no headings."""
    left, right = (_headed(columns, rosters, side) for side in (0, 1))
    if left is None or right is None or left == right:
        if len(columns) != width:
            raise InputError(
                f"{where}: it is not clear which columns hold the pairs; head them 'left' and "
                f"'right', or give just {width} columns, counting an index of names"
            )
        is_turned = (left, right) in ((1, None), (None, 0))
        left, right = (1, 0) if is_turned else (0, 1)
    rest = [column for place, column in enumerate(columns) if place not in (left, right)]
    return [columns[left], columns[right], *rest]


def _headed(columns: list[Column], rosters: Rosters, side: int) -> int | None:
    """The place of the one column that is headed as a side: "left", say, or "Student"."""
    words = (SIDES[side], rosters[side].noun.casefold())
    places = [at for at, column in enumerate(columns) if str(column.heading).casefold() in words]
    return places[0] if len(places) == 1 else None


def _table(given: Any, least: int = 0) -> list[Column]:
    """The index and the columns. A numbering is left out, unless it is needed to make `least`."""
    columns, index = _columns(given), given.index
    if _is_numbering(index) and len(columns) != least - 1:
        return columns
    if index.nlevels == 1 and len(index) and all(type(label) is tuple for label in index):
        index = sys.modules["pandas"].MultiIndex.from_tuples(index)
    levels = [
        Column(name, _cells(index.get_level_values(level)))
        for level, name in enumerate(index.names)
    ]
    return levels + columns


def _columns(given: Any) -> list[Column]:
    items = [(given.name, given)] if given.ndim == 1 else given.items()
    return [Column(heading, _cells(column)) for heading, column in items]


def _cells(values: Any) -> list[Any]:
    """In Python's own types. A short float stays the decimal that it prints as."""
    are_missing = values != values if isinstance(values, np.ndarray) else np.asarray(values.isna())
    cells = values.tolist()
    if str(values.dtype).lower() == "float32":
        cells = [float(str(np.float32(c))) if isinstance(c, float) else c for c in cells]
    return [
        None if is_missing else cell.item() if isinstance(cell, np.generic) else cell
        for cell, is_missing in zip(cells, are_missing.tolist(), strict=True)
    ]


def _has_text(column: Column) -> bool:
    return any(isinstance(cell, str) for cell in column.cells)


def _is_numbering(index: Any) -> bool:
    return bool(index.name is None and index.dtype.kind in "iu")


def _is_mask(given: Any) -> bool:
    """Whether it is of pandas, and holds only True and False."""
    if not is_pandas(given) or not given.size:
        return False
    return all(own.kind == "b" for own in ([given.dtype] if given.ndim == 1 else given.dtypes))


def _only(columns: list[Column], where: str, shape: str) -> Column:
    if len(columns) != 1:
        raise InputError(f"{where} must have just {shape}; select those columns")
    return columns[0]


def _once_each(keys: Iterable[Any], values: Iterable[Any], where: str) -> dict[Any, Any]:
    found = {}
    for key, value in zip(keys, values, strict=True):
        try:
            is_repeated = key in found
        except TypeError:
            raise InputError(f"{where}: {quoted(key)} cannot be a name") from None
        if is_repeated:
            raise InputError(f"{where}: {quoted(key)} stands twice; keep one")
        found[key] = value
    return found

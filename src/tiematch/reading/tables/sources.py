"""The files of one reading. Each is loaded once, and each of its tables parsed once."""

from collections.abc import Callable, Mapping
from typing import Any

from ...errors import InputError
from ...model.origin import Input
from ..formats.exports import PARTS, STEPS, TRIED
from ..plan import Source
from . import delimited, files, frames
from .files import File
from .table import Table
from .workbook import Workbook


class Sources:
    """A plan names a file by a label. `find` gives the file of one that was not added."""

    def __init__(self, find: Callable[[str], File] = files.load) -> None:
        self._find = find
        self._files: dict[str, File] = {}
        self._books: dict[str, Workbook] = {}
        self._texts: dict[tuple[str, str | None], bytes] = {}
        self._tables: dict[Source, Table] = {}
        self._frames: list[str] = []

    def add(self, given: Any, number: int) -> str:
        """A path, an open file, a frame, or a dictionary of capacities. Gives its label."""
        if isinstance(given, Mapping):
            rows = [("Name", "Capacity"), *given.items()]
            table = frames.table_of_values(rows, "the dictionary of capacities")
        elif frames.is_frame(given):
            table = frames.table_of(given, f"data frame {number}")
        else:
            file = given if isinstance(given, File) else files.load(given)
            label = file.name + f" ({number})" * (file.name in self._files)
            self._files[label] = file
            return label
        self._frames.append(label := f"{table.name} ({number})")
        self._tables[Source(label)] = table
        return label

    def is_frame(self, label: str) -> bool:
        return label in self._frames

    def file(self, label: str) -> File:
        if label not in self._files:
            self._files[label] = self._find(label)
        return self._files[label]

    def book(self, label: str) -> Workbook:
        if label not in self._books:
            self._books[label] = Workbook(self.file(label))
        return self._books[label]

    def text(self, source: Source) -> bytes:
        key = source.file, source.encoding
        if key not in self._texts:
            self._texts[key] = files.as_utf8(self.file(source.file), source.encoding)
        return self._texts[key]

    def table(self, source: Source) -> Table:
        if source not in self._tables:
            self._tables[source] = self._parsed(source)
        return self._tables[source]

    def with_steps(self, source: Source, is_declined: Callable[[str], bool]) -> Source:
        """With each step that finds its marks in the table."""
        for name, step in TRIED.items():
            if not is_declined(name) and (table := step(self.table(source))):
                source = source._replace(steps=(*source.steps, name))
                self._tables.setdefault(source, table)
        return source

    def parts(self, source: Source) -> list[Source]:
        """One for each of the two tables that it holds; none if it is one table."""
        own = [source._replace(steps=(*source.steps, name)) for name in PARTS]
        return [] if self.table(own[0]) is self.table(source) else own

    def _parsed(self, source: Source) -> Table:
        if source.turned:
            return self.table(source._replace(turned=False)).turned()
        if source.steps:
            before = self.table(source._replace(steps=source.steps[:-1]))
            return STEPS[source.steps[-1]](before) or before
        file = self.file(source.file)
        if not file.is_workbook:
            return delimited.table_of(file, self.text(source), source.delimiter or ",")
        if source.sheet is None:
            raise InputError(f"{file.name}: this is a workbook; name its sheet in the plan")
        book = self.book(source.file)
        return book.table(book.sheet_called(source.sheet))

    @property
    def inputs(self) -> tuple[Input, ...]:
        return tuple(file.as_input for file in self._files.values())

"""What the user has said about the files: the reading options, and answers to questions."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from ...errors import InputError, Option, Place
from ...sides.names import SIDES, one_of
from ...words import quoted
from ..plan import VALUES, Question
from ..tables.cells import folded
from ..tables.files import checked_encoding

LAYOUTS = ("choices", "list", "grid", "pairs", "glasgow")
_REPEATABLE = ("name_column", "sheet", "answer")


@dataclass(frozen=True)
class Given:
    """The options of `read`, checked. `values` and `raters` have an item for each side."""

    layout: str | None = None
    values: tuple[str | None, str | None] = (None, None)
    raters: tuple[str | None, str | None] = (None, None)
    zero_acceptable: bool | None = None
    unlisted_last: tuple[bool, bool] = (False, False)
    capacity_column: bool | None = None
    name_column: tuple[str, ...] = ()
    sheet: tuple[str, ...] = ()
    encoding: str | None = None
    delimiter: str | None = None
    answer: tuple[str, ...] = ()
    """Each is "topic=answer"."""
    as_written: tuple[tuple[str, Any], ...] = ()
    """For the record of a result."""

    @classmethod
    def of(cls, options: Mapping[str, Any]) -> "Given":
        given = cls()
        for name, value in options.items():
            if value is not None and value not in ((), []) and (value or name != "unlisted_last"):
                given = given.told(Option(name, value))
        return given

    def told(self, option: Option) -> "Given":
        name, value = option.name, option.value
        if isinstance(value, Mapping) and name == "answer":
            value = [f"{topic}={answer}" for topic, answer in value.items()]
        checked: Any = _checked(name, value)
        if name in _REPEATABLE:
            value = checked = getattr(self, name) + checked
        text = ", ".join(value) if isinstance(value, list | tuple) else value
        written = tuple((dict(self.as_written) | {name: text}).items())
        return replace(self, **{name: checked}, as_written=written)


def _checked(name: str, value: Any) -> Any:
    if name == "layout":
        return one_of(name, value, LAYOUTS)
    if name in ("values", "raters"):
        parts = value.split(",") if isinstance(value, str) else value
        if not isinstance(parts, list | tuple) or len(parts) not in (1, 2):
            parts = [value]
        words = VALUES if name == "values" else ("rows", "columns")
        return one_of(name, parts[0], words), one_of(name, parts[-1], words)
    if name == "unlisted_last":
        side = one_of(name, value, SIDES) if isinstance(value, str) else None
        return side != "right", side != "left"
    if name in _REPEATABLE:
        texts = (value,) if isinstance(value, str) else tuple(map(str, value))
        if name == "answer" and (wrong := [text for text in texts if "=" not in text]):
            raise InputError(f"{quoted(wrong[0])} is not an answer; write it as TOPIC=ANSWER")
        return texts
    if name == "delimiter":
        value = "\t" if value in ("tab", "\\t") else value
        if not isinstance(value, str) or len(value) != 1 or value in '"\r\n':
            raise InputError(f"the delimiter must be one character or 'tab', not {quoted(value)}")
    return checked_encoding(value) if name == "encoding" else value


def answer_option(topic: str, value: str, meaning: str = "") -> Option:
    return Option("answer", f"{topic}={value}", meaning)


@dataclass
class Hearing:
    """One run of the recogniser: the answers that it has used, and what it leaves open."""

    given: Given
    questions: list[Question] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    _used: set[str] = field(default_factory=set)

    def answer_to(self, *topics: str) -> str | None:
        """The last answer given under any of these names. A topic may itself hold "="."""
        if not self.given.answer:
            return None
        found = sorted(own for topic in topics for own in self._by_topic.get(folded(topic), ()))
        self._used.update(self.given.answer[number] for number, _ in found)
        return found[-1][1] if found else None

    @cached_property
    def _by_topic(self) -> dict[str, list[tuple[int, str]]]:
        found = defaultdict(list)
        for number, text in enumerate(self.given.answer):
            for at in (i for i, mark in enumerate(text) if mark == "="):
                found[folded(text[:at])].append((number, text[at + 1 :].strip()))
        return found

    def ask(self, text: str, place: Place | None, *answers: Option) -> None:
        if all(question.answers != answers for question in self.questions):
            self.questions.append(Question(text, place, answers))

    def settled(self, topic: str, text: str, place: Place | None, answers: dict[str, str]) -> str:
        """The answer given; or else the first, as a guess that is asked about."""
        if (given := self.answer_to(topic)) is not None:
            return str(one_of(f"the answer to {quoted(topic)}", given, list(answers)))
        self.ask(text, place, *(answer_option(topic, *item) for item in answers.items()))
        return next(iter(answers))

    def require_all_used(self) -> None:
        for text in self.given.answer:
            if text not in self._used:
                raise InputError(
                    f"the answer {quoted(text)} is about no column of these files, and no question "
                    "about them; check its spelling, or leave it out"
                )

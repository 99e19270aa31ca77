"""Results to standard output; notices and progress to standard error."""

import errno
import io
import json
import os
import re
import sys
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from ..errors import Option
from ..words import shown

DONE, NO_MATCHING, BAD_INPUT, OUT_OF_BUDGET, OUR_FAULT = range(5)
ROWS_ON_A_SCREEN = 40
_WIDEST_COLUMN = 40
_WIDEST_TEXT = 100


def for_the_shell(word: str) -> str:
    """Quoted so that it can be typed. Windows' shells know only double quotes."""
    if sys.platform != "win32":
        import shlex

        return shlex.quote(word)
    is_plain = re.fullmatch(r"[\w+=:./\\-]+", word)
    return word if is_plain else '"' + word.replace('"', '""') + '"'


def is_closed_pipe(error: OSError) -> bool:
    """Windows reports one as an invalid argument."""
    return isinstance(error, BrokenPipeError) or (
        sys.platform == "win32" and error.errno == errno.EINVAL
    )


def as_flag(option: Option) -> str:
    name = option.name.replace("_", "-")
    name += "-for" * (option.name == "unlisted_last" and option.value is not True)
    if isinstance(option.value, bool):
        return f"--{name}" if option.value else f"--no-{name}"
    values = option.value if isinstance(option.value, list) else [option.value]
    # Apart from its flag, a value that starts with a dash would be taken for another flag.
    return " ".join(
        f"--{name}{'=' if text.startswith('-') else ' '}{for_the_shell(text)}"
        for text in map(str, values)
    )


def as_file(path: str) -> str:
    """As it can be typed, and not be taken for a flag."""
    is_like_a_flag = path.startswith("-") and path != "-"
    return for_the_shell(os.path.join(os.curdir, path) if is_like_a_flag else path)


def prepare() -> None:
    """Windows would write to a file or pipe in a code page, which lacks many people's names."""
    is_utf8 = sys.platform == "win32" and not os.environ.get("PYTHONIOENCODING")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8" if is_utf8 else None, errors="backslashreplace")


def say(text: str = "") -> None:
    print(_fitted(text, sys.stdout))


def note(text: str) -> None:
    with suppress(OSError):  # Where both streams go to one place, they keep their order.
        sys.stdout.flush()
    print(_fitted(text, sys.stderr), file=sys.stderr)


def _fitted(text: str, stream: Any) -> str:
    """Wrapped for a terminal; a pipe gets a paragraph a line."""
    lines = list(map(shown, text.split("\n")))
    if stream.isatty():
        import shutil
        import textwrap

        width = min(shutil.get_terminal_size().columns, _WIDEST_TEXT)
        lines = [
            textwrap.fill(
                line, width, subsequent_indent="  ", break_on_hyphens=False, break_long_words=False
            )
            for line in lines
        ]
    return "\n".join(lines)


def say_json(document: Any) -> None:
    """In ASCII, which no terminal or code page can garble. Counts may have any length."""
    usual_limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        print(json.dumps(document))
    finally:
        sys.set_int_max_str_digits(usual_limit)


def say_table(header: Sequence[str], columns: Sequence[Sequence[Any]], rest: str = "") -> None:
    """With `rest`, which says how to get them all, a terminal gets only a screenful of rows."""
    count = len(columns[0])
    end = (
        ROWS_ON_A_SCREEN // 2
        if rest and count > ROWS_ON_A_SCREEN and sys.stdout.isatty()
        else count
    )
    padded = []
    for title, column in zip(header, columns, strict=True):
        texts = [shown(cell) for cell in (title, *column[:end])]
        widths = list(map(_width, texts))
        full = min(max(widths), _WIDEST_COLUMN)
        padded.append([text + " " * (full - w) for text, w in zip(texts, widths, strict=True)])
    print("\n".join("  ".join(row).rstrip() for row in zip(*padded, strict=True)))
    if end < count:
        say(f"... and {count - end:,} more; {rest}.")


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(
        0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF")
        for c in text
    )


@contextmanager
def progress() -> Iterator[Callable[[float], object] | None]:
    """A bar that appears with the first report, if standard error is a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from ..explain.claims import so_far

    bars: list[Any] = []

    def report(share: float) -> None:
        if not bars:
            from rich.console import Console
            from rich.progress import Progress

            bars.append(Progress(console=Console(stderr=True), transient=True))
            bars[0].add_task("", total=1)
            bars[0].start()
        text = f"{so_far(getattr(share, 'best', None)) or 'Searching'} (Ctrl-C keeps the best)"
        bars[0].update(bars[0].task_ids[0], completed=share, description=text)

    try:
        yield report
    finally:
        for bar in bars:
            bar.stop()

"""Follow the remedies that a refusal offers, as someone at the command line would."""

import re
import shlex
import tempfile
from pathlib import Path

import tiematch

from running import run

_FLAG = re.compile(
    r"""(?:say| or) (--[a-z-]+(?: (?:'(?:[^']|'"'"')*'|(?!or )[^\s(][^\s]*?(?=,? |,?$)))?)"""
)


def offered(message):
    """The flags in the first question of a message."""
    lines = [line for line in message.splitlines() if "; say --" in line]
    return [shlex.split(flag) for flag in _FLAG.findall(lines[0])] if lines else []


def converted(*arguments):
    """The market that the command reads, or else its message."""
    with tempfile.TemporaryDirectory() as folder:
        result = run("convert", *arguments, "-o", Path(folder, "market.json"))
        assert result.status in (0, 2), result.err
        return result.err if result.status else tiematch.read(Path(folder, "market.json"))


def outcomes(*arguments, depth=5):
    """Every market that some run of answers gives. An answer may lead only to another question."""
    found = converted(*arguments)
    if not isinstance(found, str):
        yield found
        return
    assert depth and offered(found), (arguments, found)
    for flags in offered(found):
        yield from outcomes(*arguments, *flags, depth=depth - 1)


def questions(*arguments):
    result = run("plan", *arguments, "--json")
    assert result.status == 0, result.err
    return result.json["questions"]


def answered(*arguments, depth=3):
    """Every market that the answers of `plan --json` lead to, the likeliest first."""
    if not (asked := questions(*arguments)):
        market = converted(*arguments)
        assert not isinstance(market, str), market
        yield market
        return
    assert depth and asked[0]["answers"], (arguments, asked)
    for answer in asked[0]["answers"]:
        yield from answered(*arguments, *answer["flags"], depth=depth - 1)

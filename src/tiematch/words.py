"""Small pieces of English for messages."""

import re
from collections.abc import Sequence
from decimal import Decimal

STABLE = {"super": "super-stable", "strong": "strongly stable", "weak": "weakly stable"}
_IRREGULAR = {"man": "men", "woman": "women", "person": "people", "child": "children"}
CONTROL = re.compile("[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def shown(text: object) -> str:
    """Text with its control characters spelled out, so that it cannot steer a terminal."""
    return CONTROL.sub(lambda found: ascii(found[0])[1:-1], str(text))


def quoted(text: object) -> str:
    """A value from the input, cut to a length that fits a message."""
    if not isinstance(text, str):
        return shown(repr(text)[:60])
    return f"'{shown(text if len(text) <= 60 else text[:57] + '...')}'"


def in_full(number: int) -> str:
    """An integer of any length, with commas; `str` refuses those of over 4,300 digits."""
    return f"{Decimal(number):,f}"


def large(number: int) -> str:
    """In full up to 40 digits, and rounded down beyond, so that it stays a lower bound."""
    text = in_full(number)
    digits = text.replace(",", "")
    return text if len(digits) <= 40 else f"{digits[0]}.{digits[1:4]}e{len(digits) - 1}"


def plural(noun: str) -> str:
    if noun in _IRREGULAR:
        return _IRREGULAR[noun]
    if re.search("[^aeiou]y$", noun):
        return noun[:-1] + "ies"
    return noun + ("es" if noun.endswith(("s", "x", "ch", "sh")) else "s")


def singular(noun: str) -> str:
    for one, many in _IRREGULAR.items():
        if noun == many:
            return one
    if noun.endswith("ies") and len(noun) > 4:
        return noun[:-3] + "y"
    if noun.endswith(("sses", "ches", "shes", "xes")):
        return noun[:-2]
    return noun[:-1] if noun.endswith("s") and not noun.endswith(("ss", "us", "is")) else noun


def counted(number: int, noun: str) -> str:
    return f"{large(number)} {noun if number == 1 else plural(noun)}"


def listed(names: Sequence[object], limit: int = 6, joiner: str = "and") -> str:
    """'a, b and c', or 'a, b and 7 more'."""
    parts = [shown(name) for name in names[: limit if len(names) <= limit else limit - 1]]
    if len(names) > limit:
        parts.append(f"{len(names) - len(parts):,} more")
    return f" {joiner} ".join([", ".join(parts[:-1]), parts[-1]] if len(parts) > 1 else parts)


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def possessive(noun: str) -> str:
    return noun + ("'" if noun.endswith("s") else "'s")

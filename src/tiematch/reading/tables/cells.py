"""The text of a cell as a name."""

import re
import unicodedata
from functools import lru_cache

_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u2060\ufeff]")
_WHOLE = re.compile(r"(-?[0-9]+)[.,]00?")
_PLAIN_MARKS = str.maketrans("‘’ʼ“”‐‑–—", "'''\"\"----")
FORMULA = r"(?=[\s']*[=+\-@])"
_GUARD = re.compile(rf"(?<![^,;\t\r\n])'{FORMULA}")
_NOTHING = {
    *("-", "--", "n/a", "#n/a", "na", "nan", "none", "null", "unranked", "not ranked"),
    *("no choice", "no pref", "no prefs", "no preference"),
}
_UNTIDY = ("  ", "\0 ", " \0", *"\t\n\r\v\f\x1c\x1d\x1e\x1f")
_POINTS = (".0\0", ",0\0", ".00\0", ",00\0")


def cleaned(text: str) -> str:
    """Without what cannot be seen: stray spaces, invisible marks and the Unicode form."""
    if text.isalnum() and text.isascii():
        return text
    if not text.isascii():
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    return " ".join(text.split())


@lru_cache(2**14)
def folded(text: str) -> str:
    """What two spellings of one name share. It ignores case, typography, and `.0` after digits."""
    if text.isalnum() and text.isascii():
        return text.lower()
    if not text.isascii():
        text = unicodedata.normalize("NFKC", _INVISIBLE.sub("", text)).translate(_PLAIN_MARKS)
    return without_point(" ".join(text.split()).casefold())


def _is_tidy(joined: str) -> bool:
    """Whether none of these texts, joined by zero bytes and between two, needs cleaning."""
    return joined.isascii() and not any(mark in joined for mark in _UNTIDY)


def cleaned_all(texts: list[str]) -> list[str]:
    return texts if _is_tidy("\0".join(["", *texts, ""])) else list(map(cleaned, texts))


def folded_all(texts: list[str]) -> list[str]:
    joined = "\0".join(["", *texts, ""])
    if _is_tidy(joined) and not any(end in joined for end in _POINTS):
        parts = joined.lower().split("\0")[1:-1]
        if len(parts) == len(texts):
            return parts
    return list(map(folded, texts))


def without_point(text: str) -> str:
    whole = text.endswith("0") and _WHOLE.fullmatch(text)
    return whole[1] if whole else text


def means_nothing(text: str) -> bool:
    """Whether people type this for an empty cell. Where it is an agent's name, the name wins."""
    return folded(text) in _NOTHING


def unguarded(text: str) -> str:
    """Without the apostrophes that keep a spreadsheet from taking text for a formula."""
    return _GUARD.sub("", text) if "'" in text else text


def as_text(value: object) -> str:
    """A cell of a workbook or data frame."""
    if isinstance(value, float):
        if value != value:
            return ""
        return str(int(value)) if value.is_integer() and abs(value) < 1e16 else repr(float(value))
    return "" if value is None else str(value)

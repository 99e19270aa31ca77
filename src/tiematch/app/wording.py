"""The library's messages, in an organiser's words and with no advice about flags or Python."""

import re
from typing import Any, NamedTuple

from ..words import capitalised

_ANSWER = re.compile(r"[;,] ([^;]*?),? (?:or )?give (?:the|an) answer (?:such as )?'(.*)'$")
_REWORDED: list[tuple[re.Pattern[str], Any]] = [
    (re.compile(pattern), plain)
    for pattern, plain in (
        (r"\b(?:weakly )?stable matching", "stable allocation"),
        (r"\b([Nn]o|[Aa]ll|[Tt]he) matching", r"\1 allocation"),
        (r"\ba matching\b", "an allocation"),
        (r"\bWeakly stable\b", "Stable"),
        (r"\bleft agents\b", "people"),
        (r"\bleft agent\b", "person"),
        (r"\b(a )?right agent", lambda found: "an option" if found[1] else "option"),
        (r"\bthe same agent\b", "the same name"),
        (r"\bacceptable pair", "possible pair"),
        (r"\b(?:weakly )?blocking pairs\b", "pairs that could object"),
        (r"\bthe quota (?=')", "the rule "),
        (r"'merit rank'", "“priority, lowest first”"),
        (r"'merit'", "“priority, highest first”"),
        (r"\bis another agent\b", "is someone or something else"),
        (r"\bdifferent agents\b", "different people"),
        (r"\bhas no partner\b", "has no place"),
        (r"\bhas capacity 0, so takes no part\b", "takes no part"),
        (r"\bhas capacity 0\b", "has no seats"),
        (r"[:,]? allocate with the stability 'none'", ""),
        (r" To try for them all\.", ""),
        (r" in a plan or an answer", " below"),
        (r"give (?:that|its code page) as the (?:values option|encoding)", "say so below"),
        (r"; say \w+=.*", ""),
        (r"; correct the file, or give each column its role.*", ""),
        (r", and limit a supervisor with a quota: .*", ""),
        (r"^Your rules: (?:\w+\[\d+\]: ?)?", ""),
        (r"\b(?:quotas|reserves)\[\d+\] \((.*?)\):", r"\1:"),
        (r"^supervisors: ", "Supervisors: "),
        (r"\bthe dictionary of rules\b", "the rules file"),
    )
]


class Notice(NamedTuple):
    text: str
    label: str = ""
    answer: str = ""
    """With these two, a button reads the files the other way."""


def plainly(text: object) -> str:
    said = str(text)
    for pattern, plain in _REWORDED:
        said = pattern.sub(plain, said)
    return said


def sentence(text: object) -> str:
    """One that opens with a file's name keeps that name's case."""
    said = plainly(text)
    said = said if "." in said.partition(" ")[0] else capitalised(said)
    return said if said.endswith((".", "?", ":")) else f"{said}."


def foreseen(effect: str) -> str:
    """What a change did, as what it would do."""
    said = effect.replace(" moved.", " would move.").replace(" went from ", " would go from ")
    return said[:1].lower() + said[1:].replace("figures are", "figures would be")


def notice(text: str) -> Notice:
    if not (found := _ANSWER.search(text)):
        return Notice(sentence(text))
    rest, answer = sentence(text[: found.start()]), found[2]
    if answer.startswith("seats="):
        return Notice(f"{rest} You can change them under Seats.")
    if answer.endswith("..."):  # It was cut to fit the message.
        return Notice(rest)
    return Notice(rest, f"{capitalised(found[1])}: read it that way", answer)

"""What the words of a heading say about its column."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable
from functools import cache, lru_cache
from itertools import combinations

from ...words import singular
from ..tables.cells import folded
from . import lexicon


@lru_cache(2**16)
def words(text: str) -> str:
    """Lower case, single spaces and no accents; "studentID_2" gives "student id 2"."""
    if not text.isascii():
        apart = unicodedata.normalize("NFKD", text[:500].replace("œ", "oe"))
        text = "".join(letter for letter in apart if not unicodedata.combining(letter))
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z0-9])", " ", text[:500])
    return " ".join(re.findall(r"[^\W_]+", spaced.casefold()))


@cache
def _as_words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{pattern})\b")


def says(pattern: str, text: str) -> bool:
    return bool(_as_words(pattern).search(words(text)))


def says_only(pattern: str, text: str, *nouns: str | None) -> bool:
    """Whether it says this, and besides only words that change nothing, or the sides' names."""
    rest = _as_words(f"{pattern}|{lexicon.COUNTING}|{lexicon.PERSON}|{lexicon.PLACE}")
    left_over = map(singular, rest.sub("", words(text)).split())
    return says(pattern, text) and all(word in nouns for word in left_over)


def is_remark(heading: str) -> bool:
    return says(lexicon.REMARK, heading)


def may_be_capacity(heading: str) -> bool:
    barred = f"{lexicon.MINIMUM}|{lexicon.CHOICE}|{lexicon.REMARK}|{lexicon.MEASURE}"
    return says(lexicon.CAPACITY, heading) and not says(barred, heading)


def is_time(heading: str) -> bool:
    return says(lexicon.TIME, heading) or words(heading) in (
        "time",
        "date",
        "date time",
        "datetime",
    )


def is_planned(heading: str) -> bool:
    return says(lexicon.PLANNED, heading) and not says("time ?stamp", heading)


def is_total(label: str) -> bool:
    return bool(re.fullmatch(lexicon.TOTAL, folded(label).rstrip(":")))


def is_about_the_row(heading: str) -> bool:
    """Whether it heads a fact such as a year, a grade or a form's own record: never an agent."""
    if says(f"{lexicon.MEASURE}|{lexicon.FORM_RECORD}", heading) and len(words(heading)) < 40:
        return True
    return is_remark(heading) or is_time(heading) or is_total(heading)


def is_choices(heading: str) -> bool:
    return says(lexicon.CHOICE, heading) and not is_remark(heading)


def is_ticked(heading: str) -> bool:
    """Whether it asks for boxes to be ticked. A form lists those in its own order."""
    asks = r"tick|check ?box(?:es)?|all that apply|(?:check|select|choose|mark) (?:all|any|every)"
    return says(f"{asks}|ankreuzen|cochez", heading) and not says(lexicon.ORDERED, heading)


def is_refusal(label: str) -> bool:
    """Whether a box or a category with this label holds what is not acceptable."""
    undecided = (
        r"no (?:[0-9]+|answer|response|bid|opinion|preference|conflict)|not sure|(?:t|not) mind"
    )
    refusing = f"{lexicon.UNWANTED}|{lexicon.SCALE[-1]}|won t|wouldn t|unwilling|disapproved?|coi"
    return says(refusing, label) and not says(undecided, label)


def is_value(heading: str) -> bool:
    kinds = f"{lexicon.RANK}|{lexicon.SCORE}|{lexicon.CHOICE}|value|weight"
    return says(kinds, heading) and not is_remark(heading)


@lru_cache(2**16)
def choice_number(heading: str) -> tuple[int, str] | None:
    """The 2 in "2nd choice", "Preference 2" or "Pick three labs [Second]", and the other words."""
    inside = _bracketed(heading)
    if is_remark(heading):
        return None
    for text in (inside[1],) if inside else (heading.rpartition(" - ")[2], heading):
        for pattern in _choice_patterns():
            if found := pattern.search(words(text)):
                nth = found["nth"]
                number = lexicon.ORDINAL_WORDS.get(nth) or int(re.sub("[^0-9]", "", nth))
                return number, words(heading).replace(nth, "#", 1)
    return None


@cache
def _choice_patterns() -> list[re.Pattern[str]]:
    choice, spelled = f"(?:{lexicon.CHOICE})", "|".join(lexicon.ORDINAL_WORDS)
    scale = (
        "is|being|as|to|means|best|most|highest|top|for (?:the |your )?(?:best|most|top|fav\\w+)"
    )
    nth = rf"(?P<nth>[0-9]{{1,6}} ?(?:st|nd|rd|th|er|ere|eme|e|o|a)|{spelled})"
    return [
        re.compile(pattern)
        for pattern in (
            rf"^(?!top$){nth}$",
            rf"\b(?!top (?!choice\b)|top(?!{choice})\w){nth} ?(?:\w+ )?{choice}\b",
            rf"\b(?!top){nth} (?:preferred|favou?rite)\b",
            rf"\b{choice} (?:no |nr |number )?(?P<nth>[0-9]{{1,6}})\b(?! (?:{scale})\b)",
            rf"^(?P<nth>[0-9]{{1,6}}) {choice}$",
        )
    ]


def numbered_families(header: dict[int, str]) -> list[dict[int, int]]:
    """The numbers of headings that differ only in one, which counts from 0 or 1."""
    families: defaultdict[tuple[str, str], dict[int, int]] = defaultdict(dict)
    for column, heading in header.items():
        found = re.fullmatch(r"(.*?)([0-9]{1,6})([^0-9]*)", folded(heading[:500]))
        if found and not is_remark(heading):
            families[found[1], found[3]][column] = int(found[2])
    return [
        {column: number - least + 1 for column, number in family.items()}
        for family in families.values()
        if len(family) > 1
        and (least := min(family.values())) <= 1
        and sorted(family.values()) == list(range(least, least + len(family)))
    ]


def _bracketed(heading: str) -> tuple[str, str] | None:
    """Not by a pattern, which would take quadratic time on a long cell."""
    before, _, inside = heading.rstrip().partition("[")
    return (before.rstrip(), inside[:-1]) if len(inside) > 1 and inside[-1] == "]" else None


def prompted(heading: str) -> tuple[str, str] | None:
    """The question and the name in "Rank the labs [Optics]" or "Rank - Optics"."""
    if found := _bracketed(heading):
        return found
    for question, _, name in (heading.rpartition(" - "), heading.partition(": ")):
        if question and name and "\n" not in heading:
            return (question, name) if is_value(question) else None
    return None


def naming(heading: str, is_name: Callable[[str], bool]) -> tuple[str, str] | None:
    """The question and the name in a heading that holds a known name; the longest such counts."""
    if is_name(heading):
        return "", heading
    if (asked := prompted(heading)) and is_name(asked[1]):
        return asked
    text = heading[-300:]
    cuts = [
        0,
        *(at for mark in re.finditer(r"[\W_]|(?<=[^0-9])(?=[0-9])", text) for at in mark.span()),
    ]
    cuts = sorted({*cuts, len(text)})[-40:]
    spans = sorted(combinations(cuts, 2), key=lambda span: (span[0] - span[1], -span[0]))
    for first, end in spans:
        name, after = text[first:end], text[end:]
        # A number or a letter is in too many sentences to count anywhere but at the end.
        is_placed = not after.strip(" ])?.:") or (len(name) > 2 and not name.isdigit())
        if name == name.strip() and is_placed and is_name(name):
            return f"{heading[: len(heading) - len(text) + first]}{after}".strip(), name
    return None


def direction(text: str) -> set[str]:
    """Which of "ranks" and "scores" these words speak for. A stated scale outweighs a verb."""
    best = r"best|highest|most|top|first|favou?rite"
    worst = r"worst|lowest|least|last"
    lowered = folded(text[:500])
    stated = set()
    for number, end in re.findall(
        rf"([0-9]{{1,9}}) ?(?:=|:|-|\(|is|being|for|as|means) ?(?:the |your )?({best}|{worst})",
        lowered,
    ):
        if (is_best := bool(re.fullmatch(best, end))) or int(number) > 0:
            stated.add("ranks" if (int(number) <= 1) == is_best else "scores")
    for end in re.findall(
        r"\b(low|small|high|larg|bigg)(?:er|est)\b[a-z =]{0,20}be(?:tter|st)", lowered
    ):
        stated.add("ranks" if end in ("low", "small") else "scores")
    verbs = (("ranks", lexicon.RANK), ("scores", lexicon.SCORE))
    return stated or {kind for kind, pattern in verbs if says(pattern, text)}


@lru_cache(2**12)
def noun(text: str) -> str | None:
    """What a heading calls one agent: "lab" for "Lab name" or "Rank the labs"."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z0-9])", " ", text[:500].partition("(")[0]).casefold()
    rest = [w for w in re.findall(r"[^\W_]+", spaced) if not re.fullmatch(lexicon.FILLER, words(w))]
    if len(rest) != 1 or not rest[0].isalpha() or not 2 < len(rest[0]) < 20:
        return None
    return None if singular(rest[0]) in lexicon.NOT_NOUNS else singular(rest[0])


def first_named(text: str, nouns: list[str | None]) -> int | None:
    """Whose opinion a title or heading holds: the first noun in it, unless "of" precedes that."""
    said = words(text).split()
    for place, word in enumerate(said):
        found = [
            i for i, known in enumerate(nouns) if known and words(known) in (word, singular(word))
        ]
        if len(found) == 1:
            is_object = set(said[:place]) & {"of", "for", "to", "over"} and "by" not in said[:place]
            return 1 - found[0] if is_object else found[0]
    return None

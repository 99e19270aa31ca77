"""What a rule is told about one of its groups, and the forms in which it answers."""

from typing import NamedTuple

BELOW_MINIMUM = "below its minimum"


class Group(NamedTuple):
    """The checked facts from which a rule words a cause."""

    name: str
    """From `Rule.called`."""
    least: int
    most: int
    reach: int
    """No matching gives it more than this."""
    listed: int
    """How often its projects were listed by left agents who take part."""
    subject: int


class Miss(NamedTuple):
    """A group's count, which its bounds do not allow."""

    load: int
    least: int
    most: int


class Cause(NamedTuple):
    """Why a pair was not made. Each text follows the name of the pair's project."""

    text: str
    letter: str
    """For the student. It gives no other student's name, and no count of them."""
    kind: str = "rules"
    """As `Reason.kind`."""


class Load(NamedTuple):
    """A row of the table of loads."""

    name: str
    kind: str
    load: int
    minimum: int
    capacity: int | None
    state: str
    """ "closed", "below its minimum", "full", or nothing."""

    @classmethod
    def of(
        cls, name: str, kind: str, load: int, least: int, most: int | None, or_none: bool
    ) -> "Load":
        if load < least:
            state = "closed" if or_none and not load else BELOW_MINIMUM
        else:
            state = "full" if most is not None and load >= most else ""
        return cls(name, kind, load, least, most, state)

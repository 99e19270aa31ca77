"""How many seats each chosen thing has, where no table lists them."""

import re

from ...errors import InputError, Place
from ...words import counted, quoted
from .given import Hearing, answer_option


def seats_told(hearing: Hearing, otherwise: int) -> int:
    if (told := hearing.answer_to("seats")) is None:
        return otherwise
    if not re.fullmatch("[0-9]{1,9}", told):
        raise InputError(f"the answer to 'seats' must be a whole number, not {quoted(told)}")
    return int(told)


def _remark(table: str, places: int, seats: str, other: int, hearing: Hearing) -> None:
    hearing.remarks.append(
        f"{table}: no table gives seats, so each of the {places:,} things chosen has {seats}; for "
        f"others, add a table of capacities, or give an answer such as 'seats={other}'"
    )


def seats_of_the_rated(table: str, people: int, places: int, hearing: Hearing) -> int | None:
    """What a grid or a list of pairs rates has one seat, unless an answer says otherwise."""
    if hearing.answer_to("seats") is not None:
        return seats_told(hearing, 1)
    if people > places > 0:
        _remark(table, places, "one, too few for everyone", -(-people // places), hearing)
    return None


def seats_for_all(table: str, people: int, places: int, is_sure: bool, hearing: Hearing) -> int:
    """Unless the table `is_sure` to be choices, the question also lets the user check that."""
    enough = -(-people // max(1, places))
    if hearing.answer_to("seats") is not None:
        return seats_told(hearing, enough)
    if is_sure:
        _remark(
            table, places, f"{enough:,}, the fewest that make room for all", enough + 1, hearing
        )
    else:
        hearing.ask(
            "this holds only one side's preferences, and no table lists the other side. Add one "
            "with its capacities, or else give everything that is named here the same number of "
            "seats",
            Place(table),
            *(
                answer_option("seats", str(n), f"{counted(n, 'seat')} each")
                for n in dict.fromkeys((enough, enough + 1, 1))
            ),
        )
    return enough

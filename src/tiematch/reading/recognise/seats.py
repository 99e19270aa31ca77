"""How many seats each chosen thing has, where no table lists them."""

import re
from dataclasses import replace

from ...errors import InputError, Place
from ...words import counted, quoted
from ..by_plan import side_sizes
from ..plan import Plan, Unseated
from ..tables.sources import Sources
from .given import Given, Hearing, answer_option


def seats_told(hearing: Hearing) -> int | None:
    if (told := hearing.answer_to("seats")) is None:
        return None
    if not re.fullmatch("[0-9]{1,9}", told):
        raise InputError(f"the answer to 'seats' must be a whole number, not {quoted(told)}")
    return int(told)


def _remark(table: str, places: int, seats: str, other: int, hearing: Hearing) -> None:
    hearing.remarks.append(
        f"{table}: no table gives seats, so each of the {places:,} things chosen has {seats}; for "
        f"others, add a table of capacities, or give an answer such as 'seats={other}'"
    )


def seats_for(unseated: Unseated, hearing: Hearing) -> int | None:
    """What is rated has one seat, and what is chosen has enough, unless an answer says otherwise.

    Unless the table is sure to be choices, the question also lets the user check that.
    """
    table, people, places, is_rated, is_sure = unseated
    if (told := seats_told(hearing)) is not None:
        return told
    enough = -(-people // max(1, places))
    if is_rated:
        if people > places > 0:
            _remark(table, places, "one, too few for everyone", enough, hearing)
        return None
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


def recounted(plan: Plan, sources: Sources) -> Plan:
    """With default seats that fit the agents whom the plan reads.

    The recogniser counts distinct names. Rows are merged, told apart and dropped only later.
    """
    if plan.unseated is None or any(table.rows == "pairs" for table in plan.tables):
        return plan
    try:
        people, places = side_sizes(plan, sources)
    except InputError:
        return plan  # Reading the market reports it.
    unseated = plan.unseated._replace(people=people, places=places)
    if unseated == plan.unseated or not people:
        return plan
    before, after = Hearing(Given()), Hearing(Given())
    seats_for(plan.unseated, before)
    seats = seats_for(unseated, after)
    asked = dict(zip(before.questions, after.questions, strict=True))
    return replace(
        plan,
        right_capacity=seats,
        unseated=unseated,
        questions=tuple(asked.get(question, question) for question in plan.questions),
        remarks=(*(text for text in plan.remarks if text not in before.remarks), *after.remarks),
    )

"""The roles of the columns that a winning layout leaves: capacities, times, and those ignored.

No column becomes an agent or a capacity on weak evidence, and no likely one is ignored: it is asked
about.
"""

from ..plan import IGNORED, Role
from .candidates import Candidate, Use
from .layout import PAIRS
from .spare_opinions import SpareOpinions
from .spare_records import SpareRecords
from .spare_rules import SpareRules
from .spare_seats import SpareSeats


def settle_spare_columns(use: Use, candidate: Candidate, roles: dict[int, Role]) -> None:
    """It adds to `roles`. Each step sees only the columns that the earlier ones left."""
    layout, given = use.layout, (use, candidate, roles)
    seats, rules, opinions = SpareSeats(*given), SpareRules(*given), SpareOpinions(*given)
    if layout.kind == PAIRS:
        seats.pair_capacities()
    else:
        opinions.unknown_headings()
        opinions.facts_among_the_agents()
        opinions.misheaded_choices()
        rules.rules()
        seats.capacity()
        seats.unfit_minimum()
        SpareRecords(*given).record()
        if use.rows != "supervisors":
            rules.about_pairs()
            opinions.lists_left_over()
            opinions.merit()
        seats.limits_left_over()
    # A cell under no heading may be a choice, or was pushed out by an unquoted comma. Neither
    # can be so before the preferences, or in a table without any before its last heading.
    first_unsafe = min(layout.roles, default=max(layout.headed.header, default=0))
    for column in seats.spare():
        if column.heading or column.index < first_unsafe:
            roles[column.index] = IGNORED

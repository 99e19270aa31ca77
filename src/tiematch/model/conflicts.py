"""One of the ties that rule out a strongly stable or super-stable matching."""

from dataclasses import dataclass

from ..sides.names import Name, Side


@dataclass(frozen=True)
class Conflict:
    """An agent with more claimants than seats, the last of whom it ranks equally.

    Every matching leaves out one of `ahead + tied`. That one blocks with `agent`, unless it is full
    of partners that it ranks at least as high (higher, for super stability), or `agent` is full of
    partners from above the tie.
    """

    agent: Name
    """The agent whose tie is at fault."""
    side: Side
    """The side that it is on: "left" or "right"."""
    seats: int
    """Its capacity."""
    rank: int
    """The number of the tie in the agent's list."""
    tied: tuple[Name, ...]
    """The claimants in that tie."""
    ahead: tuple[Name, ...]
    """The claimants that it ranks above the tie; fewer than its seats."""
    conclusive: bool
    """Whether the lists allow neither way out, so that this case alone blocks every matching."""
    oversubscribed: tuple[Name, ...]
    """Right agents to which a way out leads, that have more takers than seats themselves."""
    drawn_away: tuple[Name, ...]
    """Left agents that a way out needs, that have enough other choices they like as much."""

"""The words in which a letter gives a cause, for someone who knows no theory."""

from ..aims.aim import Aim
from ..aims.ranks import Ranks

SAID = {
    "unacceptable": "was not open to you",
    "no seats": "was not running, as no seats were offered there",
    "forbidden": "was ruled out for you by the organisers",
    "outranked": "was filled by applicants with a higher priority there",
    "pinned": "was not considered, as the organisers fixed your place",
    "forced": "was full, with some places fixed by the organisers",
    "tie": "was full, and your priority was level with that of the last one admitted",
    "full": "was full",
    "free": "had room",
    "blocking": "could have taken you; please ask the organisers about this",
}
AT_A_CAP = {
    "limit outranked": ", and those counted in it had a higher priority",
    "limit tie": ", and your priority was level with that of the last one counted in it",
}
PLURAL = {cause: cause.replace("was ", "were ", 1) for cause in SAID.values()} | {
    SAID[
        "tie"
    ]: "were full, and at each your priority was level with that of the last one admitted",
    "does not run": "do not run",
    "does not run, as too few wanted it": "do not run, as too few wanted them",
    "does not run, as too few may take it": "do not run, as too few may take them",
    "had room, but its supervisor is full": "had room, but in each case the supervisor is full",
}
"""A cause that is not here is said of "each of" the choices, which is as true."""
UNSTABLE = "give someone grounds to object"
_HARMS = {
    "leave fewer at the best ranks": "leave fewer applicants with their higher choices",
    "leave someone with no place, or more at the worst ranks": "leave someone with no place, or "
    "more applicants with their lower choices",
    "make the right side's ranks worse overall": "suit the priorities of the places less well "
    "overall",
    "make the loads less even": "spread the applicants less evenly",
    "lower the total weight": "lower the total score that the organisers go by",
    "leave more pairs who would both rather have each other": "leave more cases in which an "
    "applicant and a place would both rather have each other",
    "leave more pairs who could object": "leave more grounds to object",
    "make the ranks worse overall": "suit the applicants and the places, taken together, less well",
}


def harm(aim: Aim) -> str:
    """`aim.harm` in plain words. `Ranks` shares its own with an aim that counts both sides."""
    if isinstance(aim, Ranks):
        return "leave the applicants as a whole further down their lists"
    return _HARMS.get(aim.harm, aim.harm)

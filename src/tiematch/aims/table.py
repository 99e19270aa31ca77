"""The one table of the aims."""

from ..model.request import Request
from .aim import Aim
from .balance import Balance
from .blocking import Blocking
from .envy import Envy
from .fair import Fair
from .generous import Generous
from .greedy import Greedy
from .optima import Egalitarian, RightRanks
from .ranks import Ranks
from .size import Size
from .weights import Kept, Weights
from .wishes import Wishes

_OFFERED: tuple[type[Aim], ...] = (
    Size,
    Ranks,
    Greedy,
    Generous,
    Balance,
    Weights,
    Blocking,
    Envy,
    Wishes,
    Fair,
)
AIMS = {kind.name: kind for kind in _OFFERED}
"""Those that a user may name."""
_KNOWN: dict[str, type[Aim]] = AIMS | {RightRanks.name: RightRanks, Egalitarian.name: Egalitarian}


def kind_of(name: str, request: Request) -> type[Aim]:
    return Kept if name == Weights.name and request.keeps_places else _KNOWN[name]

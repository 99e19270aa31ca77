"""Stable matching with ties: every strongly stable matching, or the best one that exists."""

from .api.allocating import allocate
from .api.comparing import compare
from .api.solving import solve
from .engine import sorting as _sorting
from .errors import BudgetExceeded, InputError, NoStableMatching
from .explain.reasons import Account, Reason, why
from .generators import irving_leather, random_market
from .lattice.auxiliary import auxiliary_market, left_optimal_with
from .lattice.comparison import best_for_left, best_for_right, dominates, equivalent
from .lattice.lattice import Lattice
from .lattice.parts import Block, Outcome, Rotation
from .model.comparison import Alternative, Comparison
from .model.conflicts import Conflict
from .model.explanation import Explanation
from .model.market import Market
from .model.matching import Matching
from .model.request import SearchRecord
from .model.verdict import Verdict, check
from .reading.pair_files import read_matching
from .report.drawing import draw
from .report.page import write_report
from .rounds.read import read
from .version import __version__
from .writing.write import write

COMPILED: bool = _sorting.COMPILED
"""Whether the hot loops are compiled. If not, all still works, far more slowly."""

__all__ = [
    "COMPILED",
    "Account",
    "Alternative",
    "Block",
    "BudgetExceeded",
    "Comparison",
    "Conflict",
    "Explanation",
    "InputError",
    "Lattice",
    "Market",
    "Matching",
    "NoStableMatching",
    "Outcome",
    "Reason",
    "Rotation",
    "SearchRecord",
    "Verdict",
    "__version__",
    "allocate",
    "auxiliary_market",
    "best_for_left",
    "best_for_right",
    "check",
    "compare",
    "dominates",
    "draw",
    "equivalent",
    "irving_leather",
    "left_optimal_with",
    "random_market",
    "read",
    "read_matching",
    "solve",
    "why",
    "write",
    "write_report",
]

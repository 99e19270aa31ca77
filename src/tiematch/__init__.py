"""Stable matching with ties: every strongly stable matching, or the best one that exists."""

from .engine.sorting import COMPILED
from .errors import BudgetExceeded, InputError, NoStableMatching
from .generators import irving_leather, random_market
from .lattice.auxiliary import auxiliary_market, left_optimal_with
from .lattice.comparison import best_for_left, best_for_right, dominates, equivalent
from .lattice.lattice import Lattice
from .lattice.parts import Block, Outcome, Rotation
from .model.conflicts import Conflict
from .model.explanation import Explanation
from .model.market import Market
from .model.matching import Matching, SearchRecord
from .model.verdict import Verdict, check
from .solving import solve
from .version import __version__

__all__ = [
    "COMPILED",
    "Block",
    "BudgetExceeded",
    "Conflict",
    "Explanation",
    "InputError",
    "Lattice",
    "Market",
    "Matching",
    "NoStableMatching",
    "Outcome",
    "Rotation",
    "SearchRecord",
    "Verdict",
    "__version__",
    "auxiliary_market",
    "best_for_left",
    "best_for_right",
    "check",
    "dominates",
    "equivalent",
    "irving_leather",
    "left_optimal_with",
    "random_market",
    "solve",
]

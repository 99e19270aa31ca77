"""Stable matching with ties: every strongly stable matching, or the best one that exists."""

from .engine.sorting import COMPILED
from .errors import BudgetExceeded, InputError, NoStableMatching
from .formats.pair_files import read_matching
from .formats.reading import read
from .formats.writing import write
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
from .reasons import Account, Reason, why
from .report.drawing import draw
from .report.page import write_report
from .solving import solve
from .version import __version__

__all__ = [
    "COMPILED",
    "Account",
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
    "Reason",
    "Rotation",
    "SearchRecord",
    "Verdict",
    "__version__",
    "auxiliary_market",
    "best_for_left",
    "best_for_right",
    "check",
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

"""CP-SAT on the whole task: to find any allowed matching, and to prove one best."""

from functools import partial
from typing import TYPE_CHECKING

from ..anneal import stand_in
from ..cutoffs import branching
from ..search import Method, Search
from ..task import Impossible
from .rounding import has_stalled

if TYPE_CHECKING:
    from .model import Model

# The most pairs for which it is tried, and its allowance for a goal in deterministic seconds.
SMALL_PAIRS, SMALL_WORK = 1_000, 4.0
MEDIUM_WORK = 1.5
UNANNEALED_PAIRS, UNANNEALED_WORK = 12_000, 15.0
QUICKLY_DECIDED_PAIRS, QUICKLY_DECIDING_WORK = 50_000, 1.0
DECIDABLE_PAIRS, DECIDING_WORK = 200_000, 20.0


def _model(search: Search) -> "Model":
    from .model import Model

    if Model not in search.memo:
        search.memo[Model] = Model(search.task, search.clock.check)
    model: Model = search.memo[Model]
    return model


def _decide(search: Search, work: float = DECIDING_WORK) -> None:
    answer = _model(search).minimise({}, {}, search.nearest, search.clock.allowance(work, 0.6))
    if answer.impossible:
        raise Impossible
    search.offer(answer.pairs)


def _prove(search: Search, work: float, is_only_way: bool) -> None:
    """Each goal in turn, for as long as those before it are proved; and if no other method will
    see to it, the second in any case."""
    best, size = search.best, search.task.graph.size
    for at, goal in enumerate(search.goals):
        if best.pairs is None or best.reached(goal):
            continue
        is_settled = all(map(best.reached, search.goals[:at]))
        if not (is_settled or (at == 1 and is_only_way)):
            return
        if size > goal.most_pairs_to_prove and not is_only_way:
            return
        held = {each: best.loss[each] for each in best.up_to(goal)}
        answer = _model(search).minimise(
            {goal: 1}, held, best.pairs, search.clock.allowance(work, 0.5)
        )
        if answer.pairs is not None:
            search.offer(answer.pairs)
            best.prove(goal, answer.least)


def _is_small(search: Search) -> bool:
    return search.task.graph.size <= SMALL_PAIRS


def _has_nothing(search: Search) -> bool:
    return search.best.pairs is None and search.task.graph.size <= DECIDABLE_PAIRS


def _prove_small(search: Search) -> None:
    is_only_way = not stand_in.is_possible(search)
    _prove(search, UNANNEALED_WORK if is_only_way else SMALL_WORK, is_only_way)


def _is_only_way(search: Search) -> bool:
    is_strict = search.task.stability in ("strong", "super")
    most = UNANNEALED_PAIRS // (4 if search.task.choosing.has_own_limits else 1)
    most = DECIDABLE_PAIRS if is_strict else most
    is_hopeful = SMALL_PAIRS < search.task.graph.size <= most and not has_stalled(search)
    return is_hopeful and not stand_in.is_possible(search)


def _is_medium(search: Search) -> bool:
    """Branching does better, where it applies."""
    return not _is_small(search) and stand_in.is_possible(search) and not branching.applies(search)


def _may_be_plainly_impossible(search: Search) -> bool:
    is_medium = SMALL_PAIRS < search.task.graph.size <= QUICKLY_DECIDED_PAIRS
    return is_medium and search.best.pairs is None


ANY_AT_A_GLANCE = Method(_may_be_plainly_impossible, partial(_decide, work=QUICKLY_DECIDING_WORK))
PROOF_OF_SMALL = Method(_is_small, _prove_small)
ANY_OF_SMALL = Method(lambda search: _has_nothing(search) and _is_small(search), _decide)
ANY_OF_LARGE = Method(lambda search: _has_nothing(search) and not _is_small(search), _decide)
PROOF_OF_UNANNEALED = Method(_is_only_way, lambda search: _prove(search, UNANNEALED_WORK, True))
PROOF_OF_ANNEALED = Method(_is_medium, lambda search: _prove(search, MEDIUM_WORK, False))

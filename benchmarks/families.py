"""Markets of a given number of pairs, as the arguments of `Market.from_arrays`."""

from math import isqrt

import numpy as np

import tiematch
from tiematch.engine.arrays import owners

LENGTH = 20


def arrays_of(market):
    """Grouped by left agent, in no order within the group."""
    graph = market._graph
    owner = owners(graph.left.start)
    order = np.argsort(owner + np.random.default_rng(0).random(graph.size) / 2)
    columns = (owner, graph.left.partner, graph.left.rank, graph.left.partner_rank)
    return *(column[order] for column in columns), *market._capacities


def _square(pairs, **options):
    size = pairs // LENGTH
    return arrays_of(tiematch.random_market(size, size, length=LENGTH, **options))


def strict(pairs):
    return _square(pairs)


def many_ties(pairs):
    return _square(pairs, ties=0.5)


def planted(pairs):
    return _square(pairs, ties=0.5, planted=True)


def indifferent(pairs):
    return _square(pairs, ties=1)


def opposed(pairs):
    """Complete lists; the more one likes a pair, the less the other does, give or take."""
    size, random = isqrt(pairs), np.random.default_rng(0)
    left, right = np.divmod(np.arange(size * size, dtype=np.int32), size)
    taste = random.random(size * size)
    noise = random.random(size * size) / 4
    return arrays_of(tiematch.Market.from_arrays(left, right, taste, noise - taste))


def master_list(pairs):
    """Each side ranks the other in one order."""
    left, right, _, _, *capacities = strict(pairs)
    random = np.random.default_rng(1)
    merit = [random.permutation(len(seats)).astype(np.int32) for seats in capacities]
    return left, right, merit[1][right], merit[0][left], *capacities


def complete(pairs):
    return arrays_of(tiematch.random_market(isqrt(pairs), isqrt(pairs)))


def national(pairs):
    """At 900,000 pairs: 60,000 applicants with 15 choices, and 5,000 programmes of 8 seats."""
    applicants = pairs // 15
    market = tiematch.random_market(applicants, applicants // 12, length=15, right_capacity=8)
    return arrays_of(market)


def many_to_many(pairs):
    size = pairs // 200
    options = {"left_capacity": 40, "right_capacity": 160, "ties": 0.5, "planted": True}
    return arrays_of(tiematch.random_market(size, size // 4, length=200, **options))


def dead_end(pairs):
    """All indifferent. Each late proposer's search meets one full, dense block before it can
    reach the free seat at the end of its own chain."""
    block, chain = isqrt(pairs // 2), 3
    roots = pairs // 2 // (2 * chain + 2)
    left, right = (list(side[None]) for side in np.divmod(np.arange(block * block), block))
    links = block + np.arange(roots * chain)
    root, first = block + roots * chain + np.arange(roots), links[::chain]
    onward = links + 1
    onward[chain - 1 :: chain] = root
    left += [links, links, root, root]
    right += [links, onward, root % block, first]
    left, right = (np.concatenate(side).astype(np.int32) for side in (left, right))
    order = np.argsort(left, kind="stable")
    level, seats = np.ones(len(left), np.int32), np.ones(root[-1] + 1, int)
    return left[order], right[order], level, level, seats, seats


FAMILIES = {
    make.__name__.replace("_", " "): make
    for make in (strict, many_ties, planted, opposed, indifferent, master_list, complete, national, many_to_many, dead_end)
}

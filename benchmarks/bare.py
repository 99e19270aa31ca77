"""Deferred acceptance for strict one-to-one lists, and nothing else: the machine's limit."""

import numpy as np


def deferred_acceptance(start, partner, partner_rank, receivers):
    """The proposer that each receiver holds, or -1."""
    following = np.array(start).data
    holder = np.full(receivers, -1, np.int32).data
    best = np.full(receivers, 2**31 - 1, np.int32).data
    for first in range(len(start) - 1):
        a = first
        while a >= 0 and following[a] < start[a + 1]:
            pair = following[a]
            following[a] += 1
            b = partner[pair]
            if partner_rank[pair] < best[b]:
                best[b] = partner_rank[pair]
                a, holder[b] = holder[b], a
    return np.asarray(holder)

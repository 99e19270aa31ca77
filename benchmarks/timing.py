"""Clocks, and the unit of the ratios."""

import gc
from math import inf
from time import perf_counter

import numpy as np


def timed(work, repeats=3, enough=6.0):
    """The best time of a few runs, and the result. Slow work is not repeated."""
    best, spent = inf, 0.0
    for _ in range(repeats):
        result = None
        gc.collect()
        began = perf_counter()
        result = work()
        took = perf_counter() - began
        best, spent = min(best, took), spent + took
        if spent > enough:
            break
    return best, result


def unit(pairs, agents):
    """U: NumPy's stable argsort of one int32 a pair, with as many values as a side has agents."""
    keys = np.random.default_rng(0).integers(agents, size=pairs, dtype=np.int32)
    return timed(lambda: np.argsort(keys, kind="stable"))[0]


def table(*header):
    print(f"\n| {' | '.join(header)} |\n|{' --- |' * len(header)}", flush=True)


def row(*cells):
    texts = (
        f"{float(f'{c:.3g}'):,g}" if isinstance(c, float) else f"{c:,}" if isinstance(c, int) else c
        for c in cells
    )
    print(f"| {' | '.join(texts)} |", flush=True)

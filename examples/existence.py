"""How likely is a strongly stable matching as ties grow? Usage: existence.py PLOT.svg [TRIALS]"""

import sys
from concurrent.futures import ProcessPoolExecutor

from matplotlib import pyplot

import tiematch

SIZES = (10, 30, 100, 300)
TIES = (
    0,
    0.005,
    0.01,
    0.02,
    0.05,
    0.1,
    0.15,
    0.2,
    0.3,
    0.4,
    0.5,
    0.6,
    0.7,
    0.8,
    0.9,
    0.95,
    0.98,
    1,
)


def exists(market):
    try:
        tiematch.solve(market)
    except tiematch.NoStableMatching:
        return False
    return True


def main(path, trials=200):
    pyplot.rcParams |= {"svg.fonttype": "none", "svg.hashsalt": "tiematch"}
    figure, axes = pyplot.subplots(figsize=(7, 3.6), layout="constrained")
    with ProcessPoolExecutor() as executor:
        for size in SIZES:
            shares = []
            for ties in TIES:
                markets = (
                    tiematch.random_market(size, size, length=10, ties=ties, seed=seed)
                    for seed in range(trials)
                )
                shares.append(sum(executor.map(exists, markets, chunksize=25)) / trials)
            axes.plot(TIES, shares, "o-", markersize=3, label=f"{size} a side")
    axes.set(
        xlabel="chance that an entry ties with the one before",
        ylabel="share with a strongly stable matching",
    )
    axes.legend(frameon=False)
    figure.savefig(path, metadata={"Date": None, "Creator": None, "Type": None, "Format": None})


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main(sys.argv[1], *map(int, sys.argv[2:3]))

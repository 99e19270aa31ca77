"""Print the tables of docs/benchmarks.md. Name parts to run only those; two must be named."""

import compileall
import os
import sys

import earlier

import tiematch

import allocation
import app
import files
import peers
import quotas
import rules
import scale
import sweep
import weak

PARTS = {
    "peers": peers.run,
    "files": files.run,
    "families": scale.families,
    "memory": scale.memory,
    "scores": scale.scores,
    "sweep": sweep.run,
    "lattice": scale.lattice,
    "wpi": weak.wpi,
    "medical": weak.medical,
    "quality": allocation.quality,
    "city": allocation.large,
    "departments": allocation.departments,
    "rules": rules.run,
    "allocators": allocation.peers,
    "quotas": quotas.beside_highs,
    "real": quotas.real,
    "large": quotas.large,
    "app": app.run,
    "huge": scale.huge,
    "earlier": earlier.run,
}
ONLY_WHEN_NAMED = ("huge", "earlier")
NEED_OUTSIDE_DATA = ("real", "wpi", "quality", "rules", "allocators", "app", "earlier")

if __name__ == "__main__":
    if not tiematch.COMPILED:
        sys.exit("tiematch is not compiled; install a C compiler and build it again")
    if not PARTS.keys() >= set(sys.argv[1:]):
        sys.exit(f"the parts are: {', '.join(PARTS)}")
    # An install leaves bytecode behind, so start-up is timed with it.
    compileall.compile_dir(tiematch.__path__[0], quiet=1)
    for part in sys.argv[1:] or [part for part in PARTS if part not in ONLY_WHEN_NAMED]:
        if part in NEED_OUTSIDE_DATA and not os.environ.get("TIEMATCH_DATA"):
            print(f"\n{part} is skipped: TIEMATCH_DATA does not name the folder of outside data.")
        else:
            PARTS[part]()

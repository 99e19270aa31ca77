"""Take methods out of the strategy, so that a test sees what the others do alone."""

from tiematch.search.cutoffs import branching
from tiematch.search.integer import proving, rounding
from tiematch.search.search import Search

PROOFS = (
    branching.BRIEF_BRANCHING,
    branching.BRANCHING,
    rounding.ROUNDING,
    proving.PROOF_OF_SMALL,
    proving.PROOF_OF_ANNEALED,
    proving.PROOF_OF_UNANNEALED,
)


def leave_out(monkeypatch, *methods):
    run = Search.run
    monkeypatch.setattr(
        Search, "run", lambda search, listed: run(search, [m for m in listed if m not in methods])
    )

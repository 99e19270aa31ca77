"""What an explanation says is true of the market, by the definitions alone."""

from collections import Counter

import pytest

import tiematch

from markets import seeded
from oracle import Oracle


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["strong", "super"])
def test_every_claim_is_true(kind):
    seen = Counter()
    for seed in range(1200):
        spec = seeded(seed, most_pairs=11)
        try:
            tiematch.solve(tiematch.Market(**spec), kind)
            continue
        except tiematch.NoStableMatching as refusal:
            explanation = refusal.explanation
        oracle = Oracle(spec)
        assert explanation.cases and not oracle.stable(kind)
        for case in explanation.cases:
            check_case(oracle, case, kind)
            assert all(str(name) in explanation.text for name in (case.agent, *case.tied[:5]))
            seen.update([case.side, case.conclusive, case.seats > 1 and "seats"])
            seen.update(name for name in ("oversubscribed", "drawn_away") if getattr(case, name))
    assert all(
        seen[key] > 5 for key in ("left", "right", True, "seats", "oversubscribed", "drawn_away")
    ), seen


def check_case(oracle, case, kind):
    side = ("left", "right").index(case.side)
    ranks = oracle.rank[side][case.agent]
    claims = [(case.agent, other)[:: -1 if side else 1] for other in (*case.ahead, *case.tied)]
    assert set(claims) <= set(oracle.pairs)
    assert len(case.ahead) < case.seats == oracle.capacity[side][case.agent] < len(claims)
    assert {ranks[name] for name in case.tied} == {case.rank}
    assert all(ranks[name] < case.rank for name in case.ahead)
    for matching in oracle.matchings():
        blocking = oracle.blocking(matching, kind)
        full_above = oracle.cutoffs(side, matching)[case.agent] < case.rank
        for pair in set(claims) - matching:
            margin = (
                oracle.rank_of(1 - side, pair) - oracle.cutoffs(1 - side, matching)[pair[1 - side]]
            )
            way_out = full_above or margin >= (kind == "super")
            assert pair in blocking or (way_out and not case.conclusive)
    for name in case.oversubscribed:
        assert sum(pair[1] == name for pair in oracle.pairs) > oracle.capacity[1][name]
    for name in case.drawn_away:
        assert sum(pair[0] == name for pair in oracle.pairs) > oracle.capacity[0][name]

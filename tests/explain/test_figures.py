"""The figures in a summary, a hint and the table of demand, counted again from the lists."""

import re
from collections import Counter
from random import Random

import tiematch
from tiematch.explain import loads, moves, notices, popularity, summary
from tiematch.explain.letters import letters

from awkward import awkward
from ruled_oracle import RuledOracle


def cases(count):
    for seed in range(count):
        spec = awkward(seed)
        oracle = RuledOracle(spec)
        yield tiematch.Market(**spec), oracle, Random(seed).choice(oracle.fitting)


def indifferent(oracle):
    level = dict.fromkeys(oracle.rank[1], 1)
    return {a for a, own in oracle.rank[0].items() if own == level and oracle.capacity[0][a]}


def test_someone_with_no_preference_got_no_first_choice():
    seen = 0
    for market, oracle, pairs in cases(300):
        found, level = tiematch.Matching(market, sorted(pairs)), indifferent(oracle)
        firsts = sum(oracle.rank_of(0, pair) == 1 and pair[0] not in level for pair in pairs)
        others, said = sum(a in level for a, _ in pairs), summary.headline(found)
        assert re.search(rf"; {firsts} (got their|of those)", said)
        assert (f"and {others} " in said) == bool(others)
        assert not any(
            re.search(r"our (\w+ )?choice", own.reasons)
            for own in letters(found)
            if own.name in level
        )
        seen += bool(others)
    assert seen >= 10


def test_loads():
    seen = Counter()
    for market, oracle, pairs in cases(300):
        found = tiematch.Matching(market, sorted(pairs))
        text = "\n".join(loads.lines(found))
        for row in loads.table(found):
            head = oracle.heads.get(row.name)
            least = head.get("minimum", 0) if head else oracle.minimum.get(row.name, 0)
            most = head["capacity"] if head else oracle.capacity[1][row.name]
            load = oracle.load(row.name, pairs)
            assert (row.load, row.minimum, row.capacity) == (load, least, most)
            is_closed = load == 0 < least and row.name in oracle.closing
            assert is_closed == bool(re.search(rf"Closed .*{row.name}", text))
            assert (f"{row.name} has {load} and needs {least}" in text) == (
                load < least and not is_closed
            )
            assert (row.state == "full") == (load == most)
            assert not head or f"{row.name} ({load} of {most})" in text
            seen[row.state] += 1
    assert len(seen) == 4 and min(seen.values()) >= 10, seen


def test_demand():
    seen = Counter()
    for market, oracle, _ in cases(200):
        lists = {a: own for a, own in oracle.rank[0].items() if oracle.capacity[0][a]}
        for row in popularity.table(market):
            firsts = {a for a, own in lists.items() if own.get(row.name) == 1}
            assert row.first == len(firsts - indifferent(oracle))
            assert row.listed == sum(row.name in own for own in lists.values())
            assert row.minimum == oracle.minimum.get(row.name, 0)
            seen[row.remark] += 1
    assert len(seen) == 4 and min(seen.values()) >= 5, seen
    (row,) = popularity.table(tiematch.Market({"a": ["P", "P"]}, {"P": ["a"]}))
    assert row.listed == 1


def test_the_hint_counts_only_seats_that_were_not_listed():
    seen = Counter()
    for market, oracle, pairs in cases(200):
        found = tiematch.Matching(market, sorted(pairs))
        free = {b: seats - oracle.load(b, pairs) for b, seats in oracle.capacity[1].items()}
        missed = [
            {b for b in free if free[b] and b not in oracle.rank[0][a]}
            for a in found.unmatched("left")
        ]
        hint, seats = notices.short_lists(found), sum(free[b] for b in set().union(*missed))
        said = re.findall(r"\d+", hint.cause) if hint else ["0", "0"]
        assert list(map(int, said)) == [sum(map(bool, missed)), seats]
        seen[bool(hint), seats < sum(free.values())] += 1
    assert min(seen[True, True], seen[True, False]) >= 10, seen


def test_moves():
    moved = 0
    for market, oracle, pairs in cases(60):
        other = oracle.fitting[-1]
        before, after = (tiematch.Matching(market, sorted(own)) for own in (pairs, other))
        found = moves.moves(before, after)
        assert {move.name for move in found} == {str(a) for a, _ in pairs ^ other}
        change = f"Placed went from {len(pairs)} to {len(other)}."
        assert (change in moves.cost(before, after, len(found))) == (len(pairs) != len(other))
        moved += len(found)
    assert moved > 50

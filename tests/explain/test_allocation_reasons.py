"""Letters keep others' affairs private, and what a refusal says is true."""

import csv
import re
from collections import Counter

import pytest

import tiematch
from tiematch.explain.letters import letters

from awkward import awkward
from markets import ruled
from ruled_oracle import RuledOracle
from running import run


def test_a_letter_names_no_other_applicant():
    said = 0
    for seed in range(60):
        spec = ruled(seed) | {"right_minimums": {}}
        spec["supervisors"] = {h: own | {"minimum": 0} for h, own in spec["supervisors"].items()}
        for letter in letters(tiematch.allocate(tiematch.Market(**spec))):
            assert not re.search(r"\bs\d", letter.reasons)
            assert not re.search(r"\d", re.sub(r"(?i)your choice \d|p\d", "", letter.reasons))
            said += bool(re.search(r"(Your|Of your) (\w+ )?choice", letter.reasons))
    assert said > 30


def test_letters_have_the_addresses(files):
    paths = files(
        form="Name,Email,1st choice,2nd choice\nAda,ada@example.org,Soil,Optics\n"
        "Bo,bo@example.org,Soil,\n",
        seats="Project,Capacity\nSoil,1\nOptics,1\n",
    )
    assert run("why", *paths, "--all", "--aims", "size,ranks", "-o", "letters.csv").status == 0
    with open("letters.csv", encoding="utf-8-sig") as file:
        _, ada, bo = csv.reader(file)
    assert ada[:4] == ["Ada", "ada@example.org", "Optics", "2"] and bo[2] == "Soil"
    assert "giving it to you would leave someone with no place" in ada[4]


def with_minimums(spec, minimums):
    """Those of projects and supervisors, by name."""
    projects = {p: minimums.get(p, n) for p, n in spec.get("right_minimums", {}).items()}
    heads = {
        name: own | {"minimum": minimums.get(name, own.get("minimum", 0))}
        for name, own in spec["supervisors"].items()
    }
    return RuledOracle(spec | {"right_minimums": projects, "supervisors": heads})


def refusals(count):
    for seed in range(count):
        spec, stability = (awkward if seed % 3 else ruled)(seed), ("none", "weak")[seed % 2]
        oracle = RuledOracle(spec)
        if not oracle.allowed(stability):
            with pytest.raises(tiematch.NoStableMatching) as refusal:
                tiematch.allocate(tiematch.Market(**spec), stability=stability)
            yield spec, oracle, stability, refusal.value.explanation.text


@pytest.mark.slow
def test_every_sentence_of_a_refusal_is_true():
    seen = Counter()
    for spec, oracle, stability, text in refusals(900):
        needs = oracle.firm_minimums
        free = with_minimums(spec, dict.fromkeys(needs, 0))
        assert ("Only stability" in text) == bool(oracle.allowed("none"))
        if said := re.search(r"with (\d+) pairs? at most", text):
            assert int(said[1]) == max(map(len, oracle.allowed("none")))

        named = {name: int(n) for name, n in re.findall(r"([ph]\d) needs (\d)", text)}
        assert named and named.items() <= needs.items()
        projects = {p for name in named for p in oracle.projects_of(name)}
        listing = sum(not projects.isdisjoint(own) for own in oracle.rank[0].values())
        if said := re.search(r"(\d+) left agents? (who )?listed", text):
            assert int(said[1]) == listing
        if said := re.search(r"only (\d+) ", text):
            able = {a for a, b in oracle.pairs if b in projects}
            assert int(said[1]) == len(able) < sum(named.values())
        if said := re.search(r"a (weakly stable )?matching fills at most (\d+)", text):
            assert int(said[2]) == max(
                sum(min(n, oracle.load(name, m)) for name, n in named.items())
                for m in free.allowed("weak" if said[1] else "none")
            )

        lowered = {name: int(n) for name, n in re.findall(r"([ph]\d) to (\d)", text)}
        kind = "none" if "give up stability" in text else stability
        assert not lowered or with_minimums(spec, lowered).allowed(kind)
        if "no smaller change" in text:
            assert sum(needs[name] - n for name, n in lowered.items()) == min(
                sum(max(0, n - oracle.load(name, m)) for name, n in needs.items())
                for m in free.allowed(kind)
            )
        phrases = "pairs at most", "no smaller", "agents listed", "may go there", "fills at most"
        seen.update(words for words in phrases if words in text)
    assert len(seen) == 5 and min(seen.values()) >= 3, seen


@pytest.mark.slow
def test_a_refusal_by_solve_claims_nothing_about_minimums_or_closing():
    seen = Counter()
    for seed in range(500):
        spec = ruled(seed)
        oracle = RuledOracle(spec)
        try:
            tiematch.solve(tiematch.Market(**spec), "strong")
        except tiematch.NoStableMatching as refusal:
            text = refusal.explanation.text
            if oracle.allowed("strong"):
                assert text.startswith("Minimums and closing aside")
                seen["closing gives one"] += 1
            assert "all the rules can be met" not in text or oracle.allowed("none")
            seen.update(words for words in ("all the rules", "other than the") if words in text)
    assert len(seen) == 3 and min(seen.values()) >= 3, seen


def test_too_few_listed_it():
    lists = {name: ["Optics"] for name in "abc"}
    market = tiematch.Market(
        lists, None, None, 9, side_names=("student", "project"), right_minimums={"Optics": 4}
    )
    with pytest.raises(tiematch.NoStableMatching) as refusal:
        tiematch.allocate(market)
    assert "Optics needs 4, and only 3 students listed it." in refusal.value.explanation.text

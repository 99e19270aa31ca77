"""Files that commit 7cf962f wrote must always open. Never rewrite them.

The round's result places 19, where a search places 20, so no new search can be taken for it.
"""

import inspect
import json
import pickle
from pathlib import Path

import pytest

import tiematch
from tiematch.api import solving
from tiematch.app.pages.files import add
from tiematch.app.shelf import Shelf
from tiematch.app.workspace import Workspace
from tiematch.reading.tables import files

from markets import EXAMPLES
from running import run

FOLDER = Path(__file__).parent / "released-7cf962f"
ROUND = FOLDER / "round.tiematch"
SAVED = sorted(json.loads(ROUND.read_bytes())["result"])
ALLOCATED = json.loads((FOLDER / "result.json").read_bytes())


@pytest.fixture(scope="module")
def market():
    return tiematch.read(FOLDER / "market.json")


def test_the_market_its_plan_and_its_round(market):
    assert tiematch.read(FOLDER / "plan.toml") == tiematch.read(ROUND) == market
    assert market.rules["right_minimums"] == {"Soil Life": 2, "Bird Song": 2}
    assert [own["capacity"] for own in market.rules["supervisors"].values()] == [5, 6, 6, 6]


@pytest.mark.parametrize("ending", ["json", "csv", "xlsx"])
def test_results(ending, market):
    matching = tiematch.read_matching(market, FOLDER / f"result.{ending}")
    assert list(map(list, matching)) == ALLOCATED["pairs"] and matching.stability == "weak"


@pytest.mark.parametrize("again", [False, True])
def test_pickles_of_every_public_class(again, market):
    old = pickle.loads((FOLDER / "objects.pickle").read_bytes())
    old = pickle.loads(pickle.dumps(old)) if again else old
    lines = (FOLDER / "surface.txt").read_text("utf-8").splitlines()
    for name in (line for line in lines if inspect.isclass(getattr(tiematch, line, None))):
        assert type(old[name]) is getattr(tiematch, name)
    matching, lattice = old["Matching"], old["Lattice"]
    assert old["Market"] == market == matching.market and old["Market"].rules == market.rules
    assert list(map(list, matching)) == ALLOCATED["pairs"] and matching.aims == ALLOCATED["aims"]
    assert matching.proved_optimal and "Dr Vale (5 of 5)" in matching.summary()
    assert tiematch.why(market, "Asha", matching).reasons[0].kind == old["Reason"].kind
    assert old["Account"].reasons[0] == old["Reason"] and old["Account"].partners == ("Bird Song",)
    assert old["Verdict"].blocking_pairs() == matching.verdict.blocking_pairs() != []
    assert [row.placed for row in old["Comparison"]] == [20, 22] and str(old["Comparison"])
    assert len(old["Alternative"].matching) == 20 and old["Alternative"].options["aims"]
    assert old["NoStableMatching"].explanation.text == old["Explanation"].text != ""
    assert old["Explanation"].cases[0] == old["Conflict"] and old["Explanation"].certificate()
    assert old["solved"].search == old["SearchRecord"] and old["SearchRecord"].size_bound == 8
    assert lattice.market == tiematch.read(EXAMPLES / "festival.json") and lattice.count() == 20
    assert (lattice.rotations[0], lattice.blocks[0]) == (old["Rotation"], old["Block"])
    assert old["Outcome"] in lattice.outcomes("left").values()
    assert old["BudgetExceeded"].lower_bound == 10
    assert "values='ranks'" in old["InputError"].problems[0]


def test_allocate_keeps_a_rounds_result(market, tmp_path):
    assert len(SAVED) == 19 < len(tiematch.allocate(market))
    result = run("allocate", ROUND, "--json", "-o", path := tmp_path / "result.xlsx")
    assert sorted(result.json["pairs"]) == SAVED and "This is the saved one" in result.err
    assert not result.json["proved_optimal"]
    assert sorted(map(list, tiematch.read_matching(market, path))) == SAVED


@pytest.mark.parametrize("end", [KeyboardInterrupt(), tiematch.BudgetExceeded("spent", 0)])
def test_it_stands_if_the_new_search_gives_nothing(end, monkeypatch):
    def answer(*_):
        raise end

    monkeypatch.setattr(solving, "answer", answer)
    assert sorted(run("allocate", ROUND, "--json").json["pairs"]) == SAVED


def test_why_and_report_keep_it(market, tmp_path):
    letters = run("why", ROUND, "--all", "--json").json["letters"]
    assert sorted([own["name"], own["result"]] for own in letters if own["result"]) == SAVED
    for student in market.left:
        partners = run("why", ROUND, student, "--json").json["partners"]
        assert partners == [project for own, project in SAVED if own == student]
    assert run("report", ROUND, "-o", page := tmp_path / "page.html").status == 0
    assert "19 of 22" in page.read_text("utf-8")


def test_the_app_keeps_it_and_saves_it_again(market, tmp_path, monkeypatch):
    monkeypatch.setenv("TIEMATCH_ROUNDS", str(tmp_path))
    workspace = Workspace(Shelf())
    with workspace.lock:
        add(workspace, [files.load(ROUND)])
    assert sorted(map(list, workspace.state.matching)) == SAVED and workspace.intake.is_ready
    again = json.loads(workspace.path.read_bytes())
    assert (again["tiematch_round"], sorted(again["result"])) == (2, SAVED)
    assert tiematch.read(workspace.path) == market


def test_solve_says_that_it_starts_afresh():
    assert "allocate gives its saved result" in run("solve", ROUND).err


def test_the_surface_still_holds():
    """A line may gain flags, keys, arguments after those that it had, or a default of None."""
    pinned = (FOLDER.parent.parent / "surface.txt").read_text("utf-8").splitlines()
    for line in (FOLDER / "surface.txt").read_text("utf-8").splitlines():
        head, colon, words = line.partition(": ")
        if colon:
            (now,) = (other for other in pinned if other.startswith(head + colon))
            assert set(words.split()) <= set(now.split()), line
        else:
            grown = line.removesuffix(")") + ", "
            assert any(
                now == line or now.startswith(grown)
                for other in pinned
                for now in (other, other.replace("=None", "", 1))
            ), line

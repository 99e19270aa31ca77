"""Rules files, attributes from columns, and slots."""

import json
import pickle
import shlex
from pathlib import Path

import pytest

import tiematch
from tiematch.model.facade import core
from tiematch.reading.tables.files import load
from tiematch.rounds.changes import Changes
from tiematch.rounds.round_file import Round
from tiematch.writing import round_file

from markets import EXAMPLES
from running import run

PUPILS = (
    "Pupil,Class,Age,Clubs,Remark,Choice 1,Choice 2\n"
    'Ada,7a,12,"chess, choir","Hello, world",Soil,Optics\nBo,7A,13,chess,,Optics,Soil\n'
    "Cy,7b,n/a,,,Soil,Tides\n"
)
TOPICS = "Topic,Capacity,Kind\nSoil,2,out\nOptics,2,in\nTides,1,out\n"
DAYS = 'Topic,Capacity,Day\nSoil,2,"Mon, Tue"\nOptics,2,Mon\nTides,1,tue\n'
WEEK = [EXAMPLES / "week" / name for name in ("pupils.csv", "workshops.csv")]
WEEK_RULES = EXAMPLES / "week/rules.toml"


@pytest.fixture
def tables(files):
    return files(pupils=PUPILS, topics=TOPICS)


def test_spare_columns_are_attributes_and_alone_change_no_file(tables):
    assert run("convert", *tables).json["version"] == 1
    rules = tiematch.read(*tables, rules={"apart": [["ada", " BO"]]}).rules
    assert rules["apart"] == [["Ada", "Bo"]]
    assert rules["left_attributes"] == {
        "Class": {"Ada": "7a", "Bo": "7a", "Cy": "7b"},
        "Age": {"Ada": 12, "Bo": 13},
        "Clubs": {"Ada": ["chess", "choir"], "Bo": ["chess"]},
        "Remark": {"Ada": "Hello, world"},
    }


def test_scores_are_weights(files):
    paths = files(
        scores="Pupil,Score [Soil],Score [Optics]\nAda,9,1.5\nBo,8,7\n",
        seats="Topic,Capacity\nSoil,1\nOptics,1",
    )
    assert tiematch.allocate(tiematch.read(*paths), ["weights"]).aims[0]["value"] == 16
    assert run("convert", *paths).json["version"] == 1
    slotted = tiematch.read(*paths, rules={"slots": [1, 2]})
    assert slotted.rules["weights"]["Ada"] == {
        "Soil 1": 9,
        "Soil 2": 9,
        "Optics 1": 1.5,
        "Optics 2": 1.5,
    }


def test_spelling_is_forgiven_and_a_topic_means_its_sessions(tables):
    quota = {"Left": {"class ": "7B"}, "right": "soil", "per": "Right.KIND", "at most": 1}
    market = tiematch.read(*tables, rules={"Slots": ["Mon", "Tue"], "quotas": [quota]})
    assert market.rules["quotas"][0] == {
        "left": {"Class": ["7b"]},
        "right": ["Soil Mon", "Soil Tue"],
        "per": ["right.Kind"],
        "at_most": 1,
    }
    assert market.preferences("left")["Cy"] == [
        ["Soil Mon", "Soil Tue"],
        ["Tides Mon", "Tides Tue"],
    ]
    assert set(market.capacities("left").values()) == {2}
    assert market.rules["may_close"] == list(market.right)
    assert "'Class'" not in market.source


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("togther = []", "did you mean 'together'"),
        (
            'together = [["Ada", "Boo"]]',
            "together[0]: 'Boo' is not one of the pupils; did you mean",
        ),
        ('[[quotas]]\nper = ["left.Clas"]\nat_most = 1', "did you mean 'Class'"),
        ('slots = [1]\n[[quotas]]\nright = ["Soyl"]\nat_most = 1', "did you mean 'Soil'?"),
        ('slots = "Knd"', "did you mean 'Kind'"),
        ('slots = ["Mon", "mon"]', "stands twice"),
        ("slots = 3", "must be a list"),
        ("slots = [", "not valid TOML"),
        ("left_minimums.Ada = 2", "above the capacity"),
        ('slots = [1, 2]\nsupervisors.V = {projects = ["Soil"], capacity = 2}', "several places"),
    ],
)
def test_a_fault_names_the_file(text, message, tables):
    Path("rules.toml").write_text(text)
    result = run("allocate", *tables, "--rules", "rules.toml")
    assert result.status == 2 and "rules.toml: " in result.err and message in result.err


def test_a_column_of_days_is_slots_only_when_told(files):
    paths = files(pupils=PUPILS, topics=DAYS)
    assert any("'Day=slot'" in notice for notice in tiematch.read(*paths).notices)
    market = tiematch.read(*paths, answer="Day=slot")
    assert market.right == ("Soil Mon", "Soil Tue", "Optics Mon", "Tides Tue")
    assert market == tiematch.read(*paths, rules={"slots": "day"})


def test_a_row_for_each_session(files):
    rows = "Topic,Day,Capacity\nSoil,Mon,2\nSoil,Tue,3\nOptics,Mon,2\nTides,Tue,1\n"
    paths = files(pupils=PUPILS, topics=rows)
    assert "--answer Day=slot" in run("convert", *paths).err
    for options in ({"answer": "Day=slot"}, {"rules": {"slots": "Day"}}):
        seats = tiematch.read(*paths, **options).capacities("right")
        assert seats == {"Soil Mon": 2, "Soil Tue": 3, "Optics Mon": 2, "Tides Tue": 1}


@pytest.mark.parametrize("case", ["choices-for-each-period", "reviewer-minimum"])
def test_a_plan_keeps_rules_that_are_columns(case, tmp_path):
    folder = Path(__file__).parent / "files" / case
    names = json.loads((folder.parent / "cases.json").read_text())[case]["files"]
    run("plan", *(folder / name for name in names), "-o", tmp_path / "plan.toml")
    assert "\nversion = 2\n" in (tmp_path / "plan.toml").read_text()
    assert tiematch.read(tmp_path / "plan.toml") == tiematch.read(folder / "expected.json")


def test_the_rules_travel(files):
    market = tiematch.read(*WEEK, rules=WEEK_RULES)
    assert [given.base_name for given in core(market).origin.inputs][-1] == "rules.toml"
    run("plan", *WEEK, "--rules", WEEK_RULES, "-o", "plan.toml")
    tiematch.write(market, "market.json")
    saved = Round(
        tuple(load(p)._replace(name=p.name) for p in WEEK), Path("plan.toml").read_text(), result=()
    )
    Path("week.tiematch").write_bytes(round_file.encoded(saved))
    for name in ("plan.toml", "market.json", "week.tiematch"):
        assert tiematch.read(name) == market
    assert pickle.loads(pickle.dumps(market)) == market
    with pytest.warns(UserWarning, match="cannot hold quotas"):
        tiematch.write(market, "market.csv")


def test_the_rules_file_is_an_input(tables):
    Path("rules.toml").write_text('wishes = [["Ada", "Bo"]]')
    assert run("plan", *tables, "--rules", "rules.toml", "-o", "rules.toml").status == 2
    assert "--rules" in run("solve", *tables, "rules.toml").err
    for row in run("compare", *tables, "--rules", "rules.toml", "--json").json["allocations"]:
        assert "--rules rules.toml" in row["command"]
        assert run(*shlex.split(row["command"])[1:]).status == 0


def test_rules_add_to_a_markets_own(files):
    tiematch.write(tiematch.read(*WEEK, rules=WEEK_RULES), "market.json")
    more = {"together": [["Cy", "Di"]], "right_minimums": {"film": 4}}
    rules = tiematch.read("market.json", rules=more).rules
    assert rules["together"] == [["Ada", "Bo"], ["Cy", "Di"]] and len(rules["quotas"]) == 3
    assert [rules["right_minimums"][name] for name in ("Film Tue", "Robots Mon")] == [4, 3]


def test_a_withdrawal_unplaces_nobody_else(tables):
    rules = {
        "together": [["Ada", "Bo"]],
        "wishes": [["Cy", "Ada"]],
        "left_minimums": 1,
        "quotas": [{"per": ["left"], "at_least": 1}],
    }
    market = Changes(withdrawn=("Ada",)).applied(tiematch.read(*tables, rules=rules))
    assert {left for left, _ in tiematch.allocate(market)} == {"Bo", "Cy"}
    assert "wishes" not in market.rules

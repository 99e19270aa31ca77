"""The commands on markets with quotas, friends, reserves and slots."""

import openpyxl

import tiematch

from running import run

BOTH = {"left": {"Ada": ["Soil", "Tides"], "Bo": ["Soil", "Tides"]}, "right": None}


def files(folder, pairs, **rules):
    market = tiematch.Market(**BOTH, right_capacities=rules.pop("seats", 2), **rules)
    tiematch.write(market, folder / "market.json")
    tiematch.write(tiematch.Matching(market, pairs), folder / "result.csv")
    return folder / "market.json", "--matching", folder / "result.csv"


def test_check_fails_only_on_a_broken_rule_where_stability_is_undefined(tmp_path):
    rules = {"apart": [["Ada", "Bo"]], "wishes": [["Ada", "Bo"]]}
    kept = run("check", *files(tmp_path, [("Ada", "Soil"), ("Bo", "Tides")], **rules))
    assert kept.status == 0 and "Wishes missed (1): Ada to be with Bo." in kept.out
    given = files(tmp_path, [("Ada", "Soil"), ("Bo", "Soil")], **rules)
    broken = run("check", *given)
    assert broken.status == 1 and "Ada and Bo apart, as Soil has 2 of them" in broken.out
    assert run("check", *given, "--json").json["broken_rules"] == ["apart"]


def test_with_reserves_nothing_is_said_of_strong_stability(tmp_path):
    reserves = [{"left": ["Bo"], "seats": 1}]
    given = files(tmp_path, [("Ada", "Tides"), ("Bo", "Soil")], seats=1, reserves=reserves)
    checked, allocated = run("check", *given), run("allocate", given[0])
    assert checked.status == 0 and "filled first" in allocated.out
    assert "strong" not in (checked.out + allocated.out + run("compare", given[0]).out).lower()
    assert "reserves had no effect" in run("allocate", given[0], "--stability", "none").out
    assert "Bo" not in run("why", *given, "--all").out.splitlines()[0]
    given = files(tmp_path, [("Ada", "Soil"), ("Bo", "Tides")], seats=1, reserves=reserves)
    assert run("check", *given).status == 1


def test_nothing_passes_over_wishes_in_silence(tmp_path):
    market = files(tmp_path, [], wishes=[["Ada", "Bo"]])[0]
    for command in ("solve", "count"):
        assert "solve and the lattice pass over them" in run(command, market).err
    assert "wishes were passed over" in run("allocate", market, "--aims", "lottery").err


def test_a_rule_that_leaves_someone_nothing_is_noticed():
    market = tiematch.Market(**BOTH, quotas=[{"name": "no", "left": ["Bo"], "at_most": 0}])
    assert market.notices == ["Bo can get no place, as every choice is ruled out by the rule 'no'"]


def test_the_timetable_is_in_the_workbook_and_the_page(tmp_path):
    sessions = {"a": ("<Soil>", "Tue"), "b": ("Tides", "Mon"), "c": ("Tides", "Tue")}
    market = tiematch.Market(
        {"Ada": ["a", ["b", "c"]], "Bo": ["c"]},
        None,
        2,
        2,
        right_attributes={
            key: {name: own[at] for name, own in sessions.items()}
            for at, key in enumerate(("topic", "slot"))
        },
        quotas=[{"per": ["left", "right.slot"], "at_most": 1}],
    )
    tiematch.write(market, path := tmp_path / "week.json")
    assert not run("allocate", path, "-o", tmp_path / "w.xlsx", "-o", tmp_path / "w.html").status
    book = openpyxl.load_workbook(tmp_path / "w.xlsx")
    assert list(book["Timetable"].values) == [
        ("Topic", "Mon", "Tue"),
        ("<Soil>", None, 1),
        ("Tides", 1, 1),
    ]
    assert list(book["Programmes"].values)[1:] == [
        ("Ada", "Tides", "<Soil>"),
        ("Bo", None, "Tides"),
    ]
    assert list(book["Sessions"].values)[1] == ("Mon", "Tides", "Ada")
    page = (tmp_path / "w.html").read_text("utf-8")
    assert "<h3>Tue: &lt;Soil&gt;</h3>" in page and "<Soil>" not in page

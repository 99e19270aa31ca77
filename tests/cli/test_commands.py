"""The command, as a user meets it."""

import json
import subprocess
from xml.etree import ElementTree

import numpy
import pytest

import tiematch

from markets import EXAMPLES, indifferent
from running import COMMANDS, command, run, run_apart

FESTIVAL = EXAMPLES / "festival.json"
SCHOOL = (EXAMPLES / "students.csv", EXAMPLES / "projects.csv")


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_solve_leads_with_the_guarantee_and_keeps_notices_apart():
    result = run("solve", *SCHOOL)
    assert result.status == 0
    assert result.out.startswith("Weakly stable only")
    assert "8 of 8 students placed" in result.out and "No strongly stable matching" in result.out
    assert "as the students' choices" in result.err and "choices" not in result.out


def test_the_json_of_solve():
    strong, weak, none = (
        run("solve", FESTIVAL, "--json"),
        run("solve", *SCHOOL, "--json"),
        run("solve", *SCHOOL, "--json", "--stability", "strong"),
    )
    assert strong.json.keys() == weak.json.keys() == none.json.keys()
    keys = ("stability", "strong_blocking_pairs", "proved_optimal")
    assert [[r.status, *map(r.json.get, keys)] for r in (strong, weak, none)] == [
        [0, "strong", 0, True],
        [0, "weak", 2, True],
        [1, None, 0, False],
    ]
    assert strong.json["explanation"] is None
    assert weak.json["explanation"] == none.json["explanation"] is not None


@pytest.mark.parametrize("ending", ["csv", "xlsx", "json"])
def test_check_and_why_read_what_solve_wrote(ending):
    assert run("solve", *SCHOOL, "-o", f"result.{ending}").status == 0
    given = (*SCHOOL, "--matching", f"result.{ending}")
    checked = run("check", *given, "--json")
    assert (checked.status, checked.json["stability"]) == (0, "weak")
    assert [len(checked.json["blocking_pairs"][kind]) for kind in ("weak", "strong")] == [0, 2]
    assert run("check", *given, "--stability", "strong").status == 1
    assert "the tie fell the other way" in run("why", *given, "asha").out
    assert run("why", *given, "Asha", "--json").json["reasons"][0]["kind"] == "tie"


def test_an_unstable_matching_fails_the_check(files):
    result = run("check", FESTIVAL, "--matching", *files(few="Amber,Barn"))
    assert (result.status, result.out[:10]) == (1, "Not stable")


def test_choosing_among_the_matchings(files):
    def pairs(*options):
        return run("solve", FESTIVAL, "--json", *options).json["pairs"]

    assert ["Amber", "Barn"] in pairs("--optimal", "right")
    assert ["Amber", "Dock"] in pairs("--force", "amber,Dock")
    assert ["Amber", "Cellar"] not in pairs("--forbid", *files(banned="Amber,Cellar"))
    assert ["Amber", "Chapel"] in pairs(
        "--weights", *files(w="Band,Stage,Weight\nAmber,Chapel,0.5")
    )
    assert len({str(pairs("--random", "--seed", seed)) for seed in range(10)}) > 3
    refused = run(
        "solve",
        FESTIVAL,
        "--stability",
        "strong",
        "--force",
        "Amber,Barn",
        "--force",
        "Flint,Garden",
    )
    assert refused.status == 1 and "Amber with Barn and Flint with Garden" in refused.out


def test_the_lattice_commands():
    counts = run("count", FESTIVAL, "--json").json
    assert (counts["matchings"], counts["classes"], counts["rotations"]) == (20, 10, 6)
    lines = run("enumerate", FESTIVAL, "--json").out.splitlines()
    assert len(set(lines)) == 20
    every = {tuple(pair) for line in lines for pair in json.loads(line)["pairs"]}
    listed = run("pairs", FESTIVAL, "--json", "--probabilities", "--agents").json
    assert set(map(tuple, listed["pairs"])) == every
    assert sum(listed["probabilities"]) == pytest.approx(11)
    assert "Best rank" in run("pairs", FESTIVAL, "--agents", "--probabilities").out
    assert run("enumerate", FESTIVAL, "--limit", 3).out.count("\n") == 3
    assert len(run("rotations", FESTIVAL, "--json").json["precedence"]) == 7
    assert run("rotations", FESTIVAL, "--dot").out.count(" -> ") == 7
    assert run("rotations", FESTIVAL, "-o", "order.svg").status == 0
    assert len(ElementTree.parse("order.svg").findall(".//*[@data-rotation]")) == 6
    for name in ("pairs", "count", "enumerate", "rotations"):
        assert run(name, *SCHOOL).status == 1


def test_a_count_past_its_budget_exits_3_with_a_lower_bound():
    run("generate", "--irving-leather", 16, "-o", "market.txt")
    result = run("count", "market.txt", "--budget", 500, "--json")
    assert (result.status, result.json["matchings"]) == (3, None)
    assert 1 < result.json["lower_bounds"]["matchings"] <= 195_472


def test_generate_convert_and_standard_input():
    made = run(
        "generate", "--left", 30, "--right", 8, "--right-capacity", 3, "--ties", 0.4, "--planted"
    ).out
    assert run_apart("convert", "-", "-o", "market.csv", stdin=made.encode()).status == 0
    assert run("convert", "market.csv").json["left"] == json.loads(made)["left"]
    assert run("solve", "market.csv", "--stability", "strong").status == 0


@pytest.mark.parametrize(
    "arguments",
    [
        ("solve", "missing.csv"),
        ("solve", "."),
        ("solve", FESTIVAL, "-o", FESTIVAL),
        ("solve", FESTIVAL, "-o", "result.docx"),
        ("solve", FESTIVAL, "-o", "nowhere/result.csv"),
        ("solve", FESTIVAL, "--effort", "nan"),
        ("solve", FESTIVAL, "--force", "Amber"),
        ("solve", FESTIVAL, "--force", "Amber,Quay"),
        ("solve", FESTIVAL, "--random", "--optimal", "right"),
        ("why", FESTIVAL, "Nobody"),
        ("enumerate", FESTIVAL, "--limit", "-1"),
        ("generate", "--left", 10**9),
        ("generate", "--irving-leather", 6),
        ("slove",),
    ],
)
def test_bad_input_exits_2_with_one_message(arguments, tmp_path):
    result = run(*arguments)
    assert (result.status, result.out, result.err.count("tiematch: ")) == (2, "", 1)
    assert not list(tmp_path.iterdir())


def test_names_cannot_steer_a_terminal():
    name = "\x1b[2J[bold]"
    tiematch.write(
        tiematch.Market({name: ["x"], "b\x07": ["x"]}, {"x": [[name, "b\x07"]]}), "m.json"
    )
    for arguments in (("solve",), ("count",), ("why", "x")):
        result = run(arguments[0], "m.json", *arguments[1:])
        assert "\\x1b[2J[bold]" in result.out
        assert not {"\x1b", "\x07"} & set(result.out + result.err)


def test_enumerate_is_quiet_when_the_pipe_closes():
    tiematch.write(tiematch.Market(**indifferent(12)), "market.json")
    with subprocess.Popen(
        command("enumerate", "market.json"), stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        assert process.stdout.readline().startswith(b"1. ")
        process.stdout.close()
        assert (process.stderr.read().count(b"\n"), process.wait(60)) == (1, 0)


def test_help_and_version():
    assert run("--version").out.startswith(f"tiematch {tiematch.__version__} (")
    for name in COMMANDS:
        assert name in run("--help").out
        assert f"examples:\n  tiematch {name}" in run(name, "--help").out


def test_an_unexpected_error_is_owned_up_to(monkeypatch):
    monkeypatch.setattr("tiematch.api.solving.optimal_pairs", lambda *_: [][0])
    result = run("solve", FESTIVAL)
    assert result.status == 4 and "a fault in tiematch" in result.err.splitlines()[-1]
    assert "Traceback" not in result.err


def test_a_wrong_result_is_never_shown(monkeypatch):
    monkeypatch.setattr("tiematch.api.solving.optimal_pairs", lambda *_: numpy.array([0]))
    assert run("solve", FESTIVAL)[:2] == (4, "")


def test_convert_escapes_what_could_steer_a_terminal():
    name = "a\x9b\u202eé"
    tiematch.write(tiematch.Market({name: ["x"]}, {"x": [name]}), "m.json")
    result = run("convert", "m.json")
    assert not {"\x9b", "\u202e"} & set(result.out) and name in result.json["left"]


def test_each_front_end_words_a_remedy_its_own_way():
    arguments = ("--stability", "weak", "--aim", "lottery", "--force", "Amber,Barn")
    assert "--aim size" in run("solve", FESTIVAL, *arguments).err
    with pytest.raises(tiematch.InputError, match="aim='size'"):
        tiematch.solve(tiematch.read(FESTIVAL), "weak", aim="lottery", force=[("Amber", "Barn")])

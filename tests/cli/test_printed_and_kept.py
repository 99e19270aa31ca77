"""What a command prints can be run, and what it writes harms nothing."""

import csv
import io
import shlex
import sys
from pathlib import Path

import pytest

import tiematch

from running import run

STUDENTS = "Student,1st choice,2nd choice\n-Ada,Soil,Optics\nBo,Soil,Tides\nCy,Optics,Tides\n"
PROJECTS = "Project,Capacity\nSoil,1\nOptics,1\nTides,1\n"


@pytest.mark.skipif(sys.platform == "win32", reason="it splits the command as a POSIX shell does")
@pytest.mark.parametrize(
    "words",
    [
        ["--", "-s.csv", "p.csv"],
        ["--forbid=-Ada,Soil", "s.csv", "p.csv"],
        ["--force=-f.csv", "--", "-s.csv", "p.csv"],
    ],
)
def test_the_commands_that_compare_prints_run(words, files):
    files(**{"-s": STUDENTS, "s": STUDENTS, "p": PROJECTS, "-f": "Bo,Tides"})
    rows = run("compare", "--json", *words).json["allocations"]
    assert rows
    for row in rows:
        assert len(run(*shlex.split(row["command"])[1:], "--json").json["pairs"]) == row["placed"]


@pytest.mark.parametrize("name", ["+Energy", "=Maths", "-Cold", "@Home"])
@pytest.mark.parametrize(("ending", "delimiter"), [("csv", ","), ("tsv", "\t")])
def test_a_letter_has_no_stray_apostrophe_and_no_formula(name, ending, delimiter, tmp_path):
    market = tiematch.Market({student: [name, "Soil"] for student in ("Ada", "Bo")}, None)
    tiematch.write(market, source := tmp_path / "market.json")
    run("why", source, "--all", "-o", path := tmp_path / f"letters.{ending}")
    text = path.read_text("utf-8-sig")
    letters = [row[-1] for row in csv.reader(io.StringIO(text), delimiter=delimiter)][1:]
    meant = [letter["reasons"] for letter in run("why", source, "--all", "--json").json["letters"]]
    assert [letter.replace("\u2060", "") for letter in letters] == meant
    assert any(f", {name}," in letter for letter in meant)
    for other in ",;\t":
        cells = [cell for row in csv.reader(io.StringIO(text), delimiter=other) for cell in row]
        assert not [cell for cell in cells if cell.strip().startswith(tuple("=+-@"))]


def test_plan_keeps_each_plan_that_it_replaces(files):
    command = "plan", *files(s=STUDENTS, p=PROJECTS), "-o", "round.toml"
    plan, edits = Path("round.toml"), []
    assert run(*command).status == run(*command).status == 0
    assert list(Path().glob("*.toml")) == [plan]
    for number, noun in enumerate(["apprentice", "pupil"], 1):
        edits.append(plan.read_text("utf-8").replace('"student"', f'"{noun}"'))
        plan.write_text(edits[-1], "utf-8")
        assert f"kept as round.old-{number}.toml" in run(*command).err
    assert [Path(f"round.old-{number}.toml").read_text("utf-8") for number in (1, 2)] == edits
    assert tiematch.read("round.old-2.toml").side_names[0] == "pupil"

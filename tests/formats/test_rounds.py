"""The sample of each version of the round file opens whole, in every command. Never rewrite one."""

import json
from pathlib import Path

import pytest

import tiematch
from tiematch.reading.tables import files
from tiematch.rounds import round_file
from tiematch.writing.round_file import encoded

from running import run

SAMPLES = [Path(__file__).parent / f"round-{n}.tiematch" for n in range(1, round_file.VERSION + 1)]
NEEDS_PLAIN_SEATS = ("pairs", "count", "enumerate", "rotations")


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.stem)
def test_every_command_takes_it(sample, tmp_path):
    saved, market = sorted(json.loads(sample.read_bytes())["result"]), tiematch.read(sample)
    result, plain = tmp_path / "result.csv", tmp_path / "market.json"
    allocated = run("allocate", sample, "--json", "-o", result)
    assert sorted(allocated.json["pairs"]) == saved and "gives the saved result" in allocated.err
    letters = run("why", sample, "--all", "--json").json["letters"]
    assert sorted([own["name"], own["result"]] for own in letters if own["result"]) == saved
    assert run("convert", sample, "-o", plain).status == 0 and tiematch.read(plain) == market
    assert run("report", sample, "-o", tmp_path / "page.html").status == 0
    assert "holds its plan already" in run("plan", sample).err
    for command in ("compare", "solve", *NEEDS_PLAIN_SEATS):
        own, other = (run(command, source, "--json") for source in (sample, plain))
        assert own.status == other.status, command
    own, other = (run("check", source, "--matching", result) for source in (sample, plain))
    assert own.status == other.status < 2 and own.out == other.out


def test_version_2_is_read_whole():
    saved = round_file.parsed(files.load(SAMPLES[1]))
    assert (saved.title, len(saved.history), len(saved.undo)) == ("Spring projects", 13, 13)
    assert saved.attempt.what == "Put Ada in Bees" and ("Cy", "Optics") in saved.announced
    market = tiematch.read(SAMPLES[1])
    assert market.side_names == ("pupil", "workshop") and market.rules["apart"] == [["Ada", "Bo"]]
    assert list(market.right) == ["Soil", "Optics", "Waves", "Bees"]
    assert market.preferences("left")["Gus"] == [["Bees"], ["Soil"]]
    assert market.capacities("left")["Cy"] == 0
    again, old = json.loads(encoded(saved)), json.loads(SAMPLES[1].read_bytes())
    assert again | {"tiematch": ""} == old | {"tiematch": ""}


def test_what_version_1_had_announced_is_kept(tmp_path):
    document = json.loads(SAMPLES[0].read_bytes())
    (path := tmp_path / "a.tiematch").write_text(
        json.dumps(document | {"announced": document["result"]})
    )
    assert list(map(list, round_file.parsed(files.load(path)).announced)) == document["result"]
    assert sorted(run("allocate", path, "--json").json["pairs"]) == sorted(document["result"])


def test_a_round_with_no_result_yet_is_allocated(tmp_path):
    document = json.loads(SAMPLES[1].read_bytes())
    empty = {"result": None, "announced": None, "earlier": None, "attempt": None, "undo": []}
    (path := tmp_path / "a.tiematch").write_text(json.dumps(document | empty))
    assert len(run("allocate", path, "--json").json["pairs"]) == 6

"""The samples of the formats that hold every kind of rule."""

import pickle
from pathlib import Path

import pytest

import tiematch

FOLDER = Path(__file__).parent
MARKET = tiematch.Market(
    {"Ada": [["Soil", "Optics"]], "Bo": ["Optics", "Soil"], "3": ["Soil"]},
    {"Soil": ["Ada", "3", "Bo"], "Optics": ["Bo", "Ada"]},
    {"Ada": 2, "Bo": 2},
    2,
    left_attributes={"class": {"Ada": "7b", "3": 7}},
    right_attributes={"hour": {"Soil": ["9", "10"]}},
    left_minimums={"3": 1},
    quotas=[
        {"name": "no clash", "left": ["Ada", "3"], "per": ["left", "right.hour"], "at_most": 1}
    ],
    together=[["Ada", "Bo"]],
    apart=[["Bo", "3"]],
    wishes=[["3", "Ada"]],
    reserves=[{"left": {"class": ["7b"]}, "seats": "50%", "order": "last"}],
    weights={"Ada": {"Soil": 2.5}, "3": {"Soil": 1}},
)


def test_the_samples_open_whole():
    assert tiematch.read(FOLDER / "market-3.json") == MARKET
    assert tiematch.read(FOLDER / "plan-2.toml") == MARKET
    assert pickle.loads((FOLDER / "market-3.pickle").read_bytes()) == MARKET


def test_version_3_is_written_as_the_sample(tmp_path):
    tiematch.write(MARKET, tmp_path / "market.json")
    assert (tmp_path / "market.json").read_text() == (FOLDER / "market-3.json").read_text()


def test_a_number_in_a_list_is_a_name(tmp_path):
    text = (FOLDER / "market-3.json").read_text()
    (tmp_path / "market.json").write_text(text.replace('"3"]', "3]").replace('["3"', "[3"))
    assert tiematch.read(tmp_path / "market.json") == MARKET


def test_a_key_needs_its_version(tmp_path):
    text = (FOLDER / "market-3.json").read_text().replace('"version": 3', '"version": 2')
    (tmp_path / "market.json").write_text(text)
    with pytest.raises(tiematch.InputError, match="'quotas' needs \"version\": 3"):
        tiematch.read(tmp_path / "market.json")

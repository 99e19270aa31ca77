"""JSON, Glasgow text and dictionaries; writing a market and reading it back; limits."""

import io
import zipfile
from random import Random

import pytest

import tiematch
from tiematch.model.facade import core
from tiematch.reading.build.draft import Draft
from tiematch.reading.findings import Findings

import layouts
from markets import data, ruled, seeded
from quota_markets import with_quotas

BODY = "1 1 2\n2 (1 2)\n3 2\n1 {}2 1\n2 {}(1 3) 2\n"
LISTS = {"1": [["2"], ["1"]], "2": [["1", "3"], ["2"]]}


def read_text(text, **options):
    return tiematch.read(io.StringIO(text), **options)


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["json", "csv", "tsv", "txt"])
def test_a_written_market_reads_back_equal(ending, tmp_path):
    path = tmp_path / f"market.{ending}"
    for seed in range(120):
        market = tiematch.Market(**seeded(seed)) if seed % 3 else layouts.named_market(seed)
        if ending == "txt":
            if set(market.capacities("left").values()) != {1}:
                continue
            market = _numbered(market)
        tiematch.write(market, path)
        options = {"capacity_column": True} if ending == "txt" and market.notices else {}
        assert tiematch.read(path, **options) == market, seed


@pytest.mark.parametrize("make", [ruled, with_quotas])
def test_a_ruled_file_alone_gives_what_its_draft_would(make, tmp_path):
    """Alone it is made once. With anything added, it is taken apart and made again."""
    versions = set()
    for seed in range(60):
        tiematch.write(tiematch.Market(**make(seed)), path := tmp_path / f"{seed}.json")
        once = tiematch.read(path)
        again = Draft.of(once).market(Findings(), (False, False))
        assert once == again and once.rules == again.rules
        assert core(once).choosing.standing.tolist() == core(again).choosing.standing.tolist()
        assert core(once).origin.has_right_lists and str(path.name) in once.source
        versions.add(core(once).rules.version)
    assert max(versions) > 1


def _numbered(market):
    number = [
        {name: str(i) for i, name in enumerate(side, 1)} for side in (market.left, market.right)
    ]
    lists = [
        {
            number[s][n]: [[number[1 - s][p] for p in tie] for tie in ties]
            for n, ties in market.preferences(side).items()
        }
        for s, side in enumerate(("left", "right"))
    ]
    return tiematch.Market(*lists, None, list(market.capacities("right").values()))


def test_names_that_a_table_would_change_are_refused(tmp_path):
    market = tiematch.Market({" a": ["x"], "a": ["x"], "A": []}, {"x": ["a", " a"]})
    with pytest.raises(tiematch.InputError, match=r"write \.json"):
        tiematch.write(market, tmp_path / "market.csv")
    tiematch.write(market, tmp_path / "market.json")
    assert [path.name for path in tmp_path.iterdir()] == ["market.json"]
    assert tiematch.read(tmp_path / "market.json") == market


@pytest.mark.parametrize(
    "header", ["3 2\n", "3\n2\n", "0\n3\n2\n", "3\n2\n0\n5\n1\n2\nfalse\n1\n1\n"]
)
@pytest.mark.parametrize("seats", [("", ""), ("1 ", "3 "), ("1: ", "3: ")])
def test_glasgow_styles(header, seats):
    text = header + BODY.format(*seats)
    for variant in (text, text.replace("\n", "\r\n"), text.replace("(", "( ").replace(")", " )")):
        market = read_text(variant)
        assert market.preferences("right") == LISTS
        assert market.capacities("right") == {"1": 1, "2": 3 if seats[0] else 1}


@pytest.mark.parametrize("name", ["colons", "counts", "zero"])
def test_outside_glasgow_samples(name):
    expected = _numbered(tiematch.read(data("layouts", "market.json")))
    assert tiematch.read(data("layouts", f"glasgow-{name}.txt")) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("3\n1\n2\n" + BODY.format("1 ", "1 "), "couple"),
        ("1000000000 1000000000\n1 1\n", "too large"),
        ("3 3\n" + BODY.format("", ""), "header promises"),
        ("2 2\n1 1 2\n2 1 2\n1 1\n2 2 1\n", "capacity_column=True"),
        ('{"left": {"a": ["x"], "a": []}, "right": {"x": []}}', "stands twice"),
        ('{"left": {}, "right": {}, "right_capacity": {}}', "did you mean"),
        ('{"version": 4, "left": {}, "right": {}}', "upgrade"),
        ('{"left": {"a": [[["x"]]]}, "right": {"x": []}}', "tie inside a tie"),
        ('{"left": ' + "[" * 100_000, "nested too deeply"),
        ('{"left": {"a": ["x",]}}', "line 1, column"),
        ("", "empty"),
    ],
    ids=lambda value: value[:20],
)
def test_refused(text, message):
    with pytest.raises(tiematch.InputError, match=message):
        read_text(text)


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["json", "txt"])
def test_mutated_files_give_a_market_or_an_input_error(ending, tmp_path):
    path, outcomes = tmp_path / f"market.{ending}", set()
    tiematch.write(layouts.named_market(0), path)
    whole = path.read_bytes()
    for seed in range(1000):
        try:
            outcomes.add(type(tiematch.read(io.BytesIO(layouts.mutated(whole, Random(seed))))))
        except tiematch.InputError as error:
            outcomes.add(type(error))
    assert outcomes == {tiematch.Market, tiematch.InputError}


def test_the_dictionaries_of_other_libraries():
    residents, hospitals = {1: [1], 2: [1]}, {1: [[1, 2]]}
    expected = tiematch.Market(residents, hospitals, None, {1: 2})
    nested = {
        "residents": residents,
        "hospitals": {1: {"capacity": 2, "preferences": hospitals[1]}},
    }
    assert tiematch.read(nested) == tiematch.read(residents, hospitals, {1: 2}) == expected


@pytest.mark.slow
def test_workbooks_that_would_take_gigabytes_are_refused_unopened():
    import openpyxl

    book, far = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(far)
    packed = io.BytesIO(layouts.xlsx({"a": [[1]]}))
    with (
        zipfile.ZipFile(packed, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/filler.xml", "w") as part,
    ):
        for _ in range(33):
            part.write(bytes(2**24))
    for buffer in (far, packed):
        with pytest.raises(tiematch.InputError, match="too large"):
            tiematch.read(io.BytesIO(buffer.getvalue()))


def test_a_formula_without_a_value_is_not_a_blank():
    import openpyxl

    book = openpyxl.load_workbook(
        io.BytesIO(layouts.xlsx(layouts.score_grids(layouts.named_market(0))))
    )
    book["teams"]["B2"] = "=1/2"
    book.save(buffer := io.BytesIO())
    with pytest.raises(tiematch.InputError, match=r"row 2, column 2.*never calculated"):
        tiematch.read(io.BytesIO(buffer.getvalue()))

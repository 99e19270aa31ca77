"""Every layout, saved in every way, is the same market."""

import csv
import io
from random import Random

import pytest

import tiematch

import layouts
from layouts import LAYOUTS, SAVINGS, mutated, named_market, saved
from markets import as_set, data, wpi
from quick import first_is_quick

SAMPLES = {
    "choices": ("teams", "labs"),
    "rank-grid": ("teams", "labs", "capacities"),
    "score-grid": ("teams", "labs", "capacities"),
    "pair-list": ("pairs", "capacities"),
}


@pytest.mark.parametrize("saving", first_is_quick(SAVINGS))
@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_saved_in_every_way(layout, saving, tmp_path):
    for seed in range(6):
        market = named_market(seed, numbers=seed > 3)
        assert tiematch.read(*saved(tmp_path, LAYOUTS[layout](market), saving)) == market, seed


@pytest.mark.parametrize("layout", LAYOUTS)
def test_letter_case_changes_nothing_but_the_spelling(layout, tmp_path):
    def in_lower_case(market):
        return [
            {
                n.lower(): [{p.lower() for p in tie} for tie in ties]
                for n, ties in market.preferences(side).items()
            }
            for side in ("left", "right")
        ]

    for seed in range(10):
        market, random = named_market(seed), Random(seed)
        tables = {
            name: [
                [random.choice([str.upper, str.lower, str])(str(c)) for c in row] for row in rows
            ]
            for name, rows in LAYOUTS[layout](market).items()
        }
        assert in_lower_case(tiematch.read(*saved(tmp_path, tables, "plain"))) == in_lower_case(
            market
        )


@pytest.mark.parametrize("layout", LAYOUTS)
def test_one_workbook_with_a_sheet_of_notes(layout):
    market = named_market(1)
    sheets = {"Read me": [["Fill in by Friday"], ["Ask the office"]]} | LAYOUTS[layout](market)
    for book in (layouts.xlsx, layouts.ods):
        assert tiematch.read(io.BytesIO(book(sheets))) == market


@pytest.mark.slow
@pytest.mark.parametrize("saving", first_is_quick(SAVINGS))
@pytest.mark.parametrize("folder", SAMPLES)
def test_outside_samples(folder, saving, tmp_path):
    expected = tiematch.read(data("layouts", "market.json"))
    tables = {
        name: list(
            csv.reader(data("layouts", folder, f"{name}.csv").read_text("utf-8").splitlines())
        )
        for name in SAMPLES[folder]
    }
    market = tiematch.read(*saved(tmp_path, tables, saving))
    assert market == expected
    assert len(set(map(as_set, tiematch.Lattice(market).matchings()))) == 4


@pytest.mark.slow
@pytest.mark.parametrize(("year", "pairs"), [(2017, 14_359), (2018, 11_169)])
def test_wpi_is_read_as_it_is(year, pairs):
    market = tiematch.read(*wpi(year))
    assert (market.pair_count, market.side_names, market.left[0]) == (
        pairs,
        ("student", "project"),
        "1",
    )


@pytest.mark.parametrize("layout", ["choices", "rank grids", "score grids", "pair list"])
def test_data_frames(layout, tmp_path):
    import pandas
    import polars

    market = named_market(2)
    tables = {name: layouts._padded(rows) for name, rows in LAYOUTS[layout](market).items()}
    frames = [pandas.DataFrame(rows[1:], columns=rows[0]) for rows in tables.values()]
    assert tiematch.read(*frames) == market
    assert tiematch.read(*(frame.set_index(frame.columns[0]) for frame in frames)) == market
    paths = saved(tmp_path, tables, "plain")
    assert tiematch.read(*(polars.read_csv(path, infer_schema=False) for path in paths)) == market


def test_integers_in_a_frame_stay_integers():
    import pandas

    frame = pandas.DataFrame({"a": [1, 2], "b": [7, 7], "a rank": [1, 1], "b rank": [2, 1]})
    assert tiematch.solve(tiematch.read(frame)).pairs == [(2, 7)]


@pytest.mark.slow
@pytest.mark.parametrize("layout", LAYOUTS)
def test_mutated_files_give_a_market_or_an_input_error(layout, tmp_path):
    outcomes = set()
    for seed in range(50):
        random = Random(seed)
        tables = LAYOUTS[layout](named_market(seed % 5, numbers=seed % 3 == 0))
        paths = saved(tmp_path, tables, random.choice(["plain"] * 8 + ["semicolons", "xlsx"]))
        for _ in range(random.randint(1, 3)):
            path = random.choice(paths)
            path.write_bytes(mutated(path.read_bytes(), random))
        if random.random() < 0.2:
            paths = random.sample(paths, random.randint(1, len(paths)))
        try:
            tiematch.solve(tiematch.read(*paths), "weak", aim="lottery")
            outcomes.add("market")
        except tiematch.InputError:
            outcomes.add("error")
    assert outcomes == {"market", "error"}

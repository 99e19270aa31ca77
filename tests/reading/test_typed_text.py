"""Lists as people and programs type them give the same market as a clean table."""

import pytest

import tiematch
from tiematch.reading.plan import Source
from tiematch.reading.tables.files import held
from tiematch.reading.tables.sources import Sources

from running import run

LISTS = {
    "Ada": ["Soil", "Optics", "Tides"],
    "Bo": ["Optics", "Tides", "Soil"],
    "Cy": ["Soil", "Tides", "Optics"],
    "Di": ["Tides", "Soil", "Optics"],
}
HEADER = "Name,Choice 1,Choice 2,Choice 3\n"
SEATS = "Project,Capacity\nSoil,2\nOptics,1\nTides,1\n"


def lines(form, between=", ", quote=""):
    return "".join(
        form.format(name, between.join(quote + choice + quote for choice in own)) + "\n"
        for name, own in LISTS.items()
    )


CLEAN = HEADER + lines("{},{}", ",")


@pytest.fixture
def read(tmp_path):
    """It also checks that the plan gives the same market."""

    def reading(*texts):
        paths = [tmp_path / f"{number}.txt" for number in range(len(texts))]
        for path, text in zip(paths, texts, strict=True):
            path.write_text(text, "utf-8")
        market = tiematch.read(*paths)
        assert run("plan", *paths, "-o", tmp_path / "plan.toml").status == 0
        assert tiematch.read(tmp_path / "plan.toml") == market
        return market

    return reading


@pytest.mark.parametrize(
    "text",
    [
        *(lines(f"{{}}{mark}{{}}") for mark in (": ", " -> ", " = ", " - ", "=>", " ")),
        lines("{}:{}", ":"),
        "Choices, by Monday\n" + lines("{} -> {}"),
        lines("{}: {}").replace("Bo:", "Bo,"),
        "4\n" + lines("{}: {}"),
        lines("'{}': [{}],", quote="'"),
        "prefs = {\n" + lines('    "{}": [{}],', quote='"') + "}\n",
        lines("{} = [{}]", quote="'"),
        lines("{},[{}]", quote='"'),
        lines("('{}', [{}]),", quote="'"),
        "Name,Choices,Comment\n" + lines("{}, [{}], none"),
        "|Name|Choice 1|Choice 2|Choice 3|\n|---|:---|---|---|\n" + lines("| {} | {} |", " | "),
        "".join(f'"{line}"\n' for line in CLEAN.splitlines()),
    ],
)
def test_lists(read, text):
    assert read(text, SEATS) == read(CLEAN, SEATS)


@pytest.mark.parametrize(
    "seats",
    [
        "Project:Capacity:Room\nSoil:2:a\nOptics:1:b\nTides:1:c\n",
        "Project Capacity Description\nSoil 2 the life of soil\nOptics 1 light\nTides 1 sea\n",
    ],
)
def test_seats(read, seats):
    assert read(CLEAN, seats) == read(CLEAN, SEATS)


BESIDE = zip(CLEAN.splitlines(), SEATS.split("\n"), strict=True)
TWO_TABLES = [CLEAN + "\n" + SEATS, "".join(f"{one},,{other}\n" for one, other in BESIDE)]


@pytest.mark.parametrize(
    "text, sizes", [*((text, [5, 4]) for text in TWO_TABLES), (CLEAN.replace("Cy", "\nCy"), [])]
)
def test_a_gap_parts_tables_only_where_the_second_names_the_choices(text, sizes):
    sources = Sources()
    source = Source(sources.add(held("a.csv", text.encode()), 1))
    assert [len(sources.table(part)) for part in sources.parts(source)] == sizes


@pytest.mark.parametrize("text", TWO_TABLES)
def test_two_tables_in_one_file(read, text):
    assert read(text) == read(CLEAN, SEATS)


@pytest.mark.parametrize("form", ["{} - 7a", "{} Lund", "{} = x"])
def test_a_mark_in_every_name_is_part_of_it(read, form):
    market = read(lines(form + ",{}", ","), SEATS)
    assert list(market.left) == [form.format(name) for name in LISTS]


def test_a_code_page_that_fits_is_named(tmp_path):
    (tmp_path / "a.csv").write_bytes("名前、希望\n".encode("cp932"))
    with pytest.raises(tiematch.InputError, match="cp932 for Japanese"):
        tiematch.read(tmp_path / "a.csv")


def test_times_are_not_cut_at_their_colons(read):
    people = "Name,Choice 1,Choice 2\nAda,Mon 10:30:00,Tue 11:00:00\nBo,Tue 11:00:00\n"
    market = read(people, "Slot,Capacity\nMon 10:30:00,1\nTue 11:00:00,1\n")
    assert list(market.right) == ["Mon 10:30:00", "Tue 11:00:00"]

"""A market as rows in each layout, and the ways in which people save rows."""

import csv
import io
import re
import unicodedata
from random import Random

import tiematch

TEAMS = ["Alder", "007", "Smith, Jo", "Érable", "NA", "None", "True", "Fir & Yew", "O'Neil", "=Sum"]
LABS = ["Optics", "Zoölogy", "Soil Science", "R/D", "Maths (pure)", "nan", "Salt and Ice", "Ghent"]


def named_market(seed, numbers=False):
    """Every entry is returned and every agent is in a pair, so that each layout can hold it."""
    random = Random(seed)
    sizes = random.randint(5, 9), random.randint(3, 4)
    source = tiematch.random_market(*sizes, length=3, ties=0.3, seed=seed)
    names = [
        [str(i + 1) for i in range(size)] if numbers else random.sample(pool, size)
        for pool, size in zip((TEAMS, LABS), sizes, strict=True)
    ]
    left, right = (
        {
            names[side][agent]: [[names[1 - side][p] for p in tie] for tie in ties]
            for agent, ties in source.preferences(word).items()
            if ties
        }
        for side, word in enumerate(("left", "right"))
    )
    return tiematch.Market(left, right, None, {name: random.randint(1, 3) for name in right})


def _ranks(market, side):
    return {
        name: {partner: rank for rank, tie in enumerate(ties, 1) for partner in tie}
        for name, ties in market.preferences(side).items()
    }


def _capacities(market):
    return [["Lab", "Capacity"], *map(list, market.capacities("right").items())]


def choices(market):
    def rows(side):
        return {n: ["; ".join(tie) for tie in ties] for n, ties in market.preferences(side).items()}

    seats = market.capacities("right")
    return {
        "teams": [
            ["Timestamp", "Team", "1st choice", "2nd choice", "3rd choice"],
            *(["2026-09-14 10:00", name, *row] for name, row in rows("left").items()),
        ],
        "labs": [
            ["Lab", "Capacity", *(f"Choice {i}" for i in range(1, 10))],
            *([name, seats[name], *row] for name, row in rows("right").items()),
        ],
    }


def ragged(market):
    tables = choices(market)
    return {
        "teams": [row[1:] for row in tables["teams"][1:]],
        "labs": [[row[0], *row[2:]] for row in tables["labs"][1:]],
        "capacities": _capacities(market)[1:],
    }


def rank_grids(market):
    def grid(side, corner, noun, others):
        header = [corner, *(f"Rank the {noun} [{other}]" for other in others)]
        ranks = _ranks(market, side)
        return [header, *([name, *(own.get(o, "") for o in others)] for name, own in ranks.items())]

    return {
        "teams": grid("left", "Team", "labs", market.right),
        "labs": grid("right", "Lab", "teams", market.left),
        "capacities": _capacities(market),
    }


def score_grids(market):
    left, right = _ranks(market, "left"), _ranks(market, "right")

    def grid(rank):
        body = (
            [a, *(round(1 - rank(a, b) / 20, 2) if b in left[a] else 0 for b in right)]
            for a in left
        )
        return [["Team \\ Lab", *right], *body]

    return {
        "teams": grid(lambda a, b: left[a][b]),
        "labs": grid(lambda a, b: right[b][a]),
        "capacities": _capacities(market),
    }


def turned(layout, *names):
    def make(market):
        tables = layout(market)
        return tables | {n: list(map(list, zip(*tables[n], strict=True))) for n in names}

    return make


def pair_list(market):
    left, right = _ranks(market, "left"), _ranks(market, "right")
    rows = [[a, b, rank, right[b][a]] for a, own in left.items() for b, rank in own.items()]
    return {
        "pairs": [["Team", "Lab", "Team rank", "Lab rank"], *rows],
        "capacities": _capacities(market),
    }


def pair_lists(market):
    def rows(side):
        return [[a, b, rank] for a, own in _ranks(market, side).items() for b, rank in own.items()]

    return {
        "teams": [["Team", "Lab", "Rank"], *rows("left")],
        "labs": [["Lab", "Team", "Rank"], *rows("right")],
        "capacities": _capacities(market),
    }


LAYOUTS = {
    "choices": choices,
    "ragged": ragged,
    "rank grids": rank_grids,
    "rank grids, one turned": turned(rank_grids, "labs"),
    "score grids": score_grids,
    "score grids, one turned": turned(score_grids, "labs"),
    "score grids, both turned": turned(score_grids, "teams", "labs"),
    "pair list": pair_list,
    "a pair list a side": pair_lists,
}


def _text(rows, delimiter=",", **style):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=delimiter, **style).writerows(rows)
    return buffer.getvalue()


def _changed(rows, change):
    return [[change(cell) for cell in row] for row in rows]


def _with_commas(cell):
    return str(cell).replace(".", ",") if re.fullmatch(r"[0-9]+\.[0-9]+", str(cell)) else cell


def _whole_with_point(cell):
    return f"{cell}.0" if re.fullmatch("[1-9][0-9]*", str(cell)) else cell


def _padded(rows):
    width = max(map(len, rows))
    return [[*row, *[""] * (width - len(row))] for row in rows]


def xlsx(sheets):
    import openpyxl

    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for r, row in enumerate(rows, 1):
            for c, value in enumerate(row, 1):
                if value != "":
                    sheet.cell(r, c, value).data_type = "s" if isinstance(value, str) else "n"
    book.save(buffer)
    return buffer.getvalue()


def ods(sheets):
    from odf import opendocument, table, text

    book, buffer = opendocument.OpenDocumentSpreadsheet(), io.BytesIO()
    for name, rows in sheets.items():
        book.spreadsheet.addElement(sheet := table.Table(name=name))
        for row in rows:
            sheet.addElement(line := table.TableRow())
            for value in row:
                kind = (
                    {"valuetype": "string"}
                    if isinstance(value, str)
                    else {"valuetype": "float", "value": value}
                )
                line.addElement(cell := table.TableCell(**kind))
                cell.addElement(text.P(text=str(value)))
    book.save(buffer)
    return buffer.getvalue()


SAVINGS = {
    "plain": lambda rows: _text(rows).encode(),
    "mark": lambda rows: _text(rows).encode("utf-8-sig"),
    "utf-16 tabs": lambda rows: _text(rows, "\t").encode("utf-16"),
    "unmarked utf-16": lambda rows: _text(rows).encode("utf-16-le"),
    "code page": lambda rows: _text(rows).encode("cp1252"),
    "old mac": lambda rows: _text(rows, lineterminator="\r", quoting=csv.QUOTE_ALL).encode(),
    "semicolons": lambda rows: _text(_changed(_padded(rows), _with_commas), ";").encode(),
    "title": lambda rows: _text(_padded([["Autumn round"], [], *rows, [], []])).encode(),
    "gaps": lambda rows: _text(
        [r for row in rows for r in (["", row[0], "", *row[1:], ""], [])]
    ).encode(),
    "spaces": lambda rows: _text(_changed(rows, lambda cell: f" {cell}\u00a0")).encode(),
    "decomposed": lambda rows: unicodedata.normalize("NFD", _text(rows)).encode(),
    "points": lambda rows: _text(_changed(rows, _whole_with_point)).encode(),
    "xlsx": lambda rows: xlsx({"Sheet1": rows}),
    "ods": lambda rows: ods({"Sheet1": rows}),
}


def saved(folder, tables, saving):
    paths = [folder / f"{name}.{saving if saving in ('xlsx', 'ods') else 'csv'}" for name in tables]
    for path, rows in zip(paths, tables.values(), strict=True):
        path.write_bytes(SAVINGS[saving](rows))
    return paths


def mutated(data, random):
    at = random.randrange(len(data) + 1)
    lines = data.split(b"\n")
    junk = random.choice(
        [*b', \n " ; ( ) [ : 0 -1 1e999 9999999999999999999999 \xff \0 x .5 \\'.split(b" "), b" "]
    )
    return random.choice(
        [
            data[:at],
            data[at:],
            data[:at] + junk + data[at:],
            data[:at] + junk + data[at + 1 :],
            data[:at] + data[at + random.randint(1, 20) :],
            b"\n".join(random.sample(lines, len(lines))),
            b"\n".join([*lines, random.choice(lines)]),
            b"\n".join(b",".join(line.split(b",")[: 1 + at % 3]) for line in lines),
        ]
    )

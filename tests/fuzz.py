"""Damage sample files at random, and read them under a cap on memory: fuzz.py [MINUTES] [KIND]...

Only a market or an `InputError` may come out, and quickly. Files that fail are kept in fuzz-*.
The run needs a Unix; importing it does not.
"""

import io
import re
import shutil
import signal
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import count
from pathlib import Path
from random import Random

import tiematch
from tiematch.reading.recognise.given import Given
from tiematch.rounds.opening import RoundInquiry
from tiematch.writing import plan

from running import run

MOST_MEMORY = 2 * 2**30
MOST_SECONDS = 10
_ASKED_EVERY = 4
TESTS = Path(__file__).parent
EXAMPLE = Path(tiematch.__file__).parent / "app/example"
PIECES = (
    *(bytes([byte]) for byte in b"\0\t\n\r \"'(),-.0:;=@[\\]{|}#\xff"),
    *(b"-1", b"1e999", b"nan", b"9" * 9, b"9" * 19, b"9" * 5000, b"null", b"true"),
    *(b"[]", b"{}", b'""', b"\\ud800", "²٣İ\ufeff\u2028".encode(), b"../", b"1.5"),
    *(piece * 20_000 for piece in (b"[", b"(", b" ", b"a", b": ", b" - ")),  # For slow patterns.
)
_WORD = re.compile(rb'"[^"\n]*"|\w+|\W')
_NAMES = "".join(f"# ALTERNATIVE NAME {n}: {name}\n" for n, name in enumerate("xyz", 1))
_TEXTS = {
    "glasgow": [
        {"a.txt": (TESTS / "formats/released/market.txt").read_text("utf-8")},
        {"a.txt": "2 2 1\n1 (1 2)\n2 2\n1 1 1\n2 2 1\n1 2 2 1\n"},
        {"a.txt": "2 2 1\n1: 1 2\n2: 2\n1: 0: 1: 1\n2: 0: 2: 1\n1: 0: 2: 2: 2 1\n"},
        {
            "a.txt": "@PartitionA\na, b;\n@End\n@PartitionB\nx (0, 2);\n@End\n@PreferenceListsA\n"
            "a: x;\nb: x;\n@End\n@PreferenceListsB\nx: (a, b);\n@End\n"
        },
    ],
    "typed": [
        {"a.txt": text, "b.txt": seats}
        for text, seats in (
            (
                "2\nAda -> Soil, Optics\nBo -> Optics, Soil\n",
                "Lab:Seats:Room\nSoil:2:a\nOptics:1:b\n",
            ),
            ("p = {\n'Ada': ['Soil', 'Optics'],\n'Bo': ['Soil'],\n}\n", "Soil,2\nOptics,1\n"),
            ("Name,Choices,Class\nAda,[Soil, Optics],7a\nBo,[Soil],7b\n", "Soil,2\nOptics,1\n"),
            ("|Name|Choice 1|\n|---|---|\n|Ada|Soil|\n", "Lab Seats Title\nSoil 2 life of soil\n"),
        )
    ],
    "preflib": [
        {
            "a.toi": f"# NUMBER ALTERNATIVES: 3\n{_NAMES}2: 1,{{2,3}}\n1: 3\n",
            "a.dat": "Supervisor,Capacity,Projects\nVale,1,0 1\nWren,2,2\n",
        }
    ],
}
KINDS = ("delimited", "glasgow", "preflib", "plans", "rounds", "exports", "template", "typed")


def samples(kind):
    """Sets of files by name. The first file of a set of plans is the plan."""
    if kind in _TEXTS:
        return [{name: text.encode() for name, text in own.items()} for own in _TEXTS[kind]]
    if kind == "exports":
        found = [
            {path.name: path.read_bytes() for path in paths if path.suffix != ".json"}
            for folder in sorted((TESTS / "reading/exports").iterdir())
            for paths in [sorted(folder.iterdir(), key=lambda path: -path.stat().st_size)]
        ]
        untidy = b"# a, b\nName,Choice 1,,a note of some words;\nAda,Soil;\nBo,Soil;\n#1,Soil;\n"
        roll = b"Everyone,Place last\nAda,\nCy,yes\n"
        return [*found, {"a.csv": untidy, "b.csv": b"Project,Capacity\nSoil,3\n", "c.csv": roll}]
    if kind == "template":
        return [{"a.xlsx": (TESTS / "formats/template-1.xlsx").read_bytes()}]
    if kind == "rounds":
        names = "round-1.tiematch", "round-2.tiematch", "market-2.json"
        return [{name: (TESTS / "formats" / name).read_bytes()} for name in names]
    groups = [[EXAMPLE / f"{name}.csv" for name in ("students", "projects", "supervisors")]]
    groups += [sorted(own.glob("*.[ct]sv")) for own in sorted((TESTS / "reading/files").iterdir())]
    found = []
    for paths in (own for own in groups if own[1:]):
        own = {path.name: path.read_bytes() for path in paths}
        if kind == "plans":
            inquiry = RoundInquiry(paths)
            if (guess := inquiry.tried(Given())) is None or guess.questions:
                continue
            text = plan.encoded(guess, inquiry.sources, lambda label: Path(label).name)
            own = {"a.toml": re.sub(rb"(?m)^#.*\n|  # .*", b"", text)} | own
        found.append(own)
    return found


def with_damaged_cells(data, random):
    import openpyxl

    book, buffer = openpyxl.load_workbook(io.BytesIO(data)), io.BytesIO()
    texts = [cell for sheet in book for row in sheet.values for cell in row]
    texts += [piece[:99].decode(errors="ignore").replace("\0", "") for piece in PIECES]
    for _ in range(random.choice([1, 2, 5])):
        sheet = random.choice(book.worksheets)
        sheet.cell(random.randint(1, 5), random.randint(1, 6)).value = random.choice(texts)
    book.save(buffer)
    return buffer.getvalue()


def damaged(data, random):
    if data.startswith(b"PK"):
        return with_damaged_cells(data, random)
    if data.startswith(b"\xd0"):  # An .xls workbook is found by offsets, so keep its length.
        at = random.randrange(len(data))
        return data[:at] + random.randbytes(2) + data[at + 2 :]
    words = _WORD.findall(data)
    for _ in range(random.choice([1, 1, 1, 2, 3, 8])):
        at, other = (random.randrange(len(words) + 1) for _ in range(2))
        fresh = random.choice([[], [random.choice(PIECES)], words[other:][:1], words[other:][:12]])
        words[at : at + random.choice([0, 1, 1, 1, 6])] = fresh
    return b"".join(words)


def read_damaged(kind, sets, seed, folder):
    """Gives "read" or "refused", or raises."""
    random = Random(seed)
    files = dict(random.choice(sets))
    names = list(files)[: 1 if kind == "plans" else None]
    target = random.choice(names)
    files[target] = damaged(files[target], random)
    for name, data in files.items():
        (folder / name).write_bytes(data)
    if seed % _ASKED_EVERY == 0:
        # This tries every answer that it might offer. Status 4 is a fault of our own.
        asked = run("plan", "--json", *(folder / name for name in names))
        assert asked.status in (0, 2), asked.err
    try:
        inquiry = RoundInquiry([folder / name for name in names])
        market = inquiry.market(Given())
        if inquiry.round:
            inquiry.round.matching(market)
    except tiematch.InputError as error:
        assert str(error).encode()
        return "refused"
    return "read"


def fuzz(minutes, kind):
    import resource

    resource.setrlimit(resource.RLIMIT_DATA, (MOST_MEMORY, MOST_MEMORY))
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    sets, seen, end = samples(kind), Counter(failures=0), time.monotonic() + 60 * minutes
    for seed in count():
        if time.monotonic() > end:
            break
        with tempfile.TemporaryDirectory() as folder:
            signal.alarm(MOST_SECONDS)
            try:
                seen[read_damaged(kind, sets, seed, Path(folder))] += 1
            except (Exception, KeyboardInterrupt) as error:
                if signal.alarm(0) and isinstance(error, KeyboardInterrupt):
                    raise
                seen["failures"] += 1
                shutil.copytree(folder, f"fuzz-{kind}-{seed}", dirs_exist_ok=True)
                print(f"fuzz-{kind}-{seed}: {error!r:.200}", flush=True)
            signal.alarm(0)
    print(f"{kind}: {dict(seen)}", flush=True)
    return seen["failures"]


if __name__ == "__main__":
    with ProcessPoolExecutor() as executor:
        work = partial(fuzz, float(sys.argv[1]) if sys.argv[1:] else 3)
        sys.exit(any(list(executor.map(work, sys.argv[2:] or KINDS))))

"""The examples in the docs run, and print what the docs show."""

import doctest
import re
import runpy
import shlex
import shutil
import subprocess
import sys
from unicodedata import normalize

import pytest

import tiematch

from markets import EXAMPLES, ROOT
from running import run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
WITH_EXAMPLES = [page for page in PAGES if re.search("```(console|pycon)", page.read_text("utf-8"))]


@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=lambda page: page.name)
def test_examples(page, tmp_path, monkeypatch):
    """A block that names a file is saved. Shown lines come in order, and `...` is any text."""
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    for kind, name, body in re.findall(
        r"^```(\w+) ?(\S*)\n(.*?)^```", page.read_text("utf-8"), re.M | re.S
    ):
        if name:
            (tmp_path / name).write_text(body, "utf-8")
        for example in body.split("$ tiematch ")[1:] if kind == "console" else ():
            arguments, *lines = example.splitlines()
            result = run(*shlex.split(arguments))
            assert result.status < 2, result.err
            rest = {"out": result.out, "err": result.err}
            for line in lines:
                pattern = re.compile(f"^{'.*'.join(map(re.escape, line.split('...')))}$", re.M)
                stream = next((key for key, text in rest.items() if pattern.search(text)), None)
                assert stream, (line, result)
                rest[stream] = rest[stream][pattern.search(rest[stream]).end() :]
    assert not doctest.testfile(str(page), module_relative=False, encoding="utf-8").failed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text("utf-8")):
        text = (page.parent / path if path else page).read_text("utf-8", "replace")
        headings = [
            title.lower().replace(" ", "-").replace("`", "")
            for title in re.findall("^#+ (.*)", text, re.M)
        ]
        assert not anchor or anchor in headings


@pytest.mark.parametrize("students, projects", [(2, 1), (6, 5)], ids=["agents", "pairs"])
def test_the_limit_on_weights_is_as_documented(students, projects):
    paragraph = (ROOT / "docs/python.md").read_text("utf-8").split("**Weights**")[1]
    for_allocate, for_solve = (
        2 ** int(normalize("NFKC", power)) for power in re.findall(r"2([⁰¹²³⁴-⁹]+)", paragraph)[:2]
    )
    left = {f"s{n}": [f"p{m}" for m in range(projects)] for n in range(students)}
    market = tiematch.Market(left, None, None, students)
    heavy, light, pairs = ("s0", "p0"), ("s1", "p0"), market.pair_count

    largest = for_allocate // max(pairs, students + projects + 2)
    found = tiematch.allocate(market, ["weights"], weights={heavy: largest, light: 1})
    assert found.proved_optimal and found.aims[0]["value"] == largest + 1
    with pytest.raises(tiematch.InputError, match="overflow"):
        tiematch.allocate(market, ["weights"], weights={heavy: largest + 1, light: 1})

    weights = {heavy: for_solve // pairs, light: 1}
    for found in (
        tiematch.solve(market, weights=weights),
        tiematch.Lattice(market).optimum(weights=weights),
    ):
        assert found.proved_optimal and {heavy, light} <= set(found.pairs)


def test_the_reference_is_current():
    """Making it also fails if a public class, call or property has no docstring."""
    made = runpy.run_path(str(ROOT / "docs/reference.py"))["page"]()
    kept = (ROOT / "docs/python-reference.md").read_text("utf-8")
    assert kept == made, "a docstring or a signature has changed; run: python docs/reference.py"


def test_the_citation_is_of_this_version():
    lines = (ROOT / "CITATION.cff").read_text("utf-8").splitlines()
    assert f'version: "{tiematch.__version__}"' in lines


def test_the_picture_is_of_the_example():
    lattice = tiematch.Lattice(tiematch.read(EXAMPLES / "festival.json"))
    drawn, kept = tiematch.draw(lattice), (ROOT / "docs/festival.svg").read_text("utf-8")
    assert re.findall("<title>.*", kept) == re.findall("<title>.*", drawn)


@pytest.mark.slow
def test_the_simulation_study_draws_the_same_on_any_executor(tmp_path):
    plots = [tmp_path / "pool.svg", tmp_path / "dask.svg"]
    for plot, flags in zip(plots, ([], ["--dask"]), strict=True):
        subprocess.run([sys.executable, EXAMPLES / "existence.py", plot, "2", *flags], check=True)
    pool, dask = (plot.read_text("utf-8") for plot in plots)
    assert "300 a side" in pool and dask == pool

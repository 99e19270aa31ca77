"""Programs depend on every line of surface.txt. Add to it on purpose; never take from it.

With PIN_SURFACE set, the test writes the file afresh.
"""

import inspect
import os
import re

import tiematch

from markets import EXAMPLES, ROOT
from running import COMMANDS, run


def described(name, thing):
    if not inspect.isroutine(thing):
        return name
    parameters = [
        p.replace(annotation=p.empty) for p in inspect.signature(thing).parameters.values()
    ]
    return f"{name}{inspect.Signature([p for p in parameters if p.name != 'self'])}"


def python_surface():
    for name in tiematch.__all__:
        thing = getattr(tiematch, name)
        yield described(name, thing)
        if inspect.isclass(thing):
            members = {*vars(thing), *inspect.get_annotations(thing)}
            if name in ("Market", "Matching", "Lattice"):
                yield described(name, thing.__init__)
            for member in sorted(m for m in members if not m.startswith("_")):
                yield described(
                    f"{name}.{member}",
                    getattr(thing, member, None) if not _is_lazy(thing, member) else None,
                )


def _is_lazy(owner, member):
    return type(vars(owner).get(member)).__name__ == "cached_property"


def command_surface(folder):
    market, result = EXAMPLES / "festival.json", folder / "result.csv"
    run("solve", market, "-o", result)
    more = {"check": ("--matching", result), "why": ("Amber",), "enumerate": ("--limit", 1)}
    for name in COMMANDS:
        flags = sorted(
            set(
                re.findall(
                    r"(?<![\w-])--?[a-z][a-z-]+", run(name, "--help").out.partition("\n\n")[0]
                )
            )
        )
        yield f"tiematch {name}: {' '.join(flags)}"
        if "--json" in flags:
            keys = run(name, market, *more.get(name, ()), "--json").json
            yield f"tiematch {name} --json: {' '.join(keys)}"


def test_the_public_surface_is_as_pinned(tmp_path, monkeypatch):
    monkeypatch.setenv("COLUMNS", "1000")
    found = [*python_surface(), *command_surface(tmp_path)]
    if os.environ.get("PIN_SURFACE"):
        (ROOT / "tests/surface.txt").write_text("\n".join(found) + "\n", "utf-8")
    assert found == (ROOT / "tests/surface.txt").read_text("utf-8").splitlines()


def test_all_that_was_released_still_holds():
    """A line may gain flags, keys, arguments after those that it had, or a default of None."""
    pinned = (ROOT / "tests/surface.txt").read_text("utf-8").splitlines()
    for line in (ROOT / "tests/formats/released/surface.txt").read_text("utf-8").splitlines():
        head, colon, words = line.partition(": ")
        if colon:
            (now,) = (other for other in pinned if other.startswith(head + colon))
            assert set(words.split()) <= set(now.split()), line
        else:
            grown = line.removesuffix(")") + ", "
            assert any(
                now == line or now.startswith(grown)
                for other in pinned
                for now in (other, other.replace("=None", "", 1))
            ), line

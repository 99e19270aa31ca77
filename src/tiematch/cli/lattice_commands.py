"""pairs, count, enumerate and rotations: the commands about all the matchings."""

import sys
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from ..errors import BudgetExceeded, NoStableMatching
from ..lattice.lattice import Lattice
from ..report.drawing import draw
from ..sides.names import SIDES
from ..words import STABLE, counted, in_full, large
from ..writing import order_files, results
from ..writing.saving import save
from . import console, inputs
from .console import DONE, NO_MATCHING, OUT_OF_BUDGET

ORDER_ENDINGS = (".svg", ".dot", ".json", ".txt")


def _lattice(
    options: Namespace, if_none: dict[str, Any] | None, endings: Sequence[str] = ()
) -> Lattice | None:
    """Where there is none, it says why; with `--json`, in an object that has `if_none` too."""
    market = inputs.market_of(options, endings)
    try:
        return Lattice(market, options.stability, **inputs.demands_of(market, options))
    except NoStableMatching as refusal:
        if options.json and if_none is not None:
            console.say_json(if_none | {"explanation": refusal.explanation.as_dict()})
        else:
            (console.note if options.json else console.say)(refusal.explanation.text)
    return None


def pairs(options: Namespace) -> int:
    lattice = _lattice(options, {"pairs": []})
    if lattice is None:
        return NO_MATCHING
    market, stable = lattice.market, lattice.stable_pairs()
    chances = (
        list(lattice.probabilities(budget=options.budget).values()) if options.probabilities else []
    )
    outcomes = {side: lattice.outcomes(side) for side in SIDES} if options.agents else {}
    if options.json:
        document: dict[str, Any] = {"pairs": results.as_strings(stable)}
        if options.probabilities:
            document["probabilities"] = list(map(float, chances))
        if options.agents:
            document["agents"] = {
                side: {str(name): asdict(outcome) for name, outcome in own.items()}
                for side, own in outcomes.items()
            }
        console.say_json(document)
        return DONE
    header = results.headings(market)
    if options.probabilities or not options.agents:
        console.say(
            f"{counted(len(stable), 'pair')} in some {STABLE[lattice.stability]} matching.\n"
        )
        columns: list[list[Any]] = [[pair[side] for pair in stable] for side in (0, 1)]
        columns += [[f"{float(chance):.4g}" for chance in chances]] if chances else []
        console.say_table([*header[:2], "Probability"][: len(columns)], columns)
    for title, own in zip(header, outcomes.values(), strict=False):
        rows = [
            (name, o.best_rank or "-", o.worst_rank or "-", "yes" if o.fixed else "no")
            for name, o in own.items()
        ]
        if rows:
            console.say()
            titles = (title, "Best rank", "Worst rank", "Same in all")
            console.say_table(titles, list(zip(*rows, strict=True)))
    return DONE


def count(options: Namespace) -> int:
    lattice = _lattice(options, {"matchings": 0, "classes": 0, "rotations": 0})
    if lattice is None:
        return NO_MATCHING
    exact: dict[str, int | None] = {"matchings": None, "classes": None}
    bounds: dict[str, int] = {}
    for name, counter in (("classes", lattice.count_classes), ("matchings", lattice.count)):
        if bounds and not lattice.blocks:
            bounds[name] = bounds["classes"]
            continue
        try:
            exact[name] = counter(budget=options.budget)
        except BudgetExceeded as error:
            bounds[name] = max(error.lower_bound or 1, exact["classes"] or 1, *bounds.values())
    if options.json:
        console.say_json(exact | {"rotations": len(lattice.rotations), "lower_bounds": bounds})
    else:
        for name, title in (
            ("matchings", f"{STABLE[lattice.stability]} matchings"),
            ("classes", "classes"),
        ):
            number = exact[name]
            shown = f"at least {large(bounds[name])}" if number is None else in_full(number)
            console.say(f"{title.capitalize()}: {shown}")
        console.say(f"Rotations: {len(lattice.rotations):,}")
    if bounds:
        console.note("The budget ran out before an exact count; --budget allows more steps.")
    return OUT_OF_BUDGET if bounds else DONE


def enumerate_all(options: Namespace) -> int:
    lattice = _lattice(options, None)
    if lattice is None:
        return NO_MATCHING
    for number, matching in enumerate(
        lattice.classes() if options.classes else lattice.matchings()
    ):
        if number == options.limit:
            console.note(f"Stopped at the limit of {number:,}; there are more.")
            break
        if options.json:
            console.say_json({"pairs": results.as_strings(matching.pairs)})
        else:
            console.say(f"{number + 1}. {order_files.pairs_text(matching.pairs)}")
        if number < console.ROWS_ON_A_SCREEN:
            sys.stdout.flush()
    return DONE


def rotations(options: Namespace) -> int:
    options.json |= options.format == "json"
    lattice = _lattice(options, {"rotations": [], "precedence": [], "blocks": []}, ORDER_ENDINGS)
    if lattice is None:
        return NO_MATCHING
    ending = options.output and options.output.rpartition(".")[2].lower()
    kind = ending or ("json" if options.json else options.format)
    if kind == "svg":
        text = draw(lattice)
    else:
        text = {"json": order_files.as_json, "dot": order_files.as_dot}.get(
            kind, order_files.as_text
        )(lattice)
    if options.output:
        save(options.output, (text + "\n").encode())
        console.note(f"Wrote {options.output}.")
    else:
        (console.say if kind == "text" else print)(text)
    return DONE

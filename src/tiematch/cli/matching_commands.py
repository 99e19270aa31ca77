"""solve, check, why and report: the commands about one matching."""

from argparse import Namespace
from dataclasses import asdict

from .. import reasons, solving
from ..engine.sorting import COMPILED
from ..errors import InputError, NoStableMatching
from ..formats import pair_files, results, writing
from ..lattice.lattice import Lattice
from ..model.market import Market
from ..model.matching import Matching
from ..model.summary import guarantee
from ..model.verdict import KINDS
from ..model.words import STABLE, counted
from ..report import page
from ..search.clock import default_steps
from . import console, inputs
from .console import DONE, NO_MATCHING

_INTERPRETED_STEPS = 20_000_000
_BLOCKING = {
    "weak": "both would gain",
    "strong": "one would gain, and the other would not mind",
    "super": "neither would mind",
}


def _usual_effort(market: Market) -> float | None:
    """Interpreted, the default work would take many minutes. The result records what was used."""
    share = _INTERPRETED_STEPS / default_steps(market.pair_count)
    return None if COMPILED or share >= 1 else round(share, 3)


def _solved(market: Market, options: Namespace) -> Matching:
    demands = inputs.demands_of(market, options)
    stability = options.stability or ("weak" if options.aim == "lottery" else "best")
    if options.random:
        if stability == "weak":
            raise InputError(
                "--random draws a strongly or super-stable matching; try --aim lottery"
            )
        stability = "super" if stability == "super" else "strong"
        matching = Lattice(market, stability, **demands).sample(options.seed, budget=options.budget)
        asked = {"stability": stability, "optimal": "random", "seed": options.seed} | demands
        matching._options = tuple(asked.items())
    else:
        weights = options.weights and pair_files.read_weights(market, options.weights)
        effort = (
            options.effort
            if options.effort is not None or options.time_limit
            else _usual_effort(market)
        )
        with console.progress() as progress:
            matching = solving.solve(
                market,
                stability,
                options.optimal or "left",
                weights=weights,
                aim=options.aim,
                seed=options.seed,
                effort=effort,
                time_limit=options.time_limit,
                progress=progress,
                **demands,
            )
        if matching.search and effort != options.effort:
            console.note(
                f"Notice: to be quick when interpreted, the search ran with --effort {effort}."
            )
        if matching.search and (options.optimal or options.weights):
            console.note(
                f"Notice: {'--weights' if options.weights else '--optimal'} chooses among strongly "
                "stable matchings. There is none, so it had no effect."
            )
    matching._options += tuple(
        (name, ", ".join(value) if isinstance(value, list) else value)
        for name, value in inputs.reading_options(options).items()
    )
    promised = "weak" if matching.search else "super" if stability == "super" else "strong"
    if matching.verdict.count(promised) or not matching._fits():
        raise RuntimeError(f"the result is not {STABLE[promised]}: please report this as a bug")
    return matching


def _given_or_solved(market: Market, options: Namespace) -> Matching:
    if options.matching is None:
        return _solved(market, options)
    if (
        options.stability
        or options.optimal
        or options.weights
        or options.random
        or options.force
        or options.forbid
    ):
        raise InputError("--matching gives the matching, so leave out the options that choose one")
    return pair_files.read_matching(market, options.matching)


def solve(options: Namespace) -> int:
    market = inputs.market_of(options, writing.MATCHING_ENDINGS)
    try:
        matching = _solved(market, options)
    except NoStableMatching as refusal:
        return _refuse(market, refusal, options)
    if options.output:
        writing.write(matching, options.output)
    if options.json:
        console.say_json(results.as_json(market, matching))
    else:
        console.say(matching.summary())
        if matching.explanation:
            console.say(f"\n{matching.explanation.text}")
        if len(matching) and not options.output:
            console.say()
            rest = "write them all with -o result.xlsx"
            console.say_table(results.headings(market), results.columns(matching), rest)
    if options.output:
        console.note(f"Wrote {options.output}.")
    return DONE


def _refuse(market: Market, refusal: NoStableMatching, options: Namespace) -> int:
    if getattr(options, "json", False):
        console.say_json(results.as_json(market, None, refusal.explanation))
    else:
        console.say(refusal.explanation.text)
    if refusal.explanation.cases:
        console.note("For the best matching that does exist, run solve with --stability best.")
    return NO_MATCHING


def check(options: Namespace) -> int:
    market = inputs.market_of(options)
    matching = pair_files.read_matching(market, options.matching)
    verdict = matching.verdict
    blocking = {kind: verdict.blocking_pairs(kind) for kind in KINDS}
    if options.json:
        listed = {kind: results.as_strings(pairs) for kind, pairs in blocking.items()}
        console.say_json({"stability": verdict.stability, "blocking_pairs": listed})
    else:
        console.say(f"{guarantee(matching)}\nThe matching has {counted(len(matching), 'pair')}.")
        earlier: set[object] = set()
        for kind, pairs in blocking.items():
            if fresh := [pair for pair in pairs if pair not in earlier]:
                more = counted(len(fresh), "more pair" if earlier else "pair")
                console.say(f"\nAgainst {kind} stability, {more} in which {_BLOCKING[kind]}:")
                columns = list(zip(*fresh, strict=True))
                console.say_table(results.headings(market)[:2], columns, "--json lists them all")
            earlier.update(pairs)
    return NO_MATCHING if blocking[options.stability] else DONE


def why(options: Namespace) -> int:
    market = inputs.market_of(options)
    agent, side = inputs.agent_of(market, options.agent, options.side)
    try:
        matching = _given_or_solved(market, options)
    except NoStableMatching as refusal:
        return _refuse(market, refusal, options)
    account = reasons.why(market, agent, matching, side=side)
    if options.json:
        console.say_json(
            asdict(account)
            | {
                "agent": str(agent),
                "partners": list(map(str, account.partners)),
                "reasons": [asdict(r) | {"choice": str(r.choice)} for r in account.reasons],
                "stability": matching.stability,
            }
        )
    else:
        console.say(account.text)
    return DONE


def report(options: Namespace) -> int:
    market = inputs.market_of(options, page.ENDINGS)
    try:
        matching = _given_or_solved(market, options)
    except NoStableMatching as refusal:
        return _refuse(market, refusal, options)
    page.write_report(matching, options.output, title=options.title)
    console.say(guarantee(matching))
    console.note(f"Wrote {options.output}.")
    return DONE

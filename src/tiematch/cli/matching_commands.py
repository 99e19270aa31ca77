"""solve, check, why and report: the commands about one matching."""

from argparse import Namespace
from dataclasses import asdict

from ..api import solving
from ..api.allocating import checked_aims
from ..errors import InputError, NoStableMatching
from ..explain import breaches, loads, reasons
from ..explain.claims import cautions
from ..explain.letter_text import DEFAULT_TEXT
from ..explain.letters import letters
from ..explain.notices import short_lists
from ..explain.summary import guarantee, summary
from ..model.facade import core
from ..model.market import Market
from ..model.matching import Matching
from ..model.request import DEFAULT_BUDGET, Request
from ..model.verdict import KINDS, require_stability_defined
from ..reading import pair_files
from ..report import page
from ..report.letters import page as letters_page
from ..words import counted
from ..writing import results
from ..writing import write as writing
from ..writing.saving import ending_of, save
from . import certificate_commands, console, inputs
from .console import DONE, NO_MATCHING

_BLOCKING = {
    "weak": "both would gain",
    "strong": "one would gain, and the other would not mind",
    "super": "neither would mind",
}
_CHOOSING = (
    *("stability", "optimal", "weights", "random", "force", "forbid", "aim", "aims"),
    *("unplaced_rank", "seed", "effort", "time_limit", "unlisted_last", "rules"),
)


def solved(market: Market, options: Namespace) -> Matching:
    given = vars(options)
    request = Request(
        options.stability,
        optimal="random" if given.get("random") else given.get("optimal"),
        aim=given.get("aim"),
        weights=pair_files.read_weights(market, options.weights) if options.weights else None,
        seed=options.seed,
        effort=options.effort,
        time_limit=options.time_limit,
        budget=given.get("budget", DEFAULT_BUDGET),
        aims=checked_aims(options.aims) if given.get("aims") is not None else (),
        unplaced_rank=given.get("unplaced_rank"),
        **inputs.demands_of(market, options),
    )
    if request.aims and (request.optimal or request.aim):
        raise InputError("--aims takes the place of --optimal, --random and --aim; leave those out")
    if not request.aims and request.stability in ("none", "auto"):
        raise InputError(f"--stability {request.stability} goes with --aims; add --aims size,ranks")
    with console.progress() as progress:
        matching = solving.answer(market, request, progress)
    for line in cautions(matching):
        console.note(f"Notice: {line}")
    if hint := short_lists(matching):
        console.note(f"Hint: {hint.worded(console.as_flag)}.")
    return matching


def is_as_saved(options: Namespace) -> bool:
    """Whether the market is a saved round, and no option asks for another result than its own."""
    return options.round is not None and not any(map(vars(options).get, _CHOOSING))


def _given_or_solved(market: Market, options: Namespace) -> Matching:
    if options.matching is None:
        return options.round.matching(market) if is_as_saved(options) else solved(market, options)
    if (
        options.stability
        or options.optimal
        or options.weights
        or options.random
        or options.force
        or options.forbid
        or options.aims
    ):
        raise InputError("--matching gives the matching, so leave out the options that choose one")
    return pair_files.read_matching(market, options.matching)


def solve(options: Namespace) -> int:
    market = inputs.market_of(options, writing.MATCHING_ENDINGS)
    certificate_commands.check_target(market, options)
    if options.round:
        console.note(
            "Notice: this solves the round's market afresh; allocate gives its saved result."
        )
    try:
        matching = solved(market, options)
    except NoStableMatching as refusal:
        certificate_commands.save_proof(refusal.explanation, options)
        return refuse(market, refusal, options)
    certificate_commands.save_proof(matching.explanation, options)
    if options.output:
        writing.write(matching, options.output)
    if options.json:
        console.say_json(results.as_json(market, matching))
    else:
        console.say(summary(matching, with_cautions=False))
        if matching.explanation:
            console.say(f"\n{matching.explanation.text}")
        say_pairs(matching, options)
    if options.output:
        console.note(f"Wrote {options.output}.")
    return DONE


def say_pairs(matching: Matching, options: Namespace) -> None:
    if len(matching) and not options.output:
        console.say()
        rest = "write them all with -o result.xlsx"
        console.say_table(results.headings(matching.market), results.columns(matching), rest)


def refuse(market: Market, refusal: NoStableMatching, options: Namespace) -> int:
    is_allocation = bool(getattr(options, "aims", None))
    if getattr(options, "json", False):
        console.say_json(
            results.as_json(market, None, refusal.explanation)
            | ({"aims": []} if is_allocation else {})
        )
    else:
        console.say(refusal.explanation.text)
    if refusal.explanation.cases:
        way = "leave --stability out" if is_allocation else "run solve with --stability best"
        console.note(f"For the best matching that does exist, {way}.")
    return NO_MATCHING


def check(options: Namespace) -> int:
    market = inputs.market_of(options)
    if options.certificate is not None:
        return certificate_commands.check(market, options)
    matching = pair_files.read_matching(market, options.matching)
    verdict, short = matching.verdict, matching.verdict.below_minimum
    choosing = core(market).choosing
    blocking = {kind: verdict.blocking_pairs(kind) for kind in _kinds(market, options.stability)}
    if options.json:
        listed = {kind: results.as_strings(pairs) for kind, pairs in blocking.items()}
        console.say_json(
            {
                "stability": verdict.stability,
                "blocking_pairs": dict.fromkeys(KINDS) | listed,
                "below_minimum": {
                    k: {str(a): n for a, n in own.items()} for k, own in short.items()
                },
                "broken_rules": verdict.broken_rules,
                "broken_groups": [own._asdict() for own in breaches.broken(matching)],
                "wishes_missed": [own._asdict() for own in breaches.missed(matching)],
            }
        )
    else:
        console.say(f"{guarantee(matching)}\nThe matching has {counted(len(matching), 'pair')}.")
        for line in loads.lines(matching, most=console.ROWS_ON_A_SCREEN):
            console.say(line)
        if choosing.undefined_by:
            if not verdict.broken_rules:
                console.say("It meets all the rules.")
            blocking = {}
        earlier: set[object] = set()
        for kind, pairs in blocking.items():
            if fresh := [pair for pair in pairs if pair not in earlier]:
                more = counted(len(fresh), "more pair" if earlier else "pair")
                console.say(f"\nAgainst {kind} stability, {more} in which {_BLOCKING[kind]}:")
                columns = list(zip(*fresh, strict=True))
                console.say_table(results.headings(market)[:2], columns, "--json lists them all")
            earlier.update(pairs)
    kind = "weak" if choosing.stages else options.stability
    is_blocked = not choosing.undefined_by and blocking[kind]
    return NO_MATCHING if is_blocked or verdict.broken_rules else DONE


def _kinds(market: Market, stability: str) -> tuple[str, ...]:
    """Those of blocking pair that can be counted. Reserves define only the weak one."""
    choosing = core(market).choosing
    if not choosing.undefined_by:
        require_stability_defined(market, kind="super" if stability == "super" else "weak")
    if choosing.has_no_blocking:
        return ()
    return KINDS[:1] if choosing.stages else KINDS


def why(options: Namespace) -> int:
    if options.all:
        return _letters(options)
    if options.output or (options.agent is None and len(options.market) < 2):
        raise InputError("give the files and then one agent; or --all, and -o for the letters")
    name = options.market.pop() if options.agent is None else options.agent
    market = inputs.market_of(options)
    agent, side = inputs.agent_of(market, name, options.side)
    try:
        matching = _given_or_solved(market, options)
    except NoStableMatching as refusal:
        return refuse(market, refusal, options)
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


def _letters(options: Namespace) -> int:
    market = inputs.market_of(options, (*results.LETTER_ENDINGS, *page.ENDINGS))
    try:
        matching = _given_or_solved(market, options)
    except NoStableMatching as refusal:
        return refuse(market, refusal, options)
    if options.matching is None and not (options.aims or is_as_saved(options)):
        console.note(
            "Notice: these are for the result of solve. For another, add --matching or --aims."
        )
    if options.output:
        text, ending = getattr(options.round, "letter", None) or None, ending_of(options.output)
        if ending in page.ENDINGS:
            save(options.output, letters_page(matching, text or DEFAULT_TEXT).encode())
        else:
            save(options.output, results.as_letters(matching, ending, text))
        console.note(f"Wrote {options.output}.")
    elif options.json:
        console.say_json({"letters": [letter._asdict() for letter in letters(matching)]})
    else:
        console.say("\n".join(f"{letter.name}: {letter.reasons}" for letter in letters(matching)))
    return DONE


def report(options: Namespace) -> int:
    market = inputs.market_of(options, page.ENDINGS)
    try:
        matching = _given_or_solved(market, options)
    except NoStableMatching as refusal:
        return refuse(market, refusal, options)
    page.write_report(matching, options.output, title=options.title)
    console.say(guarantee(matching))
    console.note(f"Wrote {options.output}.")
    return DONE

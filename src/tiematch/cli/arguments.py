"""The command's options and help."""

import argparse
import re
import sys
from argparse import ArgumentParser, ArgumentTypeError, BooleanOptionalAction, Namespace
from collections.abc import Callable
from typing import Any, NoReturn

from ..aims.table import AIMS as ALLOCATION_AIMS
from ..api import allocating
from ..api.solving import AIMS, STABILITIES
from ..engine.sorting import COMPILED
from ..errors import InputError
from ..model.request import DEFAULT_BUDGET, OPTIMA
from ..reading.recognise.given import LAYOUTS
from ..version import __version__
from ..words import capitalised, quoted
from ..writing.glasgow import DIALECTS
from . import allocation_commands, file_commands, lattice_commands, matching_commands
from .inputs import INTERPRETED
from .template_command import template

_OVERVIEW = """\
examples:
  tiematch app
  tiematch allocate students.csv projects.csv -o result.xlsx -o result.html
  tiematch compare students.csv projects.csv
  tiematch why students.csv projects.csv Ada --matching result.xlsx
  tiematch solve market.json
  tiematch count market.json

'tiematch COMMAND --help' has each command's options.
Exit status: 0 done; 1 no such matching, or the check failed; 2 bad input; 3 a budget ran out;
4 a fault in tiematch itself."""


class _Parser(ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        style = argparse.RawDescriptionHelpFormatter
        super().__init__(allow_abbrev=False, formatter_class=style, **settings)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see '{self.prog} --help'")


def parse(arguments: list[str]) -> Namespace:
    parser = _Parser(prog="tiematch", description="Stable matching with ties.", epilog=_OVERVIEW)
    version = f"tiematch {__version__} ({'compiled' if COMPILED else INTERPRETED})"
    parser.add_argument("--version", action="version", version=version)
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, (run, add_options, purpose, examples) in _COMMANDS.items():
        lines = "".join(f"\n  tiematch {name} {example}" for example in examples)
        description = f"{capitalised(purpose)}."
        command = commands.add_parser(
            name, help=purpose, description=description, epilog=f"examples:{lines}"
        )
        command.set_defaults(run=run)
        if arguments[:1] == [name]:
            add_options(command)
            if "--" in arguments:
                return command.parse_args(arguments[1:])
            return command.parse_intermixed_args(arguments[1:])
    if not arguments:
        parser.print_help(sys.stderr)
    return parser.parse_args(arguments)


def _whole(text: str) -> int:
    if not re.fullmatch("[0-9]{1,100}", text):
        raise ArgumentTypeError(f"{quoted(text)} is not a whole number, 0 or more")
    return int(text)


def _market(parser: ArgumentParser, json: bool = True) -> None:
    parser.add_argument(
        "market",
        nargs="+",
        metavar="MARKET",
        help="a plan or a saved round; a whole market; or the left side then the "
        "right, and then any "
        "capacities. JSON, CSV, TSV, XLSX, ODS or Glasgow text; - is standard input",
    )
    parser.add_argument(
        "--rules", metavar="FILE", help="slots, quotas, friends and other rules to add, in TOML"
    )
    if json:
        parser.add_argument("--json", action="store_true", help="print the result as JSON")


def _reading(parser: ArgumentParser) -> None:
    add = parser.add_argument_group(
        "reading files (a message says when one is needed)"
    ).add_argument
    add("--layout", choices=LAYOUTS, help="the layout of the preferences")
    add(
        "--values",
        metavar="ranks|scores",
        help="whether 1 is best, or higher is better; or one a side: ranks,scores",
    )
    add(
        "--raters",
        metavar="rows|columns",
        help="whose opinions a grid holds; or one a file: rows,columns",
    )
    add(
        "--zero-acceptable",
        action=BooleanOptionalAction,
        help="whether 0 is a value like any other",
    )
    add(
        "--unlisted-last",
        action="store_true",
        default=None,
        help="make unlisted partners a last tie, not unacceptable",
    )
    add(
        "--unlisted-last-for",
        dest="unlisted_last",
        choices=("left", "right"),
        help="the same, in one side's lists alone",
    )
    add(
        "--capacity-column",
        action=BooleanOptionalAction,
        help="without a header: whether a capacity follows the name",
    )
    add("--name-column", action="append", metavar="HEADING", help="a column that names the agents")
    add(
        "--sheet",
        action="append",
        metavar="NAME",
        help="a sheet to read; repeat it: left, right, capacities",
    )
    add(
        "--encoding",
        metavar="NAME",
        help="the code page of text that is not Unicode, such as cp1250",
    )
    add("--delimiter", metavar="CHARACTER", help="what separates cells")
    add(
        "--answer",
        action="append",
        metavar="TOPIC=ANSWER",
        help="answer a question about the files, or give a column its role: GPA=merit",
    )


def _demands(add: Callable[..., object]) -> None:
    for flag, rule in (("--force", "must"), ("--forbid", "must not")):
        add(
            flag,
            action="append",
            default=[],
            metavar="LEFT,RIGHT",
            help=f"a pair that {rule} be made, or a file of them; may be repeated",
        )


def _budget(add: Callable[..., object]) -> None:
    add(
        "--budget",
        type=float,
        default=DEFAULT_BUDGET,
        metavar="STEPS",
        help=f"the work allowed for counting (default {DEFAULT_BUDGET:,})",
    )


def _choosing(parser: ArgumentParser, or_by_aims: bool = False) -> None:
    group = parser.add_argument_group("choosing the matching")
    add, one = group.add_argument, group.add_mutually_exclusive_group().add_argument
    kinds = (*STABILITIES, "auto", "none") if or_by_aims else STABILITIES
    if or_by_aims:
        _aims(add, "allocate by these instead")
    add("--stability", choices=kinds, help="default best: strong if one exists, else weak")
    one("--optimal", choices=OPTIMA, help="among strongly or super-stable matchings (default left)")
    one("--weights", metavar="FILE", help="rows of left, right, weight: take the greatest total")
    one("--random", action="store_true", help="draw one uniformly, by --seed")
    _demands(add)
    add(
        "--aim",
        choices=AIMS,
        help="among weakly stable matchings: most pairs (default), fewest strongly blocking "
        "pairs, or plain lottery",
    )
    _searching(add)
    _budget(add)
    _reading(parser)


def _aims(add: Callable[..., object], default: str) -> None:
    add(
        "--aims",
        metavar="AIM,AIM",
        help=f"{default}. In order, any of: {', '.join(ALLOCATION_AIMS)}; or lottery, "
        "or improved-lottery",
    )
    add(
        "--unplaced-rank",
        type=_whole,
        metavar="N",
        help="what an empty seat counts as in the aim ranks",
    )


def _allocate(parser: ArgumentParser) -> None:
    _market(parser)
    add = parser.add_argument
    add(
        "-o",
        "--output",
        action="append",
        default=[],
        metavar="FILE",
        help="write it as .xlsx, .html, .csv, .tsv or .json; may be repeated",
    )
    add("--explain", action="store_true", help="say why no strongly stable matching exists")
    add = parser.add_argument_group("choosing the allocation").add_argument
    _aims(add, "default size,ranks")
    add(
        "--stability",
        choices=allocating.STABILITIES,
        help="default auto: weak, or none if the right side has no opinion",
    )
    add("--weights", metavar="FILE", help="rows of left, right, weight, for the aim weights")
    _demands(add)
    _searching(add)
    _reading(parser)


def _compare(parser: ArgumentParser) -> None:
    _market(parser)
    _output(parser, "a page with a chart, as .html")
    parser.set_defaults(aims=None)
    _demands(parser.add_argument)
    _searching(parser.add_argument)
    _reading(parser)


def _searching(add: Callable[..., object]) -> None:
    add("--seed", type=_whole, default=0, help="decides the ties that remain (default 0)")
    add(
        "--effort",
        type=float,
        metavar="TIMES",
        help="multiply the search's work; stays reproducible",
    )
    add(
        "--time-limit",
        type=float,
        metavar="SECONDS",
        help="search this long, unless proved sooner; with --effort, whichever ends first",
    )


def _lattice(parser: ArgumentParser) -> None:
    _market(parser)
    parser.add_argument(
        "--stability", choices=("strong", "super"), default="strong", help="default strong"
    )
    _demands(parser.add_argument)
    _reading(parser)


def _output(parser: ArgumentParser, formats: str, required: bool = False) -> None:
    parser.add_argument(
        "-o", "--output", metavar="FILE", required=required, help=f"write {formats}"
    )


def _solve(parser: ArgumentParser) -> None:
    _market(parser)
    _output(parser, "the matching as .csv, .tsv, .xlsx or .json")
    parser.add_argument(
        "--certificate",
        metavar="FILE",
        help="if no strongly or super-stable matching exists, write the proof, as .json",
    )
    _choosing(parser)


def _check(parser: ArgumentParser) -> None:
    _market(parser)
    one = parser.add_mutually_exclusive_group(required=True).add_argument
    one("--matching", metavar="FILE", help="what solve wrote, or two columns of names")
    one("--certificate", metavar="FILE", help="verify this proof that no stable matching exists")
    parser.add_argument(
        "--stability",
        choices=("weak", "strong", "super"),
        default="weak",
        help="exit 1 unless it has this (default weak)",
    )
    _reading(parser)


def _why(parser: ArgumentParser) -> None:
    _market(parser)
    parser.add_argument("agent", nargs="?", metavar="AGENT", help="a name on either side")
    parser.add_argument("--all", action="store_true", help="a letter for each left agent instead")
    _output(parser, "the letters: .csv, .tsv or .xlsx to merge, or .html to print")
    parser.add_argument(
        "--side", metavar="left|right", help="if both sides have the name (default left)"
    )
    parser.add_argument(
        "--matching", metavar="FILE", help="explain this matching instead of solving"
    )
    _choosing(parser, or_by_aims=True)


def _report(parser: ArgumentParser) -> None:
    _market(parser, json=False)
    _output(parser, "the page, as .html", required=True)
    parser.add_argument("--matching", metavar="FILE", help="show this matching instead of solving")
    parser.add_argument("--title", help="the page's heading")
    _choosing(parser, or_by_aims=True)


def _pairs(parser: ArgumentParser) -> None:
    _lattice(parser)
    parser.add_argument(
        "--probabilities", action="store_true", help="each pair's chance in a fair draw"
    )
    parser.add_argument(
        "--agents", action="store_true", help="each agent's best and worst stable rank"
    )
    _budget(parser.add_argument)


def _count(parser: ArgumentParser) -> None:
    _lattice(parser)
    _budget(parser.add_argument)


def _enumerate(parser: ArgumentParser) -> None:
    _lattice(parser)
    parser.add_argument("--limit", type=_whole, metavar="N", help="stop after this many")
    parser.add_argument("--classes", action="store_true", help="one matching of each class")


def _rotations(parser: ArgumentParser) -> None:
    _lattice(parser)
    parser.add_argument(
        "--format",
        choices=("text", "json", "dot", "svg"),
        default="text",
        help="what to print (default text)",
    )
    parser.add_argument(
        "--dot", dest="format", action="store_const", const="dot", help="the same as --format dot"
    )
    _output(parser, "the order as .svg, .dot, .json or .txt")


_MARKET_FORMATS = ".json, a list of pairs (.csv, .tsv) or Glasgow text (.txt); default: print JSON"


def _convert(parser: ArgumentParser) -> None:
    _market(parser, json=False)
    _output(parser, _MARKET_FORMATS)
    parser.add_argument("--dialect", choices=DIALECTS, help="of Glasgow text (default hospitals)")
    _reading(parser)


def _plan(parser: ArgumentParser) -> None:
    _market(parser, json=False)
    parser.add_argument(
        "--json", action="store_true", help="print the open questions and their answers instead"
    )
    _output(parser, "the plan, as .toml; default: print it")
    _reading(parser)


def _template(parser: ArgumentParser) -> None:
    _output(parser, "the workbook, as .xlsx", required=True)


def _app(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="*", metavar="FILE", help="files to start with, a plan, or a saved round")
    add("--save", metavar="FILE", help="keep the round in this .tiematch file, or go on with it")
    add("--port", type=_whole, default=0, metavar="N", help="default 0: any that is free")
    add("--no-browser", action="store_true", help="only print the address")


def _generate(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--left", type=_whole, metavar="N", help="left agents (default 10)")
    add("--right", type=_whole, metavar="N", help="right agents (default: as many)")
    add("--length", type=_whole, metavar="N", help="choices in each left list (default: all)")
    add(
        "--ties",
        type=float,
        metavar="CHANCE",
        help="that an entry is level with the one before (default 0)",
    )
    add("--left-capacity", type=_whole, metavar="N", help="default 1")
    add("--right-capacity", type=_whole, metavar="N", help="default 1")
    add(
        "--planted",
        action="store_true",
        default=None,
        help="make sure of a strongly stable matching",
    )
    add("--irving-leather", type=_whole, metavar="ORDER", help="their market instead; a power of 2")
    add("--seed", type=_whole, help="default 0")
    _output(parser, _MARKET_FORMATS)


_Command = tuple[Callable[[Namespace], int], Callable[[ArgumentParser], None], str, list[str]]
_COMMANDS: dict[str, _Command] = {
    "app": (
        allocation_commands.app,
        _app,
        "run a whole round in the browser, on this computer",
        ["", "students.csv projects.csv", "round.tiematch"],
    ),
    "allocate": (
        allocation_commands.allocate,
        _allocate,
        "place the most people at the best ranks",
        [
            "students.csv projects.csv -o result.xlsx -o result.html",
            "round.toml --aims generous,balance --force Ada,Optics",
        ],
    ),
    "compare": (
        allocation_commands.compare,
        _compare,
        "show the allocations worth choosing among, and what each costs",
        ["students.csv projects.csv -o choices.html"],
    ),
    "solve": (
        matching_commands.solve,
        _solve,
        "find one matching, with the best guarantee that exists",
        [
            "students.csv projects.csv capacities.csv -o result.xlsx",
            "market.json --optimal egalitarian --forbid Ada,Optics",
        ],
    ),
    "check": (
        matching_commands.check,
        _check,
        "say which stability a matching has, and who blocks it",
        ["market.json --matching result.csv"],
    ),
    "why": (
        matching_commands.why,
        _why,
        "say why an agent got its result and nothing better",
        [
            "market.json Ada --matching result.xlsx",
            "market.json --all --matching result.xlsx -o letters.csv",
            "market.json --all --matching result.xlsx -o letters.html",
        ],
    ),
    "report": (
        matching_commands.report,
        _report,
        "write one page to read and send on",
        ["market.json -o report.html"],
    ),
    "pairs": (
        lattice_commands.pairs,
        _pairs,
        "list the pairs that are in some strongly stable matching",
        ["market.json --probabilities"],
    ),
    "count": (
        lattice_commands.count,
        _count,
        "count the strongly stable matchings, exactly",
        ["market.json --force Ada,Optics"],
    ),
    "enumerate": (
        lattice_commands.enumerate_all,
        _enumerate,
        "list the strongly stable matchings, one a line",
        ["market.json --limit 10 --json"],
    ),
    "rotations": (
        lattice_commands.rotations,
        _rotations,
        "show the rotations and their order",
        ["market.json -o order.svg"],
    ),
    "plan": (
        file_commands.plan,
        _plan,
        "write down how the files are read, to keep or correct",
        ["form.xlsx places.csv -o round.toml"],
    ),
    "convert": (
        file_commands.convert,
        _convert,
        "write a market in another format",
        ["students.csv projects.csv -o market.json"],
    ),
    "template": (template, _template, "write a workbook to fill in", ["-o round.xlsx"]),
    "generate": (
        file_commands.generate,
        _generate,
        "make a seeded market",
        ["--left 100 --right 20 --right-capacity 5 --length 6 --ties 0.3 --planted -o market.json"],
    ),
}

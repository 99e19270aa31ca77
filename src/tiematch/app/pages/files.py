"""The Files page: add files, answer the reader's questions, and correct how they are read."""

import csv
import io
from dataclasses import replace
from importlib.resources import files as resources
from typing import Any

from ...errors import InputError
from ...explain.notices import FOR_SOLVE
from ...model.market import sizes
from ...reading import everyone
from ...reading.account import account_of
from ...reading.tables import files
from ...reading.tables.files import File
from ...reading.ways_out import CODE_PAGES
from ...rounds import round_file
from ...rounds.round import Answer, Round
from ...words import listed
from .. import corrections, exports, wording
from ..columns import shown_tables
from ..forms import Form, Query, referred
from ..intake import CORRECTION, OPEN_ORDER, REPEAT, ROLE, Intake, as_answer, plain_nouns
from ..workspace import Workspace
from . import choose, rounds

EVERYONE = "everyone.csv"
_MOST_SHOWN = 50


def show(space: Workspace, query: Query) -> dict[str, Any]:
    intake = space.intake
    _, market, findings, problems = intake.reading
    is_ready = market is not None and intake.is_ready
    notices = [own for own in market.notices if own not in FOR_SOLVE] if market and is_ready else []
    unknown = [] if is_ready else corrections.unknown_names(intake)
    # A wrong name or two is for the list below. Where most are wrong, the reading may be.
    is_asked = not unknown or not (intake.reading.plan and intake.reading.plan.is_worded)
    return {
        "intake": intake,
        "orders": intake.orders if intake.is_order_open else [],
        "question": intake.question if is_asked else None,
        "unknown": unknown,
        "problems": [] if is_ready else problems,
        "sizes": market and sizes(market),
        "account": account_of(market, findings) if market and is_ready else None,
        "notices": list(map(wording.notice, notices)),
        "repeats": findings.repeats[:_MOST_SHOWN],
        "code_pages": CODE_PAGES,
        "tables": shown_tables(intake, query),
        "differences": _differences(space) if is_ready else [],
    }


def _differences(space: Workspace) -> list[str]:
    markets, new = space.state.markets, space.intake.reading.market
    if space.round.next_inputs is None or markets is None or new is None:
        return []
    memo = vars(space.intake).setdefault("differences", {})
    if markets not in memo:
        memo[markets] = exports.differences(markets.filed, new, space.round.changes)
    found: list[str] = memo[markets]
    return found


def _with_files(space: Workspace, intake: Intake) -> Round:
    """The round, made of these files. Changes by hand carry over as far as their names do."""
    plan, market, own = intake.written_plan, intake.reading.market, space.round
    assert market is not None
    changes, nouns = own.changes.within(market), plain_nouns(market.side_names)
    if changes.nouns is None and nouns != market.side_names:
        changes = replace(changes, nouns=nouns)
    own = replace(own, inputs=intake.files, answers=intake.answers, plan=plan, changes=changes)
    return replace(own, next_inputs=None, next_answers=())


def _take(space: Workspace, intake: Intake, what: str) -> str:
    """Files that can be read become the round's at once, unless that would change a result or lose
    a decision. Then they wait, with what they would change, to be accepted."""
    space.require_settled()
    own, market = space.round, intake.reading.market
    later = replace(own, next_inputs=intake.files, next_answers=intake.answers)
    if (intake.files, intake.answers) == (own.inputs, own.answers):
        later = replace(own, next_inputs=None, next_answers=())
    elif market and intake.is_ready and own.result is None and not own.changes.rules:
        is_whole = not own.changes.names_lost(own.changes.within(market))
        later = _with_files(space, intake) if is_whole else later
    title = own.title or (intake.files[0].stem if intake.files else "")
    space.edit(what, replace(later, title=title), market)
    space.intake = intake
    return "files"


def add(space: Workspace, given: list[File]) -> str:
    """A saved round is opened as a copy, beside the round that was open."""
    if saved := next(filter(round_file.is_round, given), None):
        opened = round_file.parsed(saved)
        space.open(replace(opened, title=opened.title or saved.stem), None)
        return rounds.home(space)
    if not given:
        raise InputError("choose a file first")
    intake = exports.with_files(space.intake, given)
    if lost := len([own for own in space.intake.answers if own not in intake.answers]):
        space.message = f"answers of yours that do not fit these files, and were left out: {lost}"
    return _take(space, intake, f"Added {listed([file.name for file in given])}")


def upload(space: Workspace, form: Form) -> str:
    return add(space, [files.held(name, data) for name, data in form["files"]])


def paste(space: Workspace, form: Form) -> str:
    taken = {file.name for file in space.intake.files}
    name = next(n for i in range(1, len(taken) + 2) if (n := f"pasted-{i}.tsv") not in taken)
    return add(space, [files.held(name, form["cells"].encode(errors="replace"))])


def roll(space: Workspace, form: Form) -> str:
    names = [name.strip() for name in form["names"].splitlines() if name.strip()]
    last = "yes" if form.get("last") else "no"
    csv.writer(text := io.StringIO()).writerows([everyone.HEADINGS, *((n, last) for n in names)])
    file, intake = files.held(EVERYONE, text.getvalue().encode(errors="replace")), space.intake
    if intake.plan_text:
        raise InputError("these files are read by a saved plan; press “Read them afresh” first")
    own = (*(other for other in intake.files if other.name != EVERYONE), file)
    return _take(space, Intake(own, intake.answers), "Said who should have answered")


def example(space: Workspace, _: Form) -> str:
    folder = resources("tiematch.app") / "example"
    names = ("students.csv", "projects.csv", "supervisors.csv")
    own = tuple(files.held(name, (folder / name).read_bytes()) for name in names)
    return _take(space, Intake(own), "Added the example's files")


def arrange(space: Workspace, form: Form) -> str:
    name, own = referred(form.get("remove") or form["up"]), list(space.intake.files)
    at = [file.name for file in own].index(name)
    file = own.pop(at)
    if "up" in form:
        own.insert(max(0, at - 1), file)
    answers = tuple(answer for answer in space.intake.answers if answer[0][0] != OPEN_ORDER)
    intake = Intake(tuple(own)).with_answers_that_hold(answers if own else ())
    return _take(space, intake, f"Moved {name} up" if "up" in form else f"Removed {name}")


def order(space: Workspace, form: Form) -> str:
    chosen = space.intake.orders[int(form["order"])]
    return _take(space, chosen, f"Put {chosen.files[0].name} first")


def afresh(space: Workspace, _: Form) -> str:
    return _take(space, Intake(space.intake.files), "Read the files afresh")


def _tell(space: Workspace, answer: Answer, what: str) -> str:
    return _take(space, space.intake.told(answer), what)


def answer(space: Workspace, form: Form) -> str:
    if (question := space.intake.question) is None:
        raise InputError("that question is settled already")
    chosen = question.answers[int(form["answer"])]
    return _tell(space, as_answer(chosen.options), f"Answered: {wording.plainly(chosen.label)}")


def read_so(space: Workspace, form: Form) -> str:
    """A reading option that a notice or a table offers."""
    name, _, value = referred(form["option"]).partition(" ")
    if name not in ("answer", "values", "encoding"):
        raise ValueError(name)
    told = space.intake.told(((name, value),))
    if told.reading.plan is None and space.intake.reading.plan is not None:
        raise InputError(told.reading.problems)
    return _take(space, told, f"Changed how the files are read: {value.replace('=', ': ')}")


def role(space: Workspace, form: Form) -> str:
    table, key, text = (referred(form[name]) for name in ("table", "column", "role"))
    said: Answer = (("answer", f"{key} in {table}={text}"),)
    if space.intake.plan_text:
        said = ((ROLE, f"{table}\n{key}\n{text}"),)
    _tell(space, said, f"Read “{key}” in {table} as: {text}")
    return str(form["from"]).partition("&column=")[0]


def correct(space: Workspace, form: Form) -> str:
    said, words = [], []
    for own in corrections.unknown_names(space.intake):
        if chosen := form.get(own.field):
            meant = "" if chosen == "out" else referred(chosen.removeprefix("as "))
            said.append((CORRECTION, f"{own.side}\n{own.typed}\n{meant}"))
            words.append(f"“{own.typed}” as {meant}" if meant else f"“{own.typed}” as nothing")
    if not said:
        raise InputError("choose what at least one of the names means")
    return _tell(space, tuple(said), f"Read {listed(words, 30)}")


def repeats(space: Workspace, form: Form) -> str:
    table, name, word = referred(form["table"]), referred(form["name"]), form["meaning"]
    return _tell(space, ((REPEAT, f"{table}\n{name}\n{word}"),), f"The rows of {name}: {word}")


def accept(space: Workspace, form: Form) -> str:
    intake = space.intake
    if space.round.next_inputs is not None:
        what = " ".join(["Took the changed files.", *_differences(space)]).removesuffix(".")
        space.change(what, _with_files(space, intake), intake.reading.market)
    if space.state.matching is not None:
        return "results"
    return choose.compare(space, {}) if form["next"] == "choose" else "seats"


def keep_files(space: Workspace, _: Form) -> str:
    own = space.round
    return _take(space, Intake(own.inputs, own.answers), "Kept the files as they were")


ACTIONS = (
    *(upload, paste, roll, example, arrange, order, afresh, answer, read_so, role, correct),
    *(repeats, accept, keep_files),
)

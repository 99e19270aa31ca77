"""What each button does. Each takes its form, and gives the page to show next."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from importlib.resources import files as resources
from typing import Any

from ..errors import InputError, Option
from ..explain import popularity as demand
from ..model.facade import core
from ..reading.tables import files
from ..rounds.changes import PROJECT_KEYS, SUPERVISOR_KEYS
from ..rounds.round_file import MOST_COUNT
from ..words import quoted
from .intake import Intake
from .workspace import Draft, Workspace

Form = Mapping[str, Any]
"""Texts by name; under "files", the uploaded files' names and bytes."""


def upload(space: Workspace, form: Form) -> str:
    step = space.step
    space.add([files.held(name, data) for name, data in form["files"]])
    return "/files" if space.step is step else "/adjust"


def paste(space: Workspace, form: Form) -> str:
    taken = {file.name for file in space.intake.files}
    name = next(n for i in range(1, len(taken) + 2) if (n := f"pasted-{i}.tsv") not in taken)
    space.add([files.held(name, form["cells"].encode())])
    return "/files"


def example(space: Workspace, _: Form) -> str:
    folder = resources(__package__) / "example"
    names = ("students.csv", "projects.csv", "supervisors.csv")
    space.intake = Intake(tuple(files.held(name, (folder / name).read_bytes()) for name in names))
    return "/files"


def arrange(space: Workspace, form: Form) -> str:
    own = list(space.intake.files)
    file = own.pop(int(form.get("remove") or form["up"]))
    if "remove" in form:
        space.intake = Intake.of(tuple(own))
    else:
        own.insert(max(0, int(form["up"]) - 1), file)
        space.intake = Intake(tuple(own))
    return "/files"


def answer(space: Workspace, form: Form) -> str:
    if question := space.intake.question:
        space.intake = question.answers[int(form["answer"])].intake
    return "/files"


def role(space: Workspace, form: Form) -> str:
    told = space.intake.told(Option("answer", f"{form['column']}={form['role']}"))
    if told.reading.plan is None:
        raise InputError(told.reading.problems)
    space.intake = told
    return "/files"


def correct(space: Workspace, form: Form) -> str:
    intake = space.intake
    accepted = (own for at, own in enumerate(intake.reading.misspellings) if f"name-{at}" in form)
    corrections = (*intake.corrections, *accepted)
    is_told = intake.given != Intake().given
    space.intake = (
        replace(intake, corrections=corrections)
        if is_told
        else Intake.of(intake.files, corrections)
    )
    return "/files"


def confirm(space: Workspace, form: Form) -> str:
    space.confirm()
    return "/rules" if form["next"] == "rules" else _run(space, "Changed the files")


def _run(space: Workspace, what: str) -> str:
    """The first run is a comparison. Later ones keep to the way that was chosen."""
    if space.step is None:
        return compare(space, {})
    if space.draft and space.draft is not space.step.draft:
        space.rerun(space.draft, what)
    return "/adjust"


def rules(space: Workspace, form: Form) -> str:
    draft = _draft(space)
    heads = draft.market.rules.get("supervisors", {})
    closing = set(map(str, draft.market.rules.get("may_close", ())))
    projects = demand.table(draft.market)
    now = {
        "p": [(row.name, row._asdict() | {"may_close": row.name in closing}) for row in projects],
        "s": [(str(name), {"minimum": 0} | own) for name, own in heads.items()],
    }
    changes = draft.round.changes
    edits = {"p": dict(changes.projects), "s": dict(changes.supervisors)}
    for kind, keys in (("p", PROJECT_KEYS), ("s", SUPERVISOR_KEYS)):
        for at, (name, own) in enumerate(now[kind]):
            for key in keys if f"{kind}-{at}-capacity" in form else ():
                text = form.get(f"{kind}-{at}-{key}", "").strip()
                blank = 0 if key == "minimum" else None
                is_blank = not text and (kind, key) != ("p", "capacity")
                value = bool(text) if key == "may_close" else blank if is_blank else _whole(text)
                if value != own[key]:
                    edits[kind][name] = {**edits[kind].get(name, {}), key: value}
    changed = replace(changes, projects=edits["p"], supervisors=edits["s"])
    if changed != changes:
        space.draft = space.edited(changed)
    if form["next"] == "run":
        return _run(space, "Changed the rules")
    return f"/rules?page={int(form['next'])}"


def _whole(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < len(str(MOST_COUNT))):
        raise InputError(f"{quoted(text)} is not a whole number, 0 or more; correct it")
    return int(text)


def compare(space: Workspace, form: Form) -> str:
    draft = _draft(space)
    if "seed" in form and not space.run:
        space.draft = replace(draft, round=replace(draft.round, seed=_whole(form["seed"].strip())))
    space.compare()
    return "/choose"


def pick(space: Workspace, form: Form) -> str:
    space.pick(form["way"])
    return "/adjust"


def change(space: Workspace, form: Form) -> str:
    """Agents are numbered as in the result on show."""
    if space.step is None:
        raise InputError("there is no result to change yet; choose one first")
    market, agent = space.step.draft.market, int(form["agent"])
    action, _, other = form["change"].partition(" ")
    pair = str(market.left[agent]), str(market.right[int(other)]) if other else ""
    old = _draft(space).round.changes
    new = old.toggled(action, pair, bool(core(market).capacities[0][agent] <= 1))
    is_undone = pair in getattr(old, action, ()) or (not other and pair[0] in old.withdrawn)
    verbs = {
        "force": ("Pinned", "Unpinned"),
        "forbid": ("Forbade", "Allowed"),
        "withdraw": ("Withdrew", "Brought back"),
    }
    what = f"{verbs[action][is_undone]} {' with '.join(filter(None, pair))}"
    space.rerun(space.edited(new), what)
    return f"/adjust?agent={agent}"


def without_stability(space: Workspace, _: Form) -> str:
    if space.refused:
        draft, what = space.refused
        space.rerun(replace(draft, round=replace(draft.round, stability="none")), what)
    return "/adjust"


def announce(space: Workspace, form: Form) -> str:
    space.keeps_places = form["keep"] == "yes"
    return "/adjust"


def undo(space: Workspace, _: Form) -> str:
    space.undo()
    return "/adjust"


def stop(space: Workspace, _: Form) -> str:
    space.stop()
    return ""


def _draft(space: Workspace) -> Draft:
    if space.draft is None:
        raise InputError("there are no files yet; start with those")
    return space.draft


ACTIONS: dict[str, Callable[[Workspace, Form], str]] = {
    action.__name__: action
    for action in (
        *(upload, paste, example, arrange, answer, role, correct, confirm, rules, compare),
        *(pick, change, without_stability, announce, undo, stop),
    )
}

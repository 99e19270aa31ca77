"""Make python-reference.md from the docstrings: python docs/reference.py

A field or a constant is described by the string on the line after it. A field may have only a type.
"""

import ast
import inspect
from itertools import pairwise
from pathlib import Path

import tiematch
import tiematch.version

PAGE = Path(__file__).with_name("python-reference.md")
OPENING = """\
# Python reference

Every public name of `tiematch`. [Python](python.md) shows them at work. Below, n is the number of
agents and m of acceptable pairs.

This page is made from the docstrings by `python docs/reference.py`. Do not edit it."""
MADE_BY_USERS = ("Lattice", "Market", "Matching")
"""The classes whose constructors are public."""


def described_fields(owner):
    """For each name that a class or module assigns, the string that follows it."""
    tree = ast.parse(inspect.getsource(owner))
    found = {}
    for statement, after in pairwise(tree.body[0].body if inspect.isclass(owner) else tree.body):
        is_described = isinstance(after, ast.Expr) and isinstance(after.value, ast.Constant)
        if isinstance(statement, ast.AnnAssign) and is_described:
            found[statement.target.id] = inspect.cleandoc(after.value.value)
        elif isinstance(statement, ast.Assign) and is_described:
            found[statement.targets[0].id] = inspect.cleandoc(after.value.value)
    return found


def field_types(owner):
    body = ast.parse(inspect.getsource(owner)).body[0].body
    fields = [statement for statement in body if isinstance(statement, ast.AnnAssign)]
    return {field.target.id: ast.unparse(field.annotation) for field in fields}


def call(name, function):
    parameters = inspect.signature(function).parameters.values()
    plain = [own.replace(annotation=own.empty) for own in parameters if own.name != "self"]
    return f"{name}{inspect.Signature(plain)}"


def members(owner):
    """The name, the call if it has one, and the text of each, in the order of the source."""
    fields, types = described_fields(owner), field_types(owner)
    for name in dict.fromkeys([*types, *vars(owner)]):
        if name.startswith("_"):
            continue
        full = f"{owner.__name__}.{name}"
        if name in types:
            yield full, None, f"`{types[name]}`. {fields.get(name, '')}".strip()
        else:
            member = getattr(owner, name)
            is_called = inspect.isfunction(member) or inspect.ismethod(member)
            yield full, call(full, member) if is_called else None, inspect.getdoc(member)


def entries():
    """By section: the name, the call if it has one, and the text of each public name."""
    constants = described_fields(tiematch) | described_fields(tiematch.version)
    sections = {"Functions": [], "Classes": [], "Exceptions": [], "Constants": []}
    for name in sorted(tiematch.__all__, key=str.casefold):
        thing = getattr(tiematch, name)
        if inspect.isclass(thing):
            section = sections["Exceptions" if issubclass(thing, Exception) else "Classes"]
            made = call(name, thing.__init__) if name in MADE_BY_USERS else None
            section += [(name, made, inspect.getdoc(thing)), *members(thing)]
        elif callable(thing):
            sections["Functions"].append((name, call(name, thing), inspect.getdoc(thing)))
        else:
            sections["Constants"].append((name, None, constants.get(name)))
    return sections


def page():
    sections, parts = entries(), [OPENING]
    for title, own in sections.items():
        links = [f"[`{name}`](#{name.lower()})" for name, _, _ in own if "." not in name]
        parts.append(f"**{title}:** {', '.join(links)}")
    for title, own in sections.items():
        parts.append(f"## {title}")
        for name, made, text in own:
            if not text:
                raise ValueError(f"{name} is public, and has no docstring; write one")
            parts.append(f"{'####' if '.' in name else '###'} `{name}`")
            if made:
                parts.append(f"```text\n{made}\n```")
            parts.append(text)
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8", newline="\n")

"""The dictionaries that algmatch and `matching` take."""

from collections.abc import Mapping
from typing import Any

from ...errors import InputError
from ...model.market import Market
from ...rules.kinds import RULE_NAMES
from ...sides.names import SIDES, Roster
from ...words import listed, quoted, singular

_ALGMATCH_SIDES = (("residents", "hospitals"), ("men", "women"))
_ARGUMENTS = {*SIDES, "left_capacities", "right_capacities", "side_names", *RULE_NAMES}


def from_algmatch(document: Any, where: str) -> dict[str, Any] | None:
    """The arguments of `Market`, or None if this is not shaped as algmatch has it."""
    if not isinstance(document, Mapping):
        return None
    if document.keys() == {"students", "projects", "lecturers"}:
        return _from_lecturers(document, where)
    keys = next((keys for keys in _ALGMATCH_SIDES if document.keys() == set(keys)), None)
    if keys is None or not all(isinstance(document[key], Mapping) for key in keys):
        return None
    right, capacities = dict(document[keys[1]]), {}
    for name, entry in right.items():
        if isinstance(entry, Mapping):
            if entry.keys() != {"capacity", "preferences"}:
                raise InputError(
                    f"{where}, {keys[1]}[{quoted(name)}]: give just 'capacity' and 'preferences'"
                )
            right[name], capacities[name] = entry["preferences"], entry["capacity"]
    return {
        "left": document[keys[0]],
        "right": right,
        "right_capacities": capacities,
        "side_names": tuple(map(singular, keys)),
    }


def _from_lecturers(document: Mapping[str, Any], where: str) -> dict[str, Any]:
    for key, fields in (
        ("projects", {"capacity", "lecturer"}),
        ("lecturers", {"capacity", "preferences"}),
    ):
        entries = document[key].items() if isinstance(document[key], Mapping) else [(key, None)]
        for name, entry in entries:
            # A plain dict is far quicker to tell than a Mapping.
            if not isinstance(entry, (dict, Mapping)) or entry.keys() != fields:
                raise InputError(
                    f"{where}, {key}[{quoted(name)}]: give just {listed(sorted(map(repr, fields)))}"
                )
    projects, lecturers = document["projects"], document["lecturers"]
    return _supervised(
        document["students"],
        {name: own["preferences"] for name, own in lecturers.items()},
        {name: own["lecturer"] for name, own in projects.items()},
        {name: own["capacity"] for name, own in projects.items()},
        {name: own["capacity"] for name, own in lecturers.items()},
    )


def _supervised(
    students: Any, lists: Any, supervisor_of: Any, seats: Any, limits: Any
) -> dict[str, Any]:
    """From the five dictionaries of `matching`, in its order."""
    supervisors = {
        name: {"projects": [], "capacity": limits.get(name), "preferences": lists.get(name)}
        for name in dict.fromkeys((*lists, *limits))
    }
    offered = {str(name): own["projects"] for name, own in supervisors.items()}
    for project, name in supervisor_of.items():
        if (projects := offered.get(str(name))) is None:
            unknown = Roster(list(supervisors), "supervisor").unknown(name)
            raise InputError(f"the supervisor of project {quoted(project)}: {unknown}")
        projects.append(project)
    return {
        "left": students,
        "right": {},
        "right_capacities": seats,
        "supervisors": supervisors,
        "side_names": ("student", "project"),
    }


def market_of(sources: tuple[Any, ...]) -> Market:
    """One whole market; left, right and perhaps capacities; or the five of student allocation."""
    if len(sources) == 5 and None not in sources:
        return Market(**_supervised(*sources))
    if len(sources) in (2, 3):
        return Market(sources[0], sources[1], None, *sources[2:])
    arguments = from_algmatch(sources[0], "the dictionary") or dict(sources[0])
    if len(sources) > 1 or not set(SIDES) <= arguments.keys() - {"version"} <= _ARGUMENTS:
        raise InputError(
            "give one dictionary with 'left' and 'right', 'residents' and 'hospitals', or 'men' "
            "and 'women'; or give each side's dictionary, then the right side's capacities"
        )
    arguments.pop("version", None)
    return Market(**arguments)

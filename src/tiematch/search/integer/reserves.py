"""For CP-SAT: that a project with reserves could refuse a newcomer, by some way to break its ties.

For each kind of newcomer, those whom the project holds are dealt to its stages. Each stage has a
mark: its own stand at or above that, and all who come later, and the newcomer, at or below.
"""

from typing import Any

from ortools.sat.python import cp_model

from ...rules.choosing import Choosing


def refusals(
    model: cp_model.CpModel, chosen: list[Any], choosing: Choosing, project: int
) -> dict[int, Any]:
    """A literal for each of the project's pairs."""
    graph, stages = choosing.graph, choosing.stages
    own = graph.right.twin[graph.right.start[project] : graph.right.start[project + 1]]
    seats = stages.seats[stages.start[project] : stages.start[project + 1]].tolist()
    pairs, ranks, kinds = (
        column.tolist() for column in (own, graph.ranks(1, own), stages.kind[own])
    )
    if len(pairs) <= sum(seats):
        return dict.fromkeys(pairs, False)
    behind = max(ranks) + 1

    def standing(stage: int, rank: int, kind: int) -> int:
        return rank if kind >> stage & 1 else rank + behind

    model.add(sum(chosen[pair] for pair in pairs) >= sum(seats)).only_enforce_if(
        is_full := model.new_bool_var("")
    )
    found = {}
    for asking in dict.fromkeys(kinds):
        marks = [model.new_int_var(0, 2 * behind, "") for _ in seats]
        dealt = [[model.new_bool_var("") for _ in seats] for _ in pairs]
        for stage, most in enumerate(seats):
            model.add(sum(row[stage] for row in dealt) <= most)
        for pair, rank, kind, row in zip(pairs, ranks, kinds, dealt, strict=True):
            model.add(sum(row) == chosen[pair])
            for stage, is_there in enumerate(row):
                model.add(marks[stage] >= standing(stage, rank, kind)).only_enforce_if(is_there)
                for earlier in range(stage):
                    model.add(marks[earlier] <= standing(earlier, rank, kind)).only_enforce_if(
                        is_there
                    )
            if kind == asking:
                found[pair] = is_refused = model.new_bool_var("")
                model.add_implication(is_refused, is_full)
                for stage, mark in enumerate(marks):
                    model.add(mark <= standing(stage, rank, kind)).only_enforce_if(is_refused)
    return found

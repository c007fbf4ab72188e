"""Finds the one route that fits every order's operations. An order may skip machines."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from pfsoas.draft.cell_parsers import in_quotes
from pfsoas.language import message, name_some, phrase
from pfsoas.readers.orders.column_roles.role_names import Understood
from pfsoas.readers.orders.column_values import Parser
from pfsoas.readers.orders.order_entries import Entry


def common_route(table: Understood, entries: Sequence[Entry], stage_of: Mapping[str, str], parser: Parser) -> list[str]:
    """The stages of a table with a row for each operation, in route order."""
    step = table.one("step")
    keys = {text: step_key(text) for text in {"", *step.column.cells}} if step else {}
    visits = {entry.name: _visits(entry, keys, stage_of, parser) for entry in entries}
    route, clash = route_of({name: list(rows) for name, rows in visits.items()})
    if clash:
        told, *more = (
            phrase(
                "{order:quoted} goes from {first} to {second}", order=str(name), first=str(first), second=str(second)
            )
            for name, first, second in clash
        )
        for other in more:
            told = phrase("{one}, but {other}", one=told, other=other)
        problem = message("routes_differ", "The routes differ: {routes}.", routes=told, cell=str(clash[0][0]))
        remedy = phrase(
            "All orders must pass the machines in one direction. Correct the steps, or sort each order's rows."
        )
        name, _, machine = clash[-1]
        place = table.one("machine_name")
        fault = table.grid.fault(visits[name][machine], place.column if place else None, problem, remedy)
        parser.findings.faults.append(fault)
    else:
        origin = in_quotes(step.name) if step else phrase("the order of the rows")
        parser.note(
            table, message("route", "the route, from {origin}, is {names}.", origin=origin, names=name_some(route, 30))
        )
    return route


def _visits(
    entry: Entry, keys: Mapping[str, list[tuple[float, str]]], stage_of: Mapping[str, str], parser: Parser
) -> dict[str, int]:
    """The order's stages in the order of its steps, each with its first row."""
    firsts: dict[str, str] = {}
    for machine in sorted(entry.rows, key=lambda name: keys.get(entry.steps.get(name, ""), [])):
        first = firsts.setdefault(stage_of[machine], machine)
        if entry.steps.get(first) != entry.steps.get(machine) and entry.steps.keys() >= {first, machine}:
            problem = message(
                "stage_twice",
                "{cell:quoted} already passes {stage:quoted} in {place}, as another step.",
                cell=entry.name,
                stage=stage_of[machine],
                place=entry.table.grid.place_of(entry.rows[first]),
            )
            remedy = phrase("An order visits each stage once: give alternatives the same step, or add the times up.")
            step = entry.table.one("step", "operation")
            fault = entry.table.grid.fault(entry.rows[machine], step.column if step else None, problem, remedy)
            parser.findings.faults.append(fault)
    return {stage: entry.rows[machine] for stage, machine in firsts.items()}


def step_key(text: str) -> list[tuple[float, str]]:
    """Sorts 'Op 9' before 'Op 10', and 1.5 between 1 and 2."""
    parts = re.findall(r"(\d+(?:[.,]\d+)?)|(\D+)", text)
    return [(float(digits.replace(",", ".")), "") if digits else (0, word) for digits, word in parts]


def route_of(paths: Mapping[str, Sequence[str]]) -> tuple[list[str], list[tuple[str, str, str]]]:
    """The machines in route order, and the moves (order, from, to) that contradict each other, if any do."""
    machines = list(dict.fromkeys(machine for path in paths.values() for machine in path))
    if len({re.sub(r"\d+", "", machine) for machine in machines}) == 1:
        machines.sort(key=step_key)
    moves: dict[tuple[str, str], str] = {}
    for order, path in paths.items():
        for move in pairwise(path):
            moves.setdefault(move, order)
    sorter: TopologicalSorter[str] = TopologicalSorter(dict.fromkeys(machines, ()))
    for first, second in moves:
        sorter.add(second, first)
    try:
        sorter.prepare()
    except CycleError as error:
        return machines, [(moves[move], *move) for move in pairwise(error.args[1])]
    route: list[str] = []
    ready: list[str] = []
    while ready := sorted([*ready, *sorter.get_ready()], key=machines.index):
        route.append(ready.pop(0))
        sorter.done(route[-1])
    return route, []

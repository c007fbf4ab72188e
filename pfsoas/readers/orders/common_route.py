"""Finds the one route that fits every order's operations. An order may skip machines."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise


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

"""Decides whether a table's orders are its rows or its columns."""

from __future__ import annotations

import re
from collections.abc import Sequence

from pfsoas.readers.orders.headers import header_meaning, machine_words, vocabulary
from pfsoas.readers.orders.layout.order_grid import Grid, counts_up, is_value

FIELDS = ("revenue", "due", "deadline", "release", "quantity", "family", "penalty_per_hour")


def label_columns(grid: Grid) -> int:
    """How many columns on the left hold names."""
    first = grid.columns[0]
    lists_machines = header_meaning.meaning(first.header) in ("machine_name", "step")
    named = not first.is_numeric or counts_up(first.cells) or lists_machines
    if not named or len(grid.columns) == 1:
        return 0
    second = grid.columns[1]
    in_centres = machine_words.meaning(first.header) == "stage" and not first.is_unique
    if in_centres and header_meaning.exact_meaning(second.header) == "machine_name" and len(grid.columns) > 2:
        return 2
    return 2 if first.is_numeric and second.filled and not second.is_numeric and len(grid.columns) > 2 else 1


def orientation(grid: Grid, whole: Grid) -> str:
    """'rows' or 'columns' if the labels decide it, 'unsure' if the user must be asked, and empty if there is no clue.

    `whole` is the grid with its totals, and with any rows such as 'Due'.
    """
    labels = label_columns(grid)
    if any(column.is_dates for column in whole.columns[labels:][:200]) and len(whole.lines) > 1:
        return "rows"
    across = [column.header for column in grid.columns[labels:][:200]]
    down = grid.columns[labels - 1].cells[:200] if labels else []
    corner = re.split(r"[/\\|]", grid.columns[labels - 1].header if labels else "")
    says = header_meaning.meaning(corner[0])
    lists_orders = says in ("order", "product")
    if lists_orders and not _is_task(corner[0]) and any(map(_is_task, across)):
        return "rows"
    score = _as_machines(across) - _as_machines(down)
    if labels and _as_machines(across) <= 0 and _has_dates_of_orders(whole.columns[labels - 1].cells[:200]):
        return "columns"
    if score <= -0.5 and lists_orders:
        if _as_machines(across) > 0:
            return "rows"
        # 'Drill bit' and 'Cutter' under 'Order' may well be orders.
        coded = all(len(name) == 1 or any(map(str.isdigit, name)) for name in across)
        from_one = any(number[1] <= 1 for number in map(header_meaning.numbered, down) if number)
        return "columns" if coded or from_one else "unsure"
    if abs(score) >= 0.5:
        return "rows" if score > 0 else "columns"
    if says in ("machine_name", "step"):
        is_numbered = grid.columns[labels - 1].is_numeric and score > 0  # OP is also 'orden de producción'.
        return "rows" if is_numbered else "columns"
    if lists_orders:
        # In the header 'Job, 1, 2, 3', the jobs may be those numbers or the rows below.
        names_row = across and all(map(is_value, across)) and not any(re.search(r"\d", label) for label in down)
        return "unsure" if names_row and len(corner) == 1 else "rows"
    if score:
        return "rows" if score > 0 else "columns"
    return "unsure" if len(across) >= max(8, 2 * len(grid.lines)) and not all(map(str.isalpha, across)) else ""


def _is_task(label: str) -> bool:
    return header_meaning.is_among(re.sub(r"\d+", "", label), vocabulary.TASKS)


def _has_dates_of_orders(labels: Sequence[str]) -> bool:
    return any(
        len(label) > 1 and header_meaning.exact_meaning(label) in ("due", "deadline", "release") for label in labels
    )


def _as_machines(labels: Sequence[str]) -> float:
    """From 1, if all are names of machines or of an order's fields, to -1, if all are names of orders."""
    letters = header_meaning.lettered(labels)
    votes = [
        -1
        if header_meaning.kind_of(label) == "order"
        else header_meaning.is_machine(label)
        or (label not in letters and header_meaning.exact_meaning(label) in FIELDS)
        or header_meaning.is_among(label, vocabulary.TEXTS)
        for label in labels
    ]
    return sum(votes) / len(votes) if votes else 0.0

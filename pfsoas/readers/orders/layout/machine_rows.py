"""Finds the rows that say, for each column of times, how many machines there are or what their work centre is."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from pfsoas.readers.orders.headers import machine_words
from pfsoas.readers.orders.layout.filled_rows import Line
from pfsoas.readers.orders.layout.order_grid import Grid, MachineRow, Spot, filled_down, is_value
from pfsoas.readers.values import is_blank

ROWS_AT_EACH_END = 4


def take_machine_rows(grid: Grid) -> Grid:
    """Moves such rows from the top and the bottom of the table into `machine_rows`."""
    indexes, found = range(len(grid.lines)), dict[int, MachineRow]()
    for index in sorted({*indexes[:ROWS_AT_EACH_END], *indexes[-ROWS_AT_EACH_END:]}):
        cells = {column.at: grid.spot(index, column) for column in grid.columns if not is_blank(column.cells[index])}
        # Below the orders, 'Count' counts them.
        if row := _machine_row(cells, grid.turned, may_count=grid.turned or index == len(found)):
            found[index] = row
    if not found or len(found) == len(indexes):
        return grid
    return replace(grid.without(set(found)), machine_rows=(*grid.machine_rows, *found.values()))


def turn(grid: Grid, labels: int) -> Grid:
    """As `Grid.turn`. A column of work centres to the left of the machines' names becomes a machine row."""
    turned, first = take_machine_rows(grid.turn(labels)), grid.columns[0]
    if labels < 2 or machine_words.meaning(first.header) != "stage":
        return turned
    centres = enumerate(filled_down(first.cells))
    cells = {grid.lines[index]: grid.spot(index, first, centre) for index, centre in centres}
    return replace(turned, machine_rows=(*turned.machine_rows, MachineRow("stage", first.header, cells, True)))


def machine_row_in(line: Line, grid: Grid) -> MachineRow | None:
    """The same for a line outside the table. A label with one value is a setting, such as 'Machines: 5'."""
    if len(line.texts) == 2 and machine_words.meaning(line.texts[0]):
        return None
    columns = {column.at: column for column in grid.columns}
    places = sorted(line.places)
    if not columns.keys() >= set(places[1:]):
        return None
    one_line = replace(grid, lines=[line.at])
    cells = {at: one_line.spot(0, columns.get(at), line.row[at]) for at in places}
    return _machine_row(cells, turned=False, may_count=False)


def _machine_row(cells: Mapping[int, Spot], turned: bool, may_count: bool) -> MachineRow | None:
    counts = {at: machine_words.without_count(f"M ({spot.text})") for at, spot in cells.items()}
    if counts and all(rest == "M" for rest, _ in counts.values()):  # 'x3' and '3 machines' need no label.
        spots = {at: spot._replace(text=counts[at][1]) for at, spot in cells.items()}
        return MachineRow("machine_count", ", ".join(spot.text for spot in cells.values()), spots, turned)
    if len(cells) < 2:
        return None
    (_, label), *rest = cells.items()
    meaning, texts = machine_words.meaning(label.text), [spot.text for _, spot in rest]
    if meaning == "stage" and (len(set(texts)) < len(texts) or not any(map(is_value, texts))):
        return MachineRow("stage", label.text, dict(rest), turned)
    may_be_counts = meaning == "machines" or (meaning == "count" and may_count)
    if meaning == "machine_count" or (may_be_counts and 2 * sum(map(is_value, texts)) > len(texts)):
        return MachineRow("machine_count", label.text, dict(rest), turned)
    return None

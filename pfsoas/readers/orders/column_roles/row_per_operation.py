"""Finds the order, machine and time columns of a table with a row for each operation."""

from __future__ import annotations

from collections.abc import Sequence

from pfsoas.draft.text_matching import fold
from pfsoas.language import message
from pfsoas.readers.orders.column_roles.other_figures import warn_of_manual_work, warn_of_other_rows
from pfsoas.readers.orders.column_roles.role_names import Understood, Use
from pfsoas.readers.orders.column_roles.setup_times import attach_setups
from pfsoas.readers.orders.headers import header_meaning, machine_words, vocabulary
from pfsoas.readers.orders.layout.order_grid import Column, counts_up, filled_down, whole_numbers
from pfsoas.readers.questions import Hints, Question

# A table that is wider has a column for each order.
MOST_COLUMNS = 500


def settle_operations(table: Understood, hints: Hints, forced: bool) -> bool:
    """Sets the columns' roles and returns True if the table has a row for each operation."""
    if not forced and (table.having("machine") or len(table.uses) > MOST_COLUMNS):
        return False
    open_ones = [use for use in table.uses if not use.role and use.column.filled]
    keys = table.having("order") + table.having("product") + table.having("counter")
    places = table.having("machine_name") + table.having("step")
    centres = [use for use in (*places, *open_ones) if machine_words.meaning(use.column.header) == "stage"]
    places = _without_counts(table, places) or centres[:1] * bool(table.one("machine_count"))
    if not places and len(keys) > 1 and not any(header_meaning.is_machine(use.column.header) for use in open_ones):
        places = [use for use in keys[1:] if header_meaning.is_among(use.column.header, vocabulary.TASKS)]
    # A set-up time that the planner has included is added to the time, and does not replace it.
    times = [use for use in table.having("time") if not use.parts.marks & {"setup", "teardown"}]
    times = times or [use for use in open_ones if use.column.is_numeric and _is_time(use.column)]
    if not times and table.one("machine_name"):
        times = [use for use in table.having("total") if use.column.is_numeric and _is_total_time(use.column)]
    if not keys and table.one("machine_name") and open_ones[:1] == table.uses[:1] and open_ones[0] not in times:
        keys = open_ones[:1]
    if not (keys and places and times):
        return _guess_operations(table, forced)
    machines = [use for use in open_ones if use.column.is_numeric and header_meaning.is_machine(use.column.header)]
    if not forced and (len(machines) > 1 or _lists_orders(table, keys, times)):
        return False
    if centre := _work_centre(centres, places):
        centre.take("stage")
        places = [use for use in places if use not in centres or use.told]
    place = min(places, key=lambda use: (use.role != "machine_name", not use.told, use.column.is_numeric))
    keys = [use for use in keys if use is not place]
    key = keys[0] if len(keys) == 1 else max(keys, key=lambda use: _key_score(use, place))
    for use in keys:
        # An order of several products comes with several operations of each. 'Order' may also count the steps.
        has_lines = key.role == "product" and _pairs(key, use) < len(key.column.cells)
        if use is not key and use.role == "order" and not has_lines:
            use.take("step" if use.column.is_numeric else "ignore")
    key.take("product" if key.role == "product" else "order")
    place.take("machine_name")
    for use in table.having("machine_name", "step"):
        if use is not place:
            use.take("ignore" if use.role != "step" else "step" if _is_step(use) else "operation")
    _settle_time(table, times, hints)
    attach_setups(table)
    warn_of_manual_work(table, times[0])
    warn_of_other_rows(table, place)
    _ask_about_counts(table, key, place)
    return True


def _without_counts(table: Understood, places: list[Use]) -> list[Use]:
    """Beside the names of operations or work centres, small numbers under 'Machines' may count or name them."""
    for use in places:
        may_count = machine_words.meaning(use.column.header) == "machines" and use.column.is_numeric
        if may_count and not use.told and any(not other.column.is_numeric for other in places):
            text = message("count_or_name", "Does {name:quoted} count the machines, or name them?", name=use.name)
            table.ask_role(use, text, "machine_count", "machine_name")
            return [other for other in places if other is not use]
    return places


def _ask_about_counts(table: Understood, key: Use, place: Use) -> None:
    """A 'Count' that goes with the machine, and not with the order, is no quantity of the order."""
    for use in table.having("quantity"):
        may_count = machine_words.meaning(use.column.header) == "count" and all(use.column.cells) and not use.told
        by_machine = may_count and _pairs(place, use) == len(set(place.column.cells)) < len(place.column.cells)
        if by_machine and _pairs(key, use) > len(set(key.column.filled)):
            text = message("counts_machines", "Does {name:quoted} count the machines?", name=use.name)
            table.ask_role(use, text, "machine_count", "ignore")


def _work_centre(centres: Sequence[Use], places: Sequence[Use]) -> Use | None:
    """The column that sorts the machines of another into groups. Of several, the one with the smallest groups."""
    machines = [use for use in places if use.role == "machine_name" and (use.told or use not in centres)]
    grouping = [
        use
        for use in centres
        if machines and not use.told and not (use.role == "step" and _is_step(use))
        if len({pair for pair in zip(use.column.cells, machines[0].column.cells, strict=True) if pair[0]})
        > len(set(use.column.filled))
    ]
    return max(grouping, key=lambda use: len(set(use.column.filled)), default=None)


def _key_score(use: Use, place: Use) -> tuple[int, ...]:
    """Ranks a column as the order's name. The best has each name once per machine, and the fewest names."""
    return use.told, use.role != "counter", _pairs(use, place), use.role == "order", -len(set(use.column.cells))


def _lists_orders(table: Understood, keys: Sequence[Use], times: Sequence[Use]) -> bool:
    """Whether it has several time columns and no order twice. Then a 'Position' column is not a step of a route."""
    return len(times) > 1 and not table.one("machine_name") and keys[0].column.is_unique


def _is_time(column: Column) -> bool:
    return header_meaning.mentions_time(column.header) or header_meaning.mentions_time(column.group)


def _is_total_time(column: Column) -> bool:
    rest = header_meaning.TOTAL.sub("", fold(column.header))
    return _is_time(column) or header_meaning.exact_meaning(rest) == "time"


def _is_step(use: Use) -> bool:
    return all(any(map(str.isdigit, cell)) for cell in use.column.sample)


def _pairs(key: Use, place: Use) -> int:
    return len(set(zip(filled_down(key.column.cells), place.column.cells, strict=True)))


def _settle_time(table: Understood, times: list[Use], hints: Hints) -> None:
    if not any(use.told for use in times):
        names = {use: table.grid.name_of(use.column) for use in times}
        parts = list(filter(None, map(fold, hints.select)))
        exact = [use for use in times if fold(names[use]) in parts]
        times = exact[:1] or [use for use in times if any(part in fold(names[use]) for part in parts)] or times
        if len(times) > 1:
            text = message("which_time_column", "Which column holds the time of each operation?")
            choices = {names[use]: names[use] for use in times}
            table.questions.append(Question(text, "select", choices, table.grid.sheet.source))
        times = times[:1]
    for use in dict.fromkeys((*table.having("time", ""), *times)):
        use.may_count = use.column.is_numeric and not use.role and not _is_time(use.column)
        use.take("time" if use in times and not any(other.told for other in times) else "ignore")


def _guess_operations(table: Understood, forced: bool) -> bool:
    """If the headers do not help, looks for two columns of repeating names with no pair twice, and one of numbers."""
    uses = [use for use in table.uses if use.role in ("", "order", "product", "machine_name", "step", "time")]
    if len(uses) == 3 and (forced or not any(header_meaning.kind_of(use.column.header) == "machine" for use in uses)):
        key, place, time = uses
        if key.role in ("machine_name", "step") or header_meaning.kind_of(key.column.cells[0]) == "machine":
            key, place = place, key
        count, keys, places = len(key.column.cells), set(filled_down(key.column.cells)), set(place.column.cells)
        crossed = _pairs(key, place) == count and 1 < len(places) < count and 1 < len(keys) < count
        if place.column.is_numeric:
            numbers = sorted(whole_numbers(list(places)))
            crossed &= count == len(keys) * len(places) >= 6 and counts_up([str(number) for number in numbers])
        if time.column.is_numeric and (crossed or forced):
            key.take("product" if key.role == "product" else "order")
            place.take("machine_name")
            time.take("time")
            return True
    if forced:  # The user will set the columns' roles next.
        for use in table.having(""):
            use.take("ignore")
    return forced

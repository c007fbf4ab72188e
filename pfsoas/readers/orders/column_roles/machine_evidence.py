"""Weighs the evidence that a column of numbers is a machine's, in a table with a row for each order."""

from __future__ import annotations

import re
from collections.abc import Sequence

from pfsoas.draft.cell_parsers import in_quotes
from pfsoas.draft.text_matching import fold
from pfsoas.language import Message, message, name_some, phrase
from pfsoas.readers.orders.column_roles.other_figures import is_timed
from pfsoas.readers.orders.column_roles.role_names import Understood, Use
from pfsoas.readers.orders.headers import header_meaning
from pfsoas.readers.orders.headers.header_parts import is_about
from pfsoas.readers.orders.headers.header_words import any_of
from pfsoas.readers.orders.layout.order_grid import Grid, whole_numbers
from pfsoas.readers.orders.layout.totals import is_far_larger, is_sum_of
from pfsoas.readers.orders.measures import units
from pfsoas.readers.values.duration_cells import is_not_needed

# The endings of words for work and for machines: Deburring, Beschichtung, Ébavurage, Lijado, Gratowanie.
WORK_ENDING = re.compile(r"\w{3}(?:ing|ung|age|ado|adora|anie|enie|arka)\b|[机機床炉爐线線]$")
# Words for machines and work that have no such ending, and are too short or too common for `vocabulary.WORK`.
WORK_WORDS = any_of(
    """
turn bore hone lap tap plane plate form roll draw forge brake edm vmc hmc robot kiln autoclave reactor tank bath booth
bench loom knit weave spin iron glue bond seal wrap label trim fold bind slit sand buff etch cure rinse blend knead
proof fry freeze chill melt sinter smt reflow aoi qa prep fab weigh sort wind
hobeln honen kleben nahen giessen walzen gluhen mischen abfullen drucken falzen strahlen
tour rectifieuse cabine etuve sierra taller corte pulido pila prasa piec
车 車 刨 镗 鏜 锯 鋸 印刷 缝 縫 染 铸 鑄 锻 鍛""",
    r"(?:\w?e?r)?\b",
)
PLURAL = re.compile(r"[a-z]{2}[^su\W]s$")
NO_UNIT = phrase("no unit of time, unlike the machines")


def weigh_machines(table: Understood) -> None:
    """Takes the role 'machine' from the columns that cannot be one, and asks where the evidence is weak."""
    for use in table.having("ignore"):
        if use.doubt == "machine" and not use.told:
            table.ask_role(
                use, message("is_machine", "Is {name:quoted} a machine?", name=use.name), "machine", "ignore"
            )
    _drop_sums(table)
    _drop_unitless(table)
    machines = _without_second_series(table, table.having("machine"))
    asked = {question.subject for question in table.questions}
    neighbours = _Neighbours(machines, _called_machines(table.grid))
    for use in machines:
        if use.told or use.name in asked:
            continue
        if not use.column.header and table.grid.header_line is not None and not neighbours.dwarfs_others(use):
            if 2 * len(use.column.filled) > len(use.column.cells):
                text = message("is_unnamed_machine", "Is {name}, which has no header, a machine?", name=use.name)
                _ask(table, use, text)
            else:
                use.take("stray")
        elif doubt := neighbours.doubt_about(use):
            _ask(table, use, doubt)


def _ask(table: Understood, use: Use, text: Message) -> None:
    """Offers each role that the table still lacks, and that the numbers could have."""
    if header_meaning.mentions_time(use.column.title):
        others = [] if table.one("due") else ["due"]
    else:
        kinds = (("quantity", "pieces"), ("revenue", "unit_price"), ("due",))
        others = [role for roles in kinds if not table.one(*roles) for role in roles]
    table.ask_role(use, text, "machine", "ignore", *others)


def _drop_sums(table: Understood) -> None:
    machines = table.having("machine")
    for use in (machines[0], machines[-1]) if machines else ():
        others = [other.column for other in machines[:200] if other is not use]
        is_bare = bool(use.column.header) and not use.parts.key  # 'Planned hours' needs less proof.
        if not header_meaning.is_machine(use.column.header) and is_sum_of(use.column, others, 1 if is_bare else 3):
            use.take("total")


def _drop_unitless(table: Understood) -> None:
    """Beside columns that state a unit of time, in their headers or else in their cells, the others are no machines."""
    machines = table.having("machine")
    stating = [use for use in machines if _states_unit(use) and use.parts.key]
    in_headers = bool(stating)
    stating = stating or [use for use in machines if _holds_durations(use)]
    if not stating or all(units.unit_of(use.column.title) == "days" for use in stating):
        return
    stems = {number[0] for use in stating if (number := header_meaning.numbered(use.column.header))}
    dropped = []
    for use in machines:
        column = use.column
        in_series = (header_meaning.numbered(column.header) or "?")[0] in stems
        if use.told or not column.header or _states_unit(use) or in_series:
            continue
        has_durations = any(map(units.is_time_cell, column.sample))
        if is_timed(column) + has_durations > in_headers:  # A unit in the others' headers asks for both signs.
            continue
        describes = any(is_about(use.parts, other.parts) for other in stating)  # such as 'Saw OEE'
        if has_durations or ((is_timed(column) or WORK_WORDS.fullmatch(fold(column.header))) and not describes):
            text = message(
                "is_machine_without_unit",
                "Unlike the other machines it states no unit of time: is {name:quoted} a machine?",
                name=use.name,
            )
            _ask(table, use, text)
        else:
            use.take("ignore", NO_UNIT)
            use.may_count = True
            dropped += [] if describes else [use]
    if doubtful := [use for use in dropped if _is_among(use, stating) or _sounds_like_work(use)]:
        note = message(
            "doubtful_no_unit",
            "not taken as a machine, for lack of a unit of time: {names}. If it is one, add the unit to its header.",
            names=name_some(in_quotes(use.name) for use in doubtful),
        )
        table.grid = table.grid.noting(note)


def _sounds_like_work(use: Use) -> bool:
    words = fold(use.column.header)
    return bool(WORK_ENDING.search(words) or WORK_WORDS.search(words))


def _states_unit(use: Use) -> bool:
    column = use.column
    return any(units.unit_of(text) or ":ss" in text or "h:mm" in text for text in (column.header, column.group))


def _holds_durations(use: Use) -> bool:
    cells = [cell for cell in use.column.sample if not is_not_needed(cell)]
    return bool(cells) and all(map(units.is_time_cell, cells))


def _is_among(use: Use, others: Sequence[Use]) -> bool:
    return bool(others) and others[0].column.at < use.column.at < others[-1].column.at


def _called_machines(grid: Grid) -> set[int]:
    """The columns that have a work centre or a number of machines, or whose names stood under 'Machine'."""
    if grid.turned and {"machine_name", "step"} & set(map(header_meaning.meaning, grid.remarks[-1])):
        return {column.at for column in grid.columns}
    return {at for row in grid.machine_rows if row.turned == grid.turned for at, spot in row.cells.items() if spot.text}


class _Neighbours:
    """The table's columns of times, against which each of them is judged."""

    def __init__(self, machines: Sequence[Use], called: set[int]) -> None:
        self.machines = machines
        self.series = [use for use in machines if header_meaning.kind_of(use.column.header) == "machine"]
        self.named = [use for use in machines if use.parts.key and is_timed(use.column)]
        self.first: dict[str, Use] = {}
        for use in machines:
            self.first.setdefault(use.parts.key, use)
        letters = header_meaning.lettered(use.column.header for use in machines)
        unknown = [
            use
            for use in (machines if self.named and len(self.named) < len(machines) else ())
            if not (use.told or is_timed(use.column) or use.column.header in letters or _holds_durations(use))
            if not (header_meaning.numbered(use.column.header) or use.column.at in called)
            if not (_sounds_like_work(use) or _is_among(use, self.named))
        ]
        # If most headers are unknown, they are more likely in another language than all no machines.
        self.unknown = unknown if len(unknown) <= max(2, len(self.named)) else []

    def dwarfs_others(self, use: Use) -> bool:
        return is_far_larger(use.column, [other.column for other in self.machines[:200] if other is not use])

    def doubt_about(self, use: Use) -> Message | None:
        column, first = use.column, self.first[use.parts.key]
        if first is not use and (column.group or (use.parts.key and first.column.header != column.header)):
            return message(
                "is_same_machine",
                "{first:quoted} is a machine already: is {name:quoted} another?",
                first=first.name,
                name=use.name,
            )
        if header_meaning.is_machine(column.header):
            return None
        if not header_meaning.mentions_time(column.title) and self.dwarfs_others(use):
            return message(
                "is_large_machine",
                "Its numbers are far larger than the other times: is {name:quoted} a machine?",
                name=use.name,
            )
        is_plural = not is_timed(column) and PLURAL.search(fold(column.header)) and whole_numbers(column.sample)
        is_bare = column.header and not use.parts.key and len(self.first) > 1
        in_days = units.unit_of(column.title) == "days" and any(
            units.unit_of(other.column.title) != "days" for other in self.machines
        )
        is_outside = len(self.series) > max(1, len(self.machines) / 2)
        if is_plural or is_bare or in_days or is_outside or use in self.unknown:
            return message("is_odd_machine", "What is in {name:quoted}? Its header names no machine.", name=use.name)
        return None


def _without_second_series(table: Understood, machines: Sequence[Use]) -> list[Use]:
    """After M1, M2, M3, one answer settles whether E1, E2, E3 are machines too."""
    by_stem: dict[str, dict[int, Use]] = {}
    for use in table.uses:
        if (use.told or use.role == "machine") and (number := header_meaning.numbered(use.column.header)):
            by_stem.setdefault(number[0], {})[number[1]] = use
    series = sorted(by_stem.values(), key=lambda uses: not header_meaning.is_machine(uses[min(uses)].column.header))
    settled: set[Use] = set()
    for others in series[1:]:
        uses = list(others.values())
        if len(uses) < 2 or others.keys() != series[0].keys() or header_meaning.is_machine(uses[0].column.header):
            continue
        settled.update(uses)
        told = next((use for use in uses if use.told), None)
        if not told:
            names = name_some(in_quotes(use.column.header) for use in uses)
            text = message("are_machines", "Are {names} machines too?", names=names)
            table.ask_role(uses[0], text, "machine", "ignore")
        for use in uses if told and told.role == "ignore" else ():
            use.take("ignore")
    return [use for use in machines if use not in settled]

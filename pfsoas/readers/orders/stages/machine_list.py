"""Recognises the planner's own list of machines, which gives their work centres, speeds or numbers."""

from __future__ import annotations

from pfsoas.draft.text_matching import fold
from pfsoas.language import phrase
from pfsoas.readers.orders.column_roles.assign_roles import told_use
from pfsoas.readers.orders.column_roles.role_names import MACHINE_COLUMNS, MACHINE_FACTS, Understood, Use
from pfsoas.readers.orders.headers import header_meaning, machine_words, vocabulary
from pfsoas.readers.orders.layout.order_grid import Column, Grid
from pfsoas.readers.orders.layout.totals import drop_totals, rough_amount
from pfsoas.readers.questions import Hints

# A higher speed is in some unit, such as revolutions a minute.
HIGHEST_FACTOR = 10
CLEAN_HEADERS = {
    fold(term): name
    for name, column in MACHINE_COLUMNS.items()
    for term in (name, *column.synonyms.split())
    if name not in ("stage", "speed")
}


def as_machine_list(grid: Grid, steps: set[str], hints: Hints, prefix: str) -> Understood | None:
    """The table with its columns' roles, if its headers are those of such a list.

    `steps` are the folded headers of all tables. A column of those holds work centres, whatever it is called.
    """
    headers = [column.header for column in grid.columns]
    if any(header_meaning.meaning(h) in ("order", "product") or header_meaning.kind_of(h) == "order" for h in headers):
        return None
    found = Understood(grid, "machines", [Use(column, "", _role(column)) for column in grid.columns])
    for use in found.having("") if found.one("machine_name") and not found.one("stage") else ():
        if use.column.filled and not use.column.is_numeric and steps.issuperset(map(fold, use.column.sample)):
            use.take("stage")
    if not _settle_name(found) or not found.having("stage", "machine_count", "speed"):
        return None
    grid = drop_totals(grid)
    uses = [
        told_use(grid, column, hints, prefix) or Use(column, prefix + grid.name_of(column), use.role)
        for column, use in zip(grid.columns, found.uses, strict=True)
    ]
    table = Understood(grid, "machines", uses)
    for role in ("machine_name", *MACHINE_FACTS):
        rivals = sorted(table.having(role), key=lambda use: not use.told)
        for use in rivals[1:]:
            use.take("ignore", phrase("{name:quoted} is used instead", name=rivals[0].name))
    if (speed := table.one("speed")) and not _is_factor(speed.column):
        speed.take("ignore", phrase("not a factor such as 1.5 or 150%"))
    for use in table.having("", "step"):
        use.take("ignore")
    return table


def unexplained(table: Understood) -> list[str]:
    """The headers over numbers that describe no machine, and so might be orders."""
    ignored = (use.column for use in table.having("ignore") if not use.detail and not use.told)
    return [column.header for column in ignored if column.is_numeric and not header_meaning.meaning(column.header)]


def _role(column: Column) -> str:
    header, words = column.header, fold(column.header).split()
    if clean := CLEAN_HEADERS.get(fold(header)):
        return clean
    meaning = machine_words.meaning(header)
    if meaning == "machine_count" or (meaning in ("machines", "count") and column.is_numeric):
        return "machine_count"
    if meaning in ("stage", "speed"):
        return meaning
    if "kw" in words and column.is_numeric and header != "KW":  # KW is the German calendar week.
        return "idle_kw" if any(word in " ".join(words) for word in vocabulary.IDLE.split()) else "running_kw"
    if words == ["name"]:
        return "machine_name"
    meaning = header_meaning.exact_meaning(header)
    return meaning if meaning == "machine_name" or (meaning == "step" and not column.is_numeric) else ""


def _settle_name(table: Understood) -> bool:
    """Without a column of machines, the rows are stages. Beside one, an operation's name is its stage."""
    if not table.having("machine_name"):
        if not (name := table.one("stage", "step")):
            return False
        name.take("machine_name")
    elif not table.having("stage") and (step := table.one("step")):
        step.take("stage")
    return True


def _is_factor(column: Column) -> bool:
    unit = "".join(header_meaning.BRACKETS.findall(column.header))
    if "%" in column.header or any(cell.endswith("%") for cell in column.sample):
        return True
    is_small = all(rough_amount(cell) <= HIGHEST_FACTOR for cell in column.sample)
    return column.is_numeric and is_small and fold(unit) in ("", "x", "factor", "faktor", "relative")

"""A case as the user typed it: the clean form's tables, as text, right or wrong.

Files are read into a draft and editors change a draft, so a faulty entry is kept until its owner mends it.
`files.build.build_case` turns a draft into a case.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from pfsoas.language import Text

CASE_FORMAT = 1
ORDER_FIELDS = (
    "order", "revenue", "release", "due", "deadline", "penalty_per_hour", "energy_factor", "family", "required",
)  # fmt: skip
NEEDED_TABLES = ("orders", "machines", "tariff")
SERIES_COLUMNS = ("start", "price")
COLUMNS = {
    "orders": ORDER_FIELDS,
    "machines": ("machine", "running_kw", "idle_kw", "can_pause"),
    "tariff": ("from", "to", "price", "period", "days", "months"),
    "shifts": ("machine", "from", "to", "days"),
    "downtime": ("machine", "from", "to"),
    "changeovers": ("machine", "from_family", "to_family", "hours"),
}
SETTINGS = (
    "start", "timezone", "currency", "max_slide_hours", "slide_cost_per_hour", "surcharge_per_kwh", "price_currency",
)  # fmt: skip


@dataclass(frozen=True)
class Table:
    """Rows of text under a header. `source` and `row_numbers` say where it came from, for error messages."""

    columns: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...] = ()
    source: str = field(default="", compare=False)
    row_numbers: tuple[int, ...] = field(default=(), compare=False)

    @classmethod
    def of(cls, columns: Sequence[str], rows: Iterable[Sequence[object]], source: str = "") -> Table:
        return cls(tuple(columns), tuple(tuple(map(str, row)) for row in rows), source)

    @property
    def is_empty(self) -> bool:
        return not any(cell.strip() for row in self.rows for cell in row)

    @property
    def is_series(self) -> bool:
        """Of a tariff: whether it has dated prices, and not hours that recur."""
        return "start" in self.columns

    def row_number(self, index: int) -> int:
        return self.row_numbers[index] if self.row_numbers else index + 2

    def column(self, name: str) -> list[str]:
        """The cells of a column; empty ones if the table lacks it."""
        if name not in self.columns:
            return [""] * len(self.rows)
        index = self.columns.index(name)
        return [row[index] for row in self.rows]

    def with_column(self, name: str, cells: Sequence[str]) -> Table:
        """The table with a column replaced, or added at the end."""
        at = self.columns.index(name) if name in self.columns else len(self.columns)
        rows = tuple((*row[:at], cell, *row[at + 1 :]) for row, cell in zip(self.rows, cells, strict=True))
        return replace(self, columns=(*self.columns[:at], name, *self.columns[at + 1 :]), rows=rows)


@dataclass(frozen=True)
class Draft:
    """`tables` is keyed as COLUMNS is, `settings` by SETTINGS. `notes` are assumptions made in reading the files."""

    tables: Mapping[str, Table] = field(default_factory=dict)
    settings: Mapping[str, str] = field(default_factory=dict)
    notes: tuple[Text, ...] = field(default=(), compare=False)
    settings_source: str = field(default="settings", compare=False)

    def table(self, name: str) -> Table:
        table = self.tables.get(name, Table(COLUMNS[name]))
        return table if table.source else replace(table, source=name)

    def with_table(self, name: str, table: Table) -> Draft:
        return replace(self, tables={**self.tables, name: table})

    def with_tariff(self, table: Table, currency: str) -> Draft:
        """New prices, whose currency (empty if it is not known) replaces that of the old ones."""
        settings = {name: text for name, text in self.settings.items() if name != "price_currency"}
        settings |= {"price_currency": currency} if currency else {}
        return replace(self.with_table("tariff", table), settings=settings)

    def with_settings(self, **settings: str) -> Draft:
        return replace(self, settings={**self.settings, **settings})

    def noting(self, *notes: Text) -> Draft:
        return replace(self, notes=(*self.notes, *notes))

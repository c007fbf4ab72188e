"""A case as the user typed it: the clean form's tables, as text, right or wrong.

Files are read into a draft and editors change a draft, so a faulty entry is kept until the user corrects it.
`to_case.build_case` turns a draft into a case.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from pfsoas.draft.column_kinds import TableForm
from pfsoas.draft.columns import CASE_SETTINGS, PRICE_SERIES, SERIES, TABLES
from pfsoas.language import Text

CASE_FORMAT = 2  # the newest
NEEDED_TABLES = ("orders", "machines", "tariff")
# The names alone, of what `columns.py` declares.
COLUMNS = {name: tuple(form.columns) for name, form in TABLES.items()}
ORDER_FIELDS, SERIES_COLUMNS, SETTINGS = COLUMNS["orders"], tuple(PRICE_SERIES.columns), tuple(CASE_SETTINGS.columns)


@dataclass(frozen=True)
class Table:
    """Rows of text under a header. `source` and `row_numbers` say where it came from, for error messages."""

    columns: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...] = ()
    source: str = field(default="", compare=False)
    row_numbers: tuple[int, ...] = field(default=(), compare=False)

    @classmethod
    def of(cls, columns: Sequence[str], rows: Iterable[Sequence[object]], source: str = "") -> Table:
        """A row that is shorter than the header gets empty cells at its end."""
        padded = tuple((*map(str, row), *[""] * (len(columns) - len(row))) for row in rows)
        return cls(tuple(columns), padded, source)

    @property
    def is_empty(self) -> bool:
        return not any(cell.strip() for row in self.rows for cell in row)

    @property
    def is_series(self) -> bool:
        """Whether it has dated prices or powers, as opposed to hours that recur."""
        return "start" in self.columns

    def row_number(self, index: int) -> int:
        return self.row_numbers[index] if self.row_numbers else index + 2

    def column(self, name: str) -> list[str]:
        """The cells of a column; empty ones if the table lacks it."""
        if name not in self.columns:
            return [""] * len(self.rows)
        index = self.columns.index(name)
        return [row[index] for row in self.rows]

    def cells(self, *names: str) -> Iterator[tuple[str, ...]]:
        """For each row, its cells in these columns."""
        return zip(*map(self.column, names), strict=True)

    def has(self, name: str) -> bool:
        """Whether any cell of the column is filled."""
        return any(map(str.strip, self.column(name)))

    def with_column(self, name: str, cells: Sequence[str]) -> Table:
        """The table with a column replaced, or added at the end."""
        at = self.columns.index(name) if name in self.columns else len(self.columns)
        rows = tuple((*row[:at], cell, *row[at + 1 :]) for row, cell in zip(self.rows, cells, strict=True))
        return replace(self, columns=(*self.columns[:at], name, *self.columns[at + 1 :]), rows=rows)

    def with_cells(self, key: str, name: str, texts: Mapping[str, str]) -> Table:
        """The table with some cells of a column replaced. `texts` are keyed by the cell in the column `key`."""
        cells = [texts.get(owner.strip(), old) for owner, old in self.cells(key, name)]
        return self.with_column(name, cells) if texts else self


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

    def form(self, name: str) -> TableForm:
        """The declaration of a table, in the form that it has here."""
        return SERIES[name] if name in SERIES and self.table(name).is_series else TABLES[name]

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

"""The stored form of what the user entered: the draft, cell by cell as typed, and the run options."""

from __future__ import annotations

from typing import Any, Literal, Self

from msgspec import defstruct, field, structs

from pfsoas.draft.changes import reserved_names
from pfsoas.draft.columns import TABLES, columns_of
from pfsoas.draft.tables import Draft, Table
from pfsoas.language import phrase
from pfsoas.scenarios.formats.checked_json import Mirror, NewerError, Stored, Whole, invalid, restored, stored, stores
from pfsoas.scenarios.formats.message_format import StoredText
from pfsoas.solver.options import METHODS, Options

Method = Literal[METHODS]  # type: ignore[valid-type]


@stores(Options)
class StoredOptions(Mirror, kw_only=True):
    method: Method
    seed: int
    seconds: float | None = field(default=None, name="time_limit_seconds")
    iterations: int | None = None
    neighbours: int | None = None
    tabu_length: int | None = None
    slide_step_hours: float

    def __post_init__(self) -> None:
        self.read()


@stores(Table)
class StoredTable(Mirror):
    source: str
    columns: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    row_numbers: tuple[Whole, ...] = field(default=(), name="source_rows")

    def __post_init__(self) -> None:
        if len(set(self.columns)) < len(self.columns):
            raise invalid(phrase("Two of its columns have the same name."), self.source)
        if set(map(len, self.rows)) - {len(self.columns)}:
            at = next(at for at, row in enumerate(self.rows) if len(row) != len(self.columns))
            raise invalid(phrase("Its rows[{at}] does not have one cell for each column.", at=at), self.source)
        if len(self.row_numbers) not in (0, len(self.rows)):
            raise invalid(phrase("Its source_rows do not have one number for each row."), self.source)

    @classmethod
    def of(cls, value: Table) -> Self:
        return cls(value.source, value.columns, value.rows, value.row_numbers)

    def read(self) -> Table:
        return Table(self.columns, self.rows, self.source, self.row_numbers)


def by_table(form: Any) -> Any:
    """A struct with an optional field for each table. Unlike with a dictionary, a fault's place names the table."""
    return defstruct("ByTable", [(name, form | None, None) for name in TABLES], bases=(Stored,))


def present(tables: Stored) -> dict[str, Any]:
    return {name: each for name, each in structs.asdict(tables).items() if each}


Tables = by_table(StoredTable)


@stores(Draft)
class StoredDraft(Mirror):
    """`declared` lists the columns and settings that the writer knew.

    It tells a newer release's column from a mistyped one, and a machine's hours from a column that was declared later.
    """

    settings: dict[str, str]
    settings_source: str
    notes: tuple[StoredText, ...]
    tables: Tables  # type: ignore[valid-type]
    declared: dict[str, tuple[str, ...]]

    def __post_init__(self) -> None:
        settings = Table.of(list(self.settings), [list(self.settings.values())])
        for part, table in {**restored(present(self.tables)), "settings": settings}.items():
            for name in self.declared.get(part, ()):
                if name not in columns_of(part) and table.has(name):
                    raise NewerError.using(f"{part}.{name}")

    @classmethod
    def of(cls, value: Draft) -> Self:
        declared = {part: tuple(columns_of(part)) for part in (*TABLES, "settings")}
        tables = Tables(**stored(value.tables))
        return cls(dict(value.settings), value.settings_source, stored(value.notes), tables, declared)

    def read(self) -> Draft:
        tables, notes = restored(present(self.tables)), restored(self.notes)
        if new_names := self.new_names():
            tables = {part: reserved_names.renamed(part, table, new_names) for part, table in tables.items()}
            notes += reserved_names.notes_on(new_names)
        unused = set(self.declared.get("settings", ())) - columns_of("settings").keys()  # newer ones, left empty
        settings = {name: text for name, text in self.settings.items() if name not in unused}
        return Draft(tables, settings, notes, self.settings_source)

    def new_names(self) -> dict[str, str]:
        """For the machines and stages whose names have become those of columns since this was written."""
        reserved = columns_of("orders").keys() - set(self.declared.get("orders", ()))
        return reserved_names.new_names(restored(present(self.tables).get("machines")) or Table(()), reserved)

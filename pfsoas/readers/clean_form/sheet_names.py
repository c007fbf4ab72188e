"""Which part of a case a sheet or file is named after. A planner's own sheet may have such a name too."""

from __future__ import annotations

from pfsoas.draft.columns import RUNNING_TABLES, SITE_TABLES
from pfsoas.draft.tables import COLUMNS
from pfsoas.draft.text_matching import fold
from pfsoas.language import Message, message
from pfsoas.readers.clean_form.table_in_sheet import COMMENTS, header_of
from pfsoas.readers.sheets import Sheet


def named_for(sheet: Sheet) -> str:
    """The part of a case that a sheet or file is named after, if any. RUNNING_TABLES need their columns too."""
    name = plain_name(sheet)
    if name in RUNNING_TABLES:
        return name if _has_running_columns(sheet, name) else ""
    return name if name in (*COLUMNS, "settings") else ""


def plain_name(sheet: Sheet) -> str:
    return sheet.name.strip().lower().removesuffix(".csv").removesuffix(".toml")


def _has_running_columns(sheet: Sheet, name: str) -> bool:
    """Other columns, such as '% done', mark the planner's own sheet. Beside a telling one they are faults instead."""
    header = {cell for cell in header_of(sheet, name)[1] if cell and fold(cell) not in COMMENTS.split()}
    is_telling = header <= set(COLUMNS[name]) or not header.isdisjoint(RUNNING_TABLES[name])
    return not any(map(any, sheet.rows)) or (header >= {"order", "machine"} and is_telling)


def lacks_columns(sheet: Sheet) -> Message:
    if (name := plain_name(sheet)) in RUNNING_TABLES:
        return message(
            "not_a_running_table",
            "{source} was not read. To count as part of the case, it needs the columns {names}, and no others.",
            source=sheet.source,
            names=COLUMNS[name],
        )
    return message(
        "not_a_site_table",
        "{source} was not read, as it has none of the columns {names}.",
        source=sheet.source,
        names=SITE_TABLES[named_for(sheet)],
    )

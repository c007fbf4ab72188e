"""Finds the table of progress in a sheet, and what each of its columns holds."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import islice

from pfsoas.draft.tables import COLUMNS
from pfsoas.draft.text_matching import fold
from pfsoas.language import in_every_language, phrase
from pfsoas.readers.clean_form.table_in_sheet import MOST_TITLES, field_name
from pfsoas.readers.orders.headers import header_meaning
from pfsoas.readers.sheets import Sheet

# Whole headers, spelled as in `orders/headers/vocabulary.py`.
DONE_AT = """
done_at done done_on finished finished_at finished_on completed completed_at completed_on ended ended_at actual_end
actual_finish fertig fertig_um fertig_am erledigt_am ist_ende istende termine_le fin_reelle terminado fin_real
zakonczono 完成时间 完成時間 实际结束 實際結束 实际完工 實際完工"""
HOURS_LEFT = """
hours_left time_left minutes_left remaining remaining_hours hours_remaining remaining_time time_remaining restzeit
reststunden restdauer temps_restant heures_restantes horas_restantes tiempo_restante pozostalo pozostaly_czas
剩余工时 剩餘工時 剩余时间 剩餘時間 剩余"""
END = "end end_time end_date finish finish_time ende endzeit fin koniec 结束 結束 结束时间 結束時間 完工时间 完工時間"


@dataclass(frozen=True)
class ProgressList:
    """`places` has each column's index by role: a column of the clean form, or `step`, `note` or `planned_end`."""

    sheet: Sheet
    header: list[str]
    places: dict[str, int]
    lines: list[tuple[int, list[str]]]  # each filled row below the header, with its number
    machine: str  # that of a dispatch list, from its title; empty for any other list

    def cells(self, role: str) -> list[str]:
        return [row[self.places[role]] if role in self.places else "" for _number, row in self.lines]

    def title(self, role: str) -> str:
        return self.header[self.places[role]] if role in self.places else role

    @property
    def is_clean(self) -> bool:
        """Whether it has the clean form's headers and no others."""
        return {field_name(cell) for cell in self.header if cell} <= set(COLUMNS["progress"])

    @property
    def rank(self) -> int:
        """How surely it holds progress. A mere 'End' may also be that of a schedule."""
        is_telling = "hours_left" in self.places or _role(self.title("end")) == "done_at"
        return 2 if self.machine else int(is_telling or self.is_clean)


def lists_in(sheets: Sequence[Sheet]) -> list[ProgressList]:
    """Those of the sheets that are likeliest to hold progress."""
    found = [each for sheet in sheets if (each := _list_in(sheet))]
    best = max((each.rank for each in found), default=0)
    return [each for each in found if each.rank == best]


def _list_in(sheet: Sheet) -> ProgressList | None:
    machine, titles = "", in_every_language(phrase("Dispatch list: {machine}", machine=""))
    for number, row in islice(((number, row) for number, row in enumerate(sheet.rows, 1) if any(row)), MOST_TITLES):
        first = next(filter(None, row))
        machine = next((first.removeprefix(title) for title in titles if first.startswith(title)), machine)
        places = _places(row, is_dispatch_list=bool(machine))
        if "order" in places and (machine or "machine" in places):
            below = enumerate((sheet.unmerged() if sheet.merged else sheet).rows[number:], number + 1)
            lines = [(at, cells) for at, cells in below if any(cells) and cells != row]
            found = ProgressList(sheet, row, places, lines, machine)
            return found if places.keys() & {"end", "hours_left"} or found.is_clean else None
    return None


def _places(header: Sequence[str], is_dispatch_list: bool) -> dict[str, int]:
    places: dict[str, int] = {}
    for index, cell in enumerate(header):
        places.setdefault(_role(cell) if cell else "", index)
    if "machine" not in places and "step" in places and not is_dispatch_list:
        places["machine"] = places["step"]
    if not is_dispatch_list:
        places = {role: index for role, index in places.items() if role not in ("step", "note")}
    # Beside a column for the time when the work was done, 'End' is the planned one.
    if "end" in places and ("done_at" in places or is_dispatch_list):
        places["planned_end"] = places.pop("end")
    return {"end" if role == "done_at" else role: index for role, index in places.items() if role}


@cache
def _own_headers() -> dict[str, str]:
    """Those of our dispatch lists, with their roles."""
    titles = {"done_at": phrase("Done at"), "hours_left": phrase("Hours left"), "end": phrase("End")}
    titles |= {"order": phrase("Order"), "step": phrase("Step"), "note": phrase("Note")}
    return {header: role for role, title in titles.items() for header in in_every_language(title)}


def _role(header: str) -> str:
    if role := _own_headers().get(header):
        return role
    for role, terms in (("done_at", DONE_AT), ("hours_left", HOURS_LEFT), ("end", END)):
        if fold(header_meaning.BRACKETS.sub("", header)) in map(fold, terms.split()):
            return role
    roles = {"order": "order", "machine_name": "machine", "step": "step"}
    return roles.get(header_meaning.exact_meaning(header), "")

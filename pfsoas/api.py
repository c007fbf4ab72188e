"""The public functions. Import them from `pfsoas`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date
from os import PathLike
from pathlib import Path
from typing import cast

from pfsoas.draft.advance import advanced
from pfsoas.draft.advance.given_times import seconds_frozen, seconds_to
from pfsoas.draft.tables import Draft
from pfsoas.draft.to_case import build_case
from pfsoas.export.plan_files import plan_files, write_files
from pfsoas.model.case import Case
from pfsoas.model.enquiry import Enquiry
from pfsoas.model.quote import Quote
from pfsoas.model.result import Result
from pfsoas.readers.case_from_paths import load_draft
from pfsoas.readers.questions import Hints
from pfsoas.solver.options import DEFAULT_METHOD, DEFAULT_SLIDE_STEP_HOURS, Options
from pfsoas.solver.run.monitor import Monitor


def read_case(
    path: str | PathLike[str],
    *more: str | PathLike[str],
    start: str = "",
    preset: str = "",
    time_unit: str = "",
    layout: str = "",
    timezone: str = "",
    file_timezone: str = "",
    unit: str = "",
    select: str | Iterable[str] = (),
    column: Mapping[str, str] | None = None,
    dates: str = "",
    decimal: str = "",
    encoding: str = "",
    machines: str = "",
    power_unit: str = "",
    counter: str = "",
    closed_orders: str = "",
    hidden_rows: str = "",
    struck_rows: str = "",
) -> Case:
    """Read a case folder or workbook, or your own files of orders, times, prices, meter readings and solar power.

    Each keyword is the flag of `pfsoas solve` of that name, as in `time_unit="minutes"`. Raises InputError, which
    names every faulty cell, or the flag that settles a doubt. `Case.notes` lists all defaults and assumptions.
    """
    hints = Hints(
        time_unit=time_unit,
        layout=layout,
        closed_orders=closed_orders,
        hidden_rows=hidden_rows,
        struck_rows=struck_rows,
        timezone=timezone,
        file_timezone=file_timezone,
        unit=unit,
        select=(select,) if isinstance(select, str) else tuple(select),
        column=column or {},
        dates=dates,
        decimal=decimal,
        encoding=encoding,
        machines=machines,
        power_unit=power_unit,
        counter=counter,
    )
    return _case_of(load_draft([Path(each) for each in (path, *more)], hints, start, preset))


def solve(
    case: Case,
    method: str = DEFAULT_METHOD,
    *,
    seed: int = 1,
    seconds: float | None = None,
    iterations: int | None = None,
    neighbours: int | None = None,
    tabu_length: int | None = None,
    slide_step_hours: float = DEFAULT_SLIDE_STEP_HOURS,
) -> Result:
    """Plan a case. Raises NoPlanError if required orders cannot be fitted, and InputError for a bad argument."""
    from pfsoas.solver.solve import run  # Imported here, since numba is slow to import and reading does not need it.

    return run(case, Options(method, seed, seconds, iterations, neighbours, tabu_length, slide_step_hours), Monitor())


def quote(
    result: Result,
    hours: Mapping[str, float],
    *,
    name: str = "New order",
    release: date | None = None,
    energy_factor: float = 1.0,
    family: str = "",
    dates: Iterable[date] = (),
    cost: float = 0.0,
) -> Quote:
    """Delivery dates and lowest prices for one more order, whose `hours` are keyed by stage.

    A key may also name a machine, for a time of its own. `cost` is the order's material.
    Raises InputError for a bad argument, and NoPlanError if the line cannot make the order.
    """
    from pfsoas.solver.quotes import offers

    return offers.quote(result, Enquiry(hours, name, release, energy_factor, family, tuple(dates), cost))


def write_plan(result: Result, folder: str | PathLike[str]) -> None:
    """Write schedule.csv, decisions.csv and summary.json into a folder, which is made if need be."""
    write_files(plan_files(result), Path(folder))


def advance(
    result: Result, to: date | str | float, *, frozen_hours: float = 0.0, out: str | PathLike[str] | None = None
) -> Case:
    """The case as it stands at the time `to` if the plan is followed, ready to be planned again.

    `to` is a date and time, or hours from the start. Work that starts in the next `frozen_hours` is pinned. With `out`
    the case is also written there, as a folder or an .xlsx workbook, to be corrected and read again.
    Raises InputError for a bad argument, or, after writing, if every order is finished by then.
    """
    from pfsoas.export.case_folder import write_case  # Imported here, since it loads the library for workbooks.

    case = result.case
    times = seconds_to(to, case.clock, "to"), seconds_frozen(frozen_hours, "frozen_hours")
    later = advanced(cast(Draft, case.draft), case, result.plan, *times)
    if out is not None:
        write_case(later, Path(out))
    return _case_of(later)


def _case_of(draft: Draft) -> Case:
    return replace(build_case(draft), draft=draft)

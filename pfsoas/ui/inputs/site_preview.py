"""Works out a draft's other load and solar power, even while the rest of it has faults."""

from __future__ import annotations

from datetime import timedelta
from typing import NamedTuple

from pfsoas.draft.columns import POWER_TABLES
from pfsoas.draft.tables import Draft
from pfsoas.draft.to_case import build_clock
from pfsoas.draft.to_case.checked_rows import Findings, Row
from pfsoas.draft.to_case.site_tables import build_powers, demand_minutes
from pfsoas.model.case import Case
from pfsoas.model.clock import Clock
from pfsoas.model.site import SitePower


class SitePreview(NamedTuple):
    """`powers` has `load_kw` and `solar_kw`, where they are given without a fault. `minutes` is the demand interval."""

    clock: Clock
    horizon: int
    minutes: int
    powers: dict[str, SitePower]

    @property
    def months(self) -> list[int]:
        """Those that the plan touches, in its order."""
        first, last = (day.year * 12 + day.month - 1 for day in map(self.clock.local, (0, self.horizon - 1)))
        return [month % 12 + 1 for month in range(first, last + 1)][:12]


def site_preview(draft: Draft, case: Case | None) -> SitePreview:
    """Covers the whole plan, or its first week if there is no case yet."""
    settings = Row(dict(draft.settings), "", None, Findings())
    clock = build_clock(settings)
    powers: dict[str, SitePower] = {}
    for name in POWER_TABLES if settings.sound else ():
        found = build_powers(draft, name, clock, findings := Findings())
        powers |= {} if findings.faults else found
    horizon = case.horizon if case else clock.seconds(clock.local(0) + timedelta(days=7))
    return SitePreview(clock, horizon, demand_minutes(settings), powers)

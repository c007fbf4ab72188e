"""Works out a draft's price curve, even while its orders or its plant have faults."""

from __future__ import annotations

from datetime import timedelta
from typing import NamedTuple

from pfsoas.draft.price_coverage import Miss, after_gap, missed_start
from pfsoas.draft.tables import Draft
from pfsoas.draft.to_case import build_clock
from pfsoas.draft.to_case.checked_rows import Findings, Row
from pfsoas.draft.to_case.defaults import gaps_in, with_stand_ins
from pfsoas.draft.to_case.tariff_table import build_tariff
from pfsoas.language import Text
from pfsoas.model.case import Case
from pfsoas.model.clock import MINUTE, Clock
from pfsoas.model.tariff import PriceCurve, Series


class PricePreview(NamedTuple):
    """`curve` is None if the start or the tariff has a fault. `miss` is set if the prices do not cover the start."""

    clock: Clock
    curve: PriceCurve | None
    notes: list[Text]
    miss: Miss | None


def price_preview(draft: Draft, case: Case | None) -> PricePreview:
    """Covers the whole plan, or its first week if there is no case yet."""
    draft, _ = with_stand_ins(draft, gaps_in(draft))
    findings = Findings()
    settings = Row(dict(draft.settings), "", None, findings)
    clock = build_clock(settings)
    if not settings.sound:
        return PricePreview(clock, None, [], None)
    week = clock.seconds(clock.local(0) + timedelta(days=7))
    wall = case.wall if case else clock.wall_minutes(week // MINUTE)
    tariff = build_tariff(draft.table("tariff"), settings, clock, wall)
    miss = None
    if isinstance(tariff, Series):
        miss = missed_start(after_gap(tariff, draft.table("tariff"), clock), clock, len(wall.month) * MINUTE)
    return PricePreview(clock, None if findings.faults else tariff.curve(clock, wall), findings.notes, miss)

"""Published time-of-use tariffs that a planner can start from."""

from __future__ import annotations

from dataclasses import dataclass

from pfsoas.draft.tables import COLUMNS, Table
from pfsoas.language import Message, message, phrase, sentences

PeriodRow = tuple[str, str, float, str, str, str]
NO_HOLIDAYS = message("preset_holidays", "Public holidays are priced as working days.")


@dataclass(frozen=True)
class Preset:
    """`month` is when the prices applied. `timezone` is the zone that the hours are in."""

    title: Message
    month: Message
    source: Message
    currency: str
    timezone: str
    rows: tuple[PeriodRow, ...]
    caveats: tuple[Message, ...] = ()

    @property
    def name(self) -> str:
        """The key in PRESETS and for --preset: the title in English, whichever language is shown."""
        return self.title.template

    @property
    def table(self) -> Table:
        return Table.of(COLUMNS["tariff"], self.rows, "tariff")

    @property
    def warnings(self) -> tuple[Message, ...]:
        """Show these wherever the preset is shown."""
        return (
            message(
                "preset_month",
                "These are the prices of {month}. They are revised often, so compare them with your latest bill.",
                month=self.month,
            ),
            message(
                "preset_energy_only",
                "These prices are for energy only. A demand charge is counted if you enter the one on your bill.",
            ),
            *self.caveats,
        )


def _rows(period: str, price: float, hours: str, days: str = "", months: str = "") -> tuple[PeriodRow, ...]:
    spans = (span.split("-") for span in hours.split())
    return tuple((f"{first:0>2}:00", f"{last:0>2}:00", price, period, days, months) for first, last in spans)


def _chinese(title: Message, month: Message, *periods: tuple[PeriodRow, ...]) -> Preset:
    source = phrase(
        "the province's notice as transcribed by slingjie/tou-tariff-workbench, which is not an official source"
    )
    return Preset(title, month, source, "CNY", "Asia/Shanghai", sum(periods, ()))


def _spanish() -> Preset:
    prices = {"P1": 0.306, "P2": 0.277, "P3": 0.254, "P4": 0.231, "P5": 0.210, "P6": 0.199}
    seasons = {"12-2 7": ("P1", "P2"), "3 11": ("P2", "P3"), "6 8-9": ("P3", "P4"), "4-5 10": ("P4", "P5")}
    rows = _rows("P6", prices["P6"], "0-24")
    for months, (dearer, cheaper) in seasons.items():
        rows += _rows(dearer, prices[dearer], "9-14 18-22", "Mon-Fri", months)
        rows += _rows(cheaper, prices[cheaper], "8-9 14-18 22-24", "Mon-Fri", months)
    weekends = message(
        "preset_weekends", "Weekends are priced as P6 by common practice, which was not checked against the circular."
    )
    return Preset(
        phrase("Spain, mainland: 6.1TD"),
        phrase("January 2022"),
        phrase("Circular 3/2020 for the periods, and Som Energia for the prices"),
        "EUR",
        "Europe/Madrid",
        rows,
        (message("preset_taxes", "Taxes are not included."), sentences(weekends, NO_HOLIDAYS)),
    )


_ALL = (
    _chinese(
        phrase("China, Shaanxi: two-part industrial, 10 kV"),
        phrase("December 2025"),
        _rows("valley", 0.310405, "0-6 11-14"),
        _rows("flat", 0.604125, "6-11 14-16 23-24"),
        _rows("peak", 0.897845, "16-23"),
        _rows("sharp peak", 0.981765, "19-21", months="7-8"),
        _rows("sharp peak", 0.981765, "18-20", months="12-1"),
    ),
    _chinese(
        phrase("China, Zhejiang: two-part industrial, 10 kV"),
        phrase("August 2026"),
        _rows("valley", 0.344511, "0-7 11-14"),
        _rows("flat", 0.629919, "7-11 14-16 23-24"),
        _rows("peak", 1.034247, "16-23"),
        _rows("sharp peak", 1.129383, "18-22", months="12-1 7-8"),
    ),
    _chinese(
        phrase("China, Guangdong (Pearl River Delta): two-part industrial, 10 kV"),
        phrase("September 2026"),
        _rows("valley", 0.294469, "0-8"),
        _rows("flat", 0.729969, "8-10 12-14 19-24"),
        _rows("peak", 1.221569, "10-12 14-19"),
        _rows("sharp peak", 1.520069, "11-12 15-17", months="7-9"),
    ),
    _spanish(),
    Preset(
        phrase("USA, Southern California Edison: TOU-8 option D, under 2 kV"),
        phrase("October 2024"),
        phrase("the OpenEI Utility Rate Database, with its adjustment of 0.00114 a kWh added"),
        "USD",
        "America/Los_Angeles",
        (
            *_rows("summer off-peak", 0.11343, "0-16 21-24", months="6-9"),
            *_rows("summer peak", 0.15186, "16-21", "Mon-Fri", "6-9"),
            *_rows("summer weekend peak", 0.14199, "16-21", "Sat Sun", "6-9"),
            *_rows("winter off-peak", 0.12331, "0-8 21-24", months="10-5"),
            *_rows("winter daytime", 0.08973, "8-16", months="10-5"),
            *_rows("winter peak", 0.12428, "16-21", months="10-5"),
        ),
        (NO_HOLIDAYS,),
    ),
)
PRESETS = {preset.name: preset for preset in _ALL}

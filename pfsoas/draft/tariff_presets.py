"""Published time-of-use tariffs, as starting points."""

from __future__ import annotations

from dataclasses import dataclass

from pfsoas.draft.tables import COLUMNS, Table

PeriodRow = tuple[str, str, float, str, str, str]


@dataclass(frozen=True)
class Preset:
    """`month` says when the prices held, and `timezone` by which clock the hours go."""

    name: str
    month: str
    source: str
    currency: str
    timezone: str
    rows: tuple[PeriodRow, ...]
    caveats: tuple[str, ...] = ()

    @property
    def table(self) -> Table:
        return Table.of(COLUMNS["tariff"], self.rows, "tariff")

    @property
    def warnings(self) -> tuple[str, ...]:
        """To be shown wherever the preset is."""
        return (
            f"These are the prices of {self.month}. They are revised often, so compare them with your latest bill.",
            "The plan counts energy only. A demand charge, billed on the highest kW of the month, comes on top.",
            *self.caveats,
        )


def _rows(period: str, price: float, hours: str, days: str = "", months: str = "") -> tuple[PeriodRow, ...]:
    spans = (span.split("-") for span in hours.split())
    return tuple((f"{first:0>2}:00", f"{last:0>2}:00", price, period, days, months) for first, last in spans)


def _chinese(province: str, month: str, *periods: tuple[PeriodRow, ...]) -> Preset:
    return Preset(
        f"China, {province}: two-part industrial, 10 kV",
        month,
        "the province's notice as transcribed by slingjie/tou-tariff-workbench, which is not an official source",
        "CNY",
        "Asia/Shanghai",
        sum(periods, ()),
    )


def _spanish() -> Preset:
    prices = {"P1": 0.306, "P2": 0.277, "P3": 0.254, "P4": 0.231, "P5": 0.210, "P6": 0.199}
    seasons = {"12-2 7": ("P1", "P2"), "3 11": ("P2", "P3"), "6 8-9": ("P3", "P4"), "4-5 10": ("P4", "P5")}
    rows = _rows("P6", prices["P6"], "0-24")
    for months, (dearer, cheaper) in seasons.items():
        rows += _rows(dearer, prices[dearer], "9-14 18-22", "Mon-Fri", months)
        rows += _rows(cheaper, prices[cheaper], "8-9 14-18 22-24", "Mon-Fri", months)
    return Preset(
        "Spain, mainland: 6.1TD",
        "January 2022",
        "Circular 3/2020 for the periods, and Som Energia for the prices",
        "EUR",
        "Europe/Madrid",
        rows,
        (
            "Taxes are not included.",
            "Weekends are priced as P6 by common practice, which was not checked against the circular. "
            "Public holidays are priced as working days.",
        ),
    )


_ALL = (
    _chinese(
        "Shaanxi",
        "December 2025",
        _rows("valley", 0.310405, "0-6 11-14"),
        _rows("flat", 0.604125, "6-11 14-16 23-24"),
        _rows("peak", 0.897845, "16-23"),
        _rows("sharp peak", 0.981765, "19-21", months="7-8"),
        _rows("sharp peak", 0.981765, "18-20", months="12-1"),
    ),
    _chinese(
        "Zhejiang",
        "August 2026",
        _rows("valley", 0.344511, "0-7 11-14"),
        _rows("flat", 0.629919, "7-11 14-16 23-24"),
        _rows("peak", 1.034247, "16-23"),
        _rows("sharp peak", 1.129383, "18-22", months="12-1 7-8"),
    ),
    _chinese(
        "Guangdong (Pearl River Delta)",
        "September 2026",
        _rows("valley", 0.294469, "0-8"),
        _rows("flat", 0.729969, "8-10 12-14 19-24"),
        _rows("peak", 1.221569, "10-12 14-19"),
        _rows("sharp peak", 1.520069, "11-12 15-17", months="7-9"),
    ),
    _spanish(),
    Preset(
        "USA, Southern California Edison: TOU-8 option D, under 2 kV",
        "October 2024",
        "the OpenEI Utility Rate Database, with its adjustment of 0.00114 a kWh added",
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
        ("Public holidays are priced as working days.",),
    ),
)
PRESETS = {preset.name: preset for preset in _ALL}

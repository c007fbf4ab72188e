"""Meter and solar files on the Tariff page."""

from tests.readers.site.meters import meter, sun
from tests.ui.board import Dashboard


def test_a_file_is_asked_about_and_its_reading_can_be_corrected():
    board = Dashboard().open("tariff", "Rest of the site").upload({"roof.csv": meter("Time,Value", sun)})
    board.click("kWh in each interval").click("Solar power")
    assert max(map(float, board.work.draft.table("solar").column("solar_kw"))) == 144
    board.choose("Unit of the readings", "kW").choose("Value", "load")
    assert board.work.draft.table("solar").is_empty
    assert max(map(float, board.work.draft.table("site").column("load_kw"))) == 36
    assert "counted twice" in board.text

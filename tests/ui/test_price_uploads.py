"""Several price files in one upload on the Tariff page."""

from tests.readers.prices.exports import plain, slots
from tests.ui.board import Dashboard


def test_files_join_and_one_answer_serves_them_all():
    some = slots(days=2)
    files = {"second.csv": plain(some[24:], "time,price"), "first.csv": plain(some[:24], "time,price")}
    board = Dashboard().open("tariff").upload(files)
    board.click(
        "per MWh: 6.875 is 0.006875 a kWh"
        if "6.875" in board.text
        else next(b.label for b in board.app.button if "per MWh" in b.label)
    )
    assert [float(price) for price in board.work.draft.table("tariff").column("price")] == [
        s.price / 1000 for s in some
    ]
    assert "one series of 48 prices" in board.text

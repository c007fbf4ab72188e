"""Several price files in one upload on the Tariff page."""

from tests.readers.prices.exports import plain, slots
from tests.ui.board import Dashboard


def test_files_join_and_one_answer_serves_them_all():
    some = slots(days=2)
    files = {"second.csv": plain(some[24:], "time,price"), "first.csv": plain(some[:24], "time,price")}
    board = Dashboard().open("tariff").upload(files)
    next(button for button in board.app.button if button.label.startswith("per MWh")).click()
    prices = board.run().work.draft.table("tariff").column("price")
    assert list(map(float, prices)) == [slot.price / 1000 for slot in some]
    assert "one series of 48 prices" in board.text
    assert board.text.count("count upwards") == 1

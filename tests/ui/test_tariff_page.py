import pytest

from pfsoas.draft.tariff_presets import PRESETS
from tests.ui.board import Dashboard

ORDERS = "order,revenue,due,deadline,A\nX,50,20,24,2"


def prices(day="2026-01-05", header="Time;North EUR/MWh;South EUR/MWh", cells="80;120", without=()):
    rows = (f"{day} {hour:02}:00;{cells}" for hour in range(24) if hour not in without)
    return {"spot.csv": "\n".join([header, *rows])}


def one_area(**more):
    return prices(header="Time;EUR/MWh", cells="80", **more)


@pytest.fixture
def board():
    return Dashboard(ORDERS, currency="EUR").open("tariff")


def first_price(board):
    return board.work.checked.case.prices.prices[0]


def test_the_area_is_asked_and_can_be_changed(board):
    question = board.upload(prices()).work.stuck.question
    assert first_price(board.click("South EUR/MWh")) == 0.12
    assert first_price(board.choose(str(question.text), "North EUR/MWh")) == 0.08
    assert "under 'South" not in " ".join(map(str, board.work.draft.notes))


def test_the_unit_is_asked_and_can_be_changed(board):
    question = board.upload(prices(header="Time;Price", cells="25")).work.stuck.question
    assert first_price(board.click(str(question.choices["cent/kWh"]))) == 0.25
    assert first_price(board.choose("Unit of the prices", "/MWh")) == 0.025


def test_prices_without_a_zone_follow_the_plants_unless_one_is_chosen(board):
    def first_start():
        return board.work.draft.table("tariff").rows[0][0]

    board.upload(one_area()).open_settings().choose("Time zone of the plant", "Asia/Tokyo")
    assert first_start() == "2026-01-05T00:00:00+09:00"
    board.open("tariff").choose("Time zone of the file", "Asia/Shanghai")
    assert first_start() == "2026-01-05T01:00:00+09:00"
    board.click("Undo").click("Undo")
    assert (first_start(), board.work.draft.settings["timezone"]) == ("2026-01-05T00:00:00+00:00", "UTC")


def test_the_surcharge_is_added(board):
    board.upload(one_area()).widget("text_input", "Surcharge per kWh").set_value("0.1")
    assert first_price(board.run()) == pytest.approx(0.18)


def test_a_bridged_gap_is_noted_until_the_tariff_is_replaced(board):
    assert "bridged" in board.upload(one_area(without=[7])).text
    board.click("Use this price")
    assert "bridged" not in board.open("run").text
    assert "bridged" in board.open("tariff").click("Undo").text


@pytest.mark.parametrize("day", ["2026-02-09", "2025-11-03"])
def test_one_click_moves_the_start_to_the_prices(board, day):
    assert "do not cover the start" in board.upload(one_area(day=day)).text
    assert "do not cover the start" not in board.click(f"Start the plan on {day} 00:00").text
    assert board.work.checked.case.prices.estimated_from is None


def test_one_click_moves_the_start_out_of_a_long_gap():
    board = Dashboard(ORDERS, tariff="start,price\n-9,1\n-8,\n20,1\n40,2\n60,1").open("tariff")
    assert board.work.checked.case is None
    assert "Start the plan on 2026-01-06 00:00" in [button.label for button in board.app.button]


@pytest.mark.parametrize("name", PRESETS)
def test_a_preset_comes_with_its_month_source_and_warnings(board, name):
    preset = PRESETS[name]
    board.widget("radio", "Published tariff").set_value(name)
    said = (str(preset.month), str(preset.source), "bill", "demand charge")
    assert all(text in board.run().text for text in said)
    assert ("Two currencies" in board.click("Use this tariff").text) == (preset.currency != "EUR")
    assert board.work.draft.table("tariff") == preset.table
    assert f"The tariff began as '{name}'" in board.text
    assert all(text in board.open("run").text for text in said)


def test_prices_from_the_start_page_lead_to_the_tariff_and_wait_for_the_orders():
    board = Dashboard().upload(one_area())
    assert board.app.title[0].value == "Tariff"
    board.open("start").upload({"times.csv": "Order;Saw (h)\nA;1"})
    assert set(board.work.kept) == {"orders", "tariff"}


def test_the_last_word_on_the_price_column_counts(board):
    question = board.upload(prices(header="Time;A EUR/MWh;B EUR/MWh;C EUR/MWh", cells="10;20;30")).work.stuck.question
    board.click("A EUR/MWh").choose("B EUR/MWh", "price")
    assert first_price(board.choose("C EUR/MWh", "price")) == 0.03
    assert first_price(board.choose(str(question.text), "B EUR/MWh")) == 0.02


def test_a_refusal_offers_a_box_in_place_of_the_flag_that_it_names(board):
    rows = [f"2026-01-05 {hour:02}:00;{price}" for price, hour in enumerate([0, 1, 2, 2, 3, 4], 50)]
    board.upload({"spot.csv": "\n".join(["Time (UTC);EUR/MWh", *rows])})
    assert "two prices" in board.text
    assert "--" not in board.text
    assert board.choose("Time zone of the file", "Asia/Tokyo").work.stuck.source.hints.file_timezone == "Asia/Tokyo"

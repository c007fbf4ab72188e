import io
import json
from xml.etree import ElementTree

import openpyxl
import pytest
import streamlit as st
from streamlit.testing.v1 import AppTest

from pfsoas.access import passwords, sessions
from pfsoas.access.passwords import Hashed, Role
from pfsoas.export.plan_workbook import dispatch_workbook
from pfsoas.locations import APP_FOLDER
from pfsoas.scenarios.store import Store
from pfsoas.solver.options import Options
from pfsoas.ui.navigation import PAGES
from tests.ui.board import PATIENCE, Dashboard

# A is sawn from 00:00 and baked from 02:00. B is baked from 22:00 to 01:00.
ORDERS = """order,revenue,due,deadline,penalty_per_hour,product,quantity,remarks,Saw,Oven
A,98765,22,22,10,Hub,200,Handle with care,2,20
B,98765,25,25,10,Rim,50,<b>hot</b>,3,3"""
MACHINES = "machine,running_kw,idle_kw\nSaw,1,1\nOven,1,1"
FLAT = "from,to,price\n00:00,24:00,0.4321"
HASHES = {role: Hashed(bytes([at] * 16), bytes(32)) for at, role in enumerate(Role)}


def planned(orders=ORDERS):
    board = Dashboard(orders, MACHINES, FLAT)
    board.work.options, board.work.repeatable = Options(iterations=5), True
    return board.plan()


def table(board):
    (markup,) = (each.proto.body for each in board.app.get("html") if "<table>" in each.proto.body)
    return [[cell.text or "" for cell in row] for row in ElementTree.fromstring(markup.split("<style>")[0]).iter("tr")]


def listed(board, *columns):
    header, *rows = table(board)
    return [[row[header.index(column)] for column in columns] for row in rows]


def test_it_shows_the_latest_confirmed_plan_and_no_other():
    board = planned()
    assert "No plan is confirmed yet" in board.open("shop_floor").text
    board.open("schedule").click("Confirm").open("shop_floor")
    texts = listed(board, "Order", "Product", "Quantity", "Remarks")
    assert texts == [["A", "Hub", "200", "Handle with care"], ["B", "Rim", "50", "<b>hot</b>"]]
    later = planned(ORDERS.replace("\nB,", "\nC,"))
    assert listed(board.run(), "Order") == [["A"], ["B"]]
    later.click("Confirm")
    assert listed(board.run(), "Order") == [["A"], ["C"]]


def test_a_day_has_the_steps_that_reach_into_it():
    board = planned().click("Confirm").open("shop_floor").choose("Machine", "Oven")
    assert listed(board.choose("Day", (0, 86_400)), "Order") == [["A"], ["B"]]
    assert listed(board.choose("Day", (86_400, 172_800)), "Order") == [["B"]]
    assert "No work is planned" in board.choose("Machine", "Saw").text


def test_neither_the_page_nor_the_download_holds_money():
    board = planned().click("Confirm").open("shop_floor")
    book = openpyxl.load_workbook(io.BytesIO(dispatch_workbook(board.work.planned.result)))
    assert book.sheetnames == ["1 Saw", "2 Oven"]
    traces = json.loads(board.app.get("plotly_chart")[0].proto.spec)["data"]
    shown = str([board.text, table(board), traces, [list(sheet.values) for sheet in book]])
    assert "Handle with care" in str(traces) and "200 × Hub" in shown
    assert [word for word in ("98765", "98,765", "0.43", "kWh", "evenue", "enalty", "coloraxis") if word in shown] == []


def test_unreadable_scenarios_are_reported_without_their_path(home):
    Store().path.write_bytes(b"no database" * 100)
    (error,) = Dashboard().open("shop_floor").app.error
    assert "cannot be opened" in error.value and str(home) not in error.value


@pytest.mark.parametrize("visitor", ["not signed in", "damaged file", "shop floor"])
@pytest.mark.parametrize("name", PAGES)
def test_a_page_that_runs_by_itself_stays_closed(name, visitor, monkeypatch):
    """As on a fresh server, where a direct link skips dashboard.py."""
    passwords.write(HASHES)
    if visitor == "damaged file":
        passwords.path().write_text("{")
    if visitor == "shop floor":
        monkeypatch.setattr(st, "user", {sessions.TOKEN_KEY: sessions.begin(Role.SHOP_FLOOR, HASHES[Role.SHOP_FLOOR])})
    app = AppTest.from_file(APP_FOLDER / "pages" / f"{name}.py", default_timeout=PATIENCE).run()
    assert not app.exception and "this tab" not in app.session_state
    assert [title.value for title in app.title] == ["Shop floor"] * (name == "shop_floor" and visitor == "shop floor")


@pytest.mark.parametrize(("address", "warns"), [("127.0.0.1", False), ("0.0.0.0", True)])
def test_a_shared_dashboard_without_a_password_says_so(monkeypatch, address, warns):
    monkeypatch.setattr(st, "get_option", {"server.address": address}.get)
    assert ("No password is set" in Dashboard().text) == warns

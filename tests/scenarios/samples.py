"""Scenarios for tests. Those of format 1 were written once, by the first release, and must never be written again."""

import json
import sqlite3
from contextlib import closing
from pathlib import Path

from pfsoas.scenarios.formats.scenario_format import parse_file, read_scenario
from pfsoas.scenarios.store import Store

FORMAT_1 = Path(__file__).with_name("format_1")
FILE = FORMAT_1 / "week 13.pfsoas.json"


def document():
    return json.loads(FILE.read_bytes())


def opened(content):
    return read_scenario(parse_file("week.json", content if type(content) is bytes else json.dumps(content).encode()))


def sample(name="Week 13"):
    return opened(document() | {"name": name})


def store_of_format_1():
    sql(Store().path, (FORMAT_1 / "scenarios.sql").read_text("utf-8"))
    return Store()


def sql(path, script):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(script)


def whole(result):
    """All that a result holds, in a form that can be compared."""
    plans = [
        (
            s.name,
            s.money.tnr,
            s.money.tec,
            s.plan.slide,
            *(a.tolist() for a in (s.plan.orders, s.plan.machines, s.plan.starts, s.plan.ends)),
        )
        for s in (*result.phases, result.usual, result.at_once)
    ]
    run = result.method, result.seed, result.solve_seconds, result.upper_bound, result.notes, result.ending
    return result.case, plans, result.rejections, run

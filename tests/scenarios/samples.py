"""Scenarios for tests. The files of each format were written once, and must never be written again."""

import json
import sqlite3
from contextlib import closing
from pathlib import Path

from pfsoas.scenarios.formats.scenario_format import read_scenario, text_of_file, write_scenario
from pfsoas.scenarios.store import Store

FORMAT_1 = Path(__file__).with_name("format_1")
FORMAT_2 = Path(__file__).with_name("format_2")
FILE = FORMAT_1 / "week 13.pfsoas.json"


def document():
    return json.loads(FILE.read_bytes())


def in_format_2():
    return json.loads((FORMAT_2 / FILE.name).read_bytes())


def written(scenario):
    return json.loads(write_scenario(scenario))


def changed(whole_document, *path, to):
    node = whole_document
    for step in path[:-1]:
        node = node[step]
    node[path[-1]] = to
    return whole_document


def opened(content):
    content = content if type(content) is bytes else json.dumps(content).encode()
    return read_scenario(text_of_file("week.json", content), "week.json")


def sample(name="Week 13"):
    return opened(document() | {"name": name})


def store_of_format_1():
    sql(Store().path, (FORMAT_1 / "scenarios.sql").read_text("utf-8"))
    return Store()


def sql(path, script):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(script)


def rows(path, query):
    with closing(sqlite3.connect(path)) as connection:
        return connection.execute(query).fetchall()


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

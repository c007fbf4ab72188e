"""What keeping a large case costs: python benchmarks/scenarios.py

Seconds are of the processor, so they leave out waiting for the disk.
"""

import statistics
import tempfile
import time
from dataclasses import replace
from datetime import datetime, timedelta
from pathlib import Path

from instances import plant_draft

from pfsoas.draft.tables import SERIES_COLUMNS, Table
from pfsoas.draft.to_case import build_case
from pfsoas.scenarios.autosaves import Autosaves, Snapshot
from pfsoas.scenarios.scenario import Planned, Scenario
from pfsoas.scenarios.store import Store
from pfsoas.solver.options import Options
from pfsoas.solver.run.monitor import Monitor
from pfsoas.solver.solve import run

ORDERS, MACHINES, RUNS = 5000, 10, 5


def planned():
    draft = plant_draft(ORDERS, MACHINES, 1)
    first = datetime.fromisoformat(draft.settings["start"]) - timedelta(days=1)
    prices = [(f"{first + timedelta(minutes=15 * step):%Y-%m-%dT%H:%MZ}", step % 97 / 250) for step in range(365 * 96)]
    draft, options = draft.with_table("tariff", Table.of(SERIES_COLUMNS, prices)), Options(seconds=5)
    return Planned(draft, options, run(build_case(draft), options, Monitor()))


def seconds(deed):
    began = time.process_time()
    deed()
    return time.process_time() - began


if __name__ == "__main__":
    plan = planned()
    with tempfile.TemporaryDirectory() as name:
        store, autosaves, work = Store(Path(name)), Autosaves(Path(name)), Snapshot(plan.draft, planned=plan)
        entry = store.add(Scenario.of("Large", plan))
        autosaves.write("tab", work)
        deeds = {
            "autosave after an edit": lambda: autosaves.write(
                "tab", replace(work, draft=work.draft.noting(str(time.time())))
            ),
            "autosave after a run": lambda: autosaves.write("tab", replace(work, planned=replace(plan))),
            "save": lambda: store.add(Scenario.of("Large", plan), numbered=True),
            "open": lambda: store.load(entry.id),
            "list": lambda: (store.entries(), store.removed(), store.check()),
        }
        print(
            f"{len(plan.result.accepted):,} of {ORDERS:,} orders accepted, {len(store.export(entry.id)) / 1e6:.1f} MB"
        )
        for title, deed in deeds.items():
            print(f"{title}: {statistics.median(seconds(deed) for _ in range(RUNS)):.2f} s", flush=True)

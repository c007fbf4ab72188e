"""A run in a thread of its own. It never calls Streamlit, so no click or page switch can abort it."""

from __future__ import annotations

import logging
import threading
import time

from pfsoas.draft.tables import Draft
from pfsoas.errors import InputError, NoPlanError
from pfsoas.model.case import Case
from pfsoas.model.result import Result
from pfsoas.scenarios.scenario import Planned
from pfsoas.solver.options import Options
from pfsoas.solver.run.monitor import COMPILING, Monitor, Progress

ABANDONED_AFTER_SECONDS = 15 * 60
CURVE_POINTS = 400


class BackgroundRun:
    """Once `finished`, it has a `result` or an `error`. It stops by itself if no page calls `keep_alive` for long.

    Given the `draft` that the case was built from, it also has the result as `planned`.
    """

    def __init__(self, case: Case, options: Options, start: Result | None = None, draft: Draft | None = None) -> None:
        self.case, self.options, self.draft = case, options, draft
        self.progress = Progress(COMPILING, 0.0, None, 0.0)
        self.result: Result | None = None
        self.planned: Planned | None = None
        self.error: Exception | None = None
        self.finished = threading.Event()
        self._improvements: list[tuple[float, float]] = []
        self._monitor = Monitor(self._record)
        self._watched_at = time.monotonic()
        threading.Thread(target=self._solve, args=(start,), name="pfsoas-run", daemon=True).start()

    @property
    def stopping(self) -> bool:
        return self._monitor.stop.is_set()

    def stop(self) -> None:
        self._monitor.stop.set()

    def keep_alive(self) -> None:
        self._watched_at = time.monotonic()

    def curve(self) -> list[tuple[float, float]]:
        """(seconds, best net revenue), up to the present."""
        now = self.progress
        points = [point for point in self._improvements if point[0] <= now.seconds]
        points = points[:: len(points) // CURVE_POINTS + 1]
        return points if now.best_tnr is None else [*points, (now.seconds, now.best_tnr)]

    def _record(self, progress: Progress) -> None:
        if progress.best_tnr is not None and progress.best_tnr != self.progress.best_tnr:
            self._improvements.append((progress.seconds, progress.best_tnr))
        self.progress = progress
        if time.monotonic() - self._watched_at > ABANDONED_AFTER_SECONDS:
            self.stop()

    def _solve(self, start: Result | None) -> None:
        try:
            from pfsoas.solver.solve import run  # Importing numba must not hold up the first page.

            self.result = run(self.case, self.options, self._monitor, start)
            self.planned = Planned(self.draft, self.options, self.result) if self.draft else None
        except (NoPlanError, InputError) as error:
            self.error = error
        except Exception as error:  # A thread that died silently would leave the page waiting for ever.
            logging.getLogger(__name__).exception("The run failed.")
            self.error = error
        finally:
            self.finished.set()

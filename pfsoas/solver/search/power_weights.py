"""How the annealer of the queues weighs power, as it cools.

A peak can only be lowered by changing many intervals at once, and no single move does that. So the search pays for
each kW by which any interval passes its limit, or a *cap* that stands for the peak. This weight starts low, so that
work can pass through crowded intervals, and rises until the limits hold and the caps are the peaks.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from pfsoas.model.clock import Floats
from pfsoas.solver.kernels.queues.intervals import Intervals
from pfsoas.solver.kernels.site import Site

# At a weight of 1, running the largest machine above the cap costs what a machine's time is typically worth.
FIRST_WEIGHT, LAST_WEIGHT = 0.3, 30
# From this fraction of the run on, the weight of the limits rises further for as long as one is passed.
FIRM_FROM, FIRMING, FIRMEST = 0.2, 30, 1e6
LIMIT_WEIGHT = 3


@dataclass
class PowerWeights:
    site: Site
    unit: float  # of the weights, in money for a kW in one interval
    softness: float  # 1 begins with the first weight, and 0 with the last
    firmness: float = 1.0
    done: float = 0.0

    def update(self, intervals: Intervals, done: float) -> None:
        site, state = self.site, intervals.state[0]
        weight = self.unit * LAST_WEIGHT * (FIRST_WEIGHT / LAST_WEIGHT) ** (self.softness * (1 - done))
        if done > FIRM_FROM:
            growth = FIRMING * (done - self.done) * (1 if state["over"] else -1)
            self.firmness = min(FIRMEST, max(1, self.firmness * math.exp(growth)))
        self.done = done
        state["limit_weight"] = weight * LIMIT_WEIGHT * self.firmness
        if len(site.per_kw):
            state["cap_weight"] = weight = min(weight, site.per_kw.max())
            intervals.cap_kw[:] = np.where(site.covers, self._best_caps(intervals, weight)[:, None], np.inf).min(axis=0)

    def _best_caps(self, intervals: Intervals, weight: float) -> Floats:
        """A cap 1 kW lower saves the row's charge for a kW, and costs `weight` in each interval above it."""
        demands = -np.sort(-intervals.now["demand"] * self.site.covers, axis=1)
        above = np.clip(np.ceil(self.site.per_kw / weight - 1e-9), 1, demands.shape[1]).astype(int) - 1
        return np.maximum(self.site.paid_kw, demands[np.arange(len(above)), above])

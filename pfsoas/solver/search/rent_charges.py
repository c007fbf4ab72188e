"""Charging a part of the upper bound's rents while the queues are annealed.

Without them, the search gains nothing by leaving a sought-after hour free, until a whole order happens to fit there.
With them, work drifts to the machines and hours that others do not want. Rents are charged like shift pay.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from pfsoas.model.clock import Floats
from pfsoas.solver.kernels.machine_tables import meter_lines_of
from pfsoas.solver.kernels.shop import NO_PAY, Shop
from pfsoas.solver.proofs.bound.rents import Rents

FIRST_SHARE = 0.75  # of the rents, at the start of a cooling
ENDS_AT = 0.75  # the fraction of a cooling by which the share has fallen to 0
REFUND = 0.35  # of the rent that an order would typically pay, so that not too many are rejected


class RentCharges(NamedTuple):
    meter_lines: Floats  # (m, ticks + 1, 2) as in `Shop`
    refunds: Floats  # (n,)

    def added_to(self, shop: Shop, done: float) -> Shop:
        """The shop to search in, once that fraction of a cooling is done."""
        share = FIRST_SHARE * (1 - done / ENDS_AT)
        if share <= 0:
            return shop
        pay = shop.meter_lines[shop.pay_meter] * (shop.pay_meter != NO_PAY)[:, None, None]
        return shop._replace(
            meter_lines=np.concatenate([shop.meter_lines, pay + share * self.meter_lines]),
            pay_meter=len(shop.meter_lines) + np.arange(len(pay)),
            revenue=shop.revenue + share * self.refunds,
            priced=True,
        )


def rent_charges(shop: Shop, rents: Rents) -> RentCharges:
    net, parts, ticks = rents.above_idling().clip(0), shop.tick // rents.relaxation.bucket, shop.meter_lines.shape[1]
    by_tick = np.pad(net, ((0, 0), (0, ticks * parts)))[:, : ticks * parts].reshape(len(net), ticks, parts).sum(axis=2)
    work = shop.shortest.sum(axis=1)
    accepted_work = max(1, work[rents.relaxation.orders["completion"] > 0].sum())
    return RentCharges(meter_lines_of(list(by_tick / shop.tick), shop.tick), REFUND * net.sum() * work / accepted_work)

"""Turning the upper bound's rents into a guide for the priced beam."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from pfsoas.model.clock import Floats, Ints
from pfsoas.solver.kernels.beam.estimates import Guide
from pfsoas.solver.kernels.relaxation.relaxed_value import value_of_orders
from pfsoas.solver.kernels.relaxation.tables import Relaxation
from pfsoas.solver.kernels.shop import Shop
from pfsoas.solver.proofs.bound.relaxed_tables import relaxation_of
from pfsoas.solver.proofs.bound.rents import Rents, is_open, is_slot, set_rents
from pfsoas.solver.search.annealer import order_scale

# Amounts are shares of what an order is typically worth, and times are in typical operations.
HASTE = 0.02  # An order that has no time left is worth this much less, so that it is not put off until then.
STARVING_TIME, LOOK_AHEAD = 0.8, 4
SAVING_WEIGHT, SMALLEST_SAVING = 2.0, 0.02
MOST_MARKUP, VARIATION = 1.25, 0.3
REQUIRED_BONUS = 3.0
MOST_STEPS = 400  # of an order's outlook


class Style(NamedTuple):
    """A real line loses time on every machine, so its time is dearer than the bound says, and more evenly so."""

    markup: float  # of the rent that an order pays
    evenness: float  # how far each machine's rent is moved towards the mean
    starving_cost: float  # if no stage has work waiting
    margin: float  # for how long an order may have to wait
    haste_time: float  # With this long left, an order has half of HASTE.
    largest_loss: float  # An order is not tried where it loses more after rent.


# They were tuned on different kinds of case. The first is for a run that has no time to compare them.
STYLES = (
    Style(0.03, 0.3, 1.0, 3.6, 0.6, 0.45),
    Style(0.055, 0.15, 0.85, 6.0, 2.0, 0.2),
    Style(0.045, 0.1, 1.0, 2.5, 4.0, 0.2),
    Style(0.04, 0.08, 0.25, 8.0, 3.0, 0.12),
)


def varied(style: Style, rng: np.random.Generator) -> Style:
    changed = Style(*(np.array(style) * rng.lognormal(0, VARIATION, len(style))).tolist())
    return changed._replace(evenness=min(1.0, changed.evenness))


def guide_of(shop: Shop, rents: Rents, style: Style) -> Guide:
    scale, typical, bucket = order_scale(shop), shop.shortest[shop.shortest > 0].mean(), rents.relaxation.bucket
    rent, relaxation = _with_outlook(shop, rents, style)
    bonus, step = REQUIRED_BONUS * scale * shop.required, relaxation.outlook_step * bucket
    outlook, haste_seconds = relaxation.outlook + bonus[:, None].astype(np.float32), style.haste_time * typical
    left = step * np.maximum(0, (outlook > 0).sum(axis=1)[:, None] - np.arange(outlook.shape[1]))
    outlook[outlook < -style.largest_loss * scale] = -np.inf
    outlook -= HASTE * scale * haste_seconds / (haste_seconds + left)
    lead = shop.shortest[:, :-1].sum(axis=1) - int(style.margin * typical)
    firsts, steps = relaxation.orders["first_step"], np.isfinite(outlook).sum(axis=1)
    slots, beyond = relaxation.machines[-1]["slots"], 2 - min(0, lead.min()) // bucket
    return Guide(
        bucket=bucket,
        per_second=1 / bucket,
        rent=rent,
        wait_until=_falls_worth_a_wait(shop, relaxation, rent, SMALLEST_SAVING * scale),
        outlook=outlook,
        outlook_from=firsts * step,
        expires=np.minimum(shop.horizon, (firsts + steps) * step) * (steps > 0),
        steps_a_second=1 / step,
        lead=lead,
        open_times=bucket * np.append(relaxation.bucket_of[-1, :slots], [len(relaxation.prices)] * beyond),
        open_before=relaxation.slot_from[-1].astype(np.int64) * bucket,
        bonus=bonus.astype(np.float64),
        look_ahead=int(LOOK_AHEAD * typical),
        saving_weight=SAVING_WEIGHT,
        starving_cost=style.starving_cost * scale / shop.shortest.shape[1],
        starving_seconds=STARVING_TIME * typical,
    )


def _with_outlook(shop: Shop, rents: Rents, style: Style) -> tuple[Floats, Relaxation]:
    """The marked-up rent before each bucket, less the cost of idling; and the orders' outlook under that rent."""
    relaxation = relaxation_of(rents.case, shop, rents.relaxation.bucket)  # Other threads may be using that one.
    net, opens = rents.above_idling(), is_open(relaxation)
    accepted = np.count_nonzero(rents.relaxation.orders["gain"] > 0)
    mean = net.sum(axis=0) / np.maximum(1, opens.sum(axis=0))
    markup = min(MOST_MARKUP, 1 + style.markup * order_scale(shop) * accepted / max(1e-9, net.clip(0).sum()))
    net = markup * ((1 - style.evenness) * net + style.evenness * mean) * opens
    set_rents(relaxation, np.take_along_axis(net + rents.idling(), relaxation.bucket_of, axis=1) * is_slot(relaxation))
    longest = max(1, int((shop.deadline - shop.release).max()) // relaxation.bucket)
    step = -(-longest // MOST_STEPS)
    relaxation = relaxation._replace(
        meter=rents.relaxation.meter,
        prices=rents.relaxation.prices,
        outlook=np.full((len(shop.due), longest // step + 3), -np.inf, np.float32),
        outlook_step=step,
    )
    value_of_orders(relaxation, np.arange(len(shop.due)), 0.0)
    return np.cumsum(net, axis=1) - net, relaxation


def _falls_worth_a_wait(shop: Shop, relaxation: Relaxation, rent: Floats, smallest_saving: float) -> Ints:
    """Judged for the operation that could save most, so that most starts need no closer look."""
    prices, bucket = relaxation.prices, relaxation.bucket
    falls, now = np.flatnonzero(np.diff(prices) < 0) + 1, np.arange(len(prices))
    fall = np.append(falls, len(prices) - 1)[np.searchsorted(falls, now, side="right")]
    kw_buckets = shop.running_kw * shop.energy_factor.max() * shop.durations.max(axis=0) / bucket
    savings = kw_buckets[:, None] * (prices - prices[fall])
    is_worth_it = (SAVING_WEIGHT * savings > rent[:, fall] - rent[:, now]) & (savings > smallest_saving)
    return np.pad(is_worth_it * fall * bucket, ((0, 0), (0, 1)))

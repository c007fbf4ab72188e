"""Why a plan leaves an order out. Orders are given by their index in the case."""

from __future__ import annotations

from dataclasses import dataclass

CANNOT_FIT, UNPROFITABLE, DISPLACED = "cannot_fit", "unprofitable", "displaced"


@dataclass(frozen=True)
class Trade:
    """The cheapest way found to take a rejected order. It is a real plan, so the order never costs more than this.

    `cost` is the net revenue given up; it is negative if the method has missed a gain. From `price` on, the order is
    worth taking. `price` is None if the penalty would cancel any price. `delayed` orders pay a higher penalty.
    """

    cost: float
    price: float | None
    dropped: tuple[int, ...] = ()
    delayed: tuple[int, ...] = ()
    added: tuple[int, ...] = ()
    demand_cost: float = 0.0  # the part of `cost` that a higher peak causes


@dataclass(frozen=True)
class OverLimit:
    """Wherever an order runs on this machine, the meter reads at least `kw`, where the limit is `limit_kw`."""

    machine: int
    kw: float
    limit_kw: float


@dataclass(frozen=True)
class Rejection:
    """Which figures are given depends on the reason.

    - CANNOT_FIT: `earliest_completion` on an empty line, or None if that is months away or never. Or else
      `over_limit`, if it is a power limit that keeps the order out.
    - UNPROFITABLE: `loss_alone` at its best times on an empty line, and the `break_even` price there (None as for a
      trade's price). It also has a `trade`.
    - DISPLACED: the `trade`, or None if every way found would push out a required order.

    In a long plan there may be a `likely_price`, below any trade's: an estimate for a plan that is made anew.
    `was_tried` is False, and there is no trade, if the time limit came before the order's turn.
    """

    order: int
    reason: str
    earliest_completion: int | None = None
    loss_alone: float = 0.0
    break_even: float | None = None
    trade: Trade | None = None
    was_tried: bool = True
    over_limit: OverLimit | None = None
    likely_price: float | None = None

"""The stored form of a result: its phases, the plans it is compared with, its rejections, bound and notes."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import reduce
from typing import Annotated, Literal, Self

import numpy as np
from msgspec import Meta

from pfsoas.language import Message, message, phrase
from pfsoas.model.case import LONGEST_HORIZON, Case
from pfsoas.model.money import HALF_A_CENT
from pfsoas.model.rejection import CANNOT_FIT, DISPLACED, UNPROFITABLE, OverLimit, Rejection, Trade
from pfsoas.model.result import Ending, Result
from pfsoas.scenarios.formats.checked_json import Number, Stored, Whole, invalid, restored, stored
from pfsoas.scenarios.formats.input_format import Method, StoredDraft, StoredOptions
from pfsoas.scenarios.formats.message_format import StoredText
from pfsoas.scenarios.formats.plan_format import PHASES, YARDSTICKS, Misfit, StoredPhase
from pfsoas.scenarios.scenario import Planned

Reason = Literal[CANNOT_FIT, UNPROFITABLE, DISPLACED]  # type: ignore[valid-type]
BOUND_TOO_LOW = message(
    "bound_too_low", "The saved limit on what any plan can earn lies below this plan, so it is left out."
)


class StoredTrade(Stored):
    cost: Number
    price: Number | None = None
    dropped: tuple[str, ...] = ()
    delayed: tuple[str, ...] = ()
    added: tuple[str, ...] = ()
    demand_cost: Number = 0.0


class StoredOverLimit(Stored):
    machine: str
    kw: Number
    limit_kw: Number


class StoredRejection(Stored):
    order: str
    reason: Reason
    earliest_completion: Annotated[int, Meta(ge=0, le=10 * LONGEST_HORIZON)] | None = None
    loss_alone: Number = 0.0
    break_even_price: Number | None = None
    trade: StoredTrade | None = None
    was_tried: bool = True
    over_limit: StoredOverLimit | None = None
    likely_price: Number | None = None

    @classmethod
    def of(cls, value: Rejection, names: list[str], case: Case) -> Self:
        trade = over = None
        if excess := value.over_limit:
            over = StoredOverLimit(case.machines[excess.machine].name, excess.kw, excess.limit_kw)
        if old := value.trade:
            others = [tuple(names[order] for order in group) for group in (old.dropped, old.delayed, old.added)]
            trade = StoredTrade(old.cost, old.price, others[0], others[1], others[2], old.demand_cost)
        figures = value.earliest_completion, value.loss_alone, value.break_even
        return cls(names[value.order], value.reason, *figures, trade, value.was_tried, over, value.likely_price)

    def read(self, indices: Callable[[Iterable[str]], tuple[int, ...]], machines: Mapping[str, int]) -> Rejection:
        trade = over = None
        if old := self.trade:
            others = indices(old.dropped), indices(old.delayed), indices(old.added)
            trade = Trade(old.cost, old.price, *others, old.demand_cost)
        if (excess := self.over_limit) and excess.machine in machines:
            over = OverLimit(machines[excess.machine], excess.kw, excess.limit_kw)
        figures = self.earliest_completion, self.loss_alone, self.break_even_price
        return Rejection(
            indices([self.order])[0], self.reason, *figures, trade, self.was_tried, over, self.likely_price
        )


class StoredResult(Stored, kw_only=True):
    """Without `inputs`, it was made from the scenario's. `assumptions` record the defaults, for a later release."""

    options: StoredOptions
    inputs: StoredDraft | None = None
    method: Method
    seed: Whole
    solve_seconds: Number
    ending: Ending
    upper_bound: Number | None = None
    notes: tuple[StoredText, ...]
    assumptions: tuple[StoredText, ...]
    start_utc: str
    orders: list[str]
    machines: list[str]
    phases: list[StoredPhase]
    usual: StoredPhase
    at_once: StoredPhase
    rejections: list[StoredRejection]

    def __post_init__(self) -> None:
        names = [phase.name for phase in self.phases]
        if not 0 < len(names) == len(set(names) & set(PHASES)) or (self.usual.name, self.at_once.name) != YARDSTICKS:
            raise invalid(phrase("Its phases are missing, repeated or out of place."))

    @classmethod
    def of(cls, planned: Planned) -> Self:
        result, case = planned.result, planned.case
        names = [order.name for order in case.orders]
        return cls(
            options=stored(planned.options),
            inputs=stored(planned.draft),
            method=result.method,
            seed=result.seed,
            solve_seconds=result.solve_seconds,
            ending=result.ending,
            upper_bound=result.upper_bound,
            notes=stored(result.run_notes),
            assumptions=stored(case.assumptions),
            start_utc=_start(case),
            orders=names,
            machines=[machine.name for machine in case.machines],
            phases=[StoredPhase.of(phase) for phase in result.phases],
            usual=StoredPhase.of(result.usual),
            at_once=StoredPhase.of(result.at_once),
            rejections=[StoredRejection.of(each, names, result.case) for each in result.rejections],
        )

    def read(self, case: Case, new_names: Mapping[str, str]) -> tuple[Result, list[Message]]:
        """The result for `case`, and warnings if its figures are no longer those stored. Raises Misfit."""
        order_at = {order.name: index for index, order in enumerate(case.orders)}
        machine_at = {machine.name: index for index, machine in enumerate(case.machines)}

        def indices(names: Iterable[str]) -> tuple[int, ...]:
            try:
                return tuple(order_at[name] for name in names)
            except KeyError as name:
                raise Misfit(
                    phrase("it has an order, {order}, that the inputs lack", order=name.args[0][:40])
                ) from None

        route = [new_names.get(name, name) for name in self.machines]
        if sorted(route) != sorted(machine_at):
            raise Misfit(phrase("its machines are not those of the inputs"))
        if (then := self.start_utc[:20]) != _start(case):
            raise Misfit(phrase("it counts from {then}, and the inputs start at {now}", then=then, now=_start(case)))
        orders, machines = np.array(indices(self.orders), np.int64), np.array([machine_at[name] for name in route])
        saved = [*self.phases, self.usual, self.at_once]
        *phases, usual, at_once = checked = [each.read(case, orders, machines) for each in saved]
        stored_at = dict(zip(self.machines, machines.tolist(), strict=True))
        rejections = tuple(each.read(indices, stored_at) for each in self.rejections)
        decided = sorted([*phases[-1].plan.sequence.tolist(), *(rejection.order for rejection in rejections)])
        if decided != list(range(len(case.orders))):
            raise Misfit(phrase("it does not accept or reject each order of the inputs"))

        changes = [then.changed_figures(now.money) for then, now in zip(saved, checked, strict=True)]
        bound, warnings = (None, [_repriced(changes[len(phases) - 1])]) if any(changes) else (self.upper_bound, [])
        if bound is not None and bound < phases[-1].money.tnr - HALF_A_CENT:
            bound, warnings = None, [BOUND_TOO_LOW]
        # The warnings also become notes, so that the plan's exports show them.
        notes = tuple(dict.fromkeys([*restored(self.notes), *warnings]))
        run = self.method, self.seed, self.solve_seconds
        return Result(case, tuple(phases), *run, rejections, usual, at_once, bound, notes, self.ending), warnings


def _start(case: Case) -> str:
    return f"{case.clock.origin:%Y-%m-%dT%H:%MZ}"


def _repriced(changes: list[Message]) -> Message:
    told = changes or [phrase("in its phases or yardsticks")]
    return message(
        "repriced",
        "Priced again, the plan does not give the figures that were saved ({changes}). The new figures are shown, but "
        "those in the reasons for rejections are the old ones. Plan again to renew them.",
        changes=reduce(lambda first, second: phrase("{first}; {second}", first=first, second=second), told),
    )

"""The stored form of a result: its phases, the plans it is compared with, its rejections, bound and notes."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial, reduce

from pfsoas.language import Message, message, phrase
from pfsoas.model.case import LONGEST_HORIZON, Case
from pfsoas.model.money import HALF_A_CENT
from pfsoas.model.rejection import CANNOT_FIT, DISPLACED, UNPROFITABLE, Rejection, Trade
from pfsoas.model.result import Ending, Result
from pfsoas.scenarios.formats.checked_json import Json, Node
from pfsoas.scenarios.formats.message_format import read_text
from pfsoas.scenarios.formats.plan_format import Misfit, OrderNames, changed_figures, read_phase, write_phase
from pfsoas.solver.options import METHODS

PHASES = ("search", "shift", "slide", "refine", "quote")
REASONS = (CANNOT_FIT, UNPROFITABLE, DISPLACED)
LATEST_COMPLETION = 10 * LONGEST_HORIZON
BOUND_TOO_LOW = message(
    "bound_too_low", "The saved limit on what any plan can earn lies below this plan, so it is left out."
)
FIGURE_NAMES = {
    "net_revenue": phrase("net revenue"),
    "energy_cost": phrase("energy cost"),
    "revenue": phrase("revenue"),
    "penalties": phrase("penalties"),
    "slide_cost": phrase("slide cost"),
}


def write_result(result: Result) -> Json:
    """`assumptions` are not read back. They record which defaults were in force, for a later release."""
    case = result.case
    return {
        "method": result.method,
        "seed": result.seed,
        "solve_seconds": result.solve_seconds,
        "ending": result.ending.value,
        "upper_bound": result.upper_bound,
        "notes": result.run_notes,
        "assumptions": case.notes,
        "start_utc": _start(case),
        "machines": [machine.name for machine in case.machines],
        "stages": [write_phase(case, phase) for phase in result.phases],
        "usual": write_phase(case, result.usual),
        "at_once": write_phase(case, result.at_once),
        "rejections": [_write_rejection(case, rejection) for rejection in result.rejections],
    }


def read_result(node: Node, case: Case) -> tuple[Result, list[Message]]:
    """The result for `case`, and warnings if its figures are no longer those stored. Raises Misfit or InputError."""
    if node["machines"].texts() != tuple(machine.name for machine in case.machines):
        raise Misfit(phrase("its machines are not those of the inputs"))
    if node["start_utc"].text() != _start(case):
        then, now = node["start_utc"].value[:20], _start(case)
        raise Misfit(phrase("it counts from {then}, and the inputs start at {now}", then=then, now=now))
    if not 0 < len(stored := node["stages"].items()) <= len(PHASES):
        raise node["stages"].refusal(phrase("a list of 1 to {most} phases", most=len(PHASES)))
    names = OrderNames(case)
    phases = tuple(read_phase(each, PHASES, case, names) for each in stored)
    if len({phase.name for phase in phases}) < len(phases):
        raise node["stages"].refusal(phrase("a list of different phases"))
    usual = read_phase(node["usual"], ["usual"], case, names)
    at_once = read_phase(node["at_once"], ["at once"], case, names)
    rejections = tuple(_read_rejection(each, names) for each in node["rejections"].items())
    decided = sorted([*phases[-1].plan.sequence.tolist(), *(rejection.order for rejection in rejections)])
    if decided != list(range(len(case.orders))):
        raise Misfit(phrase("it does not accept or reject each order of the inputs"))

    pairs = zip([*reversed(stored), node["usual"], node["at_once"]], [*reversed(phases), usual, at_once], strict=True)
    changes = [changed_figures(*pair) for pair in pairs]
    warnings = [_repriced(changes[0])] if any(changes) else []
    bound = None if warnings else node["upper_bound"].maybe(Node.number)
    if bound is not None and bound < phases[-1].money.tnr - HALF_A_CENT:
        bound, warnings = None, [BOUND_TOO_LOW]
    run = node["method"].choice(METHODS), node["seed"].whole(), node["solve_seconds"].number()
    # The warnings also become notes, so that the plan's exports show them.
    notes = tuple(dict.fromkeys([*map(read_text, node["notes"].items()), *warnings]))
    ending = Ending(node["ending"].maybe(partial(Node.choice, choices=tuple(Ending))) or Ending.FINISHED)
    return Result(case, phases, *run, rejections, usual, at_once, bound, notes, ending), warnings


def _start(case: Case) -> str:
    return f"{case.clock.origin:%Y-%m-%dT%H:%MZ}"


def _repriced(changes: list[tuple[str, float, float]]) -> Message:
    told = [
        phrase("{figure} was {old:,.2f} and is {new:,.2f}", figure=FIGURE_NAMES[name], old=old, new=new)
        for name, old, new in changes
    ] or [phrase("in its phases or yardsticks")]
    return message(
        "repriced",
        "Priced again, the plan does not give the figures that were saved ({changes}). The new figures are shown, but "
        "those in the reasons for rejections are the old ones. Plan again to renew them.",
        changes=reduce(lambda first, second: phrase("{first}; {second}", first=first, second=second), told),
    )


def _write_rejection(case: Case, rejection: Rejection) -> Json:
    def named(orders: Iterable[int]) -> list[str]:
        return [case.orders[order].name for order in orders]

    trade, completion = rejection.trade, rejection.earliest_completion
    return {
        "order": case.orders[rejection.order].name,
        "reason": rejection.reason,
        "earliest_completion": None if completion is None else int(completion),
        "loss_alone": float(rejection.loss_alone),
        "break_even_price": rejection.break_even,
        "trade": trade
        and {
            "cost": trade.cost,
            "price": trade.price,
            "dropped": named(trade.dropped),
            "delayed": named(trade.delayed),
            "added": named(trade.added),
        },
    } | ({} if rejection.was_tried else {"untried": True})


def _read_rejection(node: Node, names: OrderNames) -> Rejection:
    def read_trade(trade: Node) -> Trade:
        others = (names.indices(trade[field]) for field in ("dropped", "delayed", "added"))
        return Trade(trade["cost"].number(), trade["price"].maybe(Node.number), *others)

    return Rejection(
        names.index(node["order"]),
        node["reason"].choice(REASONS),
        node["earliest_completion"].maybe(partial(Node.whole, most=LATEST_COMPLETION)),
        node["loss_alone"].number(),
        node["break_even_price"].maybe(Node.number),
        node["trade"].maybe(read_trade),
        not node["untried"].maybe(Node.flag),
    )

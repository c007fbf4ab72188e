"""Supplies defaults for what a draft wholly lacks, so that a bare table of times gives a first plan.

They are never written into the draft. Each has a note, whose code begins with "default_", until the gap is filled.
"""

from __future__ import annotations

import math
from collections.abc import Collection
from dataclasses import replace

from pfsoas.draft.tables import ORDER_FIELDS, Draft, Table
from pfsoas.language import Message, message, phrase, with_currency
from pfsoas.model.case import Case

RUNNING_KW, IDLE_KW = 10, 2
# One price for all hours, since made-up cheap hours would show savings that no bill will.
PRICE = 0.2
LEAST_PENALTY = 10


def gaps_in(draft: Draft) -> set[str]:
    """Which of revenue, due, deadline, machines, power and tariff are missing. Empty while there are no orders."""
    orders, machines = draft.table("orders"), draft.table("machines")
    if orders.is_empty:
        return set()
    lacks = {name: not orders.has(name) for name in ("revenue", "due", "deadline")}
    lacks |= {"machines": machines.is_empty, "power": not machines.has("running_kw")}
    return {name for name, lacking in {**lacks, "tariff": draft.table("tariff").is_empty}.items() if lacking}


def machines_of(draft: Draft) -> Table:
    """The draft's machines, or else one for each of the orders' columns of hours."""
    if not (machines := draft.table("machines")).is_empty:
        return machines
    route = [name for name in draft.table("orders").columns if name not in ORDER_FIELDS]
    return Table.of(["machine"], ([name] for name in route), machines.source)


def with_stand_ins(draft: Draft, gaps: Collection[str]) -> tuple[Draft, dict[str, Message]]:
    """The draft with its machines, power and tariff filled in, and a note on each default."""
    notes: dict[str, Message] = {}
    machines = machines_of(draft)
    if "revenue" in gaps:
        notes["required"] = message(
            "default_required",
            "No revenues are given, so every order is required and the net revenue shows only the costs. "
            "Give the orders revenues to let the plan choose among them.",
        )
        if not draft.settings.get("currency") and draft.settings.get("price_currency"):
            draft = draft.with_settings(currency=draft.settings["price_currency"])
    if "power" in gaps:
        assumed = {"running_kw": RUNNING_KW} | ({} if machines.has("idle_kw") else {"idle_kw": IDLE_KW})
        for column, kw in assumed.items():
            machines = machines.with_column(column, [str(kw) if any(row) else "" for row in machines.rows])
        draw = phrase("{kw} kW while running", kw=RUNNING_KW)
        if "idle_kw" in assumed:
            draw = phrase("{kw} kW while running and {idle} kW while idle", kw=RUNNING_KW, idle=IDLE_KW)
        notes["power"] = message(
            "default_power",
            "No power is given, so every machine is taken to draw {power}. "
            "The energy figures are placeholders until the machines have their own.",
            power=draw,
        )
        draft = draft.with_table("machines", machines)
    if "tariff" in gaps:
        flat = Table.of(("from", "to", "price"), [("00:00", "24:00", PRICE)], draft.table("tariff").source)
        draft = draft.with_tariff(flat, "")
        price = with_currency(f"{PRICE:.2f}", draft.settings.get("currency", ""))
        notes["tariff"] = message(
            "default_tariff",
            "No prices are given, so every hour is taken to cost {price} a kWh. "
            "Add a tariff or a price file to move work into cheap hours.",
            price=price,
        )
    return draft, notes


def with_penalties(case: Case) -> tuple[Case, dict[str, Message]]:
    """Orders without revenue have no default penalty. Give them one so high that being late never pays."""
    may_be_late = (order for order in case.orders if order.deadline > order.due or order.is_committed)
    unpriced = {order for order in may_be_late if order.penalty_per_hour is None}
    if not unpriced:
        return case, {}
    factor = max(order.energy_factor for order in case.orders)
    kw = sum(machine.running_kw * factor + machine.idle_kw for machine in case.machines)
    prices = case.prices.prices
    hour_of_power = kw * (max(0.0, prices.max()) - min(0.0, prices.min()))
    penalty = 10.0 ** math.ceil(math.log10(max(LEAST_PENALTY, hour_of_power)))
    orders = tuple(replace(order, penalty_per_hour=penalty) if order in unpriced else order for order in case.orders)
    amount = with_currency(f"{penalty:,.0f}", case.currency)
    note = message(
        "default_penalty",
        "Where no penalty is given, each hour late is counted as {amount}. That is more than an hour's power "
        "for the whole line, so due times come before cheap hours.",
        amount=amount,
    )
    return replace(case, orders=orders), {"penalty": note}

"""The parts in which the solver is compiled, and which of them a case needs."""

from __future__ import annotations

from dataclasses import dataclass

from pfsoas.language import Text, phrase
from pfsoas.model.case import Case

LONG_PLAN = 140  # With fewer orders, no plan is long enough to be cut into windows.
FEW_ORDERS = range(9, 15)  # too many to time every sequence exactly, but few enough to go through them


@dataclass(frozen=True, eq=False)
class Part:
    name: str  # of its function in `rehearsals.py`
    title: Text
    seconds: float  # roughly; only the order of the work and the bar depend on it


SEQUENCE = Part("sequence", phrase("the search for a sequence"), 20)
ANNEALING = Part("annealing", phrase("improving a plan"), 18)
REFINING = Part("refining", phrase("exact times and the upper bound"), 10)
SHORT_PLANS = Part("short_plans", phrase("short plans"), 7)
LONG_PLANS = Part("long_plans", phrase("long plans"), 9)
QUEUES = Part("queues", phrase("the machines' queues"), 28)
STAGE_PACKING = Part("stage_packing", phrase("packing parallel machines"), 6)
SITE = Part("site", phrase("the site's costs and a running line"), 45)

USUAL_PARTS = (SEQUENCE, ANNEALING, REFINING)
ALL_PARTS = (*USUAL_PARTS, SHORT_PLANS, LONG_PLANS, QUEUES, STAGE_PACKING, SITE)


def has_few_sequences(case: Case) -> bool:
    return len(case.orders) in FEW_ORDERS and not (case.allows_overtaking or case.is_running)


def parts_for(case: Case, is_best: bool = True) -> list[Part]:
    """Other methods refine only to fit required orders in."""
    refines, has_site = is_best or case.is_running, case.has_site_rules or case.is_running
    may_pack = len({(max(0, order.release), order.deadline) for order in case.orders}) == 1
    needs = {
        REFINING: refines,
        SHORT_PLANS: is_best and has_few_sequences(case),
        LONG_PLANS: is_best and len(case.orders) >= LONG_PLAN and not case.is_running,
        QUEUES: has_site or case.allows_overtaking,
        STAGE_PACKING: is_best and may_pack and case.has_parallel_machines and not has_site,
        SITE: has_site,
    }
    return [part for part in ALL_PARTS if needs.get(part, True)]

"""Small cases of a line that is already running, drawn from a seed."""

import random
from dataclasses import replace

from pfsoas.draft.to_case.reach import with_reach
from pfsoas.model.calendar import Downtime
from pfsoas.model.clock import DAY, HOUR
from pfsoas.model.rules import broken_rules
from pfsoas.model.running_line import Begun, Planned
from pfsoas.model.tariff import Series
from tests.cases import random_case, random_line, random_site
from tests.random_plans import some_plan


def random_running(seed, *, has_plan=True, **drawn):
    """A case with some of: progress, machines' state, breakdowns, promises, a known plan, pins and a cost per move.

    Without `has_plan` more is pinned, and pins may contradict each other or a rule. `base` is `random_case`,
    `random_line` or `random_site`; it and `plant_rules` follow from the seed unless given. It gets the other arguments.
    """
    case, _plan = running_with_plan(seed, **drawn)
    return case if has_plan else _with_careless_pins(case, _Dice(f"pins {seed}", drawn))


def running_with_plan(seed, *, base=None, **drawn):
    """A `random_running` case, and a plan for it that keeps every rule but need not be good."""
    for attempt in range(100):
        dice = _Dice(f"running {seed} {attempt}", drawn)
        draw = base or [random_case, random_line, random_site][seed % 3]
        case = draw(seed + 100_003 * (attempt // 3), **{"plant_rules": dice.random() < 0.6} | drawn)
        for add in (_lasting_series, _progress, _machine_state, _breakdowns, _promises):
            case = add(case, dice)
        case = with_reach(case)
        if (plan := some_plan(case, dice, dice.step)) is not None:
            case = with_reach(_known_plan(case, plan, dice))
            if case.is_running and not any(broken_rules(case, plan)):
                return case, plan
    raise AssertionError(f"No case with a plan was drawn from seed {seed}.")


class _Dice(random.Random):
    """Draws whole hours unless the case has `odd_seconds`."""

    def __init__(self, seed, drawn):
        super().__init__(seed)
        self.step = 1 if drawn.get("odd_seconds", True) else HOUR

    def seconds(self, least_hours, most_hours):
        return self.randrange(least_hours * HOUR, most_hours * HOUR + 1, self.step)


def _lasting_series(case, dice):
    """The plan may now reach past the site's series, so their last value holds on."""
    series = {name: power for name in ("load", "solar") if isinstance(power := getattr(case, name), Series)}
    longer = {name: Series((*s.starts, 400 * DAY), (*s.prices, s.prices[-1])) for name, s in series.items()}
    return replace(case, **longer)


def _progress(case, dice):
    """Each order's progress is drawn by itself, so together they need not keep to any sequence or calendar."""
    share, busy, orders = dice.choice([0, 0.3, 0.5, 0.8]), set(), []
    for order in case.orders:
        at = dice.choice([at for at, seconds in enumerate(order.durations) if seconds])
        left = [seconds * (case.stage_of[m] > case.stage_of[at]) for m, seconds in enumerate(order.durations)]
        is_running = at not in busy and (not any(left) or dice.random() < 0.6)
        if dice.random() < share and (is_running or any(left)):
            if is_running:
                busy.add(at)
                left[at] = dice.randrange(dice.step, order.durations[at] + HOUR + 1, dice.step)
            begun = Begun(at, is_running, 0 if is_running else dice.choice([0, -dice.seconds(0, 4)]))
            release = dice.choice([-5 * HOUR, 0, 0, order.release])
            order = replace(order, begun=begun, durations=tuple(map(int, left)), release=release)
        orders.append(order)
    return replace(case, orders=tuple(orders))


def _machine_state(case, dice):
    machines = (
        replace(machine, family=dice.choice(["", "", *"xyz"]), warm=dice.random() < 0.4) for machine in case.machines
    )
    return replace(case, machines=tuple(machines))


def _breakdowns(case, dice):
    """Now, or so soon that a running operation has to pause."""
    stops = []
    for machine in case.machines:
        if dice.random() < 0.25:
            start = dice.choice([0, 0, -HOUR, dice.seconds(1, 2)])
            stops.append(Downtime(machine.name, start, max(0, start) + dice.seconds(1, 4)))
    return replace(case, downtime=(*case.downtime, *stops))


def _promises(case, dice):
    """Some committed orders get a deadline that is too near, or past."""
    share, tight, orders = dice.choice([0, 0.3, 0.6]), dice.choice([0, 0, 0.4]), []
    for order in case.orders:
        if dice.random() < share:
            later = dice.randrange(order.due, order.deadline + 1, dice.step)
            order = replace(order, promised=dice.choice([order.due, later, order.due - dice.seconds(0, 3)]))
        if order.is_committed and dice.random() < tight:
            sooner = order.deadline - dice.seconds(-2, 6)
            promised = None if order.promised is None else order.promised - sooner
            order = replace(order, due=order.due - sooner, deadline=order.deadline - sooner, promised=promised)
        orders.append(order)
    return replace(case, orders=tuple(orders))


def _known_plan(case, plan, dice):
    """Pins are taken from `plan`. The other rows may differ from it, and name orders that it rejects."""
    known, pinned = dice.choice([0, 0.6, 1, 1]), dice.choice([0, 0, 0.2, 0.5])
    columns = plan.orders, plan.machines, plan.starts, plan.warm_ups
    rows = zip(*(column.tolist() for column in columns), strict=True)
    in_plan = {(order, case.stage_of[at]): Planned(at, start, False, warms) for order, at, start, warms in rows}
    orders = []
    for index, order in enumerate(case.orders):
        planned = []
        for stage, usable in _stages_ahead(case, index):
            row = in_plan.get((index, stage))
            if row and dice.random() < pinned:
                planned.append(replace(row, pinned=True, start=dice.choice([row.start, row.start, row.start, None])))
            elif dice.random() < known:
                start = dice.choice([None, dice.seconds(-2, 12), row.start + dice.seconds(-1, 2) if row else 0])
                planned.append(row if row and dice.random() < 0.7 else Planned(dice.choice(usable), start))
        orders.append(replace(order, planned=tuple(planned)))
    return replace(case, orders=tuple(orders), cost_per_move=dice.choice([0.0, 1.0, 5.0, 30.0]))


def _with_careless_pins(case, dice):
    orders = list(case.orders)
    for _ in range(dice.randint(1, 3)):
        index = dice.randrange(len(orders))
        if ahead := list(_stages_ahead(case, index)):
            stage, usable = dice.choice(ahead)
            others = [row for row in orders[index].planned if case.stage_of[row.machine] != stage]
            start = dice.choice([None, dice.seconds(-1, 6), dice.seconds(0, 12), dice.seconds(0, 20)])
            planned = sorted([*others, Planned(dice.choice(usable), start, True)], key=lambda row: row.machine)
            orders[index] = replace(orders[index], planned=tuple(planned))
    return with_reach(replace(case, orders=tuple(orders)))


def _stages_ahead(case, index):
    """(stage, the machines that the order can use) for its operations that have not begun."""
    for stage, (_, machines) in enumerate(case.stages):
        usable = [at for at in machines if case.orders[index].durations[at] and at != case.running_on[index]]
        if usable:
            yield stage, usable

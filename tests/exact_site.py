"""The site's part of the exact model. Everything is constant in each hour, and powers are whole tenths of a kW."""

HOUR, TENTHS, MOST_TENTHS = 3600, 10, 100_000


def needs_site(case):
    has_warm_ups = any(machine.warmup is not None for machine in case.machines)
    return bool(has_warm_ups or case.solar or case.demand or any(shift.extra_per_hour for shift in case.shifts))


class ExactSite:
    def __init__(self, model, evaluator, hours):
        self.model, self.evaluator, self.case, self.hours = model, evaluator, evaluator.case, range(hours)
        self.power = [0] * hours
        # By machine and hour: whether an operation starts, whether one is under way, and whether a warm-up ends.
        self.starts, self.busy, self.warms_up = ([[0] * (hours + 1) for _ in self.case.machines] for _ in range(3))

    def add_operation(self, order, at, spans, picks):
        """Returns its shift pay. It draws what it needs above idle power."""
        machine, pay = self.case.machines[at], 0
        for span, pick in zip(spans, picks, strict=True):
            self.starts[at][span.start // HOUR] += pick
            for hour in range(span.start // HOUR, span.end // HOUR):
                self.busy[at][hour] += pick
                if self.evaluator.is_open(at, 60 * hour):
                    pay += self.evaluator.extra_pay(at, 60 * hour) * pick
                    self._draw(hour, machine.running_kw * order.energy_factor - machine.idle_kw, pick)
        return pay

    def cost(self):
        """Of energy and demand, once all operations are added."""
        for at, machine in enumerate(self.case.machines):
            for hour, is_on in enumerate(self._on_throughout(at) if machine.warmup is None else self._on_if_warm(at)):
                if machine.warmup is not None or self.evaluator.is_open(at, 60 * hour):
                    self._draw(hour, machine.idle_kw, is_on)
        added_peaks = [self.model.new_int_var(0, MOST_TENTHS, "") for _ in self.case.demand]
        cost = sum(row.per_kw * peak for row, peak in zip(self.case.demand, added_peaks, strict=True))
        for hour, power in enumerate(self.power):
            site = round(TENTHS * self.evaluator.site_kw(60 * hour))
            demand = self._largest(0, site + power)
            bought = demand - max(0, site)
            cost += self.evaluator.price(60 * hour) * bought + self.case.feed_in_per_kwh * (power - bought)
            for row, peak in zip(self.case.demand, added_peaks, strict=True):
                if self.evaluator.holds(row.hours, 60 * hour):
                    paid = round(TENTHS * self.evaluator.paid_anyway(row))
                    charged = self.model.add(demand <= peak + paid)
                    if site > paid:  # After the last deadline, the site's own peak counts only if the line draws power.
                        is_drawing = self.model.new_bool_var("")
                        self.model.add(power <= 0).only_enforce_if(~is_drawing)
                        charged.only_enforce_if(is_drawing)
                    if row.limit_kw is not None:  # If the site alone passes the limit, the line draws nothing.
                        self.model.add(demand <= max(site, round(TENTHS * row.limit_kw)))
        return cost * (1 / TENTHS)

    def _draw(self, hour, kw, literal):
        self.power[hour] += round(TENTHS * kw) * literal

    def _largest(self, *values, top=MOST_TENTHS):
        largest = self.model.new_int_var(0, top, "")
        self.model.add_max_equality(largest, values)
        return largest

    def _on_throughout(self, at):
        """From its first start to its last end."""
        begun, goes_on = [0], [0]
        for hour in self.hours:
            begun.append(self._largest(begun[-1], self.busy[at][hour], top=1))
            goes_on.append(self._largest(goes_on[-1], self.busy[at][self.hours[~hour]], top=1))
        return [self._largest(0, begun[hour + 1] + goes_on[~hour] - 1, top=1) for hour in self.hours]

    def _on_if_warm(self, at):
        """While it is busy, and before any hour in which it is on without having just warmed up."""
        machine, warms_up, on = self.case.machines[at], self.warms_up[at], [0] * (len(self.hours) + 1)
        for hour in reversed(self.hours):
            on[hour] = self._largest(self.busy[at][hour], on[hour + 1] - warms_up[hour + 1], top=1)
            if hour * HOUR >= machine.warmup:
                warms_up[hour] = self.model.new_bool_var("")
                self.model.add(warms_up[hour] <= self.starts[at][hour])
                for earlier in range(hour - machine.warmup // HOUR, hour):
                    self.model.add(warms_up[hour] + self.busy[at][earlier] <= 1)
                    self._draw(
                        earlier, machine.running_kw if machine.warmup_kw is None else machine.warmup_kw, warms_up[hour]
                    )
        if not self.evaluator.is_warm(at):
            self.model.add(on[0] <= warms_up[0])
        return on[:-1]

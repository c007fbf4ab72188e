"""What differs in the inputs of some scenarios. Orders and machines are matched by name, and times as moments."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Sequence
from typing import NamedTuple

from pfsoas.language import Message, Text, _, counted, name_some, phrase
from pfsoas.report.comparison.compared_scenario import Compared
from pfsoas.report.comparison.input_facts import KINDS, ORDER, Fact, facts_of, first_other_price, unstated

MOVED, AS_GIVEN = phrase("moved with the start"), phrase("as given")


class Difference(NamedTuple):
    """`owners` all differ in the same way. `texts` and `changed` (from the base) have one entry for each scenario."""

    key: str
    topic: Text
    detail: Text
    kind: str
    owners: list[str]
    texts: tuple[Text, ...]
    changed: tuple[bool, ...]

    @property
    def title(self) -> Text:
        return phrase("{topic} {detail}", topic=self.topic, detail=self.detail) if self.detail else self.topic


def differences(scenarios: Sequence[Compared]) -> list[Difference]:
    zone, cases = scenarios[0].case.clock.zone, [scenario.case for scenario in scenarios]
    sheets = [facts_of(scenario, zone) for scenario in scenarios]
    for sheet, fact in zip(sheets, first_other_price(cases, zone), strict=False):
        sheet.update([fact])
    rows: dict[Hashable, Difference] = {}
    for subject in dict.fromkeys(subject for sheet in sheets for subject in sheet):
        facts = [sheet.get(subject) or unstated(subject, sheet) for sheet in sheets]
        if len({fact.value for fact in facts} - {None}) > 1 and not _follows_speed(facts):
            texts, base = tuple(fact.text for fact in facts), facts[0].value
            changed = tuple(None not in (base, fact.value) and fact.value != base for fact in facts)
            if subject.kind == ORDER and _moved_along(facts):
                moved = zip(facts, changed, strict=True)
                texts = tuple(f.text if f.value is None else MOVED if c else AS_GIVEN for f, c in moved)
            row = Difference(subject.key, subject.topic, subject.detail, subject.kind, [], texts, changed)
            rows.setdefault((row.kind, row.key, row.detail, texts, changed), row).owners.extend(
                [subject.owner] * bool(subject.owner)
            )
    keys = list(dict.fromkeys((subject.kind, subject.key) for sheet in sheets for subject in sheet))
    return sorted(rows.values(), key=lambda row: (KINDS.index(row.kind), keys.index((row.kind, row.key))))


def _moved_along(facts: Sequence[Fact]) -> bool:
    """Dates that are given in hours all follow a new start, which is one difference rather than one for each order."""
    elapsed = {fact.elapsed for fact in facts if fact.value is not None}
    return facts[0].value is not None and len(elapsed) == 1 and None not in elapsed


def _follows_speed(facts: Sequence[Fact]) -> bool:
    """A machine's new speed changes every order's time on it, which is one difference too."""
    times = [(fact.value, fact.speed) for fact in facts if fact.speed and isinstance(fact.value, int)]
    if len({speed for _, speed in times}) < 2:
        return False
    # Each time was rounded to the second, so it stands for a range of work at speed 1.
    return max((time - 0.5) * speed for time, speed in times) <= min((time + 0.5) * speed for time, speed in times)


def in_brief(rows: Sequence[Difference], index: int) -> list[str]:
    """The topics in which one scenario differs from the first, such as 'Shifts (Saw, Oven)'. For showing at once."""
    owners: dict[tuple[Text, str], dict[str, None]] = {}
    for row in rows:
        if row.changed[index]:
            owners.setdefault((row.topic, row.kind), {}).update(dict.fromkeys(row.owners))

    def who(names: Collection[str], kind: str) -> Message:
        if len(names) <= 2:
            return name_some(names)
        if kind == ORDER:
            return counted("{count} order", "{count:,} orders", len(names))
        return counted("{count} machine", "{count:,} machines", len(names))

    return [
        _("{topic} ({names})", topic=topic, names=who(names, kind)) if names else str(topic)
        for (topic, kind), names in owners.items()
    ]

"""The changes as tables: with titles for people, and as the plain rows of changes.csv."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import NamedTuple

from pfsoas.language import _
from pfsoas.model.clock import HOUR, End
from pfsoas.report import money_terms, words
from pfsoas.report.changes.all_changes import Changes
from pfsoas.report.changes.sentences import HOW_COST_IS_COUNTED, ORDER_LABELS
from pfsoas.report.plan import overdue, reason_sentences
from pfsoas.report.plan.listings import Listing, Value

CALL, STILL_LATE, MOVED = "call", "still_late", "moved"


class Record(NamedTuple):
    """`hours_later` is from `expected` to `completion` for an order, and from `old_start` to `start` for a move."""

    change: str
    order: str
    expected: End | None = None
    completion: End | None = None
    date_to_confirm: End | None = None
    old_machine: str = ""
    old_start: datetime | None = None
    machine: str = ""
    start: datetime | None = None
    end: End | None = None
    hours_later: float | None = None
    note: str = ""


class Section(NamedTuple):
    title: str
    listing: Listing
    notes: tuple[str, ...] = ()  # to show below it


def records(changes: Changes) -> list[Record]:
    return [*_late(changes), *_orders(changes), *_moves(changes)]


def _late(changes: Changes) -> Iterator[Record]:
    case = changes.result.case
    too_late = overdue.by_order(case, changes.result.phases[-1])
    for late in sorted(changes.late, key=lambda each: not each.is_news):
        dates, own = late.dates, too_late.get(late.order)
        expected, completion, to_confirm = map(case.clock.end, (dates.expected, dates.completion, dates.to_confirm))
        row = Record(CALL if late.is_news else STILL_LATE, dates.name, expected, completion, to_confirm)
        yield row._replace(hours_later=dates.seconds_late / HOUR, note=overdue.in_words(own) if own else "")


def _orders(changes: Changes) -> Iterator[Record]:
    result, end = changes.result, changes.result.case.clock.end
    rejections = {each.order: each for each in result.rejections}
    for kind, name, order, dates in changes.orders:
        if dates:
            row = Record(kind, name, end(dates.expected), end(dates.completion), end(dates.to_confirm))
            yield row._replace(hours_later=dates.seconds_late / HOUR)
        elif order is None:
            yield Record(kind, name)
        else:
            why = reason_sentences.explanation(result, rejections[order]) if order in rejections else ""
            yield Record(kind, name, end(result.case.orders[order].due), note=why)


def _moves(changes: Changes) -> Iterator[Record]:
    case, plan = changes.result.case, changes.result.plan
    for at, old, is_pinned in changes.moves:
        start = int(plan.starts[at])
        yield Record(
            MOVED,
            case.orders[plan.orders[at]].name,
            old_machine=case.machines[old.machine].name,
            old_start=None if old.start is None else case.clock.local(old.start),
            machine=case.machines[plan.machines[at]].name,
            start=case.clock.local(start),
            end=case.clock.end(int(plan.ends[at])),
            hours_later=None if old.start is None else (start - old.start) / HOUR,
            note=_("pinned") if is_pinned else "",
        )


def calls(changes: Changes) -> Listing:
    return _dates(changes, CALL)


def _dates(changes: Changes, change: str) -> Listing:
    own = [row for row in _late(changes) if row.change == change]
    rows = [(row.order, row.expected, row.date_to_confirm, row.hours_later, row.note) for row in own]
    was = _("Promised") if all(each.dates.is_promised for each in changes.late) else _("Promised, or due")
    header = _("Order"), was, _("Date to confirm"), _("Hours late"), _("Overdue")
    listing = _if_filled(Listing(header, rows, ("order", "was", "date", "hours", "overdue"), "overdue"), "overdue")
    return listing.with_texts(changes.result.case, ("customer", "product"), after="order")


def orders(changes: Changes) -> Listing:
    rows = [(r.order, str(ORDER_LABELS[r.change]), r.expected, r.date_to_confirm, r.note) for r in _orders(changes)]
    header = _("Order"), _("Change"), _("Due"), _("Date to confirm"), _("Why")
    listing = Listing(header, rows, ("order", "change", "due", "date", "why"))
    listing = listing.with_texts(changes.result.case, ("customer",))
    return _if_filled(listing, "due", "date", "why", *{"customer"}.intersection(listing.keys))


def moves(changes: Changes) -> Listing:
    own = list(_moves(changes))
    rows = [
        (r.order, r.machine, r.old_start, r.start, r.hours_later, r.old_machine * (r.old_machine != r.machine), r.note)
        for r in own
    ]
    header = _("Order"), _("Machine"), _("Old start"), _("New start"), _("Hours later"), _("Was on"), _("Note")
    keys = "order", "machine", "old_start", "start", "hours", "old_machine", "note"
    return _if_filled(Listing(header, rows, keys), "old_machine", "note")


def cost(changes: Changes) -> Listing:
    """A row for each term that either plan has, with costs negative. No rows without the earlier result."""
    if not (found := changes.cost):
        return Listing([], [])
    columns = {_("Rest of the earlier plan"): found.rest, _("The disturbance"): found.kept}
    for title, amounts in ((_("Newly taken"), found.taken), (_("Dropped or cancelled"), found.dropped)):
        columns |= {title: amounts} if any(amounts.values()) else {}
    columns[_("New plan")] = found.new
    names = [*(term.name for term in money_terms.IN_LEDGER_ORDER), money_terms.NET]
    lines = {name: [round(amounts[name], 2) + 0.0 for amounts in columns.values()] for name in names}
    rows: list[Sequence[Value]] = [
        (str(money_terms.LABELS[name]), *own) for name, own in lines.items() if any(own) or name == names[-1]
    ]
    return Listing([words.with_unit(_("Money"), changes.result.case.currency), *columns], rows)


def sections(changes: Changes) -> dict[str, Section]:
    """The tables that have rows, the calls first."""
    every = {
        CALL: Section(_("Customers to call"), calls(changes)),
        STILL_LATE: Section(_("Late, but no later than in the last plan"), _dates(changes, STILL_LATE)),
        "orders": Section(_("Orders that came or went"), orders(changes)),
        "cost": Section(_("What it costs"), cost(changes), (str(HOW_COST_IS_COUNTED),)),
        MOVED: Section(_("Operations that moved"), moves(changes)),
    }
    return {key: section for key, section in every.items() if section.listing.rows}


def _if_filled(listing: Listing, *keys: str) -> Listing:
    """Drops those of these columns that are empty."""
    return listing.without(*(key for key in keys if not any(row[listing.keys.index(key)] for row in listing.rows)))

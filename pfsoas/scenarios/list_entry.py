"""An entry in the list of saved scenarios, and its stored form."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import datetime

from pfsoas.language import phrase
from pfsoas.scenarios.formats.checked_json import Json, Node
from pfsoas.scenarios.scenario import Summary


@dataclass(frozen=True)
class Entry:
    """`revision` rises with every change. `checksum` covers the content, so renaming does not change it.

    `removal` is 'deleted' or 'replaced' for a scenario that was removed and can be restored, and otherwise empty.
    """

    id: int
    name: str
    revision: int
    saved_at: datetime
    summary: Summary
    checksum: str
    removal: str = ""


def write_entry(entry: Entry) -> Json:
    return {
        "id": entry.id,
        "name": entry.name,
        "revision": entry.revision,
        "saved_at": entry.saved_at.isoformat(),
        "summary": write_summary(entry.summary),
        "checksum": entry.checksum,
        "removal": entry.removal,
    }


def read_entry(node: Node) -> Entry:
    return Entry(
        node["id"].whole(),
        node["name"].text(),
        node["revision"].whole(),
        read_moment(node["saved_at"]),
        read_summary(node["summary"]),
        node["checksum"].text(),
        node["removal"].text(),
    )


def read_moment(node: Node) -> datetime:
    text = node.text()
    try:
        return datetime.fromisoformat(text)
    except ValueError:
        raise node.refusal(phrase("a date and time")) from None


def write_summary(summary: Summary) -> Json:
    return {
        "orders": summary.orders,
        "accepted": summary.accepted,
        "net_revenue": summary.net_revenue,
        "currency": summary.currency,
        "method": summary.method,
        "out_of_date": summary.out_of_date,
    }


def read_summary(node: Node) -> Summary:
    return Summary(
        node["orders"].whole(),
        node["accepted"].maybe(Node.whole),
        node["net_revenue"].maybe(Node.number),
        node["currency"].text(),
        node["method"].text(),
        node["out_of_date"].flag(),
    )

"""An entry in the list of saved scenarios, and its stored form."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import datetime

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

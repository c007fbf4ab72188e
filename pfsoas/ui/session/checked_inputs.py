"""Checks the current inputs, once for each version of them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from pfsoas.draft.columns import RUNNING_TABLES
from pfsoas.draft.to_case import build_case, build_with_defaults
from pfsoas.errors import Fault, InputError
from pfsoas.language import Text
from pfsoas.model.case import Case, Order
from pfsoas.solver.precheck import obstacles
from pfsoas.ui.inputs.price_preview import PricePreview, price_preview
from pfsoas.ui.inputs.site_preview import SitePreview, site_preview
from pfsoas.uploads.stored_upload import Inputs
from pfsoas.uploads.unfixed_faults import with_file_faults


class Checked:
    """A draft with its case, or else its faults. Faults in uploaded files name the files' own rows and columns."""

    def __init__(self, inputs: Inputs) -> None:
        self.draft, self.kept = inputs.draft, inputs.kept
        self.faults: list[Fault] = []
        try:
            case, defaults = build_with_defaults(self.draft)
        except InputError as error:
            case, defaults, self.faults = None, {}, list(error.faults)
        for part, kept in self.kept.items():
            self.faults = with_file_faults(kept.reading, self.draft.table(part), self.faults)
        self.case: Case | None = None if self.faults else case
        self.defaults = {} if self.faults else defaults

    def faults_in(self, *parts: str) -> list[Fault]:
        """`parts` are names of tables, or 'settings'."""
        sources = {self.draft.settings_source if p == "settings" else self.draft.table(p).source for p in parts}
        sources |= {fault.file for part in parts if part in self.kept for fault in self.kept[part].reading.faults}
        return [fault for fault in self.faults if fault.file in sources]

    @cached_property
    def prices(self) -> PricePreview:
        return price_preview(self.draft, self.case)

    @cached_property
    def site(self) -> SitePreview:
        return site_preview(self.draft, self.case)

    @cached_property
    def whole_orders(self) -> tuple[Order, ...]:
        """With all their hours. The case's have only the work that remains."""
        if self.case and not self.case.finished and not any(order.begun for order in self.case.orders):
            return self.case.orders
        tables = {name: table for name, table in self.draft.tables.items() if name not in RUNNING_TABLES}
        try:
            return build_case(replace(self.draft, tables=tables)).orders
        except InputError:
            return ()

    @cached_property
    def obstacles(self) -> Sequence[Text]:
        return obstacles(self.case) if self.case else []

    @property
    def has_unread_cells(self) -> bool:
        """Whether faults found in an uploaded file remain. The draft alone might misread such a cell as valid."""
        return any(set(self.faults) & set(kept.reading.faults) for kept in self.kept.values())

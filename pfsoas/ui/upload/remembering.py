"""Connects uploads to the file of remembered answers. Trouble with that file never stops an upload."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from pfsoas.draft.columns import POWER_TABLES
from pfsoas.errors import InputError
from pfsoas.scenarios import remembered_layouts
from pfsoas.scenarios.database import StoreError
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.upload import answer_inputs
from pfsoas.uploads.memory.answers import Layout
from pfsoas.uploads.memory.evidence import Read
from pfsoas.uploads.memory.learning import has_news, layouts_in
from pfsoas.uploads.memory.recall import Memory, matches
from pfsoas.uploads.stored_upload import Source

TROUBLE = "trouble with remembered answers"  # In the workspace's extras: the faults at the latest upload.


def memory(work: Workspace) -> Memory:
    try:
        layouts, work.extras[TROUBLE] = remembered_layouts.load(), ()
    except InputError as error:
        layouts, work.extras[TROUBLE] = [], error.faults
    return Memory(layouts, answer_inputs.general())


def learn(
    work: Workspace, known: Memory, source: Source, parts: Sequence[str], read: Read, is_correction: bool = False
) -> Callable[[], object] | None:
    """Replaces what is remembered for the source's files by its answers. Gives a function that takes this back."""
    if not (is_correction or has_news(source)):
        return None
    # A correction may have turned the site's load into solar power.
    replaced = {*parts, *(POWER_TABLES if is_correction and POWER_TABLES.keys() & parts else ())}
    old = [match.layout for match in matches(source, known.layouts) if match.layout.part in replaced]
    try:
        new = [layout for layout in layouts_in(source, [*replaced], read) if layout.answers]
    except InputError:  # The upload has moved the plan's start, and the dates no longer read as they did.
        new = []
    if old == new or not _change(work, new, [layout.id for layout in old]):
        return None
    return lambda: _change(work, old, [layout.id for layout in new])


def forget(work: Workspace, layout_id: str) -> None:
    _change(work, [], [layout_id])


def _change(work: Workspace, save: Iterable[Layout], ids: Iterable[str]) -> bool:
    try:
        remembered_layouts.change(save, ids)
    except StoreError as error:
        work.extras[TROUBLE] = error.faults
        return False
    work.extras[TROUBLE] = ()
    return True

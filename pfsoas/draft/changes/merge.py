"""Merges uploaded tables and tariff presets into the current draft."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from pfsoas.draft.changes import edits, machine_edits, site_edits
from pfsoas.draft.columns import POWER_TABLES
from pfsoas.draft.currencies import same_currency
from pfsoas.draft.route import stage_of, stages
from pfsoas.draft.tables import COLUMNS, NEEDED_TABLES, ORDER_FIELDS, Draft, Table
from pfsoas.draft.tariff_presets import Preset
from pfsoas.language import Message, Text, code_of, message, name_some, sentences

FROM_TABLES = ("currency", "price_currency")


def has_settings(upload: Draft) -> bool:
    """Whether it has settings of its own, and not only the currencies that its tables name."""
    return any(name not in FROM_TABLES for name in upload.settings)


def with_upload(draft: Draft, upload: Draft, lasting: Collection[Text] = ()) -> Draft:
    """A whole case replaces the draft, so that no old shift or holiday is left in it unnoticed.

    New orders clear the draft's notes, except for the `lasting` ones and those about its start, zone and preset.
    """
    whole = all(name in upload.tables for name in NEEDED_TABLES)
    if whole and has_settings(upload):
        return upload
    if "tariff" in upload.tables:
        draft = with_tariff(draft, upload.tables["tariff"], "")
    if upload.tables.keys() & POWER_TABLES:
        draft, upload = _with_room_for_power(draft, upload)

    for part, columns in POWER_TABLES.items():
        for column in filter(upload.table(part).has, columns):
            draft = site_edits.without_power(draft, column)

    def lasts(note: Text) -> bool:
        if code_of(note) in ("start_assumed", "zone_assumed"):
            return not has_settings(upload)
        return "orders" not in upload.tables or note in lasting or code_of(note) == "preset_source"

    settings, notes = _settings(draft, upload)
    merged = Draft(
        {**({} if whole else draft.tables), **upload.tables},
        settings,
        tuple(dict.fromkeys((*filter(lasts, draft.notes), *upload.notes, *notes))),
        (upload if has_settings(upload) else draft).settings_source,
    )
    return _with_route(merged, draft) if "orders" in upload.tables and "machines" not in upload.tables else merged


def _with_room_for_power(draft: Draft, upload: Draft) -> tuple[Draft, Draft]:
    """A new load leaves the old solar power in place, and new solar power the old load, whichever table holds them."""
    site = upload.table("site")
    if not site.has(site_edits.SOLAR):
        return site_edits.held_apart(draft), upload
    upload = upload if site.has(site_edits.LOAD) else site_edits.held_apart(upload)
    return site_edits.without_power(draft, site_edits.SOLAR), upload


def with_tariff(draft: Draft, table: Table, currency: str) -> Draft:
    notes = tuple(note for note in draft.notes if code_of(note) != "preset_source")
    return replace(draft.with_tariff(table, currency), notes=notes)


def with_preset(draft: Draft, preset: Preset) -> Draft:
    draft = with_tariff(draft, preset.table, preset.currency)
    note = message(
        "preset_source", "The tariff began as '{name}', from {source}.", name=preset.title, source=preset.source
    )
    return draft.noting(sentences(note, *preset.warnings))


def with_flat_price(draft: Draft, price: float) -> Draft:
    return with_tariff(draft, Table.of(COLUMNS["tariff"], [("00:00", "24:00", f"{price:.10g}", "all day", "", "")]), "")


def _settings(draft: Draft, upload: Draft) -> tuple[dict[str, str], list[Message]]:
    if has_settings(upload):
        kept = {name: text for name, text in draft.settings.items() if name == "price_currency"}
        return {**kept, **upload.settings}, []
    settings, old, new = {**draft.settings, **upload.settings}, *(d.settings.get("currency") for d in (draft, upload))
    if old and new and same_currency(old, new):
        return settings | {"currency": old}, []
    note = message("new_currency", "The currency was {old}, and is now that of the orders, {new}.", old=old, new=new)
    return settings, [note] if old and new else []


def _with_route(draft: Draft, before: Draft) -> Draft:
    """Fits the stages to new orders. Adds a note whenever a machine's data is dropped."""
    orders, members, stage_by_machine = draft.table("orders"), stages(draft), stage_of(draft)
    known = list(members)
    given = (name for name in orders.columns if name not in ORDER_FIELDS and (name in known or orders.has(name)))
    columns = list(dict.fromkeys(name if name in known else stage_by_machine.get(name, name) for name in given))
    if not columns or columns == known:
        return draft
    machines, notes = draft.table("machines"), []
    rows = dict(zip(machines.column("machine"), machines.rows, strict=True))
    ruled = {name for table in edits.MACHINE_RULES for name in draft.table(table).column("machine")}
    described = [stage for stage in known if any(sum(map(bool, rows[m])) > 1 or m in ruled for m in members[stage])]
    idle = [name for name in described if name not in columns]
    if set(known).isdisjoint(columns):
        route = columns
        if idle:
            notes.append(
                message(
                    "machines_removed",
                    "These orders have other machines. Removed, with their data: {names}.",
                    names=name_some(idle),
                )
            )
    else:
        shared = [name for name in known if name in columns]
        followed_file = not described and shared == [name for name in before.table("orders").columns if name in shared]
        route = columns if followed_file else _inserted([name for name in known if name in (*shared, *idle)], columns)
        notes += _route_notes(orders.source, route, columns, idle, [name for name in columns if name not in known])
    # Remove first and then add. In a single step, that could be mistaken for renaming a machine.
    for kept in ([name for name in known if name in route], route):
        names = [name for stage in kept for name in members.get(stage, [stage])]
        blank = {name: tuple(name if column == "machine" else "" for column in machines.columns) for name in names}
        table = replace(machines, rows=tuple(rows.get(name, blank[name]) for name in names), row_numbers=())
        draft = machine_edits.with_machines(draft, table)
    return replace(draft, notes=(*draft.notes, *notes))


def _route_notes(file: str, route: list[str], columns: list[str], idle: list[str], new: list[str]) -> Iterator[Message]:
    if idle:
        yield message(
            "machines_skipped",
            "{file} has no times for {names}, so every order skips it.",
            file=file,
            names=name_some(idle),
        )
    if new:
        yield message(
            "machines_added",
            "New machines from {file}: {names}. Check their place in the route.",
            file=file,
            names=name_some(new),
        )
    if [name for name in route if name in columns] != columns:
        yield message(
            "route_kept",
            "The route stays {names}, although {file} has another order.",
            file=file,
            names=name_some(route, 30),
        )


def _inserted(route: list[str], columns: Sequence[str]) -> list[str]:
    """Inserts each new machine into the route after the machine whose column is on its left."""
    for place, name in enumerate(columns):
        if name not in route:
            route.insert(route.index(columns[place - 1]) + 1 if place else 0, name)
    return route

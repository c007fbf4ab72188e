"""Tells the ordered quantity from produced, scrapped and packed ones, and asks if that is unclear."""

from __future__ import annotations

import re
from collections.abc import Sequence

from pfsoas.draft.currencies import currency_in
from pfsoas.draft.text_matching import fold
from pfsoas.language import message, phrase
from pfsoas.readers.orders.column_roles.other_figures import COUNTING
from pfsoas.readers.orders.column_roles.role_names import Understood, Use
from pfsoas.readers.orders.headers import header_meaning, vocabulary
from pfsoas.readers.orders.headers.header_parts import parts_of
from pfsoas.readers.orders.headers.header_words import BRACKETS, any_of
from pfsoas.readers.orders.layout.order_grid import Column
from pfsoas.readers.orders.layout.totals import rough_amount
from pfsoas.readers.orders.measures import units
from pfsoas.readers.orders.measures.unit_tokens import Measure

ORDERED = any_of("""
order ordered required demand make produce sollmenge planmenge auftragsmenge bestellmenge sollstuckzahl bestellt
commandee commandees a_produire lancee pedida pedidas pedido solicitada a_fabricar zamowiona zlecona 订单 訂單 订购 訂購
工单 工單 需求 排产 排產 投产 投產""")
NOT_ORDERED = any_of("""
produced made done completed complete finished good ok scrap scrapped reject rejected rejects defect defective rework
shipped delivered received confirmed stock on_hand min minimum max maximum sample setup gutmenge gut ausschuss
ausschussmenge gefertigt gefertigte geliefert gelieferte liefermenge bestand produite produites fabriquee livree rebut
rebutee bonne producida producidas fabricada entregada rechazada merma buena wykonana wyprodukowana brakow dobrych
完成 完工 已 合格 良品 不良 废 廢 入库 入庫 库存 庫存""")
OPEN = any_of("""
open remaining outstanding balance left restmenge offen offene restante reste pendiente pozostala pozostalo
剩余 剩餘 未""")
MADE = any_of("""
produced made done completed finished gutmenge gefertigt gefertigte produite produites fabriquee producida producidas
fabricada wykonana wykonano wyprodukowano 完成 完工 已生产 已生產""")
STILL_TO = any_of("to_be zu 待 应 應")
PACKS = "sheets pallets boxes cartons paletten palettes cajas palety batch_size lot_size losgrosse losgroesse 批量"
PIECES = frozenset(["pc", "parts", "items", "teile", "stk", "pces", "pzas", "uds", "sztuk", "数", "數", "量", "件"])
PER_PACK = any_of("per pro je par por na 每")


def names_quantity(column: Column) -> bool:
    """Whether its header is such as 'Planned pcs', 'No. of parts', 'Ordered' or '计划数'."""
    if not column.is_numeric or header_meaning.mentions_time(column.title):
        return False
    parts = parts_of(column.header)
    words = fold(column.header if COUNTING.match(fold(column.header)) else parts.subject)
    rest = " ".join(NOT_ORDERED.sub("", OPEN.sub("", ORDERED.sub("", COUNTING.sub("", words)))).split())
    is_qualified = rest != words or bool(parts.marks & {"planned", "actual"})
    if not rest:
        return bool(ORDERED.search(words)) and not header_meaning.exact_meaning(column.header)
    return is_qualified and (rest in PIECES or header_meaning.exact_meaning(rest) == "quantity")


def settle_quantity(table: Understood) -> None:
    """Keeps the likeliest column. The others that could be the quantity are marked, for `ask_about_quantity`."""
    for use in table.having("quantity"):
        use.take("quantity" if any(cell[0].isdigit() for cell in use.column.sample) else "ignore")
    for use in table.having("quantity"):
        words = fold(use.column.title)
        is_done = NOT_ORDERED.search(words) and not (OPEN.search(words) or STILL_TO.search(words))
        if is_done or use.parts.marks & {"actual", "difference"} or _is_per_pack(use):
            use.take("ignore", phrase("not the quantity that is ordered"))
            use.may_count = True
    rivals = sorted(table.having("quantity"), key=_rank)
    for use in rivals[1:]:
        is_open = bool(OPEN.search(fold(use.column.title)))
        if (is_open or _rank(use) == _rank(rivals[0])) and list(use.column.cells) != list(rivals[0].column.cells):
            use.doubt = "quantity"
        use.take("ignore", phrase("{name:quoted} is used instead", name=rivals[0].name))


def _is_per_pack(use: Use) -> bool:
    """'Qty per box' and 'Pcs/pallet', but not 'Qty per order'."""
    header = BRACKETS.sub("", use.column.header)
    return bool(PER_PACK.search(fold(header.replace("/", " per ")))) and units.basis(header) != "batch"


def _rank(use: Use) -> tuple[bool, ...]:
    words = fold(use.column.title)
    is_ordered = "planned" in use.parts.marks or bool(ORDERED.search(words))
    return not use.told, bool(OPEN.search(words)), header_meaning.is_among(use.column.header, PACKS), not is_ordered


def ask_about_quantity(tables: Sequence[Understood], by_product: bool) -> None:
    """Asks only if an amount is given per piece, and so depends on the answer. The first table has the times."""
    times = tables[0]
    timed = [use for use in times.having("machine", "time") if units.basis(use.column.title) in ("piece", "rate")]
    if not (timed or by_product or any(table.one("unit_price", "unit_cost") for table in tables)):
        return
    chosen = next((use for table in tables for use in table.having("quantity", "pieces")), None)
    prices = [use for table in tables for use in table.having("unit_price", "unit_cost")]
    works = {_kind(units.parse(use.column.title).work) for use in (*timed, *prices)} or {""}
    given = {_kind(units.parse(use.column.header).top) for table in tables for use in table.having("ignore")}
    if not chosen and "" not in works and works <= given:
        return  # The units say which columns are meant.
    for table in tables[1:] if by_product else tables:
        for use in table.having("ignore"):
            kinds = {_kind(units.parse(other.column.header).top) for other in (use, chosen or use)}
            if use.told or (chosen and chosen.told) or (len(kinds) > 1 and "" not in works):
                continue
            if chosen and _says(use, MADE) and not (_says(use, OPEN) or _says(chosen, OPEN)):
                _warn_of_pieces_made(table, use, chosen)
            elif chosen and (use.doubt == "quantity" or (_says(use, OPEN) and _differ(use, chosen))):
                text = message(
                    "is_quantity_instead",
                    "Is {name:quoted} the quantity to make, instead of {other:quoted}?",
                    name=use.name,
                    other=chosen.name,
                )
                times.ask_role(use, text, "quantity", "ignore")
            elif not chosen and use.may_count:
                text = message("is_quantity", "Is {name:quoted} the quantity to make?", name=use.name)
                times.ask_role(use, text, "quantity", "ignore")


def _says(use: Use, words: re.Pattern[str]) -> bool:
    """Whether it is a count whose header has one of the words."""
    title = use.column.title
    is_count = use.column.is_numeric and not header_meaning.mentions_time(title) and not currency_in(title)
    return is_count and bool(words.search(fold(title)))


def _differ(use: Use, other: Use) -> bool:
    return list(use.column.cells) != list(other.column.cells)


def _warn_of_pieces_made(table: Understood, made: Use, quantity: Use) -> None:
    if any(map(rough_amount, made.column.filled)) and not STILL_TO.search(fold(made.column.title)):
        text = message(
            "doubtful_pieces_made",
            "{name:quoted} says that some pieces are made, but all of {other:quoted} are planned.",
            name=made.name,
            other=quantity.name,
        )
        table.grid = table.grid.noting(text)


def _kind(measure: Measure | None) -> str:
    return measure.kind if measure else ""


def ask_about_cost(tables: Sequence[Understood]) -> None:
    """Beside a price per piece, or in a table of products, a plain 'Material cost' may be that of one piece."""
    if not any(table.one("quantity", "pieces") for table in tables):
        return
    for table in tables:
        cost = table.one("cost")
        if not cost or cost.told or header_meaning.TOTAL.search(fold(cost.column.header)):
            continue
        is_price = set(fold(cost.column.header).split()) & {*vocabulary.PRICES.split(), "materialpreis"}
        of_products = len(tables) > 1 and table.one("product") and not table.one("order")
        if is_price or of_products or (table.one("unit_price") and not table.one("revenue")):
            text = message("order_or_piece", "Is {name:quoted} for the whole order or for one piece?", name=cost.name)
            tables[0].ask_role(cost, text, "cost", "unit_cost")

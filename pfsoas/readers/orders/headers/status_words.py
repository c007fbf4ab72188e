"""Tells which columns hold an order's status, and which cells say that it is cancelled or finished.

Terms are separated by spaces, and are spelled as `fold` leaves them.
A cell that is not understood leaves its order open.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache

from pfsoas.draft.cell_parsers import FLAGS
from pfsoas.draft.text_matching import fold, narrow
from pfsoas.readers.values import is_blank, is_moment

CANCELLED, FINISHED, PARTLY = "cancelled", "finished", "partly"
CANCELLED_WORDS = """
cancelled canceled cancel cancellation canc cxl void voided deleted withdrawn aborted rejected
storniert storno stornierung abgebrochen annulliert geloscht geloescht gestrichen abgesagt entfallt entfallen
annule annulee annules annulees annulation supprime supprimee abandonne abandonnee
cancelado cancelada cancelados canceladas anulado anulada anulados anuladas
anulowane anulowany anulowana anulowano wycofane wycofany wycofana usuniete odwolane
取消 作废 作廢 撤销 撤銷 撤单 撤單 终止 終止 删除 刪除"""
FINISHED_WORDS = """
finished complete completed compl comp done closed shipped delivered dispatched despatched invoiced fulfilled produced
ended archived fertig erledigt abgeschlossen beendet geschlossen geliefert ausgeliefert versendet versandt
fertiggestellt fertiggemeldet endruckgemeldet ruckgemeldet gefertigt fakturiert abgerechnet
termine terminee termines terminees fini finie fait faite acheve achevee cloture cloturee clos solde soldee livre livree
expedie expediee realise realisee facturee
terminado terminada finalizado finalizada completado completada completo completa cerrado cerrada hecho hecha entregado
entregada enviado enviada concluido concluida facturado facturada
zakonczone zakonczony zakonczona zakonczono ukonczone ukonczony ukonczona wykonane wykonany wykonana wykonano zamkniete
zamkniety zamknieta zrealizowane zrealizowany zrealizowana gotowe wyslane dostarczone
完成 完工 完结 完結 结案 結案 关闭 關閉 结束 結束 发货 發貨 出货 出貨 交货 交貨 交付 入库 入庫 结单 結單"""
# SAP lists several codes in one cell, as in 'REL CNF TECO'.
CODES = dict.fromkeys(("teco", "clsd", "cnf", "dlv", "tabg", "abgs", "glft", "ruck"), FINISHED)
CODES |= dict.fromkeys(("dlfl", "lovm", "lokz"), CANCELLED)
PARTS = """
part partly partial partially pcnf pdlv half teilweise teilfertig teilgeliefert teilruckgemeldet partiel partielle
partiellement parcial parcialmente czesciowo 部分"""
NOT_YET = """
not no non un never to be pending request requested maybe possibly may might if nicht kein evtl angefragt beantragt pas
demande demandee sin pendiente solicitada nie do 未 不 待 没 沒 申请 申請"""
# Words beside which 'finished' still speaks of the whole order. 'Cutting finished' does not.
NEUTRAL = """
is was has been and fully all technically order orders job jobs work production late early on time at in full yes ok
ist und am komplett vollstandig technisch auftrag le la est et entierement totalement commande ordre el y totalmente
pedido orden w calosci zlecenie 已经 已經 已 全部 订单 訂單 工单 工單 生产 生產 技术 技術 是否 强制 強制 手动 正常"""
WHO = "customer client kunde kunden vom durch cliente klient 客户 客戶"
STATUS = """
status statuses state stat progress zustand stand fortschritt statut etat avancement estado estatus situacion avance
stan postep 状态 狀態 进度 進度 情况 情況 状况 狀況"""
# What a status may be of. That of the material or the payment says nothing about the work.
OF_ORDERS = """
order job wo mo so po work works production prod manufacturing sales auftrag auftrags fertigungs produktions fa
commande ordre fabrication pedido orden produccion fabricacion zlecenia zamowienia produkcji
订单 訂單 工单 工單 生产 生產"""
OF_OPERATIONS = "operation op step task vorgang vorgangs ag arbeitsgang operacion operacji 工序"
FILLERS = """
of the is current overall system sys user line item code text flag name description completion delivery percent pct
aktueller bearbeitungs anwender liefer kennzeichen de du la l d del realizacji
当前 當前 单据 單據 完成 完工 执行 執行 是否"""
WHEN = "on at date am le el dnia 日期"
ALL_DONE = re.compile(r"100([.,]0+)? ?%")
LISTS = (CANCELLED_WORDS, FINISHED_WORDS, PARTS, NOT_YET, NEUTRAL, STATUS, OF_ORDERS, OF_OPERATIONS, FILLERS, WHEN, WHO)
CHINESE = sorted({word for words in LISTS for word in words.split() if not word.isascii()}, key=len, reverse=True)
WORD = re.compile("|".join([*CHINESE, "[a-z]+", r"[^\W\d]"]))


@lru_cache(maxsize=1 << 12)
def state_of(cell: str) -> str:
    """CANCELLED, FINISHED, PARTLY finished, or empty."""
    words = _words(cell)
    if coded := [CODES[word] for word in sorted(words) if word in CODES]:
        return min(coded)
    if words & _set(PARTS):
        return PARTLY
    if words & _set(NOT_YET) or "?" in narrow(cell):
        return ""
    own = [word for word in WORD.findall(fold(cell)) if word not in _set(NEUTRAL)]
    if words & _set(CANCELLED_WORDS) and (own[0] in _set(CANCELLED_WORDS) or own[0] in _set(WHO) or len(own[0]) == 1):
        return CANCELLED
    if (share := re.search(r"[\d.,]+ ?%", narrow(cell))) and not ALL_DONE.fullmatch(share[0]):
        return PARTLY if words & _set(FINISHED_WORDS) else ""
    # A single letter is a code, as in 'C - Closed'.
    others = {word for word in own if len(word) > 1 or not word.isascii()} - _set(FINISHED_WORDS)
    return FINISHED if words & _set(FINISHED_WORDS) and not others else ""


def is_status(header: str, cells: Sequence[str]) -> bool:
    """Whether it is a column such as 'Order status', or one such as 'Cancelled' with yes and no."""
    return _names_status(header) or any(states_in(header, cells)) or bool(_asked_in(header) and _are_flags(cells))


def states_in(header: str, cells: Sequence[str], is_told: bool = False) -> list[str]:
    """The state that each cell gives. `is_told` if the user has called the column a status."""
    asked, has_percent = _asked_in(header), "%" in header or bool(_words(header) & {"percent", "pct"})
    if not (asked or is_told or _names_status(header)):
        return [""] * len(cells)
    are_flags = _are_flags(cells)
    # Under 'Finished' a date may be a planned one, unless the header says 'Finished on'.
    counts_dates = asked == CANCELLED or (asked == FINISHED and bool(_words(header) & (_set(WHEN) - {"date", "日期"})))

    def state(cell: str) -> str:
        if ALL_DONE.fullmatch(cell) or (has_percent and ALL_DONE.fullmatch(f"{cell}%")):
            return CANCELLED if asked == CANCELLED else FINISHED
        says = FLAGS.get(narrow(cell).lower()) if are_flags or not cell[:1].isdigit() else None
        if asked and says is not None and not has_percent:
            return (FINISHED if not says else "") if asked == "open" else asked if says else ""
        return asked if counts_dates and is_moment(cell) else state_of(cell)

    states = {cell: state(cell) for cell in set(cells)}
    return [states[cell] for cell in cells]


def is_of_orders(header: str) -> bool:
    return bool(_header_words(header) & _set(OF_ORDERS)) and not is_of_operations(header)


def is_of_operations(header: str) -> bool:
    return bool(_header_words(header) & _set(OF_OPERATIONS))


def mentions_status(header: str) -> bool:
    return bool(_header_words(header) & _set(STATUS))


def _names_status(header: str) -> bool:
    return mentions_status(header) and _header_words(header) <= _set(STATUS, OF_ORDERS, OF_OPERATIONS, FILLERS)


def _asked_in(header: str) -> str:
    """The state that a yes means, under a header such as 'Cancelled?'."""
    words = _words(header) - _set(NEUTRAL, OF_ORDERS, OF_OPERATIONS, WHEN) - (_set(FILLERS) - _set(FINISHED_WORDS))
    kinds = {CANCELLED: CANCELLED_WORDS, FINISHED: FINISHED_WORDS, "open": "open offen ouvert abierto otwarte"}
    return next((state for state, known in kinds.items() if words and words <= _set(known)), "")


def _are_flags(cells: Sequence[str]) -> bool:
    return all(is_blank(cell) or narrow(cell).lower() in FLAGS for cell in cells)


def _words(text: str) -> set[str]:
    return set(WORD.findall(fold(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text))))


@lru_cache(maxsize=1 << 12)
def _header_words(header: str) -> set[str]:
    """With 'Auftragsstatus' taken apart."""
    return {part for word in _words(header) for part in re.split(r"(status|stand|fortschritt)$", word) if part}


@lru_cache
def _set(*lists: str) -> frozenset[str]:
    return frozenset(word for words in lists for word in words.split())

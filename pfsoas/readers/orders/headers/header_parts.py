"""Splits a header into what it is about and which figure of it this is: 'Saw set-up (min)' is the set-up of Saw.

The terms are written as in `vocabulary.py`.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from pfsoas.draft.text_matching import fold
from pfsoas.readers.orders.measures import header_units, units

MARKS = {
    "planned": """
        plan planned planning target standard std_time estimated estimate est budget budgeted scheduled expected norm
        soll sollzeit sollzeiten planzeit planzeiten geplant geplante vorgabe vorgabezeit prevu prevue prevus prevues
        planifie planifiee alloue theorique previsto prevista previstas planificado planificada planificadas planeado
        programado programada estimado estimadas estandar teorico planowany planowana planowane norma normatywny
        计划 計劃 計畫 标准 標準 定额 定額 预计 預計""",
    "run": """
        run running runtime takt processing cycle machine_time machine_hours machine_hrs mach_hrs te tj
        laufzeit bearbeitungszeit stuckzeit stueckzeit maschinenzeit maschinenstunden fertigungszeit temps_machine
        heures_machine operatoire execution ejecucion horas_maquina tiempo_maquina tiempo_de_maquina maszynogodziny
        czas_maszyny 运行 運行 机时 機時 机器工时 機器工時 设备工时""",
    "setup": """
        setup set_up changeover change_over make_ready makeready tpz rusten ruesten rust_zeit rustzeit
        ruestzeit rustzeiten einrichten einrichtzeit umrusten reglage reglages temps_de_preparation
        tiempo_de_preparacion puesta_a_punto przezbrojenie przezbrojenia czas_przygotowania
        准备时间 準備時間 准备工时 準備工時 准结 换型 換型 换模 換模 换线 換線 调机 調機""",
    "teardown": "teardown tear_down abrusten abrustzeit abruestzeit",
    # These are a set-up where the machine also has another column, and else a step of the work.
    "preparation": """
        s_u tr rust ruest prep preparation preparacion ajuste przygotowanie vorbereitung 准备 準備 调试 調試""",
    "inclusive": """
        incl_setup incl_set_up including_setup including_set_up with_setup inkl_rusten inkl_rustzeit mit_rusten
        reglage_inclus reglage_compris con_preparacion z_przezbrojeniem 含准备 含準備 含换型""",
    "start": "start starts begin beginn anfang debut inicio poczatek",
    "end": "end ends finish ende fin koniec",
    "actual": """
        actual actuals act booked reported logged spent ist istzeit istzeiten iststunden istmenge isttermin tatsachlich
        tatsachliche gebucht ruckgemeldet reel reelle reels reelles realise realisee realises realisees temps_passe real
        reales realizado realizada rzeczywisty rzeczywista rzeczywiste faktyczny faktyczna
        done worked completed erledigt 实际 實際 实绩 實績 实做 报工""",
    "difference": """
        overtime variance var deviation difference diff delta overrun abweichung abw differenz ecart desviacion
        diferencia odchylenie roznica 差异 差異 偏差""",
    "waiting": """
        buffer float queue queuing queueing wait waiting move moving transport transfer transit travel delay downtime
        leadtime lead_time lead_days throughput_time elapsed shelf_life warten wartezeit liegezeit liegen transportzeit
        ubergangszeit uebergangszeit puffer pufferzeit stillstand dlz attente transfert deplacement espera cola
        transporte traslado movimiento oczekiwanie oczekiwania kolejka transportu przestoj
        等待 排队 排隊 搬运 搬運 转运 轉運 运输 運輸 移动 移動 传送 停机 停機 提前期""",
    "labour": """
        labour labor man_hours man_hour man_hrs manhours man_min man_minutes man_time man_h person_hours manpower staff
        crew worker personal personalzeit personenzeit personalstunden mannstunden personenstunden lohnzeit
        main_d_oeuvre main_d_œuvre heures_homme mo mano_de_obra horas_hombre robocizna robocizny roboczogodziny rbh
        人工 人时 人時""",
    # Words that say nothing about what is timed.
    "": """
        std time times duration hours hrs minutes mins seconds secs zeit zeiten dauer stunden minuten temps
        duree heures arbeitszeit tiempo tiempos duracion horas minutos czas czasy godziny direct directa
        of for on at to in before after fur vor nach de du d en dla
        加工时间 加工時間 时间 時間 工时 工時 时长 時長 单件 單件""",
}
TERMS = {fold(term): mark for mark, terms in MARKS.items() for term in terms.split()}
CHINESE = re.compile("|".join(sorted((term for term in TERMS if not term.isascii()), key=len, reverse=True)))
WORD = re.compile(r"[^\W_]+")
LONGEST_TERM = 3


class Parts(NamedTuple):
    """`subject` is spelled as in the header, and `marks` are keys of MARKS."""

    subject: str
    marks: frozenset[str]

    @property
    def key(self) -> str:
        return _key(self.subject)


@lru_cache(maxsize=1 << 14)
def _key(subject: str) -> str:
    return fold(subject).replace(" ", "")


@lru_cache(maxsize=1 << 14)
def parts_of(*headers: str) -> Parts:
    """Of a header, or of the several that stand above one column."""
    found = [_split(header) for header in headers if header]
    subject = " ".join(part.subject for part in found if part.subject)
    return Parts(subject, frozenset().union(*(part.marks for part in found)))


def is_about(longer: Parts, machine: Parts) -> bool:
    """Whether it has the machine's name and further words, as 'Saw machining' has. 'Saw 2' is another machine."""
    if machine.key not in longer.key:
        return False
    rest = (
        longer.key.removeprefix(machine.key)
        if longer.key.startswith(machine.key)
        else longer.key.removesuffix(machine.key)
    )
    has_words = not machine.key.isascii() or f" {fold(machine.subject)} " in f" {fold(longer.subject)} "
    return has_words and rest != longer.key and len(rest) > 1 and not rest[0].isdigit()


def _split(header: str) -> Parts:
    text = CHINESE.sub(r" \g<0> ", re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", header))
    text, marks = _without_terms(text, keep_fillers=True)
    # The unit is taken off behind a stand-in for the name, since a header may be nothing but a unit.
    text = header_units.machine_name(f"Qq {text}").removeprefix("Qq")
    if units.unit_of(header):
        text = re.sub(r"[ _/][hs]$", "", text)
    text, _ = _without_terms(text, keep_fillers=False)
    text = re.sub(r"[(\[（][\W_]*[)\]）]|_+(?= )|(?<= )_+", " ", text)
    return Parts(" ".join(text.split()).strip(" _-–.,:/'’"), marks)


def _without_terms(text: str, keep_fillers: bool) -> tuple[str, frozenset[str]]:
    words, marks, kept, at = list(WORD.finditer(text)), set(), list(text), 0
    while at < len(words):
        runs = (words[at : at + count] for count in range(LONGEST_TERM, 0, -1))
        run = next((run for run in runs if _term(run) in TERMS), [])
        if run and (TERMS[_term(run)] or not keep_fillers) and run[0][0] != "D":  # D is a machine, and no French d'
            marks.add(TERMS[_term(run)])
            kept[run[0].start() : run[-1].end()] = " " * (run[-1].end() - run[0].start())
        at += len(run) or 1
    return "".join(kept), frozenset(marks)


def _term(words: Sequence[re.Match[str]]) -> str:
    return fold(" ".join(word[0] for word in words))

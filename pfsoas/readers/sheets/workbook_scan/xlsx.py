"""Scans an xlsx workbook for its size, error values, styles, and hidden rows and columns."""

from __future__ import annotations

import posixpath
import zipfile
from typing import IO

from pfsoas.readers.sheets.workbook_scan.cell_styles import CellStyle, cell_style
from pfsoas.readers.sheets.workbook_scan.scan_findings import LONG_TEXT_BYTES, Place, Survey, Surveys
from pfsoas.readers.sheets.workbook_scan.xml_stream import XmlPass
from pfsoas.readers.sheets.workbook_values import UNCALCULATED

BUILT_IN_DATE_AND_TIME = "22"
TRUE = ("1", "true")


def survey_xlsx(archive: zipfile.ZipFile, surveys: Surveys) -> None:
    members = {name.lower(): name for name in archive.namelist()}
    book, links = _Elements(archive.open("xl/workbook.xml")), _Elements(archive.open("xl/_rels/workbook.xml.rels"))
    targets = {link["Id"]: link["Target"] for link in links.named("Relationship")}
    awaits_calculation = any(entry.get("fullCalcOnLoad") in TRUE for entry in book.named("calcPr"))
    surveys.counts_from_1904 = any(entry.get("date1904") in TRUE for entry in book.named("workbookPr"))
    styles = _cell_styles(_Elements(archive.open(members["xl/styles.xml"]))) if "xl/styles.xml" in members else {}
    strings = members.get("xl/sharedstrings.xml")
    long_texts = _LongTexts(archive.open(strings)).sizes if strings else {}
    for sheet in book.named("sheet"):
        path = posixpath.normpath(posixpath.join("/xl", targets[sheet["id"]])).lstrip("/")
        scan = _XlsxPass(surveys.begin(sheet["name"]), styles, long_texts)
        scan.parse(archive.open(members[path.lower()]))
        # Programs that cannot calculate store 0 for every formula, and ask Excel to calculate on opening.
        if awaits_calculation and set(scan.formulas.values()) == {"0"}:
            scan.survey.errors |= dict.fromkeys(scan.formulas, UNCALCULATED)


def _cell_styles(styles: _Elements) -> dict[str, CellStyle]:
    """Those that say anything, by the number with which cells refer to them."""
    formats = {BUILT_IN_DATE_AND_TIME: "d/m/yy h:mm"}
    struck: list[bool] = []  # for each font
    of_cells, section = [], ""
    for tag, attributes in styles.found:
        if tag in ("numFmts", "fonts", "fills", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs"):
            section = tag
        elif (section, tag) == ("numFmts", "numFmt"):
            formats[attributes.get("numFmtId", "")] = attributes.get("formatCode", "")
        elif (section, tag) == ("fonts", "font"):
            struck.append(False)
        elif (section, tag) == ("fonts", "strike"):
            struck[-1] = attributes.get("val", "1") in TRUE
        elif (section, tag) == ("cellXfs", "xf"):
            font = int(attributes.get("fontId", 0))
            of_cells.append(cell_style(formats.get(attributes.get("numFmtId", ""), ""), any(struck[font : font + 1])))
    return {str(at): style for at, style in enumerate(of_cells) if any(style)}


def _is_hidden(attributes: dict[str, str], size: str) -> bool:
    return attributes.get("hidden") in TRUE or attributes.get(size) == "0"


class _Elements(XmlPass):
    def __init__(self, stream: IO[bytes]) -> None:
        self.found: list[tuple[str, dict[str, str]]] = []
        self.parse(stream)

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.found.append((tag.rpartition(":")[2], {key.rpartition(":")[2]: v for key, v in attributes.items()}))

    def named(self, name: str) -> list[dict[str, str]]:
        return [attributes for tag, attributes in self.found if tag == name]


class _LongTexts(XmlPass):
    """`sizes` has the bytes of the long shared strings, by the number with which cells refer to them."""

    def __init__(self, stream: IO[bytes]) -> None:
        self.sizes: dict[str, int] = {}
        self.number, self.begins = -1, 0
        self.parse(stream)
        self.start("si", {})

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag.rpartition(":")[2] == "si":
            if self.number >= 0 and (size := self.parser.CurrentByteIndex - self.begins) > LONG_TEXT_BYTES:
                self.sizes[str(self.number)] = size
            self.number, self.begins = self.number + 1, self.parser.CurrentByteIndex


class _XlsxPass(XmlPass):
    def __init__(self, survey: Survey, styles: dict[str, CellStyle], long_texts: dict[str, int]) -> None:
        self.survey, self.styles, self.long_texts = survey, styles, long_texts
        self.formulas: dict[Place, str] = {}
        self.row = self.column = 0
        self.kind = ""
        self.columns: dict[str, int] = {}
        self.in_formula = False
        self.style: CellStyle | None = None

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if ":" in tag:
            tag = "" if tag.startswith("xm:") else tag.rpartition(":")[2]  # xm:f is not a cell's formula
        if tag == "c":
            self.kind, self.in_formula = attributes.get("t", ""), False
            if address := attributes.get("r"):
                letters = address.rstrip("0123456789")
                self.row, self.column = int(address[len(letters) :]), self.columns.get(letters) or self._column(letters)
            else:
                self.column += 1
            self.style = self.styles.get(attributes.get("s", ""))
        elif tag in ("v", "is", "f"):
            self.survey.reach(self.row, self.column)
            if self.style:
                self.survey.add_style((self.row - 1, self.column - 1), self.style)
            if tag == "f":
                self.in_formula = True
                self.survey.errors[self.row - 1, self.column - 1] = UNCALCULATED
            elif self.in_formula or self.kind == "e":
                self._read_value()
            elif self.kind == "s" and self.long_texts:
                self.parser.CharacterDataHandler = self._count_text
        elif tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 1)), 0
            if _is_hidden(attributes, "ht"):
                self.survey.hidden_rows.append(range(self.row - 1, self.row))
        elif tag == "col" and _is_hidden(attributes, "width"):
            self.survey.hidden_columns.append(range(int(attributes.get("min", 1)) - 1, int(attributes.get("max", 0))))

    def _column(self, letters: str) -> int:
        self.columns[letters] = sum((ord(c) - 64) * 26**power for power, c in enumerate(reversed(letters.upper())))
        return self.columns[letters]

    def _count_text(self, number: str) -> None:
        self.parser.CharacterDataHandler = None
        self.survey.repeated_bytes += self.long_texts.get(number, 0)

    def _read_value(self) -> None:
        place, parts = (self.row - 1, self.column - 1), list[str]()

        def end(_: str) -> None:
            self.parser.CharacterDataHandler = self.parser.EndElementHandler = None
            value = self.formulas[place] = "".join(parts)
            if self.kind == "e":
                self.survey.errors[place] = value or "#N/A"
            elif value or self.kind in ("str", "inlineStr"):
                self.survey.errors.pop(place, None)

        self.parser.CharacterDataHandler, self.parser.EndElementHandler = parts.append, end

"""Collects the cell styles of an ods workbook."""

from __future__ import annotations

from pfsoas.readers.sheets.workbook_scan.cell_styles import CellStyle, cell_style
from pfsoas.readers.sheets.workbook_scan.xml_stream import XmlPass


class OdsStyles(XmlPass):
    """Reads styles.xml, and then content.xml as a part of the pass over the cells."""

    def __init__(self) -> None:
        self.formats: dict[str, list[str]] = {}  # in pieces, spelled as in Excel
        self.styles: dict[str, CellStyle] = {}
        self.style_name = self.format_name = ""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "style:style":
            self.style_name = attributes.get("style:name", "")
            style = self.styles.get(attributes.get("style:parent-style-name", ""), CellStyle())
            if "style:data-style-name" in attributes:
                style = cell_style("".join(self.formats.get(attributes["style:data-style-name"], ())), style.is_struck)
            self.styles[self.style_name] = style
        elif tag == "style:text-properties" and self.style_name and "style:text-line-through-style" in attributes:
            is_struck = attributes["style:text-line-through-style"] != "none"
            self.styles[self.style_name] = self.styles[self.style_name]._replace(is_struck=is_struck)
        elif tag.endswith("-style"):
            self.style_name, self.format_name = "", attributes.get("style:name", "")
            self.formats[self.format_name] = [] if tag == "number:number-style" else ["?"]
        elif tag.startswith("number:") and self.format_name:
            self._add_piece(tag, attributes, self.formats[self.format_name])

    def _add_piece(self, tag: str, attributes: dict[str, str], pieces: list[str]) -> None:
        def end(_: str) -> None:
            self.parser.CharacterDataHandler = self.parser.EndElementHandler = None

        is_whole = attributes.get("number:decimal-places") == "0" and attributes.get("number:grouping") != "true"
        if tag == "number:text":
            self.parser.CharacterDataHandler = lambda text: pieces.append(f'"{text}"')
            self.parser.EndElementHandler = end
        elif tag == "number:number" and is_whole:
            pieces.append("0" * min(int(attributes.get("number:min-integer-digits", 1)), 30))
        else:
            pieces.append("?")

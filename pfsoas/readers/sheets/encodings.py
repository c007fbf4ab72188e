"""From bytes to text. Unicode shows itself; a legacy encoding is told by which one gives plausible words.

General detectors need running prose. A table has a few accented headers among digits, where they often go wrong.
"""

from __future__ import annotations

import codecs
import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from pfsoas.errors import Fault, InputError
from pfsoas.readers.sheets.workbook_values import tidy

MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    "\ufeff".encode("gb18030"): "gb18030",
}
LEGACY = {
    "cp1252": "Western European (Windows-1252)",
    "gb18030": "Simplified Chinese (GB18030)",
    "cp950": "Traditional Chinese (Big5)",
    "cp1250": "Central European (Windows-1250)",
    "cp1251": "Cyrillic (Windows-1251)",
    "cp1254": "Turkish (Windows-1254)",
    "cp932": "Japanese (Shift JIS)",
}
SAMPLE = 200_000
SIGNS = "€£¥°§µ²×–—‘’“”„«»…·º\xa0"
CONTROLS = re.compile(r"[\x00-\x08\x0e-\x19]")
FOREIGN_WORD = re.compile(r"[A-Za-z]?[^\x00-\x7f]+[A-Za-z]?")
SAVE_AGAIN = "Save it as CSV UTF-8 or xlsx."


def decode(file_name: str, content: bytes, encoding: str = "") -> tuple[str, tuple[str, ...]]:
    """The text, and a note if its encoding had to be guessed. `encoding` serves files that are not Unicode."""
    notes: tuple[str, ...] = ()
    if not (codec := _unicode(content) or encoding or "utf-8" * _is_damaged_utf8(content)):
        codec = _likeliest(content)
        example = re.search(r"\w{0,12}[^\x00-\x7f]\w{0,12}", content.decode(codec, "replace"))
        notes = (
            f"{file_name} does not state its encoding and was read as {LEGACY[codec]}, which gives "
            f"'{example[0] if example else ''}'. If that looks wrong, name the encoding, or save it as CSV UTF-8.",
        )
    try:
        text = content.decode(codec)
    except UnicodeError as error:
        row = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(Fault(f"This is not {codec} text.", SAVE_AGAIN, file_name, row)) from None
    except LookupError:
        raise InputError(Fault(f"'{codec}' is not an encoding.", f"Use one such as {', '.join(LEGACY)}.")) from None
    text = tidy(text.lstrip("\ufeff").rstrip("\x00\x1a"))
    if CONTROLS.search(text):
        raise InputError(Fault("This is neither text nor a workbook.", SAVE_AGAIN, file_name))
    return text, notes


def _unicode(content: bytes) -> str:
    for mark, codec in MARKS.items():
        if content.startswith(mark):
            return codec
    # In UTF-16 every digit, separator and line end has a zero byte, always on the same side.
    head = content[:SAMPLE].rstrip(b"\x00")
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        return ""
    return "utf-8"


def _is_damaged_utf8(content: bytes) -> bool:
    """Read in a legacy encoding for the sake of one stray byte, all its other letters would be garbled."""
    foreign = [character for character in content[:SAMPLE].decode("utf-8", "replace") if not character.isascii()]
    return 5 * foreign.count("\ufffd") <= len(foreign) > 0


def _likeliest(content: bytes) -> str:
    sample = b"\n".join(line for line in content.splitlines() if not line.isascii())[:SAMPLE]
    scores = dict.fromkeys(LEGACY, -1.0)
    for codec, judges in JUDGES.items():
        with suppress(UnicodeDecodeError):
            # An incremental decoder does not mind a character that the sample's end cuts in two.
            text = codecs.getincrementaldecoder(codec)().decode(sample + b"\n" * (len(sample) < SAMPLE))
            words = list(dict.fromkeys(FOREIGN_WORD.findall(text)))[:300]
            scores[codec] = max(sum(map(judge, words)) / max(1, len(words)) for judge in judges)
    return max(scores, key=scores.__getitem__)


def _share(word: str, usual: Callable[[str], bool]) -> float:
    foreign = [character for character in word if not character.isascii()]
    return sum(map(usual, foreign)) / len(foreign)


def _latin(alphabet: str, word: str) -> float:
    if len(word) > 1 and word[0].isalpha() and word[-1].isalpha() and word[1:-1] in ("£", "¥"):
        return 0.0
    share = _share(word, lambda character: character.lower() in alphabet or character in SIGNS)
    # Accented letters stand among plain ones. A run of them alone is another script, misread.
    alone = sum(not character.isascii() and character != "\xa0" for character in word) == len(word) > 1
    return share / 2 if alone else share


def _cyrillic(word: str) -> float:
    is_word = len(word) > 1 and (word.islower() or word.istitle() or word.isupper())
    return 0.95 * is_word * sum("А" <= character <= "я" or character in "ёіїє№" for character in word) / len(word)


def _ideographs(codec: str, everyday: tuple[tuple[int, int], ...], word: str) -> float:
    """Each of these encodings keeps its punctuation and everyday characters in ranges of their own."""

    def usual(character: str) -> bool:
        code = int.from_bytes(character.encode(codec, "ignore"))
        return any(first <= code <= last for first, last in everyday)

    # One ideograph against a plain letter is more often an accented letter that swallowed its neighbour.
    glued = sum(not character.isascii() for character in word) == 1 < len(word)
    return _share(word, usual) * (0.5 if glued else 0.98)


def _languages(*alphabets: str) -> list[Callable[[str], float]]:
    return [partial(_latin, alphabet) for alphabet in alphabets]


JUDGES: dict[str, list[Callable[[str], float]]] = {
    "cp1252": _languages("äöüßé", "àâçéèêëîïôùûœ", "áéíóúñü¿¡", "áàâãçéêíóôõú", "åäöæøé", "àèéìòù"),
    "gb18030": [partial(_ideographs, "gb2312", ((0xA1A1, 0xA3FE), (0xB0A1, 0xD7F9)))],
    "cp950": [partial(_ideographs, "cp950", ((0xA140, 0xC67E),))],
    "cp1250": _languages("ąćęłńóśźż", "áčďéěíňóřšťúůýžľô", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    "cp1251": [_cyrillic],
    "cp1254": _languages("çğıöşüi̇"),
    "cp932": [partial(_ideographs, "cp932", ((0x8140, 0x8396), (0x889F, 0x9872)))],
}

"""Decodes a text file. If it is not Unicode, the encoding that gives the most plausible words is used.

Libraries that detect encodings need running prose. They often go wrong on a table with only a few accented headers.
"""

from __future__ import annotations

import codecs
import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from pfsoas.errors import Fault, InputError
from pfsoas.language import Message, message, phrase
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
    "cp1252": phrase("Western European (Windows-1252)"),
    "gb18030": phrase("Simplified Chinese (GB18030)"),
    "cp950": phrase("Traditional Chinese (Big5)"),
    "cp1250": phrase("Central European (Windows-1250)"),
    "cp1251": phrase("Cyrillic (Windows-1251)"),
    "cp1254": phrase("Turkish (Windows-1254)"),
    "cp932": phrase("Japanese (Shift JIS)"),
}
SAMPLE = 200_000
SIGNS = "€£¥°§µ²×–—‘’“”„«»…·º\xa0"
CONTROLS = re.compile(r"[\x00-\x08\x0e-\x19]")
FOREIGN_WORD = re.compile(r"[A-Za-z]?[^\x00-\x7f]+[A-Za-z]?")
SAVE_AGAIN = phrase("Save it as CSV UTF-8 or xlsx.")


def decode(file_name: str, content: bytes, encoding: str = "") -> tuple[str, tuple[Message, ...]]:
    """The text, and a note if its encoding had to be guessed. `encoding` is only for files that are not Unicode."""
    notes: tuple[Message, ...] = ()
    if not (codec := _unicode(content) or encoding or "utf-8" * _is_damaged_utf8(content)):
        codec = _likeliest(content)
        example = re.search(r"\w{0,12}[^\x00-\x7f]\w{0,12}", content.decode(codec, "replace"))
        note = message(
            "encoding_guessed",
            "{file} does not state its encoding and was read as {encoding}, which gives '{example}'. "
            "If that looks wrong, name the encoding, or save it as CSV UTF-8.",
            file=file_name,
            encoding=LEGACY[codec],
            example=example[0] if example else "",
        )
        notes = (note,)
    try:
        text = content.decode(codec)
    except UnicodeError as error:
        row = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        problem = message("wrong_encoding", "This is not {encoding} text.", encoding=codec)
        raise InputError(Fault(problem, SAVE_AGAIN, file_name, row)) from None
    except LookupError:
        problem = message("unknown_encoding", "'{encoding}' is not an encoding.", encoding=codec)
        raise InputError(Fault(problem, phrase("Use one such as {names}.", names=tuple(LEGACY)))) from None
    text = tidy(text.lstrip("\ufeff").rstrip("\x00\x1a"))
    if CONTROLS.search(text):
        raise InputError(Fault(message("binary_file", "This is neither text nor a workbook."), SAVE_AGAIN, file_name))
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
    """Whether it is UTF-8 with a few stray bytes. A legacy encoding would garble all its other letters."""
    foreign = [character for character in content[:SAMPLE].decode("utf-8", "replace") if not character.isascii()]
    return 5 * foreign.count("\ufffd") <= len(foreign) > 0


def _likeliest(content: bytes) -> str:
    sample = b"\n".join(line for line in content.splitlines() if not line.isascii())[:SAMPLE]
    scores = dict.fromkeys(LEGACY, -1.0)
    for codec, scorers in WORD_SCORERS.items():
        with suppress(UnicodeDecodeError):
            # An incremental decoder accepts a sample that ends in the middle of a character.
            text = codecs.getincrementaldecoder(codec)().decode(sample + b"\n" * (len(sample) < SAMPLE))
            words = list(dict.fromkeys(FOREIGN_WORD.findall(text)))[:300]
            scores[codec] = max(sum(map(scorer, words)) / max(1, len(words)) for scorer in scorers)
    return max(scores, key=scores.__getitem__)


def _share(word: str, usual: Callable[[str], bool]) -> float:
    foreign = [character for character in word if not character.isascii()]
    return sum(map(usual, foreign)) / len(foreign)


def _latin(alphabet: str, word: str) -> float:
    if len(word) > 1 and word[0].isalpha() and word[-1].isalpha() and word[1:-1] in ("£", "¥"):
        return 0.0
    share = _share(word, lambda character: character.lower() in alphabet or character in SIGNS)
    # Real accented letters come among plain ones. A word made only of them is probably another script, misread.
    alone = sum(not character.isascii() and character != "\xa0" for character in word) == len(word) > 1
    return share / 2 if alone else share


def _cyrillic(word: str) -> float:
    is_word = len(word) > 1 and (word.islower() or word.istitle() or word.isupper())
    return 0.95 * is_word * sum("А" <= character <= "я" or character in "ёіїє№" for character in word) / len(word)


def _ideographs(codec: str, everyday: tuple[tuple[int, int], ...], word: str) -> float:
    """Scores a word by its share of punctuation and common characters, whose codes lie in the `everyday` ranges."""

    def usual(character: str) -> bool:
        code = int.from_bytes(character.encode(codec, "ignore"))
        return any(first <= code <= last for first, last in everyday)

    # One ideograph next to a plain letter is usually an accented letter and the byte after it, misread as one.
    glued = sum(not character.isascii() for character in word) == 1 < len(word)
    return _share(word, usual) * (0.5 if glued else 0.98)


def _languages(*alphabets: str) -> list[Callable[[str], float]]:
    return [partial(_latin, alphabet) for alphabet in alphabets]


WORD_SCORERS: dict[str, list[Callable[[str], float]]] = {
    "cp1252": _languages("äöüßé", "àâçéèêëîïôùûœ", "áéíóúñü¿¡", "áàâãçéêíóôõú", "åäöæøé", "àèéìòù"),
    "gb18030": [partial(_ideographs, "gb2312", ((0xA1A1, 0xA3FE), (0xB0A1, 0xD7F9)))],
    "cp950": [partial(_ideographs, "cp950", ((0xA140, 0xC67E),))],
    "cp1250": _languages("ąćęłńóśźż", "áčďéěíňóřšťúůýžľô", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    "cp1251": [_cyrillic],
    "cp1254": _languages("çğıöşüi̇"),
    "cp932": [partial(_ideographs, "cp932", ((0x8140, 0x8396), (0x889F, 0x9872)))],
}

"""A made-up language: every template with its letters changed to full-width ones, so that English stands out."""

import re
import string
from contextlib import contextmanager

import pytest
from babel.messages import Catalog, pofile

from pfsoas.language import catalogues, templates

WIDE = {ord(letter): ord(letter) + 0xFEE0 for letter in string.ascii_letters}
NARROW = {wide: letter for letter, wide in WIDE.items()}
# What a translator must leave as it is: placeholders, tags, icons, colours and the targets of links.
MARKUP = re.compile(r"(\{[^{}]*\}|</?[a-z][^<>]*>|&\w+;|:material/\w+:|:[a-z-]+\[|\]\([^)]*\))")


def widened(text):
    return "".join(part if index % 2 else part.translate(WIDE) for index, part in enumerate(MARKUP.split(text)))


def write_catalogue(folder):
    """It is filed as Chinese, so that Babel's names for days and months have no Latin letters either."""
    made_up = Catalog("zh", fuzzy=False)
    for each in list(templates.extract())[1:]:
        text = (widened(each.id[1]),) if each.pluralizable else widened(each.id)
        made_up.add(each.id, each.id if each.context == "date_pattern" else text, context=each.context)
    with (folder / "zh.po").open("wb") as file:
        pofile.write_po(file, made_up)
    return folder


@contextmanager
def speaking(language, folder):
    """Sets the language for all threads, since AppTest runs the pages in one of its own."""
    try:
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(catalogues, "FOLDER", folder)
            patch.setattr(catalogues.CurrentLanguage, "get", lambda _self: language)
            catalogues.catalogue.cache_clear()
            yield
    finally:
        catalogues.catalogue.cache_clear()

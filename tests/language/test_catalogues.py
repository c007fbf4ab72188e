"""The shipped translations fit the source. `python -m pfsoas.language.templates` adds and drops their entries."""

import re
from io import BytesIO

import pytest
from babel.messages import Catalog, pofile

from pfsoas.language import catalogues, templates
from pfsoas.language.messages import PLACEHOLDER
from pfsoas.language.po_file import PoFile

TRANSLATED = [language for language in catalogues.NAMES if language != catalogues.ENGLISH]
# Icons, colours, tags, Plotly's own placeholders, and the sign for a number in Streamlit's words.
MARKUP = re.compile(r":material/\w+:|:[a-z-]+\[|</?[a-z]+>|%\{[^{}]*\}|\*\*|#")
SMALL = """# A note.
msgid ""
msgstr "Plural-Forms: nplurals=1; plural=0;\\n"

#: old.py:1
msgid "Kept {n}"
msgstr ""
"留"
"\\"{n}\\""

#, fuzzy
msgid "Doubtful"
msgstr "疑"

msgid "Unused"
msgstr "废"
"""


@pytest.fixture(scope="module")
def source():
    return templates.extract()


def shipped(language):
    return pofile.read_po(BytesIO((catalogues.FOLDER / f"{language}.po").read_bytes()))


def forms(text):
    return (text,) if isinstance(text, str) else tuple(text)


def signs(text):
    return {at[0] for at in PLACEHOLDER.finditer(text)}, set(MARKUP.findall(text))


def faults(catalogue, source):
    entries, wanted = ({(each.context, each.id): each for each in list(whole)[1:]} for whole in (catalogue, source))
    found = [f"missing: {key[1]}" for key in wanted if key not in entries]
    for key, entry in entries.items():
        if key not in wanted:
            found.append(f"unused: {entry.id}")
        elif not all(forms(entry.string)):
            found.append(f"missing: {entry.id}")
        elif entry.fuzzy:
            found.append(f"fuzzy: {entry.id}")
        elif signs(forms(entry.string)[-1]) != signs(forms(entry.id)[-1]):
            found.append(f"other placeholders: {entry.id}")
    return sorted(found)


def catalogue_of(*texts):
    made = Catalog()
    for text in texts:
        made.add(text)
    return made


@pytest.mark.parametrize("language", TRANSLATED)
def test_every_template_is_translated_and_no_other(language, source):
    assert faults(shipped(language), source) == []


def test_each_kind_of_fault_would_be_noticed():
    catalogue = pofile.read_po(BytesIO(SMALL.replace('{n}\\"', '{m}\\"').encode()))
    found = faults(catalogue, catalogue_of("Kept {n}", "Doubtful", "New"))
    assert found == ["fuzzy: Doubtful", "missing: New", "other placeholders: Kept {n}", "unused: Unused"]


@pytest.mark.parametrize("language", TRANSLATED)
def test_our_reader_agrees_with_babel(language):
    ours, entries = catalogues.catalogue(language), [each for each in list(shipped(language))[1:] if not each.fuzzy]
    expected = {(each.context or "", forms(each.id)[0]): forms(each.string)[0] for each in entries}
    assert {key: ours.pgettext(*key) for key in expected} == {key: text or key[1] for key, text in expected.items()}


def test_wrapped_text_is_read_and_fuzzy_text_is_not():
    assert [PoFile(SMALL).gettext(text) for text in ("Kept {n}", "Doubtful", "New")] == ['留"{n}"', "Doubtful", "New"]


def test_an_update_keeps_translations_and_the_form(tmp_path):
    path, long = tmp_path / "zh.po", "50% longer " * 20
    path.write_text(SMALL, "utf-8")
    source = catalogue_of("Kept {n}", "Doubtful", long, ("{count} day", "{count} days"))
    assert templates.update(path, source) == 3
    text = path.read_text("utf-8")
    assert text.startswith("# A note.") and f'\n\nmsgid "{long}"\nmsgstr ""\n' in text
    assert 'msgstr "留\\"{n}\\""' in text and '#, fuzzy\nmsgid "Doubtful"' in text
    assert not re.search("Unused|old.py|Date|Babel", text)
    templates.update(path, source)
    assert path.read_text("utf-8") == text

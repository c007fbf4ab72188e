import pickle
from concurrent.futures import ThreadPoolExecutor
from datetime import date, datetime
from zoneinfo import ZoneInfo

import pytest

from pfsoas.errors import Fault
from pfsoas.language import Message, _, catalogues, counted, counted_message, message, name_some, phrase, sentences
from pfsoas.language.dates import day_label, end_label, moment_label

POLISH = r"""
msgid ""
msgstr ""
"Language: pl\n"
"Content-Type: text/plain; charset=utf-8\n"
"Plural-Forms: nplurals=3; plural=(n==1 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) ? 1 : 2);\n"

msgctxt "late"
msgid "{order} is late by {time}."
msgstr "O {time} spóźnia się {order}."

msgid "{count} hour"
msgid_plural "{count} hours"
msgstr[0] "{count} godzinę"
msgstr[1] "{count} godziny"
msgstr[2] "{count} godzin"

msgctxt "date_pattern"
msgid "EEE d MMM y"
msgstr "d MMMM y"

msgid "Not yet translated"
msgstr ""
"""


@pytest.fixture
def polish(tmp_path, monkeypatch):
    (tmp_path / "pl.po").write_text(POLISH, "utf-8")
    monkeypatch.setattr(catalogues, "FOLDER", tmp_path)
    catalogues.catalogue.cache_clear()
    with catalogues.LANGUAGE.using("pl"):
        yield
    catalogues.catalogue.cache_clear()


def late(hours):
    return message(
        "late", "{order} is late by {time}.", order="A", time=counted("{count} hour", "{count} hours", hours)
    )


@pytest.mark.parametrize(
    ("template", "value", "shown"),
    [
        ("{x:,.2f}", 1234.5, "1,234.50"),
        ("{x:+.1%}", 0.034, "+3.4%"),
        ("{x:z.1f}", -0.01, "0.0"),
        ("{x:g}", 2.0, "2"),
        ("{x:.2f}", "text", "text"),
        ("{x}", ("a", 1, phrase("b")), "a, 1, b"),
        ("{x}", date(2026, 3, 2), "Mon 2 Mar 2026"),
        ("{x}", datetime(2026, 3, 3), "Tue 3 Mar 2026 00:00"),
        ("{x:end}", datetime(2026, 3, 3), "Mon 2 Mar 2026 24:00"),
        ("{x:quoted}", "a" * 60, f"'{'a' * 60}'"),
        ("{x:quoted}", "a" * 61, f"'{'a' * 57}...'"),
    ],
)
def test_an_argument_is_shown_in_its_style(template, value, shown):
    assert str(phrase(template, x=value)) == _(template, x=value) == shown


def test_braces_in_a_users_text_stay_as_typed():
    assert _("{first} and {second}", first="{second}", second="{") == "{second} and {"


@pytest.mark.parametrize("template", ["{x.__class__}", "{x[0]}", "{x!r}", "{x:9999999}", "{missing}"])
def test_a_stored_template_can_only_name_its_arguments(template):
    assert str(Message("", template, (("x", "text"),))) == template


def test_a_message_is_a_value_with_a_code_and_arguments():
    assert (late(2).code, late(2).get("order"), late(2).get("nothing")) == ("late", "A", None)
    assert len({late(2), pickle.loads(pickle.dumps(late(2))), late(3)}) == 2


def test_the_count_picks_the_form():
    forms = [str(counted_message("left", "One is left.", "{count} are left.", count)) for count in (0, 1, 2)]
    assert forms == ["0 are left.", "One is left.", "2 are left."]


def test_a_long_list_is_cut():
    assert [str(name_some("ABC", most)) for most in (3, 2)] == ["A, B, C", "A, B and 1 more"]


def test_sentences_skip_empty_parts_and_keep_the_first_code():
    joined = sentences("", late(1), phrase("Hurry."))
    assert (joined.code, str(joined), str(sentences())) == ("late", "A is late by 1 hour. Hurry.", "")


def test_a_fault_names_its_place():
    fault = Fault(late(1), phrase("Hurry."), "orders.csv", 2, "due")
    assert str(fault) == "orders.csv, row 2, column 'due': A is late by 1 hour. Hurry."


def test_a_day_ends_at_one_where_the_clocks_skip_midnight():
    moment = datetime(2026, 9, 6, 1, tzinfo=ZoneInfo("America/Santiago"))
    assert (end_label(moment), moment_label(moment)) == ("Sat 5 Sep 2026 24:00", "Sun 6 Sep 2026 01:00")


def test_a_catalogue_has_its_own_word_order_plurals_and_dates(polish):
    assert [str(late(hours)) for hours in (1, 2, 5)] == [
        f"O {time} spóźnia się A." for time in ("1 godzinę", "2 godziny", "5 godzin")
    ]
    assert day_label(date(2026, 3, 2)) == "2 marca 2026"


def test_what_a_catalogue_lacks_is_shown_in_english(polish):
    assert (_("Not yet translated"), _("Unknown")) == ("Not yet translated", "Unknown")


def test_each_thread_has_its_own_language(polish):
    def in_english():
        with catalogues.LANGUAGE.using("en"):
            return str(late(1))

    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(in_english).result() == "A is late by 1 hour."
    assert str(late(1)) == "O 1 godzinę spóźnia się A."

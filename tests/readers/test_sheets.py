import pytest

from pfsoas import InputError, limits
from pfsoas.readers.sheets import read_sheets

WESTERN = "Auftrag,Fälligkeit,Säge,Größe\nA1,1,2,3"
POLISH = "Zlecenie,Ilość,Cięcie,Łączenie\nZ1,1,2,3"
SIMPLIFIED = "订单,交货期,车床,铣床\n甲,1,2,3"
TRADITIONAL = "訂單,交貨期,車床,銑床\n甲,1,2,3"


def sheet(content, encoding=""):
    (only,) = read_sheets("week.csv", content.encode() if isinstance(content, str) else content, encoding)
    return only


def split(text):
    return [line.split(",") for line in text.splitlines()]


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("codec", ["utf-8", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("text", [WESTERN, SIMPLIFIED])
def test_unicode_is_read_without_a_note(text, codec, mark):
    read = sheet((mark + text).encode(codec))
    assert (read.rows, read.notes) == (split(text), ())


@pytest.mark.parametrize("codec", ["utf-32-le", "utf-32-be", "gb18030"])
def test_a_byte_order_mark_settles_the_encoding(codec):
    read = sheet(f"\ufeff{POLISH}".encode(codec))
    assert (read.rows, read.notes) == (split(POLISH), ())


@pytest.mark.parametrize(
    ("text", "codec", "named"),
    [
        (WESTERN, "cp1252", "Western"),
        ("Commande,Échéance,Découpe\nC1,12 €,2", "cp1252", "Western"),
        ("Pedido,Año,Máquina 1\nP1,1,2", "cp1252", "Western"),
        (POLISH, "cp1250", "Central"),
        ("Zakázka,Řezání,Množství\nZ1,1,2", "cp1250", "Central"),
        (SIMPLIFIED, "gb18030", "Simplified"),
        (TRADITIONAL, "big5", "Traditional"),
        ("Заказ,Срок,Станок\nА1,1,2", "cp1251", "Cyrillic"),
        ("Sipariş,Taşlama,Çıkış\nS1,1,2", "cp1254", "Turkish"),
        ("注文,納期,フライス\nA,1,2", "cp932", "Japanese"),
    ],
)
def test_a_legacy_encoding_is_guessed_and_named(text, codec, named):
    read = sheet(text.encode(codec))
    assert read.rows == split(text)
    assert named in str(read.notes[0])


def test_a_stated_encoding_serves_only_files_that_are_not_unicode():
    assert sheet(WESTERN.encode("cp850"), "cp850").rows == sheet(WESTERN, "cp850").rows == split(WESTERN)


def test_differences_that_cannot_be_seen_are_dropped():
    assert sheet("\u200ba,Sa\u0308ge\xa02").rows == [["a", "Säge 2"]]


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("separator", [",", ";", "\t", "|"])
def test_each_separator_and_line_ending(separator, ending):
    read = sheet(WESTERN.replace(",", separator).replace("\n", ending))
    assert (read.rows, read.separator) == (split(WESTERN), separator)


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("1,5;2,5\n3,5;4,5", [["1,5", "2,5"], ["3,5", "4,5"]]),
        ("Plan, week 3\na;b\n1;2", [["Plan, week 3", ""], ["a", "b"], ["1", "2"]]),
        ('a,b\n"x; y","1,5"', [["a", "b"], ["x; y", "1,5"]]),
        ('a,b\n"two\nlines",1', [["a", "b"], ["two\nlines", "1"]]),
        ('"a,""b"""\n"1,""2.5"""', [["a", "b"], ["1", "2.5"]]),
        ('Saw\n"1,5"\n"2,5"', [["Saw"], ["1,5"], ["2,5"]]),
        ("sep=;\na;b,c", [["", ""], ["a", "b,c"]]),
        (" 12  7\n  3 41", [["12", "7"], ["3", "41"]]),
        ('a,b\n="007", 2 ,,,', [["a", "b"], ["007", "2"]]),
        ('a,b\n3" pipe,2', [["a", "b"], ['3" pipe', "2"]]),
        ("a,b\n\n1\x1a", [["a", "b"], ["", ""], ["1", ""]]),
    ],
)
def test_cells_are_split_where_the_writer_meant(text, rows):
    assert sheet(text).rows == rows


@pytest.mark.parametrize(
    ("content", "encoding", "message"),
    [
        (b'a,b\n"open,1\nx,2\n', "", "unclosed quotation mark"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR" + b"\x01\x02" * 99, "", "neither text nor a workbook"),
        (b"%PDF-1.7", "", "not a table"),
        (b"<html><table>", "", "not a table"),
        (b"a\nb\n\xff", "ascii", "row 3: This is not ascii text"),
        (POLISH.encode() + b"\xe9", "", "row 2: This is not utf-8 text"),
        (b"\xe4", "klingon", "not an encoding"),
    ],
)
def test_what_is_no_table_is_refused(content, encoding, message):
    with pytest.raises(InputError, match=message):
        sheet(content, encoding)


@pytest.mark.parametrize(("limit", "most"), [("LARGEST_FILE_BYTES", 11), ("MOST_CELLS", 6)])
def test_a_file_is_read_up_to_each_limit_and_refused_past_it(monkeypatch, limit, most):
    monkeypatch.setattr(limits, limit, most)
    assert len(sheet("a,b,c\n1,2,3").rows) == 2
    with pytest.raises(InputError, match=r"week\.csv: .*limit"):
        sheet("a,b,c\n1,2,3\n4")


@pytest.mark.parametrize(
    ("text", "last"),
    [
        ("machine,running_kw\nEAF 1,85000\nEAF 2,70000", ["EAF 2", "70000"]),
        ("Our plant\n\nmachine, running kW\nEAF 1,85000\nLF 1,2000\nCaster 1,900", ["Caster 1", "900"]),
        ("Job 1,5\nJob 2,7", ["Job 2", "7"]),
        ("EAF 1,85000\nLF 1,2000\nCaster,900", ["Caster", "900"]),
        ("Job Saw\nA 1,5\nB 2,5", ["B", "2,5"]),
        ("Times, minutes\nA 1,5 2\nB 2,5 3", ["B", "2,5", "3"]),
    ],
)
def test_a_number_at_the_end_of_a_name_is_told_from_a_decimal_comma(text, last):
    assert read_sheets("a.csv", text.encode())[0].rows[-1] == last

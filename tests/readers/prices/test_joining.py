"""Several price files make one series."""

import pytest

from pfsoas import InputError
from pfsoas.cli import main
from pfsoas.readers.any_files import read_upload
from pfsoas.readers.questions import Hints
from tests.readers.prices.exports import BERLIN, expected, noted, plain, question, read, series, slots, text, workbook

SOME = slots(days=3)
DAYS = SOME[:24], SOME[24:48], SOME[48:]


def join(*contents, **hints):
    files = [(f"{name}.csv", content.encode()) for name, content in zip("abc", contents, strict=False)]
    return read_upload(files, Hints(timezone=BERLIN, **hints)).prices


def in_cents(some):
    return plain([slot._replace(price=slot.price / 10) for slot in some], "time,price (ct/kWh)")


def test_files_join_in_the_order_of_time_whatever_their_units():
    reading = join(plain(DAYS[2]), in_cents(DAYS[0]), plain(DAYS[1]))
    assert (series(reading), reading.currency) == (expected(SOME), "EUR")
    assert noted(reading, "one series of 72 prices")
    assert noted(reading, "b.csv: Prices are taken to be in cents")


def test_the_step_may_change_from_file_to_file():
    quarters = slots("2025-06-15", 1, 15)
    assert series(join(plain(DAYS[0]), plain(quarters))) == expected(DAYS[0] + quarters)


def test_an_overlap_that_agrees_is_taken_once():
    reading = join(plain(SOME[:48]), plain(SOME[24:]))
    assert series(reading) == expected(SOME)
    assert noted(reading, "taken once: 24")


def test_an_overlap_that_disagrees_is_refused_with_both_places():
    with pytest.raises(InputError, match=r"b.csv, row 2.*2025-06-15 00:00.*row 26 of a.csv"):
        join(plain(SOME[:48]), plain([SOME[24]._replace(price=99), *SOME[25:]]))


def test_a_missing_day_stays_a_gap():
    reading = join(plain(DAYS[0]), plain(DAYS[2]))
    assert series(reading) == [*expected(DAYS[0]), (DAYS[1][0].utc, None), *expected(DAYS[2])]
    assert noted(reading, "no price from 2025-06-15 00:00 to 2025-06-15 24:00")


@pytest.mark.parametrize("hours", [2, 24])
def test_one_file_fills_the_gap_in_another(hours):
    reading = join(plain(SOME[:24] + SOME[24 + hours :]), plain(SOME[24 : 24 + hours]))
    assert series(reading) == expected(SOME)
    assert not noted(reading, "no price")


def test_two_currencies_are_refused():
    with pytest.raises(InputError, match=r"in PLN, but those of a\.csv are in EUR"):
        join(plain(DAYS[0]), plain(DAYS[1], "time,PLN/MWh"))


def test_a_unit_given_for_one_file_does_not_overrule_anothers_own():
    assert series(join(in_cents(DAYS[0]), plain(DAYS[1], "time,price"), unit="/MWh")) == expected(SOME[:48])


def test_files_of_other_areas_or_sizes_are_doubted():
    north, south = (
        text("time,area,EUR/MWh", (f"{s.start:%F %R},{area},{s.price * by}" for s in some))
        for area, some, by in (("DK1", DAYS[0], 1), ("DK2", DAYS[1], 10))
    )
    assert [note.code for note in join(north, south).notes[:2]] == ["doubtful_joined_sizes", "doubtful_joined_markets"]


def test_sheets_join_unless_they_disagree():
    def sheet(some, more=0):
        return [["time", "EUR/MWh"], *([slot.start, slot.price + more] for slot in some)]

    assert series(read(workbook(June=sheet(DAYS[0]), Later=sheet(DAYS[1])))) == expected(SOME[:48])
    assert list(question(workbook(North=sheet(SOME), South=sheet(SOME, 1))).choices) == ["North", "South"]


@pytest.mark.parametrize("names", [("prices 1", "prices 2"), ("tariff_06", "tariff_07"), ("Prices", "Prices (1)")])
def test_files_that_look_like_the_clean_form_join_too(names):
    contents = (plain([s._replace(price=s.price / 1000) for s in some], "start,price") for some in DAYS)
    files = [(f"{name}.csv", content.encode()) for name, content in zip(names, contents, strict=False)]
    assert len(read_upload(files, Hints(timezone=BERLIN)).draft.table("tariff").rows) == 48


def test_convert_takes_several_files(tmp_path, capsys):
    paths = [tmp_path / f"{number}.csv" for number in range(3)]
    for path, some in zip(paths, DAYS, strict=True):
        path.write_text(plain(some))
    assert main(["convert", "tariff", *map(str, paths), "--timezone", BERLIN]) == 0
    assert len(capsys.readouterr().out.splitlines()) == 1 + 72

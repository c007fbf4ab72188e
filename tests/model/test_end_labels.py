from datetime import datetime
from zoneinfo import ZoneInfo

import pytest

from pfsoas.language.dates import end_label

BERLIN, SANTIAGO, HAVANA = map(ZoneInfo, ("Europe/Berlin", "America/Santiago", "America/Havana"))


@pytest.mark.parametrize(
    ("moment", "label"),
    [
        (datetime(2027, 1, 1, tzinfo=BERLIN), "Thu 31 Dec 2026 24:00"),
        (datetime(2027, 1, 1), "Thu 31 Dec 2026 24:00"),
        (datetime(2027, 1, 1, 0, 0, 30, tzinfo=BERLIN), "Fri 1 Jan 2027 00:00"),
        (datetime(2027, 1, 1, 1, tzinfo=BERLIN), "Fri 1 Jan 2027 01:00"),
        (datetime(2026, 9, 6, 1, tzinfo=SANTIAGO), "Sat 5 Sep 2026 24:00"),  # the clocks skip midnight
        (datetime(2026, 11, 1, tzinfo=HAVANA), "Sat 31 Oct 2026 24:00"),  # the clocks show midnight twice
        (datetime(2026, 11, 1, tzinfo=HAVANA, fold=1), "Sun 1 Nov 2026 00:00"),
    ],
)
def test_an_end_at_midnight_belongs_to_the_day_that_ends(moment, label):
    assert end_label(moment) == label

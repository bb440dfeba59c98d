import math

import pytest

from peatdash.formats.tables.degrees import counts_down, degrees_in


@pytest.mark.parametrize(
    "cell",
    ["-1,5", -1.5, "1°30'00\" LS", "S 1° 30.000'", "1.5S", "1 30 0 S", "-1º30’", "1:30:00 south"],
)
def test_every_spelling_of_one_latitude(cell):
    assert degrees_in(cell) == -1.5


@pytest.mark.parametrize("cell", ["1°75'", "-1.5 N", "1.5°30'", "1 2 3 4", "near the road", ""])
def test_what_is_no_latitude_is_not_guessed(cell):
    assert math.isnan(degrees_in(cell))


def test_a_header_may_give_the_hemisphere():
    assert degrees_in("1.5", down=counts_down("Lintang (LS)")) == -1.5
    assert degrees_in("1.5 LU", down=True) == 1.5
    assert not counts_down("Lintang (LU/LS)")


def test_a_spreadsheet_s_scientific_format_is_read():
    assert [degrees_in(text) for text in ("-2.5E+00", "1,145e+02")] == [-2.5, 114.5]

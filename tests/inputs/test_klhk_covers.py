import pytest

from peatdash.formats.decoding import Upload
from peatdash.messages import InputError
from tests.support.input_files import read_strata
from tests.support.tables import worded


def opened(*rows):
    head = "name;area_ha;land_cover;canal_distance_m;canal_spacing_m;crop\n"
    return read_strata(Upload("strata.csv", (head + "\n".join(rows)).encode()), start_year=2026)


@pytest.mark.parametrize(
    ("row", "cover", "crop", "code"),
    [
        ("HUTAN RAWA SEKUNDER / bekas tebangan;;;", "B", None, 20051),
        ("Secondary swamp forest;300;;", "C", None, 20051),
        ("2005;;2000;", "C", None, 2005),
        ("2005;4000;;", "A", None, 2005),
        ("Belukar rawa;;;", "D", None, 20071),
        ("Hutan Tanaman;;;", "E", "acacia", 2006),
        ("Perkebunan;;;sago", "E", "sago", 2010),
    ],
)
def test_klhk_names_and_codes_give_a_class(row, cover, crop, code):
    [stratum] = opened(f"A;10;{row}").scenario.strata
    assert (stratum.land_cover, stratum.klhk_code) == (cover, code)
    assert crop in (None, stratum.crop)


def test_what_was_assumed_is_said():
    said = worded(opened("A;10;20051;;;", "B;5;Perkebunan;;;", "C;7;D;;;").notes)
    assert "Hutan rawa sekunder → B, Perkebunan → E" in said
    assert "over 1,500 m from a large canal, as its row does not say: 1, the first in row 2" in said
    assert "such as oil palm for “Perkebunan”: 1, the first in row 3" in said


def test_land_with_no_class_is_refused_by_row():
    with pytest.raises(InputError, match=r"row 3.*no class for “Tubuh air”"):
        opened("A;10;D;;;", "B;5;5001;;;")

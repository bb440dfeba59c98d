"""Tables of strata as offices and GIS software write them."""

import json

import pytest

from peatdash.formats.decoding import Upload
from peatdash.formats.tables import Reading
from peatdash.messages import InputError
from tests.support.answers import followed
from tests.support.input_files import read_strata

HEAD = "Nama,Luas (ha),Tutupan lahan"


def areas(*lines, **reading):
    opened = read_strata(Upload("a.csv", "\n".join(lines).encode()), Reading(**reading))
    return [stratum.area_ha for stratum in opened.scenario.strata]


@pytest.mark.parametrize(
    "rows",
    [
        ["I. Budidaya,30,", "a,10,E", "b,20,E", "II. Lindung,45,", "c,45,D"],
        ["I. Budidaya,30,", "a,10,E", "b,20,E", "II. Lindung,45,", "c,45,D", "Total,75,"],
        ["a,10,E", "b,20,E", "Afdeling 1,30,", "c,45,D", "Afdeling 2,45,"],
        ["a,10,E", "b,20,E", "c,45,D", ",75,"],
    ],
)
def test_a_section_s_own_row_is_not_more_land(rows):
    assert areas(HEAD, *rows) == [10, 20, 45]


@pytest.mark.parametrize("rows", [["x,31,", "a,10,E", "b,20,E"], ["x,10,", "a,10,E"]])
def test_any_other_row_with_no_cover_is_refused(rows):
    with pytest.raises(InputError, match=r"row 2.*missing"):
        areas(HEAD, *rows)


@pytest.mark.parametrize("header", ["Nama Desa", "Kab./Kota", "Owner", "OBJECTID", "Shape_Area"])
def test_a_header_that_says_where_or_whose_is_no_error(header):
    assert areas(f"{HEAD},{header}", "a,10,E,7") == [10]


@pytest.mark.parametrize("header", ["Luas desa", "TMAT lama", "Colour"])
def test_any_other_is(header):
    with pytest.raises(InputError, match="not known"):
        areas(f"{HEAD},{header}", "a,10,E,7")


def test_a_column_that_skips_rows_needs_no_other_leave():
    assert areas(f"{HEAD},Aktif", "a,10,E,ya", "b,20,E,tidak", skip_rows=["Aktif=tidak"]) == [10]


def test_an_attribute_table_is_read_by_its_codes():
    assert areas("FID,NAMOBJ,PL2022,LUAS_HA", "1,a,2010,10", "2,b,20071,20") == [10, 20]
    with pytest.raises(InputError, match="land_cover"):
        areas("FID,NAMOBJ,Tahun,LUAS_HA", "1,a,2010,10", "2,b,2014,20")


def test_the_area_of_peat_is_offered_before_the_whole_area(command, tmp_path):
    (tmp_path / "a.csv").write_text(f"{HEAD},Luas gambut (ha)\na,100,E,60")
    _, output = followed(command, "run", tmp_path / "a.csv", "--format=json")
    assert json.loads(output)["area_ha"] == 60


HEADED = ["Utara,55,E", "a,30,E", "b,25,E", "Selatan,47,E", "c,35,E", "d,12,E"]


@pytest.mark.parametrize(
    "rows",
    [
        [*HEADED, "Kebun Sei Nilo,102,E"],
        [*HEADED, "Whole estate,102,E"],
        [*HEADED, "Total,102,"],
        ["Kebun,102,E", *HEADED[::-1]],
    ],
)
def test_a_grand_total_does_not_hide_the_sums_above_it(command, tmp_path, rows):
    (tmp_path / "a.csv").write_text("\n".join([HEAD, *rows]))
    _, output = followed(command, "run", tmp_path / "a.csv", "--format=json")
    assert json.loads(output)["area_ha"] == 102


def test_blocks_of_standard_sizes_add_up_by_chance():
    sizes = [50, 25, 25, 100, 50, 50]
    assert areas(HEAD, *(f"b{n},{size},D" for n, size in enumerate(sizes))) == sizes


def test_a_year_saved_as_a_float_and_klhk_s_abbreviations_are_read():
    text = f"{HEAD},Tahun kebakaran,Tanggal survei\na,1,Hrp,2015.0,1/2/24\nb,2,Pk,,\nc,3,B,,"
    strata = read_strata(Upload("a.csv", text.encode())).scenario.strata
    assert [(s.land_cover, s.klhk_code) for s in strata] == [("A", 2005), ("E", 2010), ("B", None)]
    assert strata[0].fire_years == (2015,)

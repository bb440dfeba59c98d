import io
import json
from datetime import date

import pytest
import xlsxwriter

import peatdash
from peatdash.formats.decoding import Upload
from peatdash.formats.tables import Reading, read_table
from peatdash.formats.tables.headers import candidates
from peatdash.inputs import strata_table
from peatdash.model import units
from peatdash.model.scenario import Stratum
from peatdash.text import Say
from tests.support.input_files import read_strata

FRIENDLY = """Daftar stratum
No;Nama;Luas (ha);Tutupan lahan;Tanaman;TMAT (cm);Peluang kebakaran (%);Tahun kebakaran;Disekat
1;Kebun;1.200;Perkebunan atau pertanian;Kelapa sawit;57,5;;;tidak
2;Semak;300;d;-;;5;1997, 2015;
;Jumlah;1.500
"""


@pytest.fixture
def saved(tmp_path):
    def save(text, name="strata.csv"):
        (tmp_path / name).write_text(text, "utf-8")
        return tmp_path / name

    return save


def test_every_key_that_a_user_enters_has_a_column():
    assert {c.key for c in strata_table.columns()} == set(Stratum.model_fields) - {
        "sources",
        "map_part",
    }


def test_friendly_headers_and_labels(saved):
    estate, shrub = peatdash.load(saved(FRIENDLY)).strata
    assert (estate.area_ha, estate.crop, estate.water_table_depth_m) == (1200, "oil_palm", 0.575)
    assert (shrub.land_cover, shrub.fire_probability, shrub.fire_years) == ("D", 0.05, (1997, 2015))
    assert (estate.blocked, shrub.blocked, shrub.water_table_depth_m) == (False, True, None)


@pytest.mark.parametrize("form", ["csv", "xlsx"])
@pytest.mark.parametrize("language", ["en", "id"])
def test_templates_and_downloads_read_back(form, language):
    say = Say(language)
    scenario, notes, *_ = read_strata(Upload("t", strata_table.template(say, form)), None, 2027)
    assert (scenario.area_ha, scenario.strata[1].fire_probability, notes) == (2450, 0.05, [])
    odd = {"name": "=1+1", "area_ha": 1.234, "land_cover": "D", "distance_bands": [[50, 1.234]]}
    odd |= {"water_table_depth_m": -0.01234, "fire_probability": 0.005}
    for strata in ([Stratum.check(odd)], *(u.scenario().strata for u in units.bundled().values())):
        upload = Upload("t", strata_table.write_strata(strata, say, form))
        found = read_strata(upload, None, 2100).scenario.strata
        assert list(found) == [stratum.changed(sources={}) for stratum in strata]


def test_a_cell_formatted_as_a_percentage_is_not_divided_again():
    out = io.BytesIO()
    with xlsxwriter.Workbook(out) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["name", "area_ha", "land_cover", "Fire chance (%)"])
        sheet.write_row(1, 0, ["A", 1, "D"])
        sheet.write(1, 3, 0.05, book.add_format({"num_format": "0%"}))
    upload = Upload("t.xlsx", out.getvalue())
    assert read_strata(upload).scenario.strata[0].fire_probability == 0.05
    reading = Reading().answered("units.fire_probability", "fraction")
    assert read_strata(upload, reading).scenario.strata[0].fire_probability == 0.05


def test_the_flags_supply_what_a_table_lacks_and_override_a_file(command, saved, fixtures):
    code, _, err = command("run", saved(FRIENDLY, "strata.txt"))
    assert code == 0
    assert f"starts in {date.today().year}" in err
    for file in (saved(FRIENDLY), fixtures / "format_1/small/scenario.toml"):
        flags = ("--start-year", 2040, "--years", 5, "--target-m", "0,2", "--format", "json")
        scenario = peatdash.load(file, start_year=2040, years=5, target_m=0.2)
        assert (scenario.start_year, scenario.project.water_table_target_m) == (2040, 0.2)
        printed = json.loads(command("run", file, *flags)[1])
        assert ("Columns not used: No." in printed["reading_notes"]) == (file.suffix != ".toml")
        assert printed | {"reading_notes": []} == peatdash.run(scenario).to_dict()


@pytest.mark.parametrize(
    ("text", "words", "flags"),
    [
        ("name,area_ha,land_cover\nA,1.200,D", "--decimal comma", ["--decimal", "comma"]),
        ("name,area (ac),land_cover\nA,1,D", "--unit area_ha=ha", ["--unit", "area_ha=m2"]),
        ("name,aera,land_cover\nA,1,D", "Did you mean Area?", ["--column", "area_ha=aera"]),
        ("name,area,land_cover,slope\nA,1,D,3", "--ignore HEADER", ["--ignore", "slope"]),
        ("name,area,class,fire chance\nA,1,D,1", "no unit", ["--unit", "fire_probability=%"]),
    ],
)
def test_a_refusal_names_the_flag_that_mends_it(command, saved, text, words, flags):
    code, out, err = command("run", saved(text))
    assert (code, out) == (2, "")
    assert words in err
    assert command("run", saved(text), *flags)[0] == 0


def test_the_scenario_checks_name_row_and_column(command, saved):
    err = command("run", saved("Nama,Luas,Kelas,Tahun kebakaran\nA,-1,D,\n\nB,1,D,2290"))[2]
    assert "strata.csv, row 2, column “Luas”: -1.0 is too small" in err
    assert "strata.csv, row 4, column “Tahun kebakaran”: 2290" in err


@pytest.mark.parametrize(
    "text",
    [
        "name,area_ha,land_cover,water_table_depth_m,water_table_year,water_table_error_m,"
        "canal_water_depth_m\nA,1,D,0.3,2012,0.04,0.8",
        "Name,Area (ha),Class,Water table (cm),Water table year,Water table SE (cm),"
        "Canal water level (m)\nA,1,D,30,2012,4,0.8",
        "Nama;Luas (ha);Kelas;TMAT (m);Tahun TMAT;Galat TMAT (cm);Tinggi muka air kanal (cm)\n"
        "A;1;D;0,3;2012;4;80",
    ],
)
def test_a_depths_date_and_error_and_the_canals_level(saved, text):
    (stratum,) = peatdash.load(saved(text)).strata
    keys = ("water_table_depth_m", *strata_table.MEASURED)
    assert [getattr(stratum, key) for key in keys] == [0.3, 2012, 0.04, 0.8]


def test_no_header_means_two_columns():
    for column in strata_table.columns():
        for name in (column.key, *column.label.values(), *column.aliases, *column.fallbacks):
            for header in (name, f"{name} (cm)", f"{name}_m"):
                meant = {each.key for each in strata_table.columns() if candidates(each, [header])}
                assert meant <= {column.key}, header


def test_impossible_levels_and_dates_are_refused_by_row(command, saved):
    head = "name,area_ha,land_cover,Canal level (cm),Year measured\nA,1,D,50,2020\n"
    code, _, err = command("run", saved(head + "B,1,D,-20,"), "--start-year", 2027)
    assert code == 2
    assert "row 3, column “Canal level (cm)”, converted to m: −0.2 puts the canal's water" in err
    code, _, err = command("run", saved(head + "B,1,D,,2031"), "--start-year", 2027)
    assert code == 2
    assert "row 3, column “Year measured”: 2031 is after the first projected year, 2027" in err


@pytest.mark.parametrize("language", ["en", "id"])
def test_the_rare_columns_are_in_the_template_and_otherwise_only_where_given(language):
    def keys(content):
        table = read_table(Upload("t.csv", content), strata_table.columns())
        return [key for key in strata_table.MEASURED if key in table]

    say, bare = Say(language), Stratum(name="A", area_ha=1, land_cover="D")
    assert keys(strata_table.template(say, "csv")) == list(strata_table.MEASURED)
    assert keys(strata_table.write_strata([bare], say, "csv")) == []
    measured = bare.changed(canal_water_depth_m=0.855)
    written = strata_table.write_strata([measured], say, "csv")
    assert keys(written) == ["canal_water_depth_m"]
    assert read_strata(Upload("t.csv", written)).scenario.strata == (measured,)

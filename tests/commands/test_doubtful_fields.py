"""Fields that only seem to hold what is wanted, and those that hold it under another name."""

import json
import re
import shlex

import numpy as np
import pytest
import shapely

import peatdash
from tests.support.site import box, canal, geojson, map_layers, raster

LAND = geojson(box(0, 1500, name="Blok"))
_SHAPES = {"canals": lambda n: canal(500 * n)[0], "dams": lambda n: shapely.Point(0, 300 * n)}


def layer(role, fields):
    """A feature for each value. A polygon has 100 ha."""
    shape = _SHAPES.get(role, lambda n: box(500 * n, 500 * n + 500)[0])
    rows = [dict(zip(fields, row, strict=True)) for row in zip(*fields.values(), strict=True)]
    return geojson(*((shape(n), row) for n, row in enumerate(rows)))


@pytest.fixture
def read(command, tmp_path):
    """Follows each first suggestion. Gives the JSON with the strata, the questions, the notes."""

    def run(role, content, *flags, name="layer.json"):
        path, out, land = tmp_path / name, tmp_path / "s.toml", tmp_path / "land.json"
        path.write_bytes(content if isinstance(content, bytes) else layer(role, content))
        land.write_bytes(LAND)
        words = ["landscape", "--out", out, "--cell-m", 100, "--format", "json", *flags]
        words += [f"--{role.replace('_', '-')}", path]
        words += [] if role == "land_cover" else ["--cover", "D"]
        words += [] if role in ("boundary", "peat", "land_cover") else ["--boundary", land]
        for questions in range(3):
            code, output, errors = command(*words)
            if code == 0:
                strata = peatdash.load(out).strata
                return json.loads(output) | {"strata": strata}, questions, errors
            offer = re.search(r"Answer with (.*?)(?:, or --|$)", errors.strip())
            if offer is None:
                return None, questions, errors
            words += shlex.split(re.sub(r"\|\S+", "", offer[1]))
        raise AssertionError(errors)

    return run


@pytest.mark.parametrize(
    ("fields", "name", "questions", "years"),
    [
        ({"TGL_IZIN": ["2009-03-14"]}, "terbakar_2019", 1, {(2019,)}),
        ({"PermitDate": ["2009-03-14"]}, "burn2015", 1, {(2015,)}),
        ({"THN_PETA": [2024]}, "karhutla_2019", 1, {(2019,)}),
        ({"THN_PETA": [2019]}, "karhutla_2019", 0, {(2019,)}),
        ({"TAHUN": [2015]}, "peta_2024", 0, {(2015,)}),
        ({"THN_TNM": [2010], "KEJADIAN": ["14/09/2015"]}, "x", 0, {(2015,)}),
        ({"harvest_year": [2010], "Incident": ["2019-09-01"]}, "x", 0, {(2019,)}),
        ({"TAHUN": [2010], "KEBAKARAN": ["2019-09-01"]}, "x", 1, {(2019,)}),
        ({"TAHUN": [2019], "KEBAKARAN": ["2019-09-01"]}, "x", 0, {(2019,)}),
        ({"map_year": [2024, 2024], "period": ["Sep 2015", "Okt-19"]}, "x", 1, {(2015,), (2019,)}),
        ({"THN_SURVEI": [2024], "KET": ["Terbakar 2015"]}, "x", 1, {(2015,)}),
        ({"YOP": [2010], "plant_yr": [2010], "note": ["Fire of 2015"]}, "x", 1, {(2015,)}),
        ({"TGL_PRA": ["2018-11-20"], "TGL_PASCA": ["2019-10-28"]}, "x", 0, {(2019,)}),
        ({"TGL_SK": ["2009-03-14"], "B2015": [1], "B2019": [1]}, "x", 0, {(2015, 2019)}),
        ({"first_year": [2006, 2019], "last_year": [2015, 2019]}, "x", 0, {(2006, 2015), (2019,)}),
        ({"THN_BAKAR": [2015], "THN_RESTOR": [2018]}, "x", 0, {(2015,)}),
        ({"budget_year": [2021], "fire_date": ["2019-09-01"]}, "x", 0, {(2019,)}),
        ({"THN_BAKAR": [2015], "THN_ULANG": [2019]}, "x", 1, {(2015,)}),
        ({"THN_1": [2015, 2019], "THN_2": [2019, 0]}, "x", 0, {(2015, 2019), (2019,)}),
    ],
)
def test_only_a_fire_s_date_gives_its_year(read, fields, name, questions, years):
    found, asked, _ = read("burns", fields, name=f"{name}.json")
    assert ({each.fire_years for each in found["strata"]} - {()}, asked) == (years, questions)


@pytest.mark.parametrize(("field", "questions"), [("THN_HGU", 0), ("data_year", 1)])
def test_a_stated_year_outranks_some_other_date(read, field, questions):
    found, asked, _ = read("burns", {field: [2009]}, "--year-burnt", 2019)
    assert ({each.fire_years for each in found["strata"]}, asked) == ({(), (2019,)}, questions)


@pytest.mark.parametrize(
    ("role", "fields", "flags", "note"),
    [
        ("burns", {"THN_PETA": [2019]}, [], "is taken as when the scars burnt"),
        ("burns", {"tahun": [2019], "FREKUENSI": [3]}, [], "burnt more often"),
        ("burns", {"year": [2019], "n_fires": [2]}, [], "burnt more often"),
        ("burns", {"yr1": [2015], "yr2": [2019]}, ["--field", "burn_year=yr1"], "different fires"),
        ("canals", {"TIPE": ["Primer", "Parit cacing"]}, [], "usually narrow"),
        ("canals", {"ukuran": ["1200 x 8 x 3", "900 x 2 x 1"]}, [], "are not read"),
        ("canals", {"name": ["MC 1", "Estate boundary"]}, [], "counted as open canals"),
        ("dams", {"name": ["Sekat 1", "Piezometer 4"]}, [], "counted as standing dams"),
        ("dams", {"jenis": ["Sekat", "Pintu air"]}, [], "counted as standing dams"),
        ("boundary", {"nama": ["PT Jaya", "Enklave 1"]}, [], "counted as units"),
        ("boundary", {"nama": ["A", "B"], "KET": ["HGU", "Enclave"]}, [], "counted as units"),
        ("boundary", {"ENCLAVE": ["Tidak", "Ya"]}, [], "counted as units"),
        ("boundary", {"nama": ["Desa A"] * 2, "KET": ["HGU", "Luar HGU"]}, [], "counted as units"),
        ("boundary", {"name": ["A"] * 2, "ispo": ["In", "Excluded"]}, [], "counted as units"),
        ("boundary", {"name": ["A"] * 2, "note": ["", "Excluded from sale"]}, [], "as units"),
        ("peat", {"LETAK": ["Dalam KHG", "Luar KHG"]}, [], "counted as peat"),
        ("canals", {"PENANGANAN": ["Urug", "Biarkan"]}, [], "counted as open canals"),
        ("canals", {"OPSI": ["Tabat", "Timbun"]}, [], "counted as open canals"),
        ("canals", {"status_sertifikat": ["Sudah", "Belum"]}, [], "counted as open canals"),
    ],
)
def test_weak_evidence_gets_a_note(read, role, fields, flags, note):
    _, asked, notes = read(role, fields, *flags)
    assert (asked, note in notes) == (0, True)


@pytest.mark.parametrize(
    ("role", "fields", "questions", "used"),
    [
        ("dams", {"Type": ["Earth dam", "Box culvert", "Water level logger"]}, 0, 1),
        ("dams", {"Asset": ["Peat dam", "Monitoring well", "Pump"]}, 0, 1),
        ("dams", {"KEGIATAN": ["Sekat Kanal", "Sumur Bor", "Penimbunan kanal"]}, 0, 1),
        ("dams", {"URAIAN": ["Pembuatan tabat", "Pemasangan alat pantau TMA"]}, 0, 1),
        ("dams", {"BANGUNAN": ["Kayu", "Gorong-gorong"]}, 0, 1),
        ("dams", {"lokasi": ["Sekat lama", "Dekat jembatan"], "cond": ["Working well"] * 2}, 0, 2),
        ("dams", {"type": ["Dam with culvert", "Spillway"], "gauge": ["Logger", "None"]}, 0, 2),
        ("peat", {"SOIL1": ["Haplohemists"] * 2, "SOIL2": ["Endoaquepts", "Haplohemists"]}, 0, 2),
        ("peat", {"soil": ["Peat", "Clay"], "minor_soil": ["Clay", "Peat"]}, 0, 1),
        ("peat", {"TANAH": ["Organosol"], "TANAH_3": ["Gleisol"]}, 0, 1),
        ("peat", {"KELAS1": ["Basah", "Basah"], "KELAS2": ["Gambut", "Mineral"]}, 0, 1),
        ("peat", {"tanah": ["Gambut", "Kerangas"], "KELAS_GBT": ["> 3 m", "50-100 cm"]}, 0, 2),
        ("peat", {"tanah": ["Gambut", "Bergambut"], "KELAS_GBT": ["> 3 m", "< 50 cm"]}, 1, 1),
        ("peat", {"LITOLOGI": ["Endapan gambut", "Batupasir dan batulempung"]}, 1, 1),
        ("peat", {"geology": ["Peat", "Marine clay and silt, recent", "Granite"]}, 1, 1),
        ("peat", {"name": ["Peat deposits", "Minas Formation"]}, 1, 1),
        ("peat", {"LITH": ["Peat", "Alluvium"]}, 1, 1),
        ("peat", {"geology": ["Alluvium", "Minas Formation"]}, 0, 2),
        ("peat", {"nama": ["Gambut", "Pasir Putih", "Bukit Batu"]}, 0, 3),
        ("canals", {"name": ["Main canal", "Concession boundary", "Access road"]}, 1, 1),
        ("canals", {"nama": ["Parit 1", "Batas Desa", "Parit batas"]}, 1, 2),
        ("canals", {"Layer": ["MAIN_DRAIN", "ESTATE_BNDRY"]}, 1, 1),
        ("canals", {"nama": ["Kanal 1", "Batas Blok"], "jenis": ["Kanal", "Kanal"]}, 0, 2),
        ("canals", {"name": ["Canal 1", "3rd lateral", "Along the road"]}, 0, 3),
        ("peat", {"FUNGSI_KHG": ["Lindung", "Budidaya", "Bukan KHG"]}, 1, 2),
        ("peat", {"zone": ["Protection", "Outside PHU"]}, 1, 1),
        ("peat", {"FEG": ["Lindung Ekosistem Gambut", "Non Ekosistem Gambut"]}, 1, 1),
        ("peat", {"FEG": ["Lindung", "Non KHG"], "tanah": ["Gambut", "Gambut"]}, 0, 2),
        ("canals", {"asset": ["Field drain", "Harvest road", "Flood bund"]}, 1, 1),
        ("canals", {"descr": ["Main canal", "Estate road"]}, 1, 1),
        ("canals", {"INFRA": ["Parit", "Jalan produksi", "Tanggul keliling"]}, 1, 1),
        ("canals", {"type": ["Drain", "Road", "Ring bund", "Bund drain"]}, 1, 2),
        ("canals", {"descr": ["Main canal", "Dug for the estate road"]}, 0, 2),
        ("canals", {"activity": ["Canal blocking", "Backfill"], "status": ["Planned"] * 2}, 0, 2),
        ("canals", {"JENIS_KEG": ["Sekat kanal", "Normalisasi"], "PROGRES": ["Belum"] * 2}, 0, 2),
        ("canals", {"KEGIATAN": ["Kanal baru", "Tabat"], "STATUS": ["Rencana", "Selesai"]}, 0, 1),
        ("canals", {"KEGIATAN": ["Tabat"] * 2, "STATUS_KANAL": ["Rencana", "Ada"]}, 0, 1),
        ("canals", {"KEGIATAN": ["Tabat"] * 2, "STATUS": ["Ditimbun", "Rencana"]}, 0, 1),
        ("canals", {"jenis_pekerjaan": ["Pemeliharaan", "Usulan peningkatan"]}, 0, 2),
        ("canals", {"KEGIATAN": ["Tabat", "Penimbunan kanal"], "STATUS": ["Selesai"] * 2}, 1, 1),
        ("canals", {"JENIS_KEG": ["Kanal", "Sekat kanal"]}, 0, 1),
        ("canals", {"activity": ["New canal, block A", ""], "status": ["Planned", "Dug"]}, 0, 1),
        ("canals", {"STATUS_GALI": ["Sudah", "Belum"]}, 1, 1),
        ("canals", {"L_ATAS": [8, 2], "L_BAWAH": [6, 1]}, 0, 1),
        ("canals", {"TOP_W": [8, 2], "L_M": [3, 3]}, 0, 1),
        ("canals", {"W_cm": [800, 200]}, 0, 1),
        ("canals", {"LBR_BWH": [4, 1], "LBR_ATAS": [8, 2]}, 1, 1),
        ("canals", {"size": ["8x6x3", "1,5 x 1 x 1"]}, 1, 1),
        ("canals", {"lebar": ["8 x 3 m", "150 x 100 cm"]}, 0, 1),
        ("canals", {"size": ["8x6x3", "6x4x3"]}, 0, 2),
        ("boundary", {"nama": ["PT A"] * 2, "STATUS": ["HGU", "Di luar HGU"]}, 1, 1),
        ("boundary", {"name": ["A"] * 2, "use": ["Planted", "Village enclave"]}, 1, 1),
        ("boundary", {"name": ["A"] * 2, "ENCLAVE": ["Tidak", "Ya"]}, 1, 1),
        ("boundary", {"name": ["A", "B"], "KET": ["Termasuk enclave", "Tanpa enclave"]}, 0, 2),
    ],
)
def test_which_features_count(read, role, fields, questions, used):
    found, asked, _ = read(role, fields)
    assert (found["read"][role]["features_used"], asked) == (used, questions)


@pytest.mark.parametrize(
    ("fields", "field"),
    [
        ({"SK": ["SK.1", "SK.2"], "PEMEGANG_HGU": ["Jaya", "Maju"]}, ["PEMEGANG_HGU"]),
        ({"IUP": ["PT. Jaya", "CV Maju"]}, ["IUP"]),
        ({"owner": ["Jaya", "Jaya"]}, []),
    ],
)
def test_a_holder_names_a_unit_that_has_no_other_name(read, fields, field):
    account = read("boundary", fields)[0]["read"]["boundary"]
    assert [each["field"] for each in account["fields"]] == field


def burnt_ha(found):
    areas = {}
    for each in found["strata"]:
        for year in each.fire_years:
            areas[year] = areas.get(year, 0) + round(each.area_ha)
    return areas


def burn_raster(values):
    return raster(np.tile(np.array(values, "int32"), (4, 1)), 500, north=2000)


@pytest.mark.parametrize(
    ("values", "flags", "questions", "areas"),
    [
        ([240, 0, 270], [], 1, {2019: 200}),
        ([240, 0, 270], ["--year-burnt", 2019], 0, {2019: 200}),
        ([240, 0, 270], ["--year-burnt", 2019, "--field", "burn_year="], 0, {2019: 200}),
        ([240, -1, -2], ["--year-burnt", 2019], 0, {2019: 100}),
        ([240, 999, 9998], ["--year-burnt", 2019], 0, {2019: 100}),
        ([1, 0, -1], ["--year-burnt", 2019], 0, {2019: 100}),
        ([2015, -1, 2018], [], 0, {2015: 100, 2018: 100}),
        ([2015, 0, 2018], ["--year-burnt", 2019], 0, {2015: 100, 2018: 100}),
        ([2015250, 0, -2], [], 0, {2015: 100}),
    ],
)
def test_only_a_raster_s_burnt_cells_count(read, values, flags, questions, areas):
    found, asked, _ = read("burns", burn_raster(values), *flags, name="ba_2019.tif")
    assert (burnt_ha(found), asked) == (areas, questions)


@pytest.mark.parametrize(
    ("values", "said"), [([0, 1, 2], "counted as burnt land"), ([0, -1, -2], "every feature is")]
)
def test_a_burn_raster_of_bare_codes_or_of_no_fire_says_so(read, values, said):
    _, asked, errors = read("burns", burn_raster(values), "--year-burnt", 2019, name="ba.tif")
    assert (asked, said in errors) == (0, True)


def test_polygons_from_a_raster_of_days_are_asked_about(read):
    found, asked, _ = read("burns", {"DN": [0, 240, -2]}, "--year-burnt", 2019)
    assert (burnt_ha(found), asked) == ({2019: 100}, 1)


@pytest.mark.parametrize(
    ("remark", "is_asked"),
    [
        ("beside a rubber estate", False),
        ("Dekat kebun sawit", False),
        ("Settlement nearby", False),
        ("Usulan HTI", False),
        ("Oil palm near the road", True),
    ],
)
def test_a_remark_on_other_land_casts_no_doubt_on_a_letter(remark, is_asked):
    layers = map_layers(land_cover=[box(0, 500, land_cover="A", remarks=remark)])
    assert bool(layers.account("land_cover").contrary) == is_asked


def test_an_enclave_that_is_drawn_on_its_concession_is_said_to_count_still(read):
    drawn = geojson(box(0, 1500, name="A", KET="HGU"), box(500, 900, name="A", KET="Enclave"))
    assert "their land still counts" in read("boundary", drawn)[2]


@pytest.mark.parametrize(
    ("fields", "names"),
    [
        ({"WADMKD": ["Jaya"] * 2, "WADMKC": ["Hulu", "Hilir"]}, ["Jaya (Hulu)", "Jaya (Hilir)"]),
        ({"village_name": ["A"] * 2, "district": ["N", "S"]}, ["A (N)", "A (S)"]),
        ({"NAMOBJ": ["A"] * 2, "KODE_DESA": ["16.01", "16.02"]}, ["A (16.01)", "A (16.02)"]),
        ({"NAMA_DESA": ["A"] * 2, "KEC": ["N", "N"], "LUAS_DESA": [1, 2]}, ["A"]),
        ({"NAMA_KHG": ["A"] * 2, "KODE_DESA": [1, 2], "KAB": ["N", "S"]}, ["A"]),
        ({"NAMOBJ": ["PT A"] * 2, "DESA": ["X", "Y"], "KEC": ["N", "S"]}, ["PT A"]),
    ],
)
def test_villages_of_one_name_are_told_apart(read, fields, names):
    found, _, notes = read("boundary", fields)
    assert len(found["strata"]) == len(names)
    if len(names) > 1:
        assert [each.name.partition(":")[0] for each in found["strata"]] == names
    assert ("share a name" in notes) == (len(names) > 1)


def test_other_namesakes_that_lie_apart_in_two_districts_get_a_note(read):
    apart = geojson(box(0, 500, name="A", KAB="N"), box(900, 1500, name="A", KAB="S"))
    assert "lie apart and in different districts" in read("boundary", apart)[2]


@pytest.mark.parametrize(
    "fields",
    [
        {"PL2011_ID": [2005, 20051], "PL2022_ID": [20071, 20071]},
        {"PL96_ID": [2005, 2005], "PL22_ID": [20071, 20071], "PL06_ID": [2005, 20051]},
        {"cover_before": [2005, 20051], "cover_now": [20071, 20071]},
        {"PL2011": [2005, 20051], "PL2022": ["Br", "Br"]},
    ],
)
def test_the_latest_land_cover_is_offered_first(read, fields):
    classes = ["--class", "Br=D"] if "PL2022" in fields else []
    found, asked, _ = read("land_cover", fields, *classes)
    assert ({each.land_cover for each in found["strata"]}, asked) == ({"D"}, 1)


@pytest.mark.parametrize(("low", "high"), [("ContourMin", "ContourMax"), ("DARI_M", "SAMPAI_M")])
def test_contours_are_asked_about_and_the_deepest_has_an_overlap(read, low, high):
    nested = geojson(box(0, 1000, **{low: 1, high: 2}), box(500, 1000, **{low: 2, high: 4}))
    found, _, _ = read("peat", nested)
    assert {each.peat_depth_m for each in found["strata"]} == {1.5, 3}


@pytest.mark.parametrize("depths", [(-1.5, -3.2, -5.1), (-150, -320, 0), (-2, -2, -2)])
def test_depths_below_zero_are_not_offered_as_no_data(read, depths):
    cells = raster(np.tile(np.array(depths, "float32"), (4, 1)), 500, north=2000)
    for role, content in (("depth", cells), ("peat", {"depth": depths})):
        name = "x.tif" if role == "depth" else "x.json"
        found, asked, errors = read(role, content, "--depth-unit", "cm", name=name)
        assert (found, asked, "multiply by −1" in errors) == (None, 0, True)

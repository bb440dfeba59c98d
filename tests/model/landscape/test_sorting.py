import pytest
import shapely

from peatdash.messages import InputError, Question
from tests.support.site import box, canal, map_layers, scenario

SHRUB = [box(0, 3000, code=20071)]


def layers_of(role, choices=None, **fields):
    """A feature for each value of the fields."""
    shape = {
        "canals": lambda n: canal(500 * n)[0],
        "dams": lambda n: shapely.Point(500 * n, 100),
    }.get(role, lambda n: box(500 * n, 500 * n + 500)[0])
    rows = [dict(zip(fields, row, strict=True)) for row in zip(*fields.values(), strict=True)]
    features = [(shape(n), row) for n, row in enumerate(rows)]
    return map_layers(choices, land_cover=SHRUB, **{role: features})


@pytest.mark.parametrize(
    ("role", "fields", "kept"),
    [
        ("peat", {"JENIS": ["Gambut", "Gambut", "Mineral"]}, "110"),
        ("peat", {"soil_type": ["Peat soil", "mineral soil", "Water body"]}, "100"),
        ("peat", {"tnh_gambut": ["Gambut", "Non Gambut", "Bukan lahan gambut"]}, "100"),
        ("peat", {"KET": ["Kubah gambut", "non-peat"]}, "10"),
        ("peat", {"x1": ["Gambut", "Tanah Mineral"]}, "10"),
        ("peat", {"is_peat": [1, 0, 1]}, "101"),
        ("peat", {"isPeat": [True, False]}, "10"),
        ("peat", {"GAMBUT": ["Ya", "Tidak"]}, "10"),
        ("peat", {"JNTNH1": ["Typic Haplohemists", "Typic Endoaquepts", "Entisols"]}, "100"),
        ("peat", {"jenis": ["Saprik", "Hemik"], "substratum": ["Liat", "Pasir"]}, "11"),
        ("peat", {"fungsi": ["Lindung", "Budidaya"], "desa": ["Sungai Tohor", "Air"]}, "11"),
        ("peat", {"soil": ["Peat over clay", "Deep peat", "Hemists/Mineral"]}, "111"),
        ("peat", {"JENIS": ["Gambut", "Gambut"], "TANAH_BWH": ["Liat", "Pasir"]}, "11"),
        ("peat", {"jenis": ["Gambut", "Gambut"], "tanah_mineral": ["Liat", "Pasir"]}, "11"),
        ("peat", {"MINERAL": ["Clay", "Sand"]}, "11"),
        ("peat", {"tanah_mineral": ["Tidak", "Tidak"], "jenis": ["Gambut", "Mineral"]}, "10"),
        ("canals", {"STATUS": ["Aktif", "Aktif"], "STAT15": ["Rencana", "Ditutup"]}, "11"),
        ("canals", {"STAT23": ["Aktif", "Aktif"], "STAT_98": ["Rencana", "Aktif"]}, "11"),
        ("peat", {"landform": ["Kubah gambut", "Dataran aluvial"], "depth_m": [4, 1.5]}, "11"),
        ("canals", {"STATUS_IZIN": ["Aktif", "Tidak Aktif"], "RENCANA": ["Sekat", "Timbun"]}, "11"),
        ("peat", {"jenis_gambut": ["Pantai", "Pedalaman"]}, "11"),
        ("canals", {"waterway": ["canal", "river", None], "highway": [None, None, "track"]}, "100"),
        ("canals", {"waterway": ["drain", "ditch"], "highway": ["track", None]}, "11"),
        ("canals", {"fclass": ["canal", "stream", "drain", "residential"]}, "1010"),
        ("canals", {"REMARK": ["Saluran Irigasi", "Sungai Satu Garis", "Jalan Lokal"]}, "100"),
        ("canals", {"Jenis": ["Primer", "Sekunder", "Sungai alami", "Jalan kolektor"]}, "1100"),
        ("canals", {"TYPE": ["Main canal", "Logging road"]}, "10"),
        ("canals", {"status": ["Eksisting", "Rencana", "Sudah ditimbun", "planned"]}, "1000"),
        ("canals", {"status": ["Belum disekat", "Disekat", "tidak ditutup"]}, "111"),
        ("canals", {"rencana": ["ya", "tidak"]}, "01"),
        ("canals", {"tipe": ["Kanal", "Tersier", "K3"], "status_sekat": ["Rencana"] * 3}, "111"),
        (
            "canals",
            {"muara": ["Sungai", "Kanal"], "catatan": ["dekat jalan", "rencana sekat"]},
            "11",
        ),
        (
            "canals",
            {"name": ["Kanal 1", "Untitled Path", "Track 002", "Kanal Sungai Siak"]},
            "1111",
        ),
        ("canals", {"name": ["Sei Ahas", "Jalan Poros"], "type": ["track", "track"]}, "11"),
        ("dams", {"status": ["Terbangun", "Rencana", "Jebol", "Rusak ringan"]}, "1001"),
        (
            "canals",
            {"jenis": ["Parit batas", "Boundary drain"], "fungsi": ["Drainase", "Jalan"]},
            "11",
        ),
        ("canals", {"layer": ["sungai_siak_canals"] * 2}, "11"),
        ("peat", {"kelas": ["Hutan rawa primer", "Tubuh air", "Perkebunan"]}, "111"),
        ("peat", {"nama": ["Gambut Kampar", "Sungai Siak - Sungai Rokan"]}, "11"),
        ("dams", {"jenis": ["Sekat kanal", "Sumur bor"]}, "10"),
        ("burns", {"year": [2015, 2015], "kelas": ["Terbakar", "Tidak terbakar"]}, "10"),
        ("burns", {"tahun": [2015, 2019], "status_2015": ["Terbakar", "Tidak terbakar"]}, "11"),
        ("burns", {"year": [2015, 2019], "PREVSTATUS": ["Unburnt", "Burnt"]}, "11"),
        ("burns", {"year": [2019] * 2, "dNBR": ["Low severity", "Enhanced regrowth, high"]}, "10"),
        ("burns", {"year": [2019] * 2, "verifikasi": ["Benar", "Salah"]}, "10"),
        ("burns", {"year": [2019] * 2, "verified": [True, False]}, "11"),
        ("peat", {"neighbour": ["Peat", "Mineral"], "tanah_dasar": ["Mineral", "Pasir"]}, "11"),
        ("peat", {"kubah": ["Ya", "Tidak"], "tipe": ["Kubah", "Non kubah"]}, "11"),
        ("peat", {"GAMBUT": ["Y", "T"]}, "10"),
        ("peat", {"peat": ["F", "T"]}, "01"),
        ("peat", {"SPT_UTAMA": ["Typic Haplohemists", "Typic Endoaquepts"]}, "10"),
        ("peat", {"luas_gambut": [9.5, 0], "water_status": ["Water", "Dry land"]}, "10"),
        ("peat", {"peat_pct": [100, 80, 0]}, "110"),
        ("peat", {"KETERANGAN": ["Lahan Gambut", "Lahan Kering"]}, "10"),
        ("canals", {"status": ["Rencana penyekatan", "Tertutup gulma", "Akan ditimbun"]}, "111"),
        ("canals", {"nama": ["Sei Rasau", "Handil Bakti"], "adjacent": ["road", "canal"]}, "11"),
        ("canals", {"PROGRES": ["Sudah digali", "Belum digali", "Sudah diurug"]}, "100"),
        ("dams", {"REALISASI": ["Sudah", "Belum"], "verifikasi": ["Belum", "Sudah"]}, "10"),
    ],
)
def test_what_a_field_says_plainly_needs_no_question(role, fields, kept):
    layers = layers_of(role, **fields)
    assert "".join(str(int(each)) for each in layers.sorting(role).kept) == kept
    account = layers.account(role)
    assert (account.used, sum(account.left_out.values())) == (kept.count("1"), kept.count("0"))
    assert any(note.key == "map_layer.left_out" for note in account.notes) == ("0" in kept)


@pytest.mark.parametrize(
    ("role", "fields", "asked"),
    [
        ("peat", {"JENIS": ["G", "M"]}, ["JENIS:M"]),
        ("peat", {"JENIS": ["Gambut", "Mineral bergambut"]}, ["JENIS:Mineral bergambut"]),
        ("peat", {"JENIS": ["Gambut", "Mineral", None]}, ["JENIS:"]),
        ("peat", {"tanah": ["Gambut", "Kerangas"]}, ["tanah:Kerangas"]),
        ("peat", {"gridcode": [1, 0]}, ["gridcode:0"]),
        ("canals", {"kondisi": ["Baik", "Ditutup"]}, ["kondisi:Ditutup"]),
        ("canals", {"status": ["ada", "Rencana ruas"]}, ["status:Rencana ruas"]),
        ("canals", {"status": ["Sudah", "Belum"]}, ["status:Belum"]),
        ("canals", {"status_2024": ["Baik", "Ditimbun"]}, ["status_2024:Ditimbun"]),
        ("peat", {"horizon_c": ["Peat", "Mineral soil"]}, ["horizon_c:Mineral soil"]),
        ("peat", {"KET": ["Lahan gambut", "Rawa lebak"]}, ["KET:Rawa lebak"]),
        ("peat", {"gambut": ["v", "-"]}, ["gambut:-"]),
        ("peat", {"peat_frac": [1, 0.1]}, ["peat_frac:0.1"]),
        ("canals", {"jenis": ["Kanal", "Sungai/Kanal"]}, ["jenis:Sungai/Kanal"]),
        ("canals", {"jenis": ["Kanal", "Sungai", "Lainnya"]}, ["jenis:Lainnya"]),
        ("canals", {"nama": ["Kanal 1", "Sungai Besar"]}, ["nama:Sungai Besar"]),
        ("canals", {"REMARK": ["Sungai", "Sungai"]}, ["REMARK:Sungai"]),
        ("canals", {"x1": ["Kanal", "Sungai"]}, ["x1:Sungai"]),
        ("peat", {"Name": ["Gambut", "Mineral"]}, ["Name:Mineral"]),
        ("canals", {"existing": ["yes", "no"]}, ["existing:no"]),
    ],
)
def test_what_may_be_either_is_asked(role, fields, asked):
    layers = layers_of(role, **fields)
    with pytest.raises(Question) as caught:
        layers.account(role)
    assert list(caught.value.choices) == asked
    assert layers.keeping(role, dict.fromkeys(asked, True)).sorting(role).kept[-1]
    assert layers.keeping(role, dict.fromkeys(asked, True)).account(role).used
    assert not layers.keeping(role, dict.fromkeys(asked, False)).sorting(role).kept[-1]


def test_mineral_soil_is_off_peat_and_its_depth_is_not_read():
    peat = [box(0, 1000, soil="peat", depth_m=2), box(1000, 3000, soil="mineral", depth_m="x")]
    built = scenario(land_cover=SHRUB, peat=peat)
    assert [(round(s.area_ha), s.peat_depth_m) for s in built.strata] == [(200, 2)]
    assert [round(part.area_ha) for part in built.excluded] == [400]


def test_canals_keep_their_numbers_and_a_road_s_width_is_not_read():
    layers = layers_of("canals", {"cell_m": 200}, type=["road", "canal"], width=["two lanes", 8])
    assert layers.landscape().canal_numbers == {2}


def test_dams_that_are_all_planned_leave_none():
    assert layers_of("dams", {"cell_m": 200}, status=["planned"]).survey().dams == []


def test_any_value_can_be_left_out_but_a_misspelt_one_is_refused():
    def used(key):
        return layers_of("canals", {"keep": {"canals": {key: False}}}, k=["X", "Y"]).account(
            "canals"
        )

    assert used("K:y").used == 1
    with pytest.raises(InputError, match="Did you mean k:y"):
        used("k:yy")


def test_older_work_keeps_every_feature():
    layers = layers_of("peat", {"read_plainly": True}, JENIS=["Gambut", "Mineral", "M"])
    assert layers.account("peat").used == 3


def test_land_that_is_mapped_for_two_years_is_asked_about_unless_the_latest_has_it():
    def asked(*features):
        return [each.key for each in map_layers(land_cover=features).sorting("land_cover").asked]

    old, new = box(0, 900, code=2005, tahun=2011), box(0, 900, code=2010, tahun=2022)
    assert asked(old, new) == ["tahun:2011"]
    assert asked(new, old) == []
    seasons = (box(0, 900, code=2005, x=each) for each in ("2011/2012", "2021/2022"))
    assert asked(*seasons) == ["x:2011/2012"]
    assert asked(old, box(900, 1800, code=2010, tahun=2022)) == []

"""Blocks, statuses, types and columns that are no wells."""

import pytest

from peatdash.field.dipwells import KIND
from tests.support.answers import field_page
from tests.support.field_tables import analysed
from tests.support.series_tables import Answering, wells


@pytest.fixture
def run(command, tmp_path):
    return Answering(command, tmp_path, "dipwells")


def summary(found):
    return round(found["mean_depth_m"], 2), found["well_count"], found["asked"][1::2]


@pytest.mark.parametrize(
    ("head", "rows", "asked"),
    [
        ("Blok,Sumur", [("A", 1), ("A", 2), ("B", 1)], []),
        ("Transect No,Well", [(1, 1), (1, 2), (2, 1)], []),
        ("Kode lokasi,Titik", [("Hulu", 1), ("", 2), ("Hilir", 1)], []),
        ("Estate,Block,Well", [("N", "A", 1), ("N", "B", 1), ("S", "A", 1)], []),
        ("Jalur,No sumur", [("a", 1), ("A", 2), ("b", 1)], []),
        ("Pemilik,Sumur", [("Ani", 1), ("Ani", 2), ("Budi", 1)], ["block=Pemilik"]),
        ("Pipa,Lokasi", [(1, "A"), (2, "A"), (1, "B")], ["block=Pipa"]),
        ("No,Lokasi", [(1, "A"), (2, "A"), (1, "B")], ["block=No"]),
        ("Block,Well", [("A", 1), ("", 2), ("B", 3)], []),
    ],
)
def test_wells_numbered_within_blocks(run, head, rows, asked):
    rows = [(*row, level) for row, level in zip(rows, (-30, -30, -90), strict=True)]
    assert summary(run(wells(f"{head},TMAT (cm)", *rows))) == (0.5, 3, asked)


def test_blocks_read_on_different_days_and_a_block_that_was_renamed(run):
    rows = [
        f"{block},1,2024-0{n}-1{n},-{level}"
        for n, (block, level) in enumerate([("A", 40), ("B", 60)] * 2, 3)
    ]
    assert summary(run("\n".join(["Blok,Sumur,Tanggal,TMAT (cm)", *rows]))) == (0.5, 2, [])
    rows = [f"{block},1,2024-0{n}-1{n},-50" for n, block in enumerate("AABB", 3)]
    text = "\n".join(["Blok,Sumur,Tanggal,TMAT (cm)", *rows])
    found = run(text)
    assert (summary(found), "not taken as a block" in found["said"]) == ((0.5, 1, []), True)
    assert summary(run(text, "--column", "block=Blok")) == (0.5, 2, [])


def test_two_readings_a_day_are_one_well(run):
    text = wells(
        "Well,Sesi,Petugas,TMAT (cm)", ("A", "pagi", "Ani", -40), ("A", "sore", "Budi", -60)
    )
    assert summary(run(text)) == (0.5, 1, [])


def test_a_wide_table_with_a_row_for_each_block(run):
    found = run(wells("Blok,W1,W2", ("A", -30, -30), ("B", -90, "")))
    assert summary(found) == (0.5, 3, [])
    assert summary(run(wells("Blok,TMAT (cm)", ("A", -40), ("B", -60)))) == (0.5, 2, [])


@pytest.mark.parametrize(
    ("head", "cells", "level", "asked"),
    [
        ("Status", ("OK", "broken", "OK"), 0, []),
        ("Kondisi sumur", ("baik", "Rusak berat", "baik"), -5, []),
        ("Keterangan", ("", "kering", ""), 0, []),
        ("Valid", (1, 0, 1), -5, []),
        ("Dry?", ("no", "yes", "no"), 0, []),
        ("Status", ("", "dry", ""), -200, ["leave_out"]),
        ("Remarks", ("", "pipe broken by a tractor", ""), -5, ["leave_out"]),
        ("Quality", ("good", "suspect", "good"), -5, ["leave_out"]),
        ("QC", (0, 2, 0), -5, ["leave_out"]),
        # These say nothing against the reading.
        ("Remarks", ("dry season", "not broken", "jalan rusak"), -50, []),
        ("Kondisi", ("basah", "kering", "basah"), -50, []),
        ("Status", ("AMAN", "BAHAYA", "SIAGA"), -50, []),
        ("QC", (1, 1, 1), -50, []),
    ],
)
def test_marked_readings(run, head, cells, level, asked):
    found = run(wells(f"Well,TMAT (cm),{head}", ("A", (-50, level, -50), cells)))
    assert summary(found) == (0.5, 1, asked)
    assert found["readings"] == (3 if level == -50 else 2)


def test_a_status_that_grades_the_water_table_is_no_fault(run):
    rows = [("A", (-25, -30, -35), "Baik"), ("B", (-65, -70, -75), "Rusak")]
    assert summary(run(wells("Well,TMAT (cm),Status", *rows))) == (0.5, 2, [])
    rows = [("A", -30, "rusak"), ("B", -70, "baik")]
    assert summary(run(wells("Well,TMAT (cm),Kondisi lahan", *rows))) == (0.5, 2, [])
    rows = [("A", (-45, -50, -55), "kering")]
    assert summary(run(wells("Well,TMAT (cm),Kondisi", *rows))) == (0.5, 1, [])


@pytest.mark.parametrize(
    ("level", "remark", "asked"),
    [("", "broken", []), ("", "B dry", []), (0, "B broken", ["leave_out"])],
)
def test_a_remark_in_a_wide_table(run, level, remark, asked):
    found = run(wells("A,B,Notes", (-40, (-60, level, -60), ("", remark, ""))))
    assert (summary(found), found["readings"]) == ((0.5, 2, asked), 5)


def test_marked_readings_can_be_kept(run):
    text = wells("Well,TMAT (cm),Status", ("A", -50, ("", "rusak", "")))
    found = run(text, "--marked-readings", "keep")
    assert (found["readings"], "were kept" in found["said"]) == (3, True)


@pytest.mark.parametrize("cells", [("dry", ""), ("", "sumur kering")])
def test_a_dry_well_makes_the_mean_too_shallow(run, cells):
    level, remark = cells
    found = run(wells("Well,TMAT (cm),Ket", ("A", (-50, level, -50), ("", remark, ""))))
    assert "true depth is greater" in found["for_scenario"][0]["doubt"]


@pytest.mark.parametrize(("level", "asked"), [(10, ["above_surface"]), (-10, [])])
def test_a_flood_is_above_the_surface(run, level, asked):
    found = run(wells("Well,Depth (cm),Ket", ("A", 50, ""), ("B", level, "tergenang")))
    assert summary(found)[:2] == (0.2, 2)
    assert [choice for choice in found["asked"][1::2] if "below" not in choice] == asked


@pytest.mark.parametrize(
    ("head", "well", "other", "asked"),
    [
        ("Station,Type", ("A", "dipwell"), ("B", "Canal"), []),
        ("Titik,Jenis titik", ("A", "sumur pantau"), ("B", "peilschaal"), []),
        ("Station,Parameter", ("A", "water level"), ("A", "Temperature"), []),
        ("Station,Instrument type", ("A", "well"), ("B", "canal logger"), ["leave_out"]),
        ("Well,Type", ("A", "near canal"), ("Staff gauge 1", "near canal"), []),
        ("Well,Type", ("Kanal 50 m", "manual"), ("Kanal-1", "manual"), ["leave_out"]),
    ],
)
def test_gauges_among_wells(run, head, well, other, asked):
    assert summary(run(wells(f"{head},TMAT (cm)", (*well, -50), (*other, -90)))) == (0.5, 1, asked)


def test_gauges_can_be_kept_and_a_table_of_them_is_read(run):
    text = wells("Well,Type,TMAT (cm)", ("A", "well", -50), ("B", "canal", -90))
    assert summary(run(text, "--other-places", "keep")) == (0.7, 2, [])
    assert "may be gauges" in run(wells("Well,Type,TMAT (cm)", ("B", "canal", -90)))["said"]


@pytest.mark.parametrize(
    "header",
    [
        *("Temp1", "AirTemp_C", "T (°C)", "Suhu air", "BattV", "Baterai", "CH (mm)", "Rainfall_mm"),
        *("Easting", "Lintang", "#", "No.", "RECORD", "Rata-rata", "Site mean", "pH", "RH (%)"),
        *("Canal level (cm)", "TMA saluran", "Peat depth (m)", "Subsidence (cm)", "Baku mutu"),
    ],
)
def test_columns_that_are_no_wells(run, header):
    assert summary(run(wells(f"SD1,MIN2,{header}", (-40, -60, (27, 28, 12))))) == (0.5, 2, [])


def test_the_columns_of_numbers_that_went_unused():
    text = wells("Transect No,Well,TMAT (cm),Suhu", (1, 1, -40, 27), (2, 1, -60, 27))
    assert analysed(KIND, text, {}).unused_columns == ["Suhu"]


def test_row_numbers_under_any_header(run):
    rows = [f"{n},2024-01-1{n + 2},-50" for n in range(1, 6)]
    assert summary(run("\n".join(["Bil,Date,W1", *rows]))) == (0.5, 1, [])


def test_the_page_asks_about_a_block_and_a_remark():
    rows = [("Ani", 1, -30, ""), ("Budi", 1, (-70, -5, -70), ("", "pipa patah", ""))]
    page = field_page("dipwells", wells("Pemilik,Sumur,TMAT (cm),Ket", *rows))
    page.set("selectbox", "dipwells_answer", page.app.selectbox(key="dipwells_answer").options[0])
    assert (
        "50.0 ±"
        in page.set("selectbox", "dipwells_option_marked_readings", "Leave them out").sentence
    )


@pytest.mark.parametrize(
    ("head", "first", "second"),
    [
        ("Canal type", "primary canal", "ditch"),
        ("Tipe cuaca", "cerah", ("hujan", "cerah", "hujan")),
        ("Kondisi lahan", ("basah", "kering", "basah"), ("kering", "basah", "kering")),
        ("Site access", ("boat", "foot", "boat"), "foot"),
        ("Posisi lereng", "atas", "bawah"),
        ("Tinggi tanaman (m)", 0.3, 0.2),
    ],
)
def test_a_column_about_the_surroundings_changes_nothing(run, head, first, second):
    found = run(wells(f"Well,Depth (cm),{head}", ("A", 40, first), ("B", 60, second)))
    assert (summary(found), found["readings"]) == ((0.5, 2, []), 6)
    assert found["unused_columns"] == [head]


def test_gauges_are_known_by_a_columns_values(run):
    found = run(wells("Well,TMA (cm),Letak", ("A", 50, "lahan"), ("B", 110, "saluran")))
    assert summary(found) == (0.5, 1, ["leave_out"])


def test_the_account_names_a_column_that_removed_rows(run, command):
    found = run(wells("Blok,Well,TMAT (cm),Dipakai", ("I", "A", 50, "Ya"), ("I", "B", 9, "Tidak")))
    assert (found["also_read"], found["unused_columns"]) == ({"Dipakai": "status"}, ["Blok"])
    assert "“Dipakai” → Status" in command("dipwells", run.file)[2]


@pytest.mark.parametrize(
    ("levels", "asked", "count"),
    [((45, -99, 55), [], 5), ((45, 99, 55), ["leave_out"], 5), ((90, 99, 95), [], 6)],
)
def test_a_code_for_no_reading(run, levels, asked, count):
    found = run(wells("Well,Depth (cm)", ("A", levels), ("B", (45, 50, 55))))
    assert (found["asked"][1::2], found["readings"]) == (asked, count)


@pytest.mark.parametrize(
    ("other", "is_doubted"), [((70, 80, 92), True), ((99, 99, 104), True), ((70, 80, 104), False)]
)
def test_a_code_close_to_a_well_s_own_readings_is_doubted_but_not_asked_about(
    run, other, is_doubted
):
    text = wells("Well,Depth (cm)", ("A", (75, 99, 95 if is_doubted else 101)), ("B", other))
    found = run(text)
    assert (found["asked"], found["readings"]) == ([], 6)
    assert ("may be codes for no reading" in found["said"]) == is_doubted
    left = run(text, "--marked-readings", "leave_out")["readings"]
    assert left == (5 - other.count(99) if is_doubted else 6)


@pytest.mark.parametrize(
    ("below", "above", "asked"),
    [("di bawah permukaan", "di atas permukaan", []), ("below", "above", ["above_surface"])],
)
def test_a_column_in_place_of_the_sign(run, below, above, asked):
    found = run(wells("Well,TMAT (cm),Posisi", ("A", 50, below), ("B", 10, above)))
    assert summary(found) == (0.2, 2, asked)


def test_an_unknown_column_of_wells_is_not_offered_as_the_block(run):
    rows = [("I", 1, 30), ("I", 2, 30), ("II", 1, 90)]
    assert summary(run(wells("Afdeling,Pipa ke,TMAT (cm)", *rows))) == (0.5, 3, ["well=Pipa ke"])

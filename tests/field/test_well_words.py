"""Words that count only where they are about the wells. The water is 40 cm down."""

import pytest
from pytest import approx

from tests.support.series_tables import MONTHS, Answering, wells
from tests.support.workbooks_by_sheet import workbook


@pytest.fixture
def run(command, tmp_path):
    return Answering(command, tmp_path, "dipwells")


def outcome(found):
    return approx(found["mean_depth_m"]), found["asked"]


def with_pipes(level, header="Water level (cm)"):
    return wells(f"Well,{header},Pipe height (cm)", ("A", level, 25), ("B", level, 25))


@pytest.mark.parametrize(
    "line",
    [
        "Depths in cm below ground surface",
        "Note: all readings are measured from the peat surface",
        "Water levels are relative to the ground surface",
        "Semua TMAT diukur dari permukaan tanah",
        "Ket: kedalaman di bawah permukaan gambut",
    ],
)
def test_a_line_that_puts_all_readings_below_the_surface_settles_it(run, line):
    assert outcome(run(f"{line}\n{with_pipes(40)}")) == (0.4, [])
    rows = "".join(f"A,{date},40,25\n" for date in MONTHS)
    assert outcome(run(f"Well,Date,Water level (cm),Riser (cm)\n{rows}\n{line}")) == (0.4, [])


@pytest.mark.parametrize(
    "line",
    [
        "Pipe height is measured from the ground surface",
        "Peat depth is measured from the surface",
        "Depths are not from the peat surface",
        "Sensor depth below ground",
        "TMAT maksimal 40 cm di bawah permukaan",
        "Depths below ground surface\nReadings are from the top of the pipe",
    ],
)
def test_a_line_about_something_else_settles_nothing(run, line):
    assert outcome(run(f"{line}\n{with_pipes(65)}")) == (0.4, ["--measured-from", "pipe_top"])


@pytest.mark.parametrize(
    "text",
    [
        f"{with_pipes(40)}Depths are below ground",
        f"Stick-up already subtracted\n{with_pipes(40)}",
        f"All depths are below ground\n{with_pipes(40, 'Depth to water (cm)')}",
    ],
)
def test_weaker_evidence_puts_the_surface_first(run, text):
    assert outcome(run(text)) == (0.4, ["--measured-from", "surface"])


@pytest.mark.parametrize(
    ("remark", "is_asked"),
    [
        ("camera broken", False),
        ("penakar hujan rusak", False),
        ("motor rusak di jalur", False),
        ("pipe and rain gauge broken", True),
        ("damaged by a truck", True),
        ("rusak tertimpa sawit", True),
        ("pump broken; logger faulty", True),
    ],
)
def test_only_a_broken_well_is_asked_about(run, remark, is_asked):
    text = wells("Well,Depth (cm),Notes", ("A", 40, ("", remark, "")), ("B", 40, ""))
    assert bool(run(text)["asked"]) == is_asked


@pytest.mark.parametrize(
    "head",
    [
        "NGL (m),Water level (m)",
        "Ground (m),Water level (m)",
        "RL tanah (m),Muka air (m)",
        "GL_m,GWL (m)",
        "Ground RL (m),Water level (m RL)",
        "GL (mRL),WL (mRL)",
    ],
)
def test_short_names_for_the_ground_level(run, head):
    found = run(wells(f"Well,{head}", ("A", 2.1, 1.7), ("B", 1.5, 1.1)))
    assert found["mean_depth_m"] == approx(0.4)


def test_a_ground_level_far_from_the_readings_asks_nothing(run):
    text = wells("Well,GL (m),Water level (m)", ("A", 6.1, 0.4), ("B", 5.5, 0.4))
    assert outcome(run(text)) == (0.4, [])


def test_wells_may_be_named_like_a_ground_level(run):
    assert outcome(run(wells("GL1 (cm),GL2 (cm),RL1 (cm)", (35, 40, 45)))) == (0.4, [])


@pytest.mark.parametrize("names", [("A", "B"), (1, 2)])
@pytest.mark.parametrize("pipe", ["Riser (cm)", "Tinggi pipa"])
def test_the_column_that_tells_wells_apart_is_suggested_first(run, names, pipe):
    rows = [(20, "Ani", "fern", names[0], 55), (30, "Budi", "fern", names[1], 75)]
    found = run(wells(f"{pipe},Observer,Cover,Tabung,Water depth (cm)", *rows))
    assert found["asked"][:2] == ["--column", "well=Tabung"]
    assert found["mean_depth_m"] == approx(0.4)


@pytest.mark.parametrize(
    "head",
    [
        ["Date", "Rainfall (mm)", "Air temperature"],
        ["Tanggal", "CH (mm)", "Suhu"],
        ["Date", "Station", "Rain (mm)"],
    ],
)
@pytest.mark.parametrize(
    "readings",
    [
        [["Date", "Well", "Depth (cm)"], *([d, w, 40] for d in MONTHS for w in "AB")],
        [["Date", "A (cm)", "B (cm)"], *([d, 35, 45] for d in MONTHS)],
    ],
)
def test_a_sheet_of_weather_is_not_offered(run, head, readings):
    sheets = {"Cuaca": [head, *([date, 12, 27] for date in MONTHS)], "Lapangan": readings}
    assert outcome(run(workbook(sheets))) == (0.4, [])

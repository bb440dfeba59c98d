"""A pipe's height that stands outside the readings' columns. The water is 30 cm down."""

import pytest
from pytest import approx

from tests.support.series_tables import MONTHS, Answering
from tests.support.workbooks_by_sheet import workbook

PIPES = {"W-01": 40, "W-02": 60}
LONG = [["Well", "Date", "Water level (cm)"]]
LONG += [[well, date, 30 + pipe] for well, pipe in PIPES.items() for date in MONTHS]
WIDE = [["Date", "W-01 (cm)", "W-02 (cm)"], *([date, 70, 90] for date in MONTHS)]
LISTED = [
    ["Daftar sumur"],
    ["Sumur", "Lintang", "Tinggi pipa (m)"],
    ["W2", -2, 0.6],
    ["W1", -2, 0.4],
]


@pytest.fixture
def run(command, tmp_path):
    return Answering(command, tmp_path, "dipwells")


def placed(line):
    return [
        {"Data": [[line], [], *LONG]},
        {"Data": [*LONG, [], [line]]},
        {"Data": [*LONG, [line]]},
        {"Data": [*WIDE, [], [line]]},
        {"Data": LONG, "Notes": [["Method"], [line]]},
    ]


@pytest.mark.parametrize(
    "line",
    [
        "Note: measured from the pipe's lip",
        "Readings are relative to the top of the PVC",
        "Depth below TOC",
        "Ket: pengukuran dari mulut paralon",
        "Tinggi pipa 50 cm dari permukaan tanah",
    ],
)
def test_a_line_anywhere_that_speaks_of_the_pipes_top_is_a_question(run, line):
    for sheets in placed(line):
        assert run(workbook(sheets), numbers=[0.5])["mean_depth_m"] == approx(0.3)


@pytest.mark.parametrize(
    "line",
    [
        "Diukur dari permukaan tanah",
        "Tinggi pipa 50 cm sudah dikurangi",
        "Ujung pipa W-02 dicat merah",
        "Water level read with a pressure sensor",
        "Site elevation 12 m asl",
    ],
)
def test_other_footnotes_ask_nothing(run, line):
    _, footnote, last_row, _, other_sheet = placed(line)
    for sheets in (footnote, last_row, other_sheet):
        assert run(workbook(sheets))["asked"] == []


@pytest.mark.parametrize(
    "sheets",
    [
        {"Data": LONG, "Sumur": LISTED},
        {"Sumur": LISTED, "Data": WIDE},
        {"Data": [WIDE[0], ["Pipe height (cm)", 40, 60], *WIDE[1:]]},
        {"Data": [*WIDE, ["Tinggi pipa (m)", 0.4, 0.6]]},
        {"Data": [["Stick-up (cm)", 40, 60], *WIDE]},
        {
            **{well: [["Date", "Level (cm)"], [MONTHS[0], 30 + up]] for well, up in PIPES.items()},
            "Wells": LISTED,
        },
    ],
)
def test_each_well_gets_its_own_stick_up(run, sheets):
    found = run(workbook(sheets))
    assert [well["mean_depth_m"] for well in found["wells"]] == approx([0.3, 0.3])


def test_ground_levels_come_from_a_sheet_too(run):
    levels = [["Well", "Date", "Water level (m asl)"], ["A", MONTHS[0], 2.7], ["B", MONTHS[0], 3.7]]
    listed = [["Well", "Ground elevation (m)"], ["A", 3], ["B", 4]]
    assert run(workbook({"Data": levels, "Wells": listed}))["mean_depth_m"] == approx(0.3)


def test_a_well_that_the_sheet_lacks_is_named(run):
    found = run(workbook({"Data": LONG, "Sumur": LISTED[:-1]}))
    assert "were left out: W-01" in found["said"]


def test_a_sheet_that_cannot_be_joined_is_still_a_question(run):
    found = run(workbook({"Data": LONG, "Sumur": [*LISTED, LISTED[-1]]}), numbers=[0.5])
    assert found["asked"][:2] == ["--measured-from", "pipe_top"]


def test_a_list_of_wells_without_their_build_asks_nothing(run):
    listed = [["Well", "Elevation (m)", "Peat depth (m)"], ["W-01", 12, 4], ["W-02", 13, 5]]
    found = run(workbook({"Data": LONG, "Wells": listed}))
    assert (found["asked"], found["mean_depth_m"]) == ([], approx(0.8))


@pytest.mark.parametrize(
    "header",
    ["Jarak muka air dari ujung pipa (cm)", "Distance from pipe top to water (cm)", "Tali (cm)"],
)
def test_the_tape_is_found_or_suggested_before_the_stick_up(run, header):
    rows = [f"A,{date},50,{79 + n}" for n, date in enumerate(MONTHS)]
    found = run("\n".join([f"Well,Date,Sisa pipa menonjol (cm),{header}", *rows]))
    assert found["mean_depth_m"] == approx(0.3, abs=0.001)

"""Records whose unit, sign or name changes along the way, and marks beside their readings."""

import numpy as np
import pytest
from pytest import approx

from tests.support.answers import field_page
from tests.support.series_tables import Answering

YEAR = np.array([22, 26, 31, 38, 47, 58, 66, 71, 63, 49, 37, 28])
MEAN_M = approx((YEAR.mean() + 6) / 100, abs=0.005)


@pytest.fixture
def run(command, tmp_path):
    return Answering(command, tmp_path, "dipwells")


def record(write=lambda depth, _: depth, head="Depth (cm)", name=lambda well, _: well, year=YEAR):
    """Two wells, 12 cm apart. `write` and `name` are also given the month."""
    rows = [
        f"{name(well, month)},2023-{month:02}-15,{write(int(depth) + extra, month)}"
        for well, extra in (("W-01", 0), ("W-02", 12))
        for month, depth in enumerate(year, 1)
    ]
    return "\n".join([f"Well,Date,{head}", *rows, ""])


SLIPS = {
    "metres later": record(lambda d, m: d / 100 if m > 8 else d),
    "metres once": record(lambda d, m: d / 100 if m == 4 else d),
    "metres first": record(lambda d, m: -d / 100 if m < 7 else -d, "TMAT (cm)"),
    "millimetres": record(lambda d, m: d * 10 if m > 6 else d),
    "cm under m": record(lambda d, m: d if m > 5 else d / 100, "Depth (m)"),
    "sign once": record(lambda d, m: d if m == 7 else -d, "TMAT (cm)"),
    "sign later": record(lambda d, m: -d if m > 10 else d),
    "sign for half": record(lambda d, m: -d if m > 6 else d, "TMA (cm)"),
    "from the pipe": record(
        lambda d, m: f"40,{-d - 40 if m == 3 else d + 40}", "Stick-up (cm),DTW (cm)"
    ),
}


@pytest.mark.parametrize("text", SLIPS.values(), ids=SLIPS)
def test_a_change_of_unit_or_sign_is_asked_about(run, text):
    found = run(text)
    assert "--odd-readings" in found["asked"]
    assert found["mean_depth_m"] == MEAN_M


@pytest.mark.parametrize("name", ["metres once", "sign once"])
def test_the_other_answers_leave_them_out_or_keep_them(run, name):
    assert run(SLIPS[name], "--odd-readings=leave_out")["readings"] == 22
    assert run(SLIPS[name], "--odd-readings=keep")["mean_depth_m"] < 0.48


def test_the_page_asks_about_a_change_of_unit():
    page = field_page("dipwells", SLIPS["metres later"])
    assert "in m, not cm" in page.text
    page.set("selectbox", "dipwells_option_odd_readings", "Convert them to match the rest")
    assert "50.8" in page.sentence


@pytest.mark.parametrize(
    "text",
    [
        record(year=[-25, -12, 8, 25, 47, 58, 66, 71, 63, 40, 12, -14]),
        record(lambda d, m: 1.5 if m in (1, 12) else d),
        record(lambda d, m: 0.5 if m == 5 else d),
        record(lambda d, m: d * 2 if m in (7, 8, 9) else d),
        record(lambda d, m: -35 if m == 8 else d),
        record(lambda d, m: f"{-d},banjir" if m == 7 else f"{d},", "Depth (cm),Keterangan"),
    ],
)
def test_floods_and_droughts_are_no_slips(run, text):
    assert run(text, "--sign=positive_below")["asked"] == []


def test_a_leap_that_may_be_a_flood_is_a_doubt(run):
    found = run(record(lambda d, m: -35 if m == 8 else d))
    assert "Unless that was a flood" in found["for_scenario"][0]["doubt"]


@pytest.mark.parametrize("spelt", ["W 1", "w-01", "W1", "W_001", "W.01"])
@pytest.mark.parametrize("months", [range(7, 13), [4]])
def test_a_well_is_one_under_two_spellings(run, spelt, months):
    found = run(record(name=lambda w, m: spelt if w == "W-01" and m in months else w))
    assert (found["well_count"], found["mean_depth_m"]) == (2, MEAN_M)
    assert f"W-01 = {spelt}" in found["said"]


def test_namesakes_that_were_read_together_stay_apart(run):
    found = run(record(name=lambda w, _: "W 1" if w == "W-02" else w))
    assert found["well_count"] == 2
    assert "counted as different places" in found["said"]


@pytest.mark.parametrize("names", [("1.1", "11"), ("A1", "A10"), ("A+5", "A5"), ("B1", "B1'")])
def test_other_names_are_other_wells(run, names):
    assert run(record(name=lambda w, m: names[m > 6] if w == "W-01" else w))["well_count"] == 3


def zeros(said, header="Kondisi pipa"):
    return record(lambda d, m: f"0,{said}" if m in (6, 7) else f"{d},baik", f"TMAT (cm),{header}")


@pytest.mark.parametrize("said", ["tertimbun", "Silted up", "ditutup rayap", "ant nest"])
def test_zeros_under_a_status_of_their_own_are_no_readings(run, said):
    assert run(zeros(said))["readings"] == 20


def test_a_run_of_zeros_with_another_cause_stays_with_a_note(run):
    for text in (zeros("penuh"), zeros("mendung", "Kondisi cuaca"), zeros("Budi", "Keterangan")):
        found = run(text)
        assert (found["asked"], found["readings"]) == ([], 24)
        assert "Zeros between deep readings" in found["said"]


@pytest.mark.parametrize("cell", [">100", "> 120 cm", "≥100", "<-100", "100+", "lebih dari 100"])
def test_water_beyond_reach_makes_the_mean_too_shallow(run, cell):
    found = run(record(lambda d, m: cell if m == 8 else d))
    assert "true depth is greater" in found["for_scenario"][0]["doubt"]


@pytest.mark.parametrize("said", ["very dry", "dry and hazy", "sangat kering", "kering berasap"])
def test_dry_weather_is_no_dry_well(run, said):
    head = "Depth (cm),Remarks"
    found = run(record(lambda d, m: f"{d},{said if m == 8 else ''}", head))
    assert (found["asked"], found["readings"]) == ([], 24)
    at_the_bottom = record(lambda d, m: f"150,{said}" if m in (7, 8) else f"{d},", head)
    assert run(at_the_bottom)["readings"] == 20


@pytest.mark.parametrize("header", ["Well dry?", "Sumur kering (Y/T)", "Pipe broken"])
def test_a_tick_counts_under_a_longer_header(run, header):
    text = record(lambda d, m: "0,yes" if m == 8 else f"{d},no", f"Depth (cm),{header}")
    assert run(text)["readings"] == 22

"""Poles that were cut or reset, and figures since the last visit. The peat sinks 4 cm a year."""

import pytest
from pytest import approx

from tests.support.answers import field_page
from tests.support.series_tables import Answering

TAPE = "Pole top to surface (cm)"
WHOLE = (40, 44, 48, 52, 56, 60, 64, 68)
CUT = (40, 44, 48, 52, 44, 48, 52, 56)
STEPS = (0, 4, 4, 4, 4, 4, 4, 4)


def once(cell, year=4, otherwise=""):
    return [cell if n == year else otherwise for n in range(8)]


def pole(head, *columns):
    rows = (
        ",".join(map(str, ("P1", f"{2016 + n}-01-15", *cells)))
        for n, cells in enumerate(zip(*columns, strict=True))
    )
    return "\n".join([f"Pole,Date,{head}", *rows, ""])


@pytest.fixture
def run(command, tmp_path):
    return Answering(command, tmp_path, "subsidence")


@pytest.mark.parametrize(
    ("head", "columns"),
    [
        (f"{TAPE},Offset (cm)", (CUT, [0] * 4 + [12] * 4)),
        (f"{TAPE},Koreksi (m)", (CUT, [""] * 4 + [-0.12] * 4)),
        (f"{TAPE},Cut (cm)", (CUT, once(12, otherwise=0))),
        (f"{TAPE},Length cut off pole (mm)", (CUT, once(120))),
        (f"{TAPE},Panjang tiang (cm)", (CUT, [600] * 4 + [588] * 4)),
        (f"{TAPE},Offset", ((40, 44, 38, 42, 46, 40, 44, 48), (0, 0, 10, 0, 0, 10, 0, 0))),
        (f"{TAPE},Offset (cm)", (WHOLE, [0] * 4 + [12] * 4)),
        (f"{TAPE},Offset (cm)", (WHOLE, [5] * 8)),
        (f"{TAPE},Remarks", (CUT, once("pole cut by 12 cm"))),
        (f"{TAPE},Remarks", (CUT, once("cut after reading", 3))),
        (f"{TAPE},Keterangan", (CUT, once("patok rusak diganti"))),
        (f"{TAPE},Replaced", (CUT, once("yes"))),
        (f"{TAPE},Notes", ((40, 44, 48, 52, 76, 80, 84, 88), once("ground burnt"))),
        (f"{TAPE},Remarks", (WHOLE, once("grass cut"))),
        (f"{TAPE},Status", ((40, 44, 48, 52, 0, 60, 64, 68), once("broken"))),
        ("Subsidence since last visit (cm)", (STEPS,)),
        ("Subsidensi (cm per periode),No", (("", *STEPS[1:]), range(8))),
        ("Penurunan kumulatif (cm)", (range(0, 32, 4),)),
    ],
)
def test_what_a_table_says_plainly_needs_no_question(run, head, columns):
    found = run(pole(head, *columns))
    assert (found["rate_cm_yr"], found["asked"]) == (approx(4, abs=0.01), [])


@pytest.mark.parametrize(
    ("head", "values", "asked"),
    [
        ("Subsiden (cm)", STEPS, ["since_last"]),
        ("Penurunan (mm)", ["", *[40] * 7], ["since_last"]),
        ("Elevation (change in cm)", [-step for step in STEPS], ["cm", "change_since_last"]),
        ("Subsidence (cm/yr)", [4] * 8, ["yearly_rate"]),
        ("Subsidence (cm)", range(0, 32, 4), ["since_first"]),
        ("Subsidence (cm)", range(0, -32, -4), ["elevation"]),
        ("Bacaan", [10 * each for each in WHOLE], ["mm", "top_to_surface"]),
    ],
)
def test_the_first_suggestion_gives_the_rate(run, head, values, asked):
    found = run(pole(head, values))
    assert (found["rate_cm_yr"], found["asked"][1::2]) == (approx(4, abs=0.01), asked)


def test_a_cut_with_no_remark_is_a_doubt_whose_advice_works(run):
    doubt = run(pole(TAPE, CUT))["for_scenario"][0]["doubt"]
    assert "the rate is 4 cm a year" in doubt
    assert "--resets split" in doubt
    [found] = run(pole(TAPE, CUT), "--resets", "split")["poles"]
    assert (found["rate_cm_yr"], found["resets"]) == (approx(4, abs=0.01), ["2020-01-15"])


def test_readings_before_and_after_a_cut_on_one_day(run):
    text = pole(f"{TAPE},Remarks", CUT, once("after the cut")) + "P1,2020-01-15,56,\n"
    assert run(text)["rate_cm_yr"] == approx(4, abs=0.01)


def test_an_offset_that_does_not_fit_is_a_question(run):
    text = pole(f"{TAPE},Offset (cm)", CUT, once(24))
    assert "“Offset (cm)” changes" in run.errors(text)
    assert run(text, "--resets", "split")["rate_cm_yr"] == approx(4, abs=0.01)
    assert run(text, "--resets", "keep")["rate_cm_yr"] < 2


def test_steps_taken_as_distances_and_a_lost_step_are_doubts(run):
    found = run(pole("Subsiden (cm)", STEPS), "--measures", "top_to_surface")
    assert "far too low" in found["for_scenario"][0]["doubt"]
    found = run(pole("Subsiden (cm)", once("", otherwise=4)))
    assert "no usable figure (1)" in found["for_scenario"][0]["doubt"]


def test_a_wide_table_with_one_poles_offset(run):
    text = pole("A,B,A offset", CUT, WHOLE, once(12)).replace("Pole,", "").replace("P1,", "")
    found = run(text, "--reading-unit", "cm")
    assert [each["flags"].count("reset") for each in found["poles"]] == [1, 0]
    assert found["rate_cm_yr"] == approx(4, abs=0.01)


def test_poles_within_transects_beside_a_benchmark(run):
    rows = [
        f"{line},{name},{kind},{2016 + n}-01-15,{40 + n * rate}"
        for line, name, kind, rate in (
            (1, 1, "", 2),
            (1, 2, "", 2),
            (2, 1, "", 8),
            (2, 9, "benchmark", 0),
        )
        for n in range(6)
    ]
    found = run("\n".join([f"Transek,Patok,Jenis,Tanggal,{TAPE}", *rows]))
    assert (found["rate_cm_yr"], found["poles_with_rate"]) == (approx(4, abs=0.01), 3)


def test_the_page_offers_subsidence_since_the_last_visit():
    page = field_page("subsidence", pole("Subsiden (cm),Ket", STEPS, once("patok diganti")))
    page.set("selectbox", "subsidence_option_measures", "Subsidence since the last visit")
    assert "sank 4.00 cm" in page.sentence


@pytest.mark.parametrize("name", ["63-pole-reset.csv", "64-subsidence-per-period.csv"])
def test_files_of_these_kinds(run, samples, name):
    assert run((samples / "awkward" / name).read_bytes())["rate_cm_yr"] == approx(4, abs=0.02)


@pytest.mark.parametrize(
    ("remark", "is_reset"),
    [
        ("ferns cut around the pole", False),
        ("palm fronds trimmed", False),
        ("semak dipotong", False),
        ("potong gulma", False),
        ("battery replaced", False),
        ("weeds cut and pole replaced", True),
        ("moved because of acacia roots", True),
        ("diganti karena tertimpa sawit", True),
        ("weeds cleared; cut by 12 cm", True),
        ("ferns burnt", True),
    ],
)
def test_a_reset_is_of_the_pole_and_not_of_what_grows_there(run, remark, is_reset):
    found = run(pole(f"{TAPE},Remarks", (40, 44, 48, 52, 53, 57, 61, 65), once(remark)))
    assert ("breaks at a reset" in found["said"]) == is_reset

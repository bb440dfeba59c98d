"""A dam that lifts the water 40 cm, fading over 80 m, in other layouts."""

import math

import pytest
from pytest import approx

from tests.support.series_tables import Answering

LINE = [(x, round(70 - 40 * math.exp(-x / 80), 1)) for x in (10, 30, 60, 120, 250, 400)]


@pytest.fixture
def run(command, tmp_path):
    return Answering(command, tmp_path, "pilot")


def fit(found):
    return approx((found["amplitude_m"], found["lift_length_m"]), rel=0.01)


def two_lines(header, dammed, control):
    rows = [f"A{x},{dammed},{x},70,{after}" for x, after in LINE]
    rows += [f"B{x},{control},{x},70,70" for x, _ in LINE]
    return "\n".join([f"Well,{header},Distance (m),Before (cm),After (cm)", *rows])


@pytest.mark.parametrize(
    "labels",
    [
        ("Ditch", "dammed", "not dammed"),
        ("Kondisi kanal", "disekat", "belum disekat"),
        ("Kanal", "bersekat", "terbuka"),
        ("Blocked?", "yes", "no"),
        ("Ada sekat (Y/T)", "ya", "tidak"),
        ("Control", "0", "1"),
        ("Group", "impact", "control"),
        ("Keterangan", "", "sumur kontrol"),
    ],
)
def test_wells_with_no_dam_are_asked_about_under_any_header(run, labels):
    assert fit(run(two_lines(*labels))) == (0.4, 80)


@pytest.mark.parametrize(
    "labels",
    [("Canal", "north", "south"), ("Shaded", "yes", "no"), ("Notes", "", "see reference photo")],
)
def test_other_labels_ask_nothing(run, labels):
    assert run(two_lines(*labels))["asked"] == []


def long_table(head, before, after):
    rows = [f"W{x},{x},{before},70" for x, _ in LINE]
    rows += [f"W{x},{x},{after},{depth}" for x, depth in reversed(LINE)]
    return "\n".join([f"Well,Distance (m),{head}", *rows])


@pytest.mark.parametrize(
    "written",
    [
        ("Phase,Depth (cm)", "pre", "post"),
        ("Waktu,TMAT (cm)", "Sebelum disekat", "Sesudah disekat"),
        ("Date,Stage,Water level (cm)", "2022-08-01,Before dam", "2023-08-01,After dam"),
        ("Periode,Hasil ukur (cm)", "Sebelum", "Setelah"),
        ("Period,depth_cm", "before", "after"),
    ],
)
def test_a_row_before_and_a_row_after_are_paired(run, written):
    assert fit(run(long_table(*written))) == (0.4, 80)


def test_a_row_with_no_partner_is_left_out(run):
    found = run(long_table("Phase,Depth (cm)", "pre", "post") + "\nW9,500,pre,70\nW10,10,during,50")
    assert (found["well_count"], found["left_out_count"] > 1) == (6, True)


def test_several_rows_before_are_refused(run):
    text = long_table("Phase,Depth (cm)", "pre", "post") + "\nW10,10,pre,60"
    assert "Give each well one row" in run.errors(text)


@pytest.mark.parametrize(
    "labels",
    [
        ("Pest control", "no", "yes"),
        ("Passed quality control", "no", "yes"),
        ("Kontrol hama", "tidak", "ya"),
        ("Reference sample kept", "no", "yes"),
        ("Ada buku kontrol", "tidak", "ya"),
        ("Kecamatan", "Mantangai", "Dusun Hilir"),
        ("Desa", "Garung", "Kahayan Hilir"),
        ("Upkeep", "none", "weed control"),
        ("Notes", "", "quality control"),
    ],
)
def test_a_word_for_controls_that_is_about_something_else_asks_nothing(run, labels):
    assert run(two_lines(*labels))["asked"] == []


@pytest.mark.parametrize(
    "labels",
    [
        ("Used as a control well? Y/N", "N", "Y"),
        ("is_reference_site", "0", "1"),
        ("Di hilir sekat", "tidak", "ya"),
        ("Sumur kontrol (Y/T)", "tidak", "ya"),
        ("Posisi", "hulu", "hilir sekat 2"),
        ("Transek", "Hulu A", "Hilir B"),
        ("Keterangan", "", "hilir"),
        ("Group", "Impact Garung", "Control Garung"),
    ],
)
def test_controls_are_known_beside_words_for_the_well(run, labels):
    assert fit(run(two_lines(*labels))) == (0.4, 80)

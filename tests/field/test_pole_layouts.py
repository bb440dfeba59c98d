"""Poles that sink 4 cm a year, under other headers and in other layouts."""

import pytest
from pytest import approx

from tests.support.series_tables import Answering

RATE = approx(4, abs=0.02)


@pytest.fixture
def run(command, tmp_path):
    return Answering(command, tmp_path, "subsidence")


def pole(head, cells):
    """`cells` are those after the date, from the number of years gone."""
    return "\n".join([f"Pole,{head}", *(f"P1,{2015 + n}-01-20,{cells(n)}" for n in range(8))])


@pytest.mark.parametrize(
    ("header", "yes", "no"),
    [
        ("Fire in the past year (Y/N)", "Y", "N"),
        ("Terbakar sejak kunjungan lalu", "ya", "tidak"),
        ("Bekas kebakaran", "ada", "tidak ada"),
        ("burn_flag", "1", "0"),
        ("Pole replaced since last survey?", "x", ""),
        ("Kejadian", "kebakaran", ""),
        ("Keterangan", "patok hilang lalu dipasang kembali", ""),
        ("Notes", "stolen; new one put in", ""),
    ],
)
def test_a_fire_or_a_new_pole_breaks_the_record(run, header, yes, no):
    head = f"Date,Pole top to surface (cm),{header}"
    found = run(pole(head, lambda n: f"{30 + 4 * n + 6 * (n >= 4)},{yes if n == 4 else no}"))
    assert (found["asked"], found["rate_cm_yr"]) == ([], RATE)


def test_ticks_that_describe_the_site_break_nothing(run):
    head = "Date,Pole top to surface (cm),Fire break present"
    assert run(pole(head, lambda n: f"{30 + 4 * n + 3 * (n == 4)},yes"))["poles"][0]["resets"] == []


@pytest.mark.parametrize(
    ("head", "cells"),
    [
        ("Date of survey,Top elevation (m),Peat elevation (m)", lambda n: f"9,{8 - n / 25}"),
        ("Tanggal survei,Elevasi ujung patok (m),Elevasi tanah (m)", lambda n: f"9,{8 - n / 25}"),
        ("Date,Z top (m),Water elevation (m),Z (m) peat", lambda n: f"9,{7 - n / 9},{8 - n / 25}"),
        ("Date,Ground elevation (m),Tape (cm)", lambda n: f"8,{30 + 4 * n}"),
        ("Date,Jarak puncak tiang ke permukaan gambut (cm)", lambda n: 30 + 4 * n),
        ("Date,Distance from top of rod to the ground (cm)", lambda n: 30 + 4 * n),
    ],
)
def test_the_column_that_follows_the_surface_is_read_or_suggested(run, head, cells):
    assert (
        run(pole(head, cells), "--reading-unit", "cm" if "(cm)" in head else "m")["rate_cm_yr"]
        == RATE
    )


@pytest.mark.parametrize("figures", ["4,4,4,4,4,4", "30,34,38,42,46,50"])
def test_years_alone_belong_to_no_season(run, figures):
    found = run(f"Subsidensi (cm)\nPatok,2018,2019,2020,2021,2022,2023\nP1,{figures}\n")
    assert found["rate_cm_yr"] == RATE
    assert "same time every year" in found["said"]


@pytest.mark.parametrize(
    "text",
    [
        "Pole,Install date,Initial reading (cm),Last date,Final reading (cm)\nP1,{0},30,{1},54",
        "Patok,Tanggal awal,Tanggal akhir,Bacaan awal (cm),Bacaan akhir (cm)\nP1,{0},{1},30,54",
        "Pole,Date 1,Reading 1 (cm),Date 2,Reading 2 (cm)\nP1,{0},30,{1},54",
        "Pole,Date,Reading (cm),Date,Reading (cm)\nP1,{0},30,{1},54",
        ",Survey 1,,Survey 2,\nPole,Date,Reading (cm),Date,Reading (cm)\nP1,{0},30,{1},54",
    ],
)
def test_two_visits_on_one_row_are_two_readings(run, text):
    assert run(text.format("2017-01-20", "2023-01-20"))["rate_cm_yr"] == RATE


def test_a_lone_reading_of_each_pole_is_explained(run):
    found = run("Pole,Set,At first (cm),Date,Elevation (cm)\nP1,2017-01-20,30,2023-01-20,6")
    assert "give each its own row" in found["said"]


def test_the_account_does_not_call_an_elevation_a_tape_reading(command, tmp_path):
    rows = [f"T,{2017 + n}-01-15,{5 - 0.04 * n:.2f}" for n in range(7)]
    (tmp_path / "a.csv").write_text("\n".join(["Pole,Date,Elevation (m)", *rows]))
    assert "“Elevation (m)” → Pole reading (m)" in command("subsidence", tmp_path / "a.csv")[2]

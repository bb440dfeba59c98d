import numpy as np
import pytest

from peatdash.formats.decoding import Upload
from peatdash.formats.tables import Reading
from peatdash.messages import InputError, Question
from tests.support.input_files import read_hotspots

HEAD = b"latitude,longitude,acq_date,type\n"


def test_only_vegetation_fires_at_possible_places_are_kept():
    rows = b"-1.5,101.2,2023-01-01,0\n1,102,2023-01-02,2\n101.2,-1.5,2023-01-03,0\n1,102,,0"
    found = read_hotspots(Upload("firms.csv", HEAD + rows))
    assert (found.lon.tolist(), found.lat.tolist(), len(found.notes)) == ([101.2], [-1.5], 3)
    with pytest.raises(InputError, match="no usable hotspot"):
        read_hotspots(Upload("firms.csv", HEAD + b"101.2,-1.5,2023-01-03,0"))


def test_a_sipongi_table():
    text = "Provinsi;Tanggal;Waktu;Lintang;Bujur\nRiau;17-09-2019;13:05 WIB;1,250;102,125"
    found = read_hotspots(Upload("sipongi.csv", f"{text}\nRiau;01-10-2019;;0,5;102".encode()))
    assert (found.lat[0], found.day[1]) == (1.25, np.datetime64("2019-10-01"))


def with_column(header, values):
    rows = [f"-1,101.{row},2023-01-01,{value}" for row, value in enumerate(values)]
    return Upload("firms.csv", "\n".join([f"lat,lon,date,{header}", *rows]).encode())


@pytest.mark.parametrize(
    ("header", "values"),
    [
        ("confidence", ["29", "30", "100"]),
        ("CONFIDENCE", ["l", "n", "h"]),
        ("Confidence (%)", ["0%", "85%", ""]),
        ("confidence", ["Low", "77", "nominal"]),
        ("Tingkat Kepercayaan", ["Rendah (<30%)", "Sedang", "Tinggi"]),
        ("kepercayaan", ["7", "8", "9"]),
        ("conf", ["0.2", "0.3", "1"]),
        ("type", ["3", "0.0", "0"]),
        ("type", ["other static land source", "presumed vegetation fire", ""]),
    ],
)
def test_what_is_doubtful_or_no_vegetation_fire_is_left_out_and_counted(header, values):
    found = read_hotspots(with_column(header, values))
    assert (found.lon.tolist(), found.rows_read, len(found.notes)) == ([101.1, 101.2], 3, 1)
    assert len(read_hotspots(with_column(header, values), Reading(ignore=(header,))).lon) == 3


def test_confidence_on_an_unknown_scale_leaves_nothing_out():
    found = read_hotspots(with_column("confidence", ["1", "2", "3"]))
    assert (len(found.lon), found.notes[0].key) == (3, "hotspot_table.unknown_confidence")


def test_downloads_that_overlap_count_each_detection_once():
    rows = "lat,lon,date,acq_time\n" + "-1,101,2023-01-01,0640\n" * 2 + "-1,101,2023-01-01,1810"
    found = read_hotspots(Upload("firms.csv", rows.encode()))
    assert (len(found.lon), found.notes[0].values["row"]) == (2, 3)


@pytest.mark.parametrize(
    "cell",
    ["-2.25, 113.7", "(113.7,-2.25)", "-2,25 113,7", "POINT (113.7 -2.25)", "2°15' LS 113°42' BT"],
)
def test_a_latitude_and_a_longitude_may_share_a_column(cell):
    spots = read_hotspots(Upload("h.csv", f'Koordinat,Tanggal\n"{cell}",2019-09-01\n'.encode()))
    assert (spots.lat[0], spots.lon[0]) == pytest.approx((-2.25, 113.7))


def _checked(header, *cells):
    rows = (f"-2.2{n},113.7,2019-09-01,{cell}" for n, cell in enumerate(cells))
    return Upload("h.csv", "\n".join([f"lat,lon,date,{header}", *rows]).encode())


@pytest.mark.parametrize(
    ("header", "cells", "used"),
    [
        ("Hasil Groundcheck", ["Kebakaran", "Bukan kebakaran", "", "Nihil"], 2),
        ("is_fire", ["Y", "N"], 1),
        ("verified", ["Y", "N"], 2),
        ("ket", ["Sudah padam dan tidak ada api", "Nihil"], 2),
        ("prev_status", ["Burnt", "Unburnt"], 2),
    ],
)
def test_a_hotspot_that_was_found_to_be_no_fire_is_left_out(header, cells, used):
    assert len(read_hotspots(_checked(header, *cells)).lat) == used


def test_two_columns_that_deny_a_fire_are_asked_about():
    upload = _checked("ket,verifikasi", "api,Benar", "bukan api,Salah")
    with pytest.raises(Question) as caught:
        read_hotspots(upload)
    reading = Reading(columns={"ground_check": caught.value.choices[0]})
    assert len(read_hotspots(upload, reading).lat) == 1


@pytest.mark.parametrize(
    ("header", "values"),
    [
        ("Tk. Kepercayaan (%)", ["12", "85", "90"]),
        ("conf_lvl", ["L", "H", "N"]),
        ("ConfPct", ["12", "85", "90"]),
        ("Detection confidence (0-100)", ["12", "85", "90"]),
        ("Level Kepercayaan", ["Sangat rendah", "Sedang", "Sangat tinggi"]),
        ("KEPERCAYAA", ["7", "8", "9"]),
    ],
)
def test_confidence_under_a_longer_or_shortened_header(header, values):
    assert read_hotspots(with_column(header, values)).lon.tolist() == [101.1, 101.2]
    ignored = read_hotspots(with_column(header, values), Reading(ignore=(header,)))
    assert len(ignored.lon) == 3
    assert "hotspot_table.unused_confidence" not in [note.key for note in ignored.notes]


@pytest.mark.parametrize("header", ["Confidence radius", "Kepercayaan tutupan lahan"])
def test_the_confidence_of_something_else_is_only_noted(header):
    found = read_hotspots(with_column(header, ["12", "85", "90"]))
    assert (len(found.lon), found.notes[0].key) == (3, "hotspot_table.unused_confidence")
    chosen = Reading(columns={"confidence": header})
    assert len(read_hotspots(with_column(header, ["12", "85", "90"]), chosen).lon) == 2


@pytest.mark.parametrize(
    "cell",
    [
        "2º15’0,0” LS - 113º42’0,0” BT",
        "2°15'S–113°42'E",
        "2,25 LS -113,7 BT",
        "S 2.25 - E 113.7",
        "113°42' BT — 2°15' LS",
        "-2,25 - 113,7",
        "113.7 - -2.25",
        "113.7 -2.25",
    ],
)
def test_a_dash_between_coordinates_is_told_from_a_minus_and_from_a_range(cell):
    text = f"Koordinat;Tanggal;Luas\n{cell};2019-09-01;0,5 - 1,5\n"
    spots = read_hotspots(Upload("h.csv", text.encode()))
    assert (spots.lat[0], spots.lon[0]) == pytest.approx((-2.25, 113.7))

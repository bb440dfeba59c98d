"""KoboToolbox and ODK exports."""

import pytest

from peatdash.formats.decoding import Upload
from peatdash.formats.tables import read_table
from peatdash.inputs import hotspot_columns
from tests.support.layouts import noted, read, records
from tests.support.workbooks_by_sheet import workbook

WHEN = "2024-02-20T13:00:00.120+07:00"
WELLS = [("S1", "2024-01-13"), ("S2", "2024-01-13")]


def export(headers, separator=";"):
    rows = [headers, [WHEN, "S1", "2024-01-13", 50, -2.3, 901, 1]]
    rows.append([WHEN, "S2", "2024-01-13", 60, -2.3, 902, 2])
    if separator is None:
        return workbook({"Pemantauan": rows})
    return "\n".join(separator.join(f'"{cell}"' for cell in row) for row in rows)


@pytest.mark.parametrize("separator", [";", ",", None])
@pytest.mark.parametrize(
    "headers",
    [
        "start|a/id_sumur|a/tanggal|a/tmat_cm|a/_gps_latitude|_id|_index",
        "end|a/b/well|visit/date|a/b/water_table_cm|_gps_precision|_id|_uuid",
        "start|Lokasi / Sumur|Lokasi / Tanggal|Air / TMAT (cm)|_Titik GPS_altitude|_id|_index",
        "SubmissionDate|a-well|a-date|a-tmat_cm|a-gps-Latitude|SubmitterID|KEY",
    ],
)
def test_only_the_questions_are_read(headers, separator):
    table = read("dipwells", export(headers.split("|"), separator))
    assert records(table, "well", "date") == WELLS
    assert table["level"][1] / table["level"][0] == pytest.approx(1.2)
    assert not table.leftovers
    assert len(table.unused) == 4


def test_a_question_can_be_named_with_or_without_its_group():
    text = export(["start", "a/sumur", "a/tanggal", "a/isian", "_x_latitude", "_id", "_index"])
    for name in ("a/isian", "isian"):
        assert len(read("dipwells", text, columns={"level": name})) == 2


def test_with_no_question_for_the_date_the_day_of_filling_in_serves():
    table = read("dipwells", f"start;today;sumur;tmat;_id;_index\n{WHEN};2024-02-20;S1;50;9;1\n")
    assert records(table, "date") == [("2024-02-20",)]
    assert noted(table)["layout.form_date"] == {"header": "today"}


def test_the_gps_serves_where_a_place_is_needed():
    text = "tanggal;_api_latitude;_api_longitude;_id;_index\n2019-09-13;-2.5;114.5;9;1\n"
    table = read_table(
        Upload("a.csv", text.encode()), hotspot_columns.COLUMNS, None, hotspot_columns.RULES
    )
    assert records(table, "latitude", "longitude") == [(-2.5, 114.5)]


def test_a_submission_that_was_turned_down_is_left_out_unless_wanted():
    text = "plot;dbh;_id;_validation_status;_index\n1;20;8;Approved;1\n1;200;9;Not Approved;2\n"
    table = read("trees", text)
    assert table["dbh_cm"].tolist() == [20]
    assert noted(table)["layout.rejected"]["rows"] == ["3"]
    assert len(read("trees", text, ignore=("_validation_status",))) == 2


def test_a_repeat_takes_the_answers_of_its_form():
    repeat = ["pohon/dbh_cm", "pohon/berat jenis (g/cm3)", "_index", "_parent_table_name"]
    sheets = {
        "Survei": [["lokasi/plot", "_id", "_index"], ["P1", 901, 1], ["P2", 902, 2]],
        "pohon": [
            [*repeat, "_parent_index"],
            [20, 0.5, 1, "Survei", 2],
            [30, 0.6, 2, "Survei", 1],
            [40, 0.7, 3, "Survei", 2],
        ],
    }
    found = records(read("trees", workbook(sheets)), "plot", "dbh_cm", "wood_density")
    assert found == [("P2", 20, 0.5), ("P1", 30, 0.6), ("P2", 40, 0.7)]

import io
import re
import zipfile
from datetime import date, datetime

import numpy as np
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from peatdash.formats.decoding import Upload
from peatdash.formats.tables import (
    Column,
    Reading,
    Rules,
    as_csv,
    limits,
    read_table,
)
from peatdash.messages import InputError, Question
from peatdash.text import Say
from tests.support.dates import read_date, read_year
from tests.support.tables import COLUMNS, asked, read, workbook

LENIENT = Rules(bad_cells="leave_out")
seeded = settings(derandomize=True, max_examples=60, deadline=None, database=None)


def ods(rows):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f'<d><table:table table:name="A">{rows}</table:table></d>')
    return out.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        "well,depth_m\nCafé,0.35\nB,1.2",
        "Sumur;Kedalaman (cm)\r\nCafé;35,0\r\nB;120\r\n",
        "sep=;\nWELL;depth_cm\nCafé;35\nB;120",
        'Laporan, "2024" x\n\n\tsumur\t\tDepth [mm]\n\tCafé\t\t350,0\n\t\t\t\n\tB\t\t1.200',
        "well|depth\n|(cm)\nCafé|35\nwell|depth\nB|120\n\nSource: our survey",
        'well, depth in metres\n"Café" , "0,35"\n B , 120 cm',
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_the_same_table_however_it_was_saved(text, encoding):
    table = read(text.encode(encoding))
    assert table["well"].tolist() == ["Café", "B"]
    assert table["depth_m"].tolist() == [0.35, 1.2]
    assert ("file.code_page" in [note.key for note in table.notes]) == (encoding == "cp1252")


def test_a_thousands_mark_is_settled_by_the_file_or_asked_about():
    assert read("well;depth_m;rain\nA;1.200;0,5")["depth_m"][0] == 1200
    assert read("well;depth_m;other\nA;1.200;0.5")["depth_m"][0] == 1.2
    assert read("well;depth_m\nA;1,200\nB;1,200,000")["depth_m"][0] == 1200
    for text in ("well,depth_m\nA,1.200", "well;depth_m\nA;1.200\nB;0,5\nC;0.5"):
        question = asked(text)
        assert "wells.csv, row 2, column “depth_m”" in str(question)
        answers = [read(text, **{question.option: c})["depth_m"][0] for c in question.choices]
        assert answers == [1.2, 1200]


@pytest.mark.parametrize(
    "text",
    [
        "2024-08-17 14:30",
        "2024-08-17T14:30:00+07:00",
        "17/8/24 14.30",
        "17.08.2024 14:30 WIB",
        "8/17/2024 2:30 PM",
        "Sabtu, 17 Agustus 2024 pukul 14.30",
        "Aug 17th, 2024 14:30",
        "17-Agu-24 14:30",
        "45521,604166667",
    ],
)
def test_dates_in_the_usual_spellings(text):
    assert read(f"well;depth_m;date\nA;1;{text}")["date"][0] == np.datetime64("2024-08-17T14:30")


def test_the_order_of_a_date_is_settled_by_the_file_or_asked_about():
    text = "well,depth_m,date\nA,1,01/02/2024\n"
    assert asked(text).option == asked(text + "B,1,13/2/2024\nC,1,2/13/2024").option == "date_order"
    assert read(text + "B,1,2/13/2024")["date"][0] == np.datetime64("2024-01-02")
    assert read(text, date_order="dmy")["date"][0] == np.datetime64("2024-02-01")
    assert read(text.replace("date", "date (dd/mm/yyyy)")).read["date"].date_order == "dmy"


def test_units_are_converted_taken_with_a_note_or_asked_about():
    assert asked("well,depth (ft)\nA,1").option == asked("well,depth_ft\nA,1").option
    assert read("well,depth (ft)\nA,1", units={"depth_m": "cm"})["depth_m"][0] == 0.01
    assert "so m was taken" in read("well,depth\nA,1").notes[0].worded(Say())
    assert not read("well,depth_m\nA,1").notes


def test_a_missing_or_doubled_column_is_a_question():
    assert asked("well,level\nA,1").choices == ["level"]
    doubled = asked("well,depth_m,depth_m\nA,1,2")
    reading = Reading().answered(doubled.option, doubled.choices[1])
    assert Reading.model_validate_json(reading.model_dump_json()) == reading
    upload = Upload("a", b"well,depth_m,depth_m\nA,1,2")
    assert read_table(upload, COLUMNS, reading)["depth_m"][0] == 2


def test_bad_cells_are_named_together_or_left_out():
    text = "Title\nwell,depth_m,rain\nA,dry,1\n\nB,0.2,n/a\nC,-9999,1\nD,0,4,1\n"
    with pytest.raises(InputError) as caught:
        read(text)
    assert re.findall(r"row (\d)", str(caught.value)) == ["3", "6", "7"]
    table = read(text, LENIENT)
    assert (table.rows.tolist(), [row for row, _, _ in table.left_out()]) == ([5], [3, 6, 7])
    assert np.isnan(table["rain"][0])
    with pytest.raises(InputError, match="not listed: 980"):
        read("well,depth_m\n" + "A,x\n" * 1000)


def test_a_bad_reading_in_a_wide_table_costs_only_its_own_cell():
    rules = Rules("leave_out", leftovers=Column("level", unit="m"))
    text = "Date;W1 (cm);W2 (cm);Remarks\n1/13/21;-14;dry;rain\n1/14/21;-5.5;3;"
    table = read(text, rules, [COLUMNS[1]])
    np.testing.assert_array_equal(list(table.leftovers.values()), [[-0.14, -0.055], [np.nan, 0.03]])
    assert table.unused == ["Remarks"]


def test_the_sheet_with_the_columns_is_read_and_two_are_a_question():
    rows = [["Wells"], [], ["Sumur", "Tanggal", "depth_m"], [7, datetime(2024, 2, 1, 6), 1.234]]
    table = read(workbook(About=[["Read me"], ["first"]], Data=rows))
    assert (table.layout.sheet, table.rows[0], table["well"][0]) == ("Data", 4, "7")
    assert (table["date"][0], table["depth_m"][0]) == (np.datetime64("2024-02-01T06"), 1.234)
    assert asked(workbook(A=rows, B=rows)).choices == ["A", "B"]
    assert read(workbook(A=rows, B=rows), sheet="b").layout.sheet == "B"


def test_a_formula_error_is_missing_and_noted():
    out = io.BytesIO()
    with xlsxwriter.Workbook(out) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["well", "depth_m", "rain"])
        sheet.write_row(1, 0, ["A", 1])
        sheet.write_formula(1, 2, "=1/0", None, "#DIV/0!")
    table = read(out.getvalue())
    assert np.isnan(table["rain"][0])
    assert [note.key for note in table.notes] == ["table.failed_formulas"]


def test_an_open_document_sheet():
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    row = f"<table:table-row>{cell * 2}</table:table-row>"
    text = row.format("well", "depth_m") + row.format("A", "0,4")
    assert read(ods(text))["depth_m"][0] == 0.4
    with pytest.raises(InputError, match="cells"):
        read(ods(text.replace("-row>", '-row table:number-rows-repeated="99000000">', 1)))


def test_files_past_the_limits_or_not_tables_are_refused(monkeypatch):
    far = io.BytesIO()
    with xlsxwriter.Workbook(far) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "well")
        sheet.write("ZZ1000000", 1)
    for content, words in [
        (far.getvalue(), "cells"),
        (far.getvalue()[:900], "cannot be opened"),
        ("<html><table>", "web page"),
        ("", "nothing in it"),
        ("well,depth_m\n", "no data"),
        ('well,depth_m\n"A,1\nB,2\n', "row 2 has a quotation mark"),
        ("a," * 3000, "columns"),
    ]:
        with pytest.raises(InputError, match=words):
            read(content)
    monkeypatch.setattr(limits, "MAX_CELLS", 100)
    with pytest.raises(InputError, match="cells"):
        read("well,depth_m\n" + '"A",1\n' * 100)


def test_one_value_as_a_date_or_a_year():
    values = (2015, 2015.0, "01/02/2015", "Sep 2015", 20150901, date(2015, 9, 1))
    assert {read_year(value) for value in values} == {2015}
    assert {read_year(value) for value in (None, 0, 45000, "burnt", float("nan"))} == {None}
    assert (read_date("01/02/2015"), read_date("3 Mei 2015")) == (None, date(2015, 5, 3))


@seeded
@given(
    st.lists(st.floats(-9000, 1e9) | st.integers(-9000, 9000).map(lambda n: n / 1000), min_size=1),
    st.sampled_from(["en", "id"]),
)
def test_written_numbers_read_back_exactly(values, language):
    content = as_csv([["well", "depth_m"], *(["=A;,", value] for value in values)], language)
    table = read(content)
    assert (table["depth_m"].tolist(), set(table["well"])) == (values, {"=A;,"})


@seeded
@given(
    st.lists(st.dates(date(1970, 1, 1), date(2025, 1, 1)), min_size=1, max_size=4),
    st.sampled_from(["%d/%m/%Y", "%m/%d/%y", "%Y-%m-%d", "%d %b %Y", "%Y%m%d"]),
)
def test_dates_are_read_rightly_or_asked_about(days, form):
    try:
        table = read("well;depth_m;date\n" + "".join(f"A;1;{day:{form}}\n" for day in days))
    except Question:
        assert "/" in form
        assert form.endswith("%y") or all(day.day <= 12 for day in days)
    else:
        assert table["date"].astype("datetime64[D]").tolist() == days


@settings(seeded, max_examples=300)
@given(st.lists(st.sampled_from([*',,;\n\n"1.2/-: %#é', "well", "date", "cm", "1e999", "Total"])))
def test_any_text_gives_a_table_or_a_message(pieces):
    for head in ("", "well,date,depth\n"):
        try:
            table = read(head + "".join(pieces), LENIENT)
            assert np.isfinite(table["depth_m"]).all()
        except InputError as error:
            assert error.lines(Say("id"))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-le"])
@pytest.mark.parametrize("name", ["B\0", "B\0é", "\0\0B"])
@pytest.mark.parametrize("rows_above", [1, 100])
def test_a_nul_in_a_cell_is_refused_with_its_line(encoding, name, rows_above):
    lines = ["well,depth_m", *["A,0.4"] * rows_above, f"{name},0.5", ""]
    with pytest.raises(InputError, match=f"wells.csv: line {rows_above + 2} holds a NUL"):
        read("\r\n".join(lines).encode(encoding))


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_utf_16_with_no_mark_is_not_taken_for_text_with_nuls(encoding):
    table = read("well,depth_m\nA,0.4\n".encode(encoding))
    assert table.layout.encoding == encoding
    assert table["well"].tolist() == ["A"]


@pytest.mark.parametrize(
    "content", [bytes(50), b"\x1f\x8b\x08\0 packed bytes", "well,depth_m\n".encode("utf-32-le")]
)
def test_a_file_that_is_not_text_is_not_sent_to_a_text_editor(content):
    with pytest.raises(InputError, match="not text"):
        read(content)


def test_a_name_is_offered_before_a_number_and_a_reading_before_a_constant():
    rows = [f"{50 + n % 2},{n},{'AB'[n % 2]}" for n in range(20)]
    text = "\n".join(["Pipe,Gauge,Spot", *rows])
    assert asked(text).choices[0] == "Spot"
    assert asked(text, columns=COLUMNS[1:]).choices[0] == "Gauge"

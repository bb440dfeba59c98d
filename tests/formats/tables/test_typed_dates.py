from datetime import date, datetime, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from peatdash.formats.tables import Rules
from peatdash.messages import Question
from tests.support.answers import field_page, followed
from tests.support.tables import as_suggested, asked, read, worded, workbook

NEXT_YEAR = date.today().year + 1


def wells(*days):
    return "well;date;depth_m\n" + "".join(f"A;{day};0.4\n" for day in days)


def days_of(table):
    return [str(moment)[:10] for moment in table["date"]]


@pytest.mark.parametrize(
    ("cells", "first"),
    [
        (["24-06-01", "24-06-15", "24-06-30"], "2024-06-01"),
        (["24/06/01", "24/06/02", "24/06/03"], "2024-06-01"),  # or three summers from 2001
        (["19.06.01", "19.06.10", "19.06.22"], "2019-06-01"),
        (["23-11-15", "23-12-15", "24-01-15"], "2023-11-15"),  # only the sequence shows it
        (["98-03-01", "98-04-01", "98-05-01"], "1998-03-01"),
        (["24-Jun-01", "24-Jun-15", "24-Jun-30"], "2024-06-01"),
        (["12-06-01 08:00", "12-06-02 08:00", "12-06-30 08:00"], "2012-06-01"),
    ],
)
def test_dates_that_start_with_a_short_year_are_asked_about(cells, first):
    assert "seem to start with the year" in str(asked(wells(*cells)))
    assert days_of(as_suggested(wells(*cells)))[0] == first


@pytest.mark.parametrize(
    "cells",
    [
        ["15/06/18", "15/06/19", "15/06/20"],
        ["15-01-24", "15-02-24", "15-03-24"],
        ["01-06-24", "15-06-24", "28-06-24"],
        ["01-Jun-24", "02-Jun-24", "03-Jun-24"],
        ["13/06/24"],
    ],
)
def test_believable_dates_with_the_year_last_are_not_asked_about(cells):
    table = read(wells(*cells))
    assert days_of(table)[0][2:4] == cells[0][-2:]
    assert not table.doubts


@settings(derandomize=True, max_examples=80, deadline=None, database=None)
@given(st.dates(date(2013, 1, 1), date(2024, 1, 1)), st.integers(1, 25), st.integers(6, 40))
def test_a_series_with_the_year_first_is_never_silently_read_otherwise(start, step, count):
    days = [start + timedelta(step * index) for index in range(count)]
    content = wells(*(day.strftime("%y-%m-%d") for day in days))
    with pytest.raises(Question) as caught:
        read(content)
    assert "ymd" in caught.value.choices
    assert days_of(read(content, date_order="ymd")) == list(map(str, days))


def test_the_order_that_keeps_the_dates_in_sequence_is_offered_first():
    assert asked(wells("01/10/2024", "02/03/2024", "03/01/2024", "03/09/2024")).choices[0] == "mdy"


HALF_SWAPPED = [datetime(2024, 1, 6), "16/06/2024", datetime(2024, 2, 7, 8, 30), "17/07/2024"]


def test_days_that_a_spreadsheet_took_for_months_are_swapped_back():
    rows = [["well", "date", "depth_m"], *(["A", day, 0.4] for day in HALF_SWAPPED)]
    table = read(workbook(Data=rows))
    assert days_of(table) == ["2024-06-01", "2024-06-16", "2024-07-02", "2024-07-17"]
    assert str(table["date"][2]).endswith("08:30:00")
    assert "swapped back. Cells: 2, the first in row 2" in worded(table.doubts)


@pytest.mark.parametrize(
    "cells",
    [
        ["2024-01-06", "16/06/2024", "2024-02-07"],
        ["45297", "16/06/2024", "45329"],
        ["6-Jan-2024", "16/06/2024", "7-Feb-2024"],
        ["2024-01-06", "06/16/2024", "2024-02-07"],
    ],
)
def test_so_are_they_once_saved_as_text(cells):
    assert days_of(read(wells(*cells))) == ["2024-06-01", "2024-06-16", "2024-07-02"]


def test_mixed_spellings_that_already_run_in_sequence_stay():
    assert days_of(read(wells("2024-06-01", "2024-06-10", "16/06/2024")))[0] == "2024-06-01"
    assert not read(wells("2024-01-06", "2024-01-20", "16/06/2024")).doubts


def test_one_date_in_a_future_year_is_left_out_by_row():
    cells = ["2024-01-01", "2024-02-01", f"{NEXT_YEAR + 15}-03-01", "2024-04-01"]
    table = read(wells(*cells), Rules(bad_cells="leave_out"))
    assert table.rows.tolist() == [2, 3, 5]
    assert "row 4" in worded(table.notes)
    assert "Check its year" in worded(table.notes)


@pytest.mark.parametrize(
    ("cells", "doubt"),
    [
        ([f"{NEXT_YEAR}-0{month}-01" for month in (2, 3, 4)], "in the future in “date”: 3"),
        (["1970-01-01", "2024-01-01", "2024-01-02", "2024-01-03"], "row 2 (1970-01-01)"),
        (["2023-12-20", "2023-12-27", "2023-01-03", "2024-01-10"], "row 4 (2023-01-03)"),
        (["1995-06-13", "2001-06-13", "2012-06-13", "2021-06-13"], "scattered over decades"),
    ],
)
def test_dates_that_are_hard_to_believe_are_used_with_a_doubt(cells, doubt):
    table = read(wells(*cells))
    assert len(table) == len(cells)
    assert doubt in worded(table.doubts)


@pytest.mark.parametrize(
    ("cell", "moment"),
    [
        ("2024-06", "2024-06-15T00:00:00"),
        ("Agustus 2024", "2024-08-15T00:00:00"),
        ("06/2024", "2024-06-15T00:00:00"),
        ("202406011430", "2024-06-01T14:30:00"),
        ("1717252200", "2024-06-01T14:30:00"),
        ("1717252200000", "2024-06-01T14:30:00"),
    ],
)
def test_months_and_stamps_are_dates(cell, moment):
    table = read(wells(cell))
    assert str(table["date"][0]) == moment
    assert ("its 15th" in worded(table.notes)) == moment.endswith("15T00:00:00")


YEAR_FIRST = "Tanggal,TMAT (cm)\n24-06-01,40\n24-06-15,50\n24-06-29,60\n"


def test_the_suggested_order_works_on_the_command_line(command, tmp_path):
    (tmp_path / "wells.csv").write_text(YEAR_FIRST)
    _, output = followed(command, "dipwells", tmp_path / "wells.csv")
    assert "from 2024-06-01 to 2024-06-29" in output


def test_the_suggested_order_works_on_the_page():
    page = field_page("dipwells", YEAR_FIRST).set("selectbox", "dipwells_answer", "Year/month/day")
    assert "50.0 cm" in page.sentence
    assert "1 June 2024 to 29 June 2024" in page.text


def test_a_doubt_stands_beside_the_answer():
    page = field_page("dipwells", f"Date,WTD (cm)\n{NEXT_YEAR}-03-01,40\n{NEXT_YEAR}-03-09,50\n")
    assert page.text.index("Dates in the future") < page.text.index("Rows used")


def test_monthly_dates_that_fit_a_later_year_first_are_doubted():
    content = wells("24-01-15", "24-02-15", "24-03-15")
    assert "would fit with the year first" in worded(read(content).doubts)
    assert not read(content, date_order="ymd").doubts

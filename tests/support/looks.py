"""Workbooks whose cells have a look, and a small kind of table to read them as."""

import io
import zipfile
from typing import NamedTuple

import pytest
import xlsxwriter

from peatdash.formats.decoding import Upload
from peatdash.formats.tables import Column, Reading, read_table
from peatdash.messages import Question

COLUMNS = (
    Column("name", "text", aliases=("nama",), required=True),
    Column("area_ha", aliases=("luas",), unit="ha", required=True, unshared=True),
    Column("depth_m", aliases=("tmat",), unit="m", ask_unit=True),
    Column("chance", aliases=("peluang",), unit="fraction", ask_unit=True),
    Column("canal_length_km", aliases=("kanal",), unit="km", unshared=True),
    Column("date", "date", aliases=("tanggal",)),
)
HEAD = ["Nama", "Luas (ha)", "TMAT (cm)"]
RAISED, STRUCK, PERCENT = {"font_script": 1}, {"font_strikeout": True}, {"num_format": "0.0%"}


class Styled(NamedTuple):
    value: object
    style: dict


class Calculated(NamedTuple):
    formula: str
    result: object


def add_sheet(book, name, rows, merged=(), hidden=None, hidden_columns=""):
    """A list in a cell is rich text. `hidden` gives rows, by number, their depth in groups."""
    sheet = book.add_worksheet(name)
    for cells in merged:
        sheet.merge_range(cells, "", book.add_format())
    for number, row in enumerate(rows):
        for position, cell in enumerate(row):
            if isinstance(cell, Styled):
                sheet.write(number, position, cell.value, book.add_format(cell.style))
            elif isinstance(cell, Calculated):
                sheet.write_formula(number, position, cell.formula, None, cell.result)
            elif isinstance(cell, list):
                runs = [book.add_format(run) if isinstance(run, dict) else run for run in cell]
                sheet.write_rich_string(number, position, *runs)
            else:
                sheet.write(number, position, cell)
    for number, level in (hidden or {}).items():
        sheet.set_row(number - 1, options={"hidden": True, "level": level})
    if hidden_columns:
        sheet.set_column(hidden_columns, options={"hidden": True})
    return sheet


def xlsx(rows, options=None, **look):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, options) as book:
        add_sheet(book, "Data", rows, **look)
    return out.getvalue()


def rewritten(content, change):
    """With `change` applied to each part's bytes."""
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as archive, zipfile.ZipFile(out, "w") as copy:
        for name in archive.namelist():
            copy.writestr(name, change(archive.read(name)))
    return out.getvalue()


def read(content, kind=COLUMNS, rules=None, **reading):
    content = content.encode() if isinstance(content, str) else content
    return read_table(Upload("blocks", content), kind, Reading(**reading), rules)


def answers(content, words, **more):
    """The table under each answer to a question that has these words."""
    with pytest.raises(Question, match=words) as caught:
        read(content, **more)
    question = caught.value
    readings = [Reading().answered(question.option, choice) for choice in question.choices]
    return [read(content, **more, **reading.model_dump()) for reading in readings]


def noted(table):
    return [note.key for note in table.notes if note.key.startswith(("sheet.", "file."))]

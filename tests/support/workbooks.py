"""Writes the auditors' workbook, types into it, and has LibreOffice recalculate it."""

import io
import os
import shutil
import subprocess
from unittest.mock import patch

import openpyxl
import pytest

from peatdash.model.outcome import Outcome
from peatdash.reports.workbook import assembly, workbook
from peatdash.text import Say

EN, ID = Say("en"), Say("id")
HEAD = 4  # the header's row
LINES = ("low", "middle", "high", "ceiling")
INPUT_FILL = "FFFFF6CC"


_written = {}


def load(scenario, say=EN, **options):
    key = (scenario.model_dump_json(), say.language, assembly.MAX_LIVE_STRATA)
    if key not in _written:
        with patch.object(assembly, "WORKING_ROWS", 12 * len(scenario.strata)):  # quicker to read
            _written[key] = workbook(Outcome(scenario), say)
    return openpyxl.load_workbook(io.BytesIO(_written[key]), **options)


def sheet(book, key, say=EN):
    return book[say(f"audit.sheet.{key}")]


def named(book, name):
    title, cell = next(book.defined_names[name].destinations)
    return book[title][cell.replace("$", "")]


def column(book, key, head, say=EN):
    cells = next(c for c in sheet(book, key, say).iter_cols(min_row=HEAD) if head in c[0].value)
    return cells[1:]


def cells(book):
    return (cell for each in book for row in each.iter_rows() for cell in row)


def retyped(before, after, say):
    """The workbook of `before`, with the input cells of `after` typed into it."""
    book, typed = load(before, say), load(after, say, read_only=True)
    for tab in typed:
        if tab["A2"].value == say("audit.status.inputs"):
            for row in tab.iter_rows():
                for cell in row:
                    if cell.fill is not None and cell.fill.fgColor.rgb == INPUT_FILL:
                        book[tab.title][cell.coordinate].value = cell.value
    return book


def recalculate(books, folder):
    """openpyxl saves no cached results, so every value read back was computed by LibreOffice."""
    office = shutil.which("soffice") or shutil.which("libreoffice")
    if not office:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("LibreOffice is not on the PATH")
    for name, book in books.items():
        book.save(folder / f"{name}.xlsx")
    smallest = min(folder.glob("*.xlsx"), key=lambda path: path.stat().st_size)
    assert set(dams_in(openpyxl.load_workbook(smallest, data_only=True)).values()) == {None}
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [office, profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "out"]
    subprocess.run([*command, *folder.glob("*.xlsx")], check=True, timeout=600)
    return {n: openpyxl.load_workbook(folder / "out" / f"{n}.xlsx", data_only=True) for n in books}


def near(values, rel):
    """For comparing a list or a dict of numbers and texts."""
    if isinstance(values, dict):
        return dict(zip(values, near(values.values(), rel), strict=True))
    return [pytest.approx(v, rel=rel, abs=1e-6) if isinstance(v, float) else v for v in values]


def dams_in(book):
    """The summary's live figures."""
    keys = ("no_action", *LINES, "cropland_low", "cropland_high", "dams")
    return {key: named(book, f"out_{key}").value for key in keys}


def dams_by_engine(scenario, say=EN):
    outcome = Outcome(scenario)
    dams = outcome.dams
    low, high = outcome.cropland.avoided_tc(all_gases=False) if outcome.cropland else (0, 0)
    return {
        "no_action": dams.projection.levels["held"].reference_tc,
        **{line: dams.avoided_tc("held", line, all_gases=False) for line in LINES},
        "cropland_low": low,
        "cropland_high": high,
        "dams": say("audit.not_known") if dams.count is None else dams.count,
    }

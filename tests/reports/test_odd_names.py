"""Names with control characters, or in other scripts, in what is written."""

import io
import json
import zipfile
from xml.etree import ElementTree

import pytest
import shapely
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from pypdf import PdfReader

from peatdash.formats.csv_text import csv_text
from peatdash.formats.gis.export import write_geojson, write_geopackage
from peatdash.formats.gis.shapes import as_array
from peatdash.formats.gis.values import Layer
from peatdash.formats.gis.waypoints import Waymark, write_gpx, write_kml
from peatdash.formats.tables import as_xlsx
from peatdash.reports.brief import fonts

ODD, CLEAN = "Blok\x0bA\x00\x1b\uffff\ud800", "Blok A" + "\ufffd" * 4


def well_formed(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = [archive.read(name) for name in archive.namelist() if name.endswith(".xml")]
    return "".join("".join(ElementTree.fromstring(part).itertext()) for part in parts)


def scenario(folder, *names):
    lines = [f"name = {json.dumps(names[0])}", "start_year = 2027", "years = 2"]
    for name in names:
        lines += ["[[strata]]", f"name = {json.dumps(name)}", "area_ha = 1", 'land_cover = "D"']
    (folder / "s.toml").write_text("\n".join(lines))
    return folder / "s.toml"


def test_tables_and_map_files():
    point = shapely.Point(101, 1)
    marks = [Waymark(ODD, ODD, point, {ODD: ODD})]
    layer = Layer(ODD, "point", as_array([point]), {ODD: [ODD]})
    assert csv_text([[ODD, "\x0b=1"]]) == f"{CLEAN},' =1\n"
    assert CLEAN in well_formed(as_xlsx([[ODD], ["<r>a&b</r>"]], {0: [ODD]}))
    assert CLEAN.encode() in write_geopackage([layer])
    assert CLEAN in json.loads(write_geojson(layer))["features"][0]["properties"].values()
    for content in (write_gpx(ODD, ODD, marks, []), write_kml(ODD, ODD, {ODD: marks})):
        assert CLEAN in ElementTree.fromstring(content).itertext()


def test_the_workbook_stays_well_formed(command, tmp_path):
    source = scenario(tmp_path, "Blok\x0bA\x01", "<r>a&b</r>")
    assert command("report", source, "--out", tmp_path / "r.xlsx")[0] == 0
    assert "Blok A\ufffd" in well_formed((tmp_path / "r.xlsx").read_bytes())


@pytest.fixture
def thai_font(tmp_path, monkeypatch):
    """The only font on the computer, with one letter."""
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    pen.lineTo((400, 0))
    pen.lineTo((200, 600))
    pen.closePath()
    glyphs = dict.fromkeys([".notdef", "po"], pen.glyph())
    font = FontBuilder(1000)
    font.setupGlyphOrder(list(glyphs))
    font.setupCharacterMap({ord("ป"): "po"})
    font.setupGlyf(glyphs)
    font.setupHorizontalMetrics(dict.fromkeys(glyphs, (500, 0)))
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable({"familyName": "Testthai", "styleName": "Regular", "psName": "Testthai"})
    font.setupOS2()
    font.setupPost()
    font.save(tmp_path / "thai.ttf")
    monkeypatch.setattr(fonts, "_installed", lambda: [("Testthai", str(tmp_path / "thai.ttf"))])


@pytest.mark.usefixtures("thai_font")
def test_the_brief_takes_a_font_from_the_computer_or_says_that_it_has_none(command, tmp_path):
    source = scenario(tmp_path, "Blok\x0bป 泥")
    code, _, notes = command("report", source, "--out", tmp_path / "r.pdf")
    page = PdfReader(tmp_path / "r.pdf").pages[0]
    assert code == 0
    assert "names (CJK) print as boxes" in notes
    assert "names (CJK) print as boxes" in page.extract_text()
    assert any("Testthai" in font["/BaseFont"] for font in page["/Resources"]["/Font"].values())

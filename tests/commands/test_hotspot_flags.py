"""Hotspot files of every form, on the command line and on the Landscape page."""

import json
from datetime import date

import numpy as np
import pytest
import shapely

from peatdash.formats.decoding import Upload
from peatdash.formats.tables import as_xlsx
from peatdash.inputs.shared_files import SharedFile
from peatdash.ui.landscape.layers import build
from peatdash.work.tables import KeptTable
from tests.support import gis_files, site
from tests.support.answers import followed
from tests.support.dashboard import Dashboard

LAT, LONS = -1.99, (114.005, 114.01, 114.015)
POINTS = [shapely.Point(lon, LAT) for lon in LONS]
DAYS = np.array(["2019-09-20"] * 3, dtype=object)
FOUND = "Hotspots suggest fires in 2019."
UNIT = [site.box(0, 3000, name="Blok")]


def table(head, row):
    return Upload("spots.csv", "\n".join([head, *map(row.format, LONS)]).encode())


def points(**fields):
    features = [
        {"type": "Feature", "geometry": point.__geo_interface__, "properties": fields}
        for point in POINTS
    ]
    content = json.dumps({"type": "FeatureCollection", "features": features})
    return Upload("spots.geojson", content.encode())


def firms_zip():
    archive = gis_files.shapefile(
        *POINTS[:2], name="fire_archive", ACQ_DATE=DAYS[:2], TYPE=np.zeros(2)
    )
    latest = gis_files.shapefile(POINTS[2], name="fire_nrt", ACQ_DATE=DAYS[2:])
    return gis_files.zipped([*archive, *latest])[0]


def in_metres(head, row, code=32750, north=0):
    places = [gis_files.projected(point, code) for point in POINTS]
    rows = [row.format(x=round(each.x), y=round(each.y) + north) for each in places]
    return Upload("spots.csv", "\n".join([head, *rows]).encode())


def in_utm(code=32750, north=0, **options):
    moved = [gis_files.projected(point, code) for point in POINTS]
    moved = [shapely.Point(point.x, point.y + north) for point in moved]
    parts = gis_files.shapefile(*moved, crs="EPSG:32750", tanggal=DAYS, **options)
    return gis_files.zipped(parts)[0]


def kml():
    day = '<ExtendedData><Data name="date"><value>2019-09-20</value></Data></ExtendedData>'
    marks = [
        f"<Placemark>{day}<Point><coordinates>{lon},{LAT}</coordinates></Point></Placemark>"
        for lon in LONS
    ]
    folders = [f"<Folder><name>{n}</name>{mark}</Folder>" for n, mark in enumerate(marks)]
    return Upload("spots.kml", f"<kml><Document>{''.join(folders)}</Document></kml>".encode())


def geopackage(**other_fields):
    return gis_files.geopackage(
        gis_files.layer_of("wells", "point", POINTS[0], **other_fields),
        gis_files.layer_of("fires", "point", *POINTS, tanggal=DAYS),
    )[0]


def workbook():
    rows = [
        ["Lintang Selatan", "Bujur Timur", "Tgl"],
        *([1.99, x, date(2019, 9, 20)] for x in LONS),
    ]
    return Upload("spots.xlsx", as_xlsx(rows))


UNSIGNED = table("latitude,longitude,acq_date", "1.99,{},2019-09-20")


@pytest.fixture
def words(tmp_path):
    def for_file(upload):
        (tmp_path / "unit.geojson").write_bytes(site.geojson(*UNIT))
        (tmp_path / upload.name).write_bytes(upload.content)
        unit = ["--boundary", tmp_path / "unit.geojson", "--cover", "D", "--cell-m", 500]
        spots = ["--hotspots", tmp_path / upload.name]
        return ["landscape", *unit, *spots, "--out", tmp_path / "s.toml"]

    return for_file


def page_with(upload):
    page = Dashboard("landscape", landscape_tab_en="Hotspots")
    build(page.visit, site.map_layers({"land_cover": "D", "cell_m": 500}, boundary=UNIT))
    page.visit.do(page.visit.work.with_table("hotspots", KeptTable(SharedFile.of(upload))))
    return page.run()


@pytest.mark.parametrize(
    "make",
    [
        lambda: table("Lintang (LS);Bujur (BT);Tanggal", "1,99;{};20/09/2019"),
        lambda: table("LS,BT,Tanggal", "1.99,{},2019-09-20"),
        lambda: table("lat,N/S,lon,date", "1.99,S,{},2019-09-20"),
        lambda: table("lat,lon,date", "1.99 S,{} E,2019-09-20"),
        lambda: table("Lintang;Bujur;Tanggal", "1°59'24\" LS;{};2019-09-20"),
        lambda: table("lat;lon;date", "S 1 59.4;{};2019-09-20"),
        lambda: table("latitude,longitude,date", "{},-1.99,2019-09-20"),
        lambda: table("x,y,date", "-1.99,{},2019-09-20"),
        workbook,
        lambda: points(ACQ_DATE=1568937600000, LATITUDE=0, CONFIDENCE="h"),
        firms_zip,
        in_utm,
        lambda: in_utm(without=[".prj"]),
        lambda: in_utm(32749, without=[".prj"]),
        lambda: in_metres("X,Y,Zona,Tanggal", "{x},{y},50S,2019-09-20"),
        lambda: in_metres("Easting,Northing,UTM zone,Date", "{x},{y},49 M,2019-09-20", 32749),
        lambda: in_metres("X (UTM 50S),Y (UTM 50S),Date", "{x},{y},2019-09-20"),
        lambda: in_metres("X (m),Y (m),Zona,Date", "{x},{y},inti,2019-09-20"),
        lambda: in_metres("Bujur,Lintang,Date", "{y},{x},2019-09-20"),
        kml,
        lambda: geopackage(name=["P1"]),
    ],
)
def test_a_file_that_says_what_it_means_is_read_with_no_question(command, words, make):
    code, _, notes = command(*words(make()))
    assert code == 0, notes
    assert FOUND in notes
    assert "Hotspots read: 3. Left out: 0. Used: 3" in notes
    assert "Rows used: 3" in notes


@pytest.mark.parametrize("upload", [UNSIGNED, table("lat,lon,date", "{},1.99,2019-09-20")])
def test_latitudes_with_no_sign_are_asked_about(command, words, upload):
    question, _ = followed(command, *words(upload))
    assert "3 would if these latitudes were south" in question
    assert "--hotspots-unit latitude=south" in question
    assert FOUND in command(*words(upload), "--hotspots-unit", "latitude=south")[2]
    north = command(*words(upload), "--hotspots-unit", "latitude=north")[2]
    assert "does not seem to cover this land" in north


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: geopackage(date=DAYS[:1]), "several point layers"),
        (lambda: in_utm(32650, without=[".prj"], north=900_000), "projection is missing"),
        (lambda: gis_files.zipped([UNSIGNED])[0], "a table that is not zipped"),
        (lambda: Upload("scars.geojson", site.geojson(*UNIT)), "a layer of points"),
        (points, "have no dates"),
    ],
)
def test_a_layer_that_cannot_be_used_names_the_cause(command, words, make, cause):
    code, _, errors = command(*words(make()))
    assert code != 0
    assert cause in errors


def test_the_page_takes_a_point_layer():
    text = page_with(firms_zip()).text
    assert FOUND in text
    assert "layers are read together" in text


def test_the_page_asks_for_the_hemisphere():
    page = page_with(UNSIGNED)
    assert FOUND not in page.text
    assert FOUND in page.set("selectbox", "hotspots_answer", "south").text


def test_metres_far_from_the_land_need_their_zone(command, words):
    far = in_metres("X,Y,Date", "{x},{y},2019-09-20", north=-500_000)
    code, _, errors = command(*words(far))
    assert code != 0
    assert "add a column “Zone”" in errors
    assert "on your word" in command(*words(far), "--hotspots-unit", "longitude=UTM 50S")[2]
    assert "no projection" in command(*words(far), "--hotspots-unit", "longitude=m")[2]
    zoned = in_metres("X,Y,Date,Zone", "{x},{y},2019-09-20,50S", north=-500_000)
    assert "does not seem to cover" in command(*words(zoned))[2]


def test_two_zones_that_fit_are_a_question(command, words):
    head, row = "X,Y,Date", "{x},{y},2019-09-20"
    stray = in_metres(head, row, 32749, north=20_000).content.splitlines()[1]
    wide = Upload("spots.csv", in_metres(head, row).content + b"\n" + stray)
    question, _ = followed(command, *words(wide))
    assert '--hotspots-unit "longitude=EPSG:32750", ' in question
    assert FOUND in page_with(wide).set("selectbox", "hotspots_answer", "EPSG:32750").text


def test_the_page_finds_the_zone_of_a_layer():
    text = page_with(in_utm(without=[".prj"])).text
    assert FOUND in text
    assert "UTM zone 50S" in text

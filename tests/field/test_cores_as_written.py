"""A metre of peat at 0.1 g/cm³ and 50% carbon holds 500 t C/ha."""

from datetime import datetime

import pytest
from pytest import approx

from tests.support.answers import field_page
from tests.support.surveys import Survey, doubt, notes
from tests.support.workbooks_by_sheet import workbook

DENSITIES = "Bulk density (g/cm3),Carbon content (%)"
EDGES = "Core,Top (cm),Bottom (cm)"


@pytest.fixture
def cores(command, tmp_path):
    return Survey(command, tmp_path, "cores")


def peat(head, *layers):
    return " / ".join([f"{head},{DENSITIES}", *(f"{layer},0.1,50" for layer in layers)])


def site(found):
    return approx((found["site"]["stock_tc_ha"], found["site"]["depth_m"]))


@pytest.mark.parametrize(
    "lines",
    [
        "Titik,Tebal gambut (cm) / a,300 / b,500",
        "Peat depth (m) / 3 / 5",
        "Point,Depth (cm) / a,300 / b,500",
        "Transect,Peat thickness (m) / T,-3 / T,-5",
        "Blok,Titik,Kedalaman gambut (m) / X,1,3 / X,2,3 / Y,1,6",
        "Probe,Depth to mineral (m) / a,2 / a,4 / b,5",
        "Core,Top (cm),Bottom (cm),Total depth (cm) / a,0,50,300 / a,50,300, / b,0,500,500",
    ],
)
def test_probes_give_a_depth_and_no_stock(cores, lines):
    found = cores.read(lines)
    assert (found["site"]["depth_m"], found["site"]["stock_tc_ha"]) == (approx(4), None)
    assert [offer["key"] for offer in found["for_scenario"]] == ["peat_depth_m"]


def test_probes_that_leave_something_open(cores):
    assert cores.answered("Titik,Kedalaman / a,400", "centimetres")["site"]["depth_m"] == 4
    assert cores.answered("Titik,Ketebalan (m) / a,4", "Is this it")["site"]["depth_m"] == 4
    assert "did not reach" in doubt(cores.read("Core,Peat depth (cm) / a,300 / b,350 / c,>600"))
    assert "metres" in doubt(cores.read("Core,Peat depth (cm) / a,3 / b,5"))
    assert cores.read("Core,Peat depth (cm) / a,0 / b,0")["for_scenario"] == []
    named_oddly = "Core,Depth (cm),Total depth (cm),Soil density (g/cm3),C (%) / a,0-100,100,0.1,50"
    assert site(cores.answered(named_oddly, "bulk density")) == (500, 1)


@pytest.mark.parametrize(
    "lines",
    [
        peat(EDGES, "a,0,-50", "a,-50,-100"),
        peat("Core,Depth (cm)", "a,0 to -50", "a,-50 to -100"),
        peat("Top (cm),Bottom (cm)", "0,-50", "-50,-100", "0,-100"),
        peat("Core,Top elevation (m),Bottom elevation (m)", "a,8.3,7.8", "a,7.8,7.3", "b,5,4"),
        peat(EDGES, "a,-5,0", "a,0,100"),
    ],
)
def test_depths_that_are_plain(cores, lines):
    assert site(cores.read(lines)) == (500, 1)


@pytest.mark.parametrize(
    ("lines", "cause", "choice"),
    [
        (peat(EDGES, "a,-100,-50", "a,-50,0", "a,0,20"), "base of the peat", 0),
        (peat("Top (m),Bottom (m)", "-1,-0.5", "-0.5,0", "-1,0"), "base of the peat", 0),
        (peat(EDGES, "a,-40,0", "a,0,100"), "its surface", 0),
        (peat(EDGES, "a,830,780", "a,780,730"), "elevations", 0),
        (peat(EDGES, "a,50,0", "a,100,50"), "swapped", 1),
    ],
)
def test_another_datum_is_a_question(cores, lines, cause, choice):
    assert site(cores.answered(lines, cause, choice=choice)) == (500, 1)


@pytest.mark.parametrize(
    "dated",
    [
        ("5-Oct", "Oct-20"),
        ("10-May", "20-Oct"),
        ("05-Okt", "Okt-20"),
        ("05/10/2024", "01/10/2020"),
        ("45570", "44105"),
    ],
)
def test_intervals_turned_into_dates(cores, dated):
    found = cores.read(peat("Depth (cm)", "0-5", *dated, "20-100"))
    assert site(found) == (500, 1)
    assert "5-10, 10-20" in notes(found)


def test_dates_in_a_workbook_and_one_that_fits_nowhere(cores):
    depths = ["0-1", datetime(2024, 2, 1), datetime(2024, 3, 2), datetime(2024, 7, 19)]
    rows = [["Depth (m)", *DENSITIES.split(",")], *([depth, 0.1, 50] for depth in depths)]
    found = cores.read(workbook({"Cores": rows}))
    assert site(found) == (1500, 3)
    assert "into a date" in found["left_out"][0]["reason"]


def test_mineral_soil_under_the_peat(cores):
    def with_clay(header, cell="clay", carbon=""):
        return f"{EDGES},{DENSITIES},{header} / a,0,100,0.1,50,peat / a,100,120,0.9,{carbon},{cell}"

    for header, cell in (("Material", "grey clay"), ("Jenis tanah", "pasir"), ("Layer", "mineral")):
        found = cores.read(with_clay(header, cell))
        assert site(found) == (500, 1)
        assert not doubt(found)
    assert site(cores.answered(with_clay("Kematangan"), "“clay”")) == (500, 1)
    assert site(cores.answered(with_clay("Colour", "grey"), "mineral soil")) == (500, 1)
    assert "too little carbon" in doubt(cores.read(with_clay("Colour", "grey", 4)))


def test_cores_numbered_within_sites_or_taken_again(cores):
    layers = "X,1,0,50", "Y,1,0,150"
    for header in ("Site", "Blok"):
        found = cores.read(peat(f"{header},{EDGES}", *layers))
        assert [core["name"] for core in found["cores"]] == ["X 1", "Y 1"]
    assert site(cores.answered(peat(f"Land use,{EDGES}", *layers), "share a name")) == (500, 1)
    years = peat(f"Year,{EDGES},Total depth (cm)", "2015,1,0,150,150", "2024,1,0,100,100")
    assert site(cores.answered(years, "more than once")) == (500, 1)


def test_what_cannot_be_dry_peat_is_doubted(cores):
    head = f"{EDGES},{DENSITIES}"
    assert "wet density" in doubt(cores.read(f"{head} / a,0,100,1.02,50"))
    assert "organic matter" in doubt(cores.read(f"{head} / a,0,100,0.1,97"))


def test_the_page_asks_for_the_datum_and_uses_probes():
    page = field_page("cores", peat(EDGES, "a,-100,0", "a,0,20").replace(" / ", "\n"))
    page.set("selectbox", "cores_option_depths", "Downward, with zero at the peat's base")
    assert "in 1 m of peat" in page.sentence
    page = field_page("cores", "Core,Peat depth (cm)\na,350\nb,450\n").click("cores_use")
    assert page.visit.stratum.peat_depth_m == 4


@pytest.mark.parametrize(
    ("headers", "rows", "count"),
    [
        ("TOC (g kg-1)", "0,100,0.1,500", 1),
        ("C (%),Ulangan", "0,50,0.08,50,1 / A,0,50,0.12,50,2 / A,50,100,0.1,50,1", 1),
        ("C (%),Rep", "0,100,0.08,50,a / A,0,40,0.12,50,b / A,40,100,0.12,50,b", 2),
    ],
)
def test_replicates_and_a_laboratorys_units(command, tmp_path, headers, rows, count):
    lines = f"Core,Top (cm),Bottom (cm),BD (g/cm3),{headers} / A,{rows}"
    found = Survey(command, tmp_path, "cores").read(lines)
    assert found["site"]["stock_tc_ha"] == pytest.approx(500)
    assert (len(found["cores"]), found["left_out_count"], found["unused_columns"]) == (count, 0, [])


@pytest.mark.parametrize(
    "lines",
    [
        "Point,Probe depth (cm),Standing water (cm) / a,340,40 / b,300,",
        "Titik,Kedalaman (cm),Tinggi genangan (m) / a,340,0.4 / b,300,0",
        "Point,Probe depth (cm),Rod above ground / a,340,40 / b,300,0",
        "Titik,Tebal gambut (cm),Muka air (cm),Ket / a,340,40,dari permukaan air / b,300,-20,",
    ],
)
def test_what_stands_above_the_ground_is_a_question(command, tmp_path, lines):
    probes = Survey(command, tmp_path, "cores")
    assert probes.answered(lines, "included")["site"]["depth_m"] == approx(3)
    assert probes.answered(lines, "included", choice=1)["site"]["depth_m"] == approx(3.2)


def test_water_beside_the_peats_own_depth_asks_nothing(command, tmp_path):
    probes = Survey(command, tmp_path, "cores")
    flooded = probes.read("Point,Peat depth (cm),Standing water (cm) / a,340,40")
    assert "the peat is thinner" in " ".join(flooded["notes"])
    drained = probes.read("Point,Probe depth (cm),Water table (cm) / a,340,40")
    assert drained["site"]["depth_m"] == flooded["site"]["depth_m"] == approx(3.4)


def test_the_page_asks_about_standing_water():
    page = field_page("cores", "Point,Probe depth (cm),Standing water (cm)\na,340,40\n")
    page.set("selectbox", "cores_option_above_ground", "Is included: take it off")
    assert "3.00 m" in page.sentence


@pytest.mark.parametrize("beside", ["Waypoint", "Plot"])
def test_probes_with_no_names_are_each_a_point(command, tmp_path, beside):
    (tmp_path / "a.csv").write_text(f"{beside},Peat depth (m)\nA,2\nA,3\nB,7\n")
    assert "of 3 probes" in command("cores", tmp_path / "a.csv")[1]


HEIGHTS = "Core,Top (cm),Bottom (cm),Bulk density (g/cm3),C (%) / a,100,50,0.1,50 / a,50,0,0.1,50"


@pytest.mark.parametrize("below", ["a,0,-15,1.1,3", "a,0,-15,1.1,", "a,0,-9,0.6,8 / a,-9,-30,1,2"])
def test_mineral_soil_below_zero_height_is_left_out(cores, below):
    assert site(cores.answered(f"{HEIGHTS} / {below}", "elevations")) == (500, 1)


def test_peat_below_zero_height_counts_with_a_note(cores):
    found = cores.answered(f"{HEIGHTS} / a,0,-100,0.1,50", "elevations")
    assert site(found) == (1000, 2)
    assert "below zero" in notes(found)

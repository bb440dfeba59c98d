"""With kg = DBH² in 0.01 ha, a tree of 10 cm is 10 t/ha."""

import math

import pytest
from pytest import approx

from tests.support.answers import field_page
from tests.support.surveys import Survey, notes
from tests.support.workbooks_by_sheet import workbook

OWN = ("--equation", "own", "--own-a", 1, "--own-b", 2, "--plot-area-ha", 0.01)
LINE = ("--length-m", 100, "--wood-density", 0.5)


@pytest.fixture
def trees(command, tmp_path):
    return Survey(command, tmp_path, "trees", *OWN)


@pytest.fixture
def wood(command, tmp_path):
    return Survey(command, tmp_path, "deadwood", *LINE)


def t_ha(found):
    return approx(found["above_ground_t_ha"]["mean"], rel=1e-3)


def squares(found):
    """The sum of the squared diameters that a line of 100 m crosses."""
    return approx(found["volume_m3_ha"]["mean"] * 800 / math.pi**2, rel=1e-3)


@pytest.mark.parametrize(
    ("headers", "size"),
    [
        ("DBH (cm),DBH stem 2 (cm)", 20),
        ("DBH,DBH2", 20),
        ("DBH1,DBH2", 20),
        ("D1 (cm),D2 (mm)", 200),
        ("DBH (cm),Stem 2", 20),
        ("DBH (cm),Second stem DBH (cm)", 20),
        ("DBH (cm),2nd stem DBH", 20),
        ("Diameter (cm),Diameter cabang (cm)", 20),
        ("Diameter (cm),Keliling batang ke-2 (cm)", 62.83),
    ],
)
def test_further_stems_are_a_question_and_then_count(trees, headers, size):
    lines = f"Plot,{headers} / A,10, / A,10,{size}"
    found = trees.answered(lines, "more stems")
    assert (t_ha(found), found["living_trees"], found["unused_columns"]) == (60, 2, [])
    assert t_ha(trees.read(lines, "--more-sizes", "alone")) == 20


def test_stems_count_as_they_would_on_rows_of_their_own(trees):
    flags = ("--wood-density", 0.6, "--height-m", 20, "--more-sizes", "each")
    beside = trees.read("Plot,Keliling,Keliling 2,No. of stems / A,30,60,2 / A,40,,1", *flags)
    below = trees.read("Plot,Keliling / A,30 / A,60 / A,40", *flags)
    for key in ("vegetation_tc_ha", "basal_area_m2_ha"):
        assert beside[key]["mean"] == approx(below[key]["mean"])
    for key, equation in below["equations"].items():
        assert beside["equations"][key]["above_ground_t_ha"] == approx(
            equation["above_ground_t_ha"]
        )


@pytest.mark.parametrize(
    ("rows", "mass"),
    [("A,9,10 / A,18,20", 50), ("A,9,11 / A,21,19", 50), ("A,10,9 / A,20,18", 50)],
    ids=["a later census", "calliper readings", "an earlier census"],
)
def test_a_second_size_on_every_row_is_first_offered_as_a_repeat(trees, rows, mass):
    assert t_ha(trees.answered(f"Plot,DBH,DBH2 / {rows}", "more stems")) == mass


@pytest.mark.parametrize(
    "lines",
    [
        "Plot,DBH (cm),DBH2 / A,10,",
        "Plot,DBH (cm),DBH 1,DBH 2 / A,10,9,11",
        "Plot,DBH (cm),Stem 1,Stem 2 / A,10,6,8",
        "Plot,DBH (cm),Keliling (cm) / A,10,31.4",
        "Plot,DBH (cm),DBH 2019 (cm),Crown diameter 2 (m),Stem,Diameter pangkal / A,10,8,4,2,14",
    ],
)
def test_other_sizes_that_add_nothing_ask_nothing(trees, lines):
    assert t_ha(trees.read(lines)) == 10


def test_a_stem_that_is_no_number_is_refused(trees):
    lines = "Plot,DBH,DBH2 / A,10,20 / A,10,2O"
    assert "row 3" in trees.refusal(lines, "--more-sizes", "each")


def test_sizes_under_one_heading_are_refused_with_the_repair(wood):
    rows = [["Transek", "Diameter (cm)", None], [None, "Pangkal", "Ujung"], *[["A", 12, 8]] * 3]
    book = workbook({"Data": rows}, merged=["B1:C1", "A1:A2"])
    assert "one row of headers" in wood.refusal(
        book, "--column", "diameter_cm=Diameter Pangkal (cm)"
    )


@pytest.mark.parametrize(
    "lines",
    [
        "Plot,Diameter (cm),Keliling (cm) / A,10, / A,10, / A,,31.42 / A,,31.42",
        "Plot,DBH (cm),Girth (mm) / A,10, / A,,314.2 / A,,314.2 / A,,314.2",
        "Plot,DBH (cm),GBH / A,10,31.42 / A,10, / A,10, / A,0,31.42",
        "Plot,DBH (cm),Diameter di atas banir (cm) / A,10, / A,10, / A,10, / A,,10",
    ],
)
def test_a_row_takes_its_size_from_whichever_column_has_it(trees, lines):
    found = trees.read(lines)
    assert t_ha(found) == 40
    assert "take theirs from" in notes(found)


@pytest.mark.parametrize(
    ("headers", "flags"),
    [
        ("Diameter 1 (cm),Diameter 2 (cm)", ()),
        ("D1,D2", ()),
        ("Diameter (cm),Diameter ujung (cm)", ()),
        ("D pangkal (cm),D ujung (cm)", ("--column", "diameter_cm=D pangkal (cm)")),
        ("Large end diameter,Small end diameter", ("--column", "diameter_cm=Large end diameter")),
    ],
)
def test_two_diameters_of_a_log_give_their_mean(wood, headers, flags):
    lines = f"Transect,{headers} / A,12,8 / A,10, / B,0,"
    assert squares(wood.answered(lines, "their mean", *flags)) == 100
    assert squares(wood.read(lines, *flags, "--more-sizes", "each")) == 154


def test_a_logs_ends_add_nothing_to_its_diameter_at_the_line(wood):
    assert squares(wood.read("Transect,Diameter,Diameter base,Diameter tip / A,10,15,8")) == 100


@pytest.mark.parametrize(
    "header", ["Hollow diameter (cm)", "Diameter gerowong (cm)", "Inner diam", "Cavity dia. (cm)"]
)
def test_a_hollow_is_taken_off(wood, header):
    found = wood.read(f"Transect,Diameter (cm),{header} / A,10,6 / A,10, / A,10,12")
    assert (squares(found), found["rows_used"]) == (164, 2)


def test_a_vaguer_hollow_is_a_question_or_a_note(wood):
    lines = "Transect,Diameter (cm),{} / A,10,{} / A,10,"
    assert squares(wood.answered(lines.format("Rongga (cm)", 6), "a hollow")) == 164
    for column in (("Hollow", "yes"), ("Hollow (%)", 5), ("Berlubang", 1)):
        found = wood.read(lines.format(*column))
        assert squares(found) == 200
        assert "count as solid" in notes(found)


def test_more_headers_of_a_tally(wood):
    lines = "Transect,Diameter (cm),{} / A,2,25 / A,10,1"
    for header in ("Banyaknya potongan", "Jml potongan", "Crossings", "Qty (pcs)"):
        assert squares(wood.read(lines.format(header))) == 200
    for header in ("Banyaknya ranting kecil", "Turus", "Jlh kayu", "Line intercepts"):
        assert squares(wood.answered(lines.format(header), "how many")) == 200


def test_the_page_asks_about_further_stems():
    page = field_page("trees", "Plot,DBH,DBH2,Area (ha)\nA,10,20,0.01\nA,10,,0.01\n")
    assert "more stems" in page.text
    page.set("selectbox", "trees_option_more_sizes", "Are more stems: count each")
    assert "Living trees" in page.sentence

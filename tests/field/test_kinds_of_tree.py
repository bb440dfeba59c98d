"""Sheets and columns that sort trees. With kg = DBH², a tree of 10 cm in 100 m² is 10 t/ha."""

import pytest
from pytest import approx

from tests.support.answers import field_page
from tests.support.surveys import Survey, doubt
from tests.support.workbooks_by_sheet import workbook

HEAD = ["Plot", "DBH (cm)", "Plot area (m2)"]
LARGE = [[plot, 20, 400] for plot in "AABB"]
SMALL = [[plot, 10, 100] for plot in "AABB"]
EVERY = ("--sheet", "*")


@pytest.fixture
def trees(command, tmp_path):
    return Survey(command, tmp_path, "trees", "--equation", "own", "--own-a", 1, "--own-b", 2)


def plots(found):
    return approx([plot["above_ground_t_ha"] for plot in found["plots"]])


def book(large, small, columns=3):
    sheets = {large: [HEAD, *LARGE], small: [HEAD, *SMALL]}
    return workbook({name: [row[:columns] for row in rows] for name, rows in sheets.items()})


@pytest.mark.parametrize(
    "names",
    [
        ("Pohon", "Tiang"),
        ("Data pohon 20x20", "Data tiang 10x10"),
        ("Large trees", "Small trees"),
        ("DBH over 20 cm", "DBH 10-20 cm"),
    ],
)
def test_sheets_for_sizes_of_tree_are_nests_of_the_same_plots(trees, names):
    assert plots(trees.read(book(*names), *EVERY)) == [40, 40]
    assert plots(trees.answered(book(*names, columns=2), "nested", *EVERY)) == [40, 40]


def test_so_are_strata(trees):
    lines = "Strata,Plot,DBH (cm),Luas plot (m2) / Pohon,A,20,400 / Tiang,A,10,100"
    assert plots(trees.read(lines)) == [20]


def test_nests_under_other_names_are_a_question(trees):
    nests = book("Utama", "Sisipan")
    assert plots(trees.answered(nests, "nests of the same plots", *EVERY)) == [40, 40]
    assert plots(trees.read(nests, *EVERY, "--groups", "places")) == [20] * 4


def test_the_page_asks_about_nests():
    rows = [["Blok", *HEAD], *(["X", *row] for row in LARGE), *(["Y", *row] for row in SMALL)]
    page = field_page("trees", workbook({"Data": rows}), "mine.xlsx")
    page.set("selectbox", "trees_option_groups", "Are nests of the same plots")
    assert "of 2 plots" in page.sentence


@pytest.mark.parametrize("name", ["Nekromassa", "Data pohon mati", "Dead trees"])
def test_a_sheet_of_dead_trees(trees, name):
    found = trees.read(book("Inventory", name), *EVERY)
    assert (plots(found), found["dead_trees"]) == ([20, 20], 4)


def test_plots_named_for_stages_are_refused(trees):
    lines = "Plot,DBH (cm),Plot area (m2) / P1 pohon,20,400 / P1 tiang,10,100"
    assert "the same name" in trees.refusal(lines)


@pytest.mark.parametrize(
    "column",
    [
        ("Keterangan", "", "nekromassa"),
        ("Kategori", "Pohon", "Nekromasa berdiri"),
        ("Type", "tree", "necromass"),
        ("Status", "live", "dead wood"),
        ("Flag1", "a", "0"),
        ("F1", "bn", "0"),
        ("Flag 1 (alive status)", "f", "0"),
    ],
)
def test_more_marks_of_the_dead(trees, column):
    found = trees.read("Plot,DBH (cm),Area (ha),{} / A,10,0.01,{} / A,40,0.01,{}".format(*column))
    assert (plots(found), found["dead_trees"]) == ([10], 1)


def test_a_flag_of_numbers_marks_none_and_a_grade_of_intactness_is_a_doubt(trees):
    lines = "Plot,DBH (cm),Area (ha),{} / A,10,0.01,{} / B,10,0.01,{}"
    assert plots(trees.read(lines.format("Flag1", 1, 0))) == [10, 10]
    assert "status dead" in doubt(trees.read(lines.format("Tingkat keutuhan", "", 0.8)))


@pytest.mark.parametrize(
    "names",
    [
        ("Intact", "Harvested"),
        ("Inner", "Outer"),
        ("50-100 cm", "100-200 cm"),
        ("Trees 1", "Trees 2"),
    ],
)
def test_strata_of_land_stay_places(trees, names):
    rows = [f"{name},A,{size},0.01" for name in names for size in (10, 20)]
    found = trees.read(" / ".join(["Stratum,Plot,DBH (cm),Area (ha)", *rows]))
    assert plots(found) == [50, 50]


def test_plots_named_for_their_forest_stay_plots(trees):
    lines = "Plot,DBH (cm),Area (ha) / Low pole 1,10,0.01 / Tall tree 1,20,0.01"
    assert plots(trees.read(lines)) == [10, 40]

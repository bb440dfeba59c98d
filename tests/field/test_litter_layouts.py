"""Pools, parts and frames. 100 g on 1 m² is 1 t/ha."""

import pytest
from pytest import approx

from tests.support.answers import field_page, suggested
from tests.support.surveys import Survey, notes
from tests.support.workbooks_by_sheet import workbook


@pytest.fixture
def litter(command, tmp_path):
    return Survey(command, tmp_path, "litter", "--area-m2", 1)


def t_ha(found, pool="litter"):
    return approx(found[f"{pool}_dry_t_ha"]["mean"])


@pytest.mark.parametrize("names", ["Plot / A / B", "Petak / 1 / 2", "Plot,Subplot / A,1 / A,2"])
def test_a_plot_names_its_one_quadrat(litter, names):
    found = litter.read("{},Dry mass (g) / {},100 / {},300".format(*names.split(" / ")))
    assert (t_ha(found), len(found["quadrats"])) == (2, 2)


def test_a_plot_with_several_rows_is_a_question(litter):
    assert t_ha(litter.answered("Plot,Dry mass (g) / A,100 / A,300", "several rows")) == 2
    lines = "Plot,Titik,Pool,Dry mass (g) / A,u,leaves,100 / A,s,leaves,300"
    assert t_ha(litter.answered(lines, "names its quadrats")) == 2


@pytest.mark.parametrize(
    "column",
    [
        ("Jenis sampel", "serasah", "tumbuhan bawah"),
        ("Material", "Leaf litter", "Herbs"),
        ("Keterangan", "Seresah", "T. bawah"),
    ],
)
def test_pools_are_known_by_their_cells(litter, column):
    found = litter.read("Quadrat,{},Dry mass (g) / A,{},100 / A,{},300".format(*column))
    assert (t_ha(found), t_ha(found, "understorey")) == (1, 3)


def test_pools_by_sheet_or_by_a_remark(litter):
    head = ["Kuadran", "Berat kering (g)"]
    book = workbook({"Serasah": [head, ["A", 100]], "Tumbuhan bawah": [head, ["A", 300]]})
    found = litter.read(book, "--sheet", "*")
    assert (t_ha(found), t_ha(found, "understorey")) == (1, 3)
    lines = "Quadrat,Dry mass (g),Notes / A,100, / A,300,understorey"
    assert t_ha(litter.answered(lines, "not litter")) == 1


@pytest.mark.parametrize("step", [1, -1])
def test_pools_side_by_side_lead_to_the_litter(litter, command, step):
    (first, one), (second, other) = [("Serasah", 400), ("Tumbuhan bawah", 900)][::step]
    top = ["Plot", first, None, None, second, None, None]
    below = [None, *["BB total (g)", "BB contoh (g)", "BK contoh (g)"] * 2]
    rows = [[name, one, 100, one / 16, other, 100, other / 16] for name in "ABC"]
    book = workbook({"Data": [top, below, *rows]}, merged=["A1:A2", "B1:D1", "E1:G1"])
    flags = suggested(litter.refusal(book))[0]
    for _ in range(4):
        code, _, errors = command("litter", litter.file, *litter.flags, *flags)
        if code:
            flags += suggested(errors)[0]
    found = litter.read(book, *flags)
    assert t_ha(found) == 1
    assert "Tumbuhan bawah BB total (g)" in notes(found)


def test_a_mass_of_understorey_is_no_litter(litter):
    header = "Understorey dry mass (g)"
    found = litter.answered(f"Quadrat,{header} / A,300", header)
    assert (found["litter_tc_ha"], t_ha(found, "understorey")) == (None, 3)


@pytest.mark.parametrize(
    ("headers", "second", "flags"),
    [
        ("Leaf dry mass (g),Twig dry mass (g)", 50, ()),
        ("Daun (g),Ranting (kg)", 0.05, ()),
        ("BK serasah halus (gr),BK serasah kasar (gr)", 50, ()),
        ("Leaves (g),Trash (g)", 50, ()),
        ("Leaf DW (g),Twigs", 50, ("--column", "dry_g=Leaf DW (g)")),
    ],
)
def test_fractions_side_by_side_are_added(litter, headers, second, flags):
    lines = f"Quadrat,{headers} / A,150,{second} / B,200,0 / C,900,"
    found = litter.answered(lines, "parts of the litter", *flags)
    assert (t_ha(found), found["rows_used"], found["unused_columns"]) == (2, 2, [])


def test_fractions_beside_their_total_ask_nothing(litter):
    assert t_ha(litter.read("Quadrat,Leaf (g),Twig (g),Total dry mass (g) / A,150,50,200")) == 2


@pytest.mark.parametrize("other", ["Serasah (g)", "Total (g)", "Karbon (g)"])
def test_a_sum_or_a_content_is_no_fraction(litter, other):
    lines = f"Quadrat,Daun (g),Ranting (g),{other} / A,150,50,200"
    assert t_ha(litter.answered(lines, "parts of the litter")) == 2


def test_a_fraction_beside_the_litter_gets_a_note(litter):
    assert "weighed apart" in notes(litter.read("Quadrat,BK serasah (g),BK ranting (g) / A,90,50"))


def test_fresh_fractions_are_refused_with_the_repair(litter):
    assert "each part a row" in litter.refusal("Kuadran,BB daun (g),BB ranting (g) / A,150,50")


@pytest.mark.parametrize(
    "header", ["Frames pooled", "No. of quadrats", "Jumlah kuadran", "n frames", "Titik komposit"]
)
def test_pooled_frames_are_a_question(litter, header):
    lines = f"Plot,{header},Dry mass (g) / A,2,200 / B,3,300"
    assert t_ha(litter.answered(lines, "how many frames")) == 1
    assert t_ha(litter.answered(lines, "how many frames", choice=1)) == 2.5


def test_a_plots_number_of_quadrats_is_no_question(litter):
    lines = "Plot,Quadrat,Number of quadrats,Dry mass (g) / A,1,2,100 / A,2,2,300"
    assert t_ha(litter.read(lines)) == 2


def test_the_page_asks_about_fractions():
    page = field_page("litter", "Quadrat,Area (m2),Leaf (g),Twig (g)\nA,1,150,50\n")
    page.set("selectbox", "litter_option_more_masses", "Are dry masses: add them up")
    assert "2 t/ha of dry mass" in page.text

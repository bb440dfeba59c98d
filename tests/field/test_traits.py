"""Columns about each tree or piece. With kg = DBH², a tree of 10 cm in 100 m² is 10 t/ha."""

import pytest
from pytest import approx

from tests.support.answers import field_page
from tests.support.surveys import Survey, doubt, notes

MINGLED = "ABBABAABABBA"
SORTED = "AAAAAABBBBBB"
FROM_ONE = range(1, 13)
ONWARD = range(101, 125)


@pytest.fixture
def trees(command, tmp_path):
    flags = ("--equation", "own", "--own-a", 1, "--own-b", 2, "--plot-area-ha", 0.01)
    return Survey(command, tmp_path, "trees", *flags)


@pytest.fixture
def wood(command, tmp_path):
    return Survey(command, tmp_path, "deadwood", "--length-m", 100, "--wood-density", 0.5)


def plots(found):
    return approx([plot["above_ground_t_ha"] for plot in found["plots"]])


def tally(header, values, tag="Crew", tags=FROM_ONE, place="Plot"):
    """Two places of twelve rows."""
    cells = zip("P" * 12 + "Q" * 12, [*tags, *tags][:24], [*values] * 2, strict=True)
    rows = (f"{plot},{number},10,{value}" for plot, number, value in cells)
    return " / ".join([f"{place},{tag},Diameter (cm),{header}", *rows])


@pytest.mark.parametrize(
    "lines",
    [
        tally("Strata", MINGLED, "No"),
        tally("Strata", MINGLED),
        tally("Strata", MINGLED, "No", ONWARD),
        tally("Stratum", SORTED, "No pohon"),
        tally("Stratum", SORTED, "Tag", [*range(101, 113, 2), *range(102, 113, 2)]),
        tally("Stratum", ["emergent"] * 2 + ["sub-canopy"] * 10),
        tally("Strata", ["Tajuk atas"] * 6 + ["Tajuk bawah"] * 6),
        tally("Habitat", ["hummock"] * 6 + ["hollow"] * 6),
        tally("Zona", MINGLED),
        tally("Strata", MINGLED, "Pohon", ["Ramin"] * 12),
        tally("Perlakuan", MINGLED, "Tag", ONWARD),
    ],
)
def test_what_varies_among_the_trees_of_a_plot_is_no_place(trees, lines):
    found = trees.read(lines)
    assert plots(found) == [120, 120]
    assert "describe each tree" in notes(found)


@pytest.mark.parametrize(
    "lines",
    [
        tally("Stratum", SORTED),
        tally("Stratum", SORTED, "Tag", ONWARD),
        tally("Stratum", SORTED, "Tag", [*range(1, 7)] * 2),
        tally("Stratum", "AB" * 6, "No", sorted([*range(1, 7)] * 2)),
        tally("Stratum", "AB" * 6, "Tag", [n + b for n in range(6) for b in (100, 200)]),
        tally("Blok", MINGLED),
        tally("Blok", SORTED, "Tag", [*range(101, 113, 2), *range(102, 113, 2)]),
        tally("Blok", MINGLED, "No", ONWARD),
    ],
)
def test_blocks_stay_places_however_they_are_sorted(trees, lines):
    assert plots(trees.read(lines)) == [60] * 4


@pytest.mark.parametrize("flag", [("--column", "block=Strata"), ("--groups", "places")])
def test_the_user_may_say_that_they_are_places(trees, flag):
    assert plots(trees.read(tally("Strata", MINGLED, "No"), *flag)) == [60] * 4


def test_nor_does_the_habitat_of_a_piece_split_its_transect(wood):
    assert len(wood.read(tally("Habitat", MINGLED, place="Transect"))["transects"]) == 2


def two_trees(header, *cells):
    return "Plot,DBH (cm),{} / A,10,{} / B,10,{}".format(header, *cells)


@pytest.mark.parametrize(
    "header",
    ["Number of epiphytes", "Jumlah sarang", "Orchid count", "Jumlah anggrek per pohon"],
)
def test_a_count_of_something_else_asks_nothing(trees, wood, header):
    lines = two_trees(header, 3, 2)
    assert plots(trees.read(lines)) == [10, 10]
    assert wood.read(lines.replace("Plot,DBH", "Transect,Diameter"))["rows_used"] == 2


def test_an_unknown_count_is_noted(trees):
    assert "read it as the count" in notes(trees.read(two_trees("Orchid count", 3, 2)))


@pytest.mark.parametrize(
    "header", ["Number of identical trees", "Jumlah batang", "Count in class", "Jumlah ditemukan"]
)
def test_a_count_of_trees_is_still_a_question(trees, header):
    assert plots(trees.answered(two_trees(header, 3, 2), header)) == [30, 20]


@pytest.mark.parametrize(
    "header", ["Fallen fruit", "Dead bark", "Liana mati", "Live epiphytes", "Dahan mati"]
)
def test_the_death_of_something_else_asks_nothing(trees, header):
    found = trees.read(two_trees(header, "yes", "no"))
    assert plots(found) == [10, 10]
    assert not doubt(found)


@pytest.mark.parametrize("header", ["Dead orchids", "Root decay", "Akar mati"])
def test_a_death_that_may_be_of_something_else_is_a_doubt(trees, header):
    found = trees.read(two_trees(header, "yes", "no"))
    assert plots(found) == [10, 10]
    assert "status dead" in doubt(found)


@pytest.mark.parametrize(
    "header", ["Found dead in 2023", "Tree fallen Y/N", "Apakah tumbang?", "dead_at_t2"]
)
def test_the_death_of_the_tree_is_still_a_question(trees, header):
    assert plots(trees.answered(two_trees(header, "yes", "no"), header)) == [0, 10]


def test_the_page_keeps_each_plot_whole():
    lines = tally("Strata,Plot area (ha)", [f"{each},0.01" for each in MINGLED], "No")
    assert "of 2 plots" in field_page("trees", lines.replace(" / ", "\n")).sentence


def test_the_account_does_not_call_a_trait_the_block(command, tmp_path):
    (tmp_path / "a.csv").write_text("Plot,Stratum,DBH (cm)\nP1,emergent,60\nP1,canopy,30\n")
    errors = command("trees", tmp_path / "a.csv", "--plot-area-ha=0.04")[2]
    assert "Columns not used: Stratum." in errors

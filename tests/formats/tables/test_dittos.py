"""Cells that stand for the one above."""

import numpy as np
import pytest

from peatdash.formats.tables import Rules
from tests.support import looks
from tests.support.tables import read, worded

LENIENT = Rules(bad_cells="leave_out")


@pytest.mark.parametrize("mark", ['""""', "sda", "s.d.a.", "Idem", "〃", '"-""-"'])
def test_a_ditto_mark_is_the_cell_above_in_any_column(mark):
    rows = ["A,2024-01-15,1", f"{mark},2024-02-15,{mark}", f"B,{mark},3", f"{mark},2024-03-15,4"]
    table = read("\n".join(["Well,Date,Depth (m)", *rows]))
    assert ("".join(table["well"]), table["depth_m"].tolist()) == ("AABB", [1, 1, 3, 4])
    assert str(table["date"][2]).startswith("2024-02-15")
    assert "Ditto marks under Well, Date, Depth (m)" in worded(table.notes)


@pytest.mark.parametrize("names", [("A", "SDA"), ("sda", "B")])
def test_a_name_like_one_is_a_name(names):
    table = read("Well,Depth (m)\n" + "\n".join(f"{name},1" for name in names))
    assert (tuple(table["well"]), table.notes) == (names, [])


@pytest.mark.parametrize(
    ("days", "missing"),
    [((13, "", "", 14, "", ""), 0), ((13, 14, "", 15, 16, 17), 1), (("", 13, "", 14, "", ""), 4)],
)
def test_a_date_holds_for_the_rows_below_only_where_that_is_the_habit(days, missing):
    rows = [f"W{n},{day and f'2024-01-{day}'},1" for n, day in enumerate(days)]
    table = read("\n".join(["Well,Date,Depth (m)", *rows, "Mean,,1"]), LENIENT)
    assert (len(table), int(np.isnat(table["date"]).sum())) == (6, missing)
    assert ("written once" in worded(table.notes)) == (not missing)


@pytest.mark.parametrize(
    ("rule", "wells", "days"),
    [("Well=B", "AAC", [13, 13, 15]), ("Use=no", "AABC", [13, 13, 14, 15])],
)
def test_a_row_that_is_skipped_still_gives_its_cells_to_those_below(rule, wells, days):
    rows = ["A,2024-01-13,1,", "sda,,2,", "B,2024-01-14,3,no", "sda,,4,", "C,2024-01-15,5,"]
    table = read("\n".join(["Well,Date,Depth (m),Use", *rows]), skip_rows=[rule])
    assert "".join(table["well"]) == wells
    assert [moment.item().day for moment in table["date"]] == days


def test_so_does_a_hidden_one():
    rows = [looks.HEAD, ["A", 30, 60], ["B", 20, 90], ["C", 35, "sda"]]
    table = looks.read(looks.xlsx(rows, hidden={3: 0}), hidden_rows="leave_out")
    assert table["depth_m"].tolist() == [0.6, 0.9]

"""Public files that may not be shipped with the project. These tests skip without them."""

import numpy as np
import pytest

from peatdash.formats.decoding import Upload
from peatdash.formats.tables import Column, Reading, Rules, read_table
from tests.support.input_files import read_hotspots


@pytest.fixture
def upload(samples):
    return lambda name: Upload(name, (samples / name).read_bytes())


def test_a_column_for_each_well(upload):
    rules = Rules(leftovers=Column("level", unit="m"))
    reading = Reading(units={"level": "cm"})
    table = read_table(
        upload("field/WTL_PatPos_2020.csv"), [Column("date", "date")], reading, rules
    )
    levels = np.array(list(table.leftovers.values()))
    assert (len(levels), np.isfinite(levels).sum()) == (25, 9006)
    assert np.nanmean(table.leftovers["MC.1"]) == pytest.approx(-0.239, abs=5e-4)


def test_trees_with_one_diameter_missing(upload):
    file = upload("field/SWAMP_Trees_Katingan_2015.csv")
    table = read_table(file, [Column("dbh_cm", unit="cm", required=True)], None, Rules("leave_out"))
    assert (len(table), len(list(table.left_out())), table.layout.encoding) == (2817, 1, "cp1252")


def test_a_year_of_modis_hotspots(upload):
    assert len(read_hotspots(upload("national/modis_2023_Indonesia.csv")).day) == 44_808

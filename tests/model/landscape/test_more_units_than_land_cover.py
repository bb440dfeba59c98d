"""A whole country's units, with the land cover and the depths of one district."""

import json
from functools import cache

import numpy as np
import pytest
import shapely

from peatdash.formats.decoding import Upload
from peatdash.inputs.shared_files import SharedFile
from peatdash.model.landscape.choices import WHOLE
from peatdash.model.landscape.ranking import Ranking
from peatdash.present.answer import answer
from peatdash.present.landscape import tables
from peatdash.present.landscape.scene import scene
from peatdash.text import Say
from peatdash.work import landscape
from tests.support.site import box, canal, map_layers, raster
from tests.support.works import SHRUB, on

UNITS = [box(0, 2000, name="Here"), box(200_000, 300_000, name="Far")]


@cache
def district():
    depth = SharedFile.of(Upload("depth.tif", raster(np.full((3, 1), 4.0), 1000)))
    layers = map_layers(
        {"cell_m": 100}, boundary=UNITS, land_cover=[box(0, 2000, code=SHRUB)]
    ).with_files("depth", [depth])
    return on(layers.choosing(depth_unit="m"))


def test_it_opens_on_the_one_unit_that_has_land_and_lists_no_empty_row():
    assert district().scenario.name == "Here"
    ranking = Ranking(landscape.open_unit(district(), WHOLE).mapped)
    table = tables.units(ranking, Say())
    assert [row[1] for row in table.rows] == ["Here"]
    assert table.notes[0].endswith("not listed: 1.")
    (_, west), (_, east) = json.loads(scene(ranking, Say(), of_dams=True).data)["frame"]
    assert east - west == pytest.approx(2 / 111, rel=0.05)


@pytest.mark.parametrize("key", ["landscape:1", WHOLE])
def test_land_with_no_depth_is_that_of_the_units_own_strata(key):
    remarks = landscape.open_unit(district(), key).scenario.remarks
    assert any(remark.startswith("200 ha have no mapped depth") for remark in remarks)


def test_one_class_for_all_the_land_is_the_first_caveat():
    work = on(map_layers({"land_cover": "D", "canal_spacing_m": 2000}, boundary=UNITS))
    assert "all 20,400 ha are assumed to be class D" in answer(work.outcome, Say()).caveats[0]


def test_units_with_no_land_cover_do_not_coarsen_the_sample_of_the_others():
    far = [(shapely.box(x, 0, x + 200_000, 200_000), {"name": x}) for x in (1e5, 4e5)]
    layers = map_layers(
        boundary=[UNITS[0], *far], land_cover=[box(0, 2000, code=SHRUB)], canals=[canal(500)]
    )
    assert not any("sparsely" in remark for remark in on(layers).scenario.remarks)

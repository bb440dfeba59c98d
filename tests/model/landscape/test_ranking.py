"""Rankings, tables and the map rest on what the dams avoid, and add up to the answer."""

import io
import json
from base64 import b64decode

import pytest
from PIL import Image

from peatdash.model.landscape.ranking import Ranking
from peatdash.present.landscape import tables
from peatdash.present.landscape.scene import CROPPED, scene
from peatdash.reports.brief import maps
from peatdash.text import Say
from peatdash.work import landscape
from tests.support.site import box, canal, map_layers
from tests.support.works import ACACIA, SHRUB, blok_a, edit, on, two_units

IN_CARBON = Say("en", "c")


def index_of(work, cover):
    return [stratum.land_cover for stratum in work.scenario.strata].index(cover)


def column(table, heading):
    head, *rows = table.data(IN_CARBON)
    return [row[head.index(heading)] for row in rows]


@pytest.mark.parametrize("level", ["held", "adjusting", "ipcc"])
@pytest.mark.parametrize("chosen", [None, [1, 3], [4]])
@pytest.mark.parametrize(
    "edits",
    [
        {},
        {"area_ha": 90},
        {"land_cover": "E"},
        {"blocked": False},
        {"water_table_depth_m": 0.7, "water_table_year": 2015, "canal_water_depth_m": 0.9},
        {"peat_depth_m": 0.4, "fire_probability": 0.1},
    ],
)
def test_canals_and_units_add_up_to_the_dams_figure(level, chosen, edits):
    work = on(two_units(), chosen)
    work = edit(work, index_of(work, "D"), **edits)
    plan = work.scenario.with_project(fire_reduction=0.5, reach_m=100, lift_length_m=60)
    work = work.with_scenario(plan.changed(reference={"level": level}))
    dams, ranking = work.outcome.dams, Ranking(work.mapped)
    blocked = [number - 1 for number in work.mapped.blocked_numbers]
    for sums, rows in ((ranking.canals, blocked), (ranking.units, [0, 1])):
        assert sums.dams_tc[rows].sum() == pytest.approx(dams.figures().middle, abs=1e-6)
        ceiling = dams.avoided_tc(dams.level, "ceiling")
        assert sums.ceiling_tc[rows].sum() == pytest.approx(ceiling, abs=1e-6)


@pytest.mark.parametrize("spacing_m", [None, 800])
def test_units_with_no_canal_layer_add_up_too(spacing_m):
    work = on(map_layers({"canal_spacing_m": spacing_m}, land_cover=[box(0, 1000, code=SHRUB)]))
    assert Ranking(work.mapped).units.dams_tc == pytest.approx([work.outcome.dams.figures().middle])


def test_a_canal_in_a_plantation_has_no_rank_and_shows_its_cropped_land():
    ranking = Ranking(on(two_units()).mapped)
    assert (ranking.canal_ranks[2], set(ranking.canal_ranks)) == (1, {0, 1, 2})
    table = tables.canals(ranking, IN_CARBON)
    assert column(table, "#") == [1, 2, 3, None]
    assert column(table, "Ceiling (t C)")[-1] == pytest.approx(0, abs=1e-6)
    assert column(table, "Cropped land served (ha)") == pytest.approx([0, 0, 0, 200], abs=0.1)


def test_cropped_land_does_not_dilute_a_units_rank():
    work = on(two_units())
    work = edit(work, index_of(work, "C"), land_cover="D", water_table_depth_m=0.5)
    table = tables.units(Ranking(work.mapped), IN_CARBON)
    assert column(table, "Peatland unit")[0] == "East"
    per_ha = column(table, "Dams avoid (t C)")[0] / 200
    assert column(table, "Dams avoid (t C/ha)")[0] == pytest.approx(per_ha, rel=1e-3)


def test_a_canal_far_from_its_burnt_land_is_not_among_the_best():
    cover = [box(0, 2000, code=ACACIA), box(2000, 3000, code=SHRUB)]
    work = on(map_layers({"cell_m": 100}, land_cover=cover, canals=[canal(1000)]))
    ranking = Ranking(edit(work, index_of(work, "D"), water_table_depth_m=0.5).mapped)
    assert 0 < ranking.canals.dams_tc[0] < 1 < ranking.canals.ceiling_tc[0]
    assert ranking.canal_ranks == {}


def test_a_stratum_that_is_on_no_map_is_said_to_be_in_no_row():
    work = on(two_units())
    strata = [*work.scenario.strata, {"name": "More", "area_ha": 120, "land_cover": "D"}]
    work = work.with_scenario(work.scenario.changed(strata=strata))
    assert (
        "120 ha in all, are not on the map" in tables.units(Ranking(work.mapped), Say()).notes[-1]
    )


def test_the_map_sets_cropped_land_apart_and_its_tooltips_give_the_dams_figure():
    ranking = Ranking(on(two_units(), [3, 4]).mapped)
    data = json.loads(scene(ranking, IN_CARBON, of_dams=True).data)
    west, east = (
        Image.open(io.BytesIO(b64decode(each["url"].split(",")[1]))).convert("RGB")
        for each in data["pictures"]
    )
    assert "#" + bytes(east.getpixel((15, 10))).hex() == CROPPED
    assert sum(east.getpixel((5, 10))) < sum(west.getpixel((5, 10))) - 100  # only one is dammed
    assert data["units"][1]["tooltip"] == [
        "East",
        f"The dams avoid {IN_CARBON.mass(ranking.units.dams_tc[1])}",
        f"Ceiling: {IN_CARBON.mass(ranking.units.ceiling_tc[1])}",
        "Cropped land served: 200 ha",
    ]


def test_the_briefs_map_is_of_the_dams_unless_they_avoid_nothing():
    assert maps.of_work(on(two_units()), Say())["legend"].startswith("What the dams avoid")
    assert maps.of_work(on(two_units(), [4]), Say())["legend"].startswith("Peat oxidation now")


@pytest.mark.parametrize(("own", "expected"), [(None, 0.4), (0.55, 0.55)])
def test_a_built_landscape_has_a_target_for_cropped_land(own, expected):
    work = landscape.build(blok_a(cropland_target_m=own), two_units()).work
    assert work.scenario.project.cropland_target_m == expected


def test_a_depths_date_and_error_and_the_canals_level_outlast_a_rebuild():
    keys = {"water_table_year": 2020, "water_table_error_m": 0.04, "canal_water_depth_m": 0.8}
    work = on(two_units())
    work = edit(work, index_of(work, "D"), water_table_depth_m=0.4, **keys)
    burns = map_layers(burns=[box(0, 500, year=2019)]).files["burns"]
    changed = landscape.build(work, work.layers.with_files("burns", burns))
    shrub = [stratum for stratum in changed.work.scenario.strata if stratum.land_cover == "D"]
    assert [stratum.model_dump(include=set(keys)) for stratum in shrub] == [keys, keys]
    assert list(changed.notes) == []

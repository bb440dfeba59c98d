"""What the dams avoid in the workbook, one input cell at a time, recalculated by LibreOffice."""

from functools import cache

import numpy as np
import pytest
import shapely

from peatdash.model.outcome import Outcome
from peatdash.model.scenario import Scenario
from peatdash.present.answer import answer
from peatdash.science.rewetting import KFCP_LEVELS
from peatdash.text.species import CO2_PER_C
from tests.support.site import box, canal, map_layers, terrain
from tests.support.workbooks import (
    EN,
    ID,
    LINES,
    column,
    dams_by_engine,
    dams_in,
    load,
    named,
    near,
    recalculate,
    retyped,
    sheet,
)
from tests.support.works import SHRUB, blok_a, on, planned

FINE_BANDS = [(5 + 10 * n, 10) for n in range(20)] + [(225 + 100 * n, 32) for n in range(25)]
SPACED = {"land_cover": "D", "canal_spacing_m": 2600}
LANDS = {
    "parallel": SPACED | {"fire_probability": 0.05},
    "grid": {
        "land_cover": "C",
        "canal_spacing_m": 900,
        "canal_layout": "grid",
        "drained_year": 2022,
    },
    "banded": {
        "land_cover": "C",
        "distance_bands": FINE_BANDS,
        "blocked_bands": FINE_BANDS[::3],
        "canal_length_km": 7,
    },
    "one_distance": {"land_cover": "D", "canal_distance_m": 60, "blocked_length_km": 1.5},
    "level": {
        "land_cover": "C",
        "blocked_share": 0.6,
        "canal_length_km": 4,
        "fire_probability": 0.1,
    },
    "acacia": {
        "land_cover": "E",
        "crop": "acacia",
        "water_table_depth_m": 0.8,
        "blocked_share": 0.7,
    },
    "sago": {"land_cover": "E", "crop": "sago"},
}
PROJECT = {"water_table_target_m": 0.1, "cropland_target_m": 0.4, "ramp_years": 3}


def scenario(lands, project, **keys):
    strata = [{"name": name, "area_ha": 1000} | land for name, land in lands.items()]
    return Scenario.model_validate(
        {"start_year": 2025, "strata": strata, "project": project} | keys
    )


def mixed(project=(), costs=(), **every_stratum):
    lands = {name: land | every_stratum for name, land in LANDS.items()}
    return scenario(lands, PROJECT | dict(project), years=12, costs=dict(costs))


EDITS = {
    "target": mixed({"water_table_target_m": 0.35}),
    "target_beneath_the_water": mixed({"water_table_target_m": 2}),
    "no_target": mixed({"water_table_target_m": None}),
    "cropland_target": mixed({"cropland_target_m": 0.05}),
    "no_cropland_target": mixed({"cropland_target_m": None}),
    "step": mixed(costs={"head_per_dam_m": 0.7}),
    "slope_and_length": mixed(costs={"slope_m_km": 0.2, "canal_length_km": 45}),
    "lift_length": mixed({"lift_length_m": 230}),
    "shortest_lift_length": mixed({"lift_length_m": 1}),
    "ramp": mixed({"ramp_years": 20}),
    "canal_level": mixed(canal_water_depth_m=1.1),
    "canal_at_its_bank": mixed(canal_water_depth_m=0),
    "depth": mixed(water_table_depth_m=0.65),
    "spacing": mixed(canal_spacing_m=450),
    "no_length": mixed(canal_length_km=None),
    "peat_above_the_water": mixed(peat_depth_m=0.45),
    "peat_runs_out": mixed(peat_depth_m=0.2, canal_water_depth_m=0.9),
}
# Neither is any part of what the dams avoid, of the ceiling, or of cropped land's line.
ASSUMED = mixed({"reach_m": 200, "fire_reduction": 0.5})

OWN_WATER = {"canal_spacing_m": 600, "water_table_depth_m": 0.6, "canal_water_depth_m": 0.8}
WORKED = {  # t C/ha over 30 years in the low, middle and high case
    "burnt": (SPACED, {}, [1.13, 4.52, 16.60]),
    "forest": (SPACED | {"land_cover": "C"}, {}, [4.04, 16.15, 62.10]),
    "deeper": (SPACED | {"land_cover": "C"}, {"water_table_target_m": 0.4}, [1.96, 7.79, 17.15]),
    "dated": (SPACED | {"land_cover": "C", "water_table_year": 2010}, {}, [4.04, 16.15, 62.10]),
    "no_geometry": ({"land_cover": "D"}, {}, [0.61, 2.42, 9.32]),
    "measured": (SPACED | OWN_WATER, {"lift_length_m": 200}, [48.71, 79.64, 108.19]),
}
# Erosion takes its dated water beneath the target, but only under the self-adjusting levels.
ERODED = scenario(
    {"S": SPACED | {"water_table_depth_m": 0.02, "water_table_year": 2005}},
    {"water_table_target_m": 0.3},
    reference={"canal_erosion_m_yr": 0.05},
)


def worked(land, project):
    return scenario({"S": land}, {"water_table_target_m": 0.1} | project)


@cache
def plans():
    """Each as it was exported, and with a closer step and a gentler slope."""
    layers = map_layers(
        {"cell_m": 100},
        terrain=terrain(lambda x, y: np.where(y < 1000, 5 - y / 700, np.nan)),
        land_cover=[box(0, 2000, code=SHRUB)],
        canals=[canal(500), canal(1500)],
        dams=[(shapely.Point(500, 900), {})],
    )
    found = {}
    for name, work in (("by_canal", on(layers)), ("by_strata", blok_a())):
        before = planned(work, 40, canal_length_km=200).scenario
        costs = before.costs.changed(head_per_dam_m=0.2, slope_m_km=0.4)
        found[name] = before, before.changed(costs=costs)
    return found


@pytest.fixture(scope="module")
def recalculated(tmp_path_factory):
    books = {name: retyped(mixed(), after, EN) for name, after in EDITS.items()}
    for name, (land, project, _) in WORKED.items():
        books[name] = retyped(worked({"land_cover": "B"}, {}), worked(land, project), EN)
    books |= {"assumed": retyped(mixed(), ASSUMED, EN), "eroded": load(ERODED)}
    books |= {name: retyped(*pair, EN) for name, pair in plans().items()}
    return recalculate(books, tmp_path_factory.mktemp("workbooks"))


@pytest.mark.parametrize("name", EDITS)
def test_an_edit_moves_the_figures_as_it_moves_the_engines(recalculated, name):
    expected = dams_by_engine(EDITS[name])
    assert expected != near(dams_by_engine(mixed()), 1e-3)
    assert dams_in(recalculated[name]) == near(expected, 1e-9)
    assert named(recalculated[name], "check").value == EN("audit.check.differs")


@pytest.mark.parametrize("name", ["canal_level", "depth", "peat_above_the_water", "peat_runs_out"])
def test_every_step_on_the_way_is_the_engines(recalculated, name):
    exported = load(EDITS[name], data_only=True)
    for key in ("dams", "cropland", "canals", "cells", "bands", "profile", "oxidation"):
        pairs = zip(sheet(recalculated[name], key).values, sheet(exported, key).values, strict=True)
        for found, expected in pairs:
            assert list(found) == near(expected, 1e-4), key


@pytest.mark.parametrize("name", WORKED)
def test_worked_values(recalculated, name):
    found = dams_in(recalculated[name])
    per_hectare = [found[case] / 1000 for case in ("low", "middle", "high")]
    assert per_hectare == pytest.approx(WORKED[name][2], rel=1e-3, abs=0.005)


def test_water_beneath_the_peat_earns_nothing_where_the_target_is_met_either(recalculated):
    book = recalculated["peat_above_the_water"]
    held = Outcome(EDITS["peat_above_the_water"]).projection.levels["held"]
    assert named(book, "check_target_met").value == EN("audit.check.differs")
    assert named(book, "out_avoided").value == pytest.approx(held.avoided_tc, rel=1e-4)


def test_a_reach_and_fire_prevention_move_the_json_check_alone(recalculated):
    assert named(recalculated["assumed"], "check").value == EN("audit.check.agrees")
    assert named(recalculated["assumed"], "check_target_met").value == EN("audit.check.differs")


@pytest.mark.parametrize("name", ["by_canal", "by_strata"])
def test_a_plans_dams_are_recounted_as_the_engine_recounts_them(recalculated, name):
    before, after = map(dams_by_engine, plans()[name])
    assert after["dams"] > before["dams"] > 0
    assert dams_in(recalculated[name]) == near(after, 1e-9)


def test_dams_are_counted_where_only_another_level_has_a_lift(recalculated):
    found = dams_in(recalculated["eroded"])
    assert found["middle"] == 0
    assert found["dams"] == Outcome(ERODED).dams.count > 0


@pytest.mark.parametrize("say", [EN, ID])
def test_the_summary_leads_with_the_answer_and_never_shows_the_target_met_everywhere(say):
    outcome = Outcome(mixed())
    rows = list(sheet(load(mixed(), say, data_only=True), "summary", say).values)
    labels = [row[0] for row in rows]
    assert set(answer(outcome, say).lines) <= set(labels)

    by_level = {
        level: rows[labels.index(say(f"level.{level}"))] for level in (*KFCP_LEVELS, "ipcc")
    }
    for level in KFCP_LEVELS:
        tonnes = [outcome.dams.projection.levels[level].reference_tc]
        tonnes += [outcome.dams.avoided_tc(level, line) for line in LINES]
        assert by_level[level][1:6] == pytest.approx([tc * CO2_PER_C for tc in tonnes])
    assert by_level["ipcc"][2:5] == ("–",) * 3
    cropped = rows[labels.index(say("audit.cropland.line"))]
    assert cropped[1:3] == pytest.approx([tc * CO2_PER_C for tc in outcome.cropland.avoided_tc()])

    everywhere_tc = outcome.projection.levels["held"].avoided_tc
    for value in (value for row in rows for value in row):
        assert value != pytest.approx(everywhere_tc)
        assert value != pytest.approx(everywhere_tc * CO2_PER_C)


def test_all_gases_get_a_table_of_their_own_while_the_formulas_stay_on_carbon():
    gases = mixed().changed(accounting={"all_gases": True})
    book = load(gases, data_only=True)
    rows = [row for row in sheet(book, "summary").values if row[0] == EN("level.adjusting")]
    middles = [
        Outcome(gases).dams.avoided_tc("adjusting", "middle", each) for each in (True, False)
    ]
    assert [row[3] for row in rows] == pytest.approx([tc * CO2_PER_C for tc in middles])
    assert dams_in(book) == pytest.approx(dams_by_engine(mixed()))


def test_a_measured_water_table_and_canal_are_shown_with_their_source():
    measured = {"water_table_year": 2021, "water_table_error_m": 0.04, "canal_water_depth_m": 0.7}
    book = load(worked(SPACED | measured | {"sources": dict.fromkeys(measured, "Wells")}, {}))
    sources = column(book, "strata", EN("inputs.title"))[0].value.splitlines()
    for key, value in measured.items():
        assert column(book, "strata", EN(f"key.{key}"))[0].value == value
        assert any(EN(f"key.{key}") in line and line.endswith("Wells") for line in sources)

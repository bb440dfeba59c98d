"""The unit map: true areas, shading that agrees with the engine, and clicks that count once."""

import io
import json
import re
from itertools import product

import numpy as np
import pytest
import shapely
from PIL import Image
from streamlit.testing.v1 import AppTest

from peatdash.model.tier2 import assess
from peatdash.model.units import OPENING, bundled
from peatdash.paths import DATA_DIR
from peatdash.present.maps import schematic
from peatdash.present.maps.bands import MAX_BANDS, bands, present_tc_ha_yr
from peatdash.present.maps.legend import LEVELS, OXIDATION, legend_html
from peatdash.present.maps.unit_scene import scene
from peatdash.science import kfcp
from peatdash.text.say import Say

BLOK_A = bundled()[OPENING].scenario()
PLACE = bundled()[OPENING].place
PLACED = [unit for unit in bundled().values() if unit.place]
AWKWARD = "<img src=x onerror=alert(1)> `${1}` {{ 7*7 }} {{'a'}} </script> map_div2"
A_M, E2 = 6_378_137, 0.00669438  # WGS 84


def area_ha(shape):
    """On the ellipsoid, as the integral of its area element."""

    def flatten(degrees):
        lon, lat = np.radians(degrees.T)
        sin, e = np.sin(lat), np.sqrt(E2)
        q = (1 - E2) * (sin / (1 - E2 * sin**2) + np.arctanh(e * sin) / e)
        return np.column_stack([A_M * lon, A_M * q / 2])

    return shapely.transform(shapely.segmentize(shape, 0.01), flatten).area / 10_000


def of(*strata):
    plain = {"area_ha": 40_000, "land_cover": "C"}
    return BLOK_A.changed(strata=[plain | {"name": f"S{n}"} | s for n, s in enumerate(strata)])


def drawn(scenario):
    return schematic.draw(PLACE, bands(scenario))


def shaded_tc_ha_yr(drawing):
    """The picture read back through the legend, NaN outside the outline."""
    levels = np.asarray(Image.open(io.BytesIO(drawing.png)), dtype=float)
    values = np.interp(levels, np.linspace(0, LEVELS - 1, len(OXIDATION.stops)), OXIDATION.stops)
    return np.where(levels == LEVELS, np.nan, values)


@pytest.mark.parametrize("unit", PLACED, ids=lambda unit: unit.key)
@pytest.mark.parametrize("hectares", [0.5, 44_500, 1e8])
def test_the_outline_has_the_scenarios_area(unit, hectares):
    assert area_ha(schematic.outline(unit.place, hectares)) == pytest.approx(hectares, rel=1e-3)


def test_strata_share_the_outline_by_area():
    areas = [30_000, 250, 9_000]
    drawing = drawn(of(*({"area_ha": area} for area in areas)))
    assert [area_ha(part) for part in drawing.parts] == pytest.approx(areas, rel=1e-3)


def test_blok_a_lies_where_it_should_with_blok_e_to_its_north():
    blok_a = drawn(BLOK_A).outline
    blok_e = schematic.outline(bundled()["kfcp_blok_e"].place, 75_000)
    assert blok_a.bounds == pytest.approx((114.42, -2.50, 114.62, -2.27), abs=0.01)
    assert blok_e.bounds[1] == pytest.approx(blok_a.bounds[3])


def test_every_unit_is_on_land():
    land = shapely.from_geojson((DATA_DIR / "geo" / "land.geojson").read_text("utf-8"))
    assert all(land.contains(shapely.Point(unit.place.lon, unit.place.lat)) for unit in PLACED)


@pytest.mark.parametrize("layout", ["parallel", "grid"])
def test_canals_have_the_strata_spacing_and_layout(layout):
    lines = drawn(of({"canal_spacing_m": 2000, "canal_layout": layout})).canals.geoms
    lons = sorted({line.bounds[0] for line in lines if line.bounds[0] == line.bounds[2]})
    lats = sorted({line.bounds[1] for line in lines if line.bounds[1] == line.bounds[3]})
    assert len(lons) > 5
    assert (len(lats) > 5) == (layout == "grid")
    assert np.diff(lons) * 111_230 == pytest.approx(2000, rel=0.005)
    assert np.diff(lats) * 110_576 == pytest.approx(2000, rel=0.005)


def test_the_maps_rates_are_the_engines():
    places = [
        {},
        {"canal_spacing_m": 900, "canal_layout": "grid"},
        {"canal_distance_m": 120},
        {"distance_bands": [(50, 10_000), (900, 30_000)], "canal_spacing_m": 500},
    ]
    cases = product("ABCDE", places, [None, -0.2, 0.55], [None, 1996, 2022, 2023])
    scenario = of(
        *(
            place | {"land_cover": cover, "water_table_depth_m": depth, "drained_year": year}
            for cover, place, depth, year in cases
        )
    )
    expected = [assess(scenario, stratum).present_tc_ha_yr for stratum in scenario.strata]
    assert present_tc_ha_yr(scenario) == pytest.approx(expected)


@pytest.mark.parametrize("crop", ["sago", "rice"])
@pytest.mark.parametrize("drained_year", [None, 2025])
def test_wet_crops_are_shaded_by_their_own_factor(crop, drained_year):
    scenario = of({"land_cover": "E", "crop": crop, "drained_year": drained_year})
    expected = assess(scenario, scenario.strata[0]).present_tc_ha_yr
    assert present_tc_ha_yr(scenario) == pytest.approx([expected])


@pytest.mark.parametrize(
    "stratum",
    [
        {"canal_spacing_m": 2600},
        {"canal_spacing_m": 1500, "canal_layout": "grid", "land_cover": "D"},
        {"canal_spacing_m": 2600, "water_table_depth_m": 0.9},
        {"canal_spacing_m": 2600, "drained_year": 2025},
        {"canal_spacing_m": 10},
        {"canal_spacing_m": 800, "land_cover": "E"},
        {"land_cover": "B"},
    ],
)
def test_the_picture_averages_to_the_engines_rate(stratum):
    scenario = of(stratum)
    expected = assess(scenario, scenario.strata[0]).present_tc_ha_yr
    assert np.nanmean(shaded_tc_ha_yr(drawn(scenario))) == pytest.approx(expected, rel=0.015)


def test_the_picture_is_darkest_on_the_canals_and_has_the_first_stratum_in_the_south():
    drawing = drawn(BLOK_A)
    shade, (west, _, east, _) = shaded_tc_ha_yr(drawing), drawing.outline.bounds
    lon = min((line.bounds[0] for line in drawing.canals.geoms), key=lambda x: abs(x - PLACE.lon))
    column = int((lon - west) / (east - west) * shade.shape[1])
    for cover, row in {"C": shade[20], "D": shade[400]}.items():
        near, far = kfcp.loss_from_distance(BLOK_A.factors, cover, [30, 1300])
        assert (row[column], np.nanmin(row)) == pytest.approx((near, far), rel=0.02)


def test_the_scale_darkens_all_the_way():
    lightness = OXIDATION.palette() @ [0.2126, 0.7152, 0.0722]
    assert (np.diff(lightness[::4]) < 0).all()


def test_the_legend_follows_the_species_but_not_the_levers():
    def ticks(scenario, say):
        return re.findall(r'map-legend-tick">([^<]+)', scene(scenario, say).legend)

    wetter = BLOK_A.with_stratum(0, water_table_depth_m=0.05)
    assert ticks(BLOK_A, Say()) == ticks(wetter, Say())
    assert (ticks(BLOK_A, Say())[1], ticks(BLOK_A, Say(species="c"))[1]) == ("11", "3")
    assert "t C/ha/tahun" in scene(BLOK_A, Say("id", "c")).legend


def test_only_what_the_map_shows_redraws_it():
    first = scene(BLOK_A, Say())
    assert scene(BLOK_A.with_project(water_table_target_m=0.3), Say()) is first
    assert scene(BLOK_A.with_stratum(0, canal_spacing_m=900), Say()).data != first.data
    local = {"factor": "kfcp.distance_intercept.C", "value": 20.0, "source": "Own dipwells"}
    assert scene(BLOK_A.changed(overrides=[local]), Say()).data != first.data


@pytest.mark.parametrize(
    ("scenario", "note"),
    [
        (of({"canal_spacing_m": 10, "canal_layout": "grid"}), "dense"),
        (of({"canal_spacing_m": 100_000}), None),
        (of({"area_ha": 1e-300}), "not_to_scale"),
        (of({"area_ha": 1e-9, "canal_spacing_m": 50_000}, {"area_ha": 1e8}), None),
        (of(*[{"area_ha": 1e8}] * MAX_BANDS), "not_to_scale"),
        (of(*({"area_ha": 5, "land_cover": "ABCDE"[n % 5]} for n in range(3000))), "merged"),
        (BLOK_A.changed(unit=None), "no_location"),
        (BLOK_A.changed(unit="elsewhere"), "no_location"),
        (bundled()["own"].scenario(), "no_location"),
    ],
)
def test_extreme_scenarios_are_drawn_and_say_what_is_left_out(scenario, note):
    shown, say = scene(scenario, Say()), Say()
    assert json.loads(shown.data)["bands"]
    assert len(shown.data) < 200_000
    notes = ("dense", "not_to_scale", "merged", "no_location")
    assert [n for n in notes if say(f"map.note.{n}") in shown.legend] == ([note] if note else [])


def test_merged_strata_keep_their_area_and_their_loss():
    scenario = of(*({"area_ha": n + 1, "canal_distance_m": 40 * n} for n in range(MAX_BANDS + 1)))
    (band,) = bands(scenario)
    total = sum(s.area_ha * assess(scenario, s).present_tc_ha_yr for s in scenario.strata)
    assert (band.area_ha, band.area_ha * band.mean_tc_ha_yr) == pytest.approx((325, total))


def test_a_legend_escapes_its_text():
    assert "<img" not in legend_html(OXIDATION, AWKWARD, [AWKWARD], notes=[AWKWARD])


def page():
    import streamlit as st

    from peatdash.text.say import Say
    from peatdash.ui.maps.unit_map import unit_map

    st.session_state.picked = unit_map(st.session_state.scenario, Say())


def run(app, scenario):
    app.session_state.scenario = scenario
    assert not app.run(timeout=60).exception
    return app.session_state.picked


def component(app):
    (element,) = app.get("component_instance")
    return element.proto.id, json.loads(element.proto.json_args)


def test_every_unit_is_drawn_in_one_frame_from_local_files():
    app, frames, layers = AppTest.from_function(page), set(), set()
    for unit in bundled().values():
        assert run(app, unit.scenario()) is None
        frame, sent = component(app)
        frames.add(frame)
        layers.add(sent["feature_group"])
    assert (len(frames), len(layers)) == (1, len(bundled()))
    assert [link[:3] for link in sent["js_links"] + sent["css_links"]] == ["../"] * 3
    assert sent["returned_objects"] == []


def test_a_users_name_reaches_the_browser_as_data():
    app = AppTest.from_function(page)
    run(app, BLOK_A.with_stratum(0, name=AWKWARD))
    script = component(app)[1]["feature_group"]
    data, _ = json.JSONDecoder().raw_decode(script, script.index('{"current"'))
    assert data["bands"][0]["tooltip"][0] == AWKWARD
    assert "<" not in script


def test_a_click_counts_once_and_never_undoes_a_later_choice(monkeypatch):
    app, sent = AppTest.from_function(page), {}
    run(app, BLOK_A)
    monkeypatch.setattr("peatdash.ui.maps.base.st_folium", lambda *_, **__: sent)
    berbak = bundled()["berbak"].scenario()

    sent.update(unit="sebangau", over=OPENING, click="1")
    assert run(app, BLOK_A) == "sebangau"
    assert run(app, berbak) is None
    assert run(app, BLOK_A) is None
    sent.update(click="2")
    assert run(app, BLOK_A) == "sebangau"
    sent.update(click="3")  # the list was used before this click was read
    assert run(app, berbak) is None
    sent.update(unit="unknown", click="4")
    assert run(app, BLOK_A) is None

"""Each field file, read back by GDAL."""

from functools import cache
from html import unescape

import pyogrio.raw
import pytest
import shapely

from peatdash.model.plan.sites import sited_canals
from peatdash.reports import plan_export
from peatdash.text import Say
from tests.support.site import box, line, map_layers
from tests.support.works import SHRUB, on, planned

NAME = '=1+1 <img src=x onerror="a()"> & ]]> Parit Ñ'
LAYERS = {
    ".gpx": ("waypoints", "tracks"),
    ".kml": ("plan.sites_layer", "plan.canals_layer"),
    ".gpkg": ("dam_sites", "plan_canals"),
    ".csv": (None, None),
}


@cache
def work(dams=99, name=NAME):
    apart = shapely.MultiLineString([[(1500, 0), (1500, 500)], [(1500, 900), (1500, 1500)]])
    canals = [line((500, 0), (500, 1700), name=name), (apart, {})]
    layers = map_layers({"cell_m": 100}, land_cover=[box(0, 2000, code=SHRUB)], canals=canals)
    return planned(on(layers), dams)


def read_back(path, layer):
    about, _, shapes, columns = pyogrio.raw.read(path, layer=layer, force_2d=True)
    keys = [key.lower() for key in about["fields"]]
    rows = [dict(zip(keys, values, strict=True)) for values in zip(*columns, strict=True)]
    return list(zip(shapely.from_wkb(shapes), rows, strict=True))


@pytest.mark.parametrize("say", [Say("en"), Say("id")])
@pytest.mark.parametrize("suffix", LAYERS)
def test_sites_and_canals_come_back_in_place_in_order_and_marked(suffix, say, tmp_path):
    path, scenario = tmp_path / f"plan{suffix}", work().drawn
    path.write_bytes(plan_export.write(suffix, scenario, say))
    names = [say(name) if suffix == ".kml" else name for name in LAYERS[suffix]]
    sites, canals = (read_back(path, name) for name in names)
    if suffix == ".csv":
        sites, canals = ([f for f in sites if f[1]["kind"] == k] for k in ("dam_site", "canal"))

    expected = sited_canals(scenario)
    assert len(sites) == work().outcome.dams.count == 5
    places = [tuple(at) for each in expected for at in each.sites]
    assert [(p.x, p.y) for p, _ in sites] == [pytest.approx(at, abs=1e-6) for at in places]
    assert {row["name"] for _, row in sites} == {"K1-01", "K1-02", "K1-03", "K2-01", "K2-02"}
    for (shape, _), each in zip(canals, expected, strict=True):
        assert shape.hausdorff_distance(each.line) < 2e-6
    for _, row in [*sites, *canals]:
        assert say("plan.indicative") in (row.get("note") or row.get("desc") or row["description"])
    if suffix != ".gpx":
        orders = [(int(row["canal"]), int(row["order"])) for _, row in sites]
        assert sorted(orders) == [(1, 1), (1, 2), (1, 3), (2, 1), (2, 2)]
    as_text = f"'{NAME}" if suffix == ".csv" else NAME
    assert as_text in [row["name"] for _, row in canals]
    if suffix == ".kml":  # a viewer reads its balloon as HTML
        balloons = [row["description"] for _, row in canals]
        assert not any("<" in each for each in balloons)
        assert any(NAME in unescape(each) for each in balloons)


@pytest.mark.parametrize("suffix", [".gpx", ".gpkg", ".csv"])
def test_an_empty_plan_is_a_sound_file_with_nothing_in_it(suffix, tmp_path):
    (path := tmp_path / f"plan{suffix}").write_bytes(
        plan_export.write(suffix, work(0).drawn, Say())
    )
    assert pyogrio.read_info(path, LAYERS[suffix][0], force_feature_count=True)["features"] == 0


@pytest.mark.parametrize("suffix", [".gpx", ".kml"])
def test_a_control_character_does_not_spoil_the_xml(suffix, tmp_path):
    path = tmp_path / f"plan{suffix}"
    path.write_bytes(plan_export.write(suffix, work(name="Parit\x07A").drawn, Say()))
    layer = "tracks" if suffix == ".gpx" else "Canals to block"
    assert "Parit\ufffdA" in [row["name"] for _, row in read_back(path, layer)]

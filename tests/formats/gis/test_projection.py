"""A projection is read, inferred where it is plain, or asked about."""

import pytest
import shapely

from peatdash.formats.gis import crs_label, read_layer
from tests.support.gis_files import (
    PLOT,
    geojson,
    geopackage,
    is_plot,
    key,
    layer_of,
    notes,
    projected,
    refusal,
    shapefile,
)


@pytest.mark.parametrize("code", [32750, 32649, 32747, 3857, 23836])
def test_a_stated_projection(code):
    shape = projected(PLOT, code)
    member = {"type": "name", "properties": {"name": f"urn:ogc:def:crs:EPSG::{code}"}}
    for files in (shapefile(shape, crs=f"EPSG:{code}"), geojson(shape, crs=member)):
        assert is_plot(read_layer(files, "polygon"))


def test_plain_degrees_are_inferred_and_a_site_grid_is_not():
    layer = read_layer(shapefile(PLOT, crs=None), "polygon")
    assert is_plot(layer)
    assert list(notes(layer)) == ["taken_as_degrees"]
    assert key(refusal(shapefile(shapely.box(0, 0, 50, 20), crs=None))) == "no_crs"


@pytest.mark.parametrize("code", [32750, 32650, 3857, 23836])
def test_metres_with_no_projection_or_a_false_one_are_asked_about(code):
    shape = projected(PLOT, code)
    undefined = "UPDATE gpkg_geometry_columns SET srs_id = 0"
    for files in (
        shapefile(shape, crs=None),
        shapefile(shape),
        geojson(shape),
        geopackage(layer_of("plots", "polygon", shape), script=undefined),
    ):
        question = refusal(files)
        assert question.option == "crs"
        assert f"EPSG:{code}" in question.choices
        assert is_plot(read_layer(files, "polygon", crs=f"EPSG:{code}"))


@pytest.mark.parametrize("answer", ["32750", " epsg:32750 ", "EPSG 32750", crs_label("32750")])
def test_ways_to_write_the_answer(answer):
    assert is_plot(read_layer(geojson(projected(PLOT)), "polygon", crs=answer))


@pytest.mark.parametrize(
    ("answer", "problem"),
    [
        ("4326", "off_globe"),
        ("27700", "off_globe"),
        ("99999", "unknown_crs"),
        ("5773", "unknown_crs"),
        ("+proj=utm +zone=50", "unknown_crs"),
    ],
)
def test_a_wrong_answer_is_asked_about_again(answer, problem):
    question = refusal(geojson(projected(PLOT)), crs=answer)
    assert (key(question), question.option) == (problem, "crs")


def test_degrees_are_not_taken_as_metres_nor_a_northing_beyond_the_pole_as_a_place():
    assert key(refusal(shapefile(PLOT, crs=None), crs="32750")) == "off_globe"
    assert key(refusal(geojson(shapely.box(5e5, 4e7, 6e5, 4.01e7)), crs="32650")) == "off_globe"


def test_a_files_own_projection_outranks_the_answer_and_says_so():
    layer = read_layer(geojson(PLOT), "polygon", crs="32750")
    assert is_plot(layer)
    assert list(notes(layer)) == ["own_crs"]


def test_latitude_first_is_swapped_where_certain_and_flagged_where_not():
    layer = read_layer(geojson(shapely.transform(PLOT, lambda xy: xy[:, ::-1])), "polygon")
    assert is_plot(layer)
    assert list(notes(layer)) == ["swapped"]
    assert "not_tropical" in notes(read_layer(geojson(shapely.box(-5, -75, -4, -74)), "polygon"))

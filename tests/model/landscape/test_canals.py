"""What counts as one canal, and what it is called."""

import pytest
import shapely

from peatdash.messages import InputError
from peatdash.model.landscape.choices import WHOLE
from peatdash.present.plan.names import canal_name
from peatdash.text import Say
from tests.support.site import SETTINGS, box, line, map_layers

BEND = shapely.LineString([(500, 0), (500, 1000), (1100, 1800)])


def built(*canals, **more):
    layers = {"boundary": [box(0, 3000, name="KHG Uji")], "canals": list(canals)} | more
    return map_layers({"cell_m": 100, "land_cover": "D"}, **layers).landscape()


def wholes(*canals):
    return [(each.numbers, round(each.length_km, 1)) for each in built(*canals).survey.whole_canals]


def upright(x, south=0, north=1000, **fields):
    return line((x, south), (x, north), **fields)


@pytest.mark.parametrize(
    "canals",
    [
        [(BEND, {}), (BEND, {})],
        [(BEND, {}), (BEND.reverse(), {})],
        [(BEND.offset_curve(5), {}), (BEND.offset_curve(-5), {})],
        [(BEND.offset_curve(15), {}), (BEND.offset_curve(-15), {})],
        [(shapely.MultiLineString([BEND.offset_curve(6), BEND.offset_curve(-6)]), {})],
        [(BEND, {}), upright(508, 100, 900)],
        [(BEND.buffer(6, cap_style="flat"), {})],
        [(shapely.LineString(BEND.buffer(6, cap_style="flat").exterior), {})],
        [(BEND, {}), (BEND.buffer(10, cap_style="flat"), {})],
    ],
)
def test_a_canal_mapped_twice_as_two_banks_or_as_a_polygon_is_one(canals):
    landscape = built(*canals)
    scenario = landscape.scenario(WHOLE, SETTINGS)
    assert [each.number for each in landscape.survey.canals] == [1]
    assert scenario.strata[0].canal_length_km == pytest.approx(2, rel=0.015)
    assert any("count as one canal" in each or "outline" in each for each in scenario.remarks)
    assert landscape.known_canals([len(canals)]) == {1}


def test_neighbours_crossings_and_short_pieces_stay():
    canals = [upright(500), upright(560), line((400, 500), (700, 500)), line((500, 20), (520, 20))]
    assert [numbers for numbers, _ in wholes(*canals)] == [(1,), (2,), (3,), (4,)]
    assert wholes(*(upright(500, y, y + 10) for y in range(0, 100, 10))) == [
        (tuple(range(1, 11)), 0.1)
    ]


def test_lines_that_overlap_in_part_stay_whole_and_are_named():
    landscape = built(upright(500, 0, 1200), upright(502, 700, 2000), upright(2000))
    assert len(landscape.survey.whole_canals) == 3
    assert "(2, such as no. 1, 2)" in " ".join(landscape.scenario(WHOLE, SETTINGS).remarks)


def test_polygons_are_numbered_after_the_lines_so_that_no_number_changes():
    narrow, lake = box(500, 510, name="Poligon Satu"), box(1000, 2000, name="Danau")
    canals = built(narrow, lake, upright(2500, name="Garis Dua")).survey.canals
    assert [(each.number, each.name) for each in canals] == [(1, "Garis Dua"), (2, "Poligon Satu")]
    with pytest.raises(InputError, match="none of its polygons is long"):
        built(lake)


def test_features_that_meet_end_to_end_with_no_third_are_one_canal():
    lower, upper, apart = upright(500), upright(500, 2000, 1000), upright(2000)
    assert wholes(upper, apart, lower) == [((1, 3), 2.0), ((2,), 1.0)]
    branch, through = line((500, 1000), (900, 1000)), line((100, 1000), (900, 1000))
    for third in (branch, through):
        assert [numbers for numbers, _ in wholes(lower, upper, third)] == [(1,), (2,), (3,)]


@pytest.mark.parametrize(
    ("name", "spoken"),
    [
        ("Parit Tiga", "Parit Tiga"),
        ("Kanal12", "Kanal12"),
        ("SPI-1", "SPI-1"),
        ("Jalur 10", "Jalur 10"),
        ("=1+1", "=1+1"),
        *(
            (placeholder, "Canal no. 1, KHG Uji")
            for placeholder in (
                *("Untitled Path", "Placemark", "Jalur Tanpa Judul", "Track 003", "Line 2"),
                *("<Null>", "-", "0", "kanal", None, "{3f2504e0-4f89-11d3-9a0c-0305e82c3301}"),
            )
        ),
    ],
)
def test_names(name, spoken):
    assert canal_name(built(upright(500, name=name)).plan_canals[0], Say()) == spoken


def test_a_shared_name_gets_its_number_and_a_bank_loses_its_side():
    canals = [upright(x, name="Primer") for x in (500, 1000)]
    canals += [upright(2000, name="K1 kiri"), upright(2010, name="K1 kanan")]
    names = [canal_name(each, Say()) for each in built(*canals).plan_canals]
    assert names == ["Primer (1)", "Primer (2)", "K1"]

"""Bad input is refused, with every problem named and placed."""

import math

import pytest

from peatdash.messages import InputError
from peatdash.model.scenario import Scenario
from peatdash.text import Say
from tests.support.scenarios import hectare

# The key, its lowest and highest valid values, and values just outside them.
BOUNDS = [
    ("area_ha", (1e-9, 1e8), (0, 1.1e8)),
    ("peat_depth_m", (0.01, 30), (0, 30.1)),
    ("years", (1, 100), (0, 101)),
    ("earlier_fires", (0, 50), (-1, 51)),
    ("drained_year", (1800, 2026), (1799, 2027)),
    ("fire_probability", (0, 1), (-0.01, 1.01)),
    ("fire_reduction", (0, 1), (-0.01, 1.01)),
    ("canal_spacing_m", (10, 100_000), (2.6, 100_001)),
    ("canal_distance_m", (0, 1e6), (-1, 1.1e6)),
    ("reach_m", (0, 1e6), (-1, 1.1e6)),
    ("water_table_depth_m", (-2, 5), (-26, 26)),
    ("water_table_target_m", (0, 5), (-0.1, 40)),
    ("ramp_years", (1, 100), (0, 101)),
    ("canal_erosion_m_yr", (0, 0.2), (-0.001, 0.5)),
]


def refusal(data):
    with pytest.raises(InputError) as caught:
        Scenario.check(data)
    return caught.value


def problems(data):
    """Each problem as its place and its kind."""
    error = refusal(data)
    assert error.lines(Say("id")) != error.lines(Say("en"))
    return [
        (each.values["place"], each.values["problem"].key.removeprefix("problem."))
        for each in error.problems
    ]


@pytest.mark.parametrize(("key", "inside", "outside"), BOUNDS)
def test_bounds(key, inside, outside):
    for value in inside:
        Scenario.check(hectare("D", **{key: value}))
    for value in outside:
        [(place, _)] = problems(hectare("D", **{key: value}))
        assert place.endswith(key)


@pytest.mark.parametrize("key", [key for key, _, _ in BOUNDS])
def test_a_number_must_be_a_finite_number(key):
    for value in (math.nan, math.inf, -math.inf, True, False, "1", "0,4", [1]):
        [(place, kind)] = problems(hectare("D", **{key: value}))
        assert place.endswith(key)
        assert kind in ("number", "whole"), value


@pytest.mark.parametrize(
    ("keys", "kind"),
    [
        ({"land_cover": "F"}, "choice"),
        ({"name": "  "}, "empty"),
        ({"name": 7}, "text"),
        ({"years": 2.5}, "whole"),
        ({"fire_years": 1997}, "list"),
        ({"fire_years": [True]}, "whole"),
        ({"fire_years": [1997, 1997]}, "repeated_year"),
        ({"fire_years": [2026]}, "fire_late"),
        ({"crop": "acacia"}, "class_e_only"),
        ({"converted_from": "forest"}, "class_e_only"),
        ({"distance_bands": [[50, 0.5]]}, "bands_sum"),
        ({"distance_bands": [[50, 0]]}, "bands_sum"),
        ({"distance_bands": [[math.nan, 1]]}, "number"),
        ({"distance_bands": [[50]]}, "missing"),
        ({"distance_bands": [[50, 1, 1]]}, "too_long"),
        ({"tier3_fire_density": 1}, "boolean"),
        ({"own": {"kfcp.fire.one": 100}}, "unknown_factor"),
        ({"own": {"limit.peak_years": 3}}, "unknown_factor"),
        ({"own": {"kfcp.bulk_density": 89}}, "override_range"),
        ({"own": {"kfcp.carbon_fraction": 58}}, "override_range"),
        ({"own": {"kfcp.depth_slope.D": 0}}, "override_range"),
    ],
)
def test_one_fault_gives_one_problem(keys, kind):
    assert [found for _, found in problems(hectare("D", **keys))] == [kind]


def test_a_scenario_needs_a_start_and_strata_with_names_of_their_own():
    assert problems({}) == [("start_year", "missing"), ("strata", "missing")]
    data = hectare("D")
    assert problems(data | {"strata": []}) == [("strata", "empty")]
    twice = data | {"strata": data["strata"] * 2}
    assert problems(twice) == [('strata[2] "Plot", name', "repeated_name")]


def test_problems_in_several_tables_are_named_together():
    data = hectare("D", years=0, area_ha=-1, fire_reduction=2)
    data["strata"].append({"name": "Forest", "area_ha": 1, "land_cover": "C", "crop": "sago"})
    assert problems(data) == [
        ("years", "at_least"),
        ('strata[1] "Plot", area_ha', "more_than"),
        ('strata[2] "Forest", crop', "class_e_only"),
        ("project, fire_reduction", "at_most"),
    ]


def test_a_bad_value_does_not_hide_a_problem_between_other_keys():
    data = hectare("D", fire_years=[2030], fire_reduction=2)
    assert {kind for _, kind in problems(data)} == {"fire_late", "at_most"}


@pytest.mark.parametrize(
    ("data", "nearest"),
    [
        (hectare("D") | {"yeers": 3}, "years"),
        (hectare("D", canal_spacing=2600), "canal_spacing_m"),
        (hectare("D", Peat_Depth=3), "peat_depth_m"),
        (hectare("D") | {"project": {"target_m": 0.1}}, "water_table_target_m"),
    ],
)
def test_an_unknown_key_suggests_the_nearest(data, nearest):
    assert str(refusal(data)).endswith(f"Did you mean {nearest}?")


def test_keywords_may_be_in_any_case_and_have_spaces():
    stratum = Scenario.check(hectare("e", crop="Oil Palm", canal_layout="GRID")).strata[0]
    assert (stratum.land_cover, stratum.crop, stratum.canal_layout) == ("E", "oil_palm", "grid")


def test_an_edit_is_checked_and_keeps_the_stratum_consistent():
    sources = {"area_ha": "Map", "peat_depth_m": "Cores"}
    data = hectare("E", crop="sago", distance_bands=[[50, 1]], peat_depth_m=3, sources=sources)
    scenario = Scenario.check(data)
    edited = scenario.with_stratum(0, area_ha=4, land_cover="D").strata[0]
    assert (edited.crop, edited.distance_bands) == (None, ((50, 4),))
    assert edited.sources == {"peat_depth_m": "Cores"}
    with pytest.raises(InputError, match="drained_year"):
        scenario.with_stratum(0, drained_year=2030)
    with pytest.raises(InputError, match="reach_m"):
        scenario.with_project(reach_m=-1)

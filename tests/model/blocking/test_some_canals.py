"""`blocked_bands` and `blocked_share`, against the same land written as two strata."""

import random

import pytest

import peatdash
from peatdash.formats.decoding import Upload
from peatdash.inputs import scenario_file, strata_table
from peatdash.science.rewetting import LEVELS
from peatdash.text import Say
from tests.support.input_files import read_strata

BANDS = [[20, 100], [150, 300], [700, 600]]
SETTINGS = {
    "start_year": 2027,
    "project": {"water_table_target_m": 0.15, "ramp_years": 2},
    "reference": {"canal_erosion_m_yr": 0.005},
    "costs": {},
}


def unit(*strata):
    named = [{"name": f"S{n}", "land_cover": "D"} | each for n, each in enumerate(strata)]
    return SETTINGS | {"strata": named}


def banded(bands=BANDS, **keys):
    return {"area_ha": sum(area for _, area in bands), "distance_bands": bands} | keys


def results(*strata, **options):
    return peatdash.run(unit(*strata), **options).to_dict()


def assert_same_totals(one, other):
    for level in LEVELS:
        for key in ("reference_tc", "avoided_tc", "avoided_tco2e", "avoided_dams_alone_tc"):
            expected = other["references"][level][key]
            assert one["references"][level][key] == pytest.approx(expected, abs=1e-6)
        assert one["peat_left"][level]["difference_at_100_years_tc"] == pytest.approx(
            other["peat_left"][level]["difference_at_100_years_tc"], abs=1e-6
        )
    assert one["share_deeper_than_rule"] == pytest.approx(other["share_deeper_than_rule"])
    for band, expected in zip(one["by_distance"], other["by_distance"], strict=True):
        assert band["avoided_tc"] == pytest.approx(expected["avoided_tc"], abs=1e-6)


@pytest.mark.parametrize("cover", "BCDE")
def test_blocked_bands_lift_their_own_hectares_and_no_others(cover):
    rng = random.Random(cover)
    served = [[x, area * rng.random()] for x, area in BANDS]
    rest = [[x, area - part] for (x, area), (_, part) in zip(BANDS, served, strict=True)]
    land = {"land_cover": cover, "fire_probability": 0.05, "peat_depth_m": 0.8}
    assert_same_totals(
        results(banded(blocked_bands=served, **land)),
        results(banded(served, **land), banded(rest, blocked=False, **land)),
    )


@pytest.mark.parametrize("place", [{}, {"canal_spacing_m": 2600}, {"canal_distance_m": 90}])
def test_a_blocked_share_is_spread_evenly(place):
    land = {"land_cover": "C", "canal_length_km": 10} | place
    shared = results({"area_ha": 1000, "blocked_share": 0.3} | land, draws=40)
    split = results(
        {"area_ha": 300} | land | {"canal_length_km": 3},
        {"area_ha": 700, "blocked": False} | land,
        draws=40,
    )
    assert_same_totals(shared, split)
    assert shared["costs"]["dams"] == split["costs"]["dams"] == 5
    conservative = split["uncertainty"]["conservative_tc"]
    assert shared["uncertainty"]["conservative_tc"] == pytest.approx(conservative)


def test_a_given_depth_is_scaled_on_the_whole_stratum():
    def held(**keys):
        return results(banded(water_table_depth_m=0.5, **keys))["references"]["held"]

    whole, near, far = held(), held(blocked_bands=BANDS[:1]), held(blocked_bands=BANDS[1:])
    assert near["reference_tc"] == pytest.approx(whole["reference_tc"])
    assert near["reference_tco2e"] == pytest.approx(whole["reference_tco2e"])
    assert near["avoided_tc"] + far["avoided_tc"] == pytest.approx(whole["avoided_tc"])
    assert near["avoided_tc"] > 0.2 * whole["avoided_tc"]  # a tenth of the land, but the deepest


def test_no_bands_and_a_stratum_left_out_avoid_nothing():
    for keys in ({"blocked_bands": []}, {"blocked_bands": BANDS, "blocked": False}):
        result = results(banded(**keys))
        assert [result["references"][level]["avoided_tc"] for level in LEVELS] == [0] * 4
        assert "not_blocked" in [note["code"] for note in result["notes"]]


def test_the_answer_says_how_much_land_is_served():
    text = peatdash.run(unit(banded(blocked_bands=[[20, 40], [150, 80]]))).to_text()
    assert "met on all 120 ha of class C and D served" in text
    assert "is met everywhere" not in text
    split = peatdash.run(unit(banded(), banded(blocked=False))).to_text()
    assert "met on all 1,000 ha of class C and D served" in split


@pytest.mark.parametrize("blocked_bands", [None, [], [[150, 120.5]]])
def test_files_and_tables_tell_no_bands_from_none_given(blocked_bands):
    scenario = peatdash.load(unit(banded(blocked_bands=blocked_bands)))
    assert scenario_file.loads(scenario_file.dumps(scenario).encode()).scenario == scenario
    table = Upload("strata.csv", strata_table.write_strata(scenario.strata, Say("id"), "csv"))
    assert read_strata(table).scenario.strata == scenario.strata


def test_blocked_bands_follow_a_changed_area():
    scenario = peatdash.load(unit(banded(blocked_bands=[[150, 120]])))
    assert scenario.with_stratum(0, area_ha=500).strata[0].blocked_bands == ((150, 60),)


@pytest.mark.parametrize(
    ("stratum", "words"),
    [
        (banded(blocked_bands=[[140, 10]]), "no band at 140 m.*nearest is 150 m"),
        (banded(blocked_bands=[[20, 60], [20, 60]]), "120 ha are blocked at 20 m.*only 100 ha"),
        (banded(blocked_bands=[], blocked_share=0.5), "Keep one of the two"),
        ({"area_ha": 1, "blocked_bands": [[20, 1]]}, "use blocked_share"),
        ({"area_ha": 1, "blocked_share": 1.2}, "blocked_share"),
    ],
)
def test_bands_that_do_not_fit_are_refused(stratum, words):
    with pytest.raises(peatdash.InputError, match=words):
        peatdash.load(unit(stratum))

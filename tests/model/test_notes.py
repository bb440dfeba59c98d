"""Each note appears when it applies, and not in the nearest case where it does not."""

import pytest

from tests.support.scenarios import hectare, run

TARGET = {"water_table_target_m": 0.1}
DRAINED = {"drained_year": 1996}
PREVENTED = {"fire_probability": 0.1, "fire_reduction": 0.5}


def spacing(metres):
    return {"canal_spacing_m": metres}


def distance(metres):
    return {"canal_distance_m": metres}


def depth(metres):
    return {"water_table_depth_m": metres}


def burnt(*years):
    return DRAINED | {"fire_years": list(years)}


def sourced(source):
    return depth(0.3) | {"sources": {"water_table_depth_m": source}}


# The code; the classes it is for; keys that bring it on; keys that do not; classes it is not for.
def bands(width_m):
    middles = range(width_m // 2, 200, width_m)
    return {"distance_bands": [[x, 1 / len(middles)] for x in middles]}


ERROR = {"water_table_error_m": 0.04}
DEEP_CANAL = TARGET | {"canal_water_depth_m": 1.2}
CASES = [
    ("canals_suggest_class", "AB", distance(1499), distance(1500), "CDE"),
    ("canals_suggest_class", "AB", spacing(3000), spacing(3001), "CDE"),
    ("fires_suggest_class", "ABC", {"earlier_fires": 1}, {}, "DE"),
    ("drainage_suggests_class", "A", DRAINED, {}, "BCDE"),
    ("dense_canals_suggest_class", "CD", spacing(999), spacing(1000), "E"),
    ("wide_spacing", "CD", spacing(3001), spacing(3000), "ABE"),
    ("far_canals_suggest_class", "C", distance(1500), distance(1499), "ABDE"),
    ("wide_canals_for_plantation", "E", spacing(1001), spacing(999), "ABCD"),
    ("beyond_fitted_distance", "CD", distance(1301), distance(1300), "ABE"),
    ("beyond_fitted_distance", "CD", spacing(2602), spacing(2600), "ABE"),
    (
        "beyond_fitted_distance",
        "CD",
        {"distance_bands": [[50, 0.9], [2000, 0.1]]},
        {"distance_bands": [[50, 1], [2000, 0]]},
        "ABE",
    ),
    ("below_fitted_distance", "CD", distance(0), distance(30), "ABE"),
    ("canals_not_used", "ABE", distance(0), {}, "CD"),
    ("water_table_not_used", "AB", depth(0), {}, "CDE"),
    ("standing_water", "CDE", depth(-0.01), depth(0), ""),
    ("first_five_years", "CDE", {"drained_year": 2022}, {"drained_year": 2021}, "AB"),
    ("beyond_reviewed_depth", "E", depth(0.81), depth(0.8), "ABCD"),
    ("beyond_fitted_depth", "E", depth(0.51), depth(0.5), "ABCD"),
    ("beyond_fitted_depth", "E", depth(0.8), depth(0.81), "ABCD"),
    ("plantation_floor", "E", depth(0.13), depth(0.15), "ABCD"),
    ("crop_overstated", "E", {"crop": "sago"}, {"crop": "acacia"}, ""),
    ("crop_overstated", "E", {"crop": "rice"}, {}, ""),
    ("first_fire_assumed", "D", {}, {"earlier_fires": 1}, "ABCE"),
    ("first_fire_assumed", "D", {}, burnt(1997), "ABCE"),
    ("class_a_never_burns", "A", {"fire_probability": 0.1}, {}, "BCDE"),
    ("plantation_fire_uncertain", "E", burnt(2015), {}, "ABCD"),
    ("undated_fires", "BCDE", {"earlier_fires": 2}, burnt(2015), ""),
    ("no_drained_year", "BCDE", {}, DRAINED, "A"),
    ("fire_in_first_five_years", "CDE", burnt(2000), burnt(1995, 2001), "AB"),
    ("fire_excess_added", "CD", burnt(1997, 1999), burnt(1997), "ABE"),
    ("first_five_years_edge", "CDE", burnt(2000), burnt(1999), "AB"),
    ("first_five_years_edge", "CDE", burnt(2001), burnt(1997, 2001), "AB"),
    ("depth_not_measured", "CD", spacing(2600), spacing(2600) | depth(0.3), "ABE"),
    ("depth_is_class_mean", "CDE", {}, depth(0.3), "AB"),
    ("depth_assumed", "CDE", sourced("assumed"), sourced("Dipwells"), "AB"),
    ("profile_too_deep", "CD", spacing(2600) | depth(0.9), spacing(2600) | depth(0.4), "ABE"),
    ("profile_too_deep", "CDE", {"peat_depth_m": 0.2}, {"peat_depth_m": 0.7}, "AB"),
    ("no_lift", "CDE", TARGET | depth(0.1), TARGET | depth(0.11), "AB"),
    ("reach_not_used", "CD", TARGET | {"reach_m": 600}, TARGET, ""),
    ("beyond_measured_depth", "CD", depth(1.4), depth(0.5), "ABE"),
    ("depth_below_peat", "CDE", {"peat_depth_m": 0.2}, {"peat_depth_m": 0.7}, "AB"),
    ("depth_undated", "CD", {"drained_year": 2010}, {"drained_year": 2011}, "ABE"),
    ("depth_undated", "CD", DRAINED, DRAINED | depth(0.3), "ABE"),
    ("depth_carried", "CD", {"water_table_year": 2025}, {"water_table_year": 2026}, "ABE"),
    ("error_without_depth", "CDE", ERROR, ERROR | depth(0.3), "AB"),
    ("canal_below_peat", "CD", DEEP_CANAL | {"peat_depth_m": 1}, DEEP_CANAL, "ABE"),
    ("canal_far_below", "CD", DEEP_CANAL | depth(0.3), DEEP_CANAL | depth(1.2), "ABE"),
    ("canal_far_below", "CD", DEEP_CANAL | spacing(2600), DEEP_CANAL | distance(900), "ABE"),
    ("one_distance", "CD", TARGET | distance(50), TARGET | distance(50) | spacing(900), "ABE"),
    ("cropland_follows_target", "E", TARGET, TARGET | {"cropland_target_m": 0.4}, "ABCD"),
    ("cropland_too_wet", "E", {"cropland_target_m": 0.39}, {"cropland_target_m": 0.4}, "ABCD"),
    ("lift_length_unknown", "CD", TARGET, TARGET | {"lift_length_m": 80}, "ABE"),
    ("dam_rule_untested", "CD", TARGET, {}, "ABE"),
    ("coarse_bands", "CD", TARGET | bands(50), TARGET | bands(10), "ABE"),
    ("fire_prevention_high", "BCDE", PREVENTED | {"fire_reduction": 0.75}, PREVENTED, "A"),
    ("reach_needs_spacing", "CD", TARGET, TARGET | spacing(2600), "ABE"),
    ("class_b_no_method", "B", TARGET, {}, "ACDE"),
    ("peat_depleted", "BCDE", {"peat_depth_m": 0.1}, {"peat_depth_m": 3}, "A"),
    ("peat_carbon_only", "CDE", TARGET, {}, ""),
    ("shallow_target", "CDE", {"water_table_target_m": 0.09}, TARGET, ""),
    ("ipcc_step", "BCDE", TARGET, TARGET | depth(0.1), "A"),
    ("fire_prevention_assumed", "BCDE", PREVENTED, {"fire_probability": 0.1}, "A"),
    ("no_fire_to_prevent", "BCDE", {"fire_reduction": 0.5}, PREVENTED, ""),
    ("saved_forest_oxidises", "C", PREVENTED, {"fire_reduction": 0.5}, "ABDE"),
    ("factor_overridden", "D", {"own": {"kfcp.fire.2": 50}}, {}, ""),
]


def notes(cover, keys):
    return {note.code: note for note in run(hectare(cover, **keys)).notes}


@pytest.mark.parametrize(
    ("code", "covers", "on", "off", "others"), CASES, ids=[case[0] for case in CASES]
)
def test_a_note_appears_only_where_it_applies(code, covers, on, off, others):
    for cover in covers:
        assert code in notes(cover, on), cover
        assert code not in notes(cover, off), cover
    for cover in others:
        assert code not in notes(cover, on), cover


def test_dissolved_carbon_is_noted_where_kfcp_includes_it():
    assert [cover for cover in "ABCDE" if "dissolved_carbon" in notes(cover, {})] == list("BCD")


def test_a_well_described_stratum_has_no_caveats_of_its_own():
    assert set(notes("D", burnt(2002) | spacing(2600) | depth(0.26))) == {"dissolved_carbon"}


def test_notes_carry_their_stratum_and_values():
    found = notes("D", burnt(1997, 1999) | depth(0.26) | {"peat_depth_m": 0.15} | TARGET)
    assert found["fire_in_first_five_years"].values == {"years": [1997, 1999]}
    assert found["fire_excess_added"].values == {"excess": 63}
    assert found["peat_depleted"].stratum == "Plot"
    assert found["peat_carbon_only"].stratum is None


def test_the_depletion_year_is_the_one_that_would_pass_the_stock():
    # 51.62 t C/ha lasts for 13 whole years at 3.95 a year, under each KFCP level.
    assert notes("B", {"peat_depth_m": 0.1})["peat_depleted"].values["year"] == 2026 + 13


@pytest.mark.parametrize(
    ("level", "line", "cover", "keys"),
    [
        ("ipcc", 0, "D", {"peat_depth_m": 1, "fire_probability": 0.1}),
        (
            "held",
            1,
            "C",
            {"years": 100, "peat_depth_m": 1.5, "fire_probability": 0.02, "fire_reduction": 1}
            | {"earlier_fires": 2},
        ),
    ],
)
def test_a_total_that_is_cut_short_by_the_stock_is_never_left_unexplained(level, line, cover, keys):
    outcome = run(hectare(cover, **keys))
    assert outcome.projection.levels[level].depleted_year[0, line] > 0
    assert any("depleted" in note.code for note in outcome.notes)

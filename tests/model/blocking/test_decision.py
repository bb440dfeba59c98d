"""Uncertainty, all gases, peat left, where the benefit is, cost, and national factors."""

import math

import numpy as np
import pytest

from peatdash.model.blocking import uncertainty
from peatdash.model.scenario import Scenario
from peatdash.science import errors, national
from peatdash.science.factors import PUBLISHED
from peatdash.science.rewetting import KFCP_LEVELS, LEVELS
from tests.support.scenarios import hectare, run

BLOCKED = {"canal_spacing_m": 2600, "water_table_target_m": 0.1}
CO2 = 44 / 12


def sources(cover, level, line=0, gwp="AR5", **keys):
    data = hectare(cover, years=1, **keys) | {"accounting": {"gwp": gwp}}
    return {name: pair[line] for name, pair in run(data).projection.sources_tco2e[level].items()}


@pytest.mark.parametrize(
    ("cover", "line", "keys", "parts", "total"),
    [
        ("C", 0, {}, (19.4333, 3.0067, 0.1345, 1.2650, 0.9994), 24.839),
        ("E", 0, {"crop": "oil_palm"}, (40.3333, 3.0067, 0, 1.2650, 0.4997), 45.105),
        ("C", 1, {"water_table_target_m": 0.1}, (0, 1.8700, 1.5307, 0, 0), 3.401),
    ],
)
def test_the_ipcc_line_reproduces_ex_act(cover, line, keys, parts, total):
    found = sources(cover, "ipcc", line, **keys)
    assert list(found.values())[:5] == pytest.approx(parts, abs=1e-4)
    assert sum(found.values()) == pytest.approx(total, abs=1e-3)


def test_one_wildfire_reproduces_ex_act():
    found = sources("D", "ipcc", fire_probability=1)
    assert (found["fire_co2"], found["fire_ch4"]) == pytest.approx((600.5707, 207.564), abs=1e-4)


@pytest.mark.parametrize(("gwp", "ch4", "n2o"), [("sar", 21, 310), ("AR5 Feedback", 34, 298)])
def test_the_gwp_set_scales_only_its_gases(gwp, ch4, n2o):
    usual, other = sources("C", "held"), sources("C", "held", gwp=gwp)
    assert other["co2"] == usual["co2"]
    assert other["ch4_ditch"] == pytest.approx(usual["ch4_ditch"] * ch4 / 28)
    assert other["n2o"] == pytest.approx(usual["n2o"] * n2o / 265)


@pytest.mark.parametrize("line", [0, 1])
@pytest.mark.parametrize("cover", "BCD")
def test_no_kfcp_carbon_counts_twice(cover, line):
    keys = BLOCKED | {"fire_probability": 0.3}
    found = sources(cover, "held", line, **keys)
    lines = run(hectare(cover, years=1, **keys)).projection.levels["held"]
    methane_c = (found["ch4_land"] + found["ch4_ditch"]) / 28 * 12 / 16
    assert found["doc"] == 0
    assert found["co2"] / CO2 + methane_c == pytest.approx(lines.oxidation_tc[0, line])
    smoke_c = found["fire_co2"] / CO2 * (464 + 90) / 464 + found["fire_ch4"] / 28 * 12 / 16
    assert smoke_c == pytest.approx(lines.fire_tc[0, line])


def test_a_plantation_adds_dissolved_carbon_only_to_couwenbergs_line():
    assert sources("E", "held")["co2"] == pytest.approx(0.9 * 60)
    assert sources("E", "held")["doc"] == pytest.approx(0.82 * CO2)
    assert sources("E", "held", water_table_depth_m=0)["doc"] == 0
    assert sources("E", "held", drained_year=2026)["doc"] == 0


def test_rewetting_pays_for_its_methane_and_claims_no_other_gas():
    keys = {"water_table_depth_m": 0.26, "water_table_target_m": 0.1}
    before, after = (sources("D", "held", line, **keys) for line in (0, 1))
    # At 0.26 m the land already has a fifth of it.
    extra = (41 * 16 / 12 - 4.9) * 0.98 * 28 / 1000
    assert after["ch4_land"] - before["ch4_land"] == pytest.approx(0.8 * extra)
    assert (after["n2o"], after["ch4_ditch"]) == (before["n2o"], before["ch4_ditch"])


def test_peat_that_has_run_out_emits_no_gas():
    lines = run(hectare("E", peat_depth_m=0.1)).projection.gas_levels["held"]
    assert lines.yearly_tc[0, 0] > 0
    assert lines.yearly_tc[17:].sum() == 0


def test_expected_fire_matches_a_direct_simulation():
    rng = np.random.default_rng(7)
    runs = 200_000
    years = 20
    outcome = run(hectare("C", years=years, fire_probability=0.15, fire_reduction=0.6))
    for line, chance in enumerate((0.15, 0.06)):
        burns = rng.random((runs, years)) < chance
        count = burns.cumsum(axis=1)
        by_number = np.array([0, 120, 73, 27])[np.minimum(count, 3)]
        fire = np.where(burns, by_number, 0).sum(axis=1)
        burnt_before = np.where(burns, count - 1, count) > 0
        rates = np.where(burnt_before, 9.32 * 0.43 + 2.12, 12.01 * 0.43 + 2.8)
        lines = outcome.projection.levels["held"]
        assert lines.fire_tc[:, line].sum() == pytest.approx(fire.mean(), rel=0.005)
        assert lines.oxidation_tc[:, line].sum() == pytest.approx(rates.sum(1).mean(), rel=0.002)


def test_the_suggested_chance_comes_from_the_history():
    data = hectare("D", drained_year=1996, fire_years=[1997, 2002, 2009])
    data["strata"].append({"name": "Forest", "area_ha": 3, "land_cover": "C", "drained_year": 1996})
    assert run(data).suggested_fire_chances == pytest.approx([0.1, 0.025])
    assert run(hectare("D")).suggested_fire_chances == [None]


def test_the_spread_of_a_held_lift_matches_its_closed_form():
    data = hectare("D", years=1, water_table_depth_m=0.5, water_table_target_m=0.2)
    data["uncertainty"] = {"depth_spread": 0, "lift_spread": 0}
    avoided = run(data).sample(20_000).avoided("held", False)
    spreads = (0.014 / 0.089, 0.05 / 0.58, 0.55 / 0.87 / math.sqrt(220))
    assert avoided.mean() == pytest.approx(9.32 * 0.3, rel=0.005)
    expected = math.sqrt(math.prod(1 + spread**2 for spread in spreads) - 1)
    assert avoided.std() / avoided.mean() == pytest.approx(expected, rel=0.02)


def test_ipcc_draws_reach_the_published_ends():
    z = dict.fromkeys(errors.sources(), np.array([-1.959964, 0, 1.959964]))
    assert errors.drawn(PUBLISHED, z)["ipcc.co2.forest"] == pytest.approx([-0.7, 5.3, 9.5], 1e-5)


def test_errors_do_not_shrink_when_a_stratum_is_split():
    whole = hectare("C", **BLOCKED, fire_probability=0.1, fire_reduction=0.5)
    # The peat never runs out, but its depth keeps the parts from being merged again.
    parts = [
        whole["strata"][0] | {"name": str(n), "area_ha": 0.125, "peat_depth_m": 20 + n}
        for n in range(8)
    ]
    one, eight = (run(data).sample(200) for data in (whole, whole | {"strata": parts}))
    for level in LEVELS:
        low, high = one.interval(level, False)
        assert high > 1.3 * low
        assert eight.interval(level, False) == pytest.approx((low, high))


def test_both_lines_share_their_draws_and_the_seed_fixes_them():
    idle = run(hectare("C", canal_spacing_m=2600, fire_probability=0.1)).sample(100)
    assert idle.yearly("adjusting", True)[..., 0].std(axis=0).min() > 0
    assert all(not idle.avoided(level, True).any() for level in LEVELS)
    first, again, other = (
        run(hectare("D", **BLOCKED) | {"uncertainty": {"seed": seed}}).sample(100)
        for seed in (1, 1, 2)
    )
    assert first.interval("held", False) == again.interval("held", False)
    assert first.interval("held", False) != other.interval("held", False)
    assert first.conservative(False) == first.interval("adjusting_residual", False)[0]


def test_the_tornado_follows_the_users_doubts():
    def ranking(**spreads):
        outcome = run(hectare("D", **BLOCKED) | {"uncertainty": spreads})
        return [swing.source for swing in outcome.tornado]

    assert ranking()[0] == "depth"
    assert ranking(depth_spread=0, lift_spread=0)[0] == "kfcp.bulk_density"
    assert "kfcp.subsidence.C" not in ranking()


def test_a_page_makes_fewer_draws_for_a_large_unit():
    def draws(count):
        one = hectare("D", **BLOCKED)
        strata = [
            one["strata"][0] | {"name": str(n), "canal_spacing_m": 900 + n} for n in range(count)
        ]
        return uncertainty.affordable_draws(Scenario.check(one | {"strata": strata}))

    assert (draws(2), draws(400), draws(3000)) == (2000, 600, 0)


@pytest.mark.parametrize(("cover", "depth", "years"), [("D", 0.26, 42.2), ("C", 0.43, 44.9)])
def test_equilibrium_and_subsidence_match_the_closed_forms(cover, depth, years):
    keys = {"water_table_depth_m": depth, "water_table_target_m": 0.1, "peat_depth_m": 5}
    century = run(hectare(cover, **keys)).century["adjusting"]
    assert century.equilibrium_year[0, 0] == 2026 + int(years)
    assert century.subsidence_m[-1, 0] == pytest.approx([depth, 0.1])
    assert century.difference_tc == pytest.approx(516.2 * (depth - 0.1))
    assert century.left_tc[0] == pytest.approx([516.2 * (5 - depth), 516.2 * 4.9])


def test_a_project_that_only_delays_depletion_is_capped_at_nothing():
    outcome = run(hectare("E", peat_depth_m=1, water_table_target_m=0.4))
    century = outcome.century["held"]
    rates = [90 * 12 / 44 * depth for depth in (0.6, 0.4)]
    assert century.depleted_year[0].tolist() == [2026 + int(516.2 / rate) for rate in rates]
    assert outcome.projection.levels["held"].avoided_tc > 100
    assert century.capped_tc == pytest.approx(0, abs=1e-6)


def test_bands_of_distance_add_up_and_have_exact_areas():
    outcome = run(hectare("C", **BLOCKED))
    assert outcome.by_distance.area_ha * 1300 == pytest.approx([100, 100, 200, 200, 400, 300, 0])
    for level, lines in outcome.projection.levels.items():
        assert outcome.by_distance.avoided_tc[level].sum() == pytest.approx(lines.avoided_tc, 1e-4)


def test_working_backwards_gives_the_deepest_target_that_is_enough():
    curve = run(hectare("D", water_table_depth_m=0.5)).target_curve
    assert curve.needed_cm("held", 9.32 * 30 * 0.125) == 37
    for level in KFCP_LEVELS:
        cm = curve.needed_cm(level, 20)
        assert curve.at(cm)[level] >= 20 > curve.at(cm + 1)[level]
        assert curve.needed_cm(level, 1e4) is None


def test_a_cost_worked_by_hand():
    keys = {"canal_spacing_m": 1000, "water_table_depth_m": 0.6, "water_table_target_m": 0.4}
    data = hectare("E", years=3, area_ha=1000, **keys)
    prices = {"dam_cost": 100, "upkeep_per_dam_yr": 11, "replacement_cost": 60.5}
    data["costs"] = prices | {"slope_m_km": 0.4, "dam_life_years": 2, "discount_rate": 0.1}
    outcome = run(data)
    budget = outcome.budget
    lines = outcome.projection.levels["held"]
    assert (budget.canal_length_km, budget.dams) == (10, 14)
    assert budget.present_value() == pytest.approx(14 * (100 + 10 + 50))
    yearly = 1000 * 18 / CO2
    assert budget.cost_per_tc(lines) == pytest.approx(2240 / (3 * yearly))
    assert budget.break_even_per_tc(lines) == pytest.approx(
        2240 / yearly / (1 + 1 / 1.1 + 1 / 1.21)
    )


def test_an_unknown_canal_length_is_not_taken_as_zero():
    data = hectare("D", **BLOCKED)
    data["strata"].append({"name": "Estate", "area_ha": 1, "land_cover": "E"})
    assert run(data).budget is None
    assert run(data | {"costs": {"canal_length_km": 3}}).budget.dams == 5


def test_national_factors():
    assert national.fire(PUBLISHED) * CO2 == pytest.approx(460, abs=0.1)
    assert national.oxidation(PUBLISHED, 20051) * CO2 == pytest.approx(32.42)
    assert national.oxidation(PUBLISHED, 2500) is None

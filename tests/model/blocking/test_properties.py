"""What must hold for any valid scenario."""

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from pytest import approx

from peatdash.model.settings import override_bounds, replaceable
from peatdash.science.rewetting import KFCP_LEVELS, LEVELS
from tests.support import oracle
from tests.support.scenarios import hectare, run

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
seeded = settings(
    derandomize=True,
    database=None,
    max_examples=40,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)


def between(low, high):
    return st.floats(low, high).map(lambda value: round(value, 6))


def ends(*values):
    return st.sampled_from(values)


def scenarios(optional, covers="ABCDE", **required):
    keys = st.fixed_dictionaries(required, optional=optional)
    return st.builds(lambda cover, keys: hectare(cover, **keys), st.sampled_from(covers), keys)


WATER = {
    "years": st.integers(1, 100),
    "canal_spacing_m": between(10, 8000),
    "canal_layout": ends("parallel", "grid"),
    "canal_distance_m": between(0, 4000),
    "water_table_depth_m": between(-0.2, 1.5),
    "water_table_target_m": between(0, 0.6),
    "reach_m": between(0, 2000),
    "ramp_years": st.integers(1, 15),
    "water_table_year": st.integers(1996, 2026),
    "canal_water_depth_m": between(0, 2),
    "cropland_target_m": between(0, 0.8),
    "lift_length_m": between(5, 1000),
    "head_per_dam_m": between(0.05, 2),
}
ANY = WATER | {
    "peat_depth_m": between(0.01, 3),
    "drained_year": st.integers(2018, 2026),
    "earlier_fires": st.integers(0, 3),
    "fire_probability": between(0, 1),
    "fire_reduction": between(0, 1),
    "canal_erosion_m_yr": between(0, 0.05),
    "erosion_reduction": between(0, 1),
}
EXTREME = {
    "years": ends(1, 100),
    "area_ha": ends(1e-9, 1e8),
    "canal_spacing_m": ends(10, 60, 100_000),
    "canal_layout": ends("parallel", "grid"),
    "canal_distance_m": ends(0, 30, 3013, 1_000_000),
    "water_table_depth_m": ends(-2, 0, 1e-300, 5),
    "water_table_target_m": ends(0, 5),
    "reach_m": ends(0, 1_000_000),
    "ramp_years": ends(1, 100),
    "peat_depth_m": ends(1e-9, 30),
    "drained_year": ends(1800, 2026),
    "fire_years": ends([1800], list(range(1926, 2026))),
    "earlier_fires": ends(0, 50),
    "fire_probability": ends(0, 1e-300, 1),
    "fire_reduction": ends(0, 1),
    "canal_erosion_m_yr": ends(0, 0.2),
    "erosion_reduction": ends(0, 1),
    "water_table_year": ends(1800, 2026),
    "water_table_error_m": ends(0, 2),
    "canal_water_depth_m": ends(0, 1e-300, 10),
    "cropland_target_m": ends(0, 5),
    "lift_length_m": ends(1, 5000),
    "head_per_dam_m": ends(0.01, 5),
    "blocked_share": ends(0, 1e-300, 1),
    "all_gases": st.booleans(),
}
CASES = ("low", "middle", "high")
CROPPED = st.fixed_dictionaries(
    {"area_ha": between(1, 1e5), "crop": st.sampled_from(list(oracle.IPCC_CROP))},
    optional={"water_table_depth_m": between(0, 1.5), "canal_spacing_m": between(50, 1000)},
)


def without(keys, *names):
    return {name: values for name, values in keys.items() if name not in names}


def dammed(optional=ANY, **required):
    """Land that dams can lift, with a target."""
    required = {"water_table_target_m": between(0, 0.4)} | required
    return scenarios(without(optional, *required), "CD", **required)


def by_water(outcome, all_gases=False):
    """What the dams avoid in each level and case, their ceilings, and cropped land's two ends."""
    lines = (*CASES, "ceiling")
    dams = [
        outcome.dams.avoided_tc(level, line, all_gases) for level in KFCP_LEVELS for line in lines
    ]
    cropland = outcome.cropland.avoided_tc(all_gases) if outcome.cropland else (0, 0)
    return [*dams, *cropland]


def assert_same_carbon(one, other):
    for level in LEVELS:
        yearly = one.projection.levels[level].yearly_tc
        assert other.projection.levels[level].yearly_tc == approx(yearly, abs=1e-8), level
    assert by_water(other) == approx(by_water(one), abs=1e-8)


def assert_finite(outcome):
    each = outcome.strata[0]
    numbers = [loss for loss in each.routes.values() if loss is not None]
    numbers += [each.next_fire_tc_ha, *each.history_tc_ha.values()]
    for note in outcome.notes:
        numbers += [value for value in note.values.values() if isinstance(value, float)]
    numbers += [*by_water(outcome), *by_water(outcome, all_gases=True)]
    numbers += [*outcome.dams.figures(capped=True), outcome.dams.count or 0]
    assert np.isfinite(numbers).all()
    for lines in (*outcome.projection.levels.values(), *outcome.projection.gas_levels.values()):
        assert np.isfinite(lines.yearly_tc).all()


@seeded
@given(scenarios(without(ANY, "peat_depth_m"), peat_depth_m=between(0.01, 1)))
def test_loss_is_never_negative_and_never_passes_the_stock(data):
    stock = 516.2 * data["strata"][0]["peat_depth_m"]
    for lines in run(data).projection.levels.values():
        assert min(lines.oxidation_tc.min(), lines.fire_tc.min()) >= -1e-9
        assert max(lines.reference_tc, lines.project_tc) <= stock * (1 + 1e-9)


@seeded
@given(st.sampled_from("CD"), between(0, 2), between(0, 1), st.integers(1, 100))
def test_self_adjusting_loss_is_the_carbon_in_the_fall_of_the_surface(cover, depth, target, years):
    a, b = oracle.DEPTH_LINE[cover]
    data = hectare(cover, years=years, water_table_depth_m=depth, water_table_target_m=target)
    lines = run(data).projection.levels["adjusting"]
    for start, loss in ((depth, lines.reference_tc), (min(depth, target), lines.project_tc)):
        end = max(0, (start + b / a) * np.exp(-a * years / 516.2) - b / a)
        assert loss == approx(516.2 * (start - end), abs=1e-8)


@seeded
@given(scenarios(ANY), between(0.01, 0.99))
def test_splitting_a_stratum_changes_nothing(data, share):
    whole = data["strata"][0]
    parts = [whole | {"area_ha": share}, whole | {"name": "Rest", "area_ha": 1 - share}]
    assert_same_carbon(run(data), run(data | {"strata": parts}))


@seeded
@given(
    scenarios(without(ANY, "canal_distance_m", "canal_spacing_m", "water_table_depth_m")),
    st.lists(between(0, 4000), min_size=1, max_size=4),
)
def test_bands_are_the_same_as_a_stratum_for_each_distance(data, distances):
    whole = data["strata"][0]
    banded = whole | {"area_ha": len(distances), "distance_bands": [[x, 1] for x in distances]}
    apart = [whole | {"name": f"{n}", "canal_distance_m": x} for n, x in enumerate(distances)]
    assert_same_carbon(*(run(data | {"strata": strata}) for strata in ([banded], apart)))


@seeded
@given(scenarios(ANY), between(0.01, 0.99))
def test_a_blocked_share_is_the_same_as_a_blocked_and_an_open_stratum(data, share):
    whole = data["strata"][0]
    left_open = whole | {"name": "Open", "area_ha": 1 - share, "blocked": False}
    apart = [whole | {"area_ha": share}, left_open]
    shared = [whole | {"blocked_share": share}]
    assert_same_carbon(*(run(data | {"strata": strata}) for strata in (shared, apart)))


@seeded
@given(scenarios(without(ANY, "water_table_target_m", "fire_reduction")), st.booleans())
def test_no_lift_earns_nothing_whatever_the_erosion_or_the_gases(data, with_target):
    data["project"].pop("cropland_target_m", None)
    if with_target:
        # Erosion may have deepened a dated depth, by no more than its rate for 30 years.
        eroded = 30 * data["reference"].get("canal_erosion_m_yr", 0)
        is_dated = "water_table_year" in data["strata"][0]
        deepest = float(run(data).projection.deepest_m[0]) + (eroded if is_dated else 0)
        data["project"]["water_table_target_m"] = deepest if deepest <= 5 else None
    outcome = run(data)
    for all_gases in (False, True):
        assert by_water(outcome, all_gases) == approx([0] * 14, abs=1e-9)
        for lines in outcome.projection.counting(all_gases).values():
            assert (lines.avoided_oxidation_tc, lines.avoided_fire_tc) == approx((0, 0), abs=1e-9)


UNIFORM = without(ANY, "canal_spacing_m", "canal_distance_m", "water_table_year", "peat_depth_m")


@seeded
@given(
    scenarios(
        without(UNIFORM, "water_table_depth_m", "cropland_target_m", "fire_reduction"), "CDE"
    ),
    st.one_of(ends(0.1, 0.3, 0.301), between(0.02, 1.2)),
)
def test_the_benefit_goes_smoothly_to_nothing_with_the_lift(data, depth):
    data["strata"][0]["water_table_depth_m"] = depth
    years = data["years"]
    # A metre of lift moves a year's loss by under 40 t C, and may slow the erosion of every year.
    slowed = data["project"].get("erosion_reduction", 0) / 0.1
    most_per_metre = (
        40 * years * (1 + slowed * years * data["reference"].get("canal_erosion_m_yr", 0))
    )
    for lift in (1e-2, 1e-4, 1e-6):
        data["project"]["water_table_target_m"] = depth - lift
        outcome = run(data)
        for all_gases in (False, True):
            met = [
                outcome.projection.counting(all_gases)[level].avoided_tc for level in KFCP_LEVELS
            ]
            assert np.abs([*met, *by_water(outcome, all_gases)]).max() <= most_per_metre * lift


@seeded
@given(scenarios(ANY))
def test_the_reference_does_not_depend_on_the_project(data):
    planned = run(data).projection
    bare = run(data | {"project": {}}).projection
    for level in LEVELS:
        # The project moves one cell boundary, and with it the last digits of the integral.
        reference = bare.levels[level].reference_tc
        assert planned.levels[level].reference_tc == approx(reference, rel=2e-4)


@seeded
@given(dammed())
def test_dams_never_beat_the_ceiling_and_a_longer_lift_never_avoids_less(data):
    dams = run(data).dams
    for level in KFCP_LEVELS:
        rising = [0, *(dams.avoided_tc(level, line) for line in (*CASES, "ceiling"))]
        assert np.diff(rising).min() >= -1e-9, level


@seeded
@given(dammed(WATER))
def test_on_deep_peat_drained_long_ago_that_holds_for_all_gases_too(data):
    """In the first five years, or where the peat runs out anyway, a lift only adds methane."""
    dams = run(data).dams
    for level in KFCP_LEVELS:
        *cases, ceiling = (dams.avoided_tc(level, line, True) for line in (*CASES, "ceiling"))
        assert max(cases) <= ceiling + 1e-9, level


@seeded
@given(dammed(without(ANY, "head_per_dam_m")), between(0.01, 1), between(1, 5))
def test_closer_dams_never_lift_less_nor_number_fewer(data, step, times):
    data["strata"][0] |= {"area_ha": 10_000, "canal_length_km": 40}
    close, far = (run(data | {"costs": {"head_per_dam_m": s}}) for s in (step, step * times))
    assert close.dams.projection.mean_lift_m[0] >= far.dams.projection.mean_lift_m[0] - 1e-12
    assert np.subtract(by_water(close), by_water(far)).min() >= -1e-6
    assert close.dams.count >= far.dams.count


@seeded
@given(dammed(canal_spacing_m=between(500, 4000)), CROPPED, st.booleans())
def test_cropped_land_never_changes_the_dams_their_ceiling_or_their_cost(data, cropped, all_gases):
    data["strata"][0]["area_ha"] = 10_000
    both = [*data["strata"], cropped | {"name": "Crop", "land_cover": "E"}]
    alone, beside = run(data).dams, run(data | {"strata": both}).dams
    for capped in (False, True):
        figures = alone.figures(all_gases, capped=capped)
        assert beside.figures(all_gases, capped=capped) == approx(figures, abs=1e-6)
    assert beside.count == alone.count
    costs = [dams.budget and dams.budget.present_value() for dams in (alone, beside)]
    assert costs[0] == costs[1]


@settings(seeded, max_examples=120)
@given(scenarios(EXTREME))
def test_the_extremes_of_valid_input_give_finite_numbers(data):
    assert_finite(run(data))


@pytest.mark.parametrize("factor", replaceable())
def test_the_extremes_of_a_local_factor_give_finite_numbers(factor):
    keys = {"canal_spacing_m": 2600, "water_table_target_m": 0.1, "fire_probability": 0.1}
    for value in override_bounds(factor):
        for cover in "CDE":
            assert_finite(run(hectare(cover, years=3, own={factor: value}, **keys)))


def test_a_local_distance_equation_is_finite_or_refused():
    slope, constant = "kfcp.distance_slope.C", "kfcp.distance_intercept.C"
    keys = {"canal_spacing_m": 2600, "water_table_target_m": 0.1}
    flattest = {slope: override_bounds(slope)[0]}
    assert_finite(run(hectare("C", own=flattest | {constant: 90.0}, **keys)))
    with pytest.raises(ValueError, match="all but flat"):
        run(hectare("C", own=flattest | {constant: override_bounds(constant)[1]}, **keys))

"""What must hold for any valid scenario."""

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from pytest import approx

from peatdash.model.settings import override_bounds, replaceable
from peatdash.science.rewetting import LEVELS
from tests.support import oracle
from tests.support.scenarios import hectare, run

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
seeded = settings(
    derandomize=True,
    database=None,
    max_examples=60,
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
}
ANY = WATER | {
    "peat_depth_m": between(0.01, 3),
    "drained_year": st.integers(2018, 2026),
    "earlier_fires": st.integers(0, 3),
    "fire_probability": between(0, 1),
    "fire_reduction": between(0, 1),
    "canal_erosion_m_yr": between(0, 0.05),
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
}


def without(keys, *names):
    return {name: values for name, values in keys.items() if name not in names}


def assert_finite(outcome):
    each = outcome.strata[0]
    numbers = [loss for loss in each.routes.values() if loss is not None]
    numbers += [each.next_fire_tc_ha, *each.history_tc_ha.values()]
    for note in outcome.notes:
        numbers += [value for value in note.values.values() if isinstance(value, float)]
    assert np.isfinite(numbers).all()
    for lines in outcome.projection.levels.values():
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
    one = run(data).projection
    two = run(data | {"strata": parts}).projection
    for level in LEVELS:
        assert two.levels[level].yearly_tc == approx(one.levels[level].yearly_tc, abs=1e-9)


@seeded
@given(
    scenarios(without(ANY, "canal_distance_m", "canal_spacing_m", "water_table_depth_m")),
    st.lists(between(0, 4000), min_size=1, max_size=4),
)
def test_bands_are_the_same_as_a_stratum_for_each_distance(data, distances):
    whole = data["strata"][0]
    banded = whole | {"area_ha": len(distances), "distance_bands": [[x, 1] for x in distances]}
    apart = [whole | {"name": f"{n}", "canal_distance_m": x} for n, x in enumerate(distances)]
    one, many = (run(data | {"strata": strata}).projection for strata in ([banded], apart))
    for level in LEVELS:
        assert many.levels[level].yearly_tc == approx(one.levels[level].yearly_tc, abs=1e-9)


@seeded
@given(scenarios(without(ANY, "water_table_target_m", "fire_reduction")), st.booleans())
def test_no_lift_and_no_fire_prevention_avoids_nothing(data, with_target):
    if with_target:
        deepest = float(run(data).projection.deepest_m[0])
        data["project"]["water_table_target_m"] = deepest if deepest <= 5 else None
    for lines in run(data).projection.levels.values():
        assert (lines.avoided_oxidation_tc, lines.avoided_fire_tc) == approx((0, 0), abs=1e-9)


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
@given(scenarios(without(WATER, "water_table_target_m"), "CDE", water_table_target_m=between(0, 1)))
def test_dams_alone_avoid_no_more_than_the_target_met_everywhere(data):
    outcome = run(data)
    for level in LEVELS:
        dams = outcome.dams_alone.levels[level]
        everywhere = outcome.everywhere.levels[level]
        assert -1e-9 <= dams.avoided_tc <= everywhere.avoided_tc + 0.02


@settings(seeded, max_examples=150)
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

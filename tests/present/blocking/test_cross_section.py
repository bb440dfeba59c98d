import pytest

from peatdash.present.blocking.cross_section import cross_section
from peatdash.text import Say
from tests.support.scenarios import hectare, run

BLOCKED = {"canal_spacing_m": 2600, "water_table_target_m": 0.1, "water_table_depth_m": 0.5}


def drawn(**keys):
    chart = cross_section(run(hectare("D", **BLOCKED, **keys)), 0, Say())
    return chart, {series.name.split(",")[0]: series for series in chart.series}


@pytest.mark.parametrize(("step_m", "dammed_cm"), [(0.2, 20), (0.6, 40)])
def test_the_dammed_canal_stands_half_a_step_below_the_crest(step_m, dammed_cm):
    _, series = drawn(canal_water_depth_m=0.8, head_per_dam_m=step_m)
    assert series["Open canal"].low[0] == pytest.approx(80)
    assert series["Dammed canal"].low[0] == pytest.approx(dammed_cm)
    lift_cm = series["Water table before"].y - series["With the dams"].y
    assert lift_cm[0] == pytest.approx(80 - dammed_cm)
    assert lift_cm[-1] == pytest.approx(0, abs=0.01)


def test_the_axis_holds_still_while_the_step_moves():
    assert drawn(head_per_dam_m=0.1)[0].y_max == drawn(head_per_dam_m=1)[0].y_max


def test_a_carried_depth_is_drawn_as_modelled_beside_the_dated_one():
    _, series = drawn(water_table_year=2011)
    assert (series["Water table before (modelled)"].y < series["Water table in 2011"].y).all()

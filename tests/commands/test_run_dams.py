import pytest

import peatdash
from peatdash.cli import main
from peatdash.inputs import scenario_file
from peatdash.model import units
from tests.support.scenarios import hectare

BLOCKED = {"canal_spacing_m": 2600, "water_table_target_m": 0.1}


def mixed(**project):
    data = hectare("D", **BLOCKED, **project)
    palm = {"name": "Palm", "area_ha": 2, "land_cover": "E", "canal_spacing_m": 500}
    return data | {"strata": [data["strata"][0] | {"area_ha": 1000}, palm]}


def test_the_json_has_the_dams_and_keeps_the_target_met_in_its_first_keys():
    data = mixed() | {"costs": {"dam_cost": 1000}, "goal": {"avoided_tco2": 5000}}
    found = peatdash.run(data, draws=200).to_dict()
    dams, cropland = found["dams"], found["cropland"]
    assert dams["levels"]["held"] == pytest.approx(
        {"low": 1130, "middle": 4520, "high": 16600}, 0.01
    )
    assert dams["avoided_tc"] == dams["levels"]["adjusting_residual"]["middle"]
    assert (dams["avoided_tc_low"], dams["avoided_tc_high"]) == pytest.approx((870, 19270), 0.01)
    assert (dams["ceiling_tc_low"], dams["ceiling_tc_high"]) == pytest.approx((16600, 29800), 0.01)
    assert 0 < dams["conservative_tc"] < dams["avoided_tc"]
    assert dams["goal_target_m"] < found["goal"]["target_m"]["adjusting_residual"]
    assert dams["count"] == 7  # 3.85 km × 0.5 m/km ÷ 0.3 m
    lifetime_cost = found["costs"]["discounted_cost"] * 7 / found["costs"]["dams"]
    assert dams["cost_per_tco2"] == pytest.approx(lifetime_cost / (dams["avoided_tc"] * 44 / 12))
    held = found["references"]["held"]["avoided_tc"]
    assert held == pytest.approx(dams["ceilings"]["held"] + cropland["avoided_tc_high"])
    assert cropland["avoided_tc_low"] == pytest.approx(2 * 30 * 0.5 * 9.32)


def test_the_goals_target_meets_it_and_one_centimetre_deeper_does_not():
    data = mixed() | {"goal": {"avoided_tco2": 5000}}
    target_m = peatdash.run(data).to_dict()["dams"]["goal_target_m"]
    met, missed = (
        peatdash.run(data, target_m=depth_m).to_dict()["dams"]["avoided_tco2"]
        for depth_m in (target_m, target_m + 0.01)
    )
    assert missed < 5000 <= met


@pytest.mark.parametrize(
    ("own", "flags", "expected"),
    [
        ({}, {}, 0.1),
        ({}, {"target_m": 0.2}, 0.2),
        ({"cropland_target_m": 0.4}, {}, 0.4),
        ({"cropland_target_m": 0.4}, {"target_m": 0.2}, 0.2),
        ({"cropland_target_m": 0.4}, {"target_m": 0.2, "cropland_target_m": 0.5}, 0.5),
    ],
)
def test_the_target_flag_sets_both_targets_unless_the_other_is_given(own, flags, expected):
    assert peatdash.run(mixed(**own), **flags).to_dict()["cropland"]["target_m"] == expected


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("canal_water_depth_m = -0.2", "canal_water_depth_m: −0.2 puts the canal's water above"),
        ("water_table_year = 2030", "water_table_year: 2030 is after the first projected year"),
    ],
)
def test_an_impossible_value_is_refused_by_name(tmp_path, capsys, line, named):
    file = tmp_path / "unit.toml"
    text = scenario_file.dumps(units.bundled()["own"].scenario())
    file.write_text(text.replace('land_cover = "C"', f'land_cover = "C"\n{line}'), "utf-8")
    assert main(["run", str(file)]) == 2
    assert named in capsys.readouterr().err

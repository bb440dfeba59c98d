import csv
import io
import json

import pytest

import peatdash
from peatdash.inputs import scenario_file
from peatdash.model import units

SMALL = 'start_year = 2026\n[[strata]]\nname = "Café"\narea_ha = 10\nland_cover = "D"\n'


def test_json_has_the_documented_keys_and_values(command, fixtures):
    code, out, err = command("run", fixtures / "format_1/small/scenario.toml", "--format", "json")
    data = json.loads(out)
    burnt, estate = data["strata"]
    assert code == 0
    routes = {"class_factor": 4.5, "water_table": 4.54, "canal_distance": 4.64, "ipcc": 5.3}
    for route, value in (routes | {"canal_spacing": 3.81}).items():
        assert burnt["oxidation_tc_ha_yr"][route] == pytest.approx(value, abs=0.005)
    assert burnt["history_tc_ha"] == pytest.approx({"kfcp": 315.5, "ipcc": 486.6}, abs=0.05)
    assert [(f["year"], f["number"], f["kfcp_tc_ha"]) for f in burnt["fires"]] == [
        (1997, 1, 120),
        (2002, 2, 73),
    ]
    assert burnt["next_fire_tc_ha"] == 27
    assert estate["oxidation_tc_ha_yr"]["canal_distance"] is None
    assert list(data["references"]) == ["held", "adjusting", "adjusting_residual", "ipcc"]
    for totals in data["references"].values():
        assert totals["avoided_tc"] == pytest.approx(totals["reference_tc"] - totals["project_tc"])
        assert 0 < totals["avoided_fire_tc"] < totals["avoided_tc"]
    assert ("first_five_years", "Estate") in [(n["code"], n["stratum"]) for n in data["notes"]]
    assert "Estate: Drainage is recent" in err


def test_python_and_the_command_line_agree(command, fixtures):
    file = fixtures / "format_1/small/scenario.toml"
    result = peatdash.run(peatdash.load(file))
    assert json.loads(command("run", file, "--format", "json")[1]) == result.to_dict()
    assert command("run", file, "--format", "csv")[1] == result.to_csv()
    assert command("run", file)[1] == result.to_text()


def test_csv_rows_add_up_to_the_unit_and_keep_text_as_text():
    strata = [{"name": name, "area_ha": 5, "land_cover": "C"} for name in ("=1+1", "b")]
    result = peatdash.run({"start_year": 2026, "strata": strata})
    rows = list(csv.DictReader(io.StringIO(result.to_csv())))
    total = result.to_dict()["references"]["held"]["reference_tc"]
    assert sum(float(row["held_reference_tc"]) for row in rows) == pytest.approx(total)
    assert rows[0]["name"] == "'=1+1"
    assert rows[0]["oxidation_water_table_tc_ha_yr"] == ""
    assert "typical value" in rows[0]["notes"]


def test_text_follows_language_and_species(command, fixtures):
    out = command(
        "run", fixtures / "format_1/small/scenario.toml", "--lang", "id", "--species", "c"
    )[1]
    assert "7 sekat dapat menghindarkan emisi sekitar 11.000 t C" in out
    assert "4,54" in out
    assert "dari emisi gambut" in out
    assert "t CO₂/" not in out


@pytest.mark.parametrize("key", units.bundled())
def test_every_example_reads_back_whole(command, key):
    saved = command("example", key)[1]
    assert scenario_file.loads(saved.encode()).scenario == units.bundled()[key].scenario()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_a_file_saved_on_windows_reads_the_same(encoding):
    saved = SMALL.replace("\n", "\r\n").encode(encoding)
    scenario, notes = scenario_file.loads(saved)
    assert scenario == scenario_file.loads(SMALL.encode()).scenario
    assert bool(notes) == (encoding == "cp1252")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (SMALL + "peat_depth = 3", ["peat_depth", "Did you mean peat_depth_m?"]),
        (SMALL + "water_table_depth_m = 0,4", ["line 6", "decimal point"]),
        (SMALL + "water_table_depth_m = 40\nfire_years = [2030]", ["check the unit", "2030"]),
        (SMALL + "crop = oil palm", ["line 6", "not valid TOML"]),
        (SMALL.replace("[[strata]]", "[strata]"), ["strata", "[[strata]]"]),
        ("format = 99\n" + SMALL, ["newer peatdash"]),
        ("", ["start_year: this is missing", "strata: this is missing"]),
        ("\0\0\0\1", ["not text"]),
    ],
)
def test_bad_input_names_the_file_and_the_repair(command, tmp_path, text, expected):
    file = tmp_path / "bad.toml"
    file.write_text(text, "utf-8")
    code, out, err = command("run", file)
    assert (code, out) == (2, "")
    assert all(line.startswith(str(file)) for line in err.splitlines())
    for words in expected:
        assert words in err


def test_a_missing_file_and_an_oversized_one_are_refused(command, tmp_path):
    assert "no such file" in command("run", tmp_path / "none.toml")[2]
    with (tmp_path / "big.toml").open("wb") as file:
        file.truncate(scenario_file.LIMIT_MB * 1_000_000 + 1)
    assert "over the limit" in command("run", tmp_path / "big.toml")[2]


def test_a_file_of_the_first_format_keeps_its_results(fixtures):
    references = peatdash.run(fixtures / "format_1/small/scenario.toml").to_dict()["references"]
    pinned = {
        "held": [289743.19, 128022.0],
        "adjusting": [265524.18, 135135.04],
        "adjusting_residual": [265524.18, 127103.68],
        "ipcc": [303209.84, 268409.67],
    }
    for level, (reference_tc, avoided_tc) in pinned.items():
        assert references[level]["reference_tc"] == pytest.approx(reference_tc, abs=0.01)
        if level.startswith("adjusting"):  # its canals erode, and a lift no longer stops that
            assert 0.85 * avoided_tc < references[level]["avoided_tc"] < 0.95 * avoided_tc
        else:
            assert references[level]["avoided_tc"] == pytest.approx(avoided_tc, abs=0.01)


def test_draws_costs_and_a_goal_reach_the_command_line(command, tmp_path):
    file = tmp_path / "plan.toml"
    plan = "canal_spacing_m = 2600\n[project]\nwater_table_target_m = 0.1\n"
    file.write_text(SMALL + plan + "[costs]\n[goal]\navoided_tco2 = 300\n", "utf-8")
    _, out, err = command("run", file, "--format", "json", "--draws", 200)
    data = json.loads(out)
    held = data["references"]["held"]
    assert held["avoided_tc_p05"] < held["avoided_tc"] < held["avoided_tc_p95"]
    assert 0 < held["avoided_tco2e"] < held["avoided_tc"] * 44 / 12
    assert (data["costs"]["dams"], data["goal"]["target_m"]["held"]) == (1, 0.19)
    assert "Illustrative" in err
    assert "A conservative figure" in command("run", file, "--draws", 200)[1]
    assert "Add --draws" in command("run", file)[1]
    assert command("run", file, "--draws", 0)[0] == 2

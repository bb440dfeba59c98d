import json

import pyogrio
import pytest

import peatdash
from peatdash.inputs.map_layers import EXAMPLE_DIR
from peatdash.model.outcome import Outcome
from tests.support.site import box, canal, geojson


def test_the_example_is_written_ranked_and_exported(command, tmp_path):
    flags = {"boundary": "units", "land-cover": "land_cover"} | {
        r: r for r in ("canals", "peat", "burns", "dams")
    }
    words = [
        w for flag, name in flags.items() for w in (f"--{flag}", EXAMPLE_DIR / f"{name}.geojson")
    ]
    words += [
        w for kind in ("gpkg", "geojson", "csv") for w in ("--export", tmp_path / f"out.{kind}")
    ]
    words += ["--hotspots", EXAMPLE_DIR / "hotspots.csv", "--target-m", 0.2, "--start-year", 2027]
    code, out, err = command("landscape", *words, "--out", tmp_path / "s.toml")
    assert code == 0
    assert "by what each of their dams avoids" in out
    assert "weaker evidence" in err
    total = peatdash.run(tmp_path / "s.toml").to_dict()["references"]["adjusting_residual"]
    assert list(pyogrio.list_layers(tmp_path / "out.gpkg")[:, 0]) == ["land", "units", "canals"]
    land = [
        f["properties"] for f in json.loads((tmp_path / "out.geojson").read_bytes())["features"]
    ]
    assert sum(row["avoidable_tc"] or 0 for row in land) == pytest.approx(total["avoided_tc"])
    assert {row["avoidable_tc"] for row in land if row["class"] == "none"} == {None}
    assert "KHG Contoh" in (tmp_path / "out.csv").read_text("utf-8-sig")


@pytest.fixture
def shrub_and_acacia(command, tmp_path):
    """Canal 1 is in shrub, and canal 2 in a plantation."""
    cover, canals = tmp_path / "cover.json", tmp_path / "canals.json"
    cover.write_bytes(geojson(box(0, 1000, code=20071), box(1000, 2000, code=2006)))
    canals.write_bytes(geojson(canal(500), canal(1500)))

    def run(*flags):
        layers = ["--land-cover", cover, "--canals", canals, "--cell-m", 50]
        return command("landscape", *layers, "--out", tmp_path / "s.toml", *flags)

    return run


def test_released_fields_keep_their_basis_beside_the_dams(shrub_and_acacia, tmp_path):
    found = json.loads(shrub_and_acacia("--target-m", 0.1, "--format", "json")[1])
    outcome = Outcome(peatdash.load(tmp_path / "s.toml"))
    cropped, shrub = found["canals"]
    assert [(row["number"], row["rank"]) for row in found["canals"]] == [(2, 1), (1, 2)]
    assert (cropped["dams_rank"], shrub["dams_rank"]) == (None, 1)
    assert cropped["cropland_ha"] == pytest.approx(200, rel=1e-3)
    expected = {
        "avoidable_tc": outcome.projection.levels["adjusting_residual"].avoided_tc,
        "dams_avoided_tc": outcome.dams.figures().middle,
        "ceiling_tc": outcome.dams.avoided_tc("adjusting_residual", "ceiling"),
    }
    for layer in ("land", "units", "canals"):
        sums = {key: sum(row[key] for row in found[layer]) for key in expected}
        assert sums == pytest.approx(expected)


def test_block_takes_a_canal_whose_dams_avoid_nothing(shrub_and_acacia):
    found = json.loads(shrub_and_acacia("--target-m", 0.1, "--block", 2, "--format", "json")[1])
    (unit,) = found["units"]
    assert (unit["dams_avoided_tc"], unit["dams_rank"]) == (pytest.approx(0, abs=1e-6), None)
    assert unit["avoidable_tc"] > 1000


@pytest.mark.parametrize(
    ("flags", "targets"),
    [
        (["--target-m", 0.2], (0.2, 0.2)),
        (["--target-m", 0.2, "--cropland-target-m", 0.5], (0.2, 0.5)),
        (["--cropland-target-m", 0.5], (None, 0.5)),
    ],
)
def test_the_target_is_for_cropped_land_too_unless_it_has_its_own(
    shrub_and_acacia, tmp_path, flags, targets
):
    assert shrub_and_acacia(*flags)[0] == 0
    project = peatdash.load(tmp_path / "s.toml").project
    assert (project.target_for("D"), project.target_for("E")) == targets


def test_an_impossible_target_for_cropped_land_is_refused_by_name(shrub_and_acacia):
    code, _, err = shrub_and_acacia("--cropland-target-m", 40)
    assert code == 2
    assert "cropland_target_m" in err


def test_a_question_names_its_flag_and_writes_nothing(command, tmp_path):
    (tmp_path / "cover.json").write_bytes(geojson(box(0, 1000, kind="Gelam")))
    words = ["landscape", "--land-cover", tmp_path / "cover.json", "--out", tmp_path / "s.toml"]
    code, _, err = command(*words)
    assert (code, (tmp_path / "s.toml").exists()) == (2, False)
    assert "Gelam" in err
    assert "--class ENTRY=D" in err
    assert command(*words, "--class", "Gelam=D")[0] == 0
    assert peatdash.load(tmp_path / "s.toml").strata[0].area_ha == pytest.approx(200, 1e-4)


def siak(command, samples, tmp_path, *more):
    layers = ["--land-cover", samples / "siak/LC_2018_clip.shp"]
    layers += ["--canals", samples / "siak/Canal_Riau_clip.shp"]
    return json.loads(
        command("landscape", *layers, *more, "--out", tmp_path / "s.toml", "--format", "json")[1]
    )


def test_siak(command, samples, tmp_path):
    found = siak(command, samples, tmp_path)

    def area(*codes, cover="ABCDE"):
        return sum(
            s["area_ha"]
            for s in found["strata"]
            if s["klhk_code"] in codes and s["land_cover"] in cover
        )

    assert found["area_ha"] == pytest.approx(115_131, rel=0.005)
    assert [area(2006), area(20051), area(2014)] == pytest.approx(
        [27_633, 22_185, 18_338], rel=0.005
    )
    assert sum(part["area_ha"] for part in found["excluded"]) == pytest.approx(2845, rel=0.005)
    within = [29_488, 52_520, 83_023, 100_653]
    assert list(found["within_m"].values()) == pytest.approx(within, rel=0.02)
    assert area(20051, 20041, cover="C") == pytest.approx(10_675, rel=0.02)


def test_siak_with_its_depth_classes(command, samples, tmp_path):
    classes = {2: 1.5, 6: 1.5, 3: 3, 7: 3, 8: 6, 4: "not_peat", 5: "not_peat"}
    more = [word for pair in classes.items() for word in ("--depth-class", "{}={}".format(*pair))]
    found = siak(
        command, samples, tmp_path, "--peat", samples / "siak/Peattypedepth_clip.tif", *more
    )
    depths = {stratum.peat_depth_m for stratum in peatdash.load(tmp_path / "s.toml").strata}
    assert depths - {None} == {1.5, 3, 6}
    assert found["area_ha"] == pytest.approx(115_131, rel=0.005)
    assert any("Not peat" in part["name"] for part in found["excluded"])


def test_the_khg_are_clipped_to_the_national_peat_and_ranked(command, samples, tmp_path):
    layers = ["--boundary", samples / "national/khg.geojson"]
    layers += ["--peat", samples / "national/Indonesia_peat_lands.json"]
    stated = ["--cover", "D", "--spacing-m", 2000, "--target-m", 0.1, "--format", "json"]
    found = json.loads(command("landscape", *layers, *stated, "--out", tmp_path / "s.toml")[1])
    share = {unit["name"]: unit["counted_ha"] / unit["area_ha"] for unit in found["units"]}
    assert (len(share), found["area_ha"]) == (108, pytest.approx(14.2e6, rel=0.005))
    assert share["KHG Sungai Kapuas - Sungai Barito"] == pytest.approx(0.62, abs=0.005)
    gains = [unit["avoidable_tc"] or 0 for unit in found["units"]]
    assert gains == sorted(gains, reverse=True)

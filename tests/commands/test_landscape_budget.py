import json

import pyogrio
import pytest

import peatdash
from tests.support.site import box, geojson, line, terrain
from tests.support.works import FOREST, SHRUB


@pytest.fixture
def run(command, tmp_path):
    """Features 1 and 3 are one canal of 3 dams, in shrub. 2 takes 2 dams, in forest."""
    cover, canals = tmp_path / "cover.json", tmp_path / "canals.json"
    cover.write_bytes(geojson(box(0, 1000, code=SHRUB), box(1000, 2000, code=FOREST)))
    ends = [((500, 0), (500, 700)), ((1500, 0), (1500, 1100)), ((500, 700), (500, 1700))]
    canals.write_bytes(geojson(*(line(*each) for each in ends)))
    layers = ["--land-cover", cover, "--canals", canals, "--cell-m", 50]
    return lambda *flags: command("landscape", *layers, "--out", tmp_path / "s.toml", *flags)


def planned(run, budget, *flags):
    words = ["--target-m", 0.1, "--budget", budget, "--dam-cost", 100, "--format", "json"]
    code, out, err = run(*words, *flags)
    assert code == 0, err
    return json.loads(out)


def test_the_plan_its_candidates_and_its_file(run, tmp_path):
    found = planned(run, 450)
    plan, candidates = found["plan"], {each["canal"]: each for each in found["candidates"]}
    assert {number: each["new_dams"] for number, each in candidates.items()} == {1: 3, 2: 2}
    assert (plan["canals"], plan["dams"], plan["cost"]) == ([2], 2, 200)
    assert plan["avoided_tc"] == pytest.approx(candidates[2]["avoided_tc"])
    assert {row["number"]: row["blocked"] for row in found["canals"]} == {1: 0, 2: 1, 3: 0}
    again = peatdash.run(tmp_path / "s.toml").to_dict()
    assert (again["dams"]["count"], again["plan"]) == (2, plan)


def test_block_means_features_and_with_a_budget_forces_their_canals(run, tmp_path):
    assert run("--target-m", 0.1, "--block", 3)[0] == 0
    by_hand = peatdash.run(tmp_path / "s.toml").to_dict()["plan"]
    assert (by_hand["canals"], by_hand["dams"], by_hand["budget"]) == ([3], 2, None)
    assert planned(run, 450, "--block", 3)["plan"]["canals"] == [1]
    assert planned(run, 900, "--keep-open", 2)["plan"]["canals"] == [1]
    code, _, err = run("--target-m", 0.1, "--budget", 250, "--dam-cost", 100, "--block", 1)
    assert (code, "would cost Rp 300" in err) == (2, True)


def test_terrain_and_every_export(run, tmp_path):
    (tmp_path / "dtm.tif").write_bytes(terrain(lambda x, y: 9 - y / 1000))
    exports = [w for s in ("gpx", "kml", "gpkg", "csv") for w in ("--export", tmp_path / f"p.{s}")]
    assert planned(run, 1e4, "--terrain", tmp_path / "dtm.tif", *exports)["plan"]["dams"] == 6 + 4
    counts = [
        len(pyogrio.raw.read(tmp_path / f"p.{suffix}", layer=0)[2])
        for suffix in ("gpx", "kml", "gpkg", "csv")
    ]
    assert counts == [10, 10, 10, 12]


def test_too_small_a_budget_says_what_the_cheapest_would_cost(run):
    code, out, _ = run("--target-m", 0.1, "--budget", "100 juta")
    assert code == 0
    assert "2 dams, and would cost Rp 160 million at an illustrative price" in out


@pytest.mark.parametrize(
    ("flags", "asked"),
    [
        (["--budget", "5.000"], "--budget: “5.000” can be read two ways"),
        (["--budget", "-5"], "--budget: “-5” is negative"),
        (["--budget", "-5.000.000"], "--budget: “-5.000.000” is negative"),
        (["--budget", ""], "--budget: no amount is given"),
        (["--budget", "5e9", "--dam-cost", "80,000"], "--dam-cost: “80,000” can be read two"),
        (["--budget", "5e9", "--dam-cost", "0"], "needs a price above 0"),
        (["--keep-open", "1"], "works with --budget"),
    ],
)
def test_a_doubtful_amount_is_asked_about_and_nothing_is_written(run, tmp_path, flags, asked):
    code, _, err = run("--target-m", 0.1, *flags)
    assert (code, asked in err, (tmp_path / "s.toml").exists()) == (2, True, False)


def test_a_budget_asks_for_a_target(run):
    assert "Give --target-m" in run("--budget", "5e9")[2]


def test_with_a_spacing_and_no_canal_layer(command, tmp_path):
    (tmp_path / "cover.json").write_bytes(geojson(box(0, 6000, code=SHRUB)))
    words = ["--land-cover", tmp_path / "cover.json", "--spacing-m", 1000, "--target-m", 0.1]
    out = command("landscape", *words, "--budget", "800 juta", "--out", tmp_path / "s.toml")[1]
    assert "10 dams on 6 km of canal" in out
    assert peatdash.run(tmp_path / "s.toml").to_dict()["dams"]["count"] == 10


@pytest.mark.parametrize(("case", "lengths"), [("75", [1]), ("76", [1]), ("77", [1, 1])])
def test_the_awkward_canals(command, samples, tmp_path, case, lengths):
    folder = samples / "awkward"
    words = ["--boundary", folder / "00-block.geojson", "--cover", "D", "--target-m", 0.2]
    words += ["--canals", *folder.glob(f"{case}-*"), "--out", tmp_path / "s.toml"]
    found = json.loads(command("landscape", *words, "--format", "json")[1])
    assert [row["length_km"] for row in found["canals"]] == pytest.approx(lengths, abs=0.005)

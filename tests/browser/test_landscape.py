import csv
import io

import pytest
from playwright.sync_api import expect


def upload(tab, role, *files):
    tab.page.locator(f".st-key-layer_{role} input[type=file]").set_input_files(files)
    expect(tab.page.locator(f".st-key-remove_{role}")).to_be_visible()
    tab.settle()


def build(tab, key="build"):
    tab.page.locator(f".st-key-{key} button").click()
    expect(tab.sentence).to_be_visible()
    tab.settle()


def test_the_example_a_canal_click_and_a_unit_click(open_tab, server):
    tab = open_tab(f"{server.url}/landscape")
    build(tab, "example")
    expect(tab.main).to_contain_text("Illustrative: not a real place")
    units = tab.page.locator(".st-key-exhibit_ranked_units table")
    before = units.text_content()
    results = tab.page.frame_locator(".st-key-results_map_box iframe")
    results.locator(".map-canal").first.dispatch_event("click")
    expect(tab.main).to_contain_text("that are blocked: 15 of 16")
    expect(units).not_to_have_text(before)
    assert tab.download("export_gpkg").startswith(b"SQLite format 3")
    tab.go("Scenario")
    own = tab.page.frame_locator(".st-key-own_map_box iframe")
    own.locator(".map-own-unit").first.dispatch_event("click")
    expect(tab.title).to_contain_text("KHG Contoh")


def test_a_bad_upload_is_explained_and_changes_nothing(open_tab, server, tmp_path):
    (tmp_path / "cover.geojson").write_text('{"type": "FeatureCollection", "features": [')
    tab = open_tab(f"{server.url}/landscape")
    upload(tab, "land_cover", tmp_path / "cover.geojson")
    expect(tab.page.locator(".pd-problem")).to_contain_text("cover.geojson")
    tab.page.locator(".st-key-build button").click()
    expect(tab.main).to_contain_text("Your scenario is unchanged")
    expect(tab.title).to_contain_text("KFCP Blok A")


def test_siak_from_loose_shapefile_parts(open_tab, server, samples):
    tab = open_tab(f"{server.url}/landscape")
    upload(tab, "land_cover", *samples.glob("siak/LC_2018_clip.*"))
    upload(tab, "canals", *samples.glob("siak/Canal_Riau_clip.*"))
    build(tab)
    tab.page.get_by_role("tab", name="Classes and areas").click()
    tab.settle()
    rows = csv.reader(io.StringIO(tab.download("download_areas").decode("utf-8-sig")))
    area = {row[0]: float(row[2]) for row in list(rows)[1:] if len(row) == 3}
    assert area["Total"] == pytest.approx(115_131, rel=0.005)
    assert area["Timber plantation (E)"] == pytest.approx(27_633, rel=0.005)
    assert area["Secondary swamp forest (C)"] == pytest.approx(10_675, rel=0.02)

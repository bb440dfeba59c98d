import subprocess
import sys
import zipfile

import pytest
from playwright.sync_api import expect

from tests.support import live


def test_a_deep_link_on_a_fresh_server_then_the_map_then_a_lever(open_tab):
    with live.serving(live.streamlit()) as fresh:
        tab = open_tab(f"{fresh.url}/canal_blocking")
        expect(tab.title).to_have_text("Canal blocking: KFCP Blok A North-West")
        tab.go("Scenario")
        tab.map.locator("[data-view=all]").click()
        tab.map.locator("[data-unit=riau_oil_palm]").first.click()
        expect(tab.title).to_contain_text("palm")
        expect(tab.page.locator(".st-key-unit input")).to_have_value(tab.title.inner_text())
        tab.settle()
        before = tab.sentence.inner_text().split("would avoid")[1]
        tab.nudge("Target on cropped land")
        expect(tab.sentence).to_contain_text("41 cm")
        assert tab.sentence.inner_text().split("would avoid")[1] != before
        tab.go("IPCC vs KFCP")
        tab.go("Canal blocking")
        expect(tab.sentence).to_contain_text("41 cm")


def test_a_decimal_comma_in_an_english_browser_and_a_download(open_tab, server):
    tab = open_tab(server.url)
    tab.open("more_stratum")
    expect(tab.type("Peat depth", "0,4")).to_have_value("0.4")
    data = tab.download("download_lines_adjusting_residual").decode("utf-8-sig")
    assert data.startswith("Series,Year,thousand t CO₂/yr\n")
    assert "Peat carbon only" in data


def test_an_indonesian_phone_gets_indonesian_and_no_sideways_scroll(open_tab, server):
    tab = open_tab(server.url, width=390, locale="id-ID")
    expect(tab.sentence).to_contain_text("sekat dapat menghindarkan emisi")
    assert tab.main.evaluate("main => main.scrollWidth <= main.clientWidth")


def test_online_tiles_are_asked_for_only_on_request(open_tab, server):
    tab = open_tab(server.url)
    tab.map.locator(".leaflet-image-layer").wait_for()
    assert tab.unexpected == []
    tab.map.locator(".map-tiles input").check()
    tab.page.wait_for_timeout(1500)
    assert {url.split("/")[2] for url in tab.unexpected} == {"tile.openstreetmap.org"}
    tab.map.locator(".map-tiles input").uncheck()
    tab.unexpected.clear()


def test_the_wheel_runs_the_dashboard_from_any_folder(open_tab, tmp_path):
    pytest.importorskip("hatchling")
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=live.ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    (tmp_path / "elsewhere").mkdir()
    command, env = [sys.executable, "-m", "peatdash"], {"PYTHONPATH": str(tmp_path / "site")}
    with live.serving(command, cwd=tmp_path / "elsewhere", env=env) as installed:
        tab = open_tab(installed.url)
        expect(tab.sentence).to_contain_text("dams would avoid")
        tab.map.locator(".leaflet-image-layer").wait_for()

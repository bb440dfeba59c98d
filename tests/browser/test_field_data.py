import pytest
from playwright.sync_api import expect

from peatdash.paths import DATA_DIR
from peatdash.text import Say


def with_file(open_tab, server, kind, file):
    tab = open_tab(f"{server.url}/field_data")
    tab.page.get_by_role("tab", name=Say()(f"{kind}.title")).click()
    tab.page.get_by_text("t C", exact=True).click()
    tab.settle()
    tab.page.locator(f"[class*=st-key-{kind}_file] input").set_input_files(file)
    return tab


def test_a_result_is_used_and_undone(open_tab, server):
    tab = open_tab(f"{server.url}/field_data")
    tab.page.locator(".st-key-cores_example button").click()
    tab.page.locator(".st-key-cores_use button").click()
    expect(tab.main).to_contain_text("Burnt now uses this")
    tab.page.locator(".st-key-cores_take_back button").click()
    expect(tab.main).to_contain_text("(now 6.92)")


@pytest.mark.parametrize(
    ("kind", "file", "words"),
    [
        ("cores", "SWAMP_Soil_carbon_Katingan_2015.csv", ["10 cores", "2,458", "53 samples"]),
        ("trees", "SWAMP_Trees_Katingan_2015.csv", ["2,818", "50 plots"]),
        ("dipwells", "WTL_PatPos_2020.csv", ["25 wells", "9,006", "17.6", "23.9"]),
        ("dipwells", "sipalaga_RIAU.csv", ["46", "not an annual mean"]),
    ],
)
def test_real_files_need_no_answers(open_tab, server, samples, kind, file, words):
    tab = with_file(open_tab, server, kind, samples / "field" / file)
    for expected in words:
        expect(tab.main).to_contain_text(expected, timeout=20_000)


def test_the_chamber_file_is_asked_about(open_tab, server, samples):
    tab = with_file(open_tab, server, "chambers", samples / "field/gasfluxes_fluxmeas.csv")
    for option, choice in {"gas": "n2o", "concentration_unit": "mg_n_m3", "time_unit": "h"}.items():
        tab.choose(f"chambers_option_{option}", Say()(f"chambers.choice.{option}.{choice}"))
    expect(tab.page.get_by_role("row").filter(has_text="ID6").first).to_contain_text("0.084")


def test_a_pilot_dams_length_outlasts_a_refresh_and_is_taken_back(open_tab, server):
    tab = with_file(open_tab, server, "pilot", DATA_DIR / "examples/field/pilot.csv")
    tab.press("pilot_use")
    tab.refresh()
    expect(tab.main).to_contain_text("recorded as “Pilot dam: pilot.csv")
    tab.press("pilot_take_back")
    expect(tab.main).to_contain_text("(now not given)", ignore_case=True)

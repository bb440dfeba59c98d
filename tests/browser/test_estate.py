import pytest
from playwright.sync_api import expect

TABLE = """Block,Area (ha),Crop,Water table (cm),Peat depth (m),Ground level (m),\
Outlet water level (m),Distance to outlet (km)
North,100,Oil palm,60,3,5,2,2.5
South,300,Acacia,80,,,,
"""


def test_an_assessor_uploads_an_estate_and_raises_its_water(open_tab, server, tmp_path):
    (file := tmp_path / "Sungai.csv").write_text(TABLE)
    tab = open_tab(f"{server.url}/plantation_check")
    expect(tab.main).to_contain_text("not PalmGHG")
    expect(tab.page.locator(".pd-track").first).to_be_in_viewport()
    tab.page.locator(".st-key-estate_own button").click()
    tab.settle()
    tab.main.locator("input[type=file]").set_input_files(file)
    tab.page.locator(".st-key-estate_use button").click()
    expect(tab.sentence).to_contain_text("400 ha lose 13,000 to 36,000 t CO₂")
    expect(tab.title).to_contain_text("Sungai")
    tab.settle()
    tab.page.get_by_role("combobox", name="Raise the water to").first.click()
    tab.page.get_by_role("option", name="40 cm").click()
    expect(tab.main).to_contain_text("(water raised to 40 cm) avoids 4,800 to 13,000 t CO₂")
    tab.page.get_by_role("tab", name="Subsidence and drainability").click()
    expect(tab.main).to_contain_text("4.49 cm/yr, acacia relation")
    table = tab.download("download_estate_sinking_now").decode("utf-8-sig")
    assert "44.563" in table
    assert "not PalmGHG" in table


def test_pasted_blocks_outlast_a_change_of_tab_and_a_refresh(open_tab, server):
    tab = open_tab(f"{server.url}/plantation_check")
    tab.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    tab.press("estate_own")
    tab.page.evaluate("navigator.clipboard.writeText('Utara\\t123\\nSelatan\\t456')")
    grid = tab.page.get_by_test_id("stDataFrame")
    grid.click(position={"x": 70, "y": 52})
    tab.page.wait_for_timeout(500)
    tab.page.keyboard.press("Control+V")
    expect(tab.page.get_by_role("button", name="Discard changes")).to_be_visible()
    tab.page.get_by_role("tab").first.click()
    expect(tab.main).to_contain_text("is in no figure until you apply it")
    tab.settle()
    tab.refresh()
    tab.page.get_by_role("tab").last.click()
    expect(grid).to_contain_text("Selatan")
    tab.press("estate_apply")
    tab.page.get_by_role("tab").first.click()
    expect(tab.main).to_contain_text("Selatan")
    expect(tab.main).not_to_contain_text("is in no figure")


@pytest.mark.parametrize("held_ms", [0, 400])
def test_apply_takes_the_cell_that_is_still_being_typed_in(open_tab, server, held_ms):
    tab = open_tab(f"{server.url}/plantation_check")
    tab.press("estate_own")
    tab.page.get_by_test_id("stDataFrame").dblclick(position={"x": 150, "y": 52})
    tab.page.locator("#portal textarea").fill("1420")
    tab.page.locator(".st-key-estate_apply button").click(delay=held_ms)
    expect(tab.sentence).to_contain_text("these 3,400 ha", timeout=15_000)

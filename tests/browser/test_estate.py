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

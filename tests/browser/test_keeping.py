from playwright.sync_api import expect

from tests.support import live


def nudged(tab, times):
    for step in range(times):
        tab.nudge("Water-table target")
        expect(tab.sentence).to_contain_text(f"to {11 + step} cm")
    tab.settle()
    return tab


def test_a_refresh_and_a_restart_lose_nothing_and_show_a_stranger_nothing(open_tab):
    with live.serving(live.streamlit()) as first:
        tab = nudged(open_tab(first.url), 2)
        tab.page.reload()
        expect(tab.sentence).to_contain_text("to 12 cm")
        expect(open_tab(tab.page.url).sentence).to_contain_text("to 10 cm")
    with live.serving(live.streamlit(), port=first.port):
        slider = tab.page.get_by_role("slider", name="Water-table target")
        tab.page.locator("[data-test-connection-state=CONNECTED]").wait_for()
        expect(slider).to_be_enabled()
        tab.page.locator("[data-test-script-state=running]").wait_for()
        tab.settle()
        tab.nudge("Water-table target")
        expect(tab.sentence).to_contain_text("to 13 cm")


def test_the_levers_keep_their_values_from_page_to_page(open_tab, server):
    tab = open_tab(server.url)
    tab.go("Canal blocking")
    tab.nudge("Water-table target")
    expect(tab.sentence).to_contain_text("to 11 cm")


def test_two_tabs_of_one_browser_each_keep_their_own(open_tab, server):
    tab = nudged(open_tab(server.url), 1)
    other = tab.page.context.new_page()
    other.goto(server.url)
    expect(other.locator(".pd-sentence")).to_contain_text("to 11 cm")
    other.get_by_role("slider", name="Water-table target").press("ArrowRight")
    expect(other.locator(".pd-sentence")).to_contain_text("to 12 cm")
    tab.page.reload()
    expect(tab.sentence).to_contain_text("to 11 cm")


def test_a_link_opens_a_copy_and_a_broken_one_says_so(open_tab, server):
    tab = nudged(open_tab(server.url), 1)
    tab.go("Report", "Share")
    address = tab.page.locator(".st-key-link code").inner_text()
    guest = open_tab(address)
    expect(guest.sentence).to_contain_text("to 11 cm")
    guest.nudge("Water-table target")
    expect(guest.sentence).to_contain_text("to 12 cm")
    guest.page.reload()
    expect(guest.sentence).to_contain_text("to 12 cm")
    expect(open_tab(address[:-20]).main).to_contain_text("cut short or damaged")


def test_a_landscape_travels_in_its_file_and_survives_a_refresh(open_tab, server, tmp_path):
    tab = open_tab(f"{server.url}/landscape")
    tab.page.locator(".st-key-example button").click()
    expect(tab.sentence).to_contain_text("Raising")
    tab.settle()
    tab.go("Report", "Share")
    (file := tmp_path / "site.peatdash").write_bytes(tab.download("save_bundle"))
    guest = open_tab(f"{server.url}/report")
    guest.page.locator("input[type=file]").set_input_files(file)
    expect(guest.sentence).to_have_text(tab.sentence.inner_text())
    guest.settle()
    guest.page.goto(server.url)
    guest.page.frame_locator(".st-key-own_map_box iframe").locator(".map-own-unit").first.wait_for()


def test_the_brief_and_the_workbook_download_and_work_can_be_erased(open_tab, server):
    tab = nudged(open_tab(server.url), 1)
    tab.go("Report", "Share")
    assert tab.download("brief_id").startswith(b"%PDF")
    assert tab.download("workbook_en").startswith(b"PK")
    tab.page.get_by_role("button", name="Erase my work").click()
    tab.page.get_by_role("button", name="Erase it and start again").click()
    expect(tab.sentence).to_contain_text("to 10 cm")
    tab.page.reload()
    expect(tab.sentence).to_contain_text("to 10 cm")

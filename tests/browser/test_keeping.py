import shutil
from hashlib import sha256

import pytest
from playwright.sync_api import expect

from tests.support import live


def nudged(tab, times):
    for step in range(times):
        tab.nudge("Water-table target")
        expect(tab.ceiling).to_contain_text(f"the {11 + step} cm target")
    tab.settle()
    return tab


def test_a_refresh_and_a_restart_lose_nothing_and_show_a_stranger_nothing(open_tab):
    with live.serving(live.streamlit()) as first:
        tab = nudged(open_tab(first.url), 2)
        tab.page.reload()
        expect(tab.ceiling).to_contain_text("the 12 cm target")
        expect(open_tab(tab.page.url).ceiling).to_contain_text("the 10 cm target")
    with live.serving(live.streamlit(), port=first.port):
        slider = tab.page.get_by_role("slider", name="Water-table target")
        tab.page.locator("[data-test-connection-state=CONNECTED]").wait_for()
        expect(slider).to_be_enabled()
        tab.page.locator("[data-test-script-state=running]").wait_for()
        tab.settle()
        tab.nudge("Water-table target")
        expect(tab.ceiling).to_contain_text("the 13 cm target")


def test_the_levers_keep_their_values_from_page_to_page(open_tab, server):
    tab = open_tab(server.url)
    tab.go("Report", "Share")
    tab.nudge("Water-table target")
    expect(tab.ceiling).to_contain_text("the 11 cm target")


def test_a_dialog_is_noticed(open_tab, server):
    tab = nudged(open_tab(server.url), 1)
    tab.page.evaluate("window.onbeforeunload = () => 'Stay'; 0")
    tab.refresh()
    assert tab.unexpected.pop() == "a beforeunload dialog"


@pytest.mark.parametrize("duplicated", [False, True])
def test_two_tabs_of_one_browser_each_keep_their_own(open_tab, server, duplicated):
    tab = nudged(open_tab(server.url), 1)
    tab.go("Report", "Share")
    other = open_tab(tab.page.url if duplicated else server.url, beside=tab)
    expect(other.ceiling).to_contain_text("the 11 cm target")
    other.nudge("Water-table target")
    expect(other.ceiling).to_contain_text("the 12 cm target")
    other.refresh()
    expect(other.ceiling).to_contain_text("the 12 cm target")
    tab.refresh()
    expect(tab.ceiling).to_contain_text("the 11 cm target")
    expect(tab.my_work()).to_have_count(2)


def test_a_colleagues_link_leaves_the_mornings_edits_to_reopen_rename_and_erase(
    open_tab, server, fixtures
):
    tab = nudged(open_tab(server.url), 2)
    tab.page.goto(f"{server.url}/?s={(fixtures / 'format_1/link.txt').read_text()}")
    expect(tab.ceiling).to_contain_text("the 30 cm target")
    expect(tab.main).to_contain_text("is kept under My work")
    tab.settle()
    tab.refresh()
    pieces = tab.my_work()
    expect(pieces).to_contain_text(["(from a link)", "target 12 cm"])
    pieces.last.get_by_role("button", name="Rename").click()
    tab.type("Name in this list", "<b>Pagi</b> *1*")
    expect(pieces.last).to_contain_text("<b>Pagi</b> *1*")
    pieces.first.get_by_role("button", name="Erase").click()
    tab.press("erase_sure")
    expect(tab.page.get_by_role("dialog")).not_to_contain_text("from a link")
    pieces.last.get_by_role("button", name="Open").click()
    expect(tab.page.get_by_role("dialog")).to_have_count(0)
    expect(tab.ceiling).to_contain_text("the 12 cm target")


def test_work_that_the_first_release_kept_on_the_server_opens(open_tab, fixtures, tmp_path):
    secret = "0123456789abcdef" * 2
    folder = tmp_path / "work" / sha256(secret.encode()).hexdigest()
    shutil.copytree(fixtures / "format_1/stored", folder)
    held = {"peatdash_visitor": secret, "peatdash_tab": "a" * 32}
    cookies = [{"name": name, "value": value, "sameSite": "Strict"} for name, value in held.items()]
    with live.serving(live.streamlit(), env={"PEATDASH_HOME": str(tmp_path)}) as server:
        tab = open_tab(server.url, cookies=cookies)
        expect(tab.main).to_contain_text("3 of 16 canals blocked")
        tab.refresh()
        expect(tab.sentence).to_contain_text("21,000 t C")
        expect(tab.my_work()).to_have_count(4)


def test_a_failed_save_is_shown_and_retried_unasked(open_tab, tmp_path):
    (tmp_path / "work").touch()
    with live.serving(live.streamlit(), env={"PEATDASH_HOME": str(tmp_path)}) as server:
        tab = nudged(open_tab(server.url), 1)
        expect(tab.main).to_contain_text("are not saved on this computer")
        assert tab.download("save_unsaved").startswith(b"PK")
        (tmp_path / "work").unlink()
        expect(tab.main).to_contain_text("Your work is saved again")
        tab.refresh()
        expect(tab.ceiling).to_contain_text("the 11 cm target")


def test_a_link_opens_a_copy_and_a_broken_one_says_so(open_tab, server):
    tab = nudged(open_tab(server.url), 1)
    tab.go("Report", "Share")
    address = tab.page.locator(".st-key-link code").inner_text()
    guest = open_tab(address)
    expect(guest.ceiling).to_contain_text("the 11 cm target")
    guest.nudge("Water-table target")
    expect(guest.ceiling).to_contain_text("the 12 cm target")
    guest.page.reload()
    expect(guest.ceiling).to_contain_text("the 12 cm target")
    expect(open_tab(address[:-20]).main).to_contain_text("cut short or damaged")


def test_a_landscape_travels_in_its_file_and_survives_a_refresh(open_tab, server, tmp_path):
    tab = open_tab(f"{server.url}/landscape")
    tab.page.locator(".st-key-example button").click()
    expect(tab.sentence).to_contain_text("canals would avoid")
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
    other = open_tab(server.url, beside=tab)
    tab.page.get_by_role("button", name="Erase all my work").click()
    tab.page.get_by_role("button", name="Erase it and start again").click()
    expect(tab.ceiling).to_contain_text("the 10 cm target")
    other.nudge("Water-table target")
    expect(other.main).to_contain_text("has been erased in another tab")
    for each in (other, tab):
        each.refresh()
        expect(each.ceiling).to_contain_text("the 10 cm target")


def test_moves_made_before_the_page_is_redrawn_bring_no_old_value_back(open_tab, server):
    tab = nudged(open_tab(server.url), 1)
    tab.nudge("Canal spacing")
    tab.settle()
    edited = tab.sentence.inner_text()
    other = open_tab(f"{server.url}/report", beside=tab)
    other.page.get_by_role("button", name="Erase all my work").click()
    other.page.get_by_role("button", name="Erase it and start again").click()
    expect(other.ceiling).to_contain_text("the 10 cm target")
    slider = tab.page.get_by_role("slider", name="Water-table target")
    with tab.deaf():
        slider.press("ArrowRight")
        tab.page.wait_for_timeout(1500)
        slider.press("ArrowRight")
        tab.page.wait_for_timeout(1500)
    expect(tab.main).to_contain_text("has been erased in another tab")
    tab.settle()
    assert tab.sentence.inner_text() != edited
    expect(tab.page.locator(".st-key-stratum-canal_spacing_m")).to_contain_text("2,600 m")


def test_two_quick_undos_go_back_two_steps(open_tab, server):
    tab = nudged(open_tab(server.url), 3)
    with tab.deaf():
        for _ in range(2):
            tab.page.locator(".st-key-undo button").click()
            tab.page.wait_for_timeout(1500)
    expect(tab.ceiling).to_contain_text("the 11 cm target")
    tab.settle()
    tab.press("redo")
    expect(tab.ceiling).to_contain_text("the 12 cm target")

import io

from playwright.sync_api import expect
from pypdf import PdfReader

MOST_CLICKS = 12


class CountedUser:
    """Does nothing to the page but click, pick files and type."""

    def __init__(self, tab):
        self.tab, self.page, self.clicks = tab, tab.page, 0

    def click(self, target):
        self.clicks += 1
        target.click()
        self.tab.settle()

    def button(self, key):
        return self.page.locator(f".st-key-{key} button").first

    def upload(self, role, files):
        with self.page.expect_file_chooser() as chooser:
            self.click(self.page.locator(f".st-key-layer_{role} section button"))
        chooser.value.set_files(list(files))
        expect(self.button(f"remove_{role}")).to_be_visible()
        self.tab.settle()

    def type(self, label, text):
        self.click(self.page.get_by_role("textbox", name=label))
        self.page.keyboard.type(f"{text}\n")
        self.tab.settle()


def test_from_siaks_files_to_the_brief_in_twelve_clicks(open_tab, server, samples):
    tab = open_tab(server.url)
    user, siak = CountedUser(tab), samples / "siak"
    user.click(tab.page.get_by_test_id("stHeader").get_by_text("Data", exact=True))
    user.click(tab.page.get_by_role("menuitem", name="Landscape"))
    user.upload("land_cover", siak.glob("LC_2018_clip.*"))
    user.upload("canals", siak.glob("Canal_Riau_clip.*"))
    user.upload("dams", siak.glob("Canal_block.*"))
    user.upload("terrain", siak.glob("DTM_*"))
    user.click(user.button("build"))
    user.click(user.button("open_plan"))
    user.type("Budget for building", "5 billion")
    user.type("Price of one dam", "100 million")
    expect(tab.sentence).to_contain_text("built for Rp 5 billion, would")
    drawn = tab.page.frame_locator(".st-key-plan_map_box iframe")
    expect(drawn.locator(".map-site")).to_have_count(50)
    expect(drawn.locator(".map-standing")).to_have_count(57)
    with tab.page.expect_download() as started:
        user.click(user.button("plan_brief"))
    assert user.clicks <= MOST_CLICKS

    pages = PdfReader(io.BytesIO(started.value.path().read_bytes())).pages
    first, second = (" ".join(page.extract_text().split()) for page in pages[:2])
    for words in (tab.sentence.inner_text(), "To build 50 dams", "Canal to block", "10 km"):
        assert words.replace(" ", "") in first.replace(" ", "")
    assert second.startswith("The plan The canals to block")
    assert "Untitled Path" not in second


def test_a_click_forces_a_canal_out_and_one_too_dear_is_refused(open_tab, server):
    tab = open_tab(f"{server.url}/landscape")
    tab.press("example")
    tab.press("open_plan")
    tab.type("Budget for building", "1 billion")
    listed = tab.page.locator(".st-key-exhibit_plan_canals tbody tr")
    expect(tab.sentence).to_contain_text("built for")
    name, number = listed.nth(1).locator("td").first.inner_text().split(", no. ")
    drawn = tab.page.frame_locator(".st-key-plan_map_box iframe")
    expect(drawn.locator(".map-site").first).to_be_attached()
    drawn.locator(f".map-canal-{number}").dispatch_event("click")
    expect(tab.main).to_contain_text(f"{name} is now kept open")
    expect(listed.filter(has_text=name)).to_have_count(0)
    tab.settle()
    drawn.locator(".map-canal-1").dispatch_event("click")
    expect(tab.page.locator(".pd-problem")).to_contain_text("passes the budget of Rp 1 billion")
    assert b"<wpt" in tab.download("plan_gpx")

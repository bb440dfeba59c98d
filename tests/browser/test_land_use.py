from playwright.sync_api import expect


def test_the_peak_switch_the_diagram_and_the_sources(open_tab, server):
    tab = open_tab(f"{server.url}/land_use_change")
    before = tab.sentence.inner_text()
    tab.page.get_by_text("Planting on drained land starts a new peak", exact=True).click()
    expect(tab.sentence).not_to_have_text(before)
    tab.page.get_by_role("tab", name="Classes").click()
    expect(tab.page.locator("g.edge", has_text="2037")).to_contain_text("Regrow")
    tab.page.get_by_role("tab", name="Sources compared").click()
    tab.page.get_by_text("t C", exact=True).click()
    expect(tab.page.locator(".st-key-exhibit_pathway_sources")).to_contain_text("545")

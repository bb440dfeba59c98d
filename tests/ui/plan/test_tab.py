import pytest

from peatdash.inputs import scenario_file
from peatdash.work import plan
from peatdash.work.actions import bundled_unit
from tests.support.dashboard import Dashboard
from tests.support.works import on, planned, two_units


def test_blok_a_gets_an_answer_and_its_price_is_illustrative_until_given():
    page = Dashboard("canal_blocking").set("text_input", "budget", "5 miliar")
    assert "62 dams on 37.2 km of canal, built for Rp 4.96 billion at an illus" in page.sentence
    assert "Forest 100% 34.6 58" in page.text
    (curve,) = page.figures
    assert curve.data[1].x == (4.96,)
    page.set("text_input", "costs.dam_cost", "Rp 100.000.000")
    assert "50 dams on 30 km of canal, built for Rp 5 billion, would" in page.sentence
    assert "50 dams" in page.go("scenario").sentence
    assert "286 dams" in page.go("canal_blocking").click("no_budget").sentence


@pytest.mark.parametrize("language", ["en", "id"])
def test_a_doubtful_budget_is_asked_about_and_the_plan_stays(language):
    page = Dashboard("canal_blocking", planned(on(two_units()), 10), language)
    for typed, key in (("5.000", "5000"), ("-3", "minus"), ("", "5000000000")):
        page.set("text_input", "budget", typed)
        assert key in page.html.split("pd-problem")[1].split("</div>")[0]
        assert (page.scenario.budget, page.app.text_input(key="budget").value) == (1000, typed)


def test_canals_are_forced_by_name_and_refused_past_the_budget():
    page = Dashboard("canal_blocking", planned(on(two_units()), 5), plan_by_name=True)
    page.set("multiselect", "forced_in", ["Parit 500"])
    assert "Parit 500, no. 1 (forced in)" in page.text
    page.set("multiselect", "forced_in", ["Parit 500", "Parit 1500"])
    assert "would cost Rp 1,000" in page.text
    assert page.scenario.plan.forced_in == (1,)


def test_a_budget_stays_with_its_currency():
    page = Dashboard("canal_blocking").set("text_input", "budget", "5e9")
    assert page.set("selectbox", "costs.currency", "US dollars (US$)").scenario.budget is None
    assert "type a budget in this currency" in page.text
    assert page.set("selectbox", "costs.currency", "Rupiah (Rp)").scenario.budget == 5e9


def test_a_file_with_no_layers_shows_its_plan_and_says_why_the_budget_is_fixed():
    text = scenario_file.dumps(planned(on(two_units()), 5).drawn)
    page = Dashboard("canal_blocking", scenario_file.loads(text.encode()).scenario)
    assert page.app.text_input(key="budget").disabled
    for words in ("layers are not here", "Parit 2500", "Take the sites to the field"):
        assert words in page.text
    assert "Schematic" not in page.go("scenario").text
    as_a_link = page.scenario.without_shapes()
    assert "came without its map" in Dashboard("canal_blocking", as_a_link).text


def test_a_unit_that_is_all_cropped_says_that_the_budget_plays_no_part():
    page = Dashboard("canal_blocking", bundled_unit("riau_acacia", "en"))
    assert "Rp 5 billion plays no part" in page.set("text_input", "budget", "5e9").text


def test_with_no_target_not_even_a_forced_canal_gets_dams():
    work = plan.force(planned(on(two_units()), 5), [1], blocked=True)
    page = Dashboard("canal_blocking", work)
    page.set("select_slider", "project.water_table_target_m", "no target")
    assert (page.scenario.plan.canals, page.scenario.plan.forced_in) == ((), (1,))

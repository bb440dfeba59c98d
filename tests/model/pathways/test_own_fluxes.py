"""A user's own fluxes: in the scenario file, in the results and on the tab."""

import html
import json
import math
from typing import get_args

import pytest
from streamlit.testing.v1 import AppTest

from peatdash.inputs import scenario_file
from peatdash.messages import InputError
from peatdash.model.pathways import budgets
from peatdash.model.pathways.fluxes import Flux, LandUse
from peatdash.model.scenario import Scenario
from peatdash.present.pathways import budgets as present
from peatdash.reports.run import budget_results
from peatdash.science.hergoualch import FLUXES, LAND_USES
from peatdash.text import LANGUAGES, Say
from tests.support.dashboard import new_visit
from tests.support.works import blok_a


def scenario(use, *fluxes):
    keys = ("land_use", "flux", "mean_tc_ha_yr", "se_tc_ha_yr")
    budget = {"land_use": use, "fluxes": [dict(zip(keys, each, strict=False)) for each in fluxes]}
    strata = [{"name": "Forest", "area_ha": 1, "land_cover": "A"}]
    return Scenario.check({"start_year": 2025, "strata": strata, "carbon_budget": budget})


def words(case, species="c"):
    return " ".join(present.balance_summary(case, Say("en", species)).lines).replace("\u00a0", " ")


def test_the_file_names_what_the_science_does():
    assert [get_args(get_args(kind)[0]) for kind in (LandUse, Flux)] == [LAND_USES, FLUXES]


def test_rice_worked_by_hand():
    respiration = ("rice", "respiration", 8, 2)
    assert budgets.peat_loss(scenario("rice", respiration), "rice") is None
    case = scenario("rice", respiration, ("rice", "fire", 0, 0))
    loss = budgets.peat_loss(case, "rice")
    assert loss.mean == pytest.approx((8.9 - 7.928) - (2.5 - 9.155))
    errors = (0.7, 0.8, 1.3, 0.01, 0.5, 0.3, 0.2, 2, 0.082, 0.5)
    assert loss.se == pytest.approx(math.hypot(*errors))
    assert budgets.conversion(case, "rice").total.mean == pytest.approx(25 * 7.627 + 181.9 - 4.8)
    assert scenario_file.loads(scenario_file.dumps(case).encode()).scenario == case


def test_the_forest_s_own_flux_moves_every_conversion_and_is_declared():
    case = scenario("oil_palm", ("virgin_forest", "litterfall", 8.4))
    assert budgets.peat_loss(case, "oil_palm").mean == pytest.approx(11.7078)
    assert "not the paper's: litterfall (virgin forest)" in words(case)
    assert "errors shown are too small" in words(case)


def test_wording_follows_the_sign_and_the_species():
    assert "loses 10.7 ± 3.5 t C/ha/yr" in words(scenario("oil_palm"))
    assert "loses 39.3 ± 12.8 t CO₂/ha/yr" in words(scenario("oil_palm"), "co2")
    assert "could be a gain or a loss" in words(scenario("virgin_forest"))
    assert "leaves 1.6 ± 2.4" in words(
        scenario("burnt_forest", ("burnt_forest", "respiration", 1, 0))
    )


@pytest.mark.parametrize(
    "fluxes",
    [
        [("rice", "respiration", -1)],
        [("rice", "respiration", 1, -1)],
        [("rice", "methane", 155)],
        [("rice", "roots", float("nan"))],
        [("rice", "rain", 1)],
        [("rice", "roots", 1), ("rice", "roots", 2)],
    ],
)
def test_bad_fluxes_are_refused(fluxes):
    with pytest.raises(InputError):
        scenario("rice", *fluxes)


@pytest.mark.parametrize("use", LAND_USES)
def test_results_with_and_without_own_fluxes(use):
    for case in (scenario(use), scenario(use, *((use, flux, 1, 0.1) for flux in FLUXES))):
        result = json.loads(json.dumps(budget_results.as_dict(case)))["land_uses"][use]
        assert (result["balance_tc_ha_yr"] is None) == bool(result["missing_fluxes"])
        assert all(all(budget_results.as_text(case, Say(language))) for language in LANGUAGES)


def tabs():
    from peatdash.ui.pathways import budget_tabs
    from peatdash.ui.work.visit import visit

    budget_tabs.stocks_and_fires(visit())
    budget_tabs.balance(visit())


def test_completing_a_balance_on_the_tab():
    app = AppTest.from_function(tabs, default_timeout=60)
    app.session_state["visit"] = new_visit(blok_a())
    app.run()

    def enter(key, text):
        app.text_input(key=f"budget_burnt_forest_{key}").set_value(text).run()
        assert not app.exception
        return html.unescape(" ".join(each.proto.body for each in app.get("html")))

    app.selectbox(key="budget_land_use").set_value("Burnt forest").run()
    assert "Give the flux too" in enter("respiration_se", "1,5")
    assert "A missing flux is not zero" in enter("respiration", "800")
    assert "your value" in enter("respiration", "8")
    (own,) = app.session_state["visit"].scenario.carbon_budget.fluxes
    assert (own.mean_tc_ha_yr, own.se_tc_ha_yr) == (8, 1.5)
    app.button(key="budget_clear").click().run()
    assert app.session_state["visit"].scenario.carbon_budget.fluxes == ()
    assert [box.value for box in app.text_input] == [""] * 12

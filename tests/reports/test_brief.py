"""The PDF brief, read back as text."""

import io
from concurrent.futures import ThreadPoolExecutor

import pytest
from pypdf import PdfReader

from peatdash.inputs import estate_table, scenario_file
from peatdash.inputs.map_layers import MapLayers
from peatdash.model import units
from peatdash.model.outcome import Outcome
from peatdash.present import caveats, inputs
from peatdash.present.answer import answer
from peatdash.present.blocking import costs
from peatdash.present.plan import summary
from peatdash.reports.brief import brief
from peatdash.science import factors
from peatdash.science.rewetting import KFCP_LEVELS
from peatdash.text import Say
from peatdash.text.numbers import rounded_down
from peatdash.version import __version__
from peatdash.work import landscape, plan
from peatdash.work.work import Work
from tests.support.site import box, canal, map_layers
from tests.support.works import SHRUB, on, planned

EN, DRAWS = Say(), 50


def unit(key="kfcp_blok_a"):
    return units.bundled()[key].scenario().changed(uncertainty={"draws": DRAWS})


def squeezed(text):
    return "".join(text.split()).replace("\u200b", "").replace("ﬁ", "fi").replace("ﬂ", "fl")


class Text(str):
    """Finds a phrase wherever its lines were broken."""

    def __contains__(self, phrase):
        return super().__contains__(squeezed(phrase))


def read(outcome, say=EN, work=None):
    """The first page and the rest. The plan, or else the inputs, must begin the second page."""
    pages = PdfReader(io.BytesIO(brief(work or Work.of(outcome.scenario), say))).pages
    assert all(round(page.mediabox.height) == 842 for page in pages)
    first, *rest = (squeezed(page.extract_text()) for page in pages)
    second = say("plan.heading") if outcome.scenario.plan else f"1 {say('brief.inputs')}"
    assert rest[0].startswith(squeezed(second))
    assert squeezed(say("app.screening")) in first
    return Text(first), Text("".join(rest))


@pytest.mark.parametrize(("say", "per_tc"), [(EN, 44 / 12), (Say("id", "c"), 1)])
def test_the_numbers_are_the_engines_in_the_chosen_language_and_species(say, per_tc):
    outcome = Outcome(unit())
    first, rest = read(outcome, say)

    def millions(tc, form):
        return f"{tc * per_tc / 1e6:{form}}".replace(".", "," if say.language == "id" else ".")

    dams = outcome.dams
    assert say.mass(dams.figures().low, dams.figures().high, figures=2) in first
    conservative = rounded_down(outcome.conservative_tc(DRAWS, False) * per_tc, 2)
    mass = say.amount(conservative, unit=say.unit("t"))
    assert say("uncertainty.conservative", mass=mass) in first
    found = answer(outcome, say)
    figures = [words for figure in found.figures for words in figure[1:]]
    subtitle = inputs.subtitle(outcome.scenario, say)
    for line in (found.sentence, *figures, *found.details, found.caveats[0], subtitle):
        assert line in first
    for key in ("note.dam_rule_untested", "note.peat_carbon_only", "brief.conservative_basis"):
        assert say(key) in first
    assert costs.summary(outcome, dams.budget, say).sentence in first
    for text in (say("map.schematic"), __version__, factors.version()):
        assert text in first
    for level in KFCP_LEVELS:
        avoided = [dams.avoided_tc(level, line) for line in ("low", "middle", "high", "ceiling")]
        row = (dams.levels()[level].reference_tc, *avoided)
        name = say(f"level.{level}")
        assert name + "".join(millions(tc, ".2g") for tc in row) in rest
    assert ("diterjemahkan oleh model" in first) == (say.language == "id")
    for line in caveats.worded((n for n in outcome.notes if n.code != "ipcc_step"), say):
        assert rest.count(squeezed(line)) == 1


def test_markup_in_a_name_stays_text():
    name = '#panic("x") *bold* $\\frac{a}$ <b> @ref // ] `'
    first, rest = read(Outcome(unit().changed(name=name).with_stratum(0, name=f"S {name}")))
    assert name in first
    assert f"S {name}" in rest


def test_class_b_claims_nothing():
    first, _ = read(Outcome(unit("kfcp_blok_e")))
    assert "Dams would avoid no emissions" in first
    assert "conservative" not in first


def test_costs_alternatives_pathways_and_an_estate_are_included():
    scenario = unit()
    pathways = [{"name": name, "stratum": scenario.strata[0].name} for name in ("One", "Two")]
    scenario = scenario.changed(costs={}, estate=estate_table.example(), pathways=pathways)
    scenario = Work.of(scenario).keeping_alternative("Kept version").scenario
    scenario = scenario.with_project(fire_reduction=0.5)
    outcome = Outcome(scenario.with_stratum(0, fire_probability=0.1))
    first, rest = read(outcome)
    assert "preventing 50% of fires (your assumption)" in first
    for line in costs.summary(outcome, outcome.dams.budget, EN).lines:
        assert line in rest
    for text in ("Kept version", "One · KFCP", EN("estate.note.screen")):
        assert text in rest


def test_a_large_scenario_keeps_one_first_page_and_says_what_is_cut():
    scenario = unit()
    strata = [
        scenario.strata[0].changed(name=f"{n:W<200}", area_ha=1 + n, canal_spacing_m=300 + n)
        for n in range(250)
    ]
    own = [{"factor": "kfcp.bulk_density", "value": 0.1, "source": "source " * 28}]
    first, rest = read(Outcome(scenario.changed(name="W" * 200, strata=strata, overrides=own)))
    assert EN("brief.no_draws") in first
    assert EN("brief.more_caveats") in first
    assert "of 250 strata" in rest


def test_a_landscape_has_its_real_map_and_its_excluded_land():
    work = landscape.build(Work.of(unit()), MapLayers.example("en")).work
    work = landscape.choose_canals(work, [2, 5]).work
    scenario = work.scenario
    first, rest = read(work.outcome, EN, work)
    assert "dams on 2 canals" in first
    assert "at an illustrative Rp 80 million each" in first
    assert "Canal to block" in first
    assert rest.index("SaluranContohSelatan") < rest.index(squeezed("2 of the canal layer's 16"))
    assert EN("app.illustrative") in first
    assert EN("brief.excluded", area=sum(part.area_ha for part in scenario.excluded)) in rest


@pytest.mark.parametrize("say", [EN, Say("id")])
def test_a_plan_leads_and_its_file_alone_gives_the_same_two_pages(say):
    name = '#panic("x") *bold* <b> ]'
    canals = [canal(500, name=name), canal(1500), canal(2500)]
    work = on(map_layers({"cell_m": 100}, land_cover=[box(0, 3000, code=SHRUB)], canals=canals))
    work = work.with_scenario(work.scenario.changed(uncertainty={"draws": 20}))
    work = plan.force(planned(work, 11), [1], blocked=True)
    first, rest = read(work.outcome, say, work)
    headline = summary.headline(work.outcome, say)
    assert [figure.kind for figure in headline.figures] == ["dams", "cost", "cost"]
    for words in (headline.sentence, *(part for each in headline.figures for part in each[1:])):
        assert words in first
    for words in (say("plan.map.site"), say("plan.indicative"), "1 km"):
        assert words in first
    assert say("plan.forced_name", name=f"{name}, no. 1") in rest
    opened = scenario_file.loads(scenario_file.dumps(work.drawn).encode()).scenario
    alone, its_rest = read(Outcome(opened), say)
    footer = squeezed(f"{say('brief.page')} 1")  # which counts the pages
    assert (alone.split(footer)[0], its_rest[:300]) == (first.split(footer)[0], rest[:300])


def test_a_file_with_no_canals_has_its_real_outline_too():
    work = on(map_layers(land_cover=[box(0, 3000, code=SHRUB)]))
    first, _ = read(Outcome(work.drawn.changed(uncertainty={"draws": 20})))
    assert EN("brief.map") in first
    assert EN("map.schematic") not in first


def test_briefs_made_at_once_stay_apart_even_with_one_year_and_no_target():
    scenario = unit().changed(years=1).with_project(water_table_target_m=None)
    outcomes = [Outcome(scenario.changed(name=name)) for name in ("Alpha", "Omega")]
    with ThreadPoolExecutor(2) as pool:
        (alpha, _), (omega, _) = pool.map(read, outcomes)
    assert "Alpha" in alpha and "Omega" not in alpha
    assert "Omega" in omega and EN("answer.set_target") in omega

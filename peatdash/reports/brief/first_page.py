"""The page that an official can read alone."""

from dataclasses import replace

from peatdash.model.outcome import Outcome
from peatdash.present import inputs
from peatdash.present.answer import answer, beside, main
from peatdash.present.blocking import costs, reference_levels, uncertainty
from peatdash.present.exhibits import Chart
from peatdash.present.headline import Headline, counting
from peatdash.present.plan import curve, summary
from peatdash.reports.brief import maps
from peatdash.reports.brief.blocks import Writer
from peatdash.reports.json_data import JsonObject
from peatdash.text import Say
from peatdash.work.work import Work

_CAVEATS = 8  # at most; the template drops the last of them until the page fits
_FOREMOST = 2  # these always stay, and so do the two that hold for any figure of the dams
_OF_EVERY_FIGURE = ("note.dam_rule_untested", "note.peat_carbon_only")
_CHART_MM = (86, 56)


def page(work: Work, draws: int, every_caveat: list[str], say: Say) -> JsonObject:
    outcome, scenario = work.outcome, work.scenario
    has_dams = scenario.plan is not None and outcome.dams.budget is not None
    found = _as_a_plan(outcome, say) if has_dams else _with_cost(outcome, say)
    staying, others = _split_caveats(found.caveats, say)
    if scenario.listed_canals and work.drawn.map:
        drawn, chart = maps.of_plan(work.drawn, work.drawn.map, say), None
    else:
        drawn, chart = maps.of_work(work, say), Writer(say).exhibit(_chart(outcome, say), _CHART_MM)
    return {
        "subtitle": inputs.subtitle(scenario, say),
        "sentence": found.sentence,
        "figures": [figure._asdict() for figure in found.figures],
        "details": found.details,
        "conservative": _conservative(outcome, draws, say),
        "map": drawn,
        "chart": chart,
        "caveats_title": say("brief.read_with"),
        "caveats": [*staying, *others][:_CAVEATS],
        "staying": len(staying),
        "caveat_count": len(every_caveat),
        "more": say("brief.more_caveats"),
    }


def _as_a_plan(outcome: Outcome, say: Say) -> Headline:
    """The answer's other figures follow in a line, to give the plan its scale."""
    planned, counted = summary.headline(outcome, say), counting(outcome, say)
    emitted, *others = main.figures(outcome, counted)
    context = [say("plan.emitted", mass=emitted.value)]
    target = outcome.scenario.project.water_table_target_m
    for figure in others:
        if figure.kind == "ceiling":
            context.append(say("plan.ceiling", target=target, mass=figure.value))
    context += beside.next_fire(outcome, counted)
    return replace(planned, details=[*planned.details, " ".join(context)])


def _with_cost(outcome: Outcome, say: Say) -> Headline:
    found = answer(outcome, say)
    if outcome.dams.budget is None:
        return found
    cost = costs.summary(outcome, outcome.dams.budget, say)
    words = [*cost.findings, *costs.illustrative(outcome, say)]
    return replace(found, details=[" ".join(words), *found.details])


def _chart(outcome: Outcome, say: Say) -> Chart:
    if outcome.strata_plan and (spending := curve.chart(outcome, outcome.strata_plan.curve, say)):
        return spending
    chart = reference_levels.lines(outcome, outcome.dams.level, say)
    return replace(chart, notes=[*chart.notes, say("brief.one_level")])


def _split_caveats(caveats: list[str], say: Say) -> tuple[list[str], list[str]]:
    """Those that stay on the page however full it is, and the others."""
    always = {*caveats[:_FOREMOST], *(say(key) for key in _OF_EVERY_FIGURE)}
    staying = [line for line in caveats if line in always]
    return staying, [line for line in caveats if line not in always]


def _conservative(outcome: Outcome, draws: int, say: Say) -> list[str]:
    if not uncertainty.has_interval(outcome):
        return []
    if not draws:
        return [say("brief.no_draws")]
    figure, *of_the_dams = uncertainty.how_sure(outcome, draws, say)
    basis = [say("brief.conservative_basis")] if of_the_dams else []
    return [figure, *basis, *uncertainty.what_to_measure(outcome, draws, say)[:1]]

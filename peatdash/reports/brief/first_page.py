"""The page that an official can read alone."""

from dataclasses import replace

from peatdash.model.outcome import Outcome
from peatdash.present import inputs
from peatdash.present.answer import answer
from peatdash.present.blocking import reference_levels, uncertainty
from peatdash.reports.brief import maps
from peatdash.reports.brief.blocks import Writer
from peatdash.reports.json_data import JsonObject
from peatdash.text import Say
from peatdash.work.work import Work

_CAVEATS = 8  # at most; the template drops the last of them until the page fits
_CHART_MM = (86, 56)


def page(work: Work, draws: int, every_caveat: list[str], say: Say) -> JsonObject:
    outcome, scenario = work.outcome, work.scenario
    found = answer(outcome, say)
    chart = reference_levels.lines(outcome, outcome.dams.level, say)
    notes = [*chart.notes, say("brief.one_level")]
    return {
        "subtitle": inputs.subtitle(scenario, say),
        "sentence": found.sentence,
        "figures": [figure._asdict() for figure in found.figures],
        "details": found.details,
        "conservative": _conservative(outcome, draws, say),
        "map": maps.of_work(work, say),
        "chart": Writer(say).exhibit(replace(chart, notes=notes), _CHART_MM),
        "caveats_title": say("brief.read_with"),
        "caveats": found.caveats[:_CAVEATS],
        "caveat_count": len(every_caveat),
        "more": say("brief.more_caveats"),
    }


def _conservative(outcome: Outcome, draws: int, say: Say) -> list[str]:
    if not uncertainty.has_interval(outcome):
        return []
    if not draws:
        return [say("brief.no_draws")]
    how_sure, *_ = uncertainty.how_sure(outcome, draws, say)
    return [how_sure, *uncertainty.what_to_measure(outcome, draws, say)[:1]]

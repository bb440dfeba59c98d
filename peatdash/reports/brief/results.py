"""Which results the brief holds, and in what order."""

from collections.abc import Iterator
from dataclasses import replace

from peatdash.messages import InputError
from peatdash.model.blocking.uncertainty import DRAWS
from peatdash.model.estate.check import EstateCheck
from peatdash.model.outcome import Outcome
from peatdash.present import comparison, stratum
from peatdash.present.answer.beside import prevents_fire
from peatdash.present.blocking import (
    alternatives,
    benefit,
    causes,
    costs,
    reference_levels,
    uncertainty,
)
from peatdash.present.blocking.cross_section import cross_section
from peatdash.present.estate import overview
from peatdash.present.exhibits import Table
from peatdash.present.headline import NOTHING_TC, Headline
from peatdash.present.pathways import side_by_side
from peatdash.reports.brief.blocks import ChartRow, Heading, Item
from peatdash.reports.brief.inputs import LISTED, largest, only_largest
from peatdash.reports.run.decision import FULL_STRATA
from peatdash.text import Say

_DETAILED = 3  # strata that are shown one by one


def section(outcome: Outcome, draws: int, say: Say) -> Iterator[Item]:
    yield say("brief.see_caveats")
    yield from _blocking(outcome, say)
    yield from _uncertainty(outcome, draws, say)
    for part in (_gases, _decision, _comparison, _strata, _pathways, _estate):
        yield from part(outcome, say)


def _blocking(outcome: Outcome, say: Say) -> Iterator[Item]:
    yield Heading(say("page.canal_blocking"))
    yield reference_levels.dams_and_ceiling(outcome, say)
    yield reference_levels.levels_table(outcome, say)
    yield from map(ChartRow, reference_levels.each_level(outcome, say))
    if outcome.dams.figures().high > NOTHING_TC:
        foremost = int(outcome.dams.by_stratum("held", "middle").argmax())
        yield cross_section(outcome, foremost, say)
        yield costs.by_step(outcome, say)
    if prevents_fire(outcome):
        yield causes.fire_prevention(outcome, say)
    yield _legal_depth(outcome, say)


def _legal_depth(outcome: Outcome, say: Say) -> Table:
    table = benefit.legal_depth(outcome, say)
    whole, *by_stratum = table.rows
    rows = [whole]
    if by_stratum:  # a unit of one stratum has only the first row
        rows += [by_stratum[index] for index in largest(outcome.scenario, LISTED)]
    notes = list(table.notes)
    if len(by_stratum) > LISTED:
        notes.insert(0, say("brief.largest_rows", shown=LISTED))
    return replace(table, rows=rows, notes=notes)


def _uncertainty(outcome: Outcome, draws: int, say: Say) -> Iterator[Item]:
    yield Heading(say("tab.uncertainty"))
    if not uncertainty.has_interval(outcome):
        yield uncertainty.why_no_interval(outcome, say)
    elif not draws:
        yield say("brief.no_draws")
    else:
        first, *rest = uncertainty.sentences(outcome, draws, say)
        wanted = outcome.scenario.uncertainty.draws or DRAWS
        caveats = [say("brief.fewer_draws")] if draws < wanted else []
        yield Headline(first, rest, caveats)
        yield uncertainty.intervals(outcome, draws, say)
        yield uncertainty.tornado(outcome, say)


def _gases(outcome: Outcome, say: Say) -> Iterator[Item]:
    yield Heading(say("tab.gases"))
    yield causes.by_gas(outcome, say)


def _decision(outcome: Outcome, say: Say) -> Iterator[Item]:
    if outcome.scenario.is_costed or outcome.dams.budget:
        yield Heading(say("tab.cost"))
        yield from costs.report(outcome, say)
    lines = benefit.goal(outcome, say)
    if lines:
        yield Heading(say("brief.goal"))
        yield Headline(lines[0], lines[1:], [])
    if outcome.scenario.alternatives:
        yield Heading(say("tab.alternatives"))
        yield alternatives.chart(outcome, say)
        yield alternatives.table(outcome, say)


def _comparison(outcome: Outcome, say: Say) -> Iterator[Item]:
    yield Heading(say("app.compare_heading"))
    yield comparison.sentence(outcome, say)
    yield from comparison.unit_totals(outcome, say, ranges=len(outcome.strata) <= FULL_STRATA)


def _strata(outcome: Outcome, say: Say) -> Iterator[Item]:
    for place, index in enumerate(largest(outcome.scenario, _DETAILED)):
        each = outcome.scenario.strata[index]
        yield Heading(say("app.stratum_heading", name=each.name))
        facts = f"{say(f'cover.{each.land_cover}')}, {say.value(each.area_ha, 'ha')}."
        cut = only_largest(outcome.scenario, _DETAILED, say) if place == 0 else []
        yield " ".join([facts, *cut])
        yield stratum.routes(outcome, index, say)
        yield stratum.fires(outcome, index, say)
        yield stratum.ledger(outcome, index, say)


def _pathways(outcome: Outcome, say: Say) -> Iterator[Item]:
    scenario = outcome.scenario
    if not scenario.pathways:
        return
    yield Heading(say("page.land_use_change"))
    try:
        by_stratum = side_by_side.by_stratum(outcome.pathways)
    except InputError as error:
        yield from error.reasons(say)
        return
    groups = list(by_stratum.values())[:_DETAILED]
    shown = sum(len(courses) for courses in groups)
    if shown < len(scenario.pathways):
        yield say("brief.some_pathways", shown=shown, count=len(scenario.pathways))
    for courses in groups:
        if len(courses) > 1:
            yield side_by_side.headline(scenario, courses[0], courses[1], say)
        yield side_by_side.cumulative_chart(scenario, courses, say)
        table = side_by_side.table(scenario, courses, say)
        yield replace(
            table,
            title=f"{table.title} · {courses[0].stratum.name}",
            notes=[*table.notes, *side_by_side.caveats(courses, say)],
        )


def _estate(outcome: Outcome, say: Say) -> Iterator[Item]:
    scenario = outcome.scenario
    if scenario.estate is None:
        return
    check = EstateCheck(scenario, scenario.estate)
    yield Heading(f"{say('page.plantation_check')}: {overview.name(check, say)}")
    yield overview.subtitle(check, say)
    yield overview.headline(check, say)
    yield from overview.exhibits(scenario, say)

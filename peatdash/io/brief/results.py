"""Which results the brief holds, and in what order."""

from collections.abc import Iterator
from dataclasses import replace

from peatdash.io.brief.blocks import Heading, Item, Row
from peatdash.io.brief.inputs import LISTED, largest, only_largest
from peatdash.io.decision import FULL_STRATA
from peatdash.messages import InputError
from peatdash.model.estate.check import EstateCheck
from peatdash.model.outcome import Outcome
from peatdash.model.scenario import Scenario
from peatdash.model.uncertainty import DRAWS
from peatdash.present import (
    alternatives,
    benefit,
    blocking,
    causes,
    comparison,
    costs,
    estate,
    pathways,
    stratum,
    uncertainty,
)
from peatdash.present.exhibits import Table
from peatdash.present.headline import Headline
from peatdash.science.rewetting import LEVELS
from peatdash.text import Say

_DETAILED = 3  # strata that are shown one by one


def section(outcome: Outcome, draws: int, say: Say) -> Iterator[Item]:
    yield say("brief.see_caveats")
    yield from _blocking(outcome, say)
    yield from _uncertainty(outcome, draws, say)
    for part in (_gases, _decision, _comparison, _strata, _pathways, _estate):
        yield from part(outcome, say)


def fire_prevention(scenario: Scenario, say: Say) -> list[str]:
    """The headline is the water's effect alone, so a figure that holds more must say so."""
    share = scenario.project.fire_reduction
    counted = share and any(each.fire_probability for each in scenario.strata)
    return [say("brief.with_fire", share=share)] if counted else []


def _blocking(outcome: Outcome, say: Say) -> Iterator[Item]:
    yield Heading(say("page.canal_blocking"))
    table = blocking.levels_table(outcome, say)
    yield replace(table, notes=[*fire_prevention(outcome.scenario, say), *table.notes])
    charts = [blocking.lines(outcome, level, say) for level in LEVELS]
    yield Row(charts[:2])
    yield Row(charts[2:])
    if outcome.scenario.project.water_table_target_m is not None:
        yield blocking.reach(outcome, say)
    yield _legal_depth(outcome, say)


def _legal_depth(outcome: Outcome, say: Say) -> Table:
    table, scenario = benefit.legal_depth(outcome, say), outcome.scenario
    whole, *each = table.rows
    rows = [whole, *(each[index] for index in largest(scenario, LISTED) if each)]
    cut = [say("brief.largest_rows", shown=LISTED)] * (len(each) > LISTED)
    return replace(table, rows=rows, notes=[*cut, *table.notes])


def _uncertainty(outcome: Outcome, draws: int, say: Say) -> Iterator[Item]:
    yield Heading(say("tab.uncertainty"))
    if not any(outcome.projection.kfcp_avoided_tc):
        yield say("uncertainty.nothing")
    elif not draws:
        yield say("brief.no_draws")
    else:
        first, *rest = uncertainty.sentences(outcome, draws, say)
        fewer = draws < (outcome.scenario.uncertainty.draws or DRAWS)
        yield Headline(first, rest, [say("brief.fewer_draws")] * fewer)
        yield uncertainty.intervals(outcome, draws, say)
        yield uncertainty.tornado(outcome, say)


def _gases(outcome: Outcome, say: Say) -> Iterator[Item]:
    yield Heading(say("tab.gases"))
    yield causes.by_gas(outcome, say)


def _decision(outcome: Outcome, say: Say) -> Iterator[Item]:
    if outcome.scenario.costs:
        yield Heading(say("tab.cost"))
        yield from costs.report(outcome, say)
    if lines := benefit.goal(outcome, say):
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
        cut = [] if place else only_largest(outcome.scenario, _DETAILED, say)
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
        by_stratum = pathways.by_stratum(outcome.pathways)
    except InputError as error:
        yield from error.reasons(say)
        return
    groups = list(by_stratum.values())[:_DETAILED]
    if (shown := sum(map(len, groups))) < len(scenario.pathways):
        yield say("brief.some_pathways", shown=shown, count=len(scenario.pathways))
    for courses in groups:
        if len(courses) > 1:
            yield pathways.headline(scenario, courses[0], courses[1], say)
        yield pathways.chart(courses, say, cumulative=True)
        table = pathways.table(scenario, courses, say)
        yield replace(
            table,
            title=f"{table.title} · {courses[0].stratum.name}",
            notes=[*table.notes, *pathways.caveats(courses, say)],
        )


def _estate(outcome: Outcome, say: Say) -> Iterator[Item]:
    scenario = outcome.scenario
    if scenario.estate is None:
        return
    check = EstateCheck(scenario, scenario.estate)
    yield Heading(f"{say('page.plantation_check')}: {estate.name(check, say)}")
    yield estate.subtitle(check, say)
    yield estate.headline(check, say)
    yield from estate.exhibits(scenario, say)

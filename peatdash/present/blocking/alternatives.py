"""Kept versions of the scenario side by side. All are counted as the present one is."""

from collections.abc import Callable

from peatdash.formats.csv_text import Cell
from peatdash.model.blocking.projection import Lines, Projection
from peatdash.model.outcome import Outcome
from peatdash.model.scenario import Scenario
from peatdash.present import inputs
from peatdash.present.blocking import costs
from peatdash.present.exhibits import PROJECT, Bar, Bars, Table
from peatdash.present.headline import FIGURES, counting, period
from peatdash.science.rewetting import KFCP_LEVELS
from peatdash.text import Say


def _as_kept(scenario: Scenario) -> Scenario:
    return scenario.model_copy(update={"alternatives": (), "estate": None})


def _versions(outcome: Outcome, say: Say) -> list[tuple[str, Outcome]]:
    """The kept versions, and the present one unless it is among them."""
    versions, present = list(outcome.alternatives.items()), _as_kept(outcome.scenario)
    if all(_as_kept(other.scenario) != present for _, other in versions):
        versions.append((say("alternatives.present"), outcome))
    return versions


def _kfcp_lines(outcome: Outcome, projection: Projection) -> list[Lines]:
    levels = projection.counting(outcome.scenario.accounting.all_gases)
    return [levels[level] for level in KFCP_LEVELS]


def table(outcome: Outcome, say: Say) -> Table:
    versions, counted = _versions(outcome, say), counting(outcome, say)
    each = [version for _, version in versions]

    def lost(version: Outcome) -> str:
        tc = [lines.reference_tc for lines in _kfcp_lines(outcome, version.projection)]
        return counted.mass(*tc, figures=FIGURES)

    def avoided(label: str, projection: Callable[[Outcome], Projection]) -> list[Cell]:
        row: list[Cell] = [label]
        for version in each:
            tc = [lines.avoided_tc for lines in _kfcp_lines(outcome, projection(version))]
            row.append(counted.mass(*tc, figures=FIGURES))
        return row

    rows: list[list[Cell]] = [
        [say("alternatives.lost"), *map(lost, each)],
        avoided(say("alternatives.water"), lambda version: version.water_alone),
        avoided(say("alternatives.dams"), lambda version: version.within_usual_reach),
    ]
    if any(version.scenario.project.fire_reduction for version in each):
        rows.append(avoided(say("alternatives.all"), lambda version: version.projection))
    notes = [say("headline.range")]
    if costed := [version for version in each if version.budget]:
        rows.append([say("cost.parts"), *(_cost(version, say) for version in each)])
        notes += dict.fromkeys(line for version in costed for line in costs.caveats(version, say))
    rows.append([say("alternatives.note"), *("" for _ in each)])
    rows += _differing_inputs([version.scenario for version in each], say)
    head = [say("alternatives.result"), *(name for name, _ in versions)]
    return Table("alternatives", say("alternatives.table"), head, rows, notes=notes)


def _cost(version: Outcome, say: Say) -> str | None:
    if version.budget is None:
        return None
    return costs.money(version, say, version.budget.present_value())


def _differing_inputs(scenarios: list[Scenario], say: Say) -> list[list[Cell]]:
    """A choice of canals touches every stratum, so it is one row, of the land that it serves."""
    rows: list[list[Cell]] = []
    if any(stratum.partly_blocked for scenario in scenarios for stratum in scenario.strata):
        served = [each.served_ha for each in scenarios]
        if len(set(served)) > 1:
            rows.append([say("key.blocked_bands"), *(say.value(area, "ha") for area in served)])
    flat = [inputs.flattened(_with_every_canal(scenario), say) for scenario in scenarios]
    for label in dict.fromkeys(label for one in flat for label in one):
        entries = [one.get(label, (None, say("word.not_given"))) for one in flat]
        if any(value != entries[0][0] for value, _ in entries):
            rows.append([label, *(words for _, words in entries)])
    return rows


def _with_every_canal(scenario: Scenario) -> Scenario:
    strata = tuple(stratum.with_every_canal() for stratum in scenario.strata)
    return scenario.model_copy(update={"strata": strata})


def chart(outcome: Outcome, say: Say) -> Bars:
    counted, bars = counting(outcome, say), []
    for name, version in _versions(outcome, say):
        levels = _kfcp_lines(outcome, version.water_alone)
        gains = [counted.carbon(lines.avoided_tc) for lines in levels]
        years = f"{version.scenario.name}, {period(version.scenario.years, say)}"
        bars.append(Bar(name, min(gains), PROJECT, (min(gains), max(gains)), years, span=True))
    title, notes = say("alternatives.water"), [say("headline.range")]
    return Bars("alternatives_chart", title, counted.unit("t"), bars, notes=notes)

"""The brief's inputs, each with where it came from."""

from collections.abc import Iterator
from dataclasses import replace

from peatdash.formats.csv_text import Cell
from peatdash.model import units
from peatdash.model.blocking import costs
from peatdash.model.blocking.lifts import lift_lengths
from peatdash.model.outcome import Outcome
from peatdash.model.scenario import MAPPED, Scenario, Stratum
from peatdash.model.settings import PROJECT_SOURCES
from peatdash.present import inputs
from peatdash.present.exhibits import Table
from peatdash.reports.brief.blocks import Heading, Item
from peatdash.science.factors import factor_rows
from peatdash.text import Say

LISTED = 15  # strata that have a row in a table
_SOURCED = 5  # strata whose every input is listed


def largest(scenario: Scenario, most: int | None = None) -> list[int]:
    """The places of the strata, largest first."""
    return sorted(range(len(scenario.strata)), key=lambda n: -scenario.strata[n].area_ha)[:most]


def only_largest(scenario: Scenario, shown: int, say: Say) -> list[str]:
    count = len(scenario.strata)
    return [say("brief.largest", shown=shown, count=count)] if count > shown else []


def section(outcome: Outcome, say: Say) -> Iterator[Item]:
    scenario = outcome.scenario
    unit = units.bundled().get(scenario.unit or "")
    if unit is not None:
        yield unit.description[say.language]
    yield _settings(scenario, say)
    if len(scenario.strata) > 1:
        yield _strata(scenario, say)
    if scenario.excluded:
        yield _excluded(scenario, say)
    if scenario.overrides:
        yield _local_values(scenario, say)
    yield Heading(say("inputs.title"))
    yield from only_largest(scenario, _SOURCED, say)
    for index in largest(scenario, _SOURCED):
        yield _sources(scenario, index, say)


def _sources(scenario: Scenario, index: int, say: Say) -> Table:
    """The brief's reader is not the one who entered the values. Mapped areas are rounded."""
    table = inputs.sources(scenario, index, say)
    rows: list[list[Cell]] = []
    for label, value, source in table.rows:
        if label == say("key.area_ha"):
            value = say.number(scenario.strata[index].area_ha, figures=6)
        for key in ("canal_length_km", "blocked_length_km"):
            if label == say(f"key.{key}"):
                value = say.number(getattr(scenario.strata[index], key) or 0.0, figures=4)
        if source == say("inputs.yours"):
            source = say("brief.entered")
        rows.append([label, value, source])
    return replace(table, rows=rows)


def _settings(scenario: Scenario, say: Say) -> Table:
    rows: list[list[Cell]] = [
        [say(f"key.{key}"), str(getattr(scenario, key)), say("brief.entered")]
        for key in ("start_year", "years")
    ]
    if scenario.budget is not None:
        budget = inputs.shown("budget", scenario.budget, say)
        rows.append([say("key.budget"), budget, say("brief.entered")])
    starting = costs.prices(scenario.dam_costs)
    for name in inputs.SETTINGS:
        settings = getattr(scenario, name) or scenario.dam_costs  # only costs may be unset
        for key, value in settings:
            if key in PROJECT_SOURCES.values():
                continue
            label = say(f"key.{key}")
            is_default = value == type(settings).model_fields[key].default
            source = say("brief.default" if is_default else "brief.entered")
            if key in PROJECT_SOURCES and (origin := getattr(settings, PROJECT_SOURCES[key])):
                source = say.source(origin)
            if key == "slope_m_km" and scenario.plan and scenario.plan.has_terrain:
                rows.append([label, say("plan.from_terrain"), say.source(MAPPED)])
                label = say("plan.slope_in_gaps")
            if value is not None or key == "water_table_target_m":
                rows.append([label, inputs.shown(key, value, say), source])
            elif key == "lift_length_m":
                rows.append([label, say.value(list(lift_lengths(scenario)), "m"), source])
            elif key in starting:
                price = inputs.shown(key, starting[key], say)
                rows.append([label, price, say("brief.illustrative")])
    head = [say("inputs.input"), say("word.value"), say("word.source")]
    return Table("inputs", say("brief.settings"), head, rows)


def _strata(scenario: Scenario, say: Say) -> Table:
    """Where only some canals are blocked, a last column has the land that they serve."""
    listed = [scenario.strata[index] for index in largest(scenario, LISTED)]
    head = [say("word.stratum"), say("key.land_cover"), say("key.area_ha")]
    total: list[Cell] = [say("word.total"), "", scenario.area_ha]
    rows: list[list[Cell]] = [
        [each.name, say(f"cover.{each.land_cover}"), each.area_ha] for each in listed
    ]
    if any(each.partly_blocked for each in scenario.strata):
        head.append(f"{say('key.blocked_bands')} (ha)")
        total.append(sum(_served_ha(each) for each in scenario.strata))
        for row, each in zip(rows, listed, strict=True):
            row.append(_served_ha(each))
    return Table(
        "strata",
        say("brief.strata"),
        head,
        [total, *rows],
        decimals=_decimals(listed[-1].area_ha),
        notes=only_largest(scenario, LISTED, say),
    )


def _served_ha(stratum: Stratum) -> float:
    return stratum.area_ha * stratum.served_share


def _excluded(scenario: Scenario, say: Say) -> Table:
    parts = sorted(scenario.excluded, key=lambda part: -part.area_ha)
    return Table(
        "excluded",
        say("brief.excluded", area=sum(part.area_ha for part in parts)),
        [say("key.name"), say("key.area_ha")],
        [[part.name, part.area_ha] for part in parts],
        decimals=_decimals(parts[-1].area_ha),
        notes=[say("brief.excluded_note")],
    )


def _decimals(smallest_ha: float) -> int:
    return 0 if smallest_ha >= 10 else 2


def _local_values(scenario: Scenario, say: Say) -> Table:
    rows: list[list[Cell]] = []
    for own in scenario.overrides:
        published = factor_rows()[own.factor]
        label = published.label[say.language]
        rows.append([label, own.value, published.value, say.measure(published.unit), own.source])
    head = [
        say("methods.head.factor"),
        say("brief.local_value"),
        say("brief.published"),
        say("word.unit"),
        say("word.source"),
    ]
    return Table("local", say("brief.local"), head, rows, figures=6)

"""Subsidence, equilibrium, depletion and the peat left at year 100, as charts and tables."""

from typing import NamedTuple

import numpy as np

from peatdash.arrays import Array
from peatdash.formats.csv_text import Cell
from peatdash.model.blocking.lifts import DAM_LINES, DamLine, LiftRule, ToTarget
from peatdash.model.blocking.peat_left import Century, century
from peatdash.model.outcome import Outcome
from peatdash.present.exhibits import (
    GREY,
    PROJECT,
    Chart,
    Series,
    Style,
    Table,
    amounts,
    level_colour,
)
from peatdash.science import kfcp
from peatdash.science.rewetting import ADJUSTING_LEVELS, KFCP_LEVELS
from peatdash.text import Say


class _Shown(NamedTuple):
    name: str
    line: int
    colour: str
    style: Style


def _century(outcome: Outcome, index: int, say: Say) -> tuple[Century, list[_Shown]]:
    """Of that stratum alone, and the lines that apply to it."""
    scenario = outcome.dams.scenario
    stratum, level = scenario.strata[index], scenario.reference.level
    shown = [_Shown(say("word.reference"), 0, level_colour(level), "line")]
    rule: LiftRule = outcome.dams.rule
    if stratum.land_cover in kfcp.CANAL_CLASSES and not stratum.lacks_mapped_canals:
        if level != "ipcc":
            shown.append(_Shown(say("word.project"), DAM_LINES["middle"], PROJECT, "dash"))
        shown.append(_Shown(say("lines.ceiling"), DAM_LINES["ceiling"], GREY, "dot"))
    elif stratum.land_cover == "E":
        rule = ToTarget()
        shown.append(_Shown(say("lines.ceiling"), 1, GREY, "dot"))
    return century(scenario.of_strata([stratum]), rule)[level], shown


def subsidence(outcome: Outcome, index: int, say: Say) -> Chart | str:
    scenario = outcome.scenario
    stratum = scenario.strata[index]
    if stratum.land_cover == "B":
        return say("peat.class_b")
    ahead, shown = _century(outcome, index, say)
    sunk = np.insert(ahead.subsidence_m[:, 0].astype(float), 0, 0.0, axis=0)
    years = scenario.start_year + np.arange(len(sunk))
    series = [
        Series(name, years, sunk[:, line], colour, style) for name, line, colour, style in shown
    ]
    return Chart(
        "subsidence",
        say("peat.subsidence", name=stratum.name),
        x_title=say("word.year"),
        y_title=say("peat.axis"),
        series=series,
        downward=True,
        years=True,
        notes=[say("peat.rate", carbon=stratum.peat_carbon_tc_ha_m(scenario.factors))],
    )


def milestones(outcome: Outcome, index: int, say: Say) -> Table:
    scenario = outcome.scenario
    stratum = scenario.strata[index]
    level = scenario.reference.level
    ahead, shown = _century(outcome, index, say)
    lines = [each.line for each in shown]
    settles = level in ADJUSTING_LEVELS and stratum.land_cover in kfcp.CANAL_CLASSES
    has_depth = stratum.peat_depth_m is not None

    def sunk_by(year_index: int) -> list[str]:
        metres = ahead.subsidence_m[year_index, 0, lines]
        return [say("peat.unknown") if np.isnan(m) else say.value(m, "cm") for m in metres]

    def years(values: Array, otherwise: str) -> list[str]:
        return [otherwise if np.isnan(year) else str(int(year)) for year in values]

    not_settled = say("peat.not_within") if settles else say("peat.never")
    not_depleted = say("peat.not_within") if has_depth else say("peat.no_depth")
    left = [
        say("peat.no_depth") if np.isnan(tc) else say.value(tc, "t")
        for tc in ahead.left_tc[0, lines]
    ]
    rows = [
        [say("peat.first_year"), *sunk_by(0)],
        [say("peat.by_end", year=outcome.projection.years[-1]), *sunk_by(scenario.years - 1)],
        [say("peat.equilibrium"), *years(ahead.equilibrium_year[0, lines], not_settled)],
        [say("peat.depletion"), *years(ahead.depleted_year[0, lines], not_depleted)],
        [say("peat.left"), *left],
    ]
    head = [say(f"level.{level}"), *(each.name for each in shown)]
    return Table("milestones", say("peat.milestones", name=stratum.name), head, rows)


def at_year_100(outcome: Outcome, say: Say) -> Table:
    rows: list[list[Cell]] = []
    figures: dict[DamLine, str] = {"middle": say("levels.dams"), "ceiling": say("levels.ceiling")}
    if outcome.scenario.has_canal_land and not outcome.scenario.lacks_mapped_canals:
        for line, name in figures.items():
            for level in KFCP_LEVELS:
                both = [
                    outcome.dams.avoided_tc(level, line, False, capped=c) for c in (False, True)
                ]
                rows.append([f"{name}: {say(f'level.{level}')}", *map(say.carbon, both)])
    if cropland := outcome.cropland:
        whole, capped = (cropland.avoided_tc(False, capped=each) for each in (False, True))
        for end, name in enumerate((say("peat.cropland_low"), say("peat.cropland_high"))):
            rows.append([name, say.carbon(whole[end]), say.carbon(capped[end])])
    head = [say("word.result"), say("peat.in_period"), say("peat.capped")]
    notes = [say("peat.screen")]
    if any(stratum.peat_depth_m is None for stratum in outcome.scenario.strata):
        notes.append(say("peat.some_unknown"))
    table = Table("year_100", say("peat.year_100"), head, rows, notes=notes)
    return amounts(table, say.unit("t"), say)

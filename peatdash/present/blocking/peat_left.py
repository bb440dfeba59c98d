"""Subsidence, equilibrium, depletion and the peat left at year 100, as charts and tables."""

import numpy as np

from peatdash.arrays import Array
from peatdash.formats.csv_text import Cell
from peatdash.model.outcome import Outcome
from peatdash.present.exhibits import PROJECT, Chart, Series, Table, amounts, level_colour
from peatdash.science import kfcp
from peatdash.text import Say


def subsidence(outcome: Outcome, index: int, say: Say) -> Chart | str:
    scenario = outcome.scenario
    stratum = scenario.strata[index]
    level = scenario.reference.level
    if stratum.land_cover == "B":
        return say("peat.class_b")
    sunk = np.vstack([[0, 0], outcome.century[level].subsidence_m[:, index]]).astype(float)
    years = scenario.start_year + np.arange(len(sunk))
    series = [
        Series(say("word.reference"), years, sunk[:, 0], level_colour(level)),
        Series(say("word.project"), years, sunk[:, 1], PROJECT, style="dash"),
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
    century = outcome.century[level]
    settles = level.startswith("adjusting") and stratum.land_cover in kfcp.CANAL_CLASSES
    has_depth = stratum.peat_depth_m is not None

    def sunk_by(year_index: int) -> list[str]:
        metres = century.subsidence_m[year_index, index]
        return [say("peat.unknown") if np.isnan(m) else say.value(m, "cm") for m in metres]

    def years(values: Array, otherwise: str) -> list[str]:
        return [otherwise if np.isnan(year) else str(int(year)) for year in values]

    not_settled = say("peat.not_within") if settles else say("peat.never")
    not_depleted = say("peat.not_within") if has_depth else say("peat.no_depth")
    left = [
        say("peat.no_depth") if np.isnan(tc) else say.value(tc, "t")
        for tc in century.left_tc[index]
    ]
    rows = [
        [say("peat.first_year"), *sunk_by(0)],
        [say("peat.by_end", year=outcome.projection.years[-1]), *sunk_by(scenario.years - 1)],
        [say("peat.equilibrium"), *years(century.equilibrium_year[index], not_settled)],
        [say("peat.depletion"), *years(century.depleted_year[index], not_depleted)],
        [say("peat.left"), *left],
    ]
    head = [say(f"level.{level}"), say("word.reference"), say("word.project")]
    return Table("milestones", say("peat.milestones", name=stratum.name), head, rows)


def at_year_100(outcome: Outcome, say: Say) -> Table:
    rows: list[list[Cell]] = []
    for level, century in outcome.century.items():
        figures = (
            outcome.projection.levels[level].avoided_tc,
            century.difference_tc,
            century.capped_tc,
        )
        rows.append([say(f"level.{level}"), *(say.carbon(tc) for tc in figures)])
    head = [say("word.level"), say("peat.in_period"), say("peat.difference"), say("peat.capped")]
    notes = [say("peat.screen")]
    if any(stratum.peat_depth_m is None for stratum in outcome.scenario.strata):
        notes.append(say("peat.some_unknown"))
    table = Table("year_100", say("peat.year_100"), head, rows, notes=notes)
    return amounts(table, say.unit("t"), say)

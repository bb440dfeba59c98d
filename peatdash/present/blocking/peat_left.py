"""Subsidence, equilibrium, depletion and the peat left at year 100, as charts and tables."""

import numpy as np

from peatdash.formats.csv_text import Cell
from peatdash.model.outcome import Outcome
from peatdash.present.exhibits import PROJECT, Chart, Series, Table, amounts, level_colour
from peatdash.science import kfcp
from peatdash.text import Say


def subsidence(outcome: Outcome, index: int, say: Say) -> Chart | str:
    scenario = outcome.scenario
    stratum, level = scenario.strata[index], scenario.reference.level
    if stratum.land_cover == "B":
        return say("peat.class_b")
    sunk = np.vstack([[0, 0], outcome.century[level].subsidence_m[:, index]]).astype(float)
    years = scenario.start_year + np.arange(len(sunk))
    series = [
        Series(say("word.reference"), years, sunk[:, 0], level_colour(level)),
        Series(say("word.project"), years, sunk[:, 1], PROJECT, "dash"),
    ]
    notes = [say("peat.rate", carbon=stratum.peat_carbon_tc_ha_m(scenario.factors))]
    title, axes = say("peat.subsidence", name=stratum.name), (say("word.year"), say("peat.axis"))
    return Chart("subsidence", title, *axes, series, downward=True, years=True, notes=notes)


def milestones(outcome: Outcome, index: int, say: Say) -> Table:
    scenario = outcome.scenario
    stratum, level = scenario.strata[index], scenario.reference.level
    century, known = outcome.century[level], stratum.peat_depth_m is not None
    settles = level.startswith("adjusting") and stratum.land_cover in kfcp.CANAL_CLASSES

    def row(label: str, values: np.ndarray, spec: str, otherwise: str) -> list[Cell]:
        words = (
            say(otherwise) if np.isnan(v) else say.value(float(v) if spec else int(v), spec)
            for v in values
        )
        return [label, *words]

    later, no_depth = "peat.not_within", "peat.no_depth"
    rows = [
        row(say("peat.first_year"), century.subsidence_m[0, index], "cm", "peat.unknown"),
        row(
            say("peat.by_end", year=outcome.projection.years[-1]),
            century.subsidence_m[scenario.years - 1, index],
            "cm",
            "peat.unknown",
        ),
        row(
            say("peat.equilibrium"),
            century.equilibrium_year[index],
            "",
            later if settles else "peat.never",
        ),
        row(say("peat.depletion"), century.depleted_year[index], "", later if known else no_depth),
        row(say("peat.left"), century.left_tc[index], "t", no_depth),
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
        rows.append([say(f"level.{level}"), *map(say.carbon, figures)])
    head = list(map(say, ("word.level", "peat.in_period", "peat.difference", "peat.capped")))
    notes = [say("peat.screen")]
    if any(stratum.peat_depth_m is None for stratum in outcome.scenario.strata):
        notes.append(say("peat.some_unknown"))
    return amounts("year_100", say("peat.year_100"), say.unit("t"), head, rows, say, notes)

"""Avoided emissions by cause: fire apart from oxidation, and gas by gas."""

import numpy as np

from peatdash.formats.csv_text import Cell
from peatdash.model.outcome import Outcome
from peatdash.present.exhibits import FIRE, PROJECT, PROJECT_PALE, Bar, Bars, Table, amounts
from peatdash.present.headline import counting
from peatdash.science import gases
from peatdash.text import Say


def fire_and_oxidation(outcome: Outcome, say: Say) -> Bars | str:
    say = counting(outcome, say)
    projection = outcome.projection
    if not any(lines.fire_tc.any() for lines in projection.counted.values()):
        return say("risk.no_fire")
    land = say("levels.not_fire") if projection.all_gases else say("levels.oxidation")
    bars = []
    for level, lines in projection.counted.items():
        group = say(f"level.{level}")
        expected = say("risk.expected", mass=float(lines.fire_tc[:, 0].sum()))
        fire = say.carbon(lines.avoided_fire_tc)
        bars.append(Bar(land, say.carbon(lines.avoided_oxidation_tc), PROJECT, group=group))
        bars.append(Bar(say("levels.fire"), fire, FIRE, remark=expected, group=group))
    return Bars("fire_risk", say("risk.title"), say.unit("t"), bars, notes=[say("risk.note")])


def by_gas(outcome: Outcome, say: Say) -> Table:
    scenario = outcome.scenario
    level = scenario.reference.level
    sources = outcome.projection.sources_tco2e[level]
    named = {say(f"gas.{source}"): lines for source, lines in sources.items() if lines.any()}
    named[say("word.total")] = sum(sources.values(), start=np.zeros(2))
    rows: list[list[Cell]] = [
        [name, float(reference), float(project), float(reference - project)]
        for name, (reference, project) in named.items()
    ]
    ch4, n2o = gases.warming(scenario.factors, scenario.accounting.gwp)
    notes = [
        say("gas.gwp", gwp=scenario.accounting.gwp, ch4=ch4, n2o=n2o),
        say("gas.tier1") if level == "ipcc" else say("gas.kfcp"),
    ]
    head = [say("gas.source"), say("word.reference"), say("word.project"), say("word.avoided")]
    title = say("gas.title", level=say(f"level.{level}"))
    unit = say.counting(all_gases=True).unit("t")
    return amounts(Table("gases", title, head, rows, notes=notes), unit, say)


def carbon_and_gases(outcome: Outcome, say: Say) -> Bars:
    say = say.counting(all_gases=True)
    projection = outcome.projection
    bars = []
    for level in projection.levels:
        group = say(f"level.{level}")
        carbon_alone = say.carbon(projection.levels[level].avoided_tc)
        all_gases = say.carbon(projection.gas_levels[level].avoided_tc)
        bars.append(Bar(say("gas.carbon_alone"), carbon_alone, PROJECT_PALE, group=group))
        bars.append(Bar(say("gas.all"), all_gases, PROJECT, group=group))
    return Bars("carbon_and_gases", say("word.avoided"), say.unit("t"), bars)

"""Avoided emissions by cause: fire apart from oxidation, and gas by gas."""

import numpy as np

from peatdash.formats.csv_text import Cell
from peatdash.model.blocking.lifts import DAM_LINES
from peatdash.model.outcome import Outcome
from peatdash.present.exhibits import (
    CROPLAND,
    FIRE,
    FIRE_PALE,
    PROJECT,
    PROJECT_PALE,
    Bar,
    Bars,
    Table,
    amounts,
)
from peatdash.present.headline import FIGURES, NOTHING_TC, counting, rounded
from peatdash.science import gases
from peatdash.science.rewetting import KFCP_LEVELS
from peatdash.text import Say


def fire_prevention(outcome: Outcome, say: Say) -> Bars | str:
    """By itself, apart from the dams."""
    say = counting(outcome, say)
    levels = outcome.fire_prevention.counted
    if not any(lines.fire_tc.any() for lines in levels.values()):
        return say("risk.no_fire")
    bars = []
    for level, lines in levels.items():
        group = say(f"level.{level}")
        expected = say("risk.expected", mass=rounded(say, float(lines.fire_tc[:, 0].sum())))
        fire = say.carbon(lines.avoided_fire_tc)
        bars.append(Bar(say("risk.less_fire"), fire, FIRE_PALE, remark=expected, group=group))
        bars.append(Bar(say("risk.net"), say.carbon(lines.avoided_tc), FIRE, group=group))
    notes = [say("risk.note")]
    return Bars("fire_risk", say("risk.title"), say.unit("t"), bars, figures=FIGURES, notes=notes)


def by_gas(outcome: Outcome, say: Say) -> Table:
    """With the dams or, since Tier 1 has no figure for them, at its ceiling."""
    scenario = outcome.scenario
    level = scenario.reference.level
    line = DAM_LINES["ceiling" if level == "ipcc" else "middle"]
    sources = outcome.dams.with_every_gas.sources_tco2e[level]
    named = {say(f"gas.{key}"): lines[[0, line]] for key, lines in sources.items() if lines.any()}
    named[say("word.total")] = sum(named.values(), start=np.zeros(2))
    rows: list[list[Cell]] = [
        [name, float(reference), float(project), _without_rounding(reference - project)]
        for name, (reference, project) in named.items()
    ]
    if scenario.lacks_mapped_canals:
        rows = [[name, reference, None, None] for name, reference, *_ in rows]
    ch4, n2o = gases.warming(scenario.factors, scenario.accounting.gwp)
    notes = [
        say("gas.gwp", gwp=scenario.accounting.gwp, ch4=ch4, n2o=n2o),
        say("gas.tier1") if level == "ipcc" else say("gas.kfcp"),
    ]
    after = say("lines.ceiling" if level == "ipcc" else "word.project")
    gain = say("levels.ceiling" if level == "ipcc" else "word.avoided")
    head = [say("gas.source"), say("word.reference"), after, gain]
    title = say("gas.title", level=say(f"level.{level}"))
    unit = say.counting(all_gases=True).unit("t")
    return amounts(Table("gases", title, head, rows, notes=notes), unit, say)


def _without_rounding(difference: float) -> float:
    return 0.0 if abs(difference) < NOTHING_TC else float(difference)


def carbon_and_gases(outcome: Outcome, say: Say) -> Bars | str:
    if outcome.scenario.lacks_mapped_canals:
        return say("coverage.no_chart")
    say, dams = say.counting(all_gases=True), outcome.dams
    bars = []
    for label, colour, all_gases in (
        (say("gas.carbon_alone"), PROJECT_PALE, False),
        (say("gas.all"), PROJECT, True),
    ):
        if outcome.scenario.is_all_cropped and outcome.cropland:
            ends = [say.carbon(tc) for tc in outcome.cropland.avoided_tc(all_gases)]
            bars.append(Bar(label, ends[0], CROPLAND, ends=ends, span=True))
            continue
        for level in KFCP_LEVELS:
            tc = dams.avoided_tc(level, "middle", all_gases)
            bars.append(Bar(say(f"level.{level}"), say.carbon(tc), colour, group=label))
    title = say("benefit.cropland" if outcome.scenario.is_all_cropped else "gas.of_the_dams")
    return Bars("carbon_and_gases", title, say.unit("t"), bars, figures=FIGURES)

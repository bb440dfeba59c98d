"""How sure the avoided emissions are: within a reference level, and between levels."""

from typing import NamedTuple

import numpy as np

from peatdash.arrays import Array
from peatdash.model.blocking.projection import avoided
from peatdash.model.blocking.uncertainty import PERCENTILES
from peatdash.model.outcome import Outcome
from peatdash.present.exhibits import (
    KFCP_PALE,
    PROJECT,
    PROJECT_PALE,
    Bar,
    Bars,
    Chart,
    Series,
    Style,
    level_colour,
    scaled_unit,
)
from peatdash.present.headline import FIGURES, NOTHING_TC, counting, prevents_fire
from peatdash.science.factors import factor_rows
from peatdash.text import Say
from peatdash.text.numbers import rounded_down


def sentences(outcome: Outcome, draws: int, say: Say) -> list[str]:
    """The conservative figure, and what is most worth measuring."""
    say = counting(outcome, say)
    low = outcome.sample(draws).conservative(outcome.scenario.accounting.all_gases)
    floor = rounded_down(say.carbon(low), FIGURES)
    lines = [say("uncertainty.conservative", mass=say.amount(floor, unit=say.unit("t")))]
    if low > 0 and outcome.scenario.project.reach_m is None:
        lines.append(say("uncertainty.everywhere"))
    if prevents_fire(outcome):
        lines.append(say("uncertainty.with_fire"))
    if outcome.tornado:
        kind = kind_of_source(outcome.tornado[0].source)
        lines.append(say("uncertainty.measure", what=say(f"uncertainty.how.{kind}")))
    return lines


def kind_of_source(source: str) -> str:
    """Sources of error that one kind of measurement would narrow, such as all three burn depths."""
    return source.removeprefix("kfcp.").split(".")[0]


def intervals(outcome: Outcome, draws: int, say: Say) -> Bars:
    say = counting(outcome, say)
    projection = outcome.projection
    sample = outcome.sample(draws)
    bars = []
    for level, lines in projection.counted.items():
        central = say.carbon(lines.avoided_tc)
        ends = [say.carbon(end) for end in sample.interval(level, projection.all_gases)]
        bars.append(Bar(say(f"level.{level}"), central, level_colour(level), ends=ends))
    if np.ptp(projection.kfcp_avoided_tc) < NOTHING_TC:
        lead = say("uncertainty.within")
    else:
        lead = say("uncertainty.between", span=say.mass(*projection.kfcp_avoided_tc))
    method = say("uncertainty.method", draws=float(draws), seed=outcome.scenario.uncertainty.seed)
    notes = [lead, method]
    return Bars("intervals", say("uncertainty.intervals"), say.unit("t"), bars, notes=notes)


def tornado(outcome: Outcome, say: Say) -> Bars | str:
    say = counting(outcome, say)
    if not outcome.tornado:
        return say("uncertainty.nothing")
    level = outcome.scenario.reference.level
    tc = outcome.projection.counted[level].avoided_tc
    central = say.carbon(tc)
    bars = []
    for swing in outcome.tornado:
        row = factor_rows().get(swing.source)
        label = row.label[say.language] if row else say(f"uncertainty.source.{swing.source}")
        ends = [say.carbon(swing.low), say.carbon(swing.high)]
        bars.append(Bar(label, central, KFCP_PALE, ends=ends, span=True))
    title = say("uncertainty.tornado")
    notes = [say("uncertainty.tornado_note", level=say(f"level.{level}"), mass=tc)]
    return Bars("tornado", title, say.unit("t"), bars, marker=central, notes=notes)


class _BandedLine(NamedTuple):
    name: str
    central: Array  # by year
    drawn: Array  # (draw, year)
    colour: str
    band_colour: str
    style: Style = "line"


def bands(outcome: Outcome, draws: int, say: Say) -> tuple[Chart, Chart]:
    """The drawn level's two lines with their 90% bands, and the running total avoided."""
    say = counting(outcome, say)
    projection = outcome.projection
    level = outcome.scenario.reference.level
    years = np.array(projection.years)
    central = say.carbon(projection.counted[level].yearly_tc)
    drawn = say.carbon(outcome.sample(draws).yearly(level, projection.all_gases))

    def chart(key: str, title: str, unit: str, lines: list[_BandedLine]) -> Chart:
        ends = [np.percentile(line.drawn, PERCENTILES, axis=0) for line in lines]
        size, unit = scaled_unit(np.abs(ends).max(), unit, say)
        series = []
        for line, (low, high) in zip(lines, ends, strict=True):
            band = say("uncertainty.band", name=line.name)
            series += [
                Series(line.name, years, line.central / size, line.colour, style=line.style),
                Series(band, years, high / size, line.band_colour, style="band", low=low / size),
            ]
        return Chart(key, title, x_title=say("word.year"), y_title=unit, series=series, years=True)

    reference = _BandedLine(
        name=say("word.reference"),
        central=central[:, 0],
        drawn=drawn[..., 0],
        colour=level_colour(level),
        band_colour=KFCP_PALE,
    )
    project = _BandedLine(
        name=say("word.project"),
        central=central[:, 1],
        drawn=drawn[..., 1],
        colour=PROJECT,
        band_colour=PROJECT_PALE,
        style="dash",
    )
    gain = _BandedLine(
        name=say("word.avoided"),
        central=avoided(central).cumsum(),
        drawn=avoided(drawn).cumsum(axis=1),
        colour=PROJECT,
        band_colour=PROJECT_PALE,
    )
    level_name = say(f"level.{level}")
    yearly_title = say("uncertainty.yearly_bands", level=level_name)
    avoided_title = say("uncertainty.avoided_band", level=level_name)
    return (
        chart("yearly_bands", yearly_title, say.unit("t_yr"), [reference, project]),
        chart("avoided_band", avoided_title, say.unit("t"), [gain]),
    )

"""How sure the avoided emissions are: within a reference level, and between levels."""

import numpy as np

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
    level_colour,
    scaled_unit,
)
from peatdash.present.headline import FIGURES, counting
from peatdash.science.factors import factor_rows
from peatdash.text import Say
from peatdash.text.numbers import rounded_down


def sentences(outcome: Outcome, draws: int, say: Say) -> list[str]:
    """The conservative figure, and what is most worth measuring."""
    scenario, say = outcome.scenario, counting(outcome, say)
    low = outcome.sample(draws).conservative(scenario.accounting.all_gases)
    lines = [
        say(
            "uncertainty.conservative",
            mass=say.amount(rounded_down(say.carbon(low), FIGURES), unit=say.unit("t")),
        )
    ]
    if low > 0 and scenario.project.reach_m is None:
        lines.append(say("uncertainty.everywhere"))
    if scenario.project.fire_reduction and any(s.fire_probability for s in scenario.strata):
        lines.append(say("uncertainty.with_fire"))
    if outcome.tornado:
        key = outcome.tornado[0][0]
        kind = "ipcc" if key.startswith("ipcc.") else key.removeprefix("kfcp.").split(".")[0]
        lines.append(say("uncertainty.measure", what=say(f"uncertainty.how.{kind}")))
    return lines


def intervals(outcome: Outcome, draws: int, say: Say) -> Bars:
    projection, sample, say = outcome.projection, outcome.sample(draws), counting(outcome, say)
    bars = []
    for level, lines in projection.counted.items():
        ends = [say.carbon(end) for end in sample.interval(level, projection.all_gases)]
        bars.append(
            Bar(say(f"level.{level}"), say.carbon(lines.avoided_tc), level_colour(level), ends)
        )
    span, agree = say.mass(*projection.kfcp_avoided_tc), np.ptp(projection.kfcp_avoided_tc) < 1e-6
    notes = [
        say("uncertainty.within") if agree else say("uncertainty.between", span=span),
        say("uncertainty.method", draws=float(draws), seed=outcome.scenario.uncertainty.seed),
    ]
    return Bars("intervals", say("uncertainty.intervals"), say.unit("t"), bars, notes=notes)


def tornado(outcome: Outcome, say: Say) -> Bars | str:
    level, say = outcome.scenario.reference.level, counting(outcome, say)
    if not outcome.tornado:
        return say("uncertainty.nothing")
    tc = outcome.projection.counted[level].avoided_tc
    central = say.carbon(tc)
    bars = []
    for key, *ends in outcome.tornado:
        row = factor_rows().get(key)
        label = row.label[say.language] if row else say(f"uncertainty.source.{key}")
        bars.append(Bar(label, central, KFCP_PALE, say.carbon(np.array(ends)).tolist(), span=True))
    notes = [say("uncertainty.tornado_note", level=say(f"level.{level}"), mass=tc)]
    return Bars("tornado", say("uncertainty.tornado"), say.unit("t"), bars, central, notes=notes)


def bands(outcome: Outcome, draws: int, say: Say) -> tuple[Chart, Chart]:
    """The drawn level's two lines with their 90% bands, and the running total avoided."""
    projection, level = outcome.projection, outcome.scenario.reference.level
    say, years = counting(outcome, say), np.array(projection.years)
    central = say.carbon(projection.counted[level].yearly_tc)
    drawn = say.carbon(outcome.sample(draws).yearly(level, projection.all_gases))

    def chart(
        key: str, kind: str, parts: list[tuple[str, np.ndarray, np.ndarray, str, str]]
    ) -> Chart:
        ends = [np.percentile(sample, PERCENTILES, axis=0) for _, _, sample, _, _ in parts]
        size, unit = scaled_unit(np.abs(ends).max(), say.unit(kind), say)
        series: list[Series] = []
        for (name, middle, _, colour, pale), (low, high) in zip(parts, ends, strict=True):
            series.append(
                Series(say(name), years, middle / size, colour, "dash" if series else "line")
            )
            band = say("uncertainty.band", name=say(name))
            series.append(Series(band, years, high / size, pale, "band", low / size))
        title = say(f"uncertainty.{key}", level=say(f"level.{level}"))
        return Chart(key, title, say("word.year"), unit, series, years=True)

    reference = ("word.reference", central[:, 0], drawn[..., 0], level_colour(level), KFCP_PALE)
    project = ("word.project", central[:, 1], drawn[..., 1], PROJECT, PROJECT_PALE)
    gain = (
        "word.avoided",
        avoided(central).cumsum(),
        avoided(drawn).cumsum(axis=1),
        PROJECT,
        PROJECT_PALE,
    )
    return chart("yearly_bands", "t_yr", [reference, project]), chart("avoided_band", "t", [gain])

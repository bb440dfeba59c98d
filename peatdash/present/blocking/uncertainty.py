"""How sure the dams' figure is, and what would make it surer."""

from typing import NamedTuple

import numpy as np

from peatdash.model.blocking.dams import Dams
from peatdash.model.blocking.projection import Lines, avoided
from peatdash.model.blocking.uncertainty import PERCENTILES, Doubt
from peatdash.model.outcome import Outcome
from peatdash.present.exhibits import (
    CROPLAND,
    KFCP_PALE,
    PROJECT,
    PROJECT_PALE,
    Bar,
    Bars,
    Chart,
    Series,
    scaled_unit,
)
from peatdash.present.headline import FIGURES, NOTHING_TC, counting, rounded
from peatdash.science.factors import factor_rows
from peatdash.science.rewetting import KFCP_LEVELS
from peatdash.text import Say
from peatdash.text.numbers import rounded_down


class _Subject(NamedTuple):
    """What the draws are about: the dams or, where they avoid nothing, the cropped land."""

    doubt: Doubt
    central: dict[str, Lines]  # by each level that has a figure
    name: str


def _subject(outcome: Outcome, say: Say) -> _Subject | None:
    dams, cropland = outcome.dams, outcome.cropland
    if dams.figures().high > NOTHING_TC:
        central = {level: dams.levels()[level] for level in KFCP_LEVELS}
        return _Subject(outcome.dams_doubt, central, say("answer.label.dams"))
    if cropland and outcome.cropland_doubt and max(cropland.avoided_tc()) > NOTHING_TC:
        central = {"held": cropland.projection.counted["held"]}
        return _Subject(outcome.cropland_doubt, central, say("uncertainty.of_cropland"))
    return None


def has_interval(outcome: Outcome) -> bool:
    return _subject(outcome, Say()) is not None


def why_no_interval(outcome: Outcome, say: Say) -> str:
    if outcome.scenario.lacks_mapped_canals:
        return say("coverage.no_interval")
    return say("uncertainty.nothing")


def _known_subject(outcome: Outcome, say: Say) -> _Subject:
    subject = _subject(outcome, say)
    if subject is None:
        raise ValueError("nothing is avoided, so ask `has_interval` first")
    return subject


def sentences(outcome: Outcome, draws: int, say: Say) -> list[str]:
    return [*how_sure(outcome, draws, say), *what_to_measure(outcome, draws, say)]


def how_sure(outcome: Outcome, draws: int, say: Say) -> list[str]:
    say = counting(outcome, say)
    doubt = _known_subject(outcome, say).doubt
    interval = rounded(say, *doubt.interval(draws))
    if not doubt.by_dams:
        return [say("uncertainty.cropland", interval=interval)]
    low = outcome.conservative_tc(draws, outcome.scenario.accounting.all_gases)
    floor = rounded_down(say.carbon(0.0 if abs(low) < NOTHING_TC else low), FIGURES)
    return [
        say("uncertainty.conservative", mass=say.amount(floor, unit=say.unit("t"))),
        say("uncertainty.of_the_answer", interval=interval),
    ]


def what_to_measure(outcome: Outcome, draws: int, say: Say) -> list[str]:
    """The unknown that matters most, and what measuring it would do."""
    say = counting(outcome, say)
    doubt = _known_subject(outcome, say).doubt
    swing = doubt.most_worth_measuring
    if swing is None:
        return []
    kind = kind_of_source(swing.source)
    lines = [
        say("uncertainty.measure", what=say(f"uncertainty.how.{kind}")),
        say("uncertainty.alone", range=rounded(say, swing.low, swing.high)),
    ]
    if swing.source == "canal":
        return [*lines, say("uncertainty.canal_settles")]
    narrower = rounded(say, *doubt.interval(draws, measured=swing.source))
    return [*lines, say("uncertainty.would_narrow", interval=narrower)]


def kind_of_source(source: str) -> str:
    """Sources of error that one kind of measurement would narrow, such as all three burn depths."""
    return source.removeprefix("kfcp.").split(".")[0]


def intervals(outcome: Outcome, draws: int, say: Say) -> Bars:
    say = counting(outcome, say)
    doubt, central, name = _known_subject(outcome, say)
    sample, all_gases = doubt.sample(draws), outcome.scenario.accounting.all_gases
    colour = PROJECT if doubt.by_dams else CROPLAND
    bars = []
    for level, lines in central.items():
        ends = [say.carbon(end) for end in sample.interval(level, all_gases)]
        bars.append(Bar(say(f"level.{level}"), say.carbon(lines.avoided_tc), colour, ends=ends))
    notes = [say("uncertainty.between")] if doubt.by_dams else []
    notes.append(
        say("uncertainty.method", draws=float(draws), seed=outcome.scenario.uncertainty.seed)
    )
    title = say("uncertainty.intervals", what=name)
    return Bars("intervals", title, say.unit("t"), bars, figures=FIGURES, axis=True, notes=notes)


def tornado(outcome: Outcome, say: Say) -> Bars | str:
    say = counting(outcome, say)
    doubt, central, _ = _known_subject(outcome, say)
    if not doubt.swings:
        return say("uncertainty.no_swing")
    tc = central[doubt.level].avoided_tc
    bars = []
    for swing in doubt.swings:
        row = factor_rows().get(swing.source)
        label = row.label[say.language] if row else say(f"uncertainty.source.{swing.source}")
        ends = [say.carbon(swing.low), say.carbon(swing.high)]
        bars.append(Bar(label, say.carbon(tc), KFCP_PALE, ends=ends, span=True))
    notes = [
        say("uncertainty.tornado_note", level=say(f"level.{doubt.level}"), mass=rounded(say, tc))
    ]
    if any(swing.source == "canal" for swing in doubt.swings):
        shift = outcome.scenario.factors["dams.canal_doubt"]
        notes.append(say("uncertainty.canal_note", shift=shift))
    title, unit = say("uncertainty.tornado"), say.unit("t")
    return Bars("tornado", title, unit, bars, say.carbon(tc), FIGURES, axis=True, notes=notes)


def with_a_fitted_length(outcome: Outcome, say: Say) -> str:
    """What a pilot dam would do to the answer's own range, or has done."""
    say, dams = counting(outcome, say), outcome.dams
    low, middle, high = dams.lift_lengths
    if outcome.scenario.project.lift_length_m is not None:
        return say("narrow.length_given", low=low, middle=middle, high=high)
    fitted = Dams(outcome.scenario.with_project(lift_length_m=middle)).figures()
    narrower = rounded(say, fitted.low, fitted.high)
    return say("narrow.length_unknown", low=low, middle=middle, high=high, range=narrower)


def avoided_so_far(outcome: Outcome, draws: int, say: Say) -> Chart:
    """The running total, with its 90% band."""
    say = counting(outcome, say)
    doubt, central, name = _known_subject(outcome, say)
    years = np.array(outcome.dams.projection.years)
    drawn = doubt.sample(draws).yearly(doubt.level, outcome.scenario.accounting.all_gases)
    low, high = np.percentile(say.carbon(avoided(drawn)).cumsum(axis=1), PERCENTILES, axis=0)
    middle = say.carbon(avoided(central[doubt.level].yearly_tc)).cumsum()
    size, unit = scaled_unit(float(np.abs(high).max()), say.unit("t"), say)
    series = [
        Series(name, years, middle / size, PROJECT),
        Series(say("uncertainty.band"), years, high / size, PROJECT_PALE, "band", low=low / size),
    ]
    title = say("uncertainty.avoided_band", level=say(f"level.{doubt.level}"))
    return Chart("avoided_band", title, say("word.year"), unit, series, years=True)

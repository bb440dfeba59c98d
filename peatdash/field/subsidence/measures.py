"""What a pole's readings measure, and from them the height of the surface."""

from dataclasses import replace

import numpy as np

from peatdash.arrays import Array
from peatdash.field import series
from peatdash.field.series import Readings
from peatdash.formats.vocabulary import folded, holds_word, words
from peatdash.messages import Message, Question
from peatdash.science.dipwells import YEAR_DAYS
from peatdash.science.factors import Factors

# What to multiply by for a figure that rises with the surface.
MEASURES = {
    "elevation": 1.0,
    "top_to_surface": -1.0,
    "since_first": -1.0,
    "since_last": -1.0,
    "change_since_last": 1.0,
    "yearly_rate": -1.0,
}
STEPS = ("since_last", "change_since_last", "yearly_rate")  # each of one interval alone
TAPE_WORDS = series.HeaderWords(
    needed=(("subsidence.top",), ("subsidence.to_the_ground",)),
    others=("series.of_a_length", "subsidence.a_pole", "dipwells.the_surface"),
)
_LOSE_A_STEP = ("series.empty", "series.marked", "table.not_number", "table.not_date")
_LEAST_STEPS = 3  # readings after the first, to tell steps from a running total


def in_metres(found: Readings, unit: str, f: Factors) -> Readings:
    """The data alone cannot settle the unit."""
    stated = series.stated_units(found)
    if not unit and not all(stated):
        problem = Message("subsidence.which_unit", header=found.headers[stated.index("")])
        question = Question(problem, "reading_unit", _units_by_likelihood(found, f))
        raise question.at(found.table.layout.name)
    return series.in_metres(found, stated, unit)


def _units_by_likelihood(found: Readings, f: Factors) -> list[str]:
    """By how near each brings the change in a year to a usual one."""
    records = [record for record in found.records() if len(record.days) > 1]
    change = sum(float(np.ptp(record.values)) for record in records)
    years = sum(float(np.ptp(record.days)) for record in records) / YEAR_DAYS
    if not change or _look_like_steps(found, np.inf):
        return ["cm", "mm", "m"]
    times_usual = change / years * 100 / f["poles.usual"]
    return sorted(series.METRES, key=lambda unit: abs(np.log(times_usual * series.METRES[unit])))


def measure_of(found: Readings, given: str, f: Factors) -> tuple[str, Readings]:
    """From readings in metres. It adds a note of how that was settled."""
    are_steps = _look_like_steps(found, f["poles.jump"])
    measure = given or _stated(found, are_steps=are_steps)
    if not measure:
        choices = _by_likelihood(found, are_steps=are_steps)
        question = Question(Message("subsidence.which_measure"), "measures", choices)
        raise question.at(found.table.layout.name)
    key = "subsidence.measure_given" if given else "subsidence.measure_stated"
    found = found.noting(Message(key, measure=Message(f"subsidence.measure.{measure}")))
    if are_steps and measure not in STEPS:
        found = found.doubting(Message("subsidence.look_like_steps"))
    return measure, found


def _stated(found: Readings, *, are_steps: bool) -> str:
    """By the headers, where the figures agree with them."""

    def all_hold(vocabulary: str) -> bool:
        return all(holds_word(header, vocabulary) for header in found.headers)

    def all_contain(vocabulary: str) -> bool:
        parts = [folded(word) for word in words(vocabulary)]
        return all(any(part in folded(h) for part in parts) for h in found.headers)

    is_sinking = all_hold("subsidence.fall") and found.values.sum() >= 0
    if all_hold("subsidence.measure.yearly_rate"):
        return ""
    if all_hold("subsidence.measure.since_last"):
        return "since_last" if is_sinking else ""
    if all_hold("subsidence.measure.since_first") and is_sinking:
        return "since_first"
    if are_steps and (all_hold("subsidence.change") or all_hold("subsidence.fall")):
        return ""
    if all(TAPE_WORDS.fit(header) for header in found.headers):
        return "top_to_surface"
    plain = [m for m in ("elevation", "top_to_surface") if all_contain(f"subsidence.measure.{m}")]
    return plain[0] if len(plain) == 1 else ""


def _by_likelihood(found: Readings, *, are_steps: bool) -> list[str]:
    """Peat sinks, so the first is the one under which it does."""
    if all(holds_word(header, "subsidence.measure.yearly_rate") for header in found.headers):
        first = ["yearly_rate"]
    elif are_steps or holds_word(found.headers[0], "subsidence.measure.since_last"):
        first = ["since_last" if found.values.sum() >= 0 else "change_since_last"]
    elif sum(record.values[-1] - record.values[0] for record in found.records()) < 0:
        first = ["elevation"]
    else:
        first = ["since_first"] if holds_word(found.headers[0], "subsidence.fall") else []
        first.append("top_to_surface")
    return list(dict.fromkeys([*first, *MEASURES]))


def _look_like_steps(found: Readings, most: float) -> bool:
    """Whether most poles' figures stay small and level, where a running total would grow."""
    votes = []
    for record in found.records():
        values = record.values[1:]
        if len(values) >= _LEAST_STEPS:
            half = len(values) // 2
            size = abs(values.mean())
            drift = abs(values[-half:].mean() - values[:half].mean())
            starts_afresh = record.values[0] == 0 or most < np.inf
            votes.append(starts_afresh and 0 < size <= most and drift < size / 2)
    return bool(votes) and bool(np.mean(votes) > 0.5)


def with_first_visits(found: Readings) -> Readings:
    """Steps begin at a visit that has no figure, as nothing came before it."""
    if found.is_wide:
        return found
    order = np.lexsort((found.row_days, found.row_place))
    first = order[np.flatnonzero(np.diff(found.row_place[order], prepend=-1))]
    first = first[
        np.isnan(found.table["reading"][first]) & np.isin(found.row_place[first], found.place)
    ]
    found = replace(
        found,
        place=np.append(found.place, found.row_place[first]),
        column=np.append(found.column, np.zeros(len(first), np.intp)),
        index=np.append(found.index, first),
        days=np.append(found.days, found.row_days[first]),
        values=np.append(found.values, np.zeros(len(first))),
    )
    return found.only(np.lexsort((found.days, found.place)))


def with_steps_checked(found: Readings) -> Readings:
    """A step that was lost is missing from the sum, unless the next was measured across it."""
    faults = [*found.table.faults, *found.faults]
    lost = sum(len(fault.rows) for fault in faults if fault.reason in _LOSE_A_STEP)
    if found.is_wide:
        lost += sum(found.table.leftovers_read[header].missing for header in found.headers)
    else:
        lost -= int(np.isnan(found.table["reading"][found.index]).sum())  # the first visits
    return found.doubting(Message("subsidence.lost_steps", count=lost)) if lost else found


def heights(days: Array, figures: Array, measure: str) -> Array:
    """One pole's, from figures that rise with the surface. The first step has no known start."""
    if measure not in STEPS:
        return figures
    steps = figures[1:] * np.diff(days) / YEAR_DAYS if measure == "yearly_rate" else figures[1:]
    return np.append(0.0, np.cumsum(steps))

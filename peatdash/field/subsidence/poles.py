"""From readings as written to each pole's surface heights and rate."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from peatdash.arrays import Mask
from peatdash.field import series
from peatdash.field.kind import Options
from peatdash.field.series import Readings, Record
from peatdash.field.series.gathering import never_changes
from peatdash.field.series.wide import place_headers
from peatdash.field.subsidence import measures, resets
from peatdash.field.subsidence.measures import MEASURES
from peatdash.field.subsidence.offsets import OFFSET_WORDS, with_offsets
from peatdash.formats.tables import InputTable
from peatdash.formats.vocabulary import holds_word
from peatdash.messages import Message, Question
from peatdash.science.dipwells import YEAR_DAYS
from peatdash.science.factors import Factors
from peatdash.science.subsidence import Rate, wet_season_rate

__all__ = ["MEASURES", "Pole", "read_poles"]

_OTHER_MEASURES = ("subsidence.water", "subsidence.of_the_top", *OFFSET_WORDS)
_BENCHMARKS = series.OtherKind(
    lambda text: holds_word(text, "subsidence.benchmark") or holds_word(text, "subsidence.water"),
    lambda text: holds_word(text, "subsidence.maybe_benchmark"),
    Message("subsidence.benchmarks"),
)


def read_poles(
    table: InputTable, options: Options, wet_month: int, f: Factors
) -> tuple[list["Pole"], Readings]:
    """With the readings that they rest on, for their notes."""
    found = series.gather(table, "pole", "reading", *_OTHER_MEASURES)
    found = _checked_for_change(found)
    found = series.without_others(found, _BENCHMARKS, options.choice("other_places"))
    spared = resets.reset_rows(found)  # "broken, replaced" has a sound reading of the new pole
    found = series.without_marked(found, options.choice("marked_readings"), spared)
    found = series.without_codes(found, options.choice("marked_readings"), f)
    found = series.without_repeats(found)
    unit = options.choice("reading_unit") or series.stated_units(found)[0]
    found = measures.in_metres(found, options.choice("reading_unit"), f)
    measure, found = measures.measure_of(found, options.choice("measures"), f)
    found = replace(found, values=found.values * MEASURES[measure])
    choice = options.choice("resets")
    if measure in measures.STEPS:
        found = measures.with_steps_checked(measures.with_first_visits(found))
        known = np.zeros(len(found.values), bool)
    else:
        found, known = with_offsets(found, unit, choice)

    poles = []
    for record, events in zip(found.records(), resets.events(found, known), strict=True):
        surface = record._replace(values=measures.heights(record.days, record.values, measure))
        stated, unexplained = resets.breaks(surface, events, f)
        if choice == "split":
            stated, unexplained = stated | unexplained, unexplained & False
        elif choice == "keep":
            stated, unexplained = stated & False, stated | unexplained
        poles.append(Pole.of(surface, wet_month, resets.PoleBreaks(stated, unexplained), f))
    if any(pole.breaks.stated.any() for pole in poles):
        found = found.using(resets.columns_of_resets(found))
    return poles, found


def _checked_for_change(found: Readings) -> Readings:
    """A figure that never changes is of the pole or its site, if another column does change."""
    table = found.table
    if found.is_wide:
        return found
    if len(np.unique(found.place)) == len(found.place):
        return found.noting(Message("subsidence.read_once"))
    if not never_changes(table, table["reading"]):
        return found
    others = [
        header
        for header in place_headers(table, *_OTHER_MEASURES)
        if not never_changes(table, table.leftovers[header])
    ]
    if not others:
        return found
    problem = Message("subsidence.unchanged", header=found.headers[0], other=others[0])
    if "reading" in table.reading.columns:
        return found.doubting(problem)
    raise Question(problem, "columns.reading", [*others, *found.headers]).at(table.layout.name)


@dataclass(frozen=True)
class Pole:
    record: Record
    rate: Rate | None
    flags: Sequence[str]
    breaks: resets.PoleBreaks
    stepless_rate: Rate | None  # were its unexplained steps resets too

    @classmethod
    def of(cls, record: Record, wet_month: int, breaks: resets.PoleBreaks, f: Factors) -> "Pole":
        months_from_wettest = np.abs((record.months - (wet_month - 1) + 6) % 12 - 6)
        wet = months_from_wettest <= f["poles.wet_months"]
        within = f["poles.pair_days"]

        def rate_between(broken: Mask) -> Rate | None:
            rate = wet_season_rate(record.days, record.values, wet, within, broken)
            return rate if rate and rate.years >= f["poles.least_years"] else None

        rate = stepless_rate = rate_between(breaks.stated)
        if breaks.unexplained.any():
            stepless_rate = rate_between(breaks.stated | breaks.unexplained)
        short = np.ptp(record.days) + within < f["poles.least_years"] * YEAR_DAYS
        years = np.maximum(np.diff(record.days) / YEAR_DAYS, 1)
        jumps = np.abs(np.diff(record.values)) > f["poles.jump"] * years
        checks = {
            "too_short": short,
            "no_pair": rate is None and not short,
            "brief": rate is not None and rate.years < f["poles.advised_years"],
            "jump": (jumps & ~breaks.stated).any(),
            "reset": breaks.stated.any(),
            "step": breaks.unexplained.any(),
            "fast": rate is not None and abs(rate.m_yr) * 100 > f["poles.fast"],
            "rising": rate is not None and rate.m_yr < 0,
        }
        flags = [name for name, found in checks.items() if found]
        return cls(record, rate, flags, breaks, stepless_rate)

    def as_dict(self, tc_ha_m: float | None) -> dict[str, object]:
        rate = self.rate
        return {
            "name": self.record.name,
            "rate_cm_yr": rate.m_yr * 100 if rate else None,
            "loss_tc_ha_yr": rate.m_yr * tc_ha_m if rate and tc_ha_m else None,
            "years": rate.years if rate else None,
            "readings": len(self.record.days),
            "readings_paired": int(rate.used.sum()) if rate else 0,
            "first": series.iso(self.record.days[0]),
            "last": series.iso(self.record.days[-1]),
            "resets": [series.iso(day) for day in self.record.days[1:][self.breaks.stated]],
            "flags": list(self.flags),
        }

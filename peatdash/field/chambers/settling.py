"""The gas and the units: from the file, or else from the user, and checked against the air."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from peatdash.field.chambers.stated import gas_column, stated_gas, stated_unit
from peatdash.field.chambers.times import HOURS, ReadingTimes
from peatdash.field.chambers.units import CHOICES, ELEMENTS, MOLE_FRACTIONS, Units
from peatdash.field.flux_units import (
    contradiction,
    unstated,
)
from peatdash.field.kind import Options
from peatdash.field.sieve import Sieve
from peatdash.formats.tables import InputTable
from peatdash.formats.vocabulary import is_word
from peatdash.messages import Message, Question
from peatdash.science.factors import Factors
from peatdash.science.fluxes import GASES, air_mol_m3

_MOST_BY_HAND = 45  # distinct times


@dataclass(frozen=True)
class ClosureStart:
    """The usual lowest concentration of a closure, which should be near that of the open air."""

    value: float
    f: Factors

    @classmethod
    def of(cls, sieve: Sieve, column: str, f: Factors) -> "ClosureStart":
        table = sieve.table
        names = table.cells("closure")
        lowest = np.full(len(names.values), np.nan)
        np.fmin.at(lowest, names.codes[sieve.kept], table[column][sieve.kept])
        lowest = lowest[~np.isnan(lowest)]
        return cls(float(np.median(lowest)) if len(lowest) else math.nan, f)

    def ppm(self, gas: str, unit: str) -> float:
        air = air_mol_m3(self.f["chambers.temperature_c"], self.f["chambers.pressure_kpa"])
        units = Units("", gas, unit, "")
        weight = self.value * units.mg_m3(air) * units.gas_per_weighed
        return weight / Units("", gas, "ppm", "").mg_m3(air)

    def times_off(self, gas: str, unit: str) -> float:
        """How many times above or below the open air. 1 for a start that says nothing."""
        ratio = self.ppm(gas, unit) / self.f[f"air.{gas}"]
        return max(ratio, 1 / ratio) if ratio > 0 else 1.0

    def fits(self, gas: str, unit: str) -> bool:
        return self.times_off(gas, unit) <= self.f["chambers.near_air"]

    def is_odd(self, gas: str, unit: str) -> bool:
        return self.times_off(gas, unit) > self.f["chambers.far_from_air"]

    def doubt(self, gas: str, unit: str, key: str, **values: object) -> Message:
        usual = self.f[f"air.{gas}"]
        formula = GASES[gas].formula
        return Message(key, gas=formula, ppm=self.ppm(gas, unit), usual=usual, **values)


def _units_for(gases: Sequence[str], start: ClosureStart) -> list[str]:
    """Those that the gases can be in, and first those that put the start near the open air."""

    def can_be(gas: str, unit: str) -> bool:
        return ELEMENTS.get(unit, GASES[gas].element) == GASES[gas].element

    units = [u for u in CHOICES["concentration_unit"] if any(can_be(gas, u) for gas in gases)]
    return sorted(units, key=lambda u: not any(can_be(g, u) and start.fits(g, u) for g in gases))


def _time_units(table: InputTable, times: ReadingTimes, f: Factors) -> list[str]:
    """First seconds, for an analyser, or else that which gives closures of a usual length."""
    names = table.cells("closure")
    spans = np.full((2, len(names.values)), np.nan)
    np.fmin.at(spans[0], names.codes, times.values)
    np.fmax.at(spans[1], names.codes, times.values)
    span = np.nanmedian(spans[1] - spans[0])
    if not span > 0:
        return list(HOURS)
    logged = len(np.unique(times.values)) > _MOST_BY_HAND and span > _MOST_BY_HAND
    if logged or is_word(table.read["time"].header, "chambers.analyser_time"):
        return list(HOURS)
    usual = f["chambers.usual_minutes"]
    return sorted(HOURS, key=lambda unit: abs(math.log(span * HOURS[unit] * 60 / usual)))


def _agreed(header: str, key: str, stated: str, given: str) -> str:
    if stated and given and given != stated:
        choice = Message(f"chambers.choice.{key}.{given}")
        raise contradiction(header, key, stated=stated, given=choice)
    return stated or given


def _concentration(sieve: Sieve, column: str, gas: str, given: str, start: ClosureStart) -> str:
    """The user may overrule a header that the values belie."""
    header = sieve.table.read[column].header
    stated = stated_unit(sieve, column)
    if gas and stated and stated not in _units_for([gas], start):
        return given or stated
    if gas and stated in MOLE_FRACTIONS and start.is_odd(gas, stated):
        if given:
            return given
        if fitting := [unit for unit in MOLE_FRACTIONS if start.fits(gas, unit)]:
            problem = start.doubt(gas, stated, "chambers.which_fraction", header=header)
            raise Question(problem, "concentration_unit", [*fitting, stated])
    return _agreed(header, "concentration_unit", stated, given)


def settle(
    sieve: Sieve, times: ReadingTimes, options: Options, f: Factors
) -> tuple[Units, list[Message]]:
    """The units, and any doubt about them."""
    table = sieve.table
    wanted = options.choice("gas")
    column = gas_column(table, wanted)
    gas = _agreed(table.read[column].header, "gas", stated_gas(sieve, column, wanted), wanted)
    start = ClosureStart.of(sieve, column, f)
    unit = _concentration(sieve, column, gas, options.choice("concentration_unit"), start)
    given_time = "" if times.on_a_clock else options.choice("time_unit")
    time = _agreed(table.read["time"].header, "time_unit", times.unit, given_time)

    lacking: dict[str, Sequence[str]] = {}
    if not gas:
        gases = [each for each in GASES if not unit or unit in _units_for([each], start)]
        lacking["gas"] = sorted(gases, key=lambda each: start.times_off(each, unit or "ppm"))
    if not unit:
        lacking["concentration_unit"] = _units_for([gas] if gas else list(GASES), start)
    if not time:
        lacking["time_unit"] = _time_units(table, times, f)
    if lacking:
        raise unstated(lacking, [Message(f"chambers.lacking.{key}") for key in lacking])

    units = Units(column, gas, unit, time)
    if unit not in _units_for([gas], start):
        problem = Message("flux.no_element", gas=GASES[gas].formula, element=units.weighed)
        raise Question(problem, "concentration_unit", _units_for([gas], start))
    return units, [start.doubt(gas, unit, "chambers.odd_start")] if start.is_odd(gas, unit) else []

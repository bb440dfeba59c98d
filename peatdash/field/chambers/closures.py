"""Each closure's line, its flux and its flags."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from peatdash.arrays import Array, Indices, Mask
from peatdash.field.chambers.air import AIR, air_of
from peatdash.field.chambers.grouping import ClosureRows
from peatdash.field.chambers.times import HOURS
from peatdash.field.chambers.units import MOLE_FRACTIONS, Units
from peatdash.field.kind import Options
from peatdash.formats.tables import InputTable
from peatdash.formats.tables.result import Fault
from peatdash.messages import Message
from peatdash.science.factors import Factors
from peatdash.science.fluxes import air_mol_m3
from peatdash.science.regression import FittedLine, fit_line


@dataclass(frozen=True)
class Closure:
    """Times, concentrations and the line are in the file's units, and the flux in mg/m²/h."""

    name: str
    place: int
    first_row: int  # an index into the table
    times: Array
    concentrations: Array
    line: FittedLine
    flux: float
    se: float
    minutes: float
    flags: tuple[str, ...]


class _UnusableError(Exception):
    """Its argument is the key of the reason."""


def _constant(values: Array) -> float:
    """A size that is given once, or alike in every row."""
    given = values[~np.isnan(values)]
    if not len(given):
        return np.nan
    if (given != given[0]).any():
        raise _UnusableError("chambers.unusable.sizes_differ")
    return float(given[0])


def _height(table: InputTable, rows: Indices, f: Factors) -> float:
    volume = _constant(table["volume"][rows])
    area = _constant(table["area"][rows])
    if volume <= 0 or area <= 0:
        raise _UnusableError("chambers.unusable.impossible_size")
    height = volume / area
    if np.isnan(height):
        height = _constant(table["height"][rows])
    if np.isnan(height):
        raise _UnusableError("chambers.unusable.no_size")
    if "added_height" in table:
        height += _constant(table["added_height"][rows])
        if np.isnan(height):
            raise _UnusableError("chambers.unusable.no_collar")
    if not f["chambers.lowest"] <= height <= f["chambers.tallest"]:
        raise _UnusableError("chambers.unusable.impossible_size")
    return height


def _air(values: Array, key: str, given: float | None, f: Factors) -> tuple[float, bool]:
    """The closure's mean, or the user's value, or ours; and whether it is ours."""
    values = values[~np.isnan(values)]
    low, high = AIR[key]
    if ((values < low) | (values > high)).any():
        raise _UnusableError("chambers.unusable.impossible_air")
    if len(values):
        return float(values.mean()), False
    if given is not None:
        return given, False
    return f[f"chambers.{key}"], True


def _readings(times: Array, values: Array, f: Factors) -> tuple[Array, Array]:
    """The times and concentrations, in order of time."""
    used = np.flatnonzero(~np.isnan(values))
    used = used[np.argsort(times[used])]
    times = times[used]
    values = values[used]
    if len(used) < max(3, f["chambers.fewest_points"]):
        raise _UnusableError("chambers.unusable.too_few")
    if (np.diff(times) == 0).any():
        raise _UnusableError("chambers.unusable.repeated_time")
    if times[0] < 0 or values.min() < 0:
        raise _UnusableError("chambers.unusable.negative")
    return times, values


@dataclass(frozen=True)
class Fitter:
    """`rejected` readings count as empty, and a `leaking` one spoils its closure."""

    table: InputTable
    units: Units
    options: Options
    f: Factors
    rejected: Mask
    leaking: Mask
    multipliers: Array

    def closures(self, groups: Sequence[ClosureRows]) -> tuple[list[Closure], list[Fault], Mask]:
        """The usable closures, why the others are not, and the rows of those others."""
        table = self.table
        air = air_of(table) if self.units.concentration in MOLE_FRACTIONS else {}
        values = np.where(self.rejected, np.nan, table[self.units.column])
        closures = []
        faults = []
        unusable = np.zeros(len(table), bool)
        for group in groups:
            try:
                closures.append(self._closure(group, values, air))
            except _UnusableError as why:
                about = {"name": group.name, "why": self._reason(why)}
                rows = table.rows[group.rows]
                faults.append(Fault("chambers.closure_left_out", rows, values=about))
                unusable[group.rows] = True
        return closures, faults, unusable

    def _reason(self, why: _UnusableError) -> Message:
        return Message(
            str(why),
            fewest=int(self.f["chambers.fewest_points"]),
            low=self.f["chambers.lowest"],
            high=self.f["chambers.tallest"],
        )

    def _multiplied(self, readings: Array, rows: Indices) -> Array:
        values: Array = readings[rows]
        factors: Array = self.multipliers[rows]
        if np.isnan(factors).all():
            return values
        if (np.isnan(factors) & ~np.isnan(values)).any():
            raise _UnusableError("chambers.unusable.no_factor")
        return values * factors

    def _closure(self, group: ClosureRows, readings: Array, air: Mapping[str, Array]) -> Closure:
        rows, f = group.rows, self.f
        if self.leaking[rows].any() or self.rejected[rows].all():
            raise _UnusableError("chambers.unusable.flagged")
        height = _height(self.table, rows, f)
        times, values = _readings(group.times, self._multiplied(readings, rows), f)
        line = fit_line(times, values)
        minutes = float(np.ptp(times)) * HOURS[self.units.time] * 60
        flags = []
        if line.r2 is None or line.r2 < f["chambers.good_r2"]:
            flags.append("poor_fit")
        if round(minutes, 3) > f["chambers.longest"]:
            flags.append("long")
        inside = {}
        for key, by_row in air.items():
            inside[key], assumed = _air(by_row[rows], key, self.options.number(key), f)
            if assumed:
                flags.append(f"assumed_{key}")
        scale = height / HOURS[self.units.time]
        scale *= self.units.mg_m3(air_mol_m3(**inside) if inside else np.nan)
        return Closure(
            name=group.name,
            place=group.place,
            first_row=int(rows[0]),
            times=times,
            concentrations=values,
            line=line,
            flux=line.slope * scale,
            se=line.se * scale,
            minutes=minutes,
            flags=tuple(flags),
        )

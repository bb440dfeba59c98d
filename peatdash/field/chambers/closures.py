"""From rows to closures, each with its line, its flux and its flags."""

from dataclasses import dataclass

import numpy as np

from peatdash.arrays import Array, Indices
from peatdash.field.chambers.units import HOURS, MOLE_FRACTIONS, Units
from peatdash.field.kind import Options
from peatdash.formats.tables import InputTable
from peatdash.formats.tables.result import Fault, capped, cell_place, in_order
from peatdash.messages import InputError, Message, problem_at
from peatdash.science.factors import Factors
from peatdash.science.fluxes import GASES, air_mol_m3
from peatdash.science.regression import FittedLine, fit_line

AIR = {"temperature_c": (-50.0, 70.0), "pressure_kpa": (50.0, 110.0)}  # what is possible


@dataclass(frozen=True)
class Closure:
    """Times, concentrations and the line are in the file's units, and the flux in mg/m²/h."""

    name: str
    place: str
    times: Array
    concentrations: Array
    line: FittedLine
    flux: float
    se: float
    minutes: float
    flags: tuple[str, ...]


class _UnusableError(Exception):
    """Its argument ends the key of the reason."""


def _constant(values: Array) -> float:
    """A size that is given once, or alike in every row."""
    given = np.unique(values[~np.isnan(values)])
    if len(given) > 1:
        raise _UnusableError("sizes_differ")
    return float(given[0]) if len(given) else np.nan


def _height(table: InputTable, rows: Indices, f: Factors) -> float:
    volume = _constant(table["volume"][rows])
    area = _constant(table["area"][rows])
    if volume <= 0 or area <= 0:
        raise _UnusableError("impossible_size")
    height = volume / area
    if np.isnan(height):
        height = _constant(table["height"][rows])
    if np.isnan(height):
        raise _UnusableError("no_size")
    if not f["chambers.lowest"] <= height <= f["chambers.tallest"]:
        raise _UnusableError("impossible_size")
    return height


def _air(values: Array, key: str, given: float | None, f: Factors) -> tuple[float, bool]:
    """The closure's mean, or the user's value, or ours; and whether it is ours."""
    values = values[~np.isnan(values)]
    low, high = AIR[key]
    if ((values < low) | (values > high)).any():
        raise _UnusableError("impossible_air")
    if len(values):
        return float(values.mean()), False
    if given is not None:
        return given, False
    return f[f"chambers.{key}"], True


def _readings(table: InputTable, rows: Indices, column: str, f: Factors) -> tuple[Array, Array]:
    """The times and concentrations, in order of time."""
    used = rows[~np.isnan(table[column][rows])]
    used = used[np.argsort(table["time"][used])]
    times = table["time"][used]
    values = table[column][used]
    if len(used) < max(3, f["chambers.fewest_points"]):
        raise _UnusableError("too_few")
    if (np.diff(times) == 0).any():
        raise _UnusableError("repeated_time")
    if times[0] < 0 or values.min() < 0:
        raise _UnusableError("negative")
    return times, values


def _closure(
    table: InputTable, rows: Indices, *, name: str, units: Units, options: Options, f: Factors
) -> Closure:
    height = _height(table, rows, f)
    times, values = _readings(table, rows, units.column, f)
    line = fit_line(times, values)
    minutes = float(np.ptp(times)) * HOURS[units.time] * 60
    flags = []
    if line.r2 is None or line.r2 < f["chambers.good_r2"]:
        flags.append("poor_fit")
    if round(minutes, 3) > f["chambers.longest"]:
        flags.append("long")
    scale = height / HOURS[units.time]
    if units.concentration in MOLE_FRACTIONS:
        air = {}
        for key in AIR:
            air[key], assumed = _air(table[key][rows], key, options.number(key), f)
            if assumed:
                flags.append(f"assumed_{key}")
        scale *= MOLE_FRACTIONS[units.concentration] * air_mol_m3(**air)
        scale *= GASES[units.gas].grams * 1000
    return Closure(
        name=name,
        place=table["closure"][rows[0]],
        times=times,
        concentrations=values,
        line=line,
        flux=line.slope * scale,
        se=line.se * scale,
        minutes=minutes,
        flags=tuple(flags),
    )


def _rows_by_closure(table: InputTable) -> dict[str, Indices]:
    """A chamber on another date is another closure."""
    groups: dict[str, list[int]] = {}
    days = table["date"].astype("datetime64[D]").tolist()
    for index, (place, day) in enumerate(zip(table["closure"], days, strict=True)):
        name = f"{place} {day}" if day else place
        groups.setdefault(name, []).append(index)
    return {name: np.array(rows) for name, rows in groups.items()}


def _reason(why: _UnusableError, f: Factors) -> Message:
    return Message(
        f"chambers.unusable.{why}",
        fewest=int(f["chambers.fewest_points"]),
        low=f["chambers.lowest"],
        high=f["chambers.tallest"],
    )


def closures_of(
    table: InputTable, units: Units, options: Options, f: Factors
) -> tuple[list[Closure], list[Fault], int]:
    """The usable closures, the rows left out, and how many closures those cost."""
    if "height" not in table and not ("volume" in table and "area" in table):
        raise InputError(Message("chambers.no_size_columns"))
    groups = _rows_by_closure(table)
    closures = []
    faults = []
    empty = np.isnan(table[units.column])
    for name, rows in groups.items():
        try:
            closures.append(_closure(table, rows, name=name, units=units, options=options, f=f))
        except _UnusableError as why:
            values = {"name": name, "why": _reason(why, f)}
            faults.append(Fault("chambers.closure_left_out", table.rows[rows], values=values))
            empty[rows] = False
    if not closures:
        file = table.layout.name
        problems = (problem_at(cell_place(file, row), why) for row, _, why in in_order(faults))
        raise capped(problems, len(table), file)
    if empty.any():
        faults.append(
            Fault("chambers.no_reading", table.rows[empty], table.read[units.column].header)
        )
    return closures, faults, len(groups) - len(closures)

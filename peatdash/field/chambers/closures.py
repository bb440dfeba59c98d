"""From rows to closures, each with its line, its flux and its flags."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from peatdash.field.chambers.units import HOURS, MOLE_FRACTIONS, Units
from peatdash.formats.tables import InputTable
from peatdash.formats.tables.result import Fault, capped, cell_place, in_order
from peatdash.messages import InputError, Message, problem_at
from peatdash.science.factors import Factors
from peatdash.science.fluxes import GASES, Floats, Line, air_mol_m3, fit_line

AIR = {"temperature_c": (-50.0, 70.0), "pressure_kpa": (50.0, 110.0)}  # what is possible


@dataclass(frozen=True)
class Closure:
    """Times, concentrations and the line are in the file's units, and the flux in mg/m²/h."""

    name: str
    place: str
    times: Floats
    concentrations: Floats
    line: Line
    flux: float
    se: float
    minutes: float
    flags: tuple[str, ...]


class _UnusableError(Exception):
    """Its argument ends the key of the reason."""


def _constant(values: Floats) -> float:
    """A size that is given once, or alike in every row."""
    given = np.unique(values[~np.isnan(values)])
    if len(given) > 1:
        raise _UnusableError("sizes_differ")
    return float(given[0]) if len(given) else np.nan


def _height(table: InputTable, rows: NDArray[np.intp], f: Factors) -> float:
    volume, area = _constant(table["volume"][rows]), _constant(table["area"][rows])
    if volume <= 0 or area <= 0:
        raise _UnusableError("impossible_size")
    height = _constant(table["height"][rows]) if np.isnan(volume / area) else volume / area
    if np.isnan(height):
        raise _UnusableError("no_size")
    if not f["chambers.lowest"] <= height <= f["chambers.tallest"]:
        raise _UnusableError("impossible_size")
    return height


def _air(values: Floats, key: str, given: float | None, f: Factors) -> tuple[float, bool]:
    """The closure's mean, or the user's value, or ours; and whether it is ours."""
    values, (low, high) = values[~np.isnan(values)], AIR[key]
    if ((values < low) | (values > high)).any():
        raise _UnusableError("impossible_air")
    if len(values):
        return float(values.mean()), False
    return (f[f"chambers.{key}"], True) if given is None else (given, False)


def _closure(
    table: InputTable,
    rows: NDArray[np.intp],
    name: str,
    units: Units,
    options: Mapping[str, Any],
    f: Factors,
) -> Closure:
    height = _height(table, rows, f)
    used = rows[~np.isnan(table[units.column][rows])]
    used = used[np.argsort(table["time"][used])]
    times, values = table["time"][used], table[units.column][used]
    if len(used) < max(3, f["chambers.fewest_points"]):
        raise _UnusableError("too_few")
    if not np.diff(times).all():
        raise _UnusableError("repeated_time")
    if times[0] < 0 or values.min() < 0:
        raise _UnusableError("negative")
    line, minutes = fit_line(times, values), float(np.ptp(times)) * HOURS[units.time] * 60
    flags = {
        "poor_fit": line.r2 is None or line.r2 < f["chambers.good_r2"],
        "long": round(minutes, 3) > f["chambers.longest"],
    }
    scale = height / HOURS[units.time]
    if units.concentration in MOLE_FRACTIONS:
        air = {}
        for key in AIR:
            air[key], flags[f"assumed_{key}"] = _air(table[key][rows], key, options[key], f)
        scale *= MOLE_FRACTIONS[units.concentration] * air_mol_m3(**air)
        scale *= GASES[units.gas].grams * 1000
    raised = tuple(flag for flag, holds in flags.items() if holds)
    place = table["closure"][rows[0]]
    return Closure(
        name, place, times, values, line, line.slope * scale, line.se * scale, minutes, raised
    )


def closures_of(
    table: InputTable, units: Units, options: Mapping[str, Any], f: Factors
) -> tuple[list[Closure], list[Fault], int]:
    """The usable closures, the rows left out, and how many closures those cost."""
    if "height" not in table and not ("volume" in table and "area" in table):
        raise InputError(Message("chambers.no_size_columns"))
    groups: dict[str, list[int]] = {}
    days = table["date"].astype("datetime64[D]").tolist()
    for index, (place, day) in enumerate(zip(table["closure"], days, strict=True)):
        groups.setdefault(f"{place} {day}" if day else place, []).append(index)
    closures, faults, empty = [], [], np.isnan(table[units.column])
    for name, indices in groups.items():
        rows = np.array(indices)
        try:
            closures.append(_closure(table, rows, name, units, options, f))
        except _UnusableError as why:
            reason = Message(
                f"chambers.unusable.{why}",
                fewest=int(f["chambers.fewest_points"]),
                low=f["chambers.lowest"],
                high=f["chambers.tallest"],
            )
            faults.append(
                Fault(
                    "chambers.closure_left_out",
                    table.rows[rows],
                    values={"name": name, "why": reason},
                )
            )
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

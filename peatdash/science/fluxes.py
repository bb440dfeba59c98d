"""Gas fluxes from closed chambers and flux towers, after Schrier (2012), §1.9 and §2.2.

A positive flux goes to the air.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from peatdash.science.factors import Factors
from peatdash.science.gases import warming

Floats = NDArray[np.float64]

GAS_CONSTANT = 8.314462618  # J/mol/K
ZERO_C = 273.15
T_HA_PER_G_M2 = 0.01
HOURS_A_YEAR = 8760


class Gas(NamedTuple):
    """Grams in a mole: of the gas, and of its carbon or nitrogen."""

    formula: str
    grams: float
    element: str
    element_grams: float


GASES = {
    "co2": Gas("CO₂", 44, "C", 12),
    "ch4": Gas("CH₄", 16, "C", 12),
    "n2o": Gas("N₂O", 44, "N", 28),
}


class Line(NamedTuple):
    """`r2` is None where the values do not vary."""

    slope: float
    intercept: float
    se: float
    r2: float | None


class Filled(NamedTuple):
    """A gap that could not be filled is still NaN. `se` is that of the sum of `values`."""

    values: Floats
    se: float


def potential(f: Factors, gwp: str, gas: str) -> float:
    return 1.0 if gas == "co2" else float(warming(f, gwp)[gas == "n2o"])


def air_mol_m3(temperature_c: float, pressure_kpa: float) -> float:
    """The ideal gas law."""
    return pressure_kpa * 1000 / (GAS_CONSTANT * (temperature_c + ZERO_C))


def fit_line(x: Floats, y: Floats) -> Line:
    """Least squares, through three or more points."""
    if not np.ptp(y):
        return Line(0.0, float(y[0]), 0.0, None)
    dx, dy = x - x.mean(), y - y.mean()
    slope = float(dx @ dy / (dx @ dx))
    unexplained = float(((dy - slope * dx) ** 2).sum())
    se = math.sqrt(unexplained / (len(x) - 2) / (dx @ dx))
    return Line(slope, float(y.mean() - slope * x.mean()), se, 1 - unexplained / float(dy @ dy))


def _nearby(values: Floats, days: int) -> Floats:
    """The sum over `days` before and after, at each time of day."""
    running = np.cumsum(np.pad(values, ((days + 1, days), (0, 0))), axis=0)
    return running[2 * days + 1 :] - running[: -2 * days - 1]


def fill_gaps(series: Floats, per_day: int, windows: tuple[int, ...]) -> Filled:
    """Fills each gap with the mean at its time of day, in the first of `windows` that has one.

    The sum is a weighted sum of the readings. Its error adds, day by day, their weighted departures
    from the other nearby days, and a departure of the usual size for the filled part of each day.
    """
    spare = -len(series) % per_day
    grid = np.pad(series, (0, spare), constant_values=np.nan).reshape(-1, per_day)
    seen = ~np.isnan(grid)
    gaps = np.pad(np.isnan(series), (0, spare)).reshape(grid.shape)
    known, filled, weight = np.where(seen, grid, 0.0), grid.copy(), seen * 1.0
    departure = np.full(grid.shape, np.nan)
    for days in windows:
        total, count = _nearby(known, days), _nearby(seen * 1.0, days)
        now = gaps & np.isnan(filled) & (count > 0)
        filled[now] = total[now] / count[now]
        weight += seen * _nearby(now / np.maximum(count, 1), days)
        now = seen & np.isnan(departure) & (count > 1)
        departure[now] = known[now] - (total - known)[now] / (count[now] - 1)
    compared = ~np.isnan(departure)
    if not compared.any():
        return Filled(filled.ravel()[: len(series)], math.nan)
    daily, readings = np.nansum(departure, axis=1), compared.sum(axis=1)
    variance = (np.nansum(weight * departure, axis=1) ** 2).sum()
    variance += (daily**2).sum() / (readings**2).sum() * (gaps.sum(axis=1) ** 2).sum()
    return Filled(filled.ravel()[: len(series)], math.sqrt(variance))


def longest_gap(series: Floats) -> int:
    """The most missing values in a row."""
    edges = np.concatenate([[-1], np.flatnonzero(~np.isnan(series)), [len(series)]])
    return int(np.diff(edges).max()) - 1

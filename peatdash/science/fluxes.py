"""Gas fluxes from closed chambers and flux towers, after Schrier (2012), §1.9 and §2.2.

A positive flux goes to the air.
"""

import math
from typing import NamedTuple

import numpy as np

from peatdash.arrays import Array, Mask
from peatdash.science.factors import Factors
from peatdash.science.gases import warming
from peatdash.text.species import C_G_MOL, CO2_G_MOL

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
    "co2": Gas("CO₂", CO2_G_MOL, "C", C_G_MOL),
    "ch4": Gas("CH₄", 16, "C", C_G_MOL),
    "n2o": Gas("N₂O", 44, "N", 28),
}


class Filled(NamedTuple):
    """A gap that could not be filled is still NaN. `se` is that of the sum of `values`."""

    values: Array
    se: float


def potential(f: Factors, gwp: str, gas: str) -> float:
    """The 100-year warming potential of one of `GASES`."""
    ch4, n2o = warming(f, gwp)
    return {"co2": 1.0, "ch4": ch4, "n2o": n2o}[gas]


def air_mol_m3(temperature_c: float, pressure_kpa: float) -> float:
    """The ideal gas law."""
    return pressure_kpa * 1000 / (GAS_CONSTANT * (temperature_c + ZERO_C))


def _nearby(values: Array, days: int) -> Array:
    """The sum over `days` before and after, at each time of day."""
    running = np.cumsum(np.pad(values, ((days + 1, days), (0, 0))), axis=0)
    return running[2 * days + 1 :] - running[: -2 * days - 1]


def fill_gaps(series: Array, per_day: int, windows: tuple[int, ...]) -> Filled:
    """Fills each gap with the mean at its time of day, in the first of `windows` that has one.

    The sum is a weighted sum of the readings. Its error adds, day by day, their weighted departures
    from the other nearby days, and a departure of the usual size for the filled part of each day.
    """
    spare = -len(series) % per_day  # what the last day lacks
    grid = np.pad(series, (0, spare), constant_values=np.nan).reshape(-1, per_day)
    seen = ~np.isnan(grid)
    gaps = np.pad(np.isnan(series), (0, spare)).reshape(grid.shape)
    known = np.where(seen, grid, 0.0)
    filled = grid.copy()
    weight = seen.astype(float)
    departure = np.full(grid.shape, np.nan)
    for days in windows:
        total = _nearby(known, days)
        count = _nearby(seen.astype(float), days)

        to_fill = gaps & np.isnan(filled) & (count > 0)
        filled[to_fill] = total[to_fill] / count[to_fill]
        share_of_each = np.where(to_fill, 1 / np.maximum(count, 1), 0.0)
        weight += np.where(seen, _nearby(share_of_each, days), 0.0)

        to_compare = seen & np.isnan(departure) & (count > 1)
        mean_of_others = (total - known)[to_compare] / (count[to_compare] - 1)
        departure[to_compare] = known[to_compare] - mean_of_others
    return Filled(filled.ravel()[: len(series)], _error_of_sum(departure, weight, gaps))


def _error_of_sum(departure: Array, weight: Array, gaps: Mask) -> float:
    """Each array is (day, time of day). NaN where no reading has another to be compared with."""
    compared = ~np.isnan(departure)
    if not compared.any():
        return math.nan
    of_readings = (np.nansum(weight * departure, axis=1) ** 2).sum()
    daily = np.nansum(departure, axis=1)
    usual_square = (daily**2).sum() / (compared.sum(axis=1) ** 2).sum()
    of_gaps = usual_square * (gaps.sum(axis=1) ** 2).sum()
    return math.sqrt(of_readings + of_gaps)


def longest_gap(series: Array) -> int:
    """The most missing values in a row."""
    edges = np.concatenate([[-1], np.flatnonzero(~np.isnan(series)), [len(series)]])
    return int(np.diff(edges).max()) - 1

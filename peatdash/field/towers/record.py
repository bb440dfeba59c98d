"""From rows to evenly spaced series over whole years."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from peatdash.arrays import Array, Mask
from peatdash.field.flux_unfit import UNFIT_ROWS, any_of, described
from peatdash.field.kind import Options
from peatdash.field.sieve import Sieve
from peatdash.field.towers.moments import moments_of
from peatdash.field.towers.screening import screen
from peatdash.field.towers.series import GasSeries, gas_series
from peatdash.field.towers.settling import is_filled
from peatdash.field.towers.unfit import unfit_rows
from peatdash.field.towers.units import COLUMN_OF
from peatdash.formats.tables import InputTable
from peatdash.formats.tables.calendar_checks import Moments
from peatdash.formats.tables.dates import DAY_S
from peatdash.formats.tables.result import Fault
from peatdash.formats.vocabulary import holds_word
from peatdash.messages import InputError, Message
from peatdash.science.factors import Factors

_LONGEST_YEARS = 50


@dataclass(frozen=True)
class TowerRecord:
    """Fluxes by gas, in µmol/m²/s with NaN for gaps. `years` is 0 for less than a year."""

    start: int  # seconds since 1970
    step: int
    years: int
    fluxes: Mapping[str, Array]
    prefilled: Mapping[str, Mask]  # the values that were gap-filled before they came here
    left_out: list[Fault]
    notes: list[Message]
    marking: Sequence[str] = ()  # the headers of other columns by which rows were left out

    @property
    def seconds(self) -> NDArray[np.int64]:
        return self.start + self.step * np.arange(len(self.fluxes["co2"]), dtype=np.int64)

    @property
    def days(self) -> float:
        return len(self.fluxes["co2"]) * self.step / DAY_S


def _commonest(values: NDArray[np.int64]) -> int:
    distinct, counts = np.unique(values, return_counts=True)
    return int(distinct[counts.argmax()]) if len(values) else 0


def _whole_years(start: int, end: int) -> tuple[int, int]:
    """How many the span holds, and where the last of them ends."""
    years = (end - start) // (365 * DAY_S)
    if not years:
        return 0, end
    month = np.datetime64(start, "s").astype("datetime64[M]")
    length = (month + 12 * years).astype("datetime64[s]") - month.astype("datetime64[s]")
    return years, min(end, start + int(length.astype(np.int64)))


def record_of(
    table: InputTable, units: Mapping[str, str], options: Options, f: Factors
) -> TowerRecord:
    sieve = Sieve(table)
    moments, notes = moments_of(table, options)
    seconds, step = _starts(sieve, moments)
    start = int(seconds[sieve.kept].min())
    end = int(seconds[sieve.kept].max()) + step
    _drop_repeats(sieve, seconds, [COLUMN_OF[gas] for gas in units])
    years, end = _whole_years(start, end)
    if years > _LONGEST_YEARS:
        raise InputError(Message("towers.too_long", years=years))
    sieve.drop(seconds >= end, Message("towers.part_year"), "timestamp")

    def gridded(values: Array, rows: Mask) -> Array:
        series = np.full((end - start) // step, np.nan)
        series[(seconds[rows] - start) // step] = values[rows]
        return series

    screenings = screen(table, units, options.choice("flags"))

    def series_of(gas: str) -> GasSeries:
        rule = options.choice("storage")
        return gas_series(sieve, gas, units[gas], screenings.get(gas), rule, f)

    by_gas = {gas: series_of(gas) for gas in units}
    nee = np.where(by_gas["co2"].good, by_gas["co2"].values, np.nan)
    unfit = []
    if not is_filled(table, "nee"):  # or such values have been replaced
        slots = (seconds % DAY_S // 1800).astype(np.intp)
        unfit = unfit_rows(table, nee, slots, options.choice(UNFIT_ROWS.key), f)
    if unfit:
        sieve.drop(any_of(unfit, table), Message("flux.unfit"))
        notes.append(Message("flux.unfit_left_out", marks=described(unfit)))
        by_gas = {gas: series_of(gas) for gas in units}
    faults = list(sieve.faults)
    fluxes = {}
    prefilled = {}
    for gas, series in by_gas.items():
        faults += series.faults
        notes += series.notes
        fluxes[gas] = gridded(series.values, series.good)
        prefilled[gas] = ~np.isnan(gridded(series.values, series.prefilled))
    marking = [each.header for each in unfit]
    return TowerRecord(start, step, years, fluxes, prefilled, faults, notes, marking)


def _starts(sieve: Sieve, moments: Moments) -> tuple[NDArray[np.int64], int]:
    """When each row's period starts, and how long the periods are, both in seconds."""
    sieve.drop(np.isnat(moments), Message("towers.bad_timestamp"), "timestamp")
    seconds = np.where(sieve.kept, moments.astype(np.int64), 0)
    step = _commonest(np.diff(np.unique(seconds[sieve.kept])))
    if step not in (1800, 3600):
        raise InputError(Message("towers.not_half_hourly"))
    if holds_word(sieve.table.read["timestamp"].header, "towers.period_end"):
        seconds -= step
    offset = _commonest(seconds[sieve.kept] % step)
    sieve.drop(seconds % step != offset, Message("towers.off_step"), "timestamp")
    return seconds, step


def _drop_repeats(sieve: Sieve, seconds: NDArray[np.int64], keys: Sequence[str]) -> None:
    """Of rows at one moment, the first is kept if they agree, and none if they do not."""
    own = np.arange(len(seconds))
    twin = own.copy()  # the first row at each row's moment
    _, first, moment = np.unique(seconds[sieve.kept], return_index=True, return_inverse=True)
    twin[sieve.kept] = own[sieve.kept][first][moment]
    readings = np.column_stack([sieve.table[key] for key in keys])
    alike = np.isclose(readings, readings[twin], rtol=0, atol=0, equal_nan=True).all(axis=1)
    conflicting = np.isin(twin, twin[~alike])
    if conflicting.sum() * 2 > sieve.kept.sum():
        place = sieve.table.place(int(conflicting.argmax()), "timestamp")
        raise InputError(Message("towers.mostly_conflicting")).at(place)
    sieve.drop(conflicting, Message("towers.conflicting"), "timestamp")
    sieve.drop(twin != own, Message("towers.repeated"), "timestamp")

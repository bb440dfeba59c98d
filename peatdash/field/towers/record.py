"""From rows to evenly spaced series over whole years."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from peatdash.arrays import Array, Mask
from peatdash.field.sieve import Sieve
from peatdash.field.towers.units import COLUMN_OF, micromoles
from peatdash.formats.tables import InputTable
from peatdash.formats.tables.cells import Cells
from peatdash.formats.tables.dates import DAY_S, Dates, hinted_order, read_dates
from peatdash.formats.tables.result import Fault
from peatdash.messages import InputError, Message, Question
from peatdash.science.factors import Factors

_PACKED = re.compile(r"^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(?:00)?(?:\.0)?$")
_CODES = (-999, -6999, -9999, -99999, 9999)  # what loggers write for no reading
_LONGEST_YEARS = 50


@dataclass(frozen=True)
class TowerRecord:
    """Fluxes by gas, in µmol/m²/s with NaN for gaps. `years` is 0 for less than a year."""

    start: int  # seconds since 1970
    step: int
    years: int
    fluxes: Mapping[str, Array]
    left_out: list[Fault]

    @property
    def seconds(self) -> NDArray[np.int64]:
        return self.start + self.step * np.arange(len(self.fluxes["co2"]), dtype=np.int64)

    @property
    def days(self) -> float:
        return len(self.fluxes["co2"]) * self.step / DAY_S


def _moments(table: InputTable, order: str) -> NDArray[np.datetime64]:
    texts = [_PACKED.sub(r"\1-\2-\3 \4:\5", text) for text in table["timestamp"]]
    dates = read_dates(Cells(texts, np.arange(len(texts), dtype=np.int32)))
    moments = dates.read(order or _order(dates, table.read["timestamp"].header))
    if "clock" in table:
        moments = moments.astype("datetime64[D]") + table["clock"]
    return moments


def _order(dates: Dates, header: str) -> str:
    if hint := hinted_order(header):
        return hint
    orders = dates.orders
    if len(orders) == 1:
        return orders.pop()
    if orders or dates.either_way.any():
        raise Question(Message("towers.which_order"), "timestamp_order", ("dmy", "mdy"))
    return "dmy"  # which reads as the other does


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


def record_of(table: InputTable, units: Mapping[str, str], order: str, f: Factors) -> TowerRecord:
    sieve = Sieve(table)
    seconds, step = _starts(sieve, order)
    start = int(seconds[sieve.kept].min())
    end = int(seconds[sieve.kept].max()) + step
    _drop_repeats(sieve, seconds, [COLUMN_OF[gas] for gas in units])
    years, end = _whole_years(start, end)
    if years > _LONGEST_YEARS:
        raise InputError(Message("towers.too_long", years=years))
    sieve.drop(seconds >= end, Message("towers.part_year"), "timestamp")

    faults = list(sieve.faults)
    fluxes = {}
    for gas, unit in units.items():
        values = table[COLUMN_OF[gas]] * micromoles(unit, gas)
        good, bad_readings = _believable(sieve, gas, values, f)
        faults += bad_readings
        fluxes[gas] = np.full((end - start) // step, np.nan)
        fluxes[gas][(seconds[good] - start) // step] = values[good]
    return TowerRecord(start=start, step=step, years=years, fluxes=fluxes, left_out=faults)


def _starts(sieve: Sieve, order: str) -> tuple[NDArray[np.int64], int]:
    """When each row's period starts, and how long the periods are, both in seconds."""
    moments = _moments(sieve.table, order)
    sieve.drop(np.isnat(moments), Message("towers.bad_timestamp"), "timestamp")
    seconds = np.where(sieve.kept, moments.astype(np.int64), 0)
    step = _commonest(np.diff(np.unique(seconds[sieve.kept])))
    if step not in (1800, 3600):
        raise InputError(Message("towers.not_half_hourly"))
    if re.search(r"(?i)(\b|_)(end|akhir)\b", sieve.table.read["timestamp"].header):
        seconds -= step
    offset = _commonest(seconds[sieve.kept] % step)
    sieve.drop(seconds % step != offset, Message("towers.off_step"), "timestamp")
    return seconds, step


def _drop_repeats(sieve: Sieve, seconds: NDArray[np.int64], keys: Sequence[str]) -> None:
    """Of rows at one moment, the first is kept if they agree, and none if they do not."""
    own = np.arange(len(seconds))
    twin = own.copy()  # the first row at each row's moment
    first: dict[int, int] = {}
    twin[sieve.kept] = [
        first.setdefault(int(seconds[row]), row) for row in own[sieve.kept].tolist()
    ]
    readings = np.column_stack([sieve.table[key] for key in keys])
    alike = np.isclose(readings, readings[twin], rtol=0, atol=0, equal_nan=True).all(axis=1)
    sieve.drop(np.isin(twin, twin[~alike]), Message("towers.conflicting"), "timestamp")
    sieve.drop(twin != own, Message("towers.repeated"), "timestamp")


def _believable(sieve: Sieve, gas: str, values: Array, f: Factors) -> tuple[Mask, list[Fault]]:
    """The rows to use for one gas, and why others are not. `values` are in µmol/m²/s."""
    table = sieve.table
    key = COLUMN_OF[gas]
    header = table.read[key].header
    limit = f[f"towers.largest.{gas}"]
    coded = sieve.kept & np.isin(table[key], _CODES)
    read = sieve.kept & ~coded & ~np.isnan(values)
    wild = read & (np.abs(values) > limit)
    if wild.sum() > f["towers.most_implausible"] * read.sum():
        count = int(wild.sum())
        raise InputError(Message("towers.check_unit", header=header, count=count, limit=limit))
    faults = []
    for reason, rows in (("towers.missing_code", coded), ("towers.implausible", wild)):
        if rows.any():
            faults.append(Fault(reason, table.rows[rows], header, values={"limit": limit}))
    return read & ~wild, faults

"""From rows to evenly spaced series over whole years."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from peatdash.field.towers.units import COLUMN_OF, micromoles
from peatdash.formats.tables import InputTable
from peatdash.formats.tables.cells import Cells
from peatdash.formats.tables.dates import hinted_order, read_dates
from peatdash.formats.tables.result import Fault
from peatdash.messages import InputError, Message, Question
from peatdash.science.factors import Factors
from peatdash.science.fluxes import Floats

DAY_S = 86_400
_PACKED = re.compile(r"^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(?:00)?(?:\.0)?$")
_CODES = (-999, -6999, -9999, -99999, 9999)  # what loggers write for no reading
_LONGEST_YEARS = 50


@dataclass(frozen=True)
class TowerRecord:
    """Fluxes by gas, in µmol/m²/s with NaN for gaps. `years` is 0 for less than a year."""

    start: int  # seconds since 1970
    step: int
    years: int
    fluxes: Mapping[str, Floats]
    left_out: list[Fault]

    @property
    def seconds(self) -> NDArray[np.int64]:
        return self.start + self.step * np.arange(len(self.fluxes["co2"]), dtype=np.int64)

    @property
    def days(self) -> float:
        return len(self.fluxes["co2"]) * self.step / DAY_S


def _moments(table: InputTable, order: str | None) -> NDArray[Any]:
    texts = [_PACKED.sub(r"\1-\2-\3 \4:\5", text) for text in table["timestamp"]]
    dates = read_dates(Cells(texts, np.arange(len(texts), dtype=np.int32)))
    order = order or hinted_order(table.read["timestamp"].header)
    if not order and (len(dates.orders) > 1 or (not dates.orders and dates.either_way.any())):
        raise Question(Message("towers.which_order"), "timestamp_order", ("dmy", "mdy"))
    moments: NDArray[Any] = dates.read(order or min(dates.orders, default="dmy"))
    return moments.astype("datetime64[D]") + table["clock"] if "clock" in table else moments


def _commonest(values: NDArray[np.int64]) -> int:
    distinct, counts = np.unique(values, return_counts=True)
    return int(distinct[counts.argmax()]) if len(values) else 0


def _whole_years(start: int, end: int) -> tuple[int, int]:
    """How many the span holds, and where the last of them ends."""
    years = (end - start) // (365 * DAY_S)
    month = np.datetime64(start, "s").astype("datetime64[M]")
    length = (month + 12 * years).astype("datetime64[s]") - month.astype("datetime64[s]")
    return years, min(end, start + int(length.astype(np.int64))) if years else end


def record_of(
    table: InputTable, units: Mapping[str, str], order: str | None, f: Factors
) -> TowerRecord:
    faults: list[Fault] = []
    keep = np.ones(len(table), bool)

    def leave_out(rows: NDArray[np.bool_], reason: str) -> None:
        if (found := rows & keep).any():
            faults.append(Fault(reason, table.rows[found], table.read["timestamp"].header))
            keep[found] = False

    moments = _moments(table, order)
    leave_out(np.isnat(moments), "towers.bad_timestamp")
    seconds = np.where(keep, moments.astype(np.int64), 0)
    step = _commonest(np.diff(np.unique(seconds[keep])))
    if step not in (1800, 3600):
        raise InputError(Message("towers.not_half_hourly"))
    if re.search(r"(?i)(\b|_)(end|akhir)\b", table.read["timestamp"].header):
        seconds -= step
    leave_out(seconds % step != _commonest(seconds[keep] % step), "towers.off_step")

    first: dict[int, int] = {}
    twin = np.arange(len(table))
    twin[keep] = [first.setdefault(int(seconds[n]), n) for n in np.flatnonzero(keep).tolist()]
    readings = np.column_stack([table[COLUMN_OF[gas]] for gas in units])
    alike = np.isclose(readings, readings[twin], rtol=0, atol=0, equal_nan=True).all(axis=1)
    start, end = int(seconds[keep].min()), int(seconds[keep].max()) + step
    leave_out(np.isin(twin, twin[~alike]), "towers.conflicting")
    leave_out(twin != np.arange(len(table)), "towers.repeated")
    years, end = _whole_years(start, end)
    if years > _LONGEST_YEARS:
        raise InputError(Message("towers.too_long", years=years))
    leave_out(seconds >= end, "towers.part_year")

    fluxes = {}
    for gas, unit in units.items():
        given, header = table[COLUMN_OF[gas]], table.read[COLUMN_OF[gas]].header
        values, limit = given * micromoles(unit, gas), f[f"towers.largest.{gas}"]
        coded = keep & np.isin(given, _CODES)
        wild = keep & ~coded & (np.abs(values) > limit)
        if wild.sum() > f["towers.most_implausible"] * (keep & ~coded & ~np.isnan(values)).sum():
            raise InputError(
                Message("towers.check_unit", header=header, count=int(wild.sum()), limit=limit)
            )
        for reason, rows in (("towers.missing_code", coded), ("towers.implausible", wild)):
            if rows.any():
                faults.append(Fault(reason, table.rows[rows], header, values={"limit": limit}))
        fluxes[gas], good = np.full((end - start) // step, np.nan), keep & ~coded & ~wild
        fluxes[gas][(seconds[good] - start) // step] = values[good]
    return TowerRecord(start, step, years, fluxes, faults)

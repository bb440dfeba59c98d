"""A column that says by how much a pole was cut, lengthened or reset."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from peatdash.arrays import Array, Mask
from peatdash.field import series
from peatdash.field.kind import Option
from peatdash.field.series import Readings
from peatdash.field.series.lengths import carried, side_lengths, side_metres
from peatdash.field.series.sides import side_headers
from peatdash.field.series.units import name_and_unit
from peatdash.field.series.wide import names_no_place
from peatdash.formats.tables.telling import ask_about
from peatdash.formats.vocabulary import holds_word
from peatdash.messages import Message, Question

RESETS = Option("resets", ("split", "offset", "keep"))
OFFSET_WORDS = ("common.offset", "subsidence.offset")
_CLEARLY = 0.5  # of the scatter that the next best reading of the column leaves
_SELDOM = 3  # readings to each change of an offset, at least


class PoleOffsets(NamedTuple):
    found: Readings
    unsettled: Mask  # the readings at which an offset changes, if it was not applied


def with_offsets(found: Readings, unit: str, choice: str) -> PoleOffsets:
    """From heights. Files differ in an offset's sign, and in whether it is repeated after the
    cut, so the way that leaves the poles straightest is taken, where it does so clearly.
    """
    none = np.zeros(len(found.values), bool)
    if len(found.headers) > 1:
        return PoleOffsets(found, none)
    header, ways, notes = _ways(found, unit, side_headers(found.table, "offset", *OFFSET_WORDS))
    if not ways and choice != "keep" and "offset" not in found.table.reading.columns:
        _ask_about_unnamed(found, unit)
    if not ways or choice == "keep":
        return PoleOffsets(found, none)
    changes = _steps(found, ways[0]) != 0
    if choice == "split":
        return PoleOffsets(found, changes)
    ways.sort(key=lambda way: _scatter(found, found.values + way))
    best, second = (_scatter(found, found.values + way) for way in ways[:2])
    as_written = _scatter(found, found.values)
    if not choice and as_written < best * _CLEARLY:
        return PoleOffsets(found.noting(Message("subsidence.offset_in", header=header)), none)
    if not choice and best >= min(second, as_written) * _CLEARLY:
        problem = Message("subsidence.which_offset", header=header)
        likeliest = ("offset", "split") if best < as_written else ("split", "offset")
        raise Question(problem, RESETS.key, (*likeliest, "keep")).at(found.table.layout.name)
    names = series.some([found.names[n] for n in np.unique(found.place[changes])])
    note = Message("subsidence.offset_applied", header=header, names=names)
    found = replace(found, values=found.values + ways[0]).using({header: "offset"})
    return PoleOffsets(found.noting(note, *notes), none)


def _ask_about_unnamed(found: Readings, unit: str) -> None:
    """A column of any name that seldom changes, and whose changes are the poles' steps."""
    as_written = _scatter(found, found.values)
    for header in found.table.leftovers:
        if _is_another_measure(header):
            continue
        for way in _ways(found, unit, [header])[1]:
            is_seldom = np.count_nonzero(_steps(found, way)) * _SELDOM <= len(way)
            if is_seldom and _scatter(found, found.values + way) < as_written * _CLEARLY:
                raise ask_about(found.table, header, Message("subsidence.is_offset"), "offset")


def _is_another_measure(header: str) -> bool:
    """A stated length may be a cut under any name, `X (mm)` too, but for those of rain or water."""
    unit = name_and_unit(header)[1]
    if unit not in series.METRES:
        return bool(unit) or names_no_place(header) or holds_word(header, "subsidence.water")
    return holds_word(header, "series.no_place.anywhere") or holds_word(header, "subsidence.water")


def rows_with_new_offsets(found: Readings) -> Mask:
    """Of a table with a column for each pole, where an offset may be any one pole's."""
    rows = np.zeros(len(found.table), bool)
    if len(found.headers) > 1:
        order = np.lexsort((found.row_days, found.row_place))
        for header in side_headers(found.table, "offset", *OFFSET_WORDS):
            offsets = np.nan_to_num(side_lengths(found.table, header).values[order])
            rows[order[1:]] |= (np.diff(offsets) != 0) & (offsets[1:] != 0)
    return rows


def _ways(found: Readings, unit: str, headers: list[str]) -> tuple[str, list[Array], list[Message]]:
    """What might be added to each height. An offset that never changes moves no rate."""
    for header in headers:
        column = side_lengths(found.table, header, "offset")
        if header in found.headers or not column.size:
            continue
        by_row, notes = side_metres(found, column, column.unit or unit)
        distinct: list[Array] = []
        for way in (_from_then_on(found, by_row), carried(found, by_row), _summed(found, by_row)):
            steps = _steps(found, np.nan_to_num(way))
            if not distinct and not steps.any():
                break
            if steps.any() and not any(np.allclose(steps, _steps(found, d)) for d in distinct):
                distinct.append(np.nan_to_num(way))
        if distinct:
            return header, [*distinct, *(-way for way in distinct)], notes
    return "", [], []


def _from_then_on(found: Readings, by_row: Array) -> Array:
    """Each offset holds until the next, and there is none before the first."""
    order = np.lexsort((found.row_days, found.row_place))
    first = order[np.flatnonzero(np.diff(found.row_place[order], prepend=-2))]
    started = by_row.copy()
    started[first] = np.nan_to_num(started[first])
    return carried(found, started)


def _summed(found: Readings, by_row: Array) -> Array:
    """Each offset is written once, on the day of its cut."""
    order = np.lexsort((found.row_days, found.row_place))
    totals = np.empty(len(order))
    totals[order] = np.cumsum(np.nan_to_num(by_row[order]))
    return totals[found.index]


def _steps(found: Readings, values: Array) -> Array:
    """From each reading's predecessor at the same pole."""
    same_pole = np.diff(found.place, prepend=-1) == 0
    return np.where(same_pole, np.round(np.diff(values, prepend=0), 9), 0.0)


def _scatter(found: Readings, heights: Array) -> float:
    """The sum of squares about each pole's own straight line, and a little for rounding."""
    count = np.bincount(found.place)[found.place]
    x, y = (v - np.bincount(found.place, v)[found.place] / count for v in (found.days, heights))
    xx, xy = np.bincount(found.place, x * x), np.bincount(found.place, x * y)
    slope = np.divide(xy, xx, out=np.zeros(len(xx)), where=xx > 0)
    return float(np.sum((y - slope[found.place] * x) ** 2)) + 1e-9

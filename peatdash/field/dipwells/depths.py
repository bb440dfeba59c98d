"""From readings as written to metres below the surface: their unit, their zero and their range."""

from dataclasses import replace

import numpy as np

from peatdash.arrays import Array, Indices
from peatdash.field import series
from peatdash.field.dipwells import conditions, sensors, slips
from peatdash.field.dipwells.columns import OFFSET, PIPE_TOP, SEA_LEVEL, SENSOR, SURFACE, ZEROS
from peatdash.field.dipwells.geometry import WellGeometry
from peatdash.field.dipwells.positions import with_positions
from peatdash.field.dipwells.signs import LARGE, SIGNS, says_depth
from peatdash.field.dipwells.surface import below_surface, downward, possible
from peatdash.field.dipwells.zeros import (
    datum_columns,
    is_worked_out,
    which_zero,
    zero_named,
    zeros_of,
)
from peatdash.field.kind import Options
from peatdash.field.series import Readings
from peatdash.field.series.lengths import carried, side_metres
from peatdash.field.series.sides import side_header
from peatdash.formats.tables.telling import ask_about
from peatdash.formats.vocabulary import holds_word
from peatdash.messages import Message, Question
from peatdash.science.factors import Factors

__all__ = ["SIGNS", "as_depths"]


def as_depths(found: Readings, options: Options, f: Factors) -> Readings:
    """What the options leave open is inferred, or else asked about."""
    geometry = WellGeometry(found, f)
    if sensors.is_pressure(found):
        zeros = np.full(len(found.values), ZEROS.index(SENSOR))
        found, unit = sensors.pressure_as_metres(found), "m"
    else:
        zeros = zeros_of(geometry, options)
        _offer_a_column_of_depths(geometry, zeros, options)
        found, unit = _in_metres(geometry, zeros, options.choice("depth_unit"))
        found = found.using(datum_columns(found, options))
        found = _offset(found, geometry, unit, options.choice("offset"))
        if np.ptp(zeros) == 0 and ZEROS[zeros[0]] in (SURFACE, PIPE_TOP):
            found = _without_slips(found, ZEROS[zeros[0]], unit, options, f)
            zeros = zeros[: len(found.values)]
    is_head = zeros == ZEROS.index(SENSOR)
    is_absolute = all(map(sensors.is_absolute, found.headers))
    if is_head.all() or is_absolute:
        found = conditions.with_sensor_under_water(sensors.above_sensor(found, f))
        zeros = np.full(len(found.values), ZEROS.index(SENSOR))
    is_from_surface = bool((zeros == ZEROS.index(SURFACE)).all())
    if is_from_surface:
        _require_a_likely_size(found, unit, options, f)
    headed_depth = all(map(says_depth, found.headers))
    found = below_surface(found, zeros, unit, options, f, headed_depth=headed_depth)
    if is_from_surface:
        found = slips.with_one_sign(found, options.choice("odd_readings"), f)
        found = with_positions(found, options.choice("flooded_readings"))
        found = conditions.with_floods(found, options.choice("flooded_readings"))
    return possible(found, f)


def _without_slips(found: Readings, zero: str, unit: str, options: Options, f: Factors) -> Readings:
    """Readings from the surface may be floods, so their signs wait until "below" is settled."""
    choice = options.choice("odd_readings")
    found = slips.in_one_unit(found, unit, choice, f)
    if zero == PIPE_TOP:
        return slips.with_one_sign(found, choice, f, downward(found.values, options))
    return found


def _offer_a_column_of_depths(geometry: WellGeometry, zeros: Indices, options: Options) -> None:
    """Before asking for a ground level that the user may not have."""
    table = geometry.found.table
    lacks_ground = geometry.ground is None and options.number("ground_level_m") is None
    is_open = "level" in table and "level" not in table.reading.columns
    if is_open and lacks_ground and (zeros == ZEROS.index(SEA_LEVEL)).all():
        depths = [header for header in table.leftovers if holds_word(header, "dipwells.raw")]
        if depths:
            headers = [*depths, *geometry.found.headers]
            problem = Message("table.which_column", key="level", headers=headers)
            raise Question(problem, "columns.level", headers).at(table.layout.name)


def _in_metres(geometry: WellGeometry, zeros: Indices, given: str) -> tuple[Readings, str]:
    """With the unit that they were in."""
    found, f = geometry.found, geometry.f
    stated = series.stated_units(found)
    if given or all(stated):
        return series.in_metres(found, stated, given), given or stated[0]
    lacks_unit = np.array([not each for each in stated])
    values = found.values[lacks_unit[found.column]]
    size = float(np.percentile(np.abs(values), LARGE)) if len(values) else 0.0
    if (zeros == ZEROS.index(SEA_LEVEL)).any():  # the size of an elevation says nothing
        inferred = geometry.ground.unit if geometry.ground else ""
        note = Message("dipwells.unit_of_ground", unit=inferred)
    else:
        inferred = _unit(values, size, f)
        note = Message("dipwells.unit_inferred", unit=inferred, size=size)
    if inferred not in series.METRES:
        is_elevation = zeros[0] == ZEROS.index(SEA_LEVEL)
        could_be_metres = is_elevation or size < f["dipwells.centimetres_from"]
        units = ("m", "cm", "mm") if could_be_metres else ("cm", "mm", "m")
        problem = Message("dipwells.which_unit", size=size)
        raise Question(problem, "depth_unit", units).at(found.table.layout.name)
    return series.in_metres(found.noting(note), stated, given="", rest=inferred), inferred


def _unit(values: Array, size: float, f: Factors) -> str:
    """The one unit in which readings of this size are a likely water table, or ""."""
    if 0 < size <= f["dipwells.metres_to"] and np.mean(values != np.round(values)) > 0.5:
        return "m"
    if f["dipwells.centimetres_from"] <= size <= f["dipwells.centimetres_to"]:
        return "cm"
    if f["dipwells.deepest"] * 100 < size <= f["dipwells.metres_to"] * 1000:
        return "mm"
    return ""


def _offset(found: Readings, geometry: WellGeometry, unit: str, choice: str) -> Readings:
    """A column of offsets has no agreed sign, and may already be in the readings."""
    column = geometry.offset
    if column is None or choice == "ignore":
        return found
    if len(found.headers) > 1 and not side_header(found.table, "offset"):  # one well's, it seems
        raise ask_about(
            found.table, column.header, Message("dipwells.offset_of_one", header=column.header)
        )
    by_row, notes = side_metres(found, column, column.unit or unit)
    offsets = np.nan_to_num(carried(found, by_row))
    if not choice:
        is_corrected = all(zero_named(header) == SURFACE for header in found.headers)
        if is_corrected or is_worked_out(geometry.found, column):
            return found
        is_opposed = np.sum(offsets * found.values) < 0
        choices = ("add", "subtract", "ignore") if is_opposed else OFFSET.choices
        problem = Message("dipwells.which_offset", header=column.header)
        raise Question(problem, OFFSET.key, choices).at(found.table.layout.name)
    if choice == "add":
        note = Message("dipwells.offset_added", header=column.header)
    else:
        note = Message("dipwells.offset_subtracted", header=column.header)
        offsets = -offsets
    found = found.using({column.header: "offset"})
    return replace(found, values=np.round(found.values + offsets, 9)).noting(note, *notes)


def _require_a_likely_size(found: Readings, unit: str, options: Options, f: Factors) -> None:
    """Where most readings are impossible, the rest are no depths either."""
    size = float(np.median(np.abs(found.values)))
    if size <= f["dipwells.deepest"]:
        return
    spread = float(np.ptp(np.percentile(found.values, (100 - LARGE, LARGE))))
    could_be_elevations = np.median(found.values) > 0 and spread < f["dipwells.deepest"]
    if could_be_elevations and not options.choice("measured_from"):
        problem = Message("dipwells.which_zero.size", size=round(size, 1))
        if not all(map(says_depth, found.headers)):
            raise which_zero(found, problem, SEA_LEVEL, SENSOR)
    written = size / series.METRES[unit]
    smaller = [u for u, metres in series.METRES.items() if written * metres < f["dipwells.deepest"]]
    if smaller and not options.choice("depth_unit"):
        problem = Message("dipwells.unit_too_large", size=round(size, 1), unit=unit)
        raise Question(problem, "depth_unit", smaller).at(found.table.layout.name)

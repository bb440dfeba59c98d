"""Where readings start from: the surface, the pipe's top, sea level or a sensor."""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from peatdash.arrays import Array, Indices
from peatdash.field.dipwells import statements
from peatdash.field.dipwells.columns import PIPE_TOP, SEA_LEVEL, SENSOR, SURFACE, ZEROS
from peatdash.field.dipwells.geometry import WellGeometry
from peatdash.field.dipwells.signs import says_depth
from peatdash.field.kind import Options
from peatdash.field.series import METRES, Readings
from peatdash.field.series.lengths import SideLengths, carried
from peatdash.field.series.sides import side, side_headers
from peatdash.field.series.units import name_and_unit
from peatdash.formats.tables.telling import ask_about
from peatdash.formats.vocabulary import folded, holds_word, meanings
from peatdash.messages import Message, Question

# The first that fits counts, as "dari permukaan laut" holds the surface's words too.
_WORDS = {
    SEA_LEVEL: "dipwells.from.sea_level",
    PIPE_TOP: "dipwells.from.pipe_top",
    SENSOR: "dipwells.from.sensor",
    SURFACE: "dipwells.from.surface",
}
_IMPLIED = {"sensor_depth_m": SENSOR, "ground_level_m": SEA_LEVEL, "stick_up_m": PIPE_TOP}
_COMPARED = 200  # readings, to see whether one column was worked out from another
_ROUNDING_M = 0.01
_MOST_ROWS = 0.8


def zeros_of(geometry: WellGeometry, options: Options) -> Indices:
    """An index into `ZEROS` for each reading, from the user, the headers or the other columns."""
    found = geometry.found
    if given := options.choice("measured_from"):
        return np.full(len(found.values), ZEROS.index(given))
    stated = np.array([_code(zero_named(header)) for header in found.headers])[found.column]
    stated = np.where(stated < 0, _by_datum_column(found), stated)
    if (stated < 0).any():
        stated[stated < 0] = ZEROS.index(_implied(found, options) or _inferred(geometry))
    return stated


def datum_columns(found: Readings, options: Options) -> dict[str, str]:
    """Those that `zeros_of` went by, with their key."""
    is_stated = options.choice("measured_from") or all(map(zero_named, found.headers))
    if is_stated or (_by_datum_column(found) < 0).all():
        return {}
    headers = side_headers(found.table, "datum", "common.datum")
    return {h: "datum" for h in headers if any(map(_datum, side(found.table, h).texts))}


def zero_named(text: str) -> str:
    """The one that a header or a datum speaks of, or "". A well's bottom serves as a sensor."""
    if holds_word(text, "dipwells.from.bottom"):
        return SENSOR
    return next((zero for zero, words in _WORDS.items() if holds_word(text, words)), "")


def which_zero(found: Readings, problem: Message, *likeliest: str) -> Question:
    choices = list(dict.fromkeys([*likeliest, SURFACE]))
    return Question(problem, "measured_from", choices).at(found.table.layout.name)


def _implied(found: Readings, options: Options) -> str:
    """By a figure that the user gave, or a column that they named."""
    for key, zero in _IMPLIED.items():
        if options.values.get(key) is not None:
            return zero
    chosen = found.table.reading.columns
    keys = {"logger_depth": SENSOR, "cable": SENSOR, "ground": SEA_LEVEL, "stick_up": PIPE_TOP}
    return next((zero for key, zero in keys.items() if chosen.get(key)), "")


def _code(zero: str) -> int:
    return ZEROS.index(zero) if zero else -1


def _all_hold(found: Readings, vocabulary: str) -> bool:
    return all(holds_word(header, vocabulary) for header in found.headers)


def _are_depths(found: Readings) -> bool:
    """Whether they can be neither elevations nor water above a sensor."""
    return all(map(says_depth, found.headers)) or bool(np.mean(found.values < 0) > 0.5)


def _by_datum_column(found: Readings) -> Indices:
    for header in side_headers(found.table, "datum", "common.datum"):
        column = side(found.table, header)
        zeros = [_datum(text) for text in column.texts]
        if _are_depths(found):  # the datum is then that of the coordinates
            zeros = ["" if zero == SEA_LEVEL else zero for zero in zeros]
        if any(zeros):
            codes = np.array([ZEROS.index(zero) if zero else np.nan for zero in zeros])
            return np.nan_to_num(carried(found, codes[column.codes]), nan=-1).astype(np.intp)
    return np.full(len(found.values), -1)


def _datum(text: str) -> str:
    for zero, names in meanings("dipwells.datum").items():
        if folded(text) in map(folded, names):
            return zero
    return zero_named(text)


def _inferred(geometry: WellGeometry) -> str:
    found = geometry.found
    could_be_heights = not _are_depths(found)
    if could_be_heights and (column := geometry.sensor_depth or geometry.cable):
        if is_worked_out(found, column):
            return SURFACE
        problem = Message("dipwells.which_zero.sensor", header=column.header)
        raise which_zero(found, problem, SENSOR)
    if could_be_heights and geometry.may_be_from_the_bottom and not geometry.has_raised_pipes:
        problem = Message("dipwells.which_zero.bottom", header=found.headers[0])
        raise which_zero(found, problem, SENSOR, PIPE_TOP)
    is_water_table = _all_hold(found, "dipwells.water_table")
    if could_be_heights and found.table.layout.logger and not is_water_table:
        return SENSOR
    if could_be_heights and geometry.ground and _near_the_ground(found, geometry.ground):
        problem = Message("dipwells.which_zero.ground", header=geometry.ground.header)
        raise which_zero(found, problem, SEA_LEVEL)
    if geometry.has_raised_pipes:
        return _beside_stick_up(geometry)
    for line, zero in _zeros_in_lines(found):
        if zero == PIPE_TOP or (zero in (SEA_LEVEL, SENSOR) and could_be_heights):
            problem = Message("dipwells.which_zero.line", text=line.strip(' ,;\t\r"')[:80])
            raise which_zero(found, problem, zero)
    return SURFACE


def _zeros_in_lines(found: Readings) -> Iterator[tuple[str, str]]:
    """A footnote or another sheet counts only where no line says that all is from the surface."""
    headings, asides = list(statements.headings(found)), statements.asides(found)
    for line in headings:
        if holds_word(line, "dipwells.stick_up") or statements.names_the_top(line):
            yield line, PIPE_TOP
        elif holds_word(line, "dipwells.of_the_readings"):
            yield line, zero_named(line)
    if any(map(statements.says_from_the_surface, (*headings, *asides))):
        return
    may_be_elevations = not _all_hold(found, "dipwells.water_table")
    for line in asides:
        zero = zero_named(line)
        is_of_the_top = statements.is_of_the_method(line) and statements.names_the_top(line)
        is_of_levels = may_be_elevations and holds_word(line, "dipwells.of_the_readings")
        if is_of_the_top or holds_word(line, "dipwells.stick_up"):
            yield line, PIPE_TOP
        elif holds_word(line, "dipwells.measured_from") or (zero == SEA_LEVEL and is_of_levels):
            yield line, zero


def _near_the_ground(found: Readings, ground: SideLengths) -> bool:
    """Whether the readings lie nearer the ground's elevation than zero, in the same unit."""
    units = {ground.unit, *(name_and_unit(header)[1] for header in found.headers)} - {""}
    gap = np.abs(carried(found, ground.values) - found.values)
    return len(units) <= 1 and bool(np.mean(gap < np.abs(found.values)) > 0.5)


def _beside_stick_up(geometry: WellGeometry) -> str:
    found = geometry.found
    column = geometry.stick_up or geometry.pipe_top
    assert column
    if is_worked_out(found, column):
        return SURFACE
    problem = Message("dipwells.which_zero.pipe", header=column.header)
    is_raw = _all_hold(found, "dipwells.raw")
    if lines := statements.surface_lines(found):
        own = {*found.table.layout.preamble, *found.table.remarks}.intersection(lines)
        if not is_raw and any(map(statements.says_only_from_the_surface, own)):
            return SURFACE
        raise which_zero(found, problem, SURFACE, PIPE_TOP)
    is_downward = np.mean(found.values > 0) > 0.5
    if is_downward and geometry.stick_up and not holds_word(column.header, "dipwells.stick_up"):
        unnamed = Message("dipwells.is_unnamed_stick_up")
        raise ask_about(found.table, column.header, unnamed, "stick_up")
    if is_downward and geometry.stick_up and is_raw:
        return PIPE_TOP
    if is_downward:
        raise which_zero(found, problem, PIPE_TOP)
    raise which_zero(found, problem, SURFACE, PIPE_TOP)


def is_worked_out(found: Readings, length: SideLengths) -> bool:
    """Whether the readings are already another column of the table, less `length` or from it."""
    rows = found.index[:_COMPARED]
    own = np.abs(found.values[:_COMPARED])
    by = np.abs(carried(found, length.values)[:_COMPARED])
    for header, other in found.table.leftovers.items():
        if header in found.headers or header == length.header:
            continue
        scales = map(_scales, (name_and_unit(found.headers[0])[1], length.unit, ""))
        for a, b, c in product(*scales):
            if _agree(own * a, np.abs(np.abs(other[rows]) * c - by * b), a):
                return True
    return False


def _scales(unit: str) -> Sequence[float]:
    return [METRES[unit]] if unit in METRES else list(METRES.values())


def _agree(a: Array, b: Array, unit_m: float) -> bool:
    """In nearly every row, to the last figure that a tape gives."""
    return bool(np.mean(np.abs(a - b) <= min(unit_m, _ROUNDING_M)) > _MOST_ROWS)

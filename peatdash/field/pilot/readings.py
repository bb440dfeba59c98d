"""A line's two columns as dipwell readings, so that they are read by the same rules."""

import re
from collections.abc import Iterator

import numpy as np

from peatdash.arrays import Indices, Mask
from peatdash.field import series
from peatdash.field.dipwells import conditions
from peatdash.field.dipwells.columns import PIPE_TOP, SEA_LEVEL, SURFACE, ZEROS
from peatdash.field.dipwells.geometry import WellGeometry
from peatdash.field.dipwells.signs import says_depth
from peatdash.field.dipwells.surface import below_surface
from peatdash.field.dipwells.zeros import which_zero, zeros_of
from peatdash.field.kind import Options
from peatdash.field.series import Readings
from peatdash.field.series.lengths import side_lengths
from peatdash.field.series.sides import SideColumn, side, side_headers, unread
from peatdash.formats.tables import InputTable
from peatdash.formats.tables.telling import ask_about
from peatdash.formats.vocabulary import holds_word, is_word, made_of
from peatdash.messages import Message, Question
from peatdash.science.factors import Factors

READINGS = ("before_m", "after_m")
_ZERO_WORDS = ("dipwells.stick_up", "dipwells.sensor_depth", "common.offset")
_OF_A_WELL = ("dipwells.a_well", "dipwells.canal", "common.status", "common.type")
_IN_A_REMARK = ("pilot.control", "pilot.downstream", *_OF_A_WELL)
_OF_A_CONTROL = (
    *("pilot.control", "pilot.downstream", "pilot.beside_control", "pilot.dammed"),
    *("dipwells.a_well", "dipwells.canal", "common.type", "series.plain_block"),
)
_LABEL = re.compile(r"\(.*|(?<![^\W_])(?:[A-Z]{1,3}[ _-]?\d+|[A-Z]{1,2}|[a-z]|III)(?![^\W_])|\d+")


def _is_control(text: str) -> bool:
    """As "Control 2" and "hilir sekat" are, and "weed control" and "Kahayan Hilir" are not."""
    if holds_word(text, "pilot.other_control"):
        return False
    if holds_word(text, "pilot.control"):
        return True
    return holds_word(text, "pilot.downstream") and _is_only_of_the_well(text)


def _is_only_of_the_well(text: str) -> bool:
    """Apart from brackets, numbers and codes."""
    return made_of(text, *_OF_A_CONTROL) or made_of(_LABEL.sub(" ", text), *_OF_A_CONTROL)


def _control_rows(column: SideColumn, is_type: bool) -> Iterator[tuple[Mask, bool]]:
    """By a label under any header, or by a yes or no under one such as "Blocked?"."""
    header = column.header.partition("(")[0]
    if is_type or not holds_word(header, "common.remarks"):
        yield column.where(_is_control), False
    else:
        yield column.where(lambda text: _is_control(text) and made_of(text, *_IN_A_REMARK)), False
    if _is_control(header) and _is_only_of_the_well(header):
        yield column.where(lambda text: is_word(text, "common.yes")), False
    elif made_of(header, "pilot.dammed", *_OF_A_WELL):
        yield (
            column.where(lambda text: is_word(text, "common.no") or is_word(text, "pilot.open")),
            False,
        )


# A canal's own gauge is the line's nearest point, so it stays.
_CONTROLS = series.OtherKind(
    is_plain=lambda _: False,
    is_possible=_is_control,
    what=Message("pilot.controls"),
    columns=("common.block", "series.block"),
    by_values=_control_rows,
)


def line_depths(table: InputTable, rows: Mask, options: Options, f: Factors) -> Readings:
    """In metres below the surface. Each row is a place, with a reading in each column."""
    _require_unchanged_zeros(table)
    found = _as_readings(table, np.flatnonzero(rows))
    found = series.without_others(found, _CONTROLS, options.choice("other_places"))
    found = series.without_marked(found, options.choice("marked_readings"))
    found = conditions.without_dry(found, options.choice("marked_readings"))
    unit = table.read[READINGS[0]].unit
    unit = unit if unit in series.METRES else "m"
    found = series.without_codes(found, options.choice("marked_readings"), f, series.METRES[unit])
    try:
        zeros = zeros_of(WellGeometry(found, f), options)
    except Question as question:
        if PIPE_TOP not in question.choices and question.option != "columns.stick_up":
            raise
        # A pipe's height is in both readings, and so not in the rise.
        zeros = np.full(len(found.values), ZEROS.index(SURFACE))
        found = found.noting(Message("pilot.stick_up_unused"))
    size = float(np.median(found.values))
    is_unexplained = (zeros == ZEROS.index(SURFACE)).all() and not options.choice("measured_from")
    if is_unexplained and size > f["dipwells.deepest"]:
        raise which_zero(found, Message("dipwells.which_zero.size", size=round(size, 1)), SEA_LEVEL)
    # The columns' own keys are documented as depths.
    headed_depth = all(header in READINGS or says_depth(header) for header in found.headers)
    return below_surface(found, zeros, unit, options, f, headed_depth=headed_depth)


def _as_readings(table: InputTable, rows: Indices) -> Readings:
    index = np.tile(rows, len(READINGS))
    names, notes = _names(table)
    return Readings(
        table=table,
        names=names,
        headers=[table.read[key].header for key in READINGS],
        place=index,
        column=np.repeat(np.arange(len(READINGS)), len(rows)),
        index=index,
        days=np.zeros(len(index)),
        values=np.concatenate([table[key][rows] for key in READINGS]),
        row_place=np.arange(len(table)),
        row_days=np.zeros(len(table)),
        notes=notes,
        serving={note.values["header"]: "block" for note in notes},
    )


def _names(table: InputTable) -> tuple[list[str], list[Message]]:
    """With their transect's, where the wells of several share names."""
    names = [name or row for name, row in zip(table["well"], table.row_labels(), strict=True)]
    for header in side_headers(table, "block", "common.block", "series.block"):
        column = side(table, header)
        lines = list(filter(None, column.texts))
        if 1 < len(lines) <= len(table) / 2:
            if len(set(names)) < len(names):
                names = [f"{column.text(n)} / {name}".lstrip(" /") for n, name in enumerate(names)]
            return names, [Message("pilot.lines", header=header, names=series.some(lines))]
    return names, []


def _require_unchanged_zeros(table: InputTable) -> None:
    """A pipe that was cut or a sensor that was moved between the two readings is in the rise."""
    for vocabulary in _ZERO_WORDS:
        known = [how.header for key, how in table.read.items() if key not in READINGS]
        headers = [h for h in dict.fromkeys((*known, *unread(table))) if holds_word(h, vocabulary)]
        if len(headers) == len(READINGS):
            before, after = (side_lengths(table, header).values for header in headers)
            if np.nan_to_num(before - after).any():
                problem = Message("pilot.zero_moved", first=headers[0], second=headers[1])
                raise ask_about(table, headers[1], problem)

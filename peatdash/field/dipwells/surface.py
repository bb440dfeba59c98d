"""From readings in metres, wherever they start from, to depths below the surface."""

from dataclasses import replace

import numpy as np

from peatdash.arrays import Array, Indices, Mask
from peatdash.field import series
from peatdash.field.dipwells import columns
from peatdash.field.dipwells.columns import PIPE_TOP, SEA_LEVEL, SENSOR, SURFACE, ZEROS
from peatdash.field.dipwells.geometry import WellGeometry, WellLength
from peatdash.field.dipwells.signs import SIGNS, sign_of
from peatdash.field.kind import Option, Options, flag_of
from peatdash.field.series import Readings
from peatdash.messages import InputError, Message, Question
from peatdash.science.factors import Factors


def below_surface(
    found: Readings, zeros: Indices, unit: str, options: Options, f: Factors, *, headed_depth: bool
) -> Readings:
    """`unit` is the one that the readings were written in, for columns that state none."""
    geometry = WellGeometry(found, f)
    depths = np.full(len(zeros), np.nan)
    notes: list[Message] = []
    lacking = []
    for code in np.unique(zeros):
        zero, among = ZEROS[code], zeros == code
        values = found.values[among]
        if zero == SURFACE:
            try:
                factor, note = sign_of(values, options.choice("sign"), f, headed_depth=headed_depth)
            except InputError as error:
                raise error.at(found.table.layout.name) from None
            depths[among] = values * factor
            notes.append(note)
            continue
        option, length = _length(geometry, zero, unit, options)
        if zero == PIPE_TOP:
            depths[among] = values * downward(values, options) - length.metres[among]
        else:
            depths[among] = length.metres[among] - values
        notes += [_how(zero, length.source), *length.notes]
        found = found.using(length.columns)
        lacking.append((among & np.isnan(depths), option))
    found = replace(found, values=np.round(depths, 9) + 0.0).noting(*notes)  # + 0 turns −0 into 0
    return _without_unplaced(found, lacking)


def downward(values: Array, options: Options) -> float:
    """Water stands below a pipe's top, so the commoner sign is down."""
    if given := options.choice("sign"):
        return SIGNS[given]
    return -1.0 if np.median(values) < 0 else 1.0


def _how(zero: str, source: Message) -> Message:
    if zero == PIPE_TOP:
        return Message("dipwells.zero.pipe_top", source=source)
    if zero == SEA_LEVEL:
        return Message("dipwells.zero.sea_level", source=source)
    return Message("dipwells.zero.sensor", source=source)


def _length(
    geometry: WellGeometry, zero: str, unit: str, options: Options
) -> tuple[Option, WellLength]:
    """What lies between the zero and the surface: the table's, with the user's for its gaps."""
    found = geometry.found
    option, read, ask = {
        PIPE_TOP: (columns.STICK_UP_M, geometry.stick_up_m, "dipwells.ask.stick_up"),
        SEA_LEVEL: (columns.GROUND_LEVEL_M, geometry.ground_m, "dipwells.ask.ground"),
        SENSOR: (columns.SENSOR_DEPTH_M, geometry.sensor_depth_m, "dipwells.ask.sensor"),
    }[zero]
    length = read(unit)
    given = options.values.get(option.key)
    if given is None:
        if length is None:
            problem = Message(ask, header=found.headers[0])
            raise Question(problem, option.key).at(found.table.layout.name)
        return option, length
    own = Message("dipwells.source.given", length=given)
    if length is None:
        count = len(np.unique(found.place))
        notes = (Message("dipwells.one_for_all", count=count),) if count > 1 else ()
        return option, WellLength(np.full(len(found.values), float(given)), own, notes)
    filled = np.where(np.isnan(length.metres), float(given), length.metres)
    source = Message("dipwells.source.or_given", table=length.source, given=own)
    return option, WellLength(filled, source, length.notes, length.columns)


def _without_unplaced(found: Readings, lacking: list[tuple[Mask, Option]]) -> Readings:
    kept = np.ones(len(found.values), bool)
    for gaps, option in lacking:
        if gaps.any():
            names = series.some([found.names[n] for n in np.unique(found.place[gaps[kept]])])
            found = found.without(gaps[kept], "dipwells.unplaced")
            flag = flag_of(option.key)
            found = found.doubting(Message("dipwells.unplaced_wells", names=names, flag=flag))
            kept &= ~gaps
    return found


def possible(found: Readings, f: Factors) -> Readings:
    deep, high = f["dipwells.deepest"], f["dipwells.highest"]
    impossible = (found.values > deep) | (found.values < -high)
    return found.without(impossible, "dipwells.impossible", deep=deep, high=high)

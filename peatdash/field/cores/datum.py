"""From tops and bottoms as a file counts them to depths below the surface."""

from typing import NamedTuple

import numpy as np

from peatdash.arrays import Array, Indices, Mask
from peatdash.field.survey.flags import Flags
from peatdash.field.survey.texts import header_of
from peatdash.formats.tables import InputTable
from peatdash.formats.vocabulary import holds_word
from peatdash.messages import Message, Question
from peatdash.science.factors import Factors

DATUMS = ("from_surface", "from_base", "heights", "swapped")


class CoreDepths(NamedTuple):
    """For each row. `base_m` is the depth of its core's peat where zero marked that, else NaN."""

    top_m: Array
    bottom_m: Array
    base_m: Array


def datum_of(table: InputTable, top: Array, bottom: Array, factors: Factors) -> str:
    """One of `DATUMS`, or `negative` for depths below the surface with a minus sign."""
    down, up = bottom > top, bottom < top
    if up.sum() > down.sum():
        if (top[up] <= 0).all():
            return "negative"
        if holds_word(header_of(table, "top_m"), "cores.header.elevation"):
            return "heights"
        row = int(np.argmax(up))
        problem = Message("cores.ask_upward", top=float(top[row]), bottom=float(bottom[row]))
        raise Question(problem, "depths", ("heights", "swapped")).at(table.place(row))
    above = -top[down].min(initial=0)
    below = bottom[down].max(initial=0)
    if above > min(below, factors["core_limit.above_surface"]):
        problem = Message("cores.ask_zero", top=-float(above))
        choices = ("from_base", "from_surface") if above > below else ("from_surface", "from_base")
        raise Question(problem, "depths", choices).at(table.place(int(np.argmax(top == -above))))
    return "from_surface"


def starts(top: Array, bottom: Array, datum: str) -> Mask:
    """The rows that begin a core, in a table that names none."""
    if datum in ("from_surface", "negative"):
        begins: Mask = top == 0
    elif datum == "swapped":
        begins = bottom == 0
    else:
        step = np.diff(top, prepend=np.nan)
        begins = step >= 0 if datum == "heights" else step <= 0
    return begins


def below_the_surface(
    top: Array, bottom: Array, core: Indices, datum: str, flags: Flags
) -> CoreDepths:
    no_base = np.full(len(top), np.nan)
    if datum == "negative":
        flags.add(Message("cores.negative"))
        return CoreDepths(0 - top, 0 - bottom, no_base)
    if datum == "swapped":
        return CoreDepths(bottom, top, no_base)
    if datum == "heights":
        flags.add(Message("cores.heights"))
        surface = _highest(top, core)
        return CoreDepths((surface - top).round(9), (surface - bottom).round(9), no_base)
    if datum == "from_base":
        flags.add(Message("cores.from_base"))
        base = np.maximum(_highest(-top, core), 0)
        shifted = (top + base).round(9), (bottom + base).round(9)
        return CoreDepths(*shifted, np.where(base > 0, base, np.nan))
    return CoreDepths(top, bottom, no_base)


def under_zero(top: Array, core: Indices, datum: str) -> Mask:
    """Of heights, the layers below zero in a core that has a boundary there, as at a base."""
    if datum != "heights":
        return np.zeros(len(top), bool)
    return (top <= 0) & np.isin(core, core[top == 0]) & (_highest(top, core) > 0)


def _highest(values: Array, core: Indices) -> Array:
    """For each row, the most in its core."""
    most = np.full(core.max() + 1, np.nan)
    np.fmax.at(most, core, values)
    return most[core]

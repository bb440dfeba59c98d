"""From readings as written to metres below the surface: their unit, their sign and their range."""

import re
from dataclasses import replace

import numpy as np

from peatdash.arrays import Array
from peatdash.field import series
from peatdash.field.series import Readings
from peatdash.messages import InputError, Message, Question
from peatdash.science.factors import Factors

SIGNS = {"positive_below": 1.0, "negative_below": -1.0}
_SAYS_DEPTH = re.compile(r"depth|kedalaman|wtd|below|bawah", re.IGNORECASE)
_NOT_OF_THE_TABLE = re.compile(r"water[\W_]*depth|kedalaman[\W_]*(air|genangan)", re.IGNORECASE)
_LARGE = 90  # the percentile that stands for the larger readings, whatever the few wild ones


def as_depths(found: Readings, unit: str, sign: str, f: Factors) -> Readings:
    """An empty `unit` or `sign` is inferred, or else asked about."""
    found = _in_metres(found, unit, f)
    headed_depth = all(says_depth(header) for header in found.headers)
    try:
        factor, note = sign_of(found.values, sign, f, headed_depth=headed_depth)
    except InputError as error:
        raise error.at(found.table.layout.name) from None
    depths = found.values * factor + 0.0  # adding zero turns −0 into 0
    found = replace(found, values=depths).noting(note)
    deep = f["dipwells.deepest"]
    high = f["dipwells.highest"]
    impossible = (found.values > deep) | (found.values < -high)
    return found.without(impossible, "dipwells.impossible", deep=deep, high=high)


def _in_metres(found: Readings, unit: str, f: Factors) -> Readings:
    stated = series.stated_units(found)
    if unit or all(stated):
        return series.in_metres(found, stated, unit)
    lacks_unit = np.array([not each for each in stated])
    values = found.values[lacks_unit[found.column]]
    size = float(np.percentile(np.abs(values), _LARGE)) if len(values) else 0.0
    inferred = _unit(values, size, f)
    if not inferred:
        problem = Message("dipwells.which_unit", size=size)
        raise Question(problem, "depth_unit", tuple(series.METRES)).at(found.table.layout.name)
    found = found.noting(Message("dipwells.unit_inferred", unit=inferred, size=size))
    return series.in_metres(found, stated, given="", rest=inferred)


def _unit(values: Array, size: float, f: Factors) -> str:
    """The one unit in which readings of this size are a likely water table, or ""."""
    if 0 < size <= f["dipwells.metres_to"] and np.mean(values != np.round(values)) > 0.5:
        return "m"
    if f["dipwells.centimetres_from"] <= size <= f["dipwells.centimetres_to"]:
        return "cm"
    if f["dipwells.deepest"] * 100 < size <= f["dipwells.metres_to"] * 1000:
        return "mm"
    return ""


def says_depth(header: str) -> bool:
    return bool(_SAYS_DEPTH.search(header)) and not _NOT_OF_THE_TABLE.search(header)


def sign_of(metres: Array, given: str, f: Factors, *, headed_depth: bool) -> tuple[float, Message]:
    """What to multiply readings by to get depths, and a note of how that was settled.

    Unless it is `given`, the commoner sign is below ground, where the reverse would be a deep and
    lasting flood.
    """
    if given:
        return SIGNS[given], Message("dipwells.sign_given", sign=Message(f"dipwells.sign.{given}"))
    for name, factor in SIGNS.items():
        below = metres[metres * factor > 0] * factor
        share = len(below) / max(1, int(np.count_nonzero(metres)))
        if share >= f["dipwells.sign_share"]:
            too_deep_for_a_flood = np.percentile(below, _LARGE) >= f["dipwells.sign_depth"]
            if too_deep_for_a_flood or (headed_depth and name == "positive_below"):
                words = Message(f"dipwells.sign.{name}")
                return factor, Message("dipwells.sign_inferred", sign=words, share=share)
    raise Question(Message("dipwells.which_sign"), "sign", tuple(SIGNS))

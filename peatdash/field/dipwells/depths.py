"""From readings as written to metres below the surface: their unit, their sign and their range."""

import re
from dataclasses import replace

import numpy as np

from peatdash.arrays import Array
from peatdash.field import series
from peatdash.field.series import Readings
from peatdash.messages import Message, Question
from peatdash.science.factors import Factors

SIGNS = {"positive_below": 1.0, "negative_below": -1.0}
_SAYS_DEPTH = re.compile(r"depth|kedalaman|wtd|below|bawah", re.IGNORECASE)
_NOT_OF_THE_TABLE = re.compile(r"water[\W_]*depth|kedalaman[\W_]*(air|genangan)", re.IGNORECASE)
_LARGE = 90  # the percentile that stands for the larger readings, whatever the few wild ones


def as_depths(found: Readings, unit: str | None, sign: str | None, f: Factors) -> Readings:
    stated, inferred = series.stated_units(found), ""
    if not unit and not all(stated):
        bare = np.array([not each for each in stated])[found.column]
        size = float(np.percentile(np.abs(found.values[bare]), _LARGE)) if bare.any() else 0.0
        if not (inferred := _unit(found.values[bare], size, f)):
            problem = Message("dipwells.which_unit", size=size)
            raise Question(problem, "depth_unit", tuple(series.METRES)).at(found.table.layout.name)
        found = found.noting(Message("dipwells.unit_inferred", unit=inferred, size=size))
    found = series.in_metres(found, stated, unit, inferred)
    note = Message("dipwells.sign_given", sign=Message(f"dipwells.sign.{sign}"))
    if not sign:
        sign, share = _sign(found, f)
        words = Message(f"dipwells.sign.{sign}")
        note = Message("dipwells.sign_inferred", sign=words, share=share)
    found = replace(found, values=found.values * SIGNS[sign] + 0.0).noting(note)
    deep, high = f["dipwells.deepest"], f["dipwells.highest"]
    impossible = (found.values > deep) | (found.values < -high)
    return found.without(impossible, "dipwells.impossible", deep=deep, high=high)


def _unit(values: Array, size: float, f: Factors) -> str:
    """The one unit in which readings of this size are a likely water table, or ""."""
    if 0 < size <= f["dipwells.metres_to"] and np.mean(values != np.round(values)) > 0.5:
        return "m"
    if f["dipwells.centimetres_from"] <= size <= f["dipwells.centimetres_to"]:
        return "cm"
    return "mm" if f["dipwells.deepest"] * 100 < size <= f["dipwells.metres_to"] * 1000 else ""


def _sign(found: Readings, f: Factors) -> tuple[str, float]:
    """The commoner sign is below ground, where the reverse would be a deep and lasting flood."""
    says_depth = all(
        _SAYS_DEPTH.search(header) and not _NOT_OF_THE_TABLE.search(header)
        for header in found.headers
    )
    for name, factor in SIGNS.items():
        below = found.values[found.values * factor > 0] * factor
        share = len(below) / max(1, int(np.count_nonzero(found.values)))
        if share >= f["dipwells.sign_share"] and (
            np.percentile(below, _LARGE) >= f["dipwells.sign_depth"] or (says_depth and factor > 0)
        ):
            return name, share
    problem = Message("dipwells.which_sign")
    raise Question(problem, "sign", tuple(SIGNS)).at(found.table.layout.name)

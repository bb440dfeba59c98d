"""Each row's top and bottom, from two columns or from an interval such as 0–15 cm."""

import re

import numpy as np

from peatdash.arrays import Array
from peatdash.field.sieve import Sieve
from peatdash.messages import InputError, Message, Question
from peatdash.text import numbers

DEEPEST_M = 30
_NUMBER = r"(\d+(?:[.,]\d+)?)\s*(c?m)?"
_INTERVAL = re.compile(
    rf"{_NUMBER}\s*(?:[-–—]|to|s/?d|sampai)\s*{_NUMBER}|[>≥]=?\s*{_NUMBER}|{_NUMBER}\s*\+"
)


def depths_m(sieve: Sieve, interval_unit: str) -> tuple[Array, Array]:
    """An open interval's bottom is infinite until the core's total depth closes it."""
    table = sieve.table
    if "top_m" in table and "bottom_m" in table:
        top = table["top_m"].copy()
        bottom = table["bottom_m"].copy()
    elif "interval" in table:
        unit = interval_unit or _unit_in(table.read["interval"].header)
        pairs = [_interval(text, unit, table.layout.name) for text in table["interval"]]
        top, bottom = np.array(pairs).T
    else:
        raise InputError(Message("cores.no_depths")).at(table.layout.name)
    in_order = (top >= 0) & (bottom > top)
    sieve.drop(~in_order, Message("cores.out.depths"))
    too_deep = (top > DEEPEST_M) | (np.isfinite(bottom) & (bottom > DEEPEST_M))
    sieve.drop(too_deep, Message("cores.out.too_deep"))
    return top, bottom


def _unit_in(header: str) -> str:
    found = re.search(r"\b(c?m)\W*$", header.replace("_", " ").lower())
    return found[1] if found else ""


def _interval(text: str | None, unit: str, file: str) -> tuple[float, float]:
    """A unit in the cell outranks the column's `unit`."""
    found = _INTERVAL.fullmatch(text.lower()) if text else None
    if not found:
        return np.nan, np.nan
    values = [part for part in found.groups()[0::2] if part]
    units = [part for part in found.groups()[1::2] if part]
    if units:
        unit = units[-1]
    if not unit:
        raise Question(Message("cores.which_unit"), "interval_unit", ("cm", "m")).at(file)
    per_metre = 100 if unit == "cm" else 1
    try:
        depths = [numbers.parse(value) / per_metre for value in values]
    except ValueError:
        return np.nan, np.nan
    if len(depths) == 1:
        return depths[0], np.inf
    return depths[0], depths[1]

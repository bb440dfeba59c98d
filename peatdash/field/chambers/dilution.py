"""A factor by which each concentration is to be multiplied, as after diluting a sample."""

import re

import numpy as np

from peatdash.arrays import Array
from peatdash.field.chambers.settling import ClosureStart
from peatdash.field.chambers.units import Units
from peatdash.field.flux_cells import numbers_of, texts_of
from peatdash.field.flux_unfit import yes_and_no
from peatdash.field.sieve import Sieve
from peatdash.formats.tables import InputTable
from peatdash.formats.tables.cells import Cells
from peatdash.formats.tables.telling import ask_about
from peatdash.formats.vocabulary import holds_word, is_word
from peatdash.messages import InputError, Message
from peatdash.science.factors import Factors

KEY = "multiplier"
_TIMES = re.compile(r"(?i)^[x×]\s*|\s*(?:[x×]|-?fold|kali)$")


def _factors(table: InputTable, header: str, cells: Cells) -> Array:
    """By row, with NaN for an empty cell and 0 for one that is no plain factor."""
    texts = [_TIMES.sub("", text) for text in texts_of(cells)]
    found = numbers_of(table, header, Cells(texts, cells.codes))
    found.values[found.bad] = 0
    least = 1 if holds_word(header, "chambers.dilution") else 0
    return np.where(found.values < least, 0, found.values)[cells.codes]


def _is_named(header: str) -> bool:
    if holds_word(header, "chambers.dilution"):
        return not holds_word(header, "chambers.water_vapour")
    return is_word(header, "chambers.factor")


def _ask_about_unused(sieve: Sieve, units: Units, f: Factors) -> None:
    table = sieve.table
    for header, cells in table.spare.items():
        if not _is_named(header) or yes_and_no(cells):
            continue
        factors = _factors(table, header, cells)[sieve.kept]
        factors = factors[~np.isnan(factors)]
        if (factors == 1).all():
            continue
        start = ClosureStart.of(sieve, units.column, f)
        multiplied = ClosureStart(start.value * float(np.median(factors)), f)
        off = [each.times_off(units.gas, units.concentration) for each in (start, multiplied)]
        question = ask_about(table, header, Message("chambers.unused_factor"), KEY)
        if off[1] > off[0] * f["chambers.applied_already"]:
            question.choices = list(question.choices)[::-1]
        raise question


def multipliers(sieve: Sieve, units: Units, f: Factors) -> Array:
    """By row, with NaN where there is none. Raises `Question` about an unused column of them."""
    table = sieve.table
    if KEY not in table:
        if KEY not in table.reading.columns:
            _ask_about_unused(sieve, units, f)
        return np.full(len(table), np.nan)
    cells = table.cells(KEY)
    factors = _factors(table, table.read[KEY].header, cells)
    if len(wrong := np.flatnonzero(sieve.kept & (factors == 0))):
        problem = Message("chambers.bad_factor", text=cells.text(wrong[0])[:30])
        raise InputError(problem).at(table.place(int(wrong[0]), KEY))
    return factors

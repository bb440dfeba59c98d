"""The wood that a hollow piece lacks."""

import numpy as np

from peatdash.arrays import Array
from peatdash.field.sieve import Sieve
from peatdash.field.survey.amounts import has_amounts
from peatdash.field.survey.flags import Flags
from peatdash.field.survey.texts import ask_to_use, header_of, numbers_in, spare, where
from peatdash.formats.tables.cells import Cells
from peatdash.formats.vocabulary import holds_word, is_word
from peatdash.messages import Message

_HOLLOW = "deadwood.header.hollow"


def is_hollow_diameter(header: str, cells: Cells) -> bool:
    """For `Column.takes`."""
    is_named = holds_word(header, _HOLLOW) and holds_word(header, "survey.header.diameter")
    return is_named and "%" not in header and has_amounts(cells, "cm")


def solid_cm(sieve: Sieve, diameter: Array, flags: Flags) -> Array:
    """The diameter of a solid piece with as much wood."""
    table = sieve.table
    if "hollow_cm" not in table:
        _heed_unused(sieve, flags)
        return diameter
    hollow = np.nan_to_num(table["hollow_cm"])
    odd = (hollow < 0) | ((hollow > 0) & (hollow >= diameter))
    sieve.drop(odd, Message("deadwood.odd_hollow"), "hollow_cm")
    sieve.require_some()
    if count := int((sieve.kept & (hollow > 0)).sum()):
        flags.add(Message("deadwood.hollows", header=header_of(table, "hollow_cm"), count=count))
    return np.sqrt(np.where(odd, np.nan, diameter**2 - hollow**2))


def _heed_unused(sieve: Sieve, flags: Flags) -> None:
    for header, cells in spare(sieve.table, [_HOLLOW]):
        numbers = numbers_in(cells)
        is_size = (numbers > 1).any() and "%" not in header
        if is_size and not holds_word(header, "deadwood.header.not_across"):
            ask_to_use(sieve.table, header, Message("deadwood.ask_hollow"), ["hollow_cm"])
            continue
        marked = (numbers > 0) | where(cells, lambda text: is_word(text, "common.yes"))
        if count := int((sieve.kept & marked).sum()):
            flags.add(Message("deadwood.as_solid", header=header, count=count))

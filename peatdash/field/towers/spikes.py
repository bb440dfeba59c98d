"""A column of yes and no that marks values of NEE as spikes, beside any quality flag."""

import numpy as np

from peatdash.arrays import Mask
from peatdash.field.flux_cells import texts_of
from peatdash.field.flux_flags import code_of, is_bad
from peatdash.field.flux_units import name_and_unit
from peatdash.field.towers.settling import is_filled, measured
from peatdash.formats.tables import InputTable
from peatdash.formats.tables.cells import Cells
from peatdash.formats.tables.telling import ask_about
from peatdash.formats.vocabulary import holds_word, made_of
from peatdash.messages import Message
from peatdash.science.factors import Factors

_MOST_MARKS = 4  # distinct cells: yes and no, an empty one and a missing one
_MOST_GRADES = 12
_FLAG_WORDS = ("towers.flag_word", "towers.flag_filler")


def _says_spike(header: str) -> bool:
    name, _ = name_and_unit(header)
    return holds_word(name, "chambers.bad") and made_of(name, "chambers.bad", *_FLAG_WORDS)


def _yes(cells: Cells) -> Mask | None:
    """None unless the column holds nothing but yes and no."""
    if len(cells.values) > _MOST_MARKS:
        return None
    codes = [1 if is_bad(text) else code_of(text or "0") for text in texts_of(cells)]
    return cells.among(code == 1 for code in codes) if set(codes) <= {0, 1} else None


def has_many_marks(cells: Cells) -> bool:
    return len(cells.values) > _MOST_MARKS


def is_spike_column(header: str, cells: Cells) -> bool:
    return _says_spike(header) and _yes(cells) is not None


def is_flag_column(header: str, cells: Cells) -> bool:
    """By the words of a header such as `Data quality code`, which names no other variable."""
    name, _ = name_and_unit(header)
    is_named = holds_word(name, "towers.flag_word") and made_of(name, *_FLAG_WORDS)
    return is_named and len(cells.values) <= _MOST_GRADES


def spikes(table: InputTable, f: Factors) -> Mask:
    """The rows that say yes, or under a header that does not say which, the rarer mark."""
    is_chosen = "spike" in table.reading.columns
    if is_filled(table, "nee") and not is_chosen:  # its spikes have been replaced
        return np.zeros(len(table), bool)
    if "spike" not in table:
        if not is_chosen:
            _ask_about_unused(table, f)
        return np.zeros(len(table), bool)
    cells = table.cells("spike")
    yes = _yes(cells)
    if yes is not None and _says_spike(table.read["spike"].header):
        return yes
    return _rarer(cells)


def _rarer(cells: Cells) -> Mask:
    rows: Mask = cells.codes != np.bincount(cells.codes).argmax()
    return rows


def _ask_about_unused(table: InputTable, f: Factors) -> None:
    """Whatever its header, a column may mark a few values that lie beyond nearly all the rest."""
    rows = measured(table, "nee")
    nee = table["nee"]
    for header, cells in table.spare.items():
        if len(cells.values) > _MOST_MARKS:
            continue
        marked = _rarer(cells) & rows
        if not 0 < marked.sum() <= f["towers.most_spikes"] * rows.sum():
            continue
        low, high = np.percentile(nee[rows & ~marked], [1, 99])
        margin = (high - low) / 2
        if ((nee[marked] < low - margin) | (nee[marked] > high + margin)).mean() > 0.5:
            problem = Message("towers.ask_spikes", count=int(marked.sum()))
            raise ask_about(table, header, problem, "spike")

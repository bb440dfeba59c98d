"""Closures that take up CO2, which no dark chamber does, among others that give it off."""

from collections.abc import Sequence

import numpy as np

from peatdash.arrays import Indices, Mask
from peatdash.field.chambers.closures import Closure
from peatdash.field.chambers.labels import Labeller
from peatdash.field.chambers.selection import by_radiation
from peatdash.formats.tables import skipping
from peatdash.formats.tables.cells import Cells
from peatdash.formats.tables.telling import ask_about, ask_to_skip, suspects
from peatdash.formats.vocabulary import holds_word
from peatdash.messages import Message
from peatdash.science.factors import Factors

_MOST_LABELS = 4  # in a column that may tell clear chambers from dark


def _ask_about_radiation(labels: Labeller, firsts: Indices, taking: Mask, f: Factors) -> None:
    table = labels.table
    for header in suspects(table, "chambers.radiation", "light"):
        light = by_radiation(labels.filled(table.spare[header]), f)
        if light.first[firsts].any() and light.second[firsts[taking]].all():
            raise ask_about(table, header, Message("chambers.unused_contrast"), "light")


def _lit_labels(cells: Cells, firsts: Indices, taking: Mask) -> list[str]:
    """Those under which most closures take up CO2, if no other closure does."""
    codes = cells.codes[firsts]
    closures = np.bincount(codes)
    takers = np.bincount(codes[taking], minlength=len(closures))
    lit = np.flatnonzero(takers)
    count = np.count_nonzero(closures)
    if not len(lit) < count <= _MOST_LABELS or count == len(firsts):
        return []
    if (takers[lit] * 2 < closures[lit]).any():
        return []
    return [skipping.label(cells.values[code]) for code in lit.tolist()]


def _ask_about_labels(labels: Labeller, firsts: Indices, taking: Mask) -> None:
    table = labels.table
    headers = [table.read["light"].header] if "light" in table else []
    parting = {}
    for header in (*headers, *table.spare):
        if header not in table.sorters or holds_word(header, "chambers.surroundings"):
            continue
        if skipping.rule(header) in table.reading.skip_rows:
            return
        cells = table.sorters[header]
        steady = not (labels.goes_on[1:] & (np.diff(cells.codes) != 0)).any()
        by_day = any(holds_word(each, "chambers.time_of_day") for each in skipping.labels(cells))
        if steady and not by_day and (lit := _lit_labels(cells, firsts, taking)):
            parting[header] = lit
    if parting:
        header = min(parting, key=lambda each: len(parting[each]))
        label = parting[header][0]
        raise ask_to_skip(table, header, Message("chambers.parts_uptake", text=label), [label])


def check_uptake(labels: Labeller, closures: Sequence[Closure], f: Factors) -> list[Message]:
    """For CO2, where nothing says that the chambers were clear. Raises `Question`."""
    fluxes = np.array([each.flux for each in closures])
    errors = np.array([each.se for each in closures])
    taking = fluxes < -np.maximum(errors * f["chambers.sure_uptake"], f["chambers.least_uptake"])
    if not taking.any():
        return []
    if (fluxes > 0).any() and labels.table.reading.columns.get("light") != "":
        firsts = np.array([each.first_row for each in closures])
        _ask_about_radiation(labels, firsts, taking, f)
        if taking.sum() > 1:
            _ask_about_labels(labels, firsts, taking)
    return [Message("chambers.uptake", count=int(taking.sum()), total=len(closures))]

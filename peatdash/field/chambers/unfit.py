"""Readings that are not of a closed chamber on the ground: purges, blanks and standards."""

import re
from collections.abc import Iterator

from peatdash.arrays import Mask
from peatdash.field.chambers.labels import Labeller
from peatdash.field.flux_cells import where
from peatdash.field.flux_unfit import UnfitRows, yes_and_no
from peatdash.formats.tables import InputTable
from peatdash.formats.tables.cells import Cells
from peatdash.formats.vocabulary import holds_word, made_of
from peatdash.messages import Message

_LABELS = ("light", "round")  # whose headers, such as "Type" and "Mode", are vague
_MOST_LABELS = 200  # distinct cells, in an unused column
_PHASE = "chambers.not_closed"
_VAGUE_PHASE = "chambers.vaguely_not_closed"
_SAMPLE = "chambers.no_sample"
_VAGUE_SAMPLE = "chambers.vaguely_no_sample"


def _says(text: str, *keys: str) -> bool:
    """As "STD-2" and "purge phase" do, and "after calibration" does not."""
    bare = re.sub(r"\d+", " ", text)
    return any(holds_word(bare, key) for key in keys) and made_of(bare, *keys, "chambers.of_a_step")


def _saying(cells: Cells, *keys: str) -> Mask:
    return where(cells, lambda text: _says(text, *keys))


def _changes_in_a_closure(labels: Labeller, rows: Mask) -> bool:
    return bool((labels.goes_on[1:] & (rows[1:] != rows[:-1])).any())


def _marked(labels: Labeller, header: str, cells: Cells) -> UnfitRows:
    if _says(header, _PHASE, _SAMPLE, _VAGUE_SAMPLE) and (answers := yes_and_no(cells)):
        return UnfitRows(header, cells, answers[0])
    filled = labels.filled(cells)
    rows = _saying(cells, _PHASE)
    phases = _saying(cells, _PHASE, _VAGUE_PHASE)
    if _changes_in_a_closure(labels, phases) or made_of(header, "chambers.phase"):
        rows |= phases
    samples = _saying(filled, _SAMPLE)
    if made_of(header, "chambers.sample_type"):
        vague = _saying(filled, _VAGUE_SAMPLE)
        if not _changes_in_a_closure(labels, vague):  # the open air may be a closure's start
            samples |= vague
    return UnfitRows(header, filled if samples.any() else cells, rows | samples)


def _candidates(labels: Labeller) -> Iterator[UnfitRows]:
    table = labels.table
    names = table.cells("closure")
    named = _saying(names, _PHASE, _SAMPLE, _VAGUE_SAMPLE)
    yield UnfitRows(table.read["closure"].header, names, named)
    read = {table.read[key].header: table.cells(key) for key in _LABELS if key in table}
    for header, cells in {**read, **table.spare}.items():
        if len(cells.values) <= _MOST_LABELS:
            yield _marked(labels, header, cells)


def unfit_rows(labels: Labeller) -> list[UnfitRows]:
    return [each for each in _candidates(labels) if each.rows.any() and not each.rows.all()]


def dead_bands(table: InputTable) -> Iterator[Message]:
    """An analyser may give the length of the dead band, and not mark its rows."""
    for header, cells in table.spare.items():
        if holds_word(header, "chambers.dead_band") and not yes_and_no(cells):
            yield Message("chambers.dead_band", header=header)

"""Rows that stand for several frames, and frames that go by the name of their plot."""

import numpy as np

from peatdash.arrays import Array
from peatdash.field.sieve import Sieve
from peatdash.field.survey.flags import Flags
from peatdash.field.survey.places import Places, combined
from peatdash.field.survey.texts import ask_to_use, header_of, name_codes, numbers_in
from peatdash.formats.tables import InputTable
from peatdash.formats.vocabulary import holds_word, is_word
from peatdash.messages import Message, Question


def frames_of(sieve: Sieve, flags: Flags) -> Array:
    """How many frames, each of the row's area, went into its mass."""
    table = sieve.table
    if "frame_count" not in table:
        _ask_about_unused(sieve)
        return np.ones(len(table))
    flags.add(Message("litter.frames", header=header_of(table, "frame_count")))
    frames: Array = table["frame_count"]
    return frames


def drop_uncounted(sieve: Sieve) -> None:
    if "frame_count" in sieve.table:
        sieve.drop(
            ~(sieve.table["frame_count"] >= 1), Message("litter.out.no_frames"), "frame_count"
        )


def _counts_frames(header: str) -> bool:
    lists = ("litter.word.frames", "litter.word.how_many", "litter.word.pooled")
    is_alone = is_word(header, "litter.header.frames")
    return is_alone or sum(holds_word(header, key) for key in lists) > 1


def _ask_about_unused(sieve: Sieve) -> None:
    table, rows = sieve.table, sieve.kept
    for header, cells in table.spare.items():
        if not _counts_frames(header):
            continue
        counts = numbers_in(cells)[rows]
        if not (counts > 1).any() or (counts % 1 > 0).any():
            continue
        plot = Places.of(table, ("site", "block", "plot"), rows).index[rows]
        counts_rows = np.array_equal(counts, np.bincount(plot)[plot])
        if holds_word(header, "litter.word.pooled") or not counts_rows:
            ask_to_use(table, header, Message("litter.ask_frames"), ["frame_count"])


def ask_if_plots_repeat(table: InputTable, places: Places, repeats: str) -> None:
    """A plot's name stands for its quadrat's only where the plot has just one."""
    header = header_of(table, "quadrat")
    is_plots = holds_word(header, "litter.header.of_plot")
    if repeats or not is_plots or "quadrat" in table.reading.columns:
        return
    kinds = [name_codes(table.cells("census"))]
    if pools := table.sorters.get(header_of(table, "pool")):
        kinds.append(name_codes(pools))
    unnamed = len(table) + np.arange(len(table))  # each stands alone
    sample = combined(np.where(places.index < 0, unnamed, places.index), *kinds)
    if sample.max() + 1 == len(table):
        return
    name = table["quadrat"][np.argmax(np.bincount(sample)[sample] > 1)] or ""
    naming = [
        other
        for other, cells in table.spare.items()
        if holds_word(other, "litter.header.of_sample")
        and not (numbers_in(cells) % 1 > 0).any()
        and combined(sample, name_codes(cells)).max() + 1 == len(table)
    ]
    if naming:
        problem = Message("litter.ask_quadrat", name=name)
        raise Question(problem, "columns.quadrat", [*naming, header]).at(table.layout.name)
    raise Question(Message("litter.ask_repeats", name=name), "repeats", ("separate", "parts"))

"""The columns that every series has, and those that may stand beside its readings."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from peatdash.field.kind import labelled
from peatdash.field.series.units import METRES, name_and_unit
from peatdash.formats.tables import Column, Rules
from peatdash.formats.vocabulary import holds_word, made_of, words

# Known to the reader only so that they are seen, and refused, wherever the file states them.
_FEET = {"ft": 0.3048, "feet": 0.3048, "inch": 0.0254}
_READINGS = Column("readings", measure="m", units=_FEET, refused_units=("km", *_FEET))
RULES = Rules(bad_cells="leave_out", leftovers=_READINGS)
DATE = Column(
    "date",
    "date",
    aliases=words("common.date"),
    label=labelled("series.date"),
    fallbacks=words("series.vague_date")[::-1],
    required=True,
)


class HeaderWords(NamedTuple):
    """A header that is a phrase: a word from each group of `needed`, and else only `others`."""

    needed: Sequence[Sequence[str]]  # vocabularies
    others: Sequence[str]

    def fit(self, header: str) -> bool:
        name = name_and_unit(header)[0]
        has_each = all(any(holds_word(name, key) for key in group) for group in self.needed)
        return has_each and made_of(name, *chain(*self.needed), *self.others)


def reading_column(
    key: str, label: str, names: Sequence[str], vague: Sequence[str], made_from: HeaderWords
) -> Column:
    """It stays in the file's unit, which the analysis settles where the file states none."""
    labels = labelled(label)
    aliases = _with_units([key, *labels.values(), *names])
    return replace(
        _READINGS,
        key=key,
        aliases=aliases,
        label=labels,
        fallbacks=_with_units(vague),
        shown_unit="cm",
        takes=lambda header, _: made_from.fit(header),
    )


def side_column(key: str, label: Mapping[str, str], names: Sequence[str]) -> Column:
    """Read as text, so that one that turns out not to matter costs no row and asks nothing."""
    return Column(key, "text", label=label, fallbacks=names)


def length_column(
    key: str, label: Mapping[str, str], names: Sequence[str], vague: Sequence[str] = ()
) -> Column:
    """A side column whose header may end in a unit."""
    return Column(key, "text", _with_units(names), label, fallbacks=_with_units(vague))


def _with_units(names: Sequence[str]) -> list[str]:
    return [f"{name} {unit}".strip() for name in names for unit in ("", *METRES)]


BLOCK = side_column("block", labelled("series.column.block"), words("common.block"))
TYPE = side_column(
    "type", labelled("series.column.type"), (*words("series.type"), *words("common.type"))
)
STATUS = side_column("status", labelled("series.column.status"), words("common.status"))
REMARKS = side_column("remarks", labelled("series.column.remarks"), words("common.remarks"))
SIDES = (BLOCK, TYPE, STATUS, REMARKS)

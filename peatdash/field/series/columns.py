"""The columns that every series has."""

from collections.abc import Sequence

from peatdash.field.kind import labelled
from peatdash.field.series.units import METRES
from peatdash.formats.tables import Column, Rules

RULES = Rules(bad_cells="leave_out", leftovers=Column("readings"))
DATE = Column(
    "date",
    "date",
    aliases=("tanggal", "tgl", "datetime", "timestamp", "date time", "tanggal pengukuran"),
    label=labelled("series.date"),
    fallbacks=("waktu", "time"),
    required=True,
)


def reading_column(key: str, label: str, names: Sequence[str], vague: Sequence[str]) -> Column:
    """It declares no unit, as the analysis settles that from the header, an option or the data."""
    labels = labelled(label)
    aliases = _with_units([key, *labels.values(), *names])
    return Column(key, aliases=aliases, label=labels, fallbacks=_with_units(vague), shown_unit="cm")


def _with_units(words: Sequence[str]) -> list[str]:
    return [f"{word} {unit}".strip() for word in words for unit in ("", *METRES)]

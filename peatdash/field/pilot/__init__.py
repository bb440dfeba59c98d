"""A pilot dam: from a line of wells, before and after, to the lift length.

See docs/field/pilot.md.
"""

from collections.abc import Sequence

from peatdash.field.dipwells.depths import SIGNS
from peatdash.field.kind import FieldKind, Option, labelled
from peatdash.field.pilot.analysis import analyse
from peatdash.formats.tables import Column

_WELL = ("dipwell", "well id", "well name", "sumur pantau", "nama sumur", "kode sumur")
_DISTANCE = ("distance to canal", "distance from canal", "distance from the canal")
_DISTANCE_ID = ("jarak", "jarak kanal", "jarak dari kanal", "jarak ke saluran")
_VAGUER_DISTANCE = ("distance to dam", "distance from dam", "jarak ke sekat", "jarak dari sekat")
_MEASURES = ("", "depth", "water table", "water table depth", "water level", "level", "wtd", "gwl")
_MEASURES_ID = ("", "kedalaman", "muka air", "muka air tanah", "kedalaman muka air", "tmat", "tma")
_EVENTS = ("", "dam", "the dam", "damming", "blocking")
_EVENTS_ID = ("", "sekat", "disekat", "penyekatan", "ada sekat")


def _headers(measures: Sequence[str], when: Sequence[str], events: Sequence[str]) -> list[str]:
    """Such as "depth before the dam" and "before depth"."""
    times = [f"{word} {event}" for word in when for event in events]
    pairs = [(measure, time) for measure in measures for time in times]
    return [header for a, b in pairs for header in (f"{a} {b}".strip(), f"{b} {a}".strip())]


def _depth(key: str, english: Sequence[str], indonesian: Sequence[str]) -> Column:
    names = _headers(_MEASURES, english, _EVENTS) + _headers(_MEASURES_ID, indonesian, _EVENTS_ID)
    return Column(
        key,
        aliases=list(dict.fromkeys(names)),
        label=labelled(f"pilot.column.{key}"),
        required=True,
        unit="m",
        ask_unit=True,
        shown_unit="cm",
    )


KIND = FieldKind(
    "pilot",
    columns=(
        Column("well", "text", _WELL, label=labelled("pilot.column.well")),
        Column(
            "distance_m",
            aliases=(*_DISTANCE, *_DISTANCE_ID),
            label=labelled("pilot.column.distance_m"),
            fallbacks=_VAGUER_DISTANCE,
            required=True,
            unit="m",
        ),
        _depth("before_m", ("before", "pre"), ("sebelum", "pra")),
        _depth("after_m", ("after", "post"), ("sesudah", "setelah", "pasca")),
    ),
    analyse=analyse,
    options=(Option("sign", tuple(SIGNS)),),
)

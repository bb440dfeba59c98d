"""Flux towers: a gap-filled annual balance from a half-hourly series. See docs/field/gas.md."""

from typing import Any

from peatdash.field.kind import FieldKind, Option, labelled
from peatdash.field.towers.balance import SIGNS, analyse
from peatdash.field.towers.units import CHOICES
from peatdash.formats.tables import Column


def _column(key: str, *aliases: str, **rest: Any) -> Column:
    aliases += tuple(f"{key} {unit}" for unit in CHOICES.get(key, ()))
    return Column(key, aliases=aliases, label=labelled(f"towers.column.{key}"), **rest)


COLUMNS = (
    _column(
        "timestamp",
        "timestamp start",
        "date time",
        kind="text",
        required=True,
        fallbacks=("timestamp end", "date", "tanggal"),
    ),
    _column("clock", "time", "pukul", "waktu", kind="time"),
    _column(
        "nee",
        "net ecosystem exchange",
        required=True,
        gaps=True,
        fallbacks=("nee pi", "fc", "co2 flux", "fluks co2", "fco2"),
    ),
    _column("ch4", "fch4"),
    _column("n2o", "fn2o"),
)

KIND = FieldKind(
    "towers",
    COLUMNS,
    analyse,
    options=(
        *(Option(f"{key}_unit", choices) for key, choices in CHOICES.items()),
        Option("positive_nee", tuple(SIGNS)),
        Option("timestamp_order", ("dmy", "mdy")),
    ),
    template=("timestamp", "nee", "ch4", "n2o"),
)

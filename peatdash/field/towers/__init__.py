"""Flux towers: a gap-filled annual balance from a half-hourly series. See docs/field/gas.md."""

from peatdash.field.kind import FieldKind, Option, with_labels
from peatdash.field.towers.balance import SIGNS, analyse
from peatdash.field.towers.units import CHOICES
from peatdash.formats.tables import Column


def _flux_names(key: str, *names: str) -> tuple[str, ...]:
    """The names, and the key followed by each of its units."""
    return (*names, *(f"{key} {unit}" for unit in CHOICES[key]))


COLUMNS = with_labels(
    "towers",
    Column(
        "timestamp",
        "text",
        aliases=("timestamp start", "date time"),
        fallbacks=("timestamp end", "date", "tanggal"),
        required=True,
    ),
    Column("clock", "time", aliases=("time", "pukul", "waktu")),
    Column(
        "nee",
        aliases=_flux_names("nee", "net ecosystem exchange"),
        fallbacks=("nee pi", "fc", "co2 flux", "fluks co2", "fco2"),
        required=True,
        gaps=True,
    ),
    Column("ch4", aliases=_flux_names("ch4", "fch4")),
    Column("n2o", aliases=_flux_names("n2o", "fn2o")),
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

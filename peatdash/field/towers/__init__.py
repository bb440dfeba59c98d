"""Flux towers: a gap-filled annual balance from a half-hourly series. See docs/field/gas.md."""

from peatdash.field.flux_flags import FILLED, FLAG_RULES
from peatdash.field.flux_unfit import UNFIT_ROWS
from peatdash.field.kind import FieldKind, Option
from peatdash.field.towers.balance import SIGNS, analyse
from peatdash.field.towers.columns import COLUMNS
from peatdash.field.towers.storage import STORAGE_RULES
from peatdash.field.towers.units import CHOICES
from peatdash.formats.tables.dates import ORDERS

KIND = FieldKind(
    "towers",
    COLUMNS,
    analyse,
    options=(
        *(Option(f"{key}_unit", choices) for key, choices in CHOICES.items()),
        Option("positive_nee", tuple(SIGNS)),
        Option("flags", (*FLAG_RULES, FILLED)),
        UNFIT_ROWS,
        Option("storage", STORAGE_RULES),
        Option("timestamp_order", ORDERS),
        Option("first_year", bounds=(1900, 2200)),
    ),
    template=("timestamp", "nee", "ch4", "n2o"),
)

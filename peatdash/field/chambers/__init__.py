"""Closed chambers: a flux from each closure's change in concentration. See docs/field/gas.md."""

from peatdash.field.chambers.air import AIR
from peatdash.field.chambers.analysis import analyse
from peatdash.field.chambers.columns import COLUMNS
from peatdash.field.chambers.selection import LIGHTS, TRENCHINGS
from peatdash.field.chambers.times import TIME_FORMS
from peatdash.field.chambers.units import CHOICES
from peatdash.field.flux_flags import FLAG_RULES
from peatdash.field.flux_unfit import UNFIT_ROWS
from peatdash.field.kind import FieldKind, Option

KIND = FieldKind(
    "chambers",
    COLUMNS,
    analyse,
    options=(
        *(Option(key, choices) for key, choices in CHOICES.items()),
        Option("time_form", TIME_FORMS),
        *(Option(key, bounds=bounds) for key, bounds in AIR.items()),
        Option("roots", ("included", "excluded"), "included"),
        Option("trenching", TRENCHINGS),
        Option("light", LIGHTS),
        Option("flags", FLAG_RULES),
        UNFIT_ROWS,
        Option("plot_closure", bounds=(1, 1e6)),
    ),
    template=("closure", "time", "concentration", "volume", "area", *AIR),
)

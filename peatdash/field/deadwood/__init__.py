"""Carbon in fallen wood, by line intersect."""

from peatdash.field.deadwood.analysis import DeadWood
from peatdash.field.kind import FieldKind, Option, labelled
from peatdash.field.survey.columns import (
    FRACTION,
    PLOT,
    SITE,
    STATED_DENSITY,
    SUBPLOT,
    WOOD_DENSITY,
)
from peatdash.formats.tables import Column

COLUMNS = (
    SITE,
    PLOT,
    SUBPLOT,
    Column(
        "transect",
        "text",
        ("transect id", "line", "jalur"),
        labelled("deadwood.column.transect"),
        required=True,
        gaps=True,
    ),
    Column(
        "length_m",
        aliases=("line length", "panjang jalur"),
        label=labelled("deadwood.column.length_m"),
        unit="m",
    ),
    Column(
        "diameter_cm",
        aliases=("diam", "diameter kayu"),
        label=labelled("deadwood.column.diameter_cm"),
        fallbacks=("d",),
        required=True,
        gaps=True,
        unit="cm",
    ),
    WOOD_DENSITY,
)
OPTIONS = (
    Option("length_m", bounds=(1, 10_000)),
    STATED_DENSITY,
    Option("carbon_fraction", bounds=FRACTION),
)


KIND = FieldKind(
    "deadwood",
    COLUMNS,
    DeadWood,
    OPTIONS,
    template=("transect", "length_m", "diameter_cm", "wood_density"),
)

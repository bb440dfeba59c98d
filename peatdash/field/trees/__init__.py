"""Carbon in living trees and their roots, from a tally of diameters in plots."""

from dataclasses import replace

from peatdash.field.kind import FieldKind, Option, labelled
from peatdash.field.survey.columns import (
    FRACTION,
    PLOT,
    SITE,
    STATED_DENSITY,
    SUBPLOT,
    WOOD_DENSITY,
)
from peatdash.field.trees.analysis import Trees
from peatdash.field.trees.equations import EQUATIONS
from peatdash.field.trees.stock import ROOTS
from peatdash.field.trees.tally import HEIGHT, QUADRATS
from peatdash.formats.tables import Column

COLUMNS = (
    SITE,
    replace(PLOT, required=True, gaps=True),
    SUBPLOT,
    Column(
        "species",
        "text",
        (
            "species name (scientific)",
            "scientific name",
            "nama ilmiah",
            "nama latin",
            "spesies",
            "jenis pohon",
            "nama jenis",
        ),
        labelled("trees.column.species"),
        fallbacks=("species name",),
    ),
    Column(
        "local_name",
        "text",
        ("species name (local)", "common name", "nama daerah"),
        labelled("trees.column.local_name"),
    ),
    Column(
        "dbh_cm",
        aliases=("diameter", "diameter at breast height", "dsd"),
        label=labelled("trees.column.dbh_cm"),
        fallbacks=("d",),
        required=True,
        gaps=True,
        unit="cm",
    ),
    Column(
        "height_m",
        aliases=("tree height", "total height", "tinggi pohon", "tinggi total"),
        label=labelled("trees.column.height_m"),
        fallbacks=("h",),
        unit="m",
    ),
    WOOD_DENSITY,
    Column(
        "status", "text", ("tree status", "condition", "kondisi"), labelled("trees.column.status")
    ),
    Column(
        "plot_area_ha",
        aliases=("sub-plot area", "luas subplot", "luas petak"),
        label=labelled("trees.column.plot_area_ha"),
        fallbacks=("area", "luas"),
        unit="ha",
        ask_unit=True,
    ),
    Column(
        "measured_kg",
        aliases=("measured agb", "weighed biomass"),
        label=labelled("trees.column.measured_kg"),
        unit="kg",
    ),
)
OPTIONS = (
    Option("equation", EQUATIONS, "manuri"),
    Option("roots", ROOTS, "niiyama"),
    Option("areas", ("table", *QUADRATS), "table"),
    Option("plot_area_ha", bounds=(0.0001, 100)),
    STATED_DENSITY,
    Option("height_m", bounds=HEIGHT),
    Option("own_a", bounds=(0.0001, 10)),
    Option("own_b", bounds=(1, 4)),
    Option("carbon_fraction", bounds=FRACTION),
    Option("root_carbon_fraction", bounds=FRACTION),
    Option("measured", ("standing", "felled"), "standing"),
)
TEMPLATE = (
    "plot",
    "species",
    "dbh_cm",
    "height_m",
    "wood_density",
    "status",
    "plot_area_ha",
    "measured_kg",
)
KIND = FieldKind("trees", COLUMNS, Trees, OPTIONS, template=TEMPLATE)

"""Carbon in living trees and their roots, from a tally of diameters in plots."""

from dataclasses import replace

from peatdash.field.kind import FieldKind, Option, labelled
from peatdash.field.survey import columns as shared
from peatdash.field.survey.columns import FRACTION
from peatdash.field.survey.texts import is_all_words
from peatdash.field.trees.analysis import Trees
from peatdash.field.trees.areas import DESIGNS, SUBPLOTS
from peatdash.field.trees.equations import EQUATIONS
from peatdash.field.trees.kinds import GROUPS
from peatdash.field.trees.status import CODES, DEATH_REMARKS, OTHER_STATUS
from peatdash.field.trees.status_words import is_status_column
from peatdash.field.trees.stock import ROOTS
from peatdash.field.trees.tally import HEIGHT
from peatdash.formats.tables import Column
from peatdash.formats.vocabulary import words

COLUMNS = (
    shared.SITE,
    shared.BLOCK,
    replace(shared.PLOT, required=True, gaps=True),
    shared.SUBPLOT,
    shared.CENSUS,
    Column(
        "species",
        "text",
        words("trees.header.species"),
        labelled("trees.column.species"),
        fallbacks=words("trees.header.species_vague"),
    ),
    Column(
        "local_name",
        "text",
        words("trees.header.local_name"),
        labelled("trees.column.local_name"),
        fallbacks=words("trees.header.local_name_vague"),
    ),
    Column(
        "dbh_cm",
        unshared=True,
        aliases=words("trees.header.dbh"),
        label=labelled("trees.column.dbh_cm"),
        fallbacks=(*words("trees.header.dbh_vague"), *shared.STEM_HEADERS),
        required=True,
        gaps=True,
        unit="cm",
    ),
    shared.COUNT,
    Column(
        "height_m",
        aliases=words("trees.header.height"),
        label=labelled("trees.column.height_m"),
        fallbacks=words("trees.header.height_vague"),
        declines=is_all_words,
        unit="m",
    ),
    shared.WOOD_DENSITY,
    Column(
        "status",
        "text",
        words("trees.header.status"),
        labelled("trees.column.status"),
        fallbacks=words("trees.header.status_vague"),
        takes=is_status_column,
    ),
    Column("dead", "text", (), labelled("trees.column.dead"), words("trees.header.dead")),
    Column("alive", "text", (), labelled("trees.column.alive"), words("trees.header.alive")),
    shared.FORM,
    Column("remark", "text", (), labelled("trees.column.remark"), words("common.remarks")),
    Column(
        "plot_area_ha",
        aliases=words("trees.header.area"),
        label=labelled("trees.column.plot_area_ha"),
        fallbacks=words("trees.header.area_vague"),
        unit="ha",
        ask_unit=True,
    ),
    Column("plot_size", "text", (), labelled("trees.column.plot_size"), words("trees.header.size")),
    Column(
        "plot_radius_m",
        label=labelled("trees.column.plot_radius_m"),
        fallbacks=(*words("trees.header.plot_radius"), *words("survey.header.radius")),
        unit="m",
    ),
    Column(
        "measured_kg",
        unshared=True,
        aliases=words("trees.header.measured"),
        label=labelled("trees.column.measured_kg"),
        unit="kg",
    ),
)
OPTIONS = (
    Option("equation", EQUATIONS, "manuri"),
    Option("roots", ROOTS, "niiyama"),
    Option("areas", DESIGNS, "table"),
    Option("plot_area_ha", bounds=(0.0001, 100)),
    shared.STATED_DENSITY,
    Option("height_m", bounds=HEIGHT),
    Option("own_a", bounds=(0.0001, 10)),
    Option("own_b", bounds=(1, 4)),
    Option("carbon_fraction", bounds=FRACTION),
    Option("root_carbon_fraction", bounds=FRACTION),
    Option("measured", ("standing", "felled"), "standing"),
    shared.WHICH_STEM,
    shared.WHICH_CENSUS,
    Option("status_codes", CODES),
    Option("other_status", OTHER_STATUS),
    Option("death_remarks", DEATH_REMARKS),
    Option("subplots", SUBPLOTS),
    Option("more_sizes", ("each", "mean", "last", "alone")),
    Option("groups", GROUPS),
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

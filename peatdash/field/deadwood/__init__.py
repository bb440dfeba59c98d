"""Carbon in fallen wood, by line intersect."""

from peatdash.caching import cached
from peatdash.field.deadwood.analysis import DeadWood
from peatdash.field.deadwood.hollows import is_hollow_diameter
from peatdash.field.kind import FieldKind, Option, labelled
from peatdash.field.survey import columns as shared
from peatdash.field.survey.texts import is_all_words
from peatdash.formats.tables import Column
from peatdash.formats.vocabulary import folded, words


class _TransectLength(Column):
    """Its key reads as "Length (m)", which yields to a header that names the transect."""

    @cached
    def names(self) -> tuple[str, ...]:
        return tuple(map(folded, (*self.label.values(), *self.aliases)))


class _Hollow(Column):
    """Its key reads as "Hollow", which may as well be yes or no, or a share."""

    @cached
    def names(self) -> tuple[str, ...]:
        return tuple(map(folded, (self.key, *self.label.values())))


COLUMNS = (
    shared.SITE,
    shared.BLOCK,
    shared.PLOT,
    shared.SUBPLOT,
    Column(
        "transect",
        "text",
        words("deadwood.header.transect"),
        labelled("deadwood.column.transect"),
        fallbacks=words("deadwood.header.transect_vague"),
        required=True,
        gaps=True,
    ),
    shared.CENSUS,
    _TransectLength(
        "length_m",
        aliases=words("deadwood.header.length"),
        label=labelled("deadwood.column.length_m"),
        fallbacks=words("deadwood.header.length_vague"),
        unit="m",
    ),
    Column(
        "diameter_cm",
        unshared=True,
        aliases=words("deadwood.header.diameter"),
        label=labelled("deadwood.column.diameter_cm"),
        fallbacks=(*words("deadwood.header.diameter_vague"), *shared.STEM_HEADERS),
        required=True,
        gaps=True,
        unit="cm",
    ),
    _Hollow(
        "hollow_cm",
        label=labelled("deadwood.column.hollow_cm"),
        takes=is_hollow_diameter,
        declines=is_all_words,
        unit="cm",
    ),
    shared.COUNT,
    shared.WOOD_DENSITY,
    shared.FORM,
)
OPTIONS = (
    Option("length_m", bounds=(1, 10_000)),
    shared.STATED_DENSITY,
    Option("carbon_fraction", bounds=shared.FRACTION),
    shared.WHICH_STEM,
    shared.WHICH_CENSUS,
    Option("more_sizes", ("mean", "each", "alone")),
)


KIND = FieldKind(
    "deadwood",
    COLUMNS,
    DeadWood,
    OPTIONS,
    template=("transect", "length_m", "diameter_cm", "wood_density"),
)

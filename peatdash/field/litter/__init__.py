"""Carbon in litter and understorey, from harvested quadrats, or in litterfall, from traps."""

from peatdash.field.kind import Context, FieldKind, Option, Options, labelled
from peatdash.field.litter import headers
from peatdash.field.litter.analysis import Litter
from peatdash.field.litter.bags import BAGS
from peatdash.field.litter.fall import Litterfall, is_from_traps
from peatdash.field.litter.frames import ask_if_plots_repeat
from peatdash.field.litter.masses import BASES
from peatdash.field.litter.parts import MORE_MASSES
from peatdash.field.litter.pools import POOLS, names_pools
from peatdash.field.litter.quadrats import PLACE, REPEATS
from peatdash.field.litter.result import FRACTIONS, WAYS
from peatdash.field.sieve import Sieve
from peatdash.field.survey import columns as shared
from peatdash.field.survey import naming
from peatdash.field.survey.flags import Flags
from peatdash.field.survey.places import Places
from peatdash.formats.tables import Column, InputTable
from peatdash.formats.vocabulary import words

_MASSES = {  # the headers of each, and its vaguer ones
    "dry_g": ("litter.header.dry", "litter.header.dry_vague"),
    "fresh_g": ("litter.header.fresh", "litter.header.fresh_vague"),
    "subsample_fresh_g": ("litter.header.subsample_fresh", "litter.header.subsample_fresh_vague"),
    "subsample_dry_g": ("litter.header.subsample_dry", "litter.header.subsample_dry_vague"),
}
_PLOT_HEADERS = (*shared.SUBPLOT.names, *shared.PLOT.names, *shared.PLOT.fallbacks)
COLUMNS = (
    Column(
        "quadrat",
        "text",
        words("litter.header.quadrat"),
        labelled("litter.column.quadrat"),
        fallbacks=(*words("litter.header.trap_name"), *_PLOT_HEADERS),
        required=True,
        gaps=True,
    ),
    shared.SITE,
    shared.BLOCK,
    shared.PLOT,
    shared.SUBPLOT,
    Column(
        "census",
        "text",
        label=shared.CENSUS.label,
        fallbacks=(*shared.DATE_HEADERS, *words("survey.header.visit"), *shared.CENSUS.fallbacks),
        takes=shared.CENSUS.takes,
    ),
    Column("exposure", "text", (), labelled("litter.column.exposure"), words("litter.header.days")),
    Column(
        "pool",
        "choice",
        words("litter.header.pool"),
        labelled("litter.column.pool"),
        fallbacks=words("litter.header.pool_vague"),
        choices=POOLS,
        takes=names_pools,
    ),
    Column(
        "area_m2",
        aliases=words("litter.header.area"),
        label=labelled("litter.column.area_m2"),
        fallbacks=words("litter.header.trap_area"),
        unit="m²",
        ask_unit=True,
    ),
    Column("frame_count", "whole", label=labelled("litter.column.frame_count")),
    Column("size", "text", (), labelled("litter.column.size"), words("litter.header.size")),
    *(
        Column(
            key,
            aliases=words(plain),
            label=labelled(f"litter.column.{key}"),
            fallbacks=words(vague),
            takes=headers.names(key),
            unit="g",
            ask_unit=True,
            unshared=key in ("dry_g", "fresh_g"),
        )
        for key, (plain, vague) in _MASSES.items()
    ),
    Column(
        "tare_g",
        label=labelled("litter.column.tare_g"),
        fallbacks=words("litter.header.tare"),
        takes=headers.names("tare_g"),
        unit="g",
    ),
    Column(
        "moisture_pct",
        "text",
        label=labelled("litter.column.moisture_pct"),
        fallbacks=words("litter.header.moisture"),
    ),
)
OPTIONS = (
    Option("area_m2", bounds=(0.01, 100)),
    Option("repeats", REPEATS),
    *(Option(key, bounds=shared.FRACTION) for key, _ in FRACTIONS.values()),
    Option("census", WAYS),
    Option("days", bounds=(1, 731)),
    Option("moisture_basis", BASES),
    Option("bag", BAGS),
    Option("tare_g", bounds=(0, 1e5)),
    Option("more_masses", MORE_MASSES),
)


def _analysed(table: InputTable, options: Options, context: Context) -> Litter | Litterfall:
    flags = Flags()
    table = naming.within_blocks(naming.carried_down(table, PLACE, flags), PLACE, flags)
    sieve = Sieve(table)
    sieve.drop_unnamed(PLACE)
    ask_if_plots_repeat(table, Places.of(table, PLACE, sieve.kept), options.choice("repeats"))
    way = options.choice("census")
    if way == "traps" or (not way and is_from_traps(table)):
        return Litterfall(sieve, options, context.factors, flags)
    return Litter(sieve, options, context.factors, flags)


KIND = FieldKind(
    "litter", COLUMNS, _analysed, OPTIONS, template=("quadrat", "pool", "area_m2", *_MASSES)
)

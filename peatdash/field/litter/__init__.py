"""Carbon in litter and understorey, from harvested quadrats."""

from peatdash.field.kind import FieldKind, Option, labelled
from peatdash.field.litter.analysis import Litter
from peatdash.field.litter.quadrats import REPEATS
from peatdash.field.litter.result import FRACTIONS, POOLS
from peatdash.field.survey.columns import FRACTION, PLOT, SITE, SUBPLOT
from peatdash.formats.tables import Column

_MASSES = {
    "dry_g": (
        "dry weight",
        "total dry mass",
        "total dry weight",
        "berat kering",
        "berat kering total",
    ),
    "fresh_g": (
        "fresh weight",
        "wet weight",
        "total fresh weight",
        "berat basah",
        "berat basah total",
    ),
    "subsample_fresh_g": ("subsample fresh weight", "berat basah contoh", "berat basah subsampel"),
    "subsample_dry_g": ("subsample dry weight", "berat kering contoh", "berat kering subsampel"),
}
COLUMNS = (
    SITE,
    PLOT,
    SUBPLOT,
    Column(
        "quadrat",
        "text",
        ("quadrat id", "frame", "kuadrat"),
        labelled("litter.column.quadrat"),
        required=True,
        gaps=True,
    ),
    Column(
        "pool",
        "choice",
        ("component",),
        labelled("litter.column.pool"),
        fallbacks=("type", "jenis"),
        choices=POOLS,
    ),
    Column(
        "area_m2",
        aliases=("frame area", "luas kuadrat", "luas"),
        label=labelled("litter.column.area_m2"),
        unit="m²",
        ask_unit=True,
    ),
    *(
        Column(
            key, aliases=aliases, label=labelled(f"litter.column.{key}"), unit="g", ask_unit=True
        )
        for key, aliases in _MASSES.items()
    ),
)
OPTIONS = (
    Option("area_m2", bounds=(0.01, 100)),
    Option("repeats", REPEATS),
    *(Option(key, bounds=FRACTION) for key, _ in FRACTIONS.values()),
)


KIND = FieldKind(
    "litter", COLUMNS, Litter, OPTIONS, template=("quadrat", "pool", "area_m2", *_MASSES)
)

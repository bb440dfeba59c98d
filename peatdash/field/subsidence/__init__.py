"""Subsidence poles: from readings to a rate and its carbon. See docs/field/water.md."""

from peatdash.field import series
from peatdash.field.kind import FieldKind, Option, labelled
from peatdash.field.subsidence.analysis import analyse
from peatdash.field.subsidence.poles import MEASURES
from peatdash.formats.tables import Column

_POLE = ("pole id", "pole name", "subsidence pole", "tiang", "patok", "kode tiang", "nama tiang")
_PLACE = ["well", "dipwell", "sumur", "station", "stasiun", "point", "titik", "name", "nama"]
_PLACE += ["site", "location", "lokasi"]
_READING = ["elevation", "surface elevation", "surface level", "ground level", "elevasi"]
_READING += ["elevasi permukaan", "distance to surface", "top to surface", "jarak ke permukaan"]
_READING += ["exposed length", "bacaan", "pembacaan"]
_VAGUE = ["subsidence", "subsidensi", "penurunan", "surface", "height", "tinggi", "level", "value"]
_VAGUE += ["distance", "jarak"]

KIND = FieldKind(
    "subsidence",
    columns=(
        Column("pole", "text", _POLE, label=labelled("subsidence.column.pole"), fallbacks=_PLACE),
        series.DATE,
        series.reading_column("reading", "subsidence.column.reading", _READING, _VAGUE),
    ),
    analyse=analyse,
    options=(
        Option("measures", tuple(MEASURES)),
        Option("reading_unit", tuple(series.METRES)),
        Option("wet_month", default=1, bounds=(1, 12)),
        Option("land", ("drained", "lightly_drained_forest"), "drained"),
        Option("drained_year", bounds=(1800, 2200)),
        Option("bulk_density", bounds=(0.01, 1)),
        Option("carbon_percent", bounds=(5, 70)),
        Option("oxidation_percent", bounds=(5, 100)),
    ),
    rules=series.RULES,
)

"""Dipwells: from water-level readings to the site's mean depth. See docs/field/water.md."""

from peatdash.field import series
from peatdash.field.dipwells.analysis import analyse
from peatdash.field.dipwells.depths import SIGNS
from peatdash.field.kind import FieldKind, Option, labelled
from peatdash.formats.tables import Column

_WELL = ["dipwell", "well id", "well name", "dipwell id", "piezometer", "sumur", "nama sumur"]
_WELL += ["kode sumur", "id sumur", "no sumur", "station", "stasiun", "titik pantau"]
_PLACE = ["logger", "sensor", "point", "titik", "name", "nama", "site", "location", "lokasi"]
_LEVEL = ["water table", "water table level", "water level", "groundwater level", "wtd", "wtl"]
_LEVEL += ["wt", "gwl", "gwater mean", "tmat", "tma", "tinggi muka air tanah", "tinggi muka air"]
_LEVEL += ["muka air tanah", "muka air", "kedalaman muka air", "depth to water", "water depth"]
_DISTANCE = ("distance to canal", "canal distance", "jarak kanal", "jarak dari kanal", "jarak")

KIND = FieldKind(
    "dipwells",
    columns=(
        Column("well", "text", _WELL, label=labelled("dipwells.column.well"), fallbacks=_PLACE),
        series.DATE,
        Column("time", "time", ("jam", "pukul"), label=labelled("series.time")),
        series.reading_column(
            "level",
            label="dipwells.column.level",
            names=_LEVEL,
            vague=("depth", "depth below surface", "kedalaman", "reading", "value"),
        ),
        Column(
            "distance_m", aliases=_DISTANCE, label=labelled("dipwells.column.distance"), unit="m"
        ),
    ),
    analyse=analyse,
    options=(
        Option("sign", tuple(SIGNS)),
        Option("depth_unit", tuple(series.METRES)),
        Option("suspect_wells", ("keep", "leave_out"), "keep"),
    ),
    rules=series.RULES,
    template=("well", "date", "level", "distance_m"),
)

"""Dipwells: from water-level readings to the site's mean depth. See docs/field/water.md."""

from peatdash.field import series
from peatdash.field.dipwells import columns
from peatdash.field.dipwells.analysis import analyse
from peatdash.field.dipwells.signs import SIGNS
from peatdash.field.kind import FieldKind, Option, labelled
from peatdash.formats.tables import Column
from peatdash.formats.vocabulary import words

KIND = FieldKind(
    "dipwells",
    columns=(
        Column(
            "well",
            "text",
            words("dipwells.well"),
            label=labelled("dipwells.column.well"),
            fallbacks=words("dipwells.vague_well"),
        ),
        series.DATE,
        Column("time", "time", words("series.time"), label=labelled("series.time")),
        series.reading_column(
            "level",
            label="dipwells.column.level",
            names=words("dipwells.level"),
            vague=words("dipwells.vague_level"),
            made_from=columns.LEVEL_WORDS,
        ),
        Column(
            "distance_m",
            aliases=words("dipwells.distance"),
            label=labelled("dipwells.column.distance"),
            unit="m",
        ),
        *columns.ZERO_COLUMNS,
        *series.SIDES,
    ),
    analyse=analyse,
    options=(
        Option("sign", tuple(SIGNS)),
        Option("depth_unit", tuple(series.METRES)),
        Option("suspect_wells", ("keep", "leave_out"), "keep"),
        columns.MEASURED_FROM,
        columns.STICK_UP_M,
        columns.GROUND_LEVEL_M,
        columns.SENSOR_DEPTH_M,
        columns.OFFSET,
        series.MARKED_READINGS,
        columns.FLOODED_READINGS,
        columns.ODD_READINGS,
        series.OTHER_PLACES,
    ),
    rules=series.RULES,
    template=("well", "date", "level", "distance_m"),
)

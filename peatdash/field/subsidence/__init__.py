"""Subsidence poles: from readings to a rate and its carbon. See docs/field/water.md."""

from dataclasses import replace

from peatdash.field import series
from peatdash.field.kind import FieldKind, Option, labelled
from peatdash.field.subsidence.analysis import analyse
from peatdash.field.subsidence.measures import MEASURES, TAPE_WORDS
from peatdash.field.subsidence.offsets import RESETS
from peatdash.formats.tables import Column
from peatdash.formats.vocabulary import words

_READING = series.reading_column(
    "reading",
    label="subsidence.column.reading",
    names=words("subsidence.reading"),
    vague=words("subsidence.vague_reading"),
    made_from=TAPE_WORDS,
)
KIND = FieldKind(
    "subsidence",
    columns=(
        Column(
            "pole",
            "text",
            words("subsidence.pole"),
            label=labelled("subsidence.column.pole"),
            fallbacks=words("subsidence.vague_pole"),
        ),
        series.DATE,
        replace(_READING, role=labelled("subsidence.column.any_reading")),
        series.length_column(
            "offset",
            labelled("subsidence.column.offset"),
            words("common.offset"),
            words("subsidence.offset"),
        ),
        *series.SIDES,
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
        RESETS,
        series.MARKED_READINGS,
        series.OTHER_PLACES,
    ),
    rules=series.RULES,
    template=("pole", "date", "reading"),
)

"""Dated readings at named places, from a long table or from one with a column for each place."""

from peatdash.field.series.codes import without_codes
from peatdash.field.series.columns import (
    DATE,
    RULES,
    SIDES,
    HeaderWords,
    length_column,
    reading_column,
    side_column,
)
from peatdash.field.series.gathering import gather, without_repeats
from peatdash.field.series.marks import MARKED_READINGS, without_marked
from peatdash.field.series.others import OTHER_PLACES, OtherKind, without_others
from peatdash.field.series.plots import MOST_DRAWN, coarsened, line_cm, plot_step
from peatdash.field.series.readings import Readings, Record, means_by
from peatdash.field.series.units import METRES, in_metres, stated_units
from peatdash.field.series.wording import first_and_last, iso, joined, period, some, with_error

__all__ = [
    "DATE",
    "MARKED_READINGS",
    "METRES",
    "MOST_DRAWN",
    "OTHER_PLACES",
    "RULES",
    "SIDES",
    "HeaderWords",
    "OtherKind",
    "Readings",
    "Record",
    "coarsened",
    "first_and_last",
    "gather",
    "in_metres",
    "iso",
    "joined",
    "length_column",
    "line_cm",
    "means_by",
    "period",
    "plot_step",
    "reading_column",
    "side_column",
    "some",
    "stated_units",
    "with_error",
    "without_codes",
    "without_marked",
    "without_others",
    "without_repeats",
]

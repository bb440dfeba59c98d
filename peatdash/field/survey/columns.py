"""The columns, options and bounds that several surveys have.

A column that only qualifies a row is text, so that a strange cell in it never costs the row. Its
headers are fallbacks, so that two of them in one file are no question.
"""

from peatdash.field.kind import Option, labelled
from peatdash.field.survey.visits import names_censuses
from peatdash.formats.tables import Column
from peatdash.formats.vocabulary import words
from peatdash.science.factors import PUBLISHED

FRACTION = (0.2, 0.7)  # of carbon in dry mass
DENSITY = (PUBLISHED["survey_limit.density_low"], PUBLISHED["survey_limit.density_high"])
CENSUSES = ("latest", "earliest", "together")
STEMS = ("girth", "diameter", "radius")
STATED_DENSITY = Option("wood_density", bounds=DENSITY)
WHICH_CENSUS = Option("census", CENSUSES)
WHICH_STEM = Option("stem", STEMS)

DATE_HEADERS = (*words("survey.header.visit_date"), *words("common.date"))
STEM_HEADERS = (
    *words("survey.header.girth"),
    *words("survey.header.girth_letter"),
    *words("survey.header.stem_radius"),
    *words("survey.header.first_size"),
)

SITE = Column("site", "text", (), labelled("survey.column.site"), words("survey.header.site"))
BLOCK = Column(
    "block", "text", label=labelled("survey.column.block"), fallbacks=words("survey.header.block")
)
PLOT = Column(
    "plot",
    "text",
    words("survey.header.plot"),
    labelled("survey.column.plot"),
    fallbacks=words("survey.header.plot_vague"),
)
SUBPLOT = Column(
    "subplot", "text", words("survey.header.subplot"), labelled("survey.column.subplot")
)
CENSUS = Column(
    "census",
    "text",
    label=labelled("survey.column.census"),
    fallbacks=(*words("survey.header.census"), *DATE_HEADERS, *words("survey.header.visit")),
    takes=names_censuses,
)
COUNT = Column(
    "count",
    "text",
    label=labelled("survey.column.count"),
    fallbacks=words("survey.header.count"),
    unshared=True,
)
FORM = Column(
    "form", "text", label=labelled("survey.column.form"), fallbacks=words("survey.header.form")
)
WOOD_DENSITY = Column(
    "wood_density",
    aliases=words("survey.header.wood_density"),
    label=labelled("survey.column.wood_density"),
    fallbacks=words("survey.header.density_vague"),
    unit="g/cm³",
)

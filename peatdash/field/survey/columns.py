"""The columns, options and bounds that several surveys have."""

from peatdash.field.kind import Option, labelled
from peatdash.formats.tables import Column
from peatdash.science.factors import PUBLISHED

FRACTION = (0.2, 0.7)  # of carbon in dry mass
DENSITY = (PUBLISHED["survey_limit.density_low"], PUBLISHED["survey_limit.density_high"])
STATED_DENSITY = Option("wood_density", bounds=DENSITY)
_PLOT_NAMES = ("plot id", "plot no", "plot name", "petak", "no plot", "nama plot", "kode plot")
SITE = Column("site", "text", ("site id", "site name"), labelled("survey.column.site"))
PLOT = Column("plot", "text", _PLOT_NAMES, labelled("survey.column.plot"))
SUBPLOT = Column("subplot", "text", ("subplot id", "subpetak"), labelled("survey.column.subplot"))
WOOD_DENSITY = Column(
    "wood_density",
    aliases=("wd", "berat jenis", "berat jenis kayu", "bj", "specific gravity"),
    label=labelled("survey.column.wood_density"),
    fallbacks=("density", "kerapatan"),
    unit="g/cm³",
)

"""Peat cores: carbon stock, peat depth and carbon density. Probes give the depth alone."""

from peatdash.field.cores.analysis import Cores
from peatdash.field.cores.columns import COLUMNS
from peatdash.field.cores.datum import DATUMS
from peatdash.field.cores.minerals import DENSE_BASE
from peatdash.field.cores.probes import Probes, probed_key
from peatdash.field.cores.rods import ABOVE_GROUND
from peatdash.field.kind import Context, FieldKind, Option, Options
from peatdash.field.survey.columns import WHICH_CENSUS
from peatdash.formats.tables import InputTable
from peatdash.science.warren import EQUATIONS


def _analysed(table: InputTable, options: Options, context: Context) -> Cores | Probes:
    if key := probed_key(table):
        return Probes(table, key, options, context)
    return Cores(table, options, context)


KIND = FieldKind(
    "cores",
    COLUMNS,
    _analysed,
    options=(
        Option("equation", EQUATIONS, "eq2"),
        Option("interval_unit", ("cm", "m")),
        Option("area_ha", bounds=(0.01, 1e8)),
        Option("depths", DATUMS),
        Option("dense_base", DENSE_BASE),
        WHICH_CENSUS,
        Option("above_ground", ABOVE_GROUND),
    ),
    template=("core", "top_m", "bottom_m", "bulk_density", "carbon", "total_depth_m"),
)

"""Peat cores: carbon stock, peat depth and carbon density."""

from peatdash.field.cores.analysis import Cores
from peatdash.field.cores.columns import COLUMNS
from peatdash.field.kind import FieldKind, Option
from peatdash.science.warren import EQUATIONS

KIND = FieldKind(
    "cores",
    COLUMNS,
    Cores,
    options=(
        Option("equation", EQUATIONS, "eq2"),
        Option("interval_unit", ("cm", "m")),
        Option("area_ha", bounds=(0.01, 1e8)),
    ),
    template=("core", "top_m", "bottom_m", "bulk_density", "carbon", "total_depth_m"),
)

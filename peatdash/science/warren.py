"""Carbon density from bulk density: Warren et al. (2012), the discussion paper.

Both densities are in kg/m³, whatever its abstract says. The equations hold above 40% carbon.
"""

import numpy as np
from numpy.typing import ArrayLike

from peatdash.arrays import Array
from peatdash.science.factors import Factors, factor_rows

EQUATIONS = ("eq2", "eq1")
T_HA_PER_KG_M2 = 10


def carbon_density(f: Factors, equation: str, bulk_kg_m3: ArrayLike) -> Array:
    density: Array = f[f"warren.slope.{equation}"] * np.asarray(bulk_kg_m3)
    return density + float(f[f"warren.intercept.{equation}"])


def stock_error_tc_ha(equation: str, bulk_kg_m3: Array, thickness_m: Array) -> float:
    """From Table 2's standard errors. One slope and one intercept serve every layer, so their
    errors do not average out; they are taken as independent, which overstates the result."""
    rows = (factor_rows()[f"warren.{name}.{equation}"] for name in ("slope", "intercept"))
    slope, intercept = ((row.high or 0) - row.value for row in rows)
    return float(
        np.hypot(slope * bulk_kg_m3 @ thickness_m, intercept * thickness_m.sum()) * T_HA_PER_KG_M2
    )

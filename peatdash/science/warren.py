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
    return density + f[f"warren.intercept.{equation}"]


def stock_error_tc_ha(equation: str, bulk_kg_m3: Array, thickness_m: Array) -> float:
    """From Table 2's standard errors. One slope and one intercept serve every layer, so their
    errors do not average out; they are taken as independent, which overstates the result."""
    from_slope = factor_rows()[f"warren.slope.{equation}"].error * bulk_kg_m3 @ thickness_m
    from_intercept = factor_rows()[f"warren.intercept.{equation}"].error * thickness_m.sum()
    return float(np.hypot(from_slope, from_intercept) * T_HA_PER_KG_M2)

"""From peat carbon to CO2-equivalents, with IPCC's (2013) factors for the other gases.

Each function gives t CO2e/ha by source. Carbon that leaves as CH4 is never also counted as CO2,
and CO, which has no warming potential in these sets, is left out.
"""

from typing import Any, NamedTuple

import numpy as np

from peatdash.science import ipcc
from peatdash.science.factors import Factors
from peatdash.science.kfcp import C_PER_CO2

GWP_SETS = ("SAR", "AR4", "AR5", "AR5_feedback", "AR6")
LAND_SOURCES = ("co2", "doc", "ch4_land", "ch4_ditch", "n2o")
FIRE_SOURCES = ("fire_co2", "fire_ch4")
N2O_PER_N = 44 / 28
_KG = 1e-3


class GasRates(NamedTuple):
    """A hectare's yearly losses besides oxidation, in tonnes of the gas, or of C for DOC."""

    doc_c: Any
    ch4_land: Any
    ch4_ditch: Any
    n2o: Any

    @property
    def ch4_c(self) -> Any:
        return (self.ch4_land + self.ch4_ditch) * ipcc.C_PER_CH4


def warming(f: Factors, gwp: str) -> tuple[Any, Any]:
    """The 100-year warming potentials of CH4 and N2O."""
    return f[f"gwp.{gwp}.ch4"], f[f"gwp.{gwp}.n2o"]


def drained(f: Factors, use: str | None) -> GasRates:
    """Tables 2.2 to 2.5, for a land use of `ipcc.land_use`."""
    if use is None:
        return GasRates(0.0, 0.0, 0.0, 0.0)
    ditches = f["ipcc.ditch_share"]
    n2o_n = f[f"ipcc.n2o.{'forest' if use in ('plantation', 'acacia') else use}"]
    return GasRates(
        f["ipcc.doc.drained"],
        f[f"ipcc.ch4.{use}"] * (1 - ditches) * _KG,
        f["ipcc.ch4.ditch"] * ditches * _KG,
        n2o_n * N2O_PER_N * _KG,
    )


def rewetted(f: Factors) -> GasRates:
    """Chapter 3. Tier 1 has no ditches on rewetted land."""
    ch4 = f["ipcc.ch4_c.rewetted"] / ipcc.C_PER_CH4 * _KG
    return GasRates(f["ipcc.doc.rewetted"], ch4, 0.0, f["ipcc.n2o.rewetted"] * N2O_PER_N * _KG)


def blocked(f: Factors, before: GasRates) -> GasRates:
    """Rewetted land on a KFCP line (our rule), which pays for methane and claims nothing else.

    A lift of a centimetre would otherwise earn all of the N2O and the ditch CH4, though dammed
    canals still hold water.
    """
    land = rewetted(f).ch4_land * (1 - f["ipcc.ditch_share"])
    return before._replace(ch4_land=np.maximum(before.ch4_land, land))


def land_co2e(f: Factors, gwp: str, co2_c: Any, rates: GasRates) -> dict[str, Any]:
    ch4, n2o = warming(f, gwp)
    values = (
        co2_c / C_PER_CO2,
        rates.doc_c / C_PER_CO2,
        rates.ch4_land * ch4,
        rates.ch4_ditch * ch4,
        rates.n2o * n2o,
    )
    return dict(zip(LAND_SOURCES, values, strict=True))


def fire_co2e(f: Factors, gwp: str, carbon: Any, *, all_carbon: bool) -> dict[str, Any]:
    """Table 2.7. `carbon` is all that burnt, as for KFCP, or else IPCC's CO2-C alone."""
    fuel = carbon / (ipcc.smoke_carbon_g_kg(f) if all_carbon else f["ipcc.smoke.co2_c"])
    co2, ch4 = fuel * f["ipcc.smoke.co2_c"] / C_PER_CO2, fuel * f["ipcc.smoke.ch4"]
    return {"fire_co2": co2, "fire_ch4": ch4 * warming(f, gwp)[0]}

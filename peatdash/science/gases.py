"""From peat carbon to CO2-equivalents, with IPCC's (2013) factors for the other gases.

Each function gives t CO2e/ha by source. Carbon that leaves as CH4 is never also counted as CO2,
and CO, which has no warming potential in these sets, is left out.
"""

from dataclasses import dataclass, replace
from typing import Generic

import numpy as np

from peatdash.arrays import Array
from peatdash.science import ipcc
from peatdash.science.factors import Drawn, FactorSet, FloatOrDrawn
from peatdash.text.species import C_PER_CO2

GWP_SETS = ("SAR", "AR4", "AR5", "AR5_feedback", "AR6")
LAND_SOURCES = ("co2", "doc", "ch4_land", "ch4_ditch", "n2o")
FIRE_SOURCES = ("fire_co2", "fire_ch4")
N2O_PER_N = 44 / 28
_KG = 1e-3


@dataclass(frozen=True)
class GasRates(Generic[FloatOrDrawn]):
    """A hectare's yearly losses besides oxidation, in tonnes of the gas, or of C for DOC."""

    doc_c: FloatOrDrawn
    ch4_land: FloatOrDrawn
    ch4_ditch: FloatOrDrawn
    n2o: FloatOrDrawn

    @property
    def ch4_c(self) -> FloatOrDrawn:
        return (self.ch4_land + self.ch4_ditch) * ipcc.C_PER_CH4


def warming(f: FactorSet[FloatOrDrawn], gwp: str) -> tuple[FloatOrDrawn, FloatOrDrawn]:
    """The 100-year warming potentials of CH4 and N2O."""
    return f[f"gwp.{gwp}.ch4"], f[f"gwp.{gwp}.n2o"]


def drained(f: FactorSet[FloatOrDrawn], use: str | None) -> GasRates[FloatOrDrawn]:
    """Tables 2.2 to 2.5, for a land use of `ipcc.land_use`."""
    if use is None:
        return GasRates(doc_c=0.0, ch4_land=0.0, ch4_ditch=0.0, n2o=0.0)
    ditches = f["ipcc.ditch_share"]
    n2o_row = "forest" if use in ("plantation", "acacia") else use
    return GasRates(
        doc_c=f["ipcc.doc.drained"],
        ch4_land=f[f"ipcc.ch4.{use}"] * (1 - ditches) * _KG,
        ch4_ditch=f["ipcc.ch4.ditch"] * ditches * _KG,
        n2o=f[f"ipcc.n2o.{n2o_row}"] * N2O_PER_N * _KG,
    )


def rewetted(f: FactorSet[FloatOrDrawn]) -> GasRates[FloatOrDrawn]:
    """Chapter 3. Tier 1 has no ditches on rewetted land."""
    return GasRates(
        doc_c=f["ipcc.doc.rewetted"],
        ch4_land=f["ipcc.ch4_c.rewetted"] / ipcc.C_PER_CH4 * _KG,
        ch4_ditch=0.0,
        n2o=f["ipcc.n2o.rewetted"] * N2O_PER_N * _KG,
    )


def blocked(f: FactorSet[FloatOrDrawn], before: GasRates[FloatOrDrawn]) -> GasRates[FloatOrDrawn]:
    """Rewetted land on a KFCP line (our rule), which pays for methane and claims nothing else.

    A lift of a centimetre would otherwise earn all of the N2O and the ditch CH4, though dammed
    canals still hold water.
    """
    land = rewetted(f).ch4_land * (1 - f["ipcc.ditch_share"])
    return replace(before, ch4_land=np.maximum(before.ch4_land, land))


def land_co2e(
    f: FactorSet[FloatOrDrawn], gwp: str, co2_c: FloatOrDrawn, rates: GasRates[FloatOrDrawn]
) -> dict[str, FloatOrDrawn]:
    """By each of `LAND_SOURCES`."""
    ch4, n2o = warming(f, gwp)
    return {
        "co2": co2_c / C_PER_CO2,
        "doc": rates.doc_c / C_PER_CO2,
        "ch4_land": rates.ch4_land * ch4,
        "ch4_ditch": rates.ch4_ditch * ch4,
        "n2o": rates.n2o * n2o,
    }


def fire_co2e(
    f: FactorSet[Drawn], gwp: str, carbon: Array, *, all_carbon: bool
) -> dict[str, Array]:
    """Table 2.7. `carbon` is all that burnt, as for KFCP, or else IPCC's CO2-C alone."""
    if all_carbon:
        fuel = carbon / ipcc.smoke_carbon_g_kg(f)
    else:
        fuel = carbon / f["ipcc.smoke.co2_c"]
    ch4, _ = warming(f, gwp)
    return {
        "fire_co2": fuel * f["ipcc.smoke.co2_c"] / C_PER_CO2,
        "fire_ch4": fuel * f["ipcc.smoke.ch4"] * ch4,
    }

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

    def on(self, share: FloatOrDrawn) -> "GasRates[FloatOrDrawn]":
        """Where only a share of the hectare gives them off."""
        return GasRates(
            self.doc_c * share, self.ch4_land * share, self.ch4_ditch * share, self.n2o * share
        )

    def plus(self, other: "GasRates[FloatOrDrawn]") -> "GasRates[FloatOrDrawn]":
        return GasRates(
            doc_c=self.doc_c + other.doc_c,
            ch4_land=self.ch4_land + other.ch4_land,
            ch4_ditch=self.ch4_ditch + other.ch4_ditch,
            n2o=self.n2o + other.n2o,
        )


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


def at_depth(f: FactorSet[Drawn], use: str | None, depth_m: Drawn) -> GasRates[Drawn]:
    """Drained land whose methane rises evenly to that of rewetted land as it gets wetter (ours).

    Ditches and N2O keep their drained factors, since dammed canals still hold water.
    """
    before = drained(f, use)
    if use in ipcc.WET_CROPS:
        return before
    wet_land = rewetted(f).ch4_land * (1 - f["ipcc.ditch_share"])
    excess = np.maximum(wet_land - before.ch4_land, 0.0)
    starts_m, full_m = f["dams.methane_starts"], f["dams.methane_full"]
    wetness = np.clip((starts_m - depth_m) / (starts_m - full_m), 0.0, 1.0)
    return replace(before, ch4_land=before.ch4_land + wetness * excess)


def peat_co2e(
    f: FactorSet[Drawn], gwp: str, rates: GasRates[Drawn], *, all_carbon: Drawn, co2_c: Drawn | None
) -> dict[str, Drawn]:
    """A year's gases by source, for a stratum or an estate's block alike.

    `all_carbon` is a loss such as KFCP's, which holds the dissolved carbon and that in methane.
    `co2_c` is one such as Couwenberg's, which holds neither. Where both are given, the one that
    comes to more counts.
    """
    apart_from_methane = np.maximum(all_carbon - rates.ch4_c, 0.0)
    if co2_c is None:
        return land_co2e(f, gwp, apart_from_methane, replace(rates, doc_c=0.0))
    co2_alone = co2_c + rates.doc_c > apart_from_methane
    rates = replace(rates, doc_c=np.where(co2_alone, rates.doc_c, 0.0))
    return land_co2e(f, gwp, np.where(co2_alone, co2_c, apart_from_methane), rates)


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

"""Tier 1 of the IPCC (2013) Wetlands Supplement, for tropical peat."""

from peatdash.science.factors import FactorSet, FloatOrDrawn

CROPS = ("plantation", "oil_palm", "acacia", "sago", "cropland", "rice", "grassland")
WET_CROPS = ("sago", "rice")  # grown wet, so that no water-table line describes them
C_PER_CO = 12 / 28
C_PER_CH4 = 12 / 16


def land_use(cover: str, crop: str | None) -> str | None:
    """The row of IPCC's tables for a KFCP class. Undrained class A has none."""
    if cover == "E":
        return crop or "plantation"
    return None if cover == "A" else "forest"


def oxidation(f: FactorSet[FloatOrDrawn], cover: str, crop: str | None = None) -> FloatOrDrawn:
    """Table 2.1, t C/ha/yr. It is CO2 alone, without dissolved carbon."""
    use = land_use(cover, crop)
    return f[f"ipcc.co2.{use}"] if use else 0.0


def fire(f: FactorSet[FloatOrDrawn], *, prescribed: bool = False) -> FloatOrDrawn:
    """Tables 2.6 and 2.7: t C/ha released as CO2 by one fire, whatever its number."""
    fuel = f["ipcc.fuel.prescribed"] if prescribed else f["ipcc.fuel.wildfire"]
    return fuel * f["ipcc.smoke.co2_c"] / 1e3


def smoke_carbon_g_kg(f: FactorSet[FloatOrDrawn]) -> FloatOrDrawn:
    """All the carbon in the CO2, CO and CH4 from a kilogram of burnt peat (Table 2.7)."""
    return f["ipcc.smoke.co2_c"] + f["ipcc.smoke.co"] * C_PER_CO + f["ipcc.smoke.ch4"] * C_PER_CH4


def fire_all_carbon(f: FactorSet[FloatOrDrawn]) -> FloatOrDrawn:
    """t C/ha from one wildfire with CO and CH4 counted, as they are in KFCP's fire factors."""
    return f["ipcc.fuel.wildfire"] * smoke_carbon_g_kg(f) / 1e3

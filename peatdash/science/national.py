"""KLHK's land-cover classes, and the peat factors of Indonesia's 2022 Forest Reference Level."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from peatdash.science.factors import Factors, context_table
from peatdash.science.kfcp import C_PER_CO2, T_HA_M_PER_G_CM3


@dataclass(frozen=True)
class KlhkClass:
    code: int
    name: Mapping[str, str]
    frl: str | None
    land_cover: str | None  # our default KFCP class; None where there is no factor
    near_canal: str | None
    crop: str | None


@cache
def klhk_classes() -> dict[int, KlhkClass]:
    return {
        int(row["code"]): KlhkClass(
            int(row["code"]),
            {"en": row["en"], "id": row["id"]},
            *(row[key] or None for key in ("frl", "land_cover", "near_canal", "crop")),
        )
        for row in context_table("klhk_classes")
    }


def oxidation(f: Factors, code: int | None) -> float | None:
    """t C/ha/yr, or None where the class is unknown or has no factor."""
    key = klhk_classes()[code].frl if code else None
    return float(f[f"frl.{key}"] * C_PER_CO2) if key else None


def fire(f: Factors) -> float:
    """t C/ha released as CO2 by one peat fire."""
    burnt = f["frl.fire.depth"] * f["frl.fire.density"] * f["frl.fire.combustion"]
    return float(burnt * T_HA_M_PER_G_CM3 * f["frl.fire.co2"] / 1e3 * C_PER_CO2)

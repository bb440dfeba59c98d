"""KLHK's land-cover classes, and the peat factors of Indonesia's 2022 Forest Reference Level."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from peatdash.science.factors import Factors, context_table
from peatdash.science.kfcp import T_HA_M_PER_G_CM3
from peatdash.text.species import C_PER_CO2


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
    classes = {}
    for row in context_table("klhk_classes"):
        code = int(row["code"])
        classes[code] = KlhkClass(
            code=code,
            name={"en": row["en"], "id": row["id"]},
            frl=row["frl"] or None,
            land_cover=row["land_cover"] or None,
            near_canal=row["near_canal"] or None,
            crop=row["crop"] or None,
        )
    return classes


def oxidation(f: Factors, code: int | None) -> float | None:
    """t C/ha/yr, or None where the class is unknown or has no factor."""
    if code is None:
        return None
    key = klhk_classes()[code].frl
    if key is None:
        return None
    return f[f"frl.{key}"] * C_PER_CO2


def fire(f: Factors) -> float:
    """t C/ha released as CO2 by one peat fire."""
    burnt = f["frl.fire.depth"] * f["frl.fire.density"] * f["frl.fire.combustion"]
    return burnt * T_HA_M_PER_G_CM3 * f["frl.fire.co2"] / 1e3 * C_PER_CO2

"""Blocks from a scenario's plantation strata, and strata from an estate's blocks."""

from peatdash.model.estate.inputs import Estate
from peatdash.model.scenario import ASSUMED, Scenario

_SHARED = {"name", "area_ha", "crop", "drained_year", "peat_depth_m", "water_table_depth_m"}


def from_strata(scenario: Scenario, settings: Estate) -> Estate:
    """Class E strata alone. What a stratum does not say stays missing."""
    strata = [stratum for stratum in scenario.strata if stratum.land_cover == "E"]
    return settings.changed(
        name=scenario.name,
        illustrative=any(stratum.sources.get("area_ha") == ASSUMED for stratum in strata),
        outlet_level_m=None,
        blocks=[stratum.model_dump(include=_SHARED, exclude_none=True) for stratum in strata],
    )


def as_strata(scenario: Scenario, estate: Estate, name: str) -> Scenario:
    """A planting year stands in for a missing drainage year, and is marked as assumed."""
    strata = []
    for block in estate.blocks:
        values = block.model_dump(include=_SHARED, exclude_none=True)
        assumed = sorted(values.keys() - {"name"}) if estate.illustrative else []
        if block.drained_year is None and block.planted_year is not None:
            values["drained_year"] = block.planted_year
            assumed.append("drained_year")
        strata.append(values | {"land_cover": "E", "sources": dict.fromkeys(assumed, ASSUMED)})
    return scenario.changed(
        name=name, unit=None, strata=strata, excluded=(), taken_as_peat=False, estate=estate
    )

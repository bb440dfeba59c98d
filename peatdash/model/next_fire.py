"""What one more fire would release, if it burnt all of a kind of land."""

from collections.abc import Sequence

import numpy as np

from peatdash.model.scenario import Scenario
from peatdash.model.tier2 import Assessment
from peatdash.science import gases
from peatdash.text.species import C_PER_CO2

_KINDS = {"D": "burnt", "C": "forest", "B": "forest", "E": "cropped"}  # class A does not burn


def next_fire_tc(
    scenario: Scenario, strata: Sequence[Assessment], *, all_gases: bool
) -> dict[str, float]:
    """By kind of land, for the kinds that the unit has. All gases are t CO2e × 12/44."""
    f = scenario.factors
    totals: dict[str, float] = {}
    for cover, kind in _KINDS.items():
        for each in strata:
            stratum = each.stratum
            if stratum.land_cover == cover:
                stock = (stratum.peat_depth_m or np.inf) * stratum.peat_carbon_tc_ha_m(f)
                burnt = min(each.next_fire_tc_ha, stock) * stratum.area_ha
                totals[kind] = totals.get(kind, 0.0) + burnt
    if not all_gases:
        return totals
    smoke = gases.fire_co2e(f, scenario.accounting.gwp, np.ones(1), all_carbon=True)
    per_tc = sum(tco2e.item() for tco2e in smoke.values()) * C_PER_CO2
    return {kind: tc * per_tc for kind, tc in totals.items()}

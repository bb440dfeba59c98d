"""The engine's figures for a stratum's water, which are saved as the formulas' results."""

from dataclasses import dataclass
from math import isfinite

from peatdash.model.blocking.profile import Profile, WaterField, geometry
from peatdash.model.scenario import Scenario, Stratum


@dataclass(frozen=True)
class StratumWater:
    """Depth at each place is `scale` × the distance equation's depth + `level_m`."""

    stratum: Stratum
    field: WaterField
    natural_m: float  # the mean by the equation alone, or 0 where that does not apply
    scale: float
    level_m: float
    depth_m: float
    deepest_m: float
    ceiling_m: float | None  # the deepest water that the project leaves; None if it lifts none
    lift_m: float
    stock_tc_ha: float | None

    def lift_at(self, depth_m: float) -> float:
        if self.ceiling_m is None:
            return 0.0
        return max(0.0, depth_m - self.ceiling_m)


def stratum_water(scenario: Scenario, stratum: Stratum) -> StratumWater:
    f = scenario.factors
    profile = Profile(f, [stratum])
    field = profile.field(scenario.project)
    ceiling_m = profile.ceiling_m(scenario.project).item()

    natural_m = 0.0
    if geometry(stratum) is not None:
        unscaled = stratum.model_copy(update={"water_table_depth_m": None})
        natural_m = Profile(f, [unscaled]).mean_depth_m.item()
    stock_tc_ha = None
    if stratum.peat_depth_m is not None:
        stock_tc_ha = stratum.peat_depth_m * stratum.peat_carbon_tc_ha_m(f)
    return StratumWater(
        stratum=stratum,
        field=field,
        natural_m=natural_m,
        scale=profile.scale.item(),
        level_m=profile.level.item(),
        depth_m=profile.mean_depth_m.item(),
        deepest_m=float(field.water.depth_m[field.share > 0].max()),
        ceiling_m=ceiling_m if isfinite(ceiling_m) else None,
        lift_m=float((field.water.lift_m * field.share).sum()),
        stock_tc_ha=stock_tc_ha,
    )

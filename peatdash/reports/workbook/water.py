"""The engine's figures for a stratum's water, which are saved as the formulas' results."""

from dataclasses import dataclass
from math import isfinite

import numpy as np

from peatdash.arrays import Array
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
    served_share: float
    served_depth_m: float  # the mean where the blocked canals serve; `depth_m` if nowhere
    rest_depth_m: float  # and likewise where they do not
    ceiling_m: float | None  # the deepest water that the project leaves; None if it lifts none
    lift_m: float  # the mean on the served land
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
    depth_m = profile.mean_depth_m.item()
    served, rest = _sides(stratum, field)
    served_depth_m = rest_depth_m = depth_m
    if geometry(stratum) == "distance_bands":  # any other stratum is served evenly
        served_depth_m = _mean(field.water.depth_m, served, if_none=depth_m)
        rest_depth_m = _mean(field.water.depth_m, rest, if_none=depth_m)
    return StratumWater(
        stratum=stratum,
        field=field,
        natural_m=natural_m,
        scale=profile.scale.item(),
        level_m=profile.level.item(),
        depth_m=depth_m,
        deepest_m=float(field.water.depth_m[field.share > 0].max()),
        served_share=float(served.sum() / (served.sum() + rest.sum())),
        served_depth_m=served_depth_m,
        rest_depth_m=rest_depth_m,
        ceiling_m=ceiling_m if isfinite(ceiling_m) else None,
        lift_m=_mean(field.water.lift_m, served, if_none=0.0),
        stock_tc_ha=stock_tc_ha,
    )


def _sides(stratum: Stratum, field: WaterField) -> tuple[Array, Array]:
    """Each cell's share of the area: where the blocked canals serve it, and where they do not."""
    if stratum.partly_blocked:
        return field.sides()
    nowhere = np.zeros_like(field.share)
    if stratum.blocked:
        return field.share, nowhere
    return nowhere, field.share


def _mean(values: Array, share: Array, *, if_none: float) -> float:
    if share.sum() == 0:
        return if_none
    return float((values * share).sum() / share.sum())

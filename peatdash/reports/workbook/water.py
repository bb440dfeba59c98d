"""The engine's figures for a stratum's water, which are saved as the formulas' results."""

from dataclasses import dataclass
from math import exp, isfinite

import numpy as np

from peatdash.arrays import Array
from peatdash.model.blocking.lifts import ToTarget, WaterField
from peatdash.model.blocking.profile import Profile, geometry
from peatdash.model.blocking.start import Start
from peatdash.model.scenario import Scenario, Stratum
from peatdash.science import kfcp


@dataclass(frozen=True)
class StratumWater:
    """Depth at each place is `scale` × the equation's depth + `level_m`, within the peat."""

    stratum: Stratum
    start: Start
    natural_m: float  # the mean by the equation alone, or 0 where that does not apply
    scale: float
    level_m: float
    whole_depth_m: float  # the mean, whatever the depth of the peat
    depth_m: float
    deepest_m: float
    served_share: float
    served_depth_m: float  # the mean where the blocked canals serve; `depth_m` if nowhere
    rest_depth_m: float  # and likewise where they do not
    target_m: float | None  # None where there is none, or the land is left out
    ceiling_m: float | None  # the same, or deeper with a reach
    lift_m: float  # the mean on the served land
    stock_tc_ha: float | None

    def lift_at(self, depth_m: float) -> float:
        if self.ceiling_m is None:
            return 0.0
        return max(0.0, depth_m - self.ceiling_m)

    def distance_of(self, depth_m: float) -> float:
        """How far from a canal the water is as shallow as this. The scale must be above 0."""
        k, x0 = kfcp.drawdown(self.start.scenario.factors, self.stratum.land_cover)
        return x0 * exp(-depth_m / (self.scale * k))


def stratum_water(scenario: Scenario, stratum: Stratum) -> StratumWater:
    f = scenario.factors
    start = Start.of(scenario, [stratum])
    profile = start.profile
    field = ToTarget().field(start)
    held = field.waters.held

    natural_m = 0.0
    if geometry(stratum) is not None:
        unscaled = stratum.model_copy(update={"water_table_depth_m": None})
        natural_m = Profile(f, [unscaled]).mean_depth_m.item()
    stock_tc_ha = None
    if stratum.peat_depth_m is not None:
        stock_tc_ha = stratum.peat_depth_m * stratum.peat_carbon_tc_ha_m(f)
    depth_m = float((held.depth_m * field.share).sum())
    served, rest = _sides(stratum, field)
    served_depth_m = rest_depth_m = depth_m
    if geometry(stratum) == "distance_bands":  # any other stratum is served evenly
        served_depth_m = _mean(held.depth_m, served, if_none=depth_m)
        rest_depth_m = _mean(held.depth_m, rest, if_none=depth_m)
    return StratumWater(
        stratum=stratum,
        start=start,
        natural_m=natural_m,
        scale=profile.scale.item(),
        level_m=profile.level.item(),
        whole_depth_m=profile.mean_depth_m.item(),
        depth_m=depth_m,
        deepest_m=float(held.depth_m[field.share > 0].max()),
        served_share=float(served.sum() / (served.sum() + rest.sum())),
        served_depth_m=served_depth_m,
        rest_depth_m=rest_depth_m,
        target_m=_finite(start.target_m),
        ceiling_m=_finite(start.ceiling_m),
        lift_m=_mean(held.lift_m[1], served, if_none=0.0),
        stock_tc_ha=stock_tc_ha,
    )


def _finite(depth_m: Array) -> float | None:
    return float(depth_m.item()) if isfinite(depth_m.item()) else None


def _sides(stratum: Stratum, field: WaterField) -> tuple[Array, Array]:
    """Each cell's share of the area: where the blocked canals serve it, and where they do not."""
    if stratum.partly_blocked:
        cells = field.share.shape[1]
        served = np.where(np.arange(cells) < cells // 2, field.share, 0.0)
        return served, field.share - served
    nowhere = np.zeros_like(field.share)
    if stratum.blocked:
        return field.share, nowhere
    return nowhere, field.share


def _mean(values: Array, share: Array, *, if_none: float) -> float:
    if share.sum() == 0:
        return if_none
    return float((values * share).sum() / share.sum())

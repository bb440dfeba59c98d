"""How much of a benefit lasts. Where the peat runs out anyway, a project only delays the loss.

After Verra's VM0033, what counts at each place is no more than the difference that is left at
year 100.
"""

from dataclasses import replace

import numpy as np

from peatdash.arrays import Array
from peatdash.model.blocking.batch import batches
from peatdash.model.blocking.lifts import LiftRule
from peatdash.model.blocking.projection import Projection
from peatdash.model.scenario import Scenario, Stratum
from peatdash.science import kfcp
from peatdash.science.factors import Factors
from peatdash.science.rewetting import KFCP_LEVELS

_PANELS = 10  # enough for a share


def lasting_shares(
    scenario: Scenario, rule: LiftRule, projection: Projection, f: Factors | None = None
) -> dict[str, Array]:
    """By KFCP level, the share of each stratum's benefit within the cap: (stratum, line)."""
    shares = {level: np.ones((len(scenario.strata), rule.lines)) for level in KFCP_LEVELS}
    at_risk = np.array(
        [
            index
            for index, stratum in enumerate(scenario.strata)
            if _can_run_out(scenario, stratum, float(projection.deepest_m[index]))
        ],
        dtype=int,
    )
    horizon = int(scenario.factors["limit.stock_horizon"])
    thin = scenario.of_strata(scenario.strata[index] for index in at_risk)
    century = thin.model_copy(update={"years": horizon})
    for at, batch in batches(century, replace(rule, panels=_PANELS), f):
        for level in KFCP_LEVELS:
            lost = batch.losses[level].oxidation + batch.losses[level].fire
            gain = lost[:, :1] - lost
            in_period = gain[: scenario.years].sum(axis=0)
            lasting = np.clip(gain.sum(axis=0), 0.0, np.maximum(in_period, 0.0))
            whole, kept = ((each * batch.field.share).sum(axis=-1) for each in (in_period, lasting))
            share = np.divide(kept, whole, out=np.ones_like(whole), where=whole > 1e-9)
            shares[level][at_risk[at]] = np.minimum(share, 1.0).T
    return shares


def _can_run_out(scenario: Scenario, stratum: Stratum, deepest_m: float) -> bool:
    """A quick bound, which spares deep peat the run of a century."""
    f, cover = scenario.factors, stratum.land_cover
    if stratum.peat_depth_m is None or cover not in kfcp.PEAK_CLASSES:
        return False
    if scenario.reference.canal_erosion_m_yr > 0:
        return True
    oxidation = max(float(kfcp.loss_from_depth(f, each, deepest_m)) for each in (cover, "D"))
    fire = stratum.fire_probability * max(kfcp.fire_factor(f, cover, n) for n in (1, 2, 3))
    peak = f["limit.peak_years"] * kfcp.class_factor(f, cover, peak=True)
    most = f["limit.stock_horizon"] * (oxidation + fire) + peak
    return most > stratum.peat_depth_m * stratum.peat_carbon_tc_ha_m(f)

"""A scenario's results, laid back on the patches of its landscape."""

from dataclasses import dataclass

import numpy as np

from peatdash.arrays import Array
from peatdash.model.blocking.batch import batches
from peatdash.model.blocking.lifts import ToTarget, water_only
from peatdash.model.landscape.landscape import Landscape
from peatdash.model.scenario import Scenario


@dataclass(frozen=True)
class PatchRates:
    """For each patch, with NaN where there is no estimate. `avoidable` ignores fire prevention."""

    present_tc_ha_yr: Array
    avoidable_tc_ha: Array


def patch_rates(landscape: Landscape, scenario: Scenario) -> PatchRates:
    """Peat carbon under the level that `scenario` draws, which has no `blocked_bands`."""
    water_alone = water_only(scenario)
    values = np.full((2, len(landscape.survey.patches)), np.nan)
    for _, batch in batches(water_alone, ToTarget()):
        loss, share = batch.losses[scenario.reference.level], batch.field.share
        reference, project = (loss.oxidation + loss.fire).sum(axis=0)
        present = batch.losses["held"].oxidation[0, 0]
        both = np.array([np.broadcast_to(x, share.shape) for x in (present, reference - project)])
        for row, stratum in enumerate(batch.strata):
            part = landscape.parts.get(stratum.map_part)
            if part is None:
                continue
            if len(stratum.distance_bands) == share.shape[1]:
                values[:, part.patches] = both[:, row, part.bands]
            else:  # it has one water table throughout, or a stated spacing
                values[:, part.patches] = (both[:, row] @ share[row])[:, None]
    return PatchRates(present_tc_ha_yr=values[0], avoidable_tc_ha=values[1])

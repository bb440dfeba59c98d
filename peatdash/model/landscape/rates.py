"""A scenario's results, laid back on the patches of its landscape."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from peatdash.arrays import Array, Mask
from peatdash.caching import cached
from peatdash.model.blocking.batch import Batch, batches
from peatdash.model.blocking.lifts import ByDams, ToTarget, lift_lengths, water_only
from peatdash.model.blocking.profile import geometry
from peatdash.model.landscape.landscape import Landscape
from peatdash.model.landscape.strata import Part
from peatdash.model.scenario import Scenario, Stratum


class _ByDams(NamedTuple):
    present: Array
    avoided: Array
    ceiling: Array


class PatchRates:
    """Peat carbon for each patch, with NaN where there is no estimate.

    The scenario has no `blocked_bands`, so each figure is as if the patch's canal were blocked.
    Fire prevention and less erosion are in none of them.
    """

    def __init__(self, landscape: Landscape, scenario: Scenario) -> None:
        self._landscape = landscape
        self._scenario = water_only(scenario)

    @cached
    def area_ha(self) -> Array:
        """It follows a stratum's area where the user has changed that, and is 0 if not counted."""
        mapped_ha = self._landscape.survey.patches["area_ha"]
        area_ha = np.zeros(len(mapped_ha))
        for stratum, part in self._on_the_map():
            band_ha = np.array([area for _, area in stratum.distance_bands] or [stratum.area_ha])
            band_ha *= stratum.area_ha / band_ha.sum()
            ratio = band_ha / np.bincount(part.bands, mapped_ha[part.patches])
            area_ha[part.patches] = mapped_ha[part.patches] * ratio[part.bands]
        return area_ha

    @cached
    def is_cropped(self) -> Mask:
        cropped = np.zeros(len(self._landscape.survey.patches), dtype=bool)
        for stratum, part in self._on_the_map():
            cropped[part.patches] = stratum.land_cover == "E"
        return cropped

    @cached
    def is_beyond_canals(self) -> Mask:
        """Land that the canal map does not reach. What dams would avoid is not known."""
        beyond = np.zeros(len(self._landscape.survey.patches), dtype=bool)
        for stratum, part in self._on_the_map():
            beyond[part.patches] = stratum.is_beyond_canal_map and stratum.land_cover != "E"
        return beyond

    @property
    def present_tc_ha_yr(self) -> Array:
        return self._by_dams.present

    @property
    def dams_tc_ha(self) -> Array:
        """What the dams avoid in the middle case, under the answer's level."""
        return self._by_dams.avoided

    @property
    def ceiling_tc_ha(self) -> Array:
        """Under the same level, and on the same classes."""
        return self._by_dams.ceiling

    @cached
    def avoidable_tc_ha(self) -> Array:
        """With the target met, on cropped land too. This is for the released export fields."""
        values = self._blank()
        for _, batch in batches(self._scenario, ToTarget()):
            reference, project = _lost(batch, self._scenario.reference.level)
            self._lay(values, batch, reference - project)
        values[self.is_beyond_canals] = np.nan
        return values

    @cached
    def _by_dams(self) -> _ByDams:
        scenario = self._scenario
        found = _ByDams(self._blank(), self._blank(), self._blank())
        rule = ByDams((lift_lengths(scenario).middle,), with_ceiling=True)
        for _, batch in batches(scenario, rule):
            reference, with_dams, target_met = _lost(batch, scenario.reference.kfcp_level)
            self._lay(found.present, batch, batch.losses["held"].oxidation[0, 0])
            self._lay(found.avoided, batch, reference - with_dams)
            self._lay(found.ceiling, batch, reference - target_met)
        found.avoided[self.is_beyond_canals] = found.ceiling[self.is_beyond_canals] = np.nan
        return found

    def _on_the_map(self) -> Iterator[tuple[Stratum, Part]]:
        for stratum in self._scenario.strata:
            if part := self._landscape.parts.get(stratum.map_part):
                yield stratum, part

    def _blank(self) -> Array:
        return np.full(len(self._landscape.survey.patches), np.nan)

    def _lay(self, values: Array, batch: Batch, by_cell: Array) -> None:
        """Give the patches of a batch's strata their values, from (row, cell)."""
        share = batch.field.share
        by_cell = np.broadcast_to(by_cell, share.shape)
        for row, stratum in enumerate(batch.strata):
            part = self._landscape.parts.get(stratum.map_part)
            if part is None:
                continue
            if geometry(stratum) == "distance_bands":
                values[part.patches] = by_cell[row, part.bands]
            else:  # it has one water table throughout, or a stated spacing
                values[part.patches] = by_cell[row] @ share[row]


def _lost(batch: Batch, level: str) -> Array:
    """Over all the years, as (line, row, cell)."""
    loss = batch.losses[level]
    lost: Array = (loss.oxidation + loss.fire).sum(axis=0)
    return lost

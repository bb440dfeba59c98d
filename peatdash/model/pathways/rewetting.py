"""What rewetting does to a pathway's years, with its target taken as met on all of the land."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from peatdash.arrays import Array
from peatdash.model.blocking.batch import Batch
from peatdash.model.blocking.lifts import ToTarget
from peatdash.model.blocking.start import Start
from peatdash.model.scenario import Scenario, Stratum


class Rewetting(NamedTuple):
    year: int  # in which the water starts to rise
    target_m: float


class RewettingEffect(NamedTuple):
    """For each year from the rewetting on."""

    kfcp_share: Array  # of the class factor that is still lost
    ipcc_tc_ha: Array


def effect(scenario: Scenario, land: Stratum, rewetting: Rewetting) -> RewettingEffect:
    """The share is project over reference oxidation under `held`, so with no lift it is 1."""
    whole = land.with_every_canal().model_copy(update={"blocked": True, "fire_probability": 0.0})
    plan = scenario.project.changed(water_table_target_m=rewetting.target_m, cropland_target_m=None)
    alone = scenario.model_copy(update={"start_year": rewetting.year, "project": plan})
    start = Start.of(alone, [whole])
    # The depth still stops at the base of the peat, but it is the pathway that runs out of peat.
    endless = start.land._replace(stock=np.full_like(start.land.stock, np.inf))
    batch = Batch(replace(start, land=endless), ToTarget())
    held, _ = batch.carbon("held")
    tier1, _ = batch.carbon("ipcc")
    reference, project = held[:, 0, 0], held[:, 1, 0]
    share = np.divide(project, reference, out=np.ones(scenario.years), where=reference != 0)
    return RewettingEffect(share, tier1[:, 1, 0])

"""The engine's figures for a stratum's cells, which are saved as the formulas' results."""

from dataclasses import dataclass

import numpy as np

from peatdash.arrays import Array
from peatdash.model.blocking.batch import Batch
from peatdash.model.blocking.dams import Dams
from peatdash.model.blocking.lifts import DAM_LINES, ByDams
from peatdash.model.blocking.profile import geometry
from peatdash.model.blocking.start import Start
from peatdash.reports.workbook.grid import SheetRow
from peatdash.reports.workbook.water import StratumWater
from peatdash.science import kfcp
from peatdash.science.rewetting import Loss, simulate


@dataclass(frozen=True)
class PanelLayout:
    """The distances that `science.cells` lays a stratum's panels out by."""

    near_m: float
    far_m: float
    half_m: float
    split_m: float


@dataclass(frozen=True)
class StratumDams:
    """Only classes C and D have cells."""

    water: StratumWater
    geometry: str | None
    distances_m: list[float]
    cells: list[SheetRow]  # under the keys of `lifts.columns`, and `depth`
    lifted: bool  # whether the middle case lifts any served land, with the water table held

    @property
    def layout(self) -> PanelLayout | None:
        """None unless its cells run from a canal to mid-field."""
        if not self.cells or self.geometry not in ("canal_spacing_m", None):
            return None
        return _layout(self.water)


def stratum_dams(dams: Dams, water: StratumWater) -> StratumDams:
    stratum = water.stratum
    placed_by = geometry(stratum)
    if not water.start.sinks:
        return StratumDams(water, placed_by, [], [], lifted=False)

    # A sheet has the same rows for every stratum, so one with no split gets an empty panel.
    rule = ByDams.every_case(dams.scenario, breaks_m=(0.0,) if placed_by is None else ())
    batch = Batch(Start.of(dams.scenario, [stratum.with_every_canal()]), rule)
    held = batch.field.waters.held
    area_ha = stratum.area_ha * batch.field.share[0]
    served = stratum.served_by_band() if placed_by == "distance_bands" else stratum.served_share
    served_ha = area_ha * np.asarray(served)
    lost_tc_ha = _over_period(batch.losses["held"])
    bottomless = batch.land._replace(stock=np.array([[np.inf]]))
    series = {
        "depth": held.depth_m[0],
        "hectares": area_ha,
        "served_ha": served_ha,
        "loss": _over_period(simulate(bottomless, batch.field.waters, batch.plan)["held"])[0],
        "no_action": area_ha * lost_tc_ha[0],
    }
    for name, line in DAM_LINES.items():
        series[f"lift_{name}"] = held.lift_m[line, 0]
        series[name] = served_ha * (lost_tc_ha[0] - lost_tc_ha[line])
    cells: list[SheetRow] = [
        {key: float(values[at]) for key, values in series.items()} for at in range(len(area_ha))
    ]
    lifted = bool(((series["lift_middle"] > 0) & (served_ha > 0)).any())
    return StratumDams(water, placed_by, batch.field.distance_m[0].tolist(), cells, lifted)


def _over_period(loss: Loss) -> Array:
    """(line, cell), for a batch of one stratum."""
    total: Array = (loss.oxidation + loss.fire).sum(axis=0)[:, 0]
    return total


def _layout(water: StratumWater) -> PanelLayout:
    f = water.start.scenario.factors
    spacing_m = water.stratum.canal_spacing_m
    half_m = (spacing_m or f["dams.assumed_spacing"]) / 2
    near_m = min(f["limit.nearest_distance"], half_m)
    if spacing_m is None:
        return PanelLayout(near_m, half_m, half_m, split_m=near_m)
    _, x0 = kfcp.drawdown(f, water.stratum.land_cover)
    far_m = max(near_m, min(x0, half_m))
    if water.target_m is None or water.scale == 0:
        # With level water any split will do, but the engine's is far for a target at the surface.
        return PanelLayout(near_m, far_m, half_m, far_m if water.target_m == 0 else near_m)
    return PanelLayout(
        near_m, far_m, half_m, max(near_m, min(water.distance_of(water.target_m), far_m))
    )

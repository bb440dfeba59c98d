"""Where a plan's new dams would stand. Sites are indicative, and are to be fixed by levelling."""

from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from peatdash.arrays import Array
from peatdash.messages import InputError, Message
from peatdash.model.plan.inputs import PlanCanal
from peatdash.model.scenario import Scenario

MAX_SITES = 500_000


class SitedCanal(NamedTuple):
    """Shapes are in longitude and latitude, and the sites are in order along the line."""

    canal: PlanCanal
    line: Geometry
    sites: Array  # (site, longitude and latitude)


def sited_canals(scenario: Scenario) -> list[SitedCanal]:
    """Those of the plan that have a line, in its order. Raises `InputError`."""
    costs = scenario.dam_costs
    canals = [canal for canal in scenario.listed_canals if canal.line]
    needed = [canal.needed_dams(costs) for canal in canals]
    if sum(needed) > MAX_SITES:
        raise InputError(Message("plan.too_many_sites", count=sum(needed), limit=MAX_SITES))
    standing = shapely.get_parts(shapely.from_wkt(scenario.map.dams if scenario.map else None))
    sited = []
    lines = shapely.from_wkt([canal.line for canal in canals])
    for canal, line, count in zip(canals, lines, needed, strict=True):
        along = _places(canal, count)
        if canal.standing_dams:
            nearest = standing[np.argsort(shapely.distance(line, standing))[: canal.standing_dams]]
            taken = shapely.line_locate_point(line, nearest, normalized=True)
            along = _still_needed(along, taken, canal.new_dams(costs))
        points = shapely.line_interpolate_point(line, along, normalized=True)
        sited.append(SitedCanal(canal, line, shapely.get_coordinates(points)))
    return sited


def _places(canal: PlanCanal, count: int) -> Array:
    """As shares of the length: one in the middle of each equal step of fall."""
    steps = (np.arange(count) + 0.5) / max(count, 1)
    along, fall_m = np.array([(0.0, 0.0), *canal.fall]).T
    return np.asarray(np.interp(steps * fall_m[-1], fall_m, along)) if fall_m[-1] else steps


def _still_needed(along: Array, standing: Array, count: int) -> Array:
    """Each standing dam takes the place of the site nearest to it."""
    for place in standing[: len(along) - count]:
        along = np.delete(along, np.abs(along - place).argmin())
    return along[:count]

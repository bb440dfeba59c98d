"""The canals that a click on the plan's map can force in or out, and what their tooltips say."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
import shapely

from peatdash.model.blocking.costs import dam_price
from peatdash.model.landscape import plane
from peatdash.model.landscape.landscape import Landscape
from peatdash.model.landscape.mapped import MappedScenario
from peatdash.model.landscape.sums import LEAST_GAIN_TC
from peatdash.model.plan.by_canal import Candidates
from peatdash.model.plan.inputs import MOST_DRAWN, DamPlan
from peatdash.present.answer.main import dam_count
from peatdash.present.headline import rounded
from peatdash.present.maps.unit_scene import Coordinates, lines_of
from peatdash.present.money import Sum
from peatdash.present.plan.names import canal_name
from peatdash.text import Say

_DETAIL_M = 5.0

_traced: WeakKeyDictionary[Landscape, dict[str, dict[int, list[Coordinates]]]] = WeakKeyDictionary()


class Target(NamedTuple):
    number: int
    lines: list[Coordinates]
    tooltip: list[str]
    is_kept_open: bool


def targets(mapped: MappedScenario, candidates: Candidates, say: Say) -> list[Target]:
    """The longest in view, and any other that is chosen or forced."""
    scenario, landscape = mapped.entered, mapped.landscape
    asked = scenario.plan or DamPlan()
    lines = dict(_in_view(landscape, mapped.key))
    counts, gains_tc = candidates.new_dams, candidates.avoided_tc
    if asked.budget is None:  # as in the list, standing dams are then not deducted
        counts = candidates.needed_dams
        gains_tc = np.where(candidates.whole_tc < LEAST_GAIN_TC, 0.0, candidates.whole_tc)
    else:
        settled = candidates.chosen | np.isin(candidates.numbers, asked.forced_out)
        for index in np.flatnonzero(settled)[:MOST_DRAWN].tolist():
            if index not in lines:
                lines[index] = _lines(landscape, index)
    currency, price = scenario.dam_costs.currency, dam_price(scenario)
    found = []
    for index, drawn in lines.items():
        canal, dams = candidates.canals[index], int(counts[index])
        words = {
            "length": round(canal.length_km, 1),
            "dams": dam_count(dams, say),
            "cost": Sum(currency, dams * price),
            "avoided": rounded(say, float(gains_tc[index])),
        }
        tooltip = [canal_name(canal, say), say("plan.tip.figures", **words)]
        if canal.standing_dams:
            tooltip.append(say("plan.tip.standing", count=canal.standing_dams))
        if candidates.cropland_ha[index] > 0:
            tooltip.append(say("landscape.tip_cropland", area=candidates.cropland_ha[index]))
        if canal.number in (*asked.forced_in, *asked.forced_out):
            tooltip.append(say("plan.tip.let_go"))
        elif canal.number in mapped.blocked_numbers:
            tooltip.append(say("plan.tip.keep_open"))
        else:
            tooltip.append(say("plan.tip.block"))
        found.append(Target(canal.number, drawn, tooltip, canal.number in asked.forced_out))
    return found


def _in_view(landscape: Landscape, key: str) -> dict[int, list[Coordinates]]:
    """By their place among the whole canals."""
    kept = _traced.setdefault(landscape, {})
    if key not in kept:
        shapes = np.array([whole.shape for whole in landscape.survey.whole_canals], dtype=object)
        near = np.flatnonzero(shapely.intersects(shapes, landscape.surroundings(key)))
        longest = near[np.argsort(-shapely.length(shapes[near]))[:MOST_DRAWN]]
        kept[key] = {index: _lines(landscape, index) for index in longest.tolist()}
    return kept[key]


def _lines(landscape: Landscape, index: int) -> list[Coordinates]:
    return lines_of(
        plane.to_lon_lat(landscape.survey.whole_canals[index].shape.simplify(_DETAIL_M))
    )

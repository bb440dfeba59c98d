"""The parts of a result that weigh a decision: uncertainty, benefit, cost and alternatives."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from peatdash.arrays import Array
from peatdash.model.blocking.benefit import BAND_EDGES_M
from peatdash.model.blocking.costs import PARTS, illustrative
from peatdash.model.blocking.projection import Lines
from peatdash.model.outcome import Outcome
from peatdash.present.blocking import alternatives, benefit, causes, costs, peat_left, uncertainty
from peatdash.present.exhibits import Bars, Table
from peatdash.present.plan import listing
from peatdash.reports.json_data import JsonObject
from peatdash.reports.plain_text import as_blocks, exhibit_text
from peatdash.reports.run import dam_results
from peatdash.reports.run.unmapped import without_gains
from peatdash.science.rewetting import KFCP_LEVELS, LEVELS
from peatdash.text import Say
from peatdash.text.species import C_PER_CO2

LISTED_CANALS = 60
FULL_STRATA = 200  # beyond this, the parts that rerun the model many times wait to be asked for


class Extent(NamedTuple):
    draws: int | None
    full: bool


def before_and_after(pair: Array) -> dict[str, float]:
    return {"before": float(pair[0]), "after": float(pair[1])}


def _by_line(pair: Array, kind: Callable[[float], float] = float) -> JsonObject:
    reference, project = (None if np.isnan(value) else kind(value) for value in pair)
    return {"reference": reference, "project": project}


def intervals(outcome: Outcome, level: str, extent: Extent) -> dict[str, float]:
    if not extent.draws:
        return {}
    sample = outcome.sample(extent.draws)
    low_tc, high_tc = sample.interval(level, all_gases=False)
    gases_low_tc, gases_high_tc = sample.interval(level, all_gases=True)
    return {
        "avoided_tc_p05": low_tc,
        "avoided_tc_p95": high_tc,
        "avoided_tco2e_p05": gases_low_tc / C_PER_CO2,
        "avoided_tco2e_p95": gases_high_tc / C_PER_CO2,
    }


def as_dict(outcome: Outcome, extent: Extent) -> JsonObject:
    """Keys that end in `_tco2` are CO2e where the scenario counts all gases."""
    scenario = outcome.scenario
    area = np.array([stratum.area_ha for stratum in scenario.strata])
    gains: JsonObject = {
        "uncertainty": _uncertainty(outcome, extent.draws) if extent.draws else None,
        "share_deeper_than_rule": before_and_after(area @ outcome.deeper_than_rule / area.sum()),
        "peat_left": _peat_left(outcome) if extent.full else None,
        "by_distance": _by_distance(outcome) if extent.full else None,
        "by_target": _by_target(outcome) if extent.full else None,
    }
    return {
        "all_gases": scenario.accounting.all_gases,
        **(without_gains(gains) if scenario.has_no_known_lift else gains),
        "goal": _goal(outcome),
        "costs": _costs(outcome),
        "overrides": [own.model_dump() for own in scenario.overrides],
        "alternatives": [_alternative(name, other) for name, other in outcome.alternatives.items()],
    }


def _uncertainty(outcome: Outcome, draws: int) -> JsonObject:
    sample = outcome.sample(draws)
    return {
        "draws": draws,
        "seed": outcome.scenario.uncertainty.seed,
        "conservative_tc": sample.conservative(all_gases=False),
        "conservative_tco2e": sample.conservative(all_gases=True) / C_PER_CO2,
        "tornado": [
            {"input": key, "low_tco2": low / C_PER_CO2, "high_tco2": high / C_PER_CO2}
            for key, low, high in outcome.tornado
        ],
    }


def _peat_left(outcome: Outcome) -> JsonObject:
    return {level: _century(outcome, level) for level in LEVELS}


def _century(outcome: Outcome, level: str) -> JsonObject:
    century = outcome.century[level]
    last = outcome.scenario.years - 1
    return {
        "difference_at_100_years_tc": century.difference_tc,
        "capped_avoided_tc": century.capped_tc,
        "strata": [
            {
                "name": stratum.name,
                "subsidence_m": _by_line(century.subsidence_m[last, index]),
                "equilibrium_year": _by_line(century.equilibrium_year[index], int),
                "depletion_year": _by_line(century.depleted_year[index], int),
                "left_at_100_years_tc": _by_line(century.left_tc[index]),
            }
            for index, stratum in enumerate(outcome.scenario.strata)
        ],
    }


def _by_distance(outcome: Outcome) -> list[JsonObject]:
    bands = outcome.by_distance
    starts_m = (0.0, *BAND_EDGES_M)
    ends_m = (*BAND_EDGES_M, None)
    no_distance = (None, None)
    edges = [*zip(starts_m, ends_m, strict=True), no_distance]
    return [
        {
            "from_m": low,
            "to_m": high,
            "area_ha": float(bands.area_ha[n]),
            "avoided_tc": {level: float(tc[n]) for level, tc in bands.avoided_tc.items()},
        }
        for n, (low, high) in enumerate(edges)
    ]


def _by_target(outcome: Outcome) -> list[JsonObject]:
    points: list[JsonObject] = []
    for target_cm, avoided_tc in outcome.target_curve.points().items():
        avoided_tco2 = {level: tc / C_PER_CO2 for level, tc in avoided_tc.items()}
        points.append({"target_m": target_cm / 100, "avoided_tco2": avoided_tco2})
    return points


def _goal(outcome: Outcome) -> JsonObject | None:
    wanted_tco2 = outcome.scenario.goal.avoided_tco2
    if wanted_tco2 is None:
        return None
    wanted_tc = wanted_tco2 * C_PER_CO2
    needed_cm = {level: outcome.target_curve.needed_cm(level, wanted_tc) for level in KFCP_LEVELS}
    target_m = {level: None if cm is None else cm / 100 for level, cm in needed_cm.items()}
    return {"avoided_tco2": wanted_tco2, "target_m": target_m}


def _costs(outcome: Outcome) -> JsonObject | None:
    settings = outcome.scenario.costs
    if settings is None or outcome.budget is None:
        return None
    budget = outcome.budget
    return {
        "currency": settings.currency,
        "canal_length_km": budget.canal_length_km,
        "dams": budget.dams,
        "discounted_cost": budget.present_value(),
        "parts": {part: budget.present_value(part) for part in PARTS},
        "cost_per_tco2": _per_tco2(outcome, budget.cost_per_tc),
        "break_even_per_tco2": _per_tco2(outcome, budget.break_even_per_tc),
        "illustrative": illustrative(settings),
    }


def _per_tco2(outcome: Outcome, per_tc: Callable[[Lines], float | None]) -> JsonObject:
    """A price under each reference level, or None where nothing is avoided."""
    prices: JsonObject = {}
    for level in LEVELS:
        price = per_tc(outcome.water_alone.counted[level])
        prices[level] = None if price is None else price * C_PER_CO2
    return prices


def _alternative(name: str, outcome: Outcome) -> JsonObject:
    carbon = outcome.projection.levels
    gases = outcome.projection.gas_levels
    gains: JsonObject = {
        "avoided_tc": {level: lines.avoided_tc for level, lines in carbon.items()},
        "avoided_tco2e": {level: lines.avoided_tc / C_PER_CO2 for level, lines in gases.items()},
    }
    return {
        "name": name,
        **(without_gains(gains) if outcome.scenario.has_no_known_lift else gains),
        "costs": _costs(outcome),
        "dams": dam_results.figures(outcome),
    }


def as_text(outcome: Outcome, say: Say, extent: Extent) -> list[str]:
    scenario = outcome.scenario
    items: list[Table | Bars | str] = []
    if extent.draws and not uncertainty.has_interval(outcome):
        items.append(uncertainty.why_no_interval(outcome, say))
    elif extent.draws:
        items.append("\n".join(uncertainty.sentences(outcome, extent.draws, say)))
        items.append(uncertainty.intervals(outcome, extent.draws, say))
        items.append(uncertainty.tornado(outcome, say))
    elif uncertainty.has_interval(outcome):
        items.append(say("uncertainty.ask_for_draws"))
    items.append(causes.by_gas(outcome, say))
    if extent.full:
        if (kept := peat_left.at_year_100(outcome, say)).rows:
            items.append(kept)
        if outcome.dams.served_ha > 0:
            items.append(benefit.by_distance(outcome, say))
        items.append(benefit.legal_depth(outcome, say))
    items += benefit.goal(outcome, say)
    if listed := listing.table(outcome, say):
        items.append(exhibit_text(listed, say, notes=True, most=LISTED_CANALS))
    if scenario.is_costed and outcome.dams.budget:
        items.append("\n".join(costs.summary(outcome, outcome.dams.budget, say).lines))
        items.append(costs.per_tonne(outcome, outcome.dams.budget, say))
    if scenario.alternatives:
        items.append(alternatives.table(outcome, say))
    return as_blocks(items, say)


def notes(outcome: Outcome, say: Say, extent: Extent) -> list[str]:
    lines = []
    if not extent.full:
        lines.append(say("file.not_full", limit=FULL_STRATA))
    if outcome.scenario.is_costed and outcome.dams.budget:
        lines += costs.caveats(outcome, say)
    elif outcome.scenario.costs:
        lines.append(costs.why_none(outcome, say))
    return lines

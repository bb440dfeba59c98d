"""The parts of a result that weigh a decision: uncertainty, benefit, cost and alternatives."""

from typing import Any, NamedTuple

import numpy as np

from peatdash.arrays import Array
from peatdash.model.blocking.benefit import BAND_EDGES_M
from peatdash.model.blocking.costs import PARTS, illustrative
from peatdash.model.outcome import Outcome
from peatdash.present.blocking import alternatives, benefit, causes, costs, peat_left, uncertainty
from peatdash.present.exhibits import Bars, Table
from peatdash.reports.plain_text import exhibit_text
from peatdash.science.kfcp import C_PER_CO2
from peatdash.science.rewetting import LEVELS
from peatdash.text import Say

FULL_STRATA = 200  # beyond this, the parts that rerun the model many times wait to be asked for


class Extent(NamedTuple):
    draws: int | None
    full: bool


def before_and_after(pair: Array) -> dict[str, float]:
    return {"before": float(pair[0]), "after": float(pair[1])}


def _lines(pair: Array, kind: type = float) -> dict[str, Any]:
    values = (None if np.isnan(value) else kind(value) for value in pair)
    return dict(zip(("reference", "project"), values, strict=True))


def intervals(outcome: Outcome, level: str, extent: Extent) -> dict[str, float]:
    if not extent.draws:
        return {}
    sample = outcome.sample(extent.draws)
    carbon, gases = sample.interval(level, False), sample.interval(level, True)
    return {
        "avoided_tc_p05": carbon[0],
        "avoided_tc_p95": carbon[1],
        "avoided_tco2e_p05": gases[0] / C_PER_CO2,
        "avoided_tco2e_p95": gases[1] / C_PER_CO2,
    }


def as_dict(outcome: Outcome, extent: Extent) -> dict[str, Any]:
    """Keys that end in `_tco2` are CO2e where the scenario counts all gases."""
    scenario = outcome.scenario
    area = np.array([stratum.area_ha for stratum in scenario.strata])
    return {
        "all_gases": scenario.accounting.all_gases,
        "uncertainty": _uncertainty(outcome, extent.draws) if extent.draws else None,
        "share_deeper_than_rule": before_and_after(area @ outcome.deeper_than_rule / area.sum()),
        "peat_left": {level: _peat_left(outcome, level) for level in LEVELS}
        if extent.full
        else None,
        "by_distance": _by_distance(outcome) if extent.full else None,
        "by_target": _by_target(outcome) if extent.full else None,
        "goal": _goal(outcome),
        "costs": _costs(outcome),
        "overrides": [own.model_dump() for own in scenario.overrides],
        "alternatives": [_alternative(name, other) for name, other in outcome.alternatives.items()],
    }


def _uncertainty(outcome: Outcome, draws: int) -> dict[str, Any]:
    sample = outcome.sample(draws)
    return {
        "draws": draws,
        "seed": outcome.scenario.uncertainty.seed,
        "conservative_tc": sample.conservative(False),
        "conservative_tco2e": sample.conservative(True) / C_PER_CO2,
        "tornado": [
            {"input": key, "low_tco2": low / C_PER_CO2, "high_tco2": high / C_PER_CO2}
            for key, low, high in outcome.tornado
        ],
    }


def _peat_left(outcome: Outcome, level: str) -> dict[str, Any]:
    century, last = outcome.century[level], outcome.scenario.years - 1
    return {
        "difference_at_100_years_tc": century.difference_tc,
        "capped_avoided_tc": century.capped_tc,
        "strata": [
            {
                "name": stratum.name,
                "subsidence_m": _lines(century.subsidence_m[last, index]),
                "equilibrium_year": _lines(century.equilibrium_year[index], int),
                "depletion_year": _lines(century.depleted_year[index], int),
                "left_at_100_years_tc": _lines(century.left_tc[index]),
            }
            for index, stratum in enumerate(outcome.scenario.strata)
        ],
    }


def _by_distance(outcome: Outcome) -> list[dict[str, Any]]:
    bands = outcome.by_distance
    edges = zip((0.0, *BAND_EDGES_M, None), (*BAND_EDGES_M, None, None), strict=True)
    return [
        {
            "from_m": low,
            "to_m": high,
            "area_ha": float(bands.area_ha[n]),
            "avoided_tc": {level: float(tc[n]) for level, tc in bands.avoided_tc.items()},
        }
        for n, (low, high) in enumerate(edges)
    ]


def _by_target(outcome: Outcome) -> list[dict[str, Any]]:
    return [
        {"target_m": cm / 100, "avoided_tco2": {level: tc / C_PER_CO2 for level, tc in at.items()}}
        for cm, at in outcome.target_curve.points().items()
    ]


def _goal(outcome: Outcome) -> dict[str, Any] | None:
    if (wanted := outcome.scenario.goal.avoided_tco2) is None:
        return None
    needed = outcome.target_curve.needed_cm(wanted * C_PER_CO2)
    return {"avoided_tco2": wanted, "target_m": {k: cm and cm / 100 for k, cm in needed.items()}}


def _costs(outcome: Outcome) -> dict[str, Any] | None:
    if not (settings := outcome.scenario.costs) or not (budget := outcome.budget):
        return None
    measures = {"cost": budget.cost_per_tc, "break_even": budget.break_even_per_tc}
    levels = outcome.water_alone.counted
    return {
        "currency": settings.currency,
        "canal_length_km": budget.canal_length_km,
        "dams": budget.dams,
        "discounted_cost": budget.present_value(),
        "parts": {part: budget.present_value(part) for part in PARTS},
        **{
            f"{name}_per_tco2": {k: (v := measure(levels[k])) and v * C_PER_CO2 for k in LEVELS}
            for name, measure in measures.items()
        },
        "illustrative": illustrative(settings),
    }


def _alternative(name: str, outcome: Outcome) -> dict[str, Any]:
    projection = outcome.projection
    return {
        "name": name,
        "avoided_tc": {level: lines.avoided_tc for level, lines in projection.levels.items()},
        "avoided_tco2e": {k: v.avoided_tc / C_PER_CO2 for k, v in projection.gas_levels.items()},
        "costs": _costs(outcome),
    }


def as_text(outcome: Outcome, say: Say, extent: Extent) -> list[str]:
    scenario = outcome.scenario
    blocks: list[Table | Bars | str] = []
    if extent.draws:
        blocks.append("\n".join(uncertainty.sentences(outcome, extent.draws, say)))
        blocks += [
            uncertainty.intervals(outcome, extent.draws, say),
            uncertainty.tornado(outcome, say),
        ]
    blocks.append(causes.by_gas(outcome, say))
    if extent.full:
        blocks += [peat_left.at_year_100(outcome, say), benefit.by_distance(outcome, say)]
        blocks.append(benefit.legal_depth(outcome, say))
    blocks += benefit.goal(outcome, say)
    if scenario.costs and (budget := outcome.budget):
        blocks.append("\n".join(costs.summary(outcome, budget, say).lines))
        blocks.append(costs.per_tonne(outcome, budget, say))
    if scenario.alternatives:
        blocks.append(alternatives.table(outcome, say))
    return [b if isinstance(b, str) else exhibit_text(b, say, notes=True) for b in blocks]


def notes(outcome: Outcome, say: Say, extent: Extent) -> list[str]:
    lines = [] if extent.full else [say("file.not_full", limit=FULL_STRATA)]
    if outcome.scenario.costs:
        lines += costs.caveats(outcome, say) if outcome.budget else [costs.why_none(outcome, say)]
    return lines

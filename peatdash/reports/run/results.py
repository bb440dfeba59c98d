"""A scenario's results as plain data, CSV and text. docs/formats.md lists the keys."""

from collections.abc import Iterable

from peatdash.formats.csv_text import Cell, csv_text
from peatdash.model.outcome import Outcome
from peatdash.model.pathways.fluxes import CarbonBudget
from peatdash.present import caveats, comparison, stratum
from peatdash.present.answer import answer
from peatdash.present.answer.foremost import beyond_the_notes
from peatdash.present.answer.main import sentence
from peatdash.present.blocking import reference_levels
from peatdash.present.headline import counting
from peatdash.reports.json_data import JsonObject
from peatdash.reports.plain_text import exhibit_text
from peatdash.reports.run import (
    budget_results,
    dam_results,
    decision,
    estate_results,
    pathway_results,
    plan_results,
)
from peatdash.reports.run.unmapped import rests_on_the_lift, without_gains
from peatdash.science import factors, national
from peatdash.science.rewetting import LEVELS
from peatdash.text import Say
from peatdash.text.species import C_PER_CO2
from peatdash.version import __version__

_STRATA_IN_TEXT = 20


def as_dict(outcome: Outcome, say: Say, extent: decision.Extent) -> JsonObject:
    scenario = outcome.scenario
    references: JsonObject = {level: _reference(outcome, level, extent) for level in LEVELS}
    if scenario.has_no_known_lift:
        references = without_gains(references)
    return {
        "peatdash_version": __version__,
        "factor_version": factors.version(),
        "name": scenario.name,
        "start_year": scenario.start_year,
        "years": scenario.years,
        "area_ha": scenario.area_ha,
        "headline": sentence(outcome, counting(outcome, say), with_cap=extent.full),
        "strata": [
            _stratum(outcome, index) | {"dams": dams}
            for index, dams in enumerate(dam_results.by_stratum(outcome))
        ],
        "excluded": [part.model_dump(include={"name", "area_ha"}) for part in scenario.excluded],
        "gwp": scenario.accounting.gwp,
        "references": references,
        **dam_results.as_dict(outcome, extent.draws, full=extent.full),
        "plan": plan_results.as_dict(outcome, say),
        **decision.as_dict(outcome, extent),
        "pathways": pathway_results.as_list(outcome, say),
        "carbon_budget": budget_results.as_dict(scenario),
        "estate": estate_results.as_dict(scenario),
        "notes": [
            {
                "code": note.code,
                "stratum": note.stratum,
                "values": note.values,
                "text": caveats.sentence(note, say),
            }
            for note in outcome.notes
        ],
    }


def _stratum(outcome: Outcome, index: int) -> JsonObject:
    each = outcome.strata[index]
    found: JsonObject = {
        "name": each.stratum.name,
        "area_ha": each.stratum.area_ha,
        "land_cover": each.stratum.land_cover,
        "oxidation_tc_ha_yr": _oxidation(outcome, index),
        "driving_route": each.driver,
        "mean_depth_m": float(outcome.projection.mean_depth_m[index]),
        "fires": [
            {
                "year": fire.year,
                "number": fire.fire_number,
                "kfcp_tc_ha": fire.fire,
                "kfcp_added_tc_ha": fire.fire_added,
                "ipcc_tc_ha": fire.ipcc_fire,
            }
            for fire in each.fires
        ],
        "suggested_fire_probability": outcome.suggested_fire_chances[index],
        "share_deeper_than_rule": decision.before_and_after(outcome.deeper_than_rule[index]),
        "next_fire_tc_ha": each.next_fire_tc_ha,
        "history_tc_ha": each.history_tc_ha,
        "references": {level: _stratum_totals(outcome, index, level) for level in LEVELS},
    }
    return without_gains(found) if each.stratum.lacks_mapped_canals else found


def _oxidation(outcome: Outcome, index: int) -> dict[str, float | None]:
    """By each route, and by the national reference level's factor."""
    each = outcome.strata[index]
    frl = national.oxidation(outcome.scenario.factors, each.stratum.klhk_code)
    return {**each.routes, "frl": frl}


def _stratum_totals(outcome: Outcome, index: int, level: str) -> dict[str, float]:
    carbon_tc = outcome.projection.levels[level].strata_tc[index]
    gases_tco2e = outcome.projection.gas_levels[level].strata_tc[index] / C_PER_CO2
    return _with_avoided(carbon_tc, "tc") | _with_avoided(gases_tco2e, "tco2e")


def _with_avoided(lines: Iterable[float], unit: str) -> dict[str, float]:
    reference, project = map(float, lines)
    return {
        f"reference_{unit}": reference,
        f"project_{unit}": project,
        f"avoided_{unit}": reference - project,
    }


def _reference(outcome: Outcome, level: str, extent: decision.Extent) -> JsonObject:
    lines = outcome.projection.levels[level]
    gases = outcome.projection.gas_levels[level]
    sources = outcome.projection.sources_tco2e[level]
    reference, project = lines.yearly_tc.T.tolist()
    return {
        "reference_tc": lines.reference_tc,
        "project_tc": lines.project_tc,
        "avoided_tc": lines.avoided_tc,
        "avoided_oxidation_tc": lines.avoided_oxidation_tc,
        "avoided_fire_tc": lines.avoided_fire_tc,
        "avoided_water_alone_tc": outcome.water_alone.levels[level].avoided_tc,
        "avoided_dams_alone_tc": outcome.within_usual_reach.levels[level].avoided_tc,
        **_with_avoided(gases.yearly_tc.sum(axis=0) / C_PER_CO2, "tco2e"),
        "sources_tco2e": {source: _with_avoided(pair, "tco2e") for source, pair in sources.items()},
        "yearly_reference_tc": reference,
        "yearly_project_tc": project,
        **decision.intervals(outcome, level, extent),
    }


def as_csv(outcome: Outcome, say: Say) -> str:
    """One row for each stratum, in t C, with the caveats that apply to it."""
    said: dict[str | None, list[str]] = {}
    for note in outcome.notes:
        said.setdefault(note.stratum, []).append(caveats.sentence(note, say))
    about_unit = [*said.get(None, []), say("answer.csv_columns")]
    rows = []
    dams = dam_results.by_stratum(outcome)
    for index, each in enumerate(outcome.scenario.strata):
        row = _csv_row(outcome, index)
        row["notes"] = " ".join(said.get(each.name, []) + about_unit)
        row["dams_level"] = outcome.dams.level
        row |= {f"dams_{key}": value for key, value in dams[index].items()}
        rows.append(row)
    head = list(rows[0])
    return csv_text([head, *(list(row.values()) for row in rows)])


def _csv_row(outcome: Outcome, index: int) -> dict[str, Cell]:
    """The single values of a stratum's JSON, and then its tables, spread over columns."""
    row: dict[str, Cell] = {}
    for key, value in _stratum(outcome, index).items():
        if value is None or isinstance(value, str | int | float):
            row[key] = value
    for route, loss in _oxidation(outcome, index).items():
        row[f"oxidation_{route}_tc_ha_yr"] = loss
    for method, loss in outcome.strata[index].history_tc_ha.items():
        row[f"history_{method}_tc_ha"] = loss
    tables = {"share_deeper_than_rule": decision.before_and_after(outcome.deeper_than_rule[index])}
    tables |= {level: _stratum_totals(outcome, index, level) for level in LEVELS}
    lacks_canals = outcome.scenario.strata[index].lacks_mapped_canals
    for name, table in tables.items():
        for key, figure in table.items():
            row[f"{name}_{key}"] = None if lacks_canals and rests_on_the_lift(key) else figure
    return row


def as_text(outcome: Outcome, say: Say, extent: decision.Extent) -> str:
    """The results alone, without their caveats."""
    scenario = outcome.scenario
    blocks = [
        f"{scenario.name} ({say.value(scenario.area_ha, 'ha')})",
        "\n".join(answer(outcome, say).findings),
        exhibit_text(reference_levels.levels_table(outcome, say), say),
        *decision.as_text(outcome, say, extent),
        comparison.sentence(outcome, say),
        *pathway_results.as_text(outcome, say),
    ]
    if scenario.pathways or scenario.carbon_budget != CarbonBudget():
        blocks += budget_results.as_text(scenario, say)
    blocks += estate_results.as_text(scenario, say)
    count = len(scenario.strata)
    for index in range(min(count, _STRATA_IN_TEXT)):
        blocks += _stratum_text(outcome, index, say)
    if count > _STRATA_IN_TEXT:
        blocks.append(say("file.more_strata", count=count - _STRATA_IN_TEXT))
    return "\n\n".join(blocks) + "\n"


def _stratum_text(outcome: Outcome, index: int, say: Say) -> list[str]:
    each = outcome.strata[index]
    cover = say(f"cover.{each.stratum.land_cover}")
    area = say.value(each.stratum.area_ha, "ha")
    return [
        f"== {each.stratum.name}: {cover}, {area}",
        exhibit_text(stratum.routes(outcome, index, say), say),
        exhibit_text(stratum.fires(outcome, index, say), say),
        *stratum.ledger_total(each, say),
    ]


def notes(outcome: Outcome, say: Say, extent: decision.Extent) -> list[str]:
    lines = [
        *caveats.worded(outcome.notes, say),
        *beyond_the_notes(outcome, say),
        *decision.notes(outcome, say, extent),
        *pathway_results.notes(outcome, say),
        *estate_results.notes(outcome.scenario, say),
    ]
    return list(dict.fromkeys(lines))

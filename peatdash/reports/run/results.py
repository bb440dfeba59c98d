"""A scenario's results as plain data, CSV and text. docs/formats.md lists the keys."""

from collections.abc import Iterable
from typing import Any

from peatdash.formats.csv_text import Cell, csv_text
from peatdash.model.blocking.projection import Lines
from peatdash.model.outcome import Outcome
from peatdash.model.pathways.fluxes import CarbonBudget
from peatdash.present import caveats, comparison, stratum
from peatdash.present.blocking import reference_levels
from peatdash.present.headline import headline
from peatdash.reports.plain_text import exhibit_text
from peatdash.reports.run import budget_results, decision, estate_results, pathway_results
from peatdash.science import factors, national
from peatdash.science.kfcp import C_PER_CO2
from peatdash.text import Say
from peatdash.version import __version__

_STRATA_IN_TEXT = 20


def as_dict(outcome: Outcome, say: Say, extent: decision.Extent) -> dict[str, Any]:
    scenario, levels = outcome.scenario, outcome.projection.levels
    return {
        "peatdash_version": __version__,
        "factor_version": factors.version(),
        "name": scenario.name,
        "start_year": scenario.start_year,
        "years": scenario.years,
        "area_ha": scenario.area_ha,
        "headline": headline(outcome, say).sentence,
        "strata": [_stratum(outcome, index) for index in range(len(scenario.strata))],
        "excluded": [part.model_dump(include={"name", "area_ha"}) for part in scenario.excluded],
        "gwp": scenario.accounting.gwp,
        "references": {
            level: _reference(outcome, level, lines) | decision.intervals(outcome, level, extent)
            for level, lines in levels.items()
        },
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


def _stratum(outcome: Outcome, index: int) -> dict[str, Any]:
    each, projection = outcome.strata[index], outcome.projection
    return {
        "name": each.stratum.name,
        "area_ha": each.stratum.area_ha,
        "land_cover": each.stratum.land_cover,
        "oxidation_tc_ha_yr": each.routes
        | {"frl": national.oxidation(outcome.scenario.factors, each.stratum.klhk_code)},
        "driving_route": each.driver,
        "mean_depth_m": float(projection.mean_depth_m[index]),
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
        "references": {
            level: _pair(lines.strata_tc[index])
            | _pair(projection.gas_levels[level].strata_tc[index] / C_PER_CO2, "tco2e")
            for level, lines in projection.levels.items()
        },
    }


def _pair(lines: Iterable[float], unit: str = "tc") -> dict[str, float]:
    reference, project = map(float, lines)
    values = {"reference": reference, "project": project, "avoided": reference - project}
    return {f"{name}_{unit}": value for name, value in values.items()}


def _reference(outcome: Outcome, level: str, lines: Lines) -> dict[str, Any]:
    reference, project = lines.yearly_tc.T.tolist()
    gases, sources = outcome.projection.gas_levels[level], outcome.projection.sources_tco2e[level]
    return {
        "reference_tc": lines.reference_tc,
        "project_tc": lines.project_tc,
        "avoided_tc": lines.avoided_tc,
        "avoided_oxidation_tc": lines.avoided_oxidation_tc,
        "avoided_fire_tc": lines.avoided_fire_tc,
        "avoided_water_alone_tc": outcome.water_alone.levels[level].avoided_tc,
        "avoided_dams_alone_tc": outcome.dams_alone.levels[level].avoided_tc,
        **_pair(gases.yearly_tc.sum(axis=0) / C_PER_CO2, "tco2e"),
        "sources_tco2e": {source: _pair(pair, "tco2e") for source, pair in sources.items()},
        "yearly_reference_tc": reference,
        "yearly_project_tc": project,
    }


def as_csv(outcome: Outcome, say: Say) -> str:
    """One row for each stratum, in t C, with the caveats that apply to it."""
    said: dict[str | None, list[str]] = {}
    for note in outcome.notes:
        said.setdefault(note.stratum, []).append(caveats.sentence(note, say))
    rows: list[dict[str, Cell]] = []
    for index in range(len(outcome.strata)):
        data = _stratum(outcome, index)
        row = {key: value for key, value in data.items() if not isinstance(value, dict | list)}
        row |= {f"oxidation_{k}_tc_ha_yr": v for k, v in data["oxidation_tc_ha_yr"].items()}
        row |= {f"history_{k}_tc_ha": v for k, v in data["history_tc_ha"].items()}
        row |= {f"share_deeper_than_rule_{k}": v for k, v in data["share_deeper_than_rule"].items()}
        for level, totals in data["references"].items():
            row |= {f"{level}_{key}": value for key, value in totals.items()}
        rows.append(row | {"notes": " ".join(said.get(data["name"], []) + said.get(None, []))})
    return csv_text([list(rows[0]), *(list(row.values()) for row in rows)])


def as_text(outcome: Outcome, say: Say, extent: decision.Extent) -> str:
    """The results alone, without their caveats."""
    scenario, answer = outcome.scenario, headline(outcome, say)
    about_land_use = scenario.pathways or scenario.carbon_budget != CarbonBudget()
    blocks = [
        f"{scenario.name} ({say.value(scenario.area_ha, 'ha')})",
        "\n".join([answer.sentence, *answer.details]),
        exhibit_text(reference_levels.levels_table(outcome, say), say),
        *decision.as_text(outcome, say, extent),
        comparison.sentence(outcome, say),
        *pathway_results.as_text(outcome, say),
        *(budget_results.as_text(scenario, say) if about_land_use else ()),
        *estate_results.as_text(scenario, say),
    ]
    for index, each in enumerate(outcome.strata[:_STRATA_IN_TEXT]):
        name, cover, area = each.stratum.name, each.stratum.land_cover, each.stratum.area_ha
        blocks.append(f"== {name}: {say(f'cover.{cover}')}, {say.value(area, 'ha')}")
        blocks += [
            exhibit_text(chart(outcome, index, say), say)
            for chart in (stratum.routes, stratum.fires)
        ]
        blocks += stratum.ledger_total(each, say)
    if (more := len(outcome.strata) - _STRATA_IN_TEXT) > 0:
        blocks.append(say("file.more_strata", count=more))
    return "\n\n".join(blocks) + "\n"


def notes(outcome: Outcome, say: Say, extent: decision.Extent) -> list[str]:
    return [
        *caveats.worded(outcome.notes, say),
        *decision.notes(outcome, say, extent),
        *pathway_results.notes(outcome, say),
        *estate_results.notes(outcome.scenario, say),
    ]

"""The pathways' part of a result."""

from peatdash.model.outcome import Outcome
from peatdash.model.pathways import land_use
from peatdash.model.pathways.courses import Course
from peatdash.model.scenario import Scenario
from peatdash.present.pathways import side_by_side
from peatdash.reports.json_data import JsonObject
from peatdash.reports.plain_text import exhibit_text
from peatdash.reports.run.budget_results import mean_and_se
from peatdash.text import Say


def as_list(outcome: Outcome, say: Say) -> list[JsonObject]:
    return [_pathway(outcome.scenario, course, say) for course in outcome.pathways]


def _pathway(scenario: Scenario, course: Course, say: Say) -> JsonObject:
    trees = land_use.vegetation_loss(scenario, course)
    years = zip(course.entries, course.kfcp.tolist(), course.ipcc.tolist(), strict=True)
    return {
        "name": course.pathway.name,
        "stratum": course.stratum.name,
        "peat_tc_ha": course.totals,
        "vegetation_tc_ha": mean_and_se(trees),
        "peat_and_vegetation_tc_ha": land_use.with_vegetation(scenario, course),
        "is_ceiling": course.is_ceiling,
        "years": [
            {
                "year": entry.year,
                "land_cover": entry.cover,
                "fire_number": entry.fire_number,
                "kfcp_tc_ha": kfcp,
                "ipcc_tc_ha": ipcc,
            }
            for entry, kfcp, ipcc in years
        ],
        "notes": [note.worded(say) for note in course.notes],
    }


def as_text(outcome: Outcome, say: Say) -> list[str]:
    if not outcome.pathways:
        return []
    table = side_by_side.table(outcome.scenario, outcome.pathways, say)
    return [exhibit_text(table, say, notes=True)]


def notes(outcome: Outcome, say: Say) -> list[str]:
    return side_by_side.caveats(outcome.pathways, say) if outcome.pathways else []

"""A scenario as a PDF brief or a workbook."""

from typing import TYPE_CHECKING

from peatdash.model import units
from peatdash.model.outcome import Outcome
from peatdash.model.scenario import Scenario
from peatdash.text import Say

if TYPE_CHECKING:
    from peatdash.model.landscape.landscape import Landscape

KINDS = {"brief": ".pdf", "workbook": ".xlsx"}


def write(suffix: str, scenario: Scenario, say: Say, landscape: "Landscape | None" = None) -> bytes:
    """`landscape` gives the brief a real map. Each writer loads its libraries only when used."""
    outcome = Outcome(units.in_language(scenario, say.language))
    if suffix == KINDS["brief"]:
        from peatdash.reports.brief import brief

        return brief(outcome, say, landscape)
    from peatdash.reports.workbook import workbook

    return workbook(outcome, say)

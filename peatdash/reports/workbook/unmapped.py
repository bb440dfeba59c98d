"""For sheets with a row for each stratum: land beyond the canal map has no figure for a lift."""

from peatdash.model.scenario import Scenario, Stratum
from peatdash.reports.workbook.formula import AND, IF, Formula, Worded, here
from peatdash.reports.workbook.grid import SheetColumn, SheetRow
from peatdash.reports.workbook.names import PROFILE

NOT_KNOWN = Worded("audit.not_known")


def _has_any(scenario: Scenario) -> bool:
    return any(stratum.lacks_mapped_canals for stratum in scenario.strata)


def columns(scenario: Scenario) -> list[SheetColumn]:
    """The one that marks such land, where there is any."""
    return [SheetColumn("unmapped", width=16)] if _has_any(scenario) else []


def cells(stratum: Stratum) -> SheetRow:
    return {"unmapped": 1 if stratum.lacks_mapped_canals else 0}


def where_known(scenario: Scenario, formula: Formula) -> Formula:
    """As `Stratum.lacks_mapped_canals`."""
    if not _has_any(scenario):
        return formula
    lacks_canals = AND(here("unmapped").equals(1), PROFILE["served"].equals(0))
    return IF(lacks_canals, NOT_KNOWN, formula)

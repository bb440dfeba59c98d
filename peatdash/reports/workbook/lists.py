"""What the lists of fires and of bands share. The reader may add rows to them."""

from collections.abc import Sequence

from peatdash.model.scenario import Scenario
from peatdash.reports.workbook.formula import (
    COUNT,
    COUNTA,
    COUNTIF,
    DASH,
    IF,
    ISNUMBER,
    OR,
    Formula,
    first_of,
    here,
)
from peatdash.reports.workbook.grid import LABEL, NAME, NUMBER, SheetColumn
from peatdash.reports.workbook.names import STRATA, STRATUM_NUMBER
from peatdash.reports.workbook.rules import Between

SPARE_ROWS = 10
IS_USED = ISNUMBER(STRATUM_NUMBER)  # of a row


def stratum_columns(scenario: Scenario) -> list[SheetColumn]:
    """How a row names its stratum."""
    exists = Between(1, len(scenario.strata), whole=True)
    name = IF(IS_USED, STRATA["name"], DASH)
    return [
        SheetColumn("number", rule=exists, width=NUMBER.width),
        SheetColumn("name", style=LABEL, formula=name, label=NAME.label, width=NAME.width),
    ]


def row_faults(
    required: Sequence[str], wrong: Sequence[Formula], optional: Sequence[str] = ()
) -> Formula:
    """A row is either empty or complete, and belongs to a stratum that exists."""
    cells = [STRATUM_NUMBER, *(here(key) for key in required)]
    filled_in = COUNTA(*cells, *(here(key) for key in optional))
    no_such_stratum = COUNTIF(STRATA.column("number"), STRATUM_NUMBER).equals(0)
    return first_of(
        (filled_in.equals(0), 0),
        (COUNT(*cells) < len(cells), 1),
        (OR(no_such_stratum, *wrong), 1),
        otherwise=0,
    )

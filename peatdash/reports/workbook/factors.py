"""Every factor, with its source."""

from collections.abc import Container

from peatdash.model.scenario import Scenario
from peatdash.model.settings import override_bounds, replaceable
from peatdash.reports.workbook.formula import BLANK, IF, ISNUMBER, OR, DefinedName, here
from peatdash.reports.workbook.grid import TEXT, InputCell, Sheet, SheetColumn, SheetRow
from peatdash.reports.workbook.inputs import yes_no
from peatdash.reports.workbook.names import NO, YES, case_name, factor_name
from peatdash.reports.workbook.rules import Between
from peatdash.science.factors import factor_rows
from peatdash.text import Say


def sheet(scenario: Scenario, say: Say, used: Container[str]) -> Sheet:
    """`used` holds the factors that some formula reads. Only those are input cells."""
    local_sources = {override.factor: override.source for override in scenario.overrides}
    free = set(replaceable())
    rows = []
    for key, published in factor_rows().items():
        value = scenario.factors[key]
        row: SheetRow = {
            "key": key,
            "label": published.label[say.language],
            "value": value,
            "unit": say.measure(published.unit),
            "published": published.value,
            "basis": say(f"basis.{published.basis}"),
            "source": say.source(published.source),
            "second_hand": yes_no(published.second_hand, say),
            "local": yes_no(key in local_sources, say),
            "local_source": local_sources.get(key),
            "faults": 0,
        }
        if published.spread:
            row["range"] = say(f"spread.{published.spread}", low=published.low, high=published.high)
        if key in used and key in free:
            low, high = override_bounds(key)
            row["value"] = InputCell(value, Between(low, high), factor_name(key))
        elif key in used:
            row["value"] = _locked(value, factor_name(key))
        if key in used and published.spread == "cases":
            for case, end in (("low", published.low), ("high", published.high)):
                if end is not None:
                    row[case] = _locked(end, case_name(key, case))
        rows.append(row)
    return Sheet("factors", "inputs", _columns(), rows, frozen=1)


def _locked(value: float, name: DefinedName) -> InputCell:
    return InputCell(value, Between(value, value), name, locked=True)


def _columns() -> list[SheetColumn]:
    changed = here("value").differs_from(here("published"))
    sourced = here("local_source").differs_from(BLANK)
    return [
        SheetColumn("label", style=TEXT, label="methods.head.factor", width=52),
        SheetColumn("value", label="audit.column.in_force", width=12),
        SheetColumn("unit", style=TEXT, label="word.unit", width=18),
        SheetColumn("published", width=12),
        SheetColumn("range", style=TEXT, width=30),
        SheetColumn("low", label="audit.case.low", width=10),
        SheetColumn("high", label="audit.case.high", width=10),
        SheetColumn("basis", style=TEXT, label="methods.head.basis", width=26),
        SheetColumn("source", style=TEXT, label="word.source", width=46),
        SheetColumn("second_hand", width=10),
        SheetColumn("local", formula=IF(OR(changed, sourced), YES, NO), width=10),
        SheetColumn("local_source", style=TEXT, width=28),
        SheetColumn("key", style=TEXT, width=32),
        SheetColumn("faults", formula=IF(ISNUMBER(here("value")), 0, 1)),
    ]

"""What is reported for every kind: how the table was read, and each row that was left out."""

from itertools import islice

from peatdash.field import planner
from peatdash.field.kind import Analysis, set_aside
from peatdash.formats import tables
from peatdash.formats.tables.result import count_rows, in_order
from peatdash.text import Say

_IN_JSON = 1000


def count_left_out(table: tables.InputTable, analysis: Analysis) -> int:
    return count_rows([*table.faults, *analysis.left_out])


def common(
    table: tables.InputTable, analysis: Analysis, precision: float, say: Say
) -> dict[str, object]:
    listed = islice(in_order([*table.faults, *analysis.left_out]), _IN_JSON)
    places_needed = None
    if analysis.spread:
        places_needed = planner.needed(analysis.spread, precision, planner.CONFIDENCE)
    return tables.account_data(table, set_aside(analysis)) | {
        "left_out_count": count_left_out(table, analysis),
        "left_out": [
            _place(table, row) | {"column": header, "reason": why.worded(say)}
            for row, header, why in listed
        ],
        "for_scenario": [
            {
                "key": offer.key,
                "value": offer.value,
                "doubt": offer.doubt.worded(say) if offer.doubt else None,
            }
            for offer in analysis.offers
        ],
        "places_needed": places_needed,
    }


def _place(table: tables.InputTable, number: int) -> dict[str, object]:
    sheet, row = table.layout.sheet_and_row(number)
    return {"row": row} if sheet is None else {"sheet": sheet, "row": row}

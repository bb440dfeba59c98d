"""What the file itself says of its gas and its unit."""

import re

from peatdash.field.chambers.units import GAS_NAME, unit_in
from peatdash.field.flux_cells import texts_of, where
from peatdash.field.flux_units import header_place
from peatdash.field.sieve import Sieve
from peatdash.formats.tables import InputTable
from peatdash.formats.tables.cells import Cells
from peatdash.formats.tables.telling import ask_about
from peatdash.formats.vocabulary import folded
from peatdash.messages import InputError, Message, Question
from peatdash.science.fluxes import GASES

_LABELS = ("light", "treatment", "round")  # whose headers, such as "Type", are vague
_MOST_NAMES = 10  # distinct cells, in a column that names gases
_LONGEST_NAME = 16  # characters, in such a cell


def _gas_in(text: str) -> str:
    named = GAS_NAME.search(folded(text))
    return named[0] if named else ""


def stated_gas(sieve: Sieve, column: str, given: str) -> str:
    """Where a column names each row's gas, the rows of other gases are left out."""
    table = sieve.table
    if in_header := _gas_in(column) or _gas_in(table.read[column].header):
        return in_header
    labels = {table.read[key].header: table.cells(key) for key in _LABELS if key in table}
    for header, cells in {**labels, **table.spare}.items():
        several = len(cells.values) < _MOST_NAMES and len(_gases_in(cells)) > 1
        if several and "gas_name" not in table.reading.columns:
            raise ask_about(table, header, Message("chambers.unused_gases"), "gas_name")
    names = table.cells("gas_name")
    gases = _gases_in(names)
    if len(gases) > 1 and given not in gases:
        raise Question(Message("chambers.which_gas"), "gas", gases)
    gas = given if given in gases else next(iter(gases), "")
    if gas:
        others = ~where(names, lambda text: _gas_in(text) == gas)
        if len(gases) == 1:
            others &= names.filled()
        sieve.drop(others, Message("chambers.other_gas"), "gas_name", lost=False)
    return gas


def _gases_in(cells: Cells) -> list[str]:
    named = {_gas_in(text) for text in texts_of(cells) if len(text) < _LONGEST_NAME}
    return [gas for gas in GASES if gas in named]


def stated_unit(sieve: Sieve, column: str) -> str:
    """From the header, from what the reader found about it, or from a column of units."""
    table = sieve.table
    how = table.read[column]
    if column in table.reading.units:
        return unit_in(how.unit)
    texts = texts_of(table.cells("unit_name").only(sieve.kept))
    for note in table.notes:  # the reader converts between ppm and ppb, and no others
        if note.key == "table.unit_in_column":
            listed = [each for each in note.values["units"] if unit_in(each)]
            texts += listed if set(listed) - {"ppm", "ppb"} else []
    by_row = {unit_in(text): text for text in texts if text}
    if len(by_row) > 1:
        problem = Message("chambers.mixed_units", units=list(by_row.values()))
        raise InputError(problem).at(header_place(table, column))
    unit = next(filter(None, [*by_row, unit_in(how.header), unit_in(how.unit)]), "")
    # In "CO2-C (mg/m³)" the name suggests the element's mass, and the unit the gas's.
    named = re.match(f"({GAS_NAME.pattern})?[cn][muμ]g", folded(how.header))
    return "" if named and unit in ("mg_m3", "ug_m3") else unit


def gas_column(table: InputTable, gas: str) -> str:
    if gas and gas in table:
        return gas
    present = [key for key in (*GASES, "concentration") if key in table]
    if not present:
        problem = Message("chambers.no_concentration")
        if named := [header for header in table.spare if GAS_NAME.search(folded(header))]:
            raise Question(problem, "columns.concentration", named)
        raise InputError(problem)
    if len(present) == 1 or (gas and "concentration" in present):
        return present[-1]
    choices = [key for key in GASES if key in present or "concentration" in present]
    raise Question(Message("chambers.which_gas"), "gas", choices)

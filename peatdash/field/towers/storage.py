"""Adding the change in the gas stored below the sensor to the flux past it."""

import numpy as np

from peatdash.arrays import Array
from peatdash.field.flux_units import name_and_unit
from peatdash.field.towers.settling import is_filled, measured, stated_unit
from peatdash.field.towers.units import COLUMN_OF, micromoles, unit_in
from peatdash.formats.tables import InputTable
from peatdash.formats.vocabulary import holds_word, is_word, made_of
from peatdash.messages import InputError, Message, Question
from peatdash.science.factors import Factors

STORAGE_RULES = ("add", "leave")
_NAMES = {"co2": "towers.named.co2", "ch4": "towers.named.ch4", "n2o": "towers.named.n2o"}


def is_storage_of(gas: str, header: str) -> bool:
    """By its words, as in "CO2 storage below the sensor". One that names no gas is of CO2."""
    name, unit = name_and_unit(header)
    if not holds_word(name, "towers.storing") or holds_word(name, "towers.not_storage"):
        return False
    named = [each for each in COLUMN_OF if holds_word(name, _NAMES[each])]
    if named:
        return named == [gas] and (not unit or bool(unit_in(unit, gas)))
    if unit:
        return gas == "co2" and bool(unit_in(unit, gas))
    return gas == "co2" and made_of(name, "towers.storing", "towers.of_storage")


def _ask_about_unused(table: InputTable, gas: str) -> None:
    """The reader takes a column only where there is just one."""
    key = f"{COLUMN_OF[gas]}_storage"
    if key in table.reading.columns or _plain_rule(table, gas) == "leave":
        return
    if headers := [header for header in table.spare if is_storage_of(gas, header)]:
        problem = Message("towers.several_storages", headers=headers)
        raise Question(problem, f"columns.{key}", [*headers, ""])


def _plain_rule(table: InputTable, gas: str) -> str:
    """NEE holds its storage already, and a turbulent flux does not."""
    name, _ = name_and_unit(table.read[COLUMN_OF[gas]].header)
    is_net = holds_word(name, "towers.net") or holds_word(name, "towers.uptake")
    if is_net or is_filled(table, COLUMN_OF[gas]):
        return "leave"
    return "add" if gas != "co2" or is_word(name, "towers.turbulent") else ""


def storage_of(
    table: InputTable, gas: str, unit: str, given: str, f: Factors
) -> tuple[Array | None, Message | None]:
    """What to add to each row, in µmol/m²/s, if anything; and a note. `unit` is the flux's."""
    flux = COLUMN_OF[gas]
    key = f"{flux}_storage"
    if key not in table and given != "leave":
        _ask_about_unused(table, gas)
    if given == "add" and gas == "co2" and key not in table:
        raise InputError(Message("towers.no_storage_column"))
    if key not in table:
        return None, None
    names = {"flux": table.read[flux].header, "storage": table.read[key].header}
    stored = np.where(measured(table, key), table[key], np.nan)
    rows = measured(table, flux)
    if np.isnan(stored[rows]).all():
        return None, Message("towers.storage_empty", **names)
    lacking = float(np.isnan(stored[rows]).mean())
    rule = given or _plain_rule(table, gas)
    if not rule and np.nan_to_num(stored).any():
        raise Question(Message("towers.which_storage", **names), "storage", STORAGE_RULES)
    if rule == "add" and not given and lacking > f["towers.most_without_storage"]:
        problem = Message("towers.little_storage", share=lacking, **names)
        raise Question(problem, "storage", STORAGE_RULES[::-1])
    if rule != "add":
        return None, Message("towers.storage_left", **names)
    if holds_word(names["flux"], "towers.uptake"):  # storage keeps the sign of an emission
        stored = -stored
    own_unit = stated_unit(table, key, gas) or unit
    return stored * micromoles(own_unit, gas), Message("towers.storage_added", **names)

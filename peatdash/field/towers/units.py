"""The unit of each gas's flux: from its header, or else from the user."""

import re
from collections.abc import Mapping
from typing import Any

from peatdash.formats.tables import InputTable
from peatdash.formats.tables.units import folded
from peatdash.messages import Message, Question
from peatdash.science.fluxes import GASES

COLUMN_OF = {"co2": "nee", "ch4": "ch4", "n2o": "n2o"}
_COMMON = ("umol_m2_s", "nmol_m2_s", "mg_m2_s", "mg_m2_h")
CHOICES = {
    "nee": (*_COMMON, "g_c_m2_d"),
    "ch4": (*_COMMON, "mg_c_m2_h"),
    "n2o": (*_COMMON, "ug_n_m2_h"),
}


def micromoles(unit: str, gas: str) -> float:
    """The µmol/m²/s in one of `unit`."""
    amount, *element, _, time = unit.split("_")
    size = {"umol": 1, "nmol": 1e-3, "ug": 1, "mg": 1e3, "g": 1e6}[amount]
    grams = GASES[gas].element_grams if element else GASES[gas].grams
    return size / (1 if "mol" in amount else grams) / {"s": 1, "h": 3600, "d": 86_400}[time]


def _stated(header: str, key: str) -> str | None:
    name, _, unit = header.replace("[", "(").rpartition("(")
    text = re.sub("^(nee|ch4|n2o)|co2|ch4|n2o", "", folded(unit)).replace("μ", "u")
    text = re.sub("jam$|hr$", "h", re.sub("hari$|day$", "d", text.removesuffix("1")))
    if text.startswith("mgm2") and re.search(r"(?i)[-– ][cn]\b", name):
        return None  # the name may mean the element's mass, and the unit the gas's
    return next((choice for choice in CHOICES[key] if folded(choice) == text), None)


def settle(table: InputTable, options: Mapping[str, Any]) -> dict[str, str]:
    """The unit of each gas that has a column with something in it."""
    found, lacking = {}, []
    for gas, key in COLUMN_OF.items():
        if key not in table or table.read[key].missing == len(table):
            continue
        header, given = table.read[key].header, options[f"{key}_unit"]
        stated = _stated(header, key)
        if stated and given not in (None, stated):
            choice = Message(f"towers.choice.{key}_unit.{given}")
            problem = Message("flux.contradicts", header=header, given=choice)
            raise Question(problem, f"{key}_unit", [stated])
        found[gas] = stated or given
        lacking += [key] * (not found[gas])
    if lacking:
        what = [Message("towers.unit_of", header=table.read[key].header) for key in lacking]
        problem = Message("flux.unstated", what=what)
        if len(lacking) > 1:
            flags = [f"--{key}-unit {'|'.join(CHOICES[key])}" for key in lacking]
            problem = Message("flux.several_unstated", problem=problem, flags=flags)
        raise Question(problem, f"{lacking[0]}_unit", CHOICES[lacking[0]])
    return found

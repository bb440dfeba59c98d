"""The gas and the units: from the headers, or else from the user."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from peatdash.formats.tables import InputTable
from peatdash.formats.tables.units import folded, spelling
from peatdash.messages import InputError, Message, Question
from peatdash.science.fluxes import GASES

HOURS = {"s": 1 / 3600, "min": 1 / 60, "h": 1.0}
MOLE_FRACTIONS = {"ppm": 1e-6, "ppb": 1e-9}
MASSES = {"mg_m3": "", "mg_c_m3": "C", "mg_n_m3": "N"}  # what is weighed, if not the gas
CHOICES = {
    "gas": tuple(GASES),
    "concentration_unit": (*MOLE_FRACTIONS, *MASSES),
    "time_unit": tuple(HOURS),
}
_SPELT = {
    "ppm": r"ppmv?|[uμ]molmol1?",
    "ppb": r"ppbv?|nmolmol1?",
    "mg_m3": r"mgm3",
    "mg_c_m3": r"mgcm3",
    "mg_n_m3": r"mgnm3",
}
_GAS = re.compile("|".join(GASES))


@dataclass(frozen=True)
class Units:
    column: str
    gas: str
    concentration: str
    time: str

    @property
    def weighed(self) -> str:
        """What a flux is milligrams of."""
        return MASSES.get(self.concentration) or GASES[self.gas].formula

    @property
    def gas_per_weighed(self) -> float:
        gas = GASES[self.gas]
        return gas.grams / gas.element_grams if MASSES.get(self.concentration) else 1.0


def _concentration_unit(header: str) -> str | None:
    text = _GAS.sub("", folded(header.replace("[", "(").rpartition("(")[2]))
    unit = next((key for key, spelt in _SPELT.items() if re.search(f"({spelt})$", text)), None)
    # In "CO2-C (mg/m³)" the name suggests the element's mass, and the unit the gas's.
    two_ways = unit == "mg_m3" and re.match(f"({_GAS.pattern})?[cn]mg", folded(header))
    return None if two_ways else unit


def _time_unit(header: str) -> str | None:
    last = spelling(re.split(r"[\s_(\[/.,]+", header.strip(" )]"))[-1])
    return last if last in HOURS and folded(header) != "jam" else None


def _column(table: InputTable, gas: str | None) -> str:
    if gas and gas in table:
        return gas
    present = [key for key in (*GASES, "concentration") if key in table]
    if not present:
        raise InputError(Message("chambers.no_concentration"))
    if len(present) == 1 or (gas and "concentration" in present):
        return present[-1]
    choices = [key for key in GASES if key in present or "concentration" in present]
    raise Question(Message("chambers.which_gas"), "gas", choices)


def settle(table: InputTable, options: Mapping[str, Any]) -> Units:
    column = _column(table, options["gas"])
    header, time = table.read[column].header, table.read["time"].header
    named = _GAS.search(folded(header))
    stated = {
        "gas": (header, column if column in GASES else named and named[0]),
        "concentration_unit": (header, _concentration_unit(header)),
        "time_unit": (time, _time_unit(time)),
    }
    found = {}
    for key, (where, value) in stated.items():
        if value and options[key] not in (None, value):
            given = Message(f"chambers.choice.{key}.{options[key]}")
            raise Question(Message("flux.contradicts", header=where, given=given), key, [value])
        found[key] = value or options[key]
    if lacking := [key for key, value in found.items() if not value]:
        what = [Message(f"chambers.lacking.{key}") for key in lacking]
        flags = [f"--{key.replace('_', '-')} {'|'.join(CHOICES[key])}" for key in lacking]
        problem = Message("flux.unstated", what=what)
        if len(lacking) > 1:
            problem = Message("flux.several_unstated", problem=problem, flags=flags)
        raise Question(problem, lacking[0], CHOICES[lacking[0]])
    units = Units(column, found["gas"], found["concentration_unit"], found["time_unit"])
    gas = GASES[units.gas]
    if units.weighed not in (gas.formula, gas.element):
        problem = Message("flux.no_element", gas=gas.formula, element=units.weighed)
        raise Question(problem, "concentration_unit", CHOICES["concentration_unit"])
    return units

"""The unit of each gas's flux: from the file, or else from the user, the likeliest first."""

import re

import numpy as np

from peatdash.arrays import Array, Mask
from peatdash.field.flux_units import contradiction, header_place, name_and_unit, unstated
from peatdash.field.kind import Options
from peatdash.field.towers.units import CHOICES, COLUMN_OF, micromoles, unit_in
from peatdash.formats.tables import InputTable
from peatdash.formats.vocabulary import folded, holds_word, words
from peatdash.messages import InputError, Message, Question
from peatdash.science.factors import Factors
from peatdash.science.fluxes import GASES

CODES = (-999, -6999, -9999, -99999, 9999)  # what loggers write for no reading


def measured(table: InputTable, key: str) -> Mask:
    rows: Mask = ~np.isnan(table[key]) & ~np.isin(table[key], CODES)
    return rows


def readings(table: InputTable, key: str) -> Array:
    values: Array = table[key][measured(table, key)]
    return values


def says_filled(header: str) -> bool:
    """Whether it marks a gap-filled series, as NEE_F does and F_CO2 does not."""
    name, _ = name_and_unit(header)
    return holds_word(re.sub(r"(?i)^f(?![a-z])", "", name), "towers.filled_series")


def is_filled(table: InputTable, key: str) -> bool:
    return says_filled(table.read[key].header)


def stated_unit(table: InputTable, key: str, gas: str) -> str:
    """What the reader found, unless the header ends in a unit that has no brackets."""
    how = table.read[key]
    if key in table.reading.units:
        return unit_in(how.unit, gas)
    name, bracketed = name_and_unit(how.header)
    endings = [name[gap.end() :] for gap in re.finditer(r"[\s_,]+", name)]
    unit = next(filter(None, (unit_in(text, gas) for text in [*endings, how.unit])), "")
    # In "CO2-C (mg/m²/h)" the name suggests the element's mass, and the unit the gas's.
    of_the_gas = "mol" not in unit and unit.count("_") == 2
    named = re.search(r"(?i)[-–_ ][cn]\b", name) and gas not in folded(bracketed)
    return "" if of_the_gas and named else unit


def _overflows(values: Array, unit: str, gas: str, f: Factors) -> bool:
    wild = np.abs(values) * micromoles(unit, gas) > f[f"towers.largest.{gas}"]
    return bool(wild.sum() > f["towers.most_implausible"] * len(values))


def _likely_units(values: Array, gas: str, f: Factors) -> list[str]:
    """Those under which the fluxes are possible, and first those under which they are usual."""
    size = float(np.median(np.abs(values))) if len(values) else 0.0
    every = CHOICES[COLUMN_OF[gas]]
    possible = [unit for unit in every if not _overflows(values, unit, gas, f)]
    least = f[f"towers.least.{gas}"]
    return sorted(possible or every, key=lambda unit: size * micromoles(unit, gas) < least)


def _refuse_concentrations(table: InputTable, gas: str, f: Factors) -> None:
    """Networks head the air's concentration CH4, and the flux FCH4."""
    name, unit = name_and_unit(table.read[gas].header)
    values = readings(table, gas)
    if folded(name) != gas or not len(values) or stated_unit(table, gas, gas):
        return
    fluxes = [h for h in table.unused if folded(name_and_unit(h)[0]) in (f"f{gas}", f"{gas}flux")]
    low, high = np.percentile(values, [5, 95]) / f[f"air.{gas}"]
    as_air = any(size * 0.8 < low and high < size * 2 for size in (1, 1000))
    if table.reading.columns.get(gas) and not fluxes:
        return
    if as_air or re.fullmatch("pp[mb]v?|[nuμ]molmol1?", folded(unit)):
        problem = Message("towers.concentration", gas=GASES[gas].formula)
        raise Question(problem, f"columns.{gas}", [*fluxes, ""]).at(header_place(table, gas))


def _refuse_empty(table: InputTable) -> None:
    known = {
        folded(word) for word in (*words("towers.vaguer_flux.nee"), *words("towers.turbulent"))
    }
    problem = Message("towers.no_nee")
    if others := [h for h in table.spare if folded(name_and_unit(h)[0]) in known]:
        raise Question(problem, "columns.nee", others)
    raise InputError(problem)


def _agreed(table: InputTable, gas: str, given: str, f: Factors) -> str:
    """The user may overrule a stated unit under which the fluxes are impossible."""
    key = COLUMN_OF[gas]
    option = f"{key}_unit"
    header = table.read[key].header
    values = readings(table, key)
    stated = stated_unit(table, key, gas)
    if stated and given not in ("", stated) and not _overflows(values, stated, gas, f):
        choice = Message(f"towers.choice.{option}.{given}")
        if stated in CHOICES[key]:
            raise contradiction(header, option, stated=stated, given=choice)
        raise InputError(Message("flux.contradicts", header=header, given=choice))
    unit = given or stated
    if unit and _overflows(values, unit, gas, f):
        limit = f[f"towers.largest.{gas}"]
        count = int((np.abs(values) * micromoles(unit, gas) > limit).sum())
        problem = Message("towers.check_unit", header=header, count=count, limit=limit)
        if unit in (likely := _likely_units(values, gas, f)):
            raise InputError(problem)
        raise Question(problem, option, likely)
    return unit


def settle(table: InputTable, options: Options, f: Factors) -> dict[str, str]:
    """The unit of each gas that has a column with something in it."""
    if np.isnan(table["nee"]).all():
        _refuse_empty(table)
    found = {}
    lacking = {}
    what = []
    for gas, key in COLUMN_OF.items():
        if np.isnan(table[key]).all():
            continue
        if gas != "co2":
            _refuse_concentrations(table, gas, f)
        found[gas] = _agreed(table, gas, options.choice(f"{key}_unit"), f)
        if not found[gas]:
            lacking[f"{key}_unit"] = _likely_units(readings(table, key), gas, f)
            what.append(Message("towers.unit_of", header=table.read[key].header))
    if lacking:
        raise unstated(lacking, what)
    return found

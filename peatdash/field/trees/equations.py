"""Every equation's mass for every tree, or the reason why the data do not allow it."""

from dataclasses import dataclass

import numpy as np

from peatdash.arrays import Array
from peatdash.field.kind import Options
from peatdash.field.sieve import filled
from peatdash.field.survey.columns import DENSITY
from peatdash.field.survey.flags import Flags
from peatdash.field.trees.tally import HEIGHT, Tally
from peatdash.messages import InputError, Message, Question
from peatdash.science import allometry
from peatdash.science.factors import Factors, factor_rows
from peatdash.text import Say

EQUATIONS = ("manuri", "chave_height", "chave", "basuki", "hashimoto", "own")
_INPUTS = {  # the believable range, the unit and the label of each
    "height_m": (HEIGHT, "m", "trees.column.height_m"),
    "wood_density": (DENSITY, "g/cm³", "survey.column.wood_density"),
}


@dataclass(frozen=True)
class Lack:
    why: Message
    option: str = ""  # the one that would make up for it


@dataclass(frozen=True)
class Equation:
    """One with a `lack` gives no stock, as a total over some of the trees would be too low."""

    key: str
    kg: Array
    lack: Lack | None

    @property
    def name(self) -> Message:
        return Message(f"trees.choice.equation.{self.key}")

    def source(self, options: Options, say: Say) -> str:
        if self.key == "own":
            return say("trees.own_source", a=options.number("own_a"), b=options.number("own_b"))
        name = "hashimoto.all" if self.key == "hashimoto" else self.key
        row = factor_rows()[f"allometry.{name}.a"]
        return say("trees.second_hand", source=say.source(row.source))

    def require(self) -> None:
        if self.lack:
            problem = Message("trees.unavailable", equation=self.name, reason=self.lack.why)
            if self.lack.option:
                raise Question(problem, self.lack.option)
            raise InputError(problem)


def _input(tally: Tally, options: Options, key: str) -> tuple[Array, Lack | None]:
    """Heights or wood densities, with NaN for the unbelievable."""
    (low, high), unit, column = _INPUTS[key]
    table = tally.sieve.table
    values = filled(table[key], options.number(key))
    odd = (values < low) | (values > high)
    odd_rows = np.flatnonzero(odd & tally.living)
    gaps = int(np.isnan(values[tally.living]).sum())
    lack = None
    if len(odd_rows):
        first = table.row_name(odd_rows[0])
        where = {"column": Message(column), "count": len(odd_rows), "row": first}
        lack = Lack(Message("trees.odd", low=low, high=high, unit=unit, **where))
    elif gaps:
        lack = Lack(Message(f"trees.lacks.{key}", count=gaps), key)
    return np.where(odd, np.nan, values), lack


def _own(tally: Tally, options: Options, flags: Flags) -> Equation:
    a = options.number("own_a")
    b = options.number("own_b")
    begun = a is not None or b is not None
    if begun and options.choice("equation") != "own":
        flags.add(Message("trees.own_unused"))
    if a is None or b is None:
        absent = "own_a" if a is None else "own_b"
        return Equation(
            "own", np.full(len(tally.dbh), np.nan), Lack(Message("trees.lacks.own"), absent)
        )
    return Equation("own", tally.over_stems(lambda dbh: allometry.power_law(dbh, a, b)), None)


def predict(tally: Tally, options: Options, factors: Factors, flags: Flags) -> dict[str, Equation]:
    table = tally.sieve.table
    each = tally.over_stems
    density, no_density = _input(tally, options, "wood_density")
    height, no_height = _input(tally, options, "height_m")
    notes = {"wood_density": "survey.stated_density", "height_m": "trees.stated_height"}
    for key, note in notes.items():
        flags.stated(note, options.number(key), table[key][tally.living])
    by_species = each(lambda dbh: allometry.hashimoto(factors, dbh, list(table["species"])))
    outside = int(np.isnan(by_species[tally.living]).sum())
    beyond = Lack(Message("trees.lacks.range", count=outside)) if outside else None
    with_height = each(lambda dbh: allometry.chave_height(factors, dbh, density, height))
    found = (
        Equation("manuri", each(lambda dbh: allometry.manuri(factors, dbh)), None),
        Equation("chave_height", with_height, no_density or no_height),
        Equation("chave", each(lambda dbh: allometry.chave(factors, dbh, density)), no_density),
        Equation("basuki", each(lambda dbh: allometry.basuki(factors, dbh, density)), no_density),
        Equation("hashimoto", by_species, beyond),
        _own(tally, options, flags),
    )
    return {equation.key: equation for equation in found}

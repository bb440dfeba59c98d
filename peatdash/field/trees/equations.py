"""Every equation's mass for every tree, or the reason why the data do not allow it."""

from dataclasses import dataclass

import numpy as np

from peatdash.arrays import Array
from peatdash.field.trees.survey import DENSITY, Flags, Options, filled
from peatdash.field.trees.tally import HEIGHT, Tally
from peatdash.messages import InputError, Message, Question
from peatdash.science import allometry
from peatdash.science.factors import Factors, factor_rows
from peatdash.text import Say

EQUATIONS = ("manuri", "chave_height", "chave", "basuki", "hashimoto", "own")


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
            return say("trees.own_source", a=options["own_a"], b=options["own_b"])
        row = factor_rows()[f"allometry.{self.key}{'.all' * (self.key == 'hashimoto')}.a"]
        return say("trees.second_hand", source=say.source(row.source))

    def require(self) -> None:
        if self.lack:
            problem = Message("trees.unavailable", equation=self.name, reason=self.lack.why)
            raise Question(problem, self.lack.option) if self.lack.option else InputError(problem)


def _input(tally: Tally, options: Options, key: str) -> tuple[Array, Lack | None]:
    """Heights or wood densities, with NaN for the unbelievable."""
    (low, high), unit, column = {
        "height_m": (HEIGHT, "m", "trees.column.height_m"),
        "wood_density": (DENSITY, "g/cm³", "survey.column.wood_density"),
    }[key]
    table = tally.sieve.table
    values = filled(table[key], options[key])
    odd, lack = (values < low) | (values > high), None
    if len(rows := table.rows[odd & tally.living]):
        where = {"column": Message(column), "count": len(rows), "row": int(rows[0])}
        lack = Lack(Message("trees.odd", low=low, high=high, unit=unit, **where))
    elif count := int(np.isnan(values[tally.living]).sum()):
        lack = Lack(Message(f"trees.lacks.{key}", count=count), key)
    return np.where(odd, np.nan, values), lack


def predict(tally: Tally, options: Options, factors: Factors, flags: Flags) -> dict[str, Equation]:
    table, dbh = tally.sieve.table, tally.dbh
    density, no_density = _input(tally, options, "wood_density")
    height, no_height = _input(tally, options, "height_m")
    flags.stated(
        "survey.stated_density", options["wood_density"], table["wood_density"][tally.living]
    )
    flags.stated("trees.stated_height", options["height_m"], table["height_m"][tally.living])
    by_species = allometry.hashimoto(factors, dbh, list(table["species"]))
    outside = int(np.isnan(by_species[tally.living]).sum())
    beyond = Lack(Message("trees.lacks.range", count=outside)) if outside else None
    if absent := [key for key in ("own_a", "own_b") if options[key] is None]:
        own = Equation("own", dbh * np.nan, Lack(Message("trees.lacks.own"), absent[0]))
    else:
        own = Equation("own", allometry.power_law(dbh, options["own_a"], options["own_b"]), None)
    if len(absent) < 2 and options["equation"] != "own":
        flags.add(Message("trees.own_unused"))
    with_height = allometry.chave_height(factors, dbh, density, height)
    found = (
        Equation("manuri", allometry.manuri(factors, dbh), None),
        Equation("chave_height", with_height, no_density or no_height),
        Equation("chave", allometry.chave(factors, dbh, density), no_density),
        Equation("basuki", allometry.basuki(factors, dbh, density), no_density),
        Equation("hashimoto", by_species, beyond),
        own,
    )
    return {equation.key: equation for equation in found}

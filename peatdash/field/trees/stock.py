"""From each tree's mass to each plot's carbon."""

from dataclasses import dataclass

from peatdash.arrays import Array, Mask
from peatdash.field.kind import Options
from peatdash.field.survey.flags import Flags
from peatdash.field.trees.tally import Tally
from peatdash.messages import Message
from peatdash.science import allometry
from peatdash.science.factors import Factors

ROOTS = ("niiyama", "mixed", "low_pole", "oil_palm")


@dataclass(frozen=True)
class Stock:
    """An entry for each plot. Masses are dry."""

    above_t_ha: Array
    roots_t_ha: Array
    above_tc_ha: Array
    roots_tc_ha: Array

    @property
    def tc_ha(self) -> Array:
        return self.above_tc_ha + self.roots_tc_ha


class Scaler:
    """The user's choice of roots and carbon fractions, applied to any equation's masses."""

    def __init__(self, tally: Tally, options: Options, factors: Factors, flags: Flags) -> None:
        self.tally = tally
        self.factors = factors
        self.method = options.choice("roots")
        self._stated = options.number("root_carbon_fraction")
        living = factors["biomass_carbon.living"]
        self.fraction = flags.fraction(
            "trees.option.carbon_fraction", options.number("carbon_fraction"), living
        )
        if self._stated is None and self.method != "oil_palm":
            flags.add(Message("trees.root_fraction", value=self.root_fraction(self.method)))
        else:
            flags.fraction("trees.option.root_carbon_fraction", self._stated, living)
        if self.method == "oil_palm":
            flags.add(Message("trees.palm_roots"), doubt=True)

    def root_fraction(self, method: str) -> float:
        if self._stated is not None:
            return float(self._stated)
        pool = "living" if method == "oil_palm" else "forest_roots"
        return float(self.factors[f"biomass_carbon.{pool}"])

    def stock(self, kg: Array, method: str = "", rows: Mask | None = None) -> Stock:
        tally = self.tally
        method = method or self.method
        above = tally.t_ha(kg, rows)
        if method == "niiyama":
            roots_kg = tally.over_stems(lambda dbh: allometry.roots(self.factors, method, dbh, kg))
        else:
            roots_kg = allometry.roots(self.factors, method, tally.dbh, kg)
        roots = tally.t_ha(roots_kg, rows)
        return Stock(above, roots, above * self.fraction, roots * self.root_fraction(method))

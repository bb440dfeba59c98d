"""The numbers that a tree table gives."""

from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from peatdash.field.kind import Context, Options
from peatdash.field.survey.flags import Flags
from peatdash.field.survey.places import by_place, means_of
from peatdash.field.trees import check, equations, tally
from peatdash.field.trees.stock import ROOTS, Scaler
from peatdash.formats.tables import InputTable
from peatdash.messages import Message
from peatdash.science import necromass
from peatdash.science.sampling import mean_of

PLOTS = Message("trees.plots")
_CLASS_EDGES_CM = (0, 10, 20, 30, 40, 50, 60)


class DiameterClass(NamedTuple):
    from_cm: int
    under_cm: int | None
    trees: int
    tc_ha: float


class TreeStock:
    def __init__(self, table: InputTable, options: Options, context: Context) -> None:
        factors = context.factors
        flags = Flags()
        trees = tally.count(table, options, factors, flags)
        self.options = options
        self.flags = flags
        self.taken_up, self.unused_columns = flags.taken_up, flags.unused_columns
        self.tally = trees
        self.equations = equations.predict(trees, options, factors, flags)
        self.chosen = self.equations[options.choice("equation")]
        self.chosen.require()
        if self.chosen.key not in ("manuri", "own"):
            flags.add(Message("trees.off_peat"))
        self.checks = check.check_all(trees, self.equations, options.choice("measured"), factors)
        check.flag(self.checks.get(self.chosen.key), trees, flags)
        flags.sampling(factors, trees.sieve, trees.plots.groups, PLOTS)
        dbh = trees.dbh[trees.living]
        if len(dbh):
            thinnest = np.nanmin([dbh, *(fork[trees.living] for fork in trees.forks)])
            ends = {"smallest": float(thinnest), "largest": float(dbh.max())}
            flags.add(Message("trees.sampling_only", **ends))
        self.scaler = Scaler(trees, options, factors, flags)
        self.stocks = {
            key: self.scaler.stock(equation.kg)
            for key, equation in self.equations.items()
            if not equation.lack
        }
        self.by_roots = {method: self.scaler.stock(self.chosen.kg, method) for method in ROOTS}
        self.stock = self.stocks[self.chosen.key]
        self.mean = mean_of(self.stock.tc_ha)
        dead_wood = necromass.dead_wood_range(factors, float(self.stock.above_t_ha.mean()))
        self.dead_wood_tc_ha = [end * factors["biomass_carbon.dead_wood"] for end in dead_wood]

    @property
    def with_dead_t_ha(self) -> float | None:
        """Above-ground biomass with dead trees counted as living, as some reports do."""
        mass = float(self.tally.t_ha(self.chosen.kg, self.tally.living | self.tally.dead).mean())
        return None if np.isnan(mass) else mass

    @property
    def classes(self) -> list[DiameterClass]:
        found = []
        for low, high in zip_longest(_CLASS_EDGES_CM, _CLASS_EDGES_CM[1:]):
            rows = self.tally.living & (self.tally.dbh >= low)
            if high is not None:
                rows &= self.tally.dbh < high
            if rows.any():
                tc_ha = float(self.scaler.stock(self.chosen.kg, rows=rows).tc_ha.mean())
                found.append(DiameterClass(low, high, self.tally.number(rows), tc_ha))
        return found

    def _equation(self, key: str) -> dict[str, object]:
        stock = self.stocks.get(key)
        checked = self.checks.get(key)
        return {
            "above_ground_t_ha": mean_of(stock.above_t_ha)._asdict() if stock else None,
            "vegetation_tc_ha": mean_of(stock.tc_ha)._asdict() if stock else None,
            "check": checked.as_dict() if checked else None,
        }

    def as_dict(self) -> dict[str, object]:
        trees = self.tally
        stock = self.stock
        pools = {
            "vegetation_tc_ha": stock.tc_ha,
            "above_ground_t_ha": stock.above_t_ha,
            "above_ground_tc_ha": stock.above_tc_ha,
            "roots_t_ha": stock.roots_t_ha,
            "roots_tc_ha": stock.roots_tc_ha,
            "basal_area_m2_ha": trees.basal_m2_ha,
        }
        return {
            **trees.sieve.counts,
            "living_trees": trees.number(trees.living),
            "dead_trees": trees.number(trees.dead),
            "palms": trees.number(trees.palms),
            "other_plants": trees.number(trees.others),
            "equation": self.chosen.key,
            "roots": self.scaler.method,
            "carbon_fraction": self.scaler.fraction,
            "root_carbon_fraction": self.scaler.root_fraction(self.scaler.method),
            **means_of(pools),
            "above_ground_with_dead_t_ha": self.with_dead_t_ha,
            "dead_wood_by_ratio_tc_ha": self.dead_wood_tc_ha,
            "equations": {key: self._equation(key) for key in self.equations},
            "roots_by_method_tc_ha": {
                method: float(each.roots_tc_ha.mean()) for method, each in self.by_roots.items()
            },
            "diameter_classes": [each._asdict() for each in self.classes],
            "plots": by_place(pools, trees.plots, "plot"),
        }

"""The numbers that a tree table gives."""

from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np

from peatdash.field.kind import Context
from peatdash.field.trees import check, equations, tally
from peatdash.field.trees.stock import ROOTS, Scaler
from peatdash.field.trees.survey import Flags, Options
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
        factors, flags = context.factors, Flags()
        self.options, self.flags = options, flags
        self.tally = trees = tally.count(table, options, factors, flags)
        self.equations = equations.predict(trees, options, factors, flags)
        self.chosen = self.equations[options["equation"]]
        self.chosen.require()
        if self.chosen.key not in ("manuri", "own"):
            flags.add(Message("trees.off_peat"))
        self.checks = check.check_all(trees, self.equations, options["measured"], factors)
        check.flag(self.checks.get(self.chosen.key), trees, flags)
        flags.sampling(factors, trees.sieve, trees.plots.groups, PLOTS)
        if len(dbh := trees.dbh[trees.living]):
            ends = {"smallest": float(dbh.min()), "largest": float(dbh.max())}
            flags.add(Message("trees.sampling_only", **ends))
        self.scaler = scaler = Scaler(trees, options, factors, flags)
        self.stocks = {k: scaler.stock(e.kg) for k, e in self.equations.items() if not e.lack}
        self.by_roots = {method: scaler.stock(self.chosen.kg, method) for method in ROOTS}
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
        found, dbh = [], self.tally.dbh
        for low, high in zip_longest(_CLASS_EDGES_CM, _CLASS_EDGES_CM[1:]):
            rows = self.tally.living & (dbh >= low) & (dbh < (high or np.inf))
            if rows.any():
                tc_ha = float(self.scaler.stock(self.chosen.kg, rows=rows).tc_ha.mean())
                found.append(DiameterClass(low, high, int(rows.sum()), tc_ha))
        return found

    def _equation(self, key: str) -> dict[str, Any]:
        stock, checked = self.stocks.get(key), self.checks.get(key)
        return {
            "above_ground_t_ha": stock and mean_of(stock.above_t_ha)._asdict(),
            "vegetation_tc_ha": stock and mean_of(stock.tc_ha)._asdict(),
            "check": checked and checked.as_dict(),
        }

    def as_dict(self) -> dict[str, Any]:
        trees, stock = self.tally, self.stock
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
            "living_trees": int(trees.living.sum()),
            "dead_trees": int(trees.dead.sum()),
            "palms": int(trees.palms.sum()),
            "equation": self.chosen.key,
            "roots": self.scaler.method,
            "carbon_fraction": self.scaler.fraction,
            "root_carbon_fraction": self.scaler.root_fraction(self.scaler.method),
            **{key: mean_of(values)._asdict() for key, values in pools.items()},
            "above_ground_with_dead_t_ha": self.with_dead_t_ha,
            "dead_wood_by_ratio_tc_ha": self.dead_wood_tc_ha,
            "equations": {key: self._equation(key) for key in self.equations},
            "roots_by_method_tc_ha": {
                k: float(s.roots_tc_ha.mean()) for k, s in self.by_roots.items()
            },
            "diameter_classes": [each._asdict() for each in self.classes],
            "plots": [
                {"plot": name, **{key: float(values[n]) for key, values in pools.items()}}
                for n, name in enumerate(trees.plots.names)
            ],
        }

"""The mineral soil that a core reaches under its peat."""

import numpy as np

from peatdash.arrays import Array, Mask
from peatdash.field.cores.densities import Densities
from peatdash.field.sieve import Sieve
from peatdash.field.survey.flags import Flags
from peatdash.field.survey.places import Places
from peatdash.field.survey.texts import ask_to_use, where
from peatdash.formats.tables.cells import Cells
from peatdash.formats.vocabulary import holds_word
from peatdash.messages import Message, Question
from peatdash.science.factors import Factors

DENSE_BASE = ("mineral", "peat")  # what the dense layers at the bottom of a core are
_MOST_KINDS = 100  # of cell, in a column that could name a material


class PeatBase:
    """Finds the mineral layers below the last of a core's peat. `top_m` is each row's."""

    def __init__(self, sieve: Sieve, cores: Places, top_m: Array, factors: Factors) -> None:
        self._sieve = sieve
        self._cores = cores
        self._top_m = top_m
        self._factors = factors
        self._rows = sieve.kept.copy()
        self._mineral = np.zeros(len(top_m), bool)

    def by_name(self) -> None:
        table = self._sieve.table
        named = _is_mineral(table.cells("material")) | _is_mineral(table.cells("interval"))
        self._drop(named)
        for header, cells in table.spare.items():
            if len(cells.values) > _MOST_KINDS or holds_word(header, "cores.header.substratum"):
                continue
            is_remark = holds_word(header, "common.remarks")
            if not is_remark and (rows := self._basal(_is_mineral(cells))).any():
                problem = Message("cores.ask_material", text=cells.text(int(np.argmax(rows)))[:60])
                ask_to_use(table, header, problem, ["material"], idle=not named.any())

    def by_density(
        self, densities: Densities, total_m: Array, under_zero: Mask, choice: str, flags: Flags
    ) -> None:
        """Only in a core with no total depth, which would itself say where the peat ends."""
        table = self._sieve.table
        dense = self._factors["core_limit.mineral_density"]
        unmeasured = np.isnan(densities.carbon_kg_m3)
        poor = densities.carbon_fraction < self._factors["core_limit.mineral_carbon"]
        looks_mineral = poor | (unmeasured & (densities.bulk_kg_m3 >= 1000 * dense))
        has_total = np.isin(self._cores.index, self._cores.index[~np.isnan(total_m)])
        rows = self._basal(looks_mineral & ~has_total)
        if not choice:
            self._drop(rows & under_zero)
            rows &= self._sieve.kept
        if choice == "mineral":
            self._drop(rows)
        elif not choice and (rows & unmeasured).any():
            place = table.place(int(np.argmax(rows & unmeasured)))
            problem = Message("cores.ask_dense", dense=dense)
            raise Question(problem, "dense_base", DENSE_BASE).at(place)
        elif not choice and rows.any():
            row = table.row_name(np.argmax(rows))
            flags.add(Message("cores.poor_base", count=int(rows.sum()), row=row), doubt=True)

    @property
    def depth_m(self) -> Array:
        """For each core, where its mineral soil begins. NaN where it has none."""
        depth = np.full(len(self._cores.names), np.nan)
        np.fmin.at(depth, self._cores.index[self._mineral], self._top_m[self._mineral])
        return depth

    def _drop(self, mineral: Mask) -> None:
        self._mineral |= self._sieve.drop(
            self._basal(mineral), Message("cores.mineral_soil"), lost=False
        )

    def _basal(self, mineral: Mask) -> Mask:
        """Those of the `mineral` rows still in use that have peat above them and none below."""
        peat = self._rows & ~mineral & ~self._mineral
        last_peat = np.full(len(self._cores.names), np.nan)
        np.fmax.at(last_peat, self._cores.index[peat], self._top_m[peat])
        return self._sieve.kept & mineral & (self._top_m > last_peat[self._cores.index])


def _is_mineral(cells: Cells) -> Mask:
    def test(text: str) -> bool:
        return holds_word(text, "cores.value.mineral") and not holds_word(text, "cores.value.peat")

    return where(cells, test)

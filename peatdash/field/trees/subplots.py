"""Whether the sub-plots of a plot are samples of their own, nests for sizes of tree, or parts."""

from dataclasses import dataclass

import numpy as np

from peatdash.arrays import Array, Mask
from peatdash.field.kind import Options
from peatdash.field.survey.flags import Flags
from peatdash.field.survey.places import Places, combined, first_rows, kinds_within, value_codes
from peatdash.field.survey.texts import header_of
from peatdash.field.trees.areas import names_nests
from peatdash.field.trees.kinds import sizes_follow_areas
from peatdash.formats.tables import InputTable
from peatdash.formats.vocabulary import holds_word
from peatdash.messages import Message, Question
from peatdash.science.factors import Factors


@dataclass(frozen=True)
class Subplots:
    """Every array has an entry for each row. `basal_m2` is that of all the row's stems."""

    table: InputTable
    plots: Places
    subplots: Places
    living: Mask
    dbh: Array
    basal_m2: Array
    area_ha: Array

    def samples(self, options: Options, factors: Factors, flags: Flags) -> tuple[Places, Array]:
        """The places that the mean is taken over, and the area that each tree stands for."""
        if len(self.subplots.names) == len(self.plots.names) or not self.living.any():
            return self.subplots, self.area_ha
        from_table = options.choice("areas") in ("table", "one_area")
        choice = options.choice("subplots") or self._role(factors, flags, from_table=from_table)
        if choice == "samples":
            return self.subplots, self.area_ha
        if choice == "parts":
            flags.add(Message("trees.as_parts"))
            return self.plots, self.area_ha
        flags.add(Message("trees.as_nests"))
        return self.plots, self._areas_of_nests() if from_table else self.area_ha

    def _role(self, factors: Factors, flags: Flags, *, from_table: bool) -> str:
        if names_nests(self.table.cells("subplot"), self.living, sizes_too=True):
            return "nests"
        if not from_table:
            return "samples"
        if self._areas_differ():
            if sizes_follow_areas(self.dbh[self.living], self.area_ha[self.living]):
                return "nests"
            flags.add(Message("trees.unequal"), doubt=True)
        elif not holds_word(header_of(self.table, "plot_area_ha"), "trees.header.of_subplot"):
            self._ask_if_the_area_is_the_plots(factors)
        return "samples"

    def _areas_differ(self) -> bool:
        """Whether the sub-plots of some plot have no sampled area in common."""
        plot, subplot = self.plots.index[self.living], self.subplots.index[self.living]
        nest = combined(plot, value_codes(self.area_ha[self.living].round(8)))
        most = np.zeros(plot.max() + 1, np.intp)
        np.maximum.at(most, plot[first_rows(nest)], kinds_within(nest, subplot))
        return bool((most < kinds_within(plot, subplot)).any())

    def _areas_of_nests(self) -> Array:
        """Several nests of one size in a plot make up one area."""
        rows = (self.plots.index >= 0) & ~np.isnan(self.area_ha)
        nest = combined(self.plots.index[rows], value_codes(self.area_ha[rows].round(8)))
        areas = self.area_ha.copy()
        if self._areas_differ():
            areas[rows] *= kinds_within(nest, self.subplots.index[rows])[nest]
        return areas

    def _ask_if_the_area_is_the_plots(self, factors: Factors) -> None:
        total = float((self.basal_m2 / self.area_ha)[self.living].sum())
        apart, together = total / len(self.subplots.names), total / len(self.plots.names)
        sparse = factors["survey_limit.basal_area_low"]
        if apart < sparse and 2 * sparse <= together <= factors["survey_limit.basal_area"]:
            problem = Message("trees.ask_parts", apart=apart, together=together)
            raise Question(problem, "subplots", ("parts", "samples")).at(self.table.layout.name)

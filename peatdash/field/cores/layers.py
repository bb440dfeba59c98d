"""From the rows of a table to layers, each with its core, its depths and its densities."""

import numpy as np

from peatdash.arrays import Array, Indices
from peatdash.field.cores import datum, depths, names
from peatdash.field.cores.densities import densities_of
from peatdash.field.cores.depths import DEEPEST_M
from peatdash.field.cores.minerals import PeatBase
from peatdash.field.kind import Options
from peatdash.field.sieve import Sieve
from peatdash.field.survey.censuses import Censuses
from peatdash.field.survey.flags import Flags
from peatdash.field.survey.places import Places, combined, first_rows, value_codes
from peatdash.formats.tables import InputTable
from peatdash.formats.tables.result import Fault
from peatdash.messages import InputError, Message
from peatdash.science.factors import Factors

_TOUCHING_M = 1e-9  # depths closer than this are one


class Layers:
    """Arrays with a value for each row. `thickness_m` is 0 for a row that is left out."""

    def __init__(self, table: InputTable, options: Options, factors: Factors, flags: Flags) -> None:
        self.table = table
        sieve = Sieve(table)
        top, bottom = depths.as_written_m(sieve, options.choice("interval_unit"), flags)
        zero = options.choice("depths") or datum.datum_of(table, top, bottom, factors)
        cores = names.cores_of(table, top, datum.starts(top, bottom, zero), flags)
        if names.repeats_a_layer(cores, top):
            Censuses(sieve, cores, 0).keep(options.choice("census"), flags)
        this_census = sieve.kept
        cores = names.split_replicates(table, cores, np.where(this_census, top, np.nan), bottom)
        top, bottom = np.where(this_census, (top, bottom), np.nan)
        self.top_m, self.bottom_m, base_m = datum.below_the_surface(
            top, bottom, cores.index, zero, flags
        )
        depths.drop_impossible(sieve, self.top_m, self.bottom_m)
        total_m = depths.downward(np.where(this_census, table["total_depth_m"], np.nan), flags)
        total_m = np.where(np.isnan(base_m), total_m, base_m)

        base = PeatBase(sieve, cores, self.top_m, factors)
        base.by_name()
        densities = densities_of(sieve)
        under_zero = datum.under_zero(top, cores.index, zero)
        base.by_density(densities, total_m, under_zero, options.choice("dense_base"), flags)
        self.bulk_kg_m3, self.carbon_fraction, self.measured_kg_m3 = densities
        self.usable = sieve.kept
        self.left_out = sieve.faults
        self.cores = _rows_by_name(cores)
        self.total_m = {
            name: self._total(name, rows, total_m, mineral_m)
            for (name, rows), mineral_m in zip(self.cores.items(), base.depth_m, strict=True)
        }
        self.thickness_m = np.zeros(len(table))
        self.gaps: dict[str, list[tuple[float, float]]] = {}
        self.overlaps_m: dict[str, float] = {}
        twin = self._twins(cores)
        is_first = self.usable & (twin == np.arange(len(table)))
        for name, rows in self.cores.items():
            self._stack(name, rows[is_first[rows]])
        self._share(twin, flags)
        if count := int((under_zero & (self.thickness_m > 0)).sum()):
            flags.add(Message("cores.under_zero", count=count))
        if not self.thickness_m.any():
            reasons = [why for fault in self.left_out for _, _, why in fault][:1]
            raise InputError(Message("cores.no_layers"), *reasons).at(table.layout.name)

    def counted(self, name: str) -> Indices:
        """The rows of a core that add to its stock."""
        rows = self.cores[name]
        return rows[self.thickness_m[rows] > 0]

    def _twins(self, cores: Places) -> Indices:
        """For each usable row, the first with its core and its depths. Any other has itself."""
        twin = np.arange(len(self.table))
        rows = np.flatnonzero(self.usable)
        spans = (value_codes(each[rows]) for each in (self.top_m, self.bottom_m))
        layer = combined(cores.index[rows], *spans)
        twin[rows] = rows[first_rows(layer)][layer]
        return twin

    def _share(self, twin: Indices, flags: Flags) -> None:
        """Replicates of a layer share its thickness, which gives it their mean."""
        later = twin != np.arange(len(twin))
        self.top_m, self.bottom_m = self.top_m[twin], self.bottom_m[twin]
        self.thickness_m = self.thickness_m[twin] / np.bincount(twin)[twin]
        if (idle := later & (self.thickness_m == 0)).any():
            self.left_out.append(Fault("cores.out.repeated", self.table.rows[idle]))
        if count := len(np.unique(twin[later & ~idle])):
            flags.add(Message("cores.replicates", count=count))

    def _total(self, name: str, rows: Indices, total_m: Array, mineral_m: float) -> float | None:
        """The peat ends at the total depth or at mineral soil, whichever comes first."""
        totals = total_m[rows]
        given: set[float] = set(totals[~np.isnan(totals)].tolist())
        if len(given) > 1 or any(not 0 < depth <= DEEPEST_M for depth in given):
            problem = Message("cores.bad_total", name=name, depths=sorted(given), limit=DEEPEST_M)
            raise InputError(problem).at(self.table.place(int(rows[0]), "total_depth_m"))
        if not np.isnan(mineral_m):
            given.add(float(mineral_m))
        return min(given, default=None)

    def _stack(self, name: str, rows: Indices) -> None:
        """Give each depth to one layer alone, and note what no layer covers."""
        total = self.total_m[name]
        reached = 0.0
        overlap = 0.0
        gaps = []
        for index in rows[np.argsort(self.top_m[rows], kind="stable")]:
            top = float(self.top_m[index])
            bottom = float(self.bottom_m[index])
            if total is not None:
                bottom = min(bottom, total)
            if reason := _why_it_adds_nothing(top, bottom, reached):
                self.left_out.append(Fault(reason, self.table.rows[[index]]))
                continue
            if top > reached + _TOUCHING_M:
                gaps.append((reached, top))
            if top < reached:
                overlap += reached - top
                top = reached
            self.top_m[index] = top
            self.bottom_m[index] = bottom
            self.thickness_m[index] = bottom - top
            reached = bottom
        if total is not None and total > reached + _TOUCHING_M:
            gaps.append((reached, total))
        self.gaps[name] = gaps
        self.overlaps_m[name] = overlap


def _rows_by_name(cores: Places) -> dict[str, Indices]:
    """Two cores whose names read alike once joined are told apart by a number."""
    order = np.argsort(cores.index, kind="stable")
    each = np.split(order, np.cumsum(np.bincount(cores.index))[:-1])
    found: dict[str, Indices] = {}
    for number, (name, rows) in enumerate(zip(cores.names, each, strict=True), 1):
        found[f"{name} #{number}" if name in found else name] = rows
    return found


def _why_it_adds_nothing(top: float, bottom: float, reached: float) -> str | None:
    """`reached` is the bottom of the layers above."""
    if np.isinf(bottom):
        return "cores.out.open"
    if bottom <= top + _TOUCHING_M:
        return "cores.out.below"
    if bottom <= reached + _TOUCHING_M:
        return "cores.out.repeated"
    return None

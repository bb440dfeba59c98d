"""From the rows of a table to layers, each with its core, its depths and its densities."""

from collections.abc import Iterator

import numpy as np

from peatdash.arrays import Indices
from peatdash.field.cores.densities import densities_of
from peatdash.field.cores.depths import DEEPEST_M, depths_m
from peatdash.field.sieve import Sieve
from peatdash.formats.tables import InputTable
from peatdash.formats.tables.result import Fault
from peatdash.messages import InputError, Message

_NAME_KEYS = ("plot", "subplot", "core")
_TOUCHING_M = 1e-9  # depths closer than this are one


class Layers:
    """Arrays with a value for each row. `thickness_m` is 0 for a row that is left out."""

    def __init__(self, table: InputTable, interval_unit: str) -> None:
        self.table = table
        sieve = Sieve(table)
        self.top_m, self.bottom_m = depths_m(sieve, interval_unit)
        self.bulk_kg_m3, self.carbon_fraction, self.measured_kg_m3 = densities_of(sieve)
        self.usable = sieve.kept
        self.left_out = sieve.faults
        self.cores = self._cores()
        self.total_m = {name: self._total(name, rows) for name, rows in self.cores.items()}
        self.thickness_m = np.zeros(len(table))
        self.gaps: dict[str, list[tuple[float, float]]] = {}
        self.overlaps_m: dict[str, float] = {}
        for name, rows in self.cores.items():
            self._stack(name, rows[self.usable[rows]])
        if not self.thickness_m.any():
            reasons = [why for fault in self.left_out for _, _, why in fault][:1]
            raise InputError(Message("cores.no_layers"), *reasons).at(table.layout.name)

    @property
    def names_carried(self) -> bool:
        """Whether some row took a name from the row above."""
        return any(self.table.read[key].missing for key in _NAME_KEYS if key in self.table)

    def counted(self, name: str) -> Indices:
        """The rows of a core that add to its stock."""
        rows = self.cores[name]
        return rows[self.thickness_m[rows] > 0]

    def _names(self) -> Iterator[str]:
        """A blank name continues the core above. With no names, a top of 0 starts a core."""
        parts = {key: "" for key in _NAME_KEYS if key in self.table}
        count = 0
        for index in range(len(self.table)):
            for key in parts:
                if self.table[key][index]:
                    parts[key] = self.table[key][index]
            if index == 0 or self.top_m[index] == 0:
                count += 1
            name = " ".join(part for part in parts.values() if part)
            yield name or f"#{count}"

    def _cores(self) -> dict[str, Indices]:
        members: dict[str, list[int]] = {}
        for index, name in enumerate(self._names()):
            members.setdefault(name, []).append(index)
        return {name: np.array(rows) for name, rows in members.items()}

    def _total(self, name: str, rows: Indices) -> float | None:
        depths = self.table["total_depth_m"][rows]
        given: set[float] = set(depths[~np.isnan(depths)].tolist())
        if len(given) > 1 or any(not 0 < depth <= DEEPEST_M for depth in given):
            problem = Message("cores.bad_total", name=name, depths=sorted(given), limit=DEEPEST_M)
            raise InputError(problem).at(self.table.place(int(rows[0]), "total_depth_m"))
        return given.pop() if given else None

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


def _why_it_adds_nothing(top: float, bottom: float, reached: float) -> str | None:
    """`reached` is the bottom of the layers above."""
    if np.isinf(bottom):
        return "cores.out.open"
    if bottom <= top + _TOUCHING_M:
        return "cores.out.below"
    if bottom <= reached + _TOUCHING_M:
        return "cores.out.repeated"
    return None

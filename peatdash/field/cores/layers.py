"""From the rows of a table to layers, each with its core, its depths and its densities."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from peatdash.arrays import Array
from peatdash.field.kind import labelled
from peatdash.formats.tables import Column, InputTable
from peatdash.formats.tables.result import Fault
from peatdash.messages import InputError, Message, Question
from peatdash.text import numbers

_DEEPEST_M = 30
_DENSEST_KG_M3 = 2700  # solid rock
_NUMBER = r"(\d+(?:[.,]\d+)?)\s*(c?m)?"
_INTERVAL = re.compile(
    rf"{_NUMBER}\s*(?:[-–—]|to|s/?d|sampai)\s*{_NUMBER}|[>≥]=?\s*{_NUMBER}|{_NUMBER}\s*\+"
)


def _column(key: str, *aliases: str, **more: Any) -> Column:
    return Column(key, aliases=aliases, label=labelled(f"cores.column.{key}"), **more)


_DEPTH: dict[str, Any] = {"unit": "m", "shown_unit": "cm", "ask_unit": True}
COLUMNS = (
    _column("core", "core id", "core name", "borehole", "inti", "bor", "titik", kind="text"),
    _column("plot", "petak", "transect", "transek", kind="text"),
    _column("subplot", "sub petak", kind="text"),
    _column(
        "interval",
        "layer",
        "lapisan",
        "interval kedalaman",
        kind="text",
        fallbacks=("depth", "kedalaman"),
    ),
    _column("top_m", "from", "depth from", "top depth", "upper depth", "dari", "atas", **_DEPTH),
    _column(
        "bottom_m", "to", "depth to", "bottom depth", "lower depth", "sampai", "bawah", **_DEPTH
    ),
    _column(
        "total_depth_m",
        "peat depth",
        "peat thickness",
        "soil organic matter depth",
        "kedalaman gambut",
        **_DEPTH,
    ),
    _column("bulk_density", "bd", "dry bulk density", "berat isi", "berat volume", unit="g/cm³"),
    _column(
        "carbon", "c", "organic carbon", "carbon concentration", "c organik", "karbon", unit="%"
    ),
    _column("carbon_density", "cd", unit="kg/m³", units={"mg/cm³": 1.0}, ask_unit=True),
    _column("dry_mass", "dry weight", "berat kering", unit="g"),
    _column("volume", "auger volume", "ring volume", "volume ring", "volume bor", unit="cm³"),
    _column("ring_diameter", unit="cm"),
    _column("ring_height", "ring length", unit="cm"),
)


class Layers:
    """Arrays with a value for each row. `thickness_m` is 0 for a row that is left out."""

    def __init__(self, table: InputTable, interval_unit: str | None) -> None:
        self.table, self.notes = table, list[Message]()
        self.left_out: list[Fault] = []
        self._out = np.zeros(len(table), dtype=bool)
        self.top_m, self.bottom_m = self._depths(interval_unit)
        self.cores = self._cores()
        self.bulk_kg_m3, self.carbon_fraction, self.measured_kg_m3 = self._densities()
        self.total_m = {name: self._total(name, rows) for name, rows in self.cores.items()}
        self.thickness_m = np.zeros(len(table))
        self.gaps: dict[str, list[tuple[float, float]]] = {}
        self.overlaps_m: dict[str, float] = {}
        for name, rows in self.cores.items():
            self._stack(name, rows)
        if not self.thickness_m.any():
            reasons = [why for fault in self.left_out for _, _, why in fault][:1]
            raise InputError(Message("cores.no_layers"), *reasons).at(table.layout.name)

    def _leave_out(self, mask: np.ndarray, reason: str) -> None:
        if (new := mask & ~self._out).any():
            self.left_out.append(Fault(f"cores.out.{reason}", self.table.rows[new]))
            self._out |= new

    def _depths(self, unit: str | None) -> tuple[Array, Array]:
        """An open interval's bottom is infinite until the core's total depth closes it."""
        table = self.table
        if "top_m" in table and "bottom_m" in table:
            top, bottom = table["top_m"].copy(), table["bottom_m"].copy()
        elif "interval" in table:
            in_header = re.search(
                r"\b(c?m)\W*$", table.read["interval"].header.replace("_", " ").lower()
            )
            unit = unit or (in_header[1] if in_header else None)
            top, bottom = (
                np.array([self._interval(text, unit) for text in table["interval"]])
                .reshape(-1, 2)
                .T
            )
        else:
            raise InputError(Message("cores.no_depths")).at(table.layout.name)
        self._leave_out(~((top >= 0) & (bottom > top)), "depths")
        self._leave_out(
            (top > _DEEPEST_M) | (np.isfinite(bottom) & (bottom > _DEEPEST_M)), "too_deep"
        )
        return top, bottom

    def _interval(self, text: str | None, unit: str | None) -> tuple[float, float]:
        if not (found := _INTERVAL.fullmatch((text or "").lower())):
            return np.nan, np.nan
        values, units = ([part for part in found.groups()[side::2] if part] for side in (0, 1))
        if not (unit := units[-1] if units else unit):
            raise Question(Message("cores.which_unit"), "interval_unit", ("cm", "m")).at(
                self.table.layout.name
            )
        try:
            depths = [numbers.parse(value) / (100 if unit == "cm" else 1) for value in values]
        except ValueError:
            return np.nan, np.nan
        return depths[0], depths[1] if len(depths) > 1 else np.inf

    def _names(self) -> Iterator[str]:
        """A blank name continues the core above. With no names, a top of 0 starts a core."""
        keys = [key for key in ("plot", "subplot", "core") if key in self.table]
        last, count = dict.fromkeys(keys, ""), 0
        for index in range(len(self.table)):
            last |= {key: self.table[key][index] for key in keys if self.table[key][index]}
            count += index == 0 or self.top_m[index] == 0
            yield " ".join(filter(None, last.values())) or f"#{count}"

    def _cores(self) -> dict[str, np.ndarray]:
        members: dict[str, list[int]] = {}
        for index, name in enumerate(self._names()):
            members.setdefault(name, []).append(index)
        if any(
            self.table.read[key].missing for key in ("plot", "subplot", "core") if key in self.table
        ):
            self.notes.append(Message("cores.names_carried"))
        return {name: np.array(rows) for name, rows in members.items()}

    def _densities(self) -> tuple[Array, Array, Array]:
        table, file = self.table, self.table.layout.name
        ring = np.pi / 4 * table["ring_diameter"] ** 2 * table["ring_height"]
        volume = np.where(np.isnan(table["volume"]), ring, table["volume"])
        weighed = table["dry_mass"] / np.where(volume > 0, volume, np.nan)
        bulk = 1000 * np.where(np.isnan(table["bulk_density"]), weighed, table["bulk_density"])
        carbon = table["carbon"] / 100
        for key, doubtful, units in (
            ("bulk_density", (bulk > _DENSEST_KG_M3).any(), ("g/cm³", "kg/m³")),
            ("carbon", not (carbon > 0.01).any(), ("%", "fraction")),
        ):
            if (
                key in table
                and not table.read[key].unit_stated
                and doubtful
                and table.read[key].missing < len(table)
            ):
                problem = Message("cores.which_column_unit", header=table.read[key].header)
                raise Question(problem, f"units.{key}", units).at(file)
        measured = np.where(
            np.isnan(table["carbon_density"]), bulk * carbon, table["carbon_density"]
        )
        self._leave_out((bulk <= 0) | (bulk > _DENSEST_KG_M3), "density")
        self._leave_out(
            (carbon <= 0) | (carbon > 1) | (measured <= 0) | (measured > bulk), "carbon"
        )
        self._leave_out(np.isnan(bulk) & np.isnan(measured), "no_density")
        self.usable = ~self._out
        return bulk, np.where(np.isnan(carbon), measured / bulk, carbon), measured

    def _total(self, name: str, rows: np.ndarray) -> float | None:
        given = {depth for depth in self.table["total_depth_m"][rows].tolist() if depth == depth}
        if len(given) > 1 or any(not 0 < depth <= _DEEPEST_M for depth in given):
            problem = Message("cores.bad_total", name=name, depths=sorted(given), limit=_DEEPEST_M)
            raise InputError(problem).at(self.table.place(int(rows[0]), "total_depth_m"))
        return given.pop() if given else None

    def _stack(self, name: str, rows: np.ndarray) -> None:
        """Give each depth to one layer alone, and note what no layer covers."""
        total, reached, gaps, overlap = self.total_m[name], 0.0, [], 0.0
        for index in rows[np.argsort(self.top_m[rows], kind="stable")]:
            if self._out[index]:
                continue
            top, bottom = (
                float(self.top_m[index]),
                min(float(self.bottom_m[index]), total or np.inf),
            )
            if np.isinf(bottom) or bottom <= max(top, reached) + 1e-9:
                reason = (
                    "open" if np.isinf(bottom) else "below" if bottom <= top + 1e-9 else "repeated"
                )
                self.left_out.append(Fault(f"cores.out.{reason}", self.table.rows[[index]]))
                continue
            if top > reached + 1e-9:
                gaps.append((reached, float(top)))
            overlap += max(0.0, reached - top)
            self.top_m[index], self.bottom_m[index] = max(top, reached), bottom
            self.thickness_m[index], reached = bottom - max(top, reached), float(bottom)
        if total and total > reached + 1e-9:
            gaps.append((reached, total))
        self.gaps[name], self.overlaps_m[name] = gaps, float(overlap)

"""The chamber's area from the sizes of its base, where a table has a volume and no area."""

import math
from dataclasses import replace

import numpy as np

from peatdash.arrays import Array
from peatdash.field.flux_units import header_place
from peatdash.formats.tables import InputTable
from peatdash.formats.tables.result import ColumnRead
from peatdash.messages import Message, Question
from peatdash.science.factors import Factors

_SHAPES = (("base_diameter",), ("base_radius",), ("base_length", "base_width"))
_METRES = {"cm": 1e-2, "m": 1.0, "mm": 1e-3}


def _needed(table: InputTable) -> tuple[str, ...]:
    if "volume" not in table or "area" in table or "height" in table:
        return ()
    return next((keys for keys in _SHAPES if all(key in table for key in keys)), ())


def idle_sizes(table: InputTable) -> list[str]:
    """The headers of those that give no area."""
    idle = [key for keys in _SHAPES for key in keys if key not in _needed(table)]
    return [table.read[key].header for key in idle if key in table]


def _checked(table: InputTable, key: str, f: Factors) -> Array:
    """In metres. Asks for the unit where only another gives a chamber."""

    def fits(metres: float) -> bool:
        across = metres * 2 if key == "base_radius" else metres
        return f["chambers.narrowest"] <= across**2 <= f["chambers.widest"]

    sizes = np.where(table[key] <= 0, 0, table[key])
    unit = table.read[key].unit
    if (sizes > 0).any() and unit in _METRES:
        usual = float(np.median(sizes[sizes > 0]))
        fitting = [each for each, size in _METRES.items() if fits(usual / _METRES[unit] * size)]
        if fitting and unit not in fitting:
            problem = Message("chambers.odd_base", size=usual)
            raise Question(problem, f"units.{key}", fitting).at(header_place(table, key))
    return sizes


def with_area(table: InputTable, f: Factors) -> tuple[InputTable, list[Message]]:
    keys = _needed(table)
    if not keys:
        return table, []
    sizes = {key: _checked(table, key, f) for key in keys}
    if "base_diameter" in sizes:
        area = math.pi * (sizes["base_diameter"] / 2) ** 2
    elif "base_radius" in sizes:
        area = math.pi * sizes["base_radius"] ** 2
    else:
        area = sizes["base_length"] * sizes["base_width"]
    headers = [table.read[key].header for key in keys]
    read = {**table.read, "area": ColumnRead(headers[0], "m²")}
    shape = "chambers.square_base" if len(keys) > 1 else "chambers.round_base"
    completed = replace(table, values={**table.values, "area": area}, read=read)
    return completed, [Message(shape, headers=headers)]

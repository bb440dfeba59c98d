"""What a probe's reading may include besides peat: standing water, or rod above the ground."""

import numpy as np

from peatdash.arrays import Array
from peatdash.field.survey.amounts import amounts_in, has_amounts
from peatdash.field.survey.flags import Flags
from peatdash.field.survey.texts import header_of, spare, texts_in
from peatdash.formats.tables import InputTable
from peatdash.formats.vocabulary import holds_word
from peatdash.messages import Message, Question

ABOVE_GROUND = ("included", "excluded")


def below_ground_m(table: InputTable, key: str, depth: Array, choice: str, flags: Flags) -> Array:
    header = header_of(table, key)
    from_water = _is_read_from_the_water(table, header)
    other = _above_ground(table, from_water=from_water)
    if not other or choice == "excluded":
        return depth
    values = {"header": header, "other": other}
    if not choice:
        is_plain = holds_word(other, "cores.header.above_ground")
        if not from_water and (holds_word(header, "cores.header.of_peat") or not is_plain):
            flags.add(Message("cores.probes.water_left", **values))
            return depth
        problem = Message("cores.probes.ask_water", **values)
        raise Question(problem, "above_ground", ABOVE_GROUND).at(table.layout.name)
    above = amounts_in(table, other, "m", table.read[key].unit)
    flags.add(Message("cores.probes.water_off", **values, count=int((above > 0).sum())))
    flags.taken_up[other] = key
    return np.where(above > 0, depth - above, depth).round(9)


def _is_read_from_the_water(table: InputTable, header: str) -> bool:
    lines = [header, *table.layout.preamble, *table.remarks]
    for _, cells in spare(table, ["trees.header.free_text"]):
        lines += texts_in(cells)
    return any(holds_word(line, "cores.value.from_water") for line in lines)


def _above_ground(table: InputTable, *, from_water: bool) -> str:
    """A mere level of water is usually the water table's."""
    vaguer = "cores.header.water" if from_water else "cores.header.water_depth"
    for words in ("cores.header.above_ground", vaguer):
        for header, cells in spare(table, [words], unless="cores.header.not_above_ground"):
            if "%" not in header and has_amounts(cells, "m"):
                return header
    return ""

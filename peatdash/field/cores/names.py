"""The core that each row belongs to."""

import numpy as np

from peatdash.arrays import Array, Indices, Mask, last_given
from peatdash.field.cores.columns import NAME_KEYS
from peatdash.field.sieve import blank
from peatdash.field.survey.flags import Flags
from peatdash.field.survey.naming import with_column, within_blocks
from peatdash.field.survey.places import Places, combined, first_rows, kinds_within, value_codes
from peatdash.field.survey.texts import name_codes
from peatdash.formats.tables import InputTable
from peatdash.formats.tables.result import ColumnValues
from peatdash.messages import Message

_OWN_KEYS = ("plot", "subplot", "core")


def cores_of(table: InputTable, top: Array, begins: Mask, flags: Flags) -> Places:
    """A blank name continues the core above. With no names, a row that `begins` starts a core."""
    if any(table.read[key].missing for key in _OWN_KEYS if key in table):
        flags.add(Message("cores.names_carried"))
    for key in NAME_KEYS:
        table = with_column(table, key, _carried(table, key))
    everything = np.ones(len(table), bool)
    unnamed = np.all([blank(table[key]) for key in _OWN_KEYS], axis=0)
    if unnamed.all():
        number = _numbered(table, begins)
        count = int(number.max()) + 1
        return Places([f"#{each + 1}" for each in range(count)], number, [()] * count)
    cores = Places.of(table, _OWN_KEYS, everything)
    if repeats_a_layer(cores, top):
        with_sites = Places.of(within_blocks(table, NAME_KEYS, flags), NAME_KEYS, everything)
        if len(with_sites.names) > len(cores.names):
            cores = with_sites
    return Places([name or "#1" for name in cores.names], cores.index, cores.groups)


def _numbered(table: InputTable, begins: Mask) -> Indices:
    """A core's replicates may stand side by side, each beginning on the row after the last."""
    begins = np.append(True, begins[1:])
    replicate = name_codes(table.cells("replicate"))
    begins[1:] &= ~(begins[:-1] & (np.diff(replicate) > 0))
    return np.cumsum(begins) - 1


def split_replicates(table: InputTable, cores: Places, top: Array, bottom: Array) -> Places:
    """Replicates are cores of their own where they were cut, or end, at different depths."""
    if "replicate" not in table:
        return cores
    totals = table["total_depth_m"]
    given = ~np.isnan(totals)
    rows = ~np.isnan(top)
    given &= rows
    layer = combined(cores.index[rows], value_codes(top[rows]))
    cut_apart = kinds_within(layer, value_codes(bottom[rows])) > 1
    end_apart = kinds_within(cores.index[given], value_codes(totals[given])) > 1
    if not (cut_apart.any() or end_apart.any()):
        return cores
    table = with_column(table, "core", np.array(cores.names, object)[cores.index])
    filled = with_column(table, "replicate", _carried(table, "replicate"))
    return Places.of(filled, ("core", "replicate"), np.ones(len(table), bool))


def _carried(table: InputTable, key: str) -> ColumnValues:
    return table[key][last_given(~blank(table[key]))]


def repeats_a_layer(cores: Places, top: Array) -> bool:
    """As a name does that is used again at another site, or in another year."""
    rows = ~np.isnan(top)
    return len(first_rows(combined(cores.index[rows], value_codes(top[rows])))) < int(rows.sum())

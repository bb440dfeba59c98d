"""The line of wells, as depths below the surface in order of distance."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from peatdash.arrays import Array
from peatdash.caching import cached
from peatdash.field import series
from peatdash.field.kind import Options
from peatdash.field.pilot.readings import READINGS, line_depths
from peatdash.field.sieve import Sieve
from peatdash.formats.tables import InputTable
from peatdash.formats.tables.result import Fault
from peatdash.formats.tables.summary_words import is_summary
from peatdash.messages import InputError, Message
from peatdash.science.factors import Factors

_MOST_ROWS = 5000


@dataclass(frozen=True)
class WellLine:
    names: Sequence[str | None]
    distance_m: Array
    before_m: Array
    after_m: Array
    faults: Sequence[Fault]
    notes: Sequence[Message]
    doubts: Sequence[Message]
    taken_up: Mapping[str, str] = field(default_factory=dict)

    @property
    def rise_m(self) -> Array:
        return np.round(self.before_m - self.after_m, 9)

    @cached
    def by_distance(self) -> tuple[Array, Array]:
        """Each distinct distance, and the mean rise there."""
        return series.means_by(self.distance_m, self.rise_m)

    @property
    def columns_differ_in_sign(self) -> bool:
        """As when the two columns were written by opposite conventions."""
        return bool((self.before_m * self.after_m < 0).all())


def read_line(table: InputTable, options: Options, f: Factors) -> WellLine:
    """What the options leave open is inferred, or else asked about."""
    if len(table) > _MOST_ROWS:
        raise InputError(Message("pilot.too_many", count=len(table))).at(table.layout.name)
    sieve = Sieve(table)
    summaries = np.array([is_summary(name or "") for name in table["well"]])
    sieve.drop(summaries, Message("pilot.summary_row"), "well")
    sieve.drop(table["distance_m"] < 0, Message("pilot.negative_distance"), "distance_m")
    sieve.require_some()

    found = line_depths(table, sieve.kept, options, f)
    below = np.full((len(READINGS), len(table)), np.nan)
    below[found.column, found.index] = found.values
    for fault in found.faults:
        sieve.drop(np.isin(table.rows, fault.rows), Message(fault.reason, **fault.values), "well")
    deep, high = f["dipwells.deepest"], f["dipwells.highest"]
    impossible = Message("dipwells.impossible", deep=deep, high=high)
    for key, depth_m in zip(READINGS, below, strict=True):
        sieve.drop((depth_m > deep) | (depth_m < -high), impossible, key)
    sieve.require_some()

    kept = np.flatnonzero(sieve.kept)
    order = kept[np.argsort(table["distance_m"][kept], kind="stable")]
    return WellLine(
        names=[found.names[row] if table["well"][row] else None for row in order],
        distance_m=np.round(table["distance_m"][order], 6).astype(float),
        before_m=below[0, order],
        after_m=below[1, order],
        faults=sieve.faults,
        notes=[note for note in found.notes if note.key != "series.left_out"],
        doubts=found.doubts,
        taken_up=found.taken_up(),
    )

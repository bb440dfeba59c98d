"""The line of wells, as depths below the surface in order of distance."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from peatdash.arrays import Array
from peatdash.caching import cached
from peatdash.field import series
from peatdash.field.dipwells import depths
from peatdash.field.sieve import Sieve
from peatdash.formats.tables import InputTable
from peatdash.formats.tables.result import Fault
from peatdash.messages import InputError, Message
from peatdash.science.factors import Factors

_MOST_ROWS = 5000
_SUMMARY = re.compile(r"(grand )?total|sum|mean|average|jumlah|rata\W*rata|rerata", re.IGNORECASE)
_READINGS = ("before_m", "after_m")


@dataclass(frozen=True)
class WellLine:
    names: Sequence[str | None]
    distance_m: Array
    before_m: Array
    after_m: Array
    faults: Sequence[Fault]
    sign_note: Message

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


def read_line(table: InputTable, sign: str, f: Factors) -> WellLine:
    """An empty `sign` is inferred, or else asked about."""
    if len(table) > _MOST_ROWS:
        raise InputError(Message("pilot.too_many", count=len(table))).at(table.layout.name)
    sieve = Sieve(table)
    summaries = np.array([bool(_SUMMARY.fullmatch(name or "")) for name in table["well"]])
    sieve.drop(summaries, Message("pilot.summary_row"), "well")
    sieve.drop(table["distance_m"] < 0, Message("pilot.negative_distance"), "distance_m")
    sieve.require_some()

    readings = np.concatenate([table[key][sieve.kept] for key in _READINGS])
    headers = [table.read[key].header for key in _READINGS]
    # The columns' own keys are documented as depths.
    says_depth = all(header in _READINGS or depths.says_depth(header) for header in headers)
    try:
        factor, sign_note = depths.sign_of(readings, sign, f, headed_depth=says_depth)
    except InputError as error:
        raise error.at(table.layout.name) from None
    below = {key: table[key] * factor + 0.0 for key in _READINGS}  # adding zero turns −0 into 0

    deep, high = f["dipwells.deepest"], f["dipwells.highest"]
    impossible = Message("dipwells.impossible", deep=deep, high=high)
    for key, depth_m in below.items():
        sieve.drop((depth_m > deep) | (depth_m < -high), impossible, key)
    sieve.require_some()

    kept = np.flatnonzero(sieve.kept)
    order = kept[np.argsort(table["distance_m"][kept], kind="stable")]
    return WellLine(
        names=table["well"][order].tolist(),
        distance_m=np.round(table["distance_m"][order], 6).astype(float),
        before_m=below["before_m"][order],
        after_m=below["after_m"][order],
        faults=sieve.faults,
        sign_note=sign_note,
    )

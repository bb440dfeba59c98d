"""The check of an equation against measured trees: VCS (2011), in Schrier (2012) §3.1."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from peatdash.arrays import Array, Mask
from peatdash.field.survey.flags import Flags
from peatdash.field.trees.equations import Equation
from peatdash.field.trees.tally import Tally
from peatdash.messages import Message
from peatdash.science.factors import Factors

_ROUNDING = 0.005


@dataclass(frozen=True)
class Check:
    verdict: str  # accepted, rejected, too_few or computed
    rows: Mask
    below: int
    needed: int

    def as_dict(self) -> dict[str, str | int]:
        counts = {"count": int(self.rows.sum()), "below": self.below, "needed": self.needed}
        return {"verdict": self.verdict, **counts}

    @property
    def message(self) -> Message:
        return Message(f"trees.check.{self.verdict}", **self.as_dict())


def _repeats(measured: Array, predicted: Array, rows: Mask) -> bool:
    """Whether the "measured" masses are only an equation's, rounded."""
    rows = rows & ~np.isnan(predicted)
    if rows.sum() <= 2:
        return False
    return np.allclose(measured[rows], predicted[rows], rtol=_ROUNDING, atol=_ROUNDING)


def check_all(
    tally: Tally, equations: Mapping[str, Equation], how: str, factors: Factors
) -> dict[str, Check]:
    """Empty where no tree has a measured mass."""
    measured = tally.sieve.table["measured_kg"]
    rows = tally.checkable & (measured > 0)
    if not rows.any():
        return {}
    computed = any(_repeats(measured, each.kg, rows) for each in equations.values())
    if how == "standing":
        rows &= tally.dbh >= factors["tree_check.smallest"]
    needed = int(factors[f"tree_check.{how}"])
    checks = {}
    for key, equation in equations.items():
        used = rows & ~np.isnan(equation.kg)
        below = int((measured[used] < equation.kg[used]).sum())
        if computed:
            verdict = "computed"
        elif used.sum() < needed:
            verdict = "too_few"
        elif below > factors["tree_check.below"] * used.sum():
            verdict = "rejected"
        else:
            verdict = "accepted"
        checks[key] = Check(verdict, used, below, needed)
    return checks


def flag(check: Check | None, tally: Tally, flags: Flags) -> None:
    if odd := int((tally.checkable & (tally.sieve.table["measured_kg"] <= 0)).sum()):
        flags.add(Message("trees.check.odd", count=odd))
    if check is None:
        flags.add(Message("trees.check.none"))
        return
    flags.add(check.message, doubt=check.verdict == "rejected")
    if check.verdict == "accepted":
        checked = float(tally.dbh[check.rows].max(initial=0))
        largest = float(tally.dbh[tally.living].max(initial=0))
        if checked < largest:
            flags.add(Message("trees.check.small", checked=checked, largest=largest))

"""The factor tables in `data/factors`, and a view of them with a user's own values laid on top."""

import csv
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from hashlib import sha256
from typing import Generic, TypeVar

from peatdash.arrays import Array
from peatdash.paths import DATA_DIR

Drawn = float | Array  # one value, or an array with an entry for each random draw
# An equation gives a float from plain factors, and may give an array from drawn ones.
FloatOrDrawn = TypeVar("FloatOrDrawn", float, Drawn)
_Held_co = TypeVar("_Held_co", bound=Drawn, covariant=True)


@dataclass(frozen=True)
class Factor:
    """One row of a factor table.

    `role` is `factor` (a user may replace it), `coefficient` (the same, but never with zero),
    `limit` (a rule's threshold), `default` (where an input starts) or `context` (only shown).
    `spread` says what `low` and `high` are: `sd` (one standard deviation), `ci95`, `plus_minus`
    (the source does not say which), or empty where none is known.
    """

    key: str
    table: str
    value: float
    low: float | None
    high: float | None
    spread: str
    unit: str
    role: str
    basis: str
    second_hand: bool
    source: str
    label: Mapping[str, str]

    @property
    def error(self) -> float:
        """From the value up to `high`, which is one error where the range is symmetric."""
        return 0.0 if self.high is None else self.high - self.value


@cache
def factor_rows() -> dict[str, Factor]:
    rows: dict[str, Factor] = {}
    for file in sorted((DATA_DIR / "factors").glob("*.csv")):
        for row in csv.DictReader(file.read_text("utf-8").splitlines()):
            if row["key"] in rows:
                raise KeyError(f"{file.name} defines {row['key']} a second time")
            rows[row["key"]] = Factor(
                key=row["key"],
                table=file.stem,
                value=float(row["value"]),
                low=float(row["low"]) if row["low"] else None,
                high=float(row["high"]) if row["high"] else None,
                spread=row["spread"],
                unit=row["unit"],
                role=row["role"],
                basis=row["basis"],
                second_hand=row["second_hand"] == "yes",
                source=row["source"],
                label={"en": row["en"], "id": row["id"]},
            )
    return rows


def version() -> str:
    """A fingerprint of the factor tables, which changes whenever any of their values does."""
    values = sorted((row.key, row.value, row.low, row.high) for row in factor_rows().values())
    return sha256(repr(values).encode()).hexdigest()[:8]


def context_table(name: str) -> list[dict[str, str]]:
    """The rows of a published table in `data/tables`, for data that is not one value a row."""
    lines = (DATA_DIR / "tables" / f"{name}.csv").read_text("utf-8").splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))


class FactorSet(Generic[_Held_co]):
    """Factor values by key: the published ones, but for those that are `replaced`."""

    def __init__(self, replaced: Mapping[str, _Held_co] | None = None) -> None:
        self.replaced = dict(replaced or {})

    def __getitem__(self, key: str) -> _Held_co | float:
        if key in self.replaced:
            return self.replaced[key]
        return factor_rows()[key].value


class Factors(FactorSet[float]):
    """One value for each factor."""

    def range(self, key: str) -> tuple[float, float] | None:
        """The published range. It says nothing of a value that has been replaced."""
        row = factor_rows()[key]
        if key in self.replaced or row.low is None or row.high is None:
            return None
        return row.low, row.high

    def at_range_ends(self, prefix: str) -> tuple["Factors", "Factors"]:
        """These factors with every key that starts with `prefix` at its low, then its high, end."""
        low = dict(self.replaced)
        high = dict(self.replaced)
        for key in factor_rows():
            ends = self.range(key)
            if key.startswith(prefix) and ends is not None:
                low[key], high[key] = ends
        return Factors(low), Factors(high)


PUBLISHED = Factors()

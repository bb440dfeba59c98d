"""Dry mass of a tree in kg, from diameter in cm, height in m and wood density in g/cm³.

Schrier (2012), §3.1 and §3.3. A missing input gives NaN.
"""

import re
from collections.abc import Sequence

import numpy as np

from peatdash.arrays import Array
from peatdash.science.factors import Factors

_HASHIMOTO_SPECIES = {
    "ficus": r"ficus\b",
    "geunsia": r"geunsia pentandra",
    "piper": r"piper aduncum",
}


def _coefficients(factors: Factors, equation: str, names: str = "ab") -> list[float]:
    return [factors[f"allometry.{equation}.{name}"] for name in names]


def power_law(dbh: Array, a: float, b: float) -> Array:
    return a * dbh**b


def manuri(factors: Factors, dbh: Array) -> Array:
    return power_law(dbh, *_coefficients(factors, "manuri"))


def chave_height(factors: Factors, dbh: Array, density: Array, height: Array) -> Array:
    return power_law(density * dbh**2 * height, *_coefficients(factors, "chave_height"))


def chave(factors: Factors, dbh: Array, density: Array) -> Array:
    a, b, c, d = _coefficients(factors, "chave", "abcd")
    ln = np.log(dbh)
    return np.asarray(density * np.exp(a + b * ln + c * ln**2 + d * ln**3))


def basuki(factors: Factors, dbh: Array, density: Array) -> Array:
    """In kg a tree, though the review prints g/cm²."""
    a, b, c = _coefficients(factors, "basuki", "abc")
    return np.asarray(np.exp(a + b * np.log(dbh) + c * np.log(density)))


def _hashimoto_group(species: str | None) -> str:
    if not species:
        return "all"
    name = " ".join(species.casefold().split())
    for group, start in _HASHIMOTO_SPECIES.items():
        if re.match(start, name):
            return group
    return "other"


def hashimoto(factors: Factors, dbh: Array, species: Sequence[str | None]) -> Array:
    """NaN outside the diameters that the species' own line was fitted to."""
    groups = np.array([_hashimoto_group(name) for name in species])
    kg = np.full(len(dbh), np.nan)
    for group in set(groups):
        a, b = _coefficients(factors, f"hashimoto.{group}")
        smallest = factors[f"allometry.hashimoto.{group}.smallest"]
        largest = factors[f"allometry.hashimoto.{group}.largest"]
        fits = (groups == group) & (dbh >= smallest) & (dbh <= largest)
        kg[fits] = np.exp(a * np.log(dbh[fits]) + b)
    return kg


def roots(factors: Factors, method: str, dbh: Array, above_kg: Array) -> Array:
    """By `niiyama`, or the root:shoot ratio of `mixed`, `low_pole` or `oil_palm`."""
    if method == "niiyama":
        return power_law(dbh, *_coefficients(factors, "niiyama"))
    return above_kg / factors[f"allometry.shoot_per_root.{method}"]

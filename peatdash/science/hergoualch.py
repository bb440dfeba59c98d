"""The carbon budgets of Hergoualc'h and Verchot (2011), for Southeast Asian peatlands.

Stocks are in t C/ha and fluxes in t C/ha/yr. Errors are standard errors, propagated as in §2.2.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import NamedTuple

from peatdash.science.factors import Factors, factor_rows
from peatdash.science.warren import T_HA_PER_KG_M2

FOREST = "virgin_forest"
FORESTS = (FOREST, "logged_forest", "burnt_forest")
PLANTATIONS = ("oil_palm", "acacia")
LAND_USES = (*FORESTS, "cropland_shrub", "rice", *PLANTATIONS)
POOLS = ("above_ground", "necromass", "below_ground")
INPUTS = ("litterfall", "roots")
OUTPUTS = ("respiration", "methane", "fire", "removal")
FLUXES = (*INPUTS, *OUTPUTS)


@dataclass(frozen=True)
class Estimate:
    """A mean and its standard error. Arithmetic takes the two sides as independent and normal."""

    mean: float
    se: float = 0.0

    def __add__(self, other: Estimate) -> Estimate:
        return Estimate(self.mean + other.mean, math.hypot(self.se, other.se))

    def __sub__(self, other: Estimate) -> Estimate:
        return self + -other

    def __neg__(self) -> Estimate:
        return Estimate(-self.mean, self.se)

    def __mul__(self, other: Estimate | float) -> Estimate:
        by = other if isinstance(other, Estimate) else Estimate(other)
        return Estimate(self.mean * by.mean, math.hypot(self.se * by.mean, self.mean * by.se))

    __rmul__ = __mul__

    def __truediv__(self, other: Estimate | float) -> Estimate:
        by = other if isinstance(other, Estimate) else Estimate(other)
        return self * Estimate(1 / by.mean, by.se / by.mean**2)

    @property
    def ends(self) -> tuple[float, float]:
        """One standard error either side."""
        return self.mean - self.se, self.mean + self.se


Own = Mapping[tuple[str, str], Estimate]  # a user's fluxes, by land use and flux
NONE_OWN: Own = MappingProxyType({})
ZERO = Estimate(0.0)


class ConversionLoss(NamedTuple):
    peat: Estimate
    vegetation: Estimate

    @property
    def total(self) -> Estimate:
        return self.peat + self.vegetation

    @property
    def peat_share(self) -> Estimate:
        return self.peat / self.total


@dataclass(frozen=True)
class Balance:
    """One land use's fluxes. None is a flux that nobody has given, which is not zero."""

    fluxes: Mapping[str, Estimate | None]

    def _sum(self, names: Iterable[str]) -> Estimate | None:
        total = ZERO
        for name in names:
            flux = self.fluxes[name]
            if flux is None:
                return None
            total += flux
        return total

    @property
    def missing(self) -> list[str]:
        return [name for name, value in self.fluxes.items() if value is None]

    @property
    def inputs(self) -> Estimate | None:
        return self._sum(INPUTS)

    @property
    def outputs(self) -> Estimate | None:
        return self._sum(OUTPUTS)

    @property
    def net(self) -> Estimate | None:
        """Inputs minus outputs: positive where the peat gains carbon."""
        if self.inputs is None or self.outputs is None:
            return None
        return self.inputs - self.outputs


def _read(f: Factors, name: str) -> Estimate:
    row = factor_rows()[f"hergoualch.{name}"]
    return Estimate(f[row.key], round(row.error, 9))


def _if_given(f: Factors, name: str) -> Estimate | None:
    return _read(f, name) if f"hergoualch.{name}" in factor_rows() else None


def above_ground(f: Factors, use: str) -> Estimate:
    """Table 1. Cropland's figure includes its necromass, and that of rice every pool."""
    return _read(f, f"above_ground.{use}")


def pools(f: Factors, use: str) -> dict[str, Estimate | None]:
    """Table 1. None is a pool that is counted within `above_ground`."""
    return {pool: _if_given(f, f"{pool}.{use}") for pool in POOLS}


def stock(f: Factors, use: str) -> Estimate:
    """All vegetation, averaged over a rotation in plantations (Table 3).

    The pools of logged and of burnt forest are one share of the virgin forest's, so their errors
    are not independent. Those two stocks take the larger errors that Table 3 prints.
    """
    total = sum((pool for pool in pools(f, use).values() if pool is not None), ZERO)
    printed_se = _if_given(f, f"stock_se.{use}")
    if printed_se is None:
        return total
    return Estimate(total.mean, printed_se.mean)


def vegetation_loss(f: Factors, use: str) -> Estimate:
    """The stock of virgin forest less that of `use` (Table 3)."""
    return ZERO if use == FOREST else stock(f, FOREST) - stock(f, use)


def vegetation_loss_share(f: Factors, use: str) -> Estimate:
    return vegetation_loss(f, use) / stock(f, FOREST)


def uncontrolled_fire(f: Factors, use: str) -> ConversionLoss | None:
    """One fire (Table 4). Forest becomes burnt forest, and other land loses all its vegetation.

    The paper has no figure for forest that burns again.
    """
    if use == "burnt_forest":
        return None
    left = stock(f, "burnt_forest") if use in FORESTS else ZERO
    return ConversionLoss(_read(f, "uncontrolled_fire"), stock(f, use) - left)


def clearing_fire(f: Factors, use: str) -> Estimate | None:
    """Peat burnt in clearing for a plantation: depth times carbon density (§3.2.2.3).

    The error is the density's 11%, where the paper prints ± 0.6 t C/ha. The depth has none.
    """
    depth_m = _if_given(f, f"clearing_depth.{use}")
    if depth_m is None:
        return None
    return depth_m * _read(f, "carbon_density") * T_HA_PER_KG_M2


def period_years(f: Factors) -> int:
    """One rotation of oil palm, over which Table 4 totals a conversion."""
    return int(f["hergoualch.rotation.oil_palm"])


def _yearly_fire(f: Factors, use: str) -> Estimate | None:
    """Table 5's oil palm total holds one fire a rotation. Acacia's flux is taken as printed."""
    if use in FORESTS:
        return ZERO
    fire = clearing_fire(f, use)
    if fire is None:
        return None
    printed = _if_given(f, f"yearly_fire.{use}")
    if printed is None:
        return fire / period_years(f)
    return fire * (printed.mean / fire.mean)


def published_flux(f: Factors, use: str, flux: str) -> Estimate | None:
    """Table 5. `respiration` is the heterotrophic part alone."""
    if flux == "fire":
        return _yearly_fire(f, use)
    if flux == "removal":
        return _read(f, flux)
    return _if_given(f, f"{flux}.{use}")


def balance(f: Factors, use: str, own: Own = NONE_OWN) -> Balance:
    return Balance({flux: own.get((use, flux), published_flux(f, use, flux)) for flux in FLUXES})


def peat_loss_on_conversion(f: Factors, use: str, own: Own = NONE_OWN) -> Estimate | None:
    """The virgin forest's yearly balance less that of `use` (§3.3), clearing fire included."""
    if use == FOREST:
        return ZERO
    before = balance(f, FOREST, own).net
    after = balance(f, use, own).net
    if before is None or after is None:
        return None
    return before - after


def conversion(f: Factors, use: str, own: Own = NONE_OWN) -> ConversionLoss | None:
    """The loss over `period_years` (Table 4, last row).

    Vegetation is above-ground biomass alone, as litter and roots are in the peat's fluxes.
    """
    yearly = peat_loss_on_conversion(f, use, own)
    if yearly is None:
        return None
    vegetation = ZERO if use == FOREST else above_ground(f, FOREST) - above_ground(f, use)
    return ConversionLoss(yearly * period_years(f), vegetation)

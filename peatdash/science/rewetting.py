"""Peat loss with and without canal blocking, under four reference levels.

The model is ours, built on Hooijer et al. (2014, §5) and their equations; docs/canal-blocking.md
sets it out. A *row* is one stratum under one set of factors, and a *cell* is one distance from the
canal.
Yearly arrays have the axes (year, line, row, cell). The first line is the reference, and each of
the others is a project.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from peatdash.arrays import Array, Mask

ADJUSTING_LEVELS = ("adjusting", "adjusting_residual")
KFCP_LEVELS = ("held", *ADJUSTING_LEVELS)
LEVELS = (*KFCP_LEVELS, "ipcc")


class Land(NamedTuple):
    """What each row's loss depends on. Every field is (rows, 1); carbon is in t C/ha."""

    slope: Array  # loss = slope × depth + intercept, until the next fire
    intercept: Array
    burnt_slope: Array  # and after it
    burnt_intercept: Array
    floor_slope: Array  # a line that the loss never falls below
    floor_intercept: Array
    carried_years: Array  # of sinking between the depth's date and the start
    peak_years: Array  # years of the initial peak still to come
    peak_loss: Array
    fire_chance: Array
    next_fire: Array
    following_fire: Array
    later_fire: Array
    peat_carbon_m: Array  # in a metre of peat that oxidises
    burnt_carbon_m: Array  # in a metre of peat that burns
    stock: Array  # infinite where the peat depth is not known
    ipcc_drained: Array
    ipcc_rewetted: Array
    ipcc_fire: Array


class Water(NamedTuple):
    """In metres."""

    depth_m: Array  # at the start: (rows, cells)
    lift_m: Array  # (lines, rows, cells); none on the reference line


@dataclass(frozen=True)
class Waters:
    """What each reference level starts from."""

    held: Water
    sinking: Water | None  # for the adjusting levels; None unless the surface can sink to the water
    rewetted: Array  # 1 where Tier 1 counts a cell as rewetted, else 0: (lines, rows, cells)

    def under(self, level: str) -> Water:
        if self.sinking is not None and level in ADJUSTING_LEVELS:
            return self.sinking
        return self.held


@dataclass(frozen=True)
class Plan:
    """A plan that prevents fires has just one project line."""

    years: int
    ramp_years: int
    fire_reduction: float
    erosion_m_yr: float
    erosion_reduction: float
    erosion_lift_m: float  # the lift that earns all of `erosion_reduction`

    def ramp(self) -> Array:
        """The share of the lift that is in place in each year."""
        share = np.minimum(np.arange(1, self.years + 1) / self.ramp_years, 1.0)
        return share[:, None, None, None]

    def fires_left(self) -> Array:
        """The share of the fires that still happen, on each line."""
        shares = [1.0, 1.0 - self.fire_reduction] if self.fire_reduction else [1.0]
        return np.array(shares)[:, None, None]

    def erosion(self, lift_m: Array) -> Array:
        """How much deeper the canals draw the water each year."""
        earned = np.minimum(lift_m / self.erosion_lift_m, 1.0)
        left: Array = self.erosion_m_yr * (1 - self.erosion_reduction * earned)
        return left


class Loss(NamedTuple):
    """t C/ha in each year. An axis may have length 1 where nothing varies along it."""

    oxidation: Array
    fire: Array
    opening_m: Array  # the depth after the year's lift, and before its oxidation
    closing_m: Array
    depleted: Array | None = None  # 1 from the year that the peat runs out; None if it never does


def carried_depth_m(land: Land, depth_m: Array, erosion_m_yr: float) -> Array:
    """A dated depth, after the years of sinking and erosion up to the start, with no fire."""
    decay = np.exp(-land.slope / land.peat_carbon_m)
    drop = land.intercept / land.slope * (1 - decay)
    for year in range(int(land.carried_years.max())):
        a_year_on = np.maximum(depth_m * decay - drop, 0.0) + erosion_m_yr
        depth_m = np.where(year < land.carried_years, a_year_on, depth_m)
    return depth_m


def simulate(land: Land, waters: Waters, plan: Plan) -> dict[str, Loss]:
    year = np.arange(plan.years, dtype=float)[:, None, None, None]
    chance = land.fire_chance * plan.fires_left()
    unburnt = (1 - chance) ** year
    peak = year < land.peak_years
    fire = np.where(peak, 0.0, chance * _expected_fire(land, chance, year, unburnt))
    a = land.burnt_slope + unburnt * (land.slope - land.burnt_slope)
    b = land.burnt_intercept + unburnt * (land.intercept - land.burnt_intercept)

    ramp = plan.ramp()
    depth = waters.held.depth_m - ramp * waters.held.lift_m
    held = a * depth
    held += b
    if land.floor_slope.any():
        held = np.maximum(held, land.floor_slope * depth + land.floor_intercept)
    losses = dict.fromkeys(KFCP_LEVELS, Loss(held, fire, depth, depth))
    if waters.sinking is not None:
        losses |= _self_adjusting(land, waters.sinking, plan, a=a, b=b, fire=fire, peak=peak)
    if peak.any():
        for level, loss in losses.items():
            losses[level] = loss._replace(oxidation=np.where(peak, land.peak_loss, loss.oxidation))

    tier1_step = waters.rewetted * (land.ipcc_rewetted - land.ipcc_drained)
    tier1_fire = np.broadcast_to(chance * land.ipcc_fire, fire.shape)
    losses["ipcc"] = Loss(land.ipcc_drained + ramp * tier1_step, tier1_fire, depth, depth)
    return {level: _within_stock(loss, land.stock) for level, loss in losses.items()}


def _expected_fire(land: Land, chance: Array, year: Array, unburnt: Array) -> Array:
    """The next fire's factor, weighted by the exact chance of 0, 1 or more new fires so far."""
    once = year * chance * (1 - chance) ** np.maximum(year - 1, 0)
    oftener = 1 - unburnt - once
    return unburnt * land.next_fire + once * land.following_fire + oftener * land.later_fire


def _self_adjusting(
    land: Land, water: Water, plan: Plan, *, a: Array, b: Array, fire: Array, peak: Mask
) -> dict[str, Loss]:
    """Solve dd/dt = −(a·d + b)/ρ exactly over each year, for both adjusting levels."""
    rho = land.peat_carbon_m
    offset = b / a
    decay = np.where(peak, 1.0, np.exp(-a / rho))
    drop = offset * (1 - decay)
    burnt_m = fire / land.burnt_carbon_m
    steps = np.diff(plan.ramp(), axis=0, prepend=0.0)
    erosion = plan.erosion(water.lift_m)

    # These arrays are most of the engine's time, so each is made once and worked on in place.
    opening, sunk, closing, residual = np.empty((4, plan.years, *water.lift_m.shape))
    depth = water.depth_m
    burns = fire.any()
    for t in range(plan.years):
        if t < plan.ramp_years:
            depth = np.maximum(depth - steps[t] * water.lift_m, 0.0)
        opening[t] = depth
        depth = np.multiply(depth, decay[t], out=closing[t])
        depth -= drop[t]
        np.maximum(depth, 0.0, out=depth)
        np.subtract(opening[t], depth, out=sunk[t])
        if burns:
            depth -= burnt_m[t]
            np.maximum(depth, 0.0, out=depth)
        if plan.erosion_m_yr:
            depth += np.where(peak[t], 0.0, erosion)
    sunk *= rho
    # The surface sinks for ρ/a · ln(1 + d·a/b) years, and `b` is lost for the rest of the year.
    np.log1p(np.divide(opening, offset, out=residual), out=residual)
    residual *= -b * rho / a
    residual += b
    np.maximum(residual, 0.0, out=residual)
    return {
        "adjusting": Loss(sunk, fire, opening, closing),
        "adjusting_residual": Loss(np.add(sunk, residual, out=residual), fire, opening, closing),
    }


def _within_stock(loss: Loss, stock: Array) -> Loss:
    """Stop each cell's loss when its peat is gone, taking oxidation first and then fire."""
    if np.isinf(stock).all():
        return loss
    # Tier 1's range lets oxidation be negative, so the sum alone could hide an earlier peak.
    most = np.maximum(loss.oxidation.sum(axis=0), 0.0) + loss.fire.sum(axis=0)
    if not (most > stock).any():
        return loss
    total = loss.oxidation + loss.fire
    left = stock - np.cumsum(total, axis=0)
    room = np.maximum(left + total, 0.0)
    oxidation = np.minimum(loss.oxidation, room)
    fire = np.minimum(loss.fire, room - oxidation)
    return loss._replace(oxidation=oxidation, fire=fire, depleted=(left < 0).astype(float))

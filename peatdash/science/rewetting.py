"""Peat loss with and without canal blocking, under four reference levels.

The model is ours, built on Hooijer et al. (2014, §5) and their equations; docs/methods.md sets it
out. A *row* is one stratum under one set of factors, and a *cell* is one distance from the canal.
Yearly arrays have the axes (year, line, row, cell), with the reference line before the project.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from peatdash.arrays import Array, Mask

KFCP_LEVELS = ("held", "adjusting", "adjusting_residual")
LEVELS = (*KFCP_LEVELS, "ipcc")


class Land(NamedTuple):
    """What each row's loss depends on. Every field is (rows, 1); carbon is in t C/ha."""

    slope: Array  # loss = slope × depth + intercept, until the next fire
    intercept: Array
    burnt_slope: Array  # and after it
    burnt_intercept: Array
    floor_slope: Array  # a line that the loss never falls below
    floor_intercept: Array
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


@dataclass(frozen=True)
class Water:
    """The starting depth and the project's lift, each (rows, cells), in metres."""

    depth_m: Array
    lift_m: Array
    rewetted: Array  # 1 where Tier 1 counts the cell as rewetted, else 0
    sinks: bool  # whether the surface can sink toward the water: classes C and D


@dataclass(frozen=True)
class Plan:
    years: int
    ramp_years: int = 1
    fire_reduction: float = 0.0
    erosion_m_yr: float = 0.0

    def ramp(self) -> Array:
        """The share of the lift in place in each year, on each line."""
        share = np.minimum(np.arange(1, self.years + 1) / self.ramp_years, 1.0)
        return np.stack([np.zeros_like(share), share], axis=1)[:, :, None, None]


class Loss(NamedTuple):
    """t C/ha in each year. An axis may have length 1 where nothing varies along it."""

    oxidation: Array
    fire: Array
    depth_m: Array  # at the end of the year
    depleted: Array | None = None  # 1 from the year that the peat runs out; None if it never does


def simulate(land: Land, water: Water, plan: Plan) -> dict[str, Loss]:
    year = np.arange(plan.years, dtype=float)[:, None, None, None]
    chance = land.fire_chance * np.array([1.0, 1.0 - plan.fire_reduction])[:, None, None]
    unburnt = (1 - chance) ** year
    peak = year < land.peak_years
    fire = np.where(peak, 0.0, chance * _expected_fire(land, chance, year, unburnt))
    a = land.burnt_slope + unburnt * (land.slope - land.burnt_slope)
    b = land.burnt_intercept + unburnt * (land.intercept - land.burnt_intercept)

    ramp = plan.ramp()
    depth = water.depth_m - ramp * water.lift_m
    held = a * depth + b
    if land.floor_slope.any():
        held = np.maximum(held, land.floor_slope * depth + land.floor_intercept)
    tier1_step = np.where(water.rewetted, land.ipcc_rewetted - land.ipcc_drained, 0.0)
    tier1 = land.ipcc_drained + ramp * tier1_step

    rates = dict.fromkeys(KFCP_LEVELS, (held, depth))
    if water.sinks:
        sunk, residual, falling = _self_adjusting(land, water, plan, a=a, b=b, fire=fire, peak=peak)
        rates["adjusting"] = (sunk, falling)
        rates["adjusting_residual"] = (sunk + residual, falling)
    losses = {}
    for level, (oxidation, depths) in rates.items():
        if peak.any():
            oxidation = np.where(peak, land.peak_loss, oxidation)
        losses[level] = Loss(oxidation, fire, depths)
    losses["ipcc"] = Loss(tier1, np.broadcast_to(chance * land.ipcc_fire, fire.shape), depth)
    return {level: _within_stock(loss, land.stock) for level, loss in losses.items()}


def _expected_fire(land: Land, chance: Array, year: Array, unburnt: Array) -> Array:
    """The next fire's factor, weighted by the exact chance of 0, 1 or more new fires so far."""
    once = year * chance * (1 - chance) ** np.maximum(year - 1, 0)
    oftener = 1 - unburnt - once
    return unburnt * land.next_fire + once * land.following_fire + oftener * land.later_fire


def _self_adjusting(
    land: Land, water: Water, plan: Plan, *, a: Array, b: Array, fire: Array, peak: Mask
) -> tuple[Array, Array, Array]:
    """Solve dd/dt = −(a·d + b)/ρ exactly over each year.

    Returns the loss while the surface sinks, the residual loss once it has reached the water, and
    the depth at the end of each year.
    """
    rho = land.peat_carbon_m
    offset = b / a
    decay = np.where(peak, 1.0, np.exp(-a / rho))
    drop = offset * (1 - decay)
    burnt_m = fire / land.burnt_carbon_m
    steps = np.diff(plan.ramp(), axis=0, prepend=0.0)
    # Canals go on deepening everywhere on the reference line, and where the project lifts nothing.
    eroding = np.stack([np.full(water.lift_m.shape, True), water.lift_m == 0])
    erosion = np.where(eroding, plan.erosion_m_yr, 0.0)

    opening, fall, closing = np.empty((3, plan.years, 2, *water.depth_m.shape))
    depth = np.stack([water.depth_m, water.depth_m])
    burns = fire.any()
    for t in range(plan.years):
        if t < plan.ramp_years:
            depth = np.maximum(depth - steps[t] * water.lift_m, 0.0)
        opening[t] = depth
        depth = np.maximum(depth * decay[t] - drop[t], 0.0)
        np.subtract(opening[t], depth, out=fall[t])
        if burns:
            depth = np.maximum(depth - burnt_m[t], 0.0)
        if plan.erosion_m_yr:
            depth = depth + np.where(peak[t], 0.0, erosion)
        closing[t] = depth
    years_sinking = np.log1p(opening / offset) * (rho / a)
    residual = b * np.maximum(1 - years_sinking, 0.0)
    return rho * fall, residual, closing


def _within_stock(loss: Loss, stock: Array) -> Loss:
    """Stop each cell's loss when its peat is gone, taking oxidation first and then fire."""
    # Tier 1's range lets oxidation be negative, so the sum alone could hide an earlier peak.
    most = np.maximum(loss.oxidation.sum(axis=0), 0.0) + loss.fire.sum(axis=0)
    if not (most > stock).any():
        return loss
    total = loss.oxidation + loss.fire
    left = stock - np.cumsum(total, axis=0)
    room = np.maximum(left + total, 0.0)
    oxidation = np.minimum(loss.oxidation, room)
    fire = np.minimum(loss.fire, room - oxidation)
    return Loss(oxidation, fire, loss.depth_m, depleted=(left < 0).astype(float))

"""Points from canal to mid-field, and the share of the area that each stands for."""

import numpy as np

from peatdash.arrays import Array

PANELS = 40
BANK_POWER = 1.5  # even steps, raised to this, crowd the bank
_GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)


def bank_panels(panels: int) -> int:
    """How many more lie within `near_m`, which holds most of a short lift."""
    return max(2, panels // 8)


def count(panels: int) -> int:
    """How many cells `between_canals` gives, with one edge."""
    return 2 * (panels + bank_panels(panels) + 1) + 1


def between_canals(
    half_m: Array, *, grid: Array, near_m: float, far_m: Array, edges_m: Array, panels: int = PANELS
) -> tuple[Array, Array]:
    """Distances and area shares, each (rows, cells), by two-point Gauss panels.

    Depth is level beyond `far_m`, so that is one cell. It is level within `near_m` too, but a dam's
    lift is not. Panels are split at each of `edges_m`, (rows, edges), since Tier 1 takes a step
    where the lift ends.
    """
    half = half_m[:, None]
    near = np.minimum(near_m, half)
    far = np.clip(far_m[:, None], near, half)
    # Even steps in the cube root crowd the canal, yet keep mid-field fine enough for smooth years.
    steps = np.linspace(0, 1, panels + 1)
    bounds = (np.cbrt(near) + steps * (np.cbrt(far) - np.cbrt(near))) ** 3
    by_the_bank = near * np.linspace(0, 1, bank_panels(panels), endpoint=False) ** BANK_POWER
    bounds = np.sort(np.hstack([by_the_bank, bounds, np.clip(edges_m, near, far)]), axis=1)
    widths = np.diff(bounds, axis=1)
    inner = (bounds[:, :-1, None] + widths[:, :, None] * _GAUSS).reshape(len(half), -1)
    distance = np.hstack([inner, (far + half) / 2])
    width = np.hstack([np.repeat(widths / 2, 2, axis=1), half - far])
    # Inside a square of canals, the strip at each distance shortens toward the middle.
    strip_length = np.where(grid[:, None], 2 * (1 - distance / half), 1.0)
    return distance, width / half * strip_length

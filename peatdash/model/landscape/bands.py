"""The bands of distance from a canal, and the one distance that stands for each."""

from dataclasses import dataclass

import numpy as np

from peatdash.arrays import Array, Indices
from peatdash.science.factors import PUBLISHED

_FITTED_EDGES_M = (250, 300, 400, 500, 600, 700, 800, 1000, 1150, 1300)
_FAR_EDGES_M = (PUBLISHED["limit.class_b_distance"], 2000, 2500, 3000, 4000, 5500, 7000)
_AREA_FIGURES = 5  # more would only lengthen a link


@dataclass(frozen=True)
class Banding:
    """A dam's lift fades within tens of metres, so the bands beside a canal are 10 m wide.

    `wide` gives those of work stored in formats 1 and 2, which must come out as they were stored.
    """

    wide: bool

    @property
    def edges_m(self) -> Array:
        near = (30, 50, 75, 100, 150, 200) if self.wide else range(10, 201, 10)
        return np.array([*near, *_FITTED_EDGES_M, *_FAR_EDGES_M])

    def band_of(self, distance_m: float | Array) -> Indices:
        return np.asarray(np.searchsorted(self.edges_m, distance_m))

    def bands(self, area_ha: Array, mean_m: Array, mean_log: Array) -> list[list[float]]:
        """Each band's distance and area, from the means of its points' distances and logarithms.

        Depth follows the logarithm, so its mean gives the band's own mean loss. Close to a canal
        the depth is level, and the plain mean tells where the land is.
        """
        if self.wide:
            distance_m = np.exp(mean_log).round(2)
        else:
            is_level = mean_m <= PUBLISHED["limit.nearest_distance"]
            distance_m = np.where(is_level, mean_m, np.exp(mean_log)).round(1)
            area_ha = _shortened(area_ha)
        found: list[list[float]] = np.column_stack([distance_m, area_ha]).tolist()
        return found


def _shortened(area_ha: Array) -> Array:
    """Rounded, with the same sum: the largest takes up the difference."""
    rounded = np.array([float(f"{area:.{_AREA_FIGURES}g}") for area in area_ha])
    rounded[rounded.argmax()] += area_ha.sum() - rounded.sum()
    return rounded

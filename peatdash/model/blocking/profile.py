"""How a stratum's area and its water table are spread over the distance from a canal."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from peatdash.arrays import Array
from peatdash.model.scenario import Stratum
from peatdash.science import cells, kfcp
from peatdash.science.factors import Factors


class Shape(NamedTuple):
    """Strata of one shape have the same cells, so they can be computed as one array."""

    cover: str
    geometry: str | None  # the key that spreads the area over distance
    bands: int
    crop: str | None
    partly_blocked: bool

    def cells(self, panels: int) -> int:
        """At most: dams spread out even the land that has no geometry."""
        if self.cover in kfcp.CANAL_CLASSES and self.geometry in ("canal_spacing_m", None):
            distances = cells.count(panels)
        else:
            distances = max(self.bands, 1)
        return 2 * distances if self.partly_blocked else distances


def geometry(stratum: Stratum) -> str | None:
    """The first given of the three keys that place the land. Only C and D have a profile."""
    if stratum.land_cover not in kfcp.CANAL_CLASSES:
        return None
    if stratum.distance_bands:
        return "distance_bands"
    if stratum.canal_spacing_m is not None:
        return "canal_spacing_m"
    if stratum.canal_distance_m is not None:
        return "canal_distance_m"
    return None


def shape(stratum: Stratum) -> Shape:
    key = geometry(stratum)
    bands = len(stratum.distance_bands) if key == "distance_bands" else 0
    return Shape(stratum.land_cover, key, bands, stratum.crop, stratum.partly_blocked)


def column(strata: Sequence[Stratum], key: str) -> Array:
    """One key of each stratum, with NaN where it is not given."""
    return np.array([getattr(stratum, key) for stratum in strata], dtype=float)


def _served(strata: Sequence[Stratum]) -> Array:
    """The share of each cell that the blocked canals serve: (rows, bands), or else (rows, 1)."""
    if geometry(strata[0]) == "distance_bands":
        return np.array([stratum.served_by_band() for stratum in strata])
    return np.array([[stratum.served_share] for stratum in strata])


class Profile:
    """The dated depth of strata of one shape, as `scale` × the distance equation + `level`.

    `depth_factor` multiplies every depth. As an array, it makes a row of each random draw for a
    single stratum.
    """

    def __init__(
        self, f: Factors, strata: Sequence[Stratum], depth_factor: float | Array = 1.0
    ) -> None:
        self.f = f
        self.cover = strata[0].land_cover
        self.geometry = geometry(strata[0])
        self.served = _served(strata) if strata[0].partly_blocked else None
        self._distance = np.full((len(strata), 1), np.nan)
        self._share = np.ones((len(strata), 1))
        given = np.maximum(column(strata, "water_table_depth_m"), 0.0)
        known = ~np.isnan(given)
        self.is_given = known[:, None]
        if self.geometry is None:
            natural = np.zeros_like(given)
            scale = np.zeros_like(given)
            if self.cover == "A":
                level = np.zeros_like(given)
            else:
                level = np.where(known, given, f[f"kfcp.mean_depth.{self.cover}"])
        else:
            # The equation is scaled to a given mean depth. Where it gives none, depth is level.
            natural = self._place(strata)
            scale = np.where(known, given / np.where(natural > 0, natural, np.inf), 1.0)
            level = np.where(known & (natural == 0), given, 0.0)
        self.scale: Array = (scale * depth_factor)[:, None]
        self.level: Array = (level * depth_factor)[:, None]
        self.mean_depth_m: Array = (scale * natural + level) * depth_factor

    def _place(self, strata: Sequence[Stratum]) -> Array:
        """Spread the area over distance, and return the mean depth that the equation gives."""
        if self.geometry == "canal_spacing_m":
            self._spacing = column(strata, "canal_spacing_m")
            self._grid = np.array([stratum.canal_layout == "grid" for stratum in strata])
            return kfcp.mean_depth_for_spacing(self.f, self.cover, self._spacing, self._grid)
        if self.geometry == "distance_bands":
            self._distance, area = np.moveaxis(column(strata, "distance_bands"), 2, 0)
            self._share = area / area.sum(axis=1, keepdims=True)
        else:
            self._distance = column(strata, "canal_distance_m")[:, None]
        depth = kfcp.depth_at_distance(self.f, self.cover, self._distance)
        mean: Array = (self._share * depth).sum(axis=1)
        return mean

    def depth_at(self, distance_m: ArrayLike) -> Array:
        """(rows, distances), in metres below the surface."""
        if self.geometry is None:
            return self.level + np.zeros(np.shape(distance_m))
        return self.scale * kfcp.depth_at_distance(self.f, self.cover, distance_m) + self.level

    def points(
        self,
        edge_depth_m: float | Array,
        panels: int = cells.PANELS,
        breaks_m: Sequence[float] = (),
    ) -> tuple[Array, Array]:
        """Distances and area shares. No cell straddles `breaks_m`, or the depth `edge_depth_m`."""
        if self.geometry != "canal_spacing_m":
            size = (len(self.level), self._share.shape[1])
            return np.broadcast_to(self._distance, size), np.broadcast_to(self._share, size)
        k, far = kfcp.drawdown(self.f, self.cover)
        edge = far * np.exp(-edge_depth_m / np.maximum(k * self.scale, 1e-12))[:, 0]
        half, grid, far_m, edge = np.broadcast_arrays(self._spacing / 2, self._grid, far, edge)
        near = self.f["limit.nearest_distance"]
        edges = np.column_stack([edge, np.broadcast_to(breaks_m, (len(edge), len(breaks_m)))])
        return cells.between_canals(
            half, grid=grid, near_m=near, far_m=far_m, edges_m=edges, panels=panels
        )

    def assumed_points(self, panels: int, breaks_m: Sequence[float]) -> tuple[Array, Array]:
        """As `points`, for land with no geometry, between parallel canals at KFCP's spacing."""
        half = np.full(len(self.level), self.f["dams.assumed_spacing"] / 2)
        return cells.between_canals(
            half,
            grid=np.zeros(len(half), dtype=bool),
            near_m=self.f["limit.nearest_distance"],
            far_m=half,
            edges_m=np.broadcast_to(breaks_m, (len(half), len(breaks_m))),
            panels=panels,
        )

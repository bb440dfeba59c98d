"""How deep the water starts across a stratum, and how far the project lifts it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from peatdash.arrays import Array
from peatdash.model.scenario import Stratum
from peatdash.model.settings import Project
from peatdash.science import cells, kfcp
from peatdash.science.factors import Factors
from peatdash.science.rewetting import Water


class Shape(NamedTuple):
    """Strata of one shape have the same cells, so they can be computed as one array."""

    cover: str
    geometry: str | None  # the key that spreads the area over distance
    bands: int
    crop: str | None
    partly_blocked: bool

    def cells(self, panels: int) -> int:
        if self.geometry == "canal_spacing_m":
            distances = 2 * panels + 4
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


def _column(strata: Sequence[Stratum], key: str) -> Array:
    return np.array([getattr(stratum, key) for stratum in strata], dtype=float)


@dataclass(frozen=True)
class WaterField:
    """A profile laid out in cells, each array (rows, cells). Distance is NaN with no geometry.

    Where only some canals are blocked, each distance has two cells: the first half of the cells
    is the land that those canals serve, and the second half is the rest, which gets no lift.
    """

    distance_m: Array
    share: Array
    water: Water
    mean_depth_m: Array  # (rows,)

    def sides(self) -> tuple[Array, Array]:
        """Where only some canals are blocked: `share` on the land they serve, and on the rest."""
        cells = self.share.shape[1]
        served = np.arange(cells) < cells // 2
        return np.where(served, self.share, 0.0), np.where(served, 0.0, self.share)


def _served(strata: Sequence[Stratum]) -> Array:
    """The share of each cell that the blocked canals serve: (rows, bands), or else (rows, 1)."""
    if geometry(strata[0]) == "distance_bands":
        return np.array([stratum.served_by_band() for stratum in strata])
    return np.array([[stratum.served_share] for stratum in strata])


class Profile:
    """The starting depth of strata of one shape, as `scale` × the distance equation + `level`.

    `depth_factor` multiplies every depth. As an array, it makes a row of each random draw for a
    single stratum.
    """

    def __init__(
        self, f: Factors, strata: Sequence[Stratum], depth_factor: float | Array = 1.0
    ) -> None:
        self.f = f
        self.cover = strata[0].land_cover
        self.geometry = geometry(strata[0])
        self._blocked = np.array([[stratum.blocked] for stratum in strata])
        self._served = _served(strata) if strata[0].partly_blocked else None
        self._distance = np.full((len(strata), 1), np.nan)
        self._share = np.ones((len(strata), 1))
        given = np.maximum(_column(strata, "water_table_depth_m"), 0.0)
        known = ~np.isnan(given)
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
            self._spacing = _column(strata, "canal_spacing_m")
            self._grid = np.array([stratum.canal_layout == "grid" for stratum in strata])
            return kfcp.mean_depth_for_spacing(self.f, self.cover, self._spacing, self._grid)
        if self.geometry == "distance_bands":
            self._distance, area = np.moveaxis(_column(strata, "distance_bands"), 2, 0)
            self._share = area / area.sum(axis=1, keepdims=True)
        else:
            self._distance = _column(strata, "canal_distance_m")[:, None]
        depth = kfcp.depth_at_distance(self.f, self.cover, self._distance)
        mean: Array = (self._share * depth).sum(axis=1)
        return mean

    def depth_at(self, distance_m: ArrayLike) -> Array:
        """(rows, distances), in metres below the surface."""
        if self.geometry is None:
            return self.level + np.zeros(np.shape(distance_m))
        return self.scale * kfcp.depth_at_distance(self.f, self.cover, distance_m) + self.level

    def ceiling_m(self, project: Project) -> Array:
        """The deepest water that the project leaves, (rows, 1). With no target it is infinite."""
        target = project.water_table_target_m
        ceiling = np.full_like(self.level, np.inf if target is None else target)
        ceiling = np.where(self._blocked, ceiling, np.inf)
        if project.reach_m is None or self.geometry is None:
            return ceiling
        return np.maximum(ceiling, self.depth_at(project.reach_m))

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

    def served(self, share: Array) -> Array:
        """The part of each of `points`' area shares that the blocked canals serve."""
        return share if self._served is None else share * self._served

    def field(
        self, project: Project, panels: int = cells.PANELS, breaks_m: Sequence[float] = ()
    ) -> WaterField:
        ceiling = self.ceiling_m(project)
        distance, share = self.points(ceiling, panels, breaks_m)
        depth = self.depth_at(distance)
        lift = np.maximum(depth - ceiling, 0.0)
        lift[lift < 1e-12] = 0.0  # rounding must not earn Tier 1's whole factor
        if self._served is not None:
            served = self.served(share)
            share = np.hstack([served, share - served])
            distance = np.hstack([distance, distance])
            depth = np.hstack([depth, depth])
            lift = np.hstack([lift, np.zeros_like(lift)])
        rewetted = (lift > 0) & (ceiling <= self.f["limit.ipcc_rewetted_depth"])
        sinks = self.cover in kfcp.CANAL_CLASSES
        water = Water(depth_m=depth, lift_m=lift, rewetted=rewetted.astype(float), sinks=sinks)
        return WaterField(distance, share, water, self.mean_depth_m)

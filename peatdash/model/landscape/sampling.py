"""Sample points over a unit, and their true distance to the nearest canal."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray
from rasterio.features import rasterize
from rasterio.transform import Affine
from scipy.spatial import KDTree
from shapely import Geometry

from peatdash.arrays import Array, Indices
from peatdash.formats.gis.values import Shapes

FARTHEST_M = 10_000.0  # beyond where any equation sees a canal
_CHUNK = 500_000


@dataclass(frozen=True)
class SampleGrid:
    """Square cells over some bounds on the equal-area plane."""

    west: float
    north: float
    cell_m: float
    shape: tuple[int, int]

    @classmethod
    def over(cls, shape: Geometry, cell_m: float) -> "SampleGrid":
        west, south, east, north = shape.bounds
        rows = int((north - south) // cell_m) + 1
        columns = int((east - west) // cell_m) + 1
        return cls(west, north, cell_m, (rows, columns))

    def paint(self, shapes: Iterable[Geometry]) -> NDArray[np.int32]:
        """The number of the last shape over each cell's centre, or −1, as a flat array."""
        numbered = [(shape, n) for n, shape in enumerate(shapes) if not shape.is_empty]
        cells = np.full(self.shape, -1, dtype=np.int32)
        if numbered:
            rasterize(
                numbered,
                out=cells,
                transform=Affine(self.cell_m, 0, self.west, 0, -self.cell_m, self.north),
            )
        return cells.ravel()

    def cell_of(self, point: Geometry) -> int:
        row = (self.north - point.y) // self.cell_m
        column = (point.x - self.west) // self.cell_m
        return int(row * self.shape[1] + column)

    def points(self, cells: Indices) -> Array:
        """A seeded random point in each cell. Centres would fall in step with straight canals."""
        rows, columns = np.divmod(cells, self.shape[1])
        points = np.random.default_rng(0).random((len(cells), 2))
        points[:, 0] = self.west + (columns + points[:, 0]) * self.cell_m
        points[:, 1] = self.north - (rows + points[:, 1]) * self.cell_m
        return points


def nearest_line(points: Array, lines: Shapes, step_m: float) -> tuple[Array, Indices]:
    """Each point's distance to the nearest line, and that line's index, or −1 beyond 10 km.

    The lines are cut into short pieces. A tree of their middles picks one, and the distance to
    that piece is then exact.
    """
    distance = np.full(len(points), FARTHEST_M)
    line = np.full(len(points), -1)
    parts, line_of_part = shapely.get_parts(shapely.segmentize(lines, step_m), return_index=True)
    corners, part = shapely.get_coordinates(parts, return_index=True)
    joined = part[1:] == part[:-1]
    starts = corners[:-1][joined]
    spans = np.diff(corners, axis=0)[joined]
    if not len(starts):
        return distance, line
    owners = line_of_part[part[1:][joined]]
    # Uncompacted, unbalanced nodes are several times faster for points far from a line.
    tree = KDTree(starts + spans / 2, leafsize=32, compact_nodes=False, balanced_tree=False)
    for first in range(0, len(points), _CHUNK):
        some = points[first : first + _CHUNK]
        rough, piece = tree.query(some, distance_upper_bound=FARTHEST_M, workers=-1)
        near = np.flatnonzero(np.isfinite(rough))
        offset = some[near] - starts[piece[near]]
        span = spans[piece[near]]
        along = (offset * span).sum(axis=1) / np.maximum((span**2).sum(axis=1), 1e-12)
        across = offset - np.clip(along, 0, 1)[:, None] * span
        distance[first + near] = np.hypot(across[:, 0], across[:, 1])
        line[first + near] = owners[piece[near]]
    return distance, line

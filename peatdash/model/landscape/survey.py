"""The slow step: from layers to patches of land that are alike in every mapped respect.

Overlay gives each land cover's exact area in each unit. Sample points then share that area out
by distance to a canal, fire history and peat depth.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Geometry

from peatdash.arrays import Array
from peatdash.messages import InputError, Message
from peatdash.model.landscape import overlay, plane
from peatdash.model.landscape.attributes import Inputs
from peatdash.model.landscape.overlay import IndexedShapes
from peatdash.model.landscape.sampling import FARTHEST_M, SampleGrid, nearest_line
from peatdash.science.factors import PUBLISHED

_FITTED_EDGES_M = (30, 50, 75, 100, 150, 200, 250, 300, 400, 500, 600, 700, 800, 1000, 1150, 1300)
BAND_EDGES_M = np.array(
    [*_FITTED_EDGES_M, PUBLISHED["limit.class_b_distance"], 2000, 2500, 3000, 4000, 5500, 7000]
)
DEPTH_EDGES_M = np.array([0, 0.5, 1, 2, 3, 4, 6, 8, 12, 30])
NO_PEAT, DEPTH_UNKNOWN = 0, len(DEPTH_EDGES_M)  # the first and last depth classes
CELL_M = 30.0
MAX_UNIT_CELLS = 25_000_000
MAX_CELLS = 500_000_000
_USUAL_UNIT_CELLS, _USUAL_CELLS, _FEWEST_CELLS = 6_000_000, 40_000_000, 250_000
_DAM_ON_CANAL_M = 100

PATCH = np.dtype(
    [(name, np.int64) for name in ("piece", "fires", "depth_class", "canal", "band")]
    + [(name, np.float64) for name in ("area_ha", "log_distance", "depth_m")]
)


class Piece(NamedTuple):
    """One land cover in one unit."""

    unit: int
    label: str
    shape: Geometry


@dataclass(frozen=True)
class MappedUnit:
    name: str
    shape: Geometry
    off_peat_ha: float
    canal_km: dict[int, float]  # of each canal, within the unit
    picture: NDArray[np.int32]  # the patch at each pixel, or −1
    bounds: Geometry  # of the picture


@dataclass(frozen=True)
class Canal:
    number: int  # its place in the layer, from 1
    name: str
    shape: Geometry
    length_km: float
    dams: int


@dataclass(frozen=True)
class Survey:
    """Shapes are on the equal-area plane. A patch's `fires` has a bit for each of `fire_years`."""

    units: list[MappedUnit]
    pieces: list[Piece]
    patches: np.ndarray
    canals: list[Canal] | None
    dams: list[Geometry]
    fire_years: list[int]
    has_cover: bool
    has_peat: bool
    notes: list[Message]


def survey(inputs: Inputs, progress: Callable[[float], object] = bool) -> Survey:
    return _Surveyor(inputs).run(progress)


class _Surveyor:
    def __init__(self, inputs: Inputs) -> None:
        """Everything that can be refused is read first, before the slow work."""
        self.inputs, layers = inputs, inputs.layers
        self.labels, self.depths, self.years = (
            inputs.covers(),
            inputs.feature_depths(),
            inputs.burn_years(),
        )
        self.fire_years = (
            [] if self.years is None else sorted(set(map(int, self.years[self.years > 0])))
        )
        self.dams = (
            list(shapely.get_parts(plane.to_plane(layers["dams"].shapes)))
            if "dams" in layers
            else []
        )
        self.canals = self._canals() if "canals" in layers else None
        self.lines = np.array([canal.shape for canal in self.canals or ()], dtype=object)
        self.line_tree = shapely.STRtree(self.lines)
        self.outlines = overlay.outlines(inputs)
        self.cells_m = self._cell_sizes()
        self.features = {
            r: IndexedShapes(layers[r].shapes)
            for r in ("land_cover", "peat", "burns")
            if r in layers
        }
        self.pieces: list[Piece] = []
        self.patches: list[np.ndarray] = []
        self.overlaps: list[float] = []

    def _canals(self) -> list[Canal]:
        kept, names = np.flatnonzero(self.inputs.large_canals()), self.inputs.labels("canal_name")
        shapes = self.inputs.layers["canals"].shapes[kept]
        lines, lengths = plane.to_plane(shapes), plane.length_km(shapes)
        _, dammed = shapely.STRtree(lines).query_nearest(
            np.array(self.dams, dtype=object), max_distance=_DAM_ON_CANAL_M, all_matches=False
        )
        dams = np.bincount(dammed, minlength=len(lines))
        if self.dams:
            self.inputs.notes.append(
                Message("landscape.dams", count=len(self.dams), on=len(dammed))
            )
        return [
            Canal(
                int(index) + 1,
                names[index][:80] if names else "",
                lines[n],
                lengths[n],
                int(dams[n]),
            )
            for n, index in enumerate(kept)
        ]

    def _cell_sizes(self) -> Array:
        boxes = np.nan_to_num([outline.shape.envelope.area for outline in self.outlines]) + 1.0
        if (asked := self.inputs.choices.cell_m) is not None:
            if boxes.max() > MAX_UNIT_CELLS * asked**2 or boxes.sum() > MAX_CELLS * asked**2:
                least = np.ceil(np.sqrt(max(boxes.max() / MAX_UNIT_CELLS, boxes.sum() / MAX_CELLS)))
                limits = {"unit": float(MAX_UNIT_CELLS), "limit": float(MAX_CELLS)}
                raise InputError(
                    Message("landscape.many_cells", cell=asked, least=float(least), **limits)
                )
            return np.full(len(boxes), asked)
        fewest = _FEWEST_CELLS / max(1.0, len(boxes) / 30)
        sizes: Array = np.sqrt(boxes / fewest)
        if (
            self.canals is not None
            or self.depths is not None
            or self.inputs.raster
            or self.fire_years
        ):
            coarsest = np.maximum(
                np.sqrt(boxes / _USUAL_UNIT_CELLS), np.sqrt(boxes.sum() / _USUAL_CELLS)
            )
            sizes = np.minimum(sizes, np.maximum(CELL_M, np.ceil(coarsest)))
            if sizes.max() > CELL_M:
                self.inputs.notes.append(Message("landscape.coarse", cell=float(sizes.max())))
        return sizes

    def run(self, progress: Callable[[float], object]) -> Survey:
        units = []
        for index, outline in enumerate(self.outlines):
            progress(index / len(self.outlines))
            units.append(self._unit(index, outline))
        if not any(piece.label or not self.labels for piece in self.pieces):
            raise InputError(Message("landscape.nothing_left"))
        patches, notes = np.concatenate(self.patches), self.inputs.notes
        if sum(self.overlaps) > 0.5:
            notes.append(Message("landscape.cover_overlaps", area=sum(self.overlaps)))
        if self.canals is not None and (patches["canal"] < 0).all():
            notes.append(Message("landscape.canals_far", limit=FARTHEST_M))
        if self.fire_years and not patches["fires"].any():
            notes.append(Message("landscape.burns_outside"))
        has_depth = self.depths is not None or self.inputs.raster is not None
        unknown = patches["area_ha"][patches["depth_class"] == DEPTH_UNKNOWN].sum()
        if has_depth and unknown > 0.5:
            notes.append(Message("landscape.depth_unknown", area=float(unknown)))
        has_peat = "peat" in self.features or (
            has_depth and unknown < 0.01 * patches["area_ha"].sum()
        )
        return Survey(
            units, self.pieces, patches, self.canals, self.dams, self.fire_years,
            self.labels is not None, bool(has_peat), list(dict.fromkeys(notes)),
        )  # fmt: skip

    def _unit(self, index: int, outline: overlay.Outline) -> MappedUnit:
        land = outline.shape
        if "peat" in self.features:
            land = overlay.on_peat(land, self.features["peat"])
        cut = [(overlay.UNMAPPED, land)]
        if self.labels is not None:
            cut = list(
                overlay.by_cover(land, self.features["land_cover"], self.labels, self.overlaps)
            )
        pieces = [Piece(index, *each) for each in cut if plane.area_ha(each[1]) > plane.SLIVER_HA]
        off_peat = plane.area_ha(outline.shape) - plane.area_ha(land)
        if not pieces:
            return MappedUnit(
                outline.name, outline.shape, off_peat, {}, np.empty((0, 0), np.int32), land
            )
        grid, scale = SampleGrid.over(land, self.cells_m[index]), plane.true_scale(land)
        patch_at = self._sample(grid, land, pieces, scale).reshape(grid.shape)
        self.pieces += pieces
        step = -(-max(grid.shape) // (900 if len(self.outlines) < 20 else 400))
        picture, pixel = patch_at[step // 2 :: step, step // 2 :: step].copy(), step * grid.cell_m
        south, east = grid.north - picture.shape[0] * pixel, grid.west + picture.shape[1] * pixel
        inside = self.line_tree.query(land, predicate="intersects")
        lengths = plane.length_km(plane.to_lon_lat(plane.lines_within(self.lines[inside], land)))
        canal_km = dict(zip(inside.tolist(), lengths, strict=True))
        bounds = shapely.box(grid.west, south, east, grid.north)
        return MappedUnit(outline.name, outline.shape, off_peat, canal_km, picture, bounds)

    def _sample(
        self, grid: SampleGrid, land: Geometry, pieces: list[Piece], scale: Array
    ) -> NDArray[np.int32]:
        """Add the unit's patches, and return the patch at each cell of its grid."""
        painted = grid.paint(piece.shape for piece in pieces)
        cells = np.flatnonzero(painted >= 0)
        piece, points, on_grid = painted[cells], grid.points(cells), len(cells)
        # A piece too thin to hold any cell's centre is sampled at one point of its own.
        missed = np.flatnonzero(np.bincount(piece, minlength=len(pieces)) == 0)
        inside = [pieces[n].shape.point_on_surface() for n in missed]
        cells = np.append(cells, np.array([grid.cell_of(point) for point in inside], dtype=int))
        piece, points = (
            np.append(piece, missed),
            np.vstack([points, shapely.get_coordinates(inside)]),
        )

        depth = self._depths(grid, land, cells, points)
        distance, canal = self._distances(points, land, scale, grid.cell_m)
        histories, history = np.unique(self._fires(grid, land, cells), return_inverse=True)
        depth_class, band = (
            np.searchsorted(DEPTH_EDGES_M, depth),
            np.searchsorted(BAND_EDGES_M, distance),
        )
        keys = (piece, history, depth_class, canal + 1, band)
        sizes = [int(key.max()) + 1 for key in keys]
        kinds, patch = np.unique(np.ravel_multi_index(keys, sizes), return_inverse=True)

        patches, count = np.zeros(len(kinds), PATCH), np.bincount(patch)
        for name, values in zip(PATCH.names or (), np.unravel_index(kinds, sizes), strict=False):
            patches[name] = values
        per_point = np.array([plane.area_ha(each.shape) for each in pieces]) / np.bincount(piece)
        patches["area_ha"] = count * per_point[patches["piece"]]
        nearest = PUBLISHED["limit.nearest_distance"]
        patches["log_distance"] = np.bincount(patch, np.log(np.maximum(distance, nearest))) / count
        patches["depth_m"] = np.bincount(patch, depth) / count
        patches["fires"] = histories[patches["fires"]]
        patches["canal"] -= 1
        patches["piece"] += len(self.pieces)
        painted[cells[:on_grid]] = patch[:on_grid] + sum(map(len, self.patches))
        self.patches.append(patches)
        return painted

    def _distances(
        self, points: Array, land: Geometry, scale: Array, cell_m: float
    ) -> tuple[Array, np.ndarray]:
        """Canals outside the unit drain the land inside it, so they count too."""
        around = land.envelope.buffer(FARTHEST_M / scale.min()).envelope
        near = self.line_tree.query(around)
        lines = plane.scaled(shapely.clip_by_rect(self.lines[near], *around.bounds), scale)
        distance, line = nearest_line(points * scale, lines, min(max(cell_m, 20.0), 100.0))
        return distance, np.append(near, -1)[line]

    def _depths(self, grid: SampleGrid, land: Geometry, cells: np.ndarray, points: Array) -> Array:
        if raster := self.inputs.raster:
            raw = raster.sample(*plane.project(points, inverse=True).T)
            return self.inputs.metres(raster.name, raw, self.inputs.choices.depth_unit)
        if self.depths is None:
            return np.full(len(cells), np.nan)
        peat = self.features["peat"]
        parts = peat.near(land)[::-1]  # painted last, the first feature has any overlap
        part = grid.paint(peat.parts[parts])[cells]
        depths: Array = np.append(self.depths[peat.feature[parts]], np.nan)[part]
        return depths

    def _fires(self, grid: SampleGrid, land: Geometry, cells: np.ndarray) -> NDArray[np.int64]:
        bits = np.zeros(len(cells), dtype=np.int64)
        if self.years is not None:
            burns = self.features["burns"]
            parts = burns.near(land)
            for bit, year in enumerate(self.fire_years):
                scars = burns.parts[parts[self.years[burns.feature[parts]] == year]]
                if len(scars):
                    bits[grid.paint(scars)[cells] >= 0] |= 1 << bit
        return bits

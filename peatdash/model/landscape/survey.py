"""The slow step: from layers to patches of land that are alike in every mapped respect.

Overlay gives each land cover's exact area in each unit. Sample points then share that area out
by distance to a canal, fire history and peat depth.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Geometry

from peatdash.arrays import Array, Indices, Mask
from peatdash.caching import cached
from peatdash.formats.gis.values import Shapes
from peatdash.messages import InputError, Message, problem_at
from peatdash.model.landscape import canals, fires, overlay, plane
from peatdash.model.landscape.attributes import Inputs, burn_days
from peatdash.model.landscape.bands import Banding
from peatdash.model.landscape.canals import Canal, WholeCanal
from peatdash.model.landscape.nesting import Outline
from peatdash.model.landscape.overlay import IndexedShapes
from peatdash.model.landscape.sampling import FARTHEST_M, PaintedShapes, SampleGrid, nearest_line
from peatdash.science.factors import PUBLISHED

DEPTH_EDGES_M = np.array([0, 0.5, 1, 2, 3, 4, 6, 8, 12, 30])
NO_PEAT = 0  # the first depth class
DEPTH_UNKNOWN = len(DEPTH_EDGES_M)  # and the last
CELL_M = 30.0
MAX_UNIT_CELLS = 25_000_000
MAX_CELLS = 500_000_000
_USUAL_UNIT_CELLS = 6_000_000
_USUAL_CELLS = 40_000_000
_FEWEST_CELLS = 250_000

PATCH = np.dtype(
    [(name, np.int64) for name in ("piece", "fires", "depth_class", "canal", "band")]
    + [(name, np.float64) for name in ("area_ha", "distance_m", "log_distance", "depth_m")]
)


class CoverPiece(NamedTuple):
    """One land cover in one unit."""

    unit: int
    label: str
    shape: Geometry


@dataclass(frozen=True)
class MappedUnit:
    name: str
    shape: Geometry
    off_peat_ha: float
    overlap_ha: float  # that more than one land cover claims
    canal_km: dict[int, float]  # of each canal, within the unit
    picture: NDArray[np.int32]  # the patch at each pixel, or −1
    bounds: Geometry  # of the picture
    inner: tuple[int, ...]  # these three are as `Outline` has them
    lost_ha: float
    is_offcut: bool


@dataclass(frozen=True)
class Survey:
    """Shapes are on the equal-area plane. A patch's `fires` has a bit for each of `fire_years`.

    Its `log_distance` is a mean too, taking no point as nearer than the depth equation does.
    """

    units: list[MappedUnit]
    pieces: list[CoverPiece]
    patches: NDArray[np.void]  # of `PATCH`
    banding: Banding
    canals: list[Canal] | None
    whole_canals: list[WholeCanal]
    dams: list[Geometry]
    fire_years: list[int]
    scars: Shapes | None  # the box around each dated one; None with no such layer
    has_cover: bool
    has_peat_extent: bool
    has_depth: bool
    notes: list[Message]


def survey(inputs: Inputs, progress: Callable[[float], object] | None = None) -> Survey:
    """`progress` is called before each unit, with the share of the units that are done."""
    return _Surveyor(inputs).run(progress)


class _SamplePoints(NamedTuple):
    """A unit's sample, with an entry for each point."""

    cell: Indices
    piece: Indices  # among the unit's own pieces
    xy: Array


class _Surveyor:
    def __init__(self, inputs: Inputs) -> None:
        """Everything that can be refused is read first, before the slow work."""
        self.inputs = inputs
        layers = inputs.layers
        self.labels = inputs.covers()
        self.depths = inputs.feature_depths()
        self.are_contours = self.depths is not None and inputs.has_depth_contours()
        self.has_depth = self.depths is not None or inputs.raster is not None
        years = inputs.burn_years()
        self.dams: list[Geometry] = []
        if "dams" in layers:
            self.dams = list(shapely.get_parts(plane.to_plane(layers["dams"].shapes)))
        self.canals = canals.features(inputs, self.dams) if "canals" in layers else None
        self.banding = Banding(wide=inputs.choices.wide_bands)
        # Only narrow bands need to know to the metre where a point lies.
        self.exact = self.canals is not None and not self.banding.wide
        self.lines = np.array([canal.shape for canal in self.canals or []], dtype=object)
        self.line_tree = shapely.STRtree(self.lines)
        self.features = {
            role: IndexedShapes.of(layers[role])
            for role in ("land_cover", "peat", "burns")
            if role in layers
        }
        self.outlines = overlay.outlines(inputs, self.features)
        self.scar_years = None if years is None else self._scar_years(years)
        self.fire_years: list[int] = []
        if self.scar_years is not None:
            self.fire_years = np.unique(self.scar_years[self.scar_years > 0]).astype(int).tolist()
        self.cells_m = self._cell_sizes()
        self.pieces: list[CoverPiece] = []
        self.patches: list[NDArray[np.void]] = []

    def _scar_years(self, years: Array) -> Array:
        """From each feature's year, that in which each part's fire began."""
        burns = self.features["burns"]
        by_part: Array = years[burns.feature]
        if self.inputs.choices.read_plainly:
            return by_part
        carried = fires.carried_over(burns.parts, burn_days(self.inputs)[burns.feature])
        for year in np.unique(by_part[carried]).astype(int).tolist():
            count = len(np.unique(burns.feature[carried & (by_part == year)]))
            note = Message("coverage.same_fire", count=count, year=year, began=year - 1)
            self.inputs.notes.append(note)
        began: Array = by_part - carried
        return began

    def _cell_sizes(self) -> Array:
        """The side of a sample cell in each unit, in metres."""
        boxes_m2 = np.nan_to_num([outline.shape.envelope.area for outline in self.outlines]) + 1.0
        asked = self.inputs.choices.cell_m
        if asked is not None:
            _refuse_too_many_cells(boxes_m2, asked)
            return np.full(len(boxes_m2), asked)
        fewest = _FEWEST_CELLS / max(1.0, len(boxes_m2) / 30)
        sizes: Array = np.sqrt(boxes_m2 / fewest)
        varies_within_cover = self.canals is not None or self.has_depth or len(self.fire_years) > 0
        if varies_within_cover:
            needed = self._needing_detail()
            for_each_unit = np.sqrt(boxes_m2 / _USUAL_UNIT_CELLS)
            for_all_units = np.sqrt(boxes_m2[needed].sum() / _USUAL_CELLS)
            finest_affordable = np.ceil(np.maximum(for_each_unit, for_all_units))
            sizes[needed] = np.minimum(sizes, np.maximum(CELL_M, finest_affordable))[needed]
            coarsest_m = float(sizes[needed].max(initial=0))
            if coarsest_m > CELL_M:
                self.inputs.notes.append(Message("landscape.coarse", cell=coarsest_m))
        return sizes

    def _needing_detail(self) -> Mask:
        """Canals are chosen on their nearest metres, so units with no land cover yield their cells.

        Work from before that rule must come out as it was stored.
        """
        cover = self.features.get("land_cover")
        if cover is None or self.canals is None or self.inputs.choices.canals_as_drawn:
            return np.full(len(self.outlines), True)
        return np.array([len(cover.near(outline.shape)) > 0 for outline in self.outlines])

    def run(self, progress: Callable[[float], object] | None) -> Survey:
        units = []
        for index, outline in enumerate(self.outlines):
            if progress is not None:
                progress(index / len(self.outlines))
            units.append(self._unit(index, outline))
        all_blank = all(piece.label == overlay.UNMAPPED for piece in self.pieces)
        if not self.pieces or (self.labels and all_blank):
            raise InputError(Message("landscape.nothing_left"), *self._layers_elsewhere())
        patches = np.concatenate(self.patches)
        whole_canals = canals.joined(self.canals or (), self.outlines, self.inputs)
        self._add_notes(patches)
        return Survey(
            units=units,
            pieces=self.pieces,
            patches=patches,
            banding=self.banding,
            canals=self.canals,
            whole_canals=whole_canals,
            dams=self.dams,
            fire_years=self.fire_years,
            scars=self._scar_boxes(),
            has_cover=self.labels is not None,
            has_peat_extent="peat" in self.features,
            has_depth=self.has_depth,
            notes=list(dict.fromkeys(self.inputs.notes)),
        )

    def _layers_elsewhere(self) -> Iterator[Message]:
        lands = np.array([outline.shape.envelope for outline in self.outlines], dtype=object)
        for role in ("land_cover", "peat"):
            if role in self.features:
                km = overlay.distance_km(lands, shapely.envelope(self.features[role].parts))
                if km > 0:
                    away = Message("coverage.layer_away", km=km)
                    yield problem_at(self.inputs.layers[role].name, away)

    def _scar_boxes(self) -> Shapes | None:
        if self.scar_years is None:
            return None
        boxes: Shapes = shapely.envelope(self.features["burns"].parts[self.scar_years > 0])
        return boxes

    def _add_notes(self, patches: NDArray[np.void]) -> None:
        notes = self.inputs.notes
        if self.canals is None and self.inputs.terrain is not None:
            notes.append(Message("landscape.terrain_unused"))
        if not self.inputs.choices.read_plainly:  # each unit then has remarks of its own
            return
        if self.canals is not None and (patches["canal"] < 0).all():
            notes.append(Message("landscape.canals_far", limit=FARTHEST_M))
        if self.fire_years and not patches["fires"].any():
            notes.append(Message("landscape.burns_outside"))

    def _unit(self, index: int, outline: Outline) -> MappedUnit:
        land = outline.shape
        if "peat" in self.features:
            land = overlay.on_peat(land, self.features["peat"])
        overlaps: list[float] = []
        pieces = self._pieces(index, land, overlaps)
        if pieces:
            grid = SampleGrid.over(land, self.cells_m[index])
            patch_at = self._sample(grid, land, pieces)
            most_pixels = 900 if len(self.outlines) < 20 else 400
            picture, bounds = _picture(grid, patch_at, most_pixels)
            canal_km = self._canal_km(land)
        else:
            picture = np.empty((0, 0), np.int32)
            bounds = land
            canal_km = {}
        return MappedUnit(
            name=outline.name,
            shape=outline.shape,
            off_peat_ha=plane.area_ha(outline.shape) - plane.area_ha(land),
            overlap_ha=sum(overlaps),
            canal_km=canal_km,
            picture=picture,
            bounds=bounds,
            inner=outline.inner,
            lost_ha=outline.lost_ha,
            is_offcut=outline.is_offcut,
        )

    @cached
    def _legend(self) -> overlay.CoverageLegend | None:
        cover = self.features["land_cover"]
        return overlay.CoverageLegend(cover, self.labels or []) if cover.is_coverage else None

    def _pieces(self, unit: int, land: Geometry, overlaps: list[float]) -> list[CoverPiece]:
        if self.labels is None:
            cut = [(overlay.UNMAPPED, land)]
        elif self._legend is not None:
            cut = self._legend.cut(land)
        else:
            cover = self.features["land_cover"]
            cut = list(overlay.by_cover(land, cover, self.labels, overlaps))
        return [
            CoverPiece(unit, label, shape)
            for label, shape in cut
            if plane.area_ha(shape) > plane.SLIVER_HA
        ]

    def _canal_km(self, land: Geometry) -> dict[int, float]:
        touching = self.line_tree.query(land, predicate="intersects")
        within = plane.lines_within(self.lines[touching], land)
        lengths = plane.length_km(plane.to_lon_lat(within))
        return dict(zip(touching.tolist(), lengths, strict=True))

    def _sample(
        self, grid: SampleGrid, land: Geometry, pieces: list[CoverPiece]
    ) -> NDArray[np.int32]:
        """Add the unit's pieces and patches, and return the patch at each cell of its grid."""
        points = _sample_points(grid, pieces, exact=self.exact)
        patches, patch_of_point = self._patches(grid, land, pieces, points)
        patches["piece"] += len(self.pieces)
        earlier_patches = sum(len(each) for each in self.patches)
        self.pieces += pieces
        self.patches.append(patches)
        patch_at = np.full(grid.shape, -1, dtype=np.int32)
        patch_at.flat[points.cell] = earlier_patches + patch_of_point
        return patch_at

    def _patches(
        self, grid: SampleGrid, land: Geometry, pieces: list[CoverPiece], points: _SamplePoints
    ) -> tuple[NDArray[np.void], Indices]:
        """Points that are alike make one patch. Returns the patches, and each point's patch."""
        depth = self._depths(grid, land, points)
        distance, canal = self._distances(points.xy, land, grid.cell_m)
        histories, history = np.unique(self._fires(grid, land, points), return_inverse=True)
        keys = {
            "piece": points.piece,
            "fires": history,
            "depth_class": np.searchsorted(DEPTH_EDGES_M, depth),
            "canal": canal + 1,  # a key cannot be −1
            "band": self.banding.band_of(distance),
        }
        sizes = [int(key.max()) + 1 for key in keys.values()]
        combined = np.ravel_multi_index(tuple(keys.values()), sizes)
        kinds, patch = np.unique(combined, return_inverse=True)

        patches = np.zeros(len(kinds), PATCH)
        for name, values in zip(keys, np.unravel_index(kinds, sizes), strict=True):
            patches[name] = values
        patches["fires"] = histories[patches["fires"]]
        patches["canal"] -= 1

        count = np.bincount(patch)
        piece_ha = np.array([plane.area_ha(piece.shape) for piece in pieces])
        ha_per_point = piece_ha / np.bincount(points.piece)
        log_distance = np.log(np.maximum(distance, PUBLISHED["limit.nearest_distance"]))
        patches["area_ha"] = count * ha_per_point[patches["piece"]]
        patches["distance_m"] = np.bincount(patch, distance) / count
        patches["log_distance"] = np.bincount(patch, log_distance) / count
        patches["depth_m"] = np.bincount(patch, depth) / count
        return patches, patch

    def _distances(self, points: Array, land: Geometry, cell_m: float) -> tuple[Array, Indices]:
        """Canals outside the unit drain the land inside it, so they count too."""
        scale = plane.true_scale(land)
        around = land.envelope.buffer(FARTHEST_M / scale.min()).envelope
        near = self.line_tree.query(around)
        lines = plane.scaled(shapely.clip_by_rect(self.lines[near], *around.bounds), scale)
        step_m = min(max(cell_m, 20.0), 100.0)
        distance, line = nearest_line(points * scale, lines, step_m, exact=self.exact)
        if self._is_beyond_canal_map(land, float(distance.min())):
            line[:] = -1
        return distance, np.append(near, -1)[line]  # a line of −1, for none, picks the appended −1

    def _is_beyond_canal_map(self, land: Geometry, nearest_m: float) -> bool:
        """No canal comes near it, and it does not lie between canals."""
        if self.inputs.choices.read_plainly or nearest_m <= PUBLISHED["limit.class_cd_spacing"]:
            return False
        return not self._canal_extent.intersects(land)

    @cached
    def _canal_extent(self) -> Geometry:
        return shapely.GeometryCollection(list(self.lines)).convex_hull

    def _depths(self, grid: SampleGrid, land: Geometry, points: _SamplePoints) -> Array:
        raster = self.inputs.raster
        if raster is not None:
            lon, lat = plane.project(points.xy, inverse=True).T
            raw = raster.sample(lon, lat)
            return self.inputs.metres(raster.name, raw, self.inputs.choices.depth_unit)
        if self.depths is None:
            return np.full(len(points.cell), np.nan)
        peat = self.features["peat"]
        parts = peat.near(land)[::-1]  # painted last, the first feature has any overlap
        if self.are_contours:  # or else the deepest
            parts = parts[
                np.argsort(np.nan_to_num(self.depths[peat.feature[parts]]), kind="stable")
            ]
        part = PaintedShapes(grid, peat.parts[parts], exact=self.exact).at(points.cell, points.xy)
        by_part: Array = np.append(self.depths[peat.feature[parts]], np.nan)  # −1 picks the NaN
        return by_part[part]

    def _fires(self, grid: SampleGrid, land: Geometry, points: _SamplePoints) -> NDArray[np.int64]:
        bits = np.zeros(len(points.cell), dtype=np.int64)
        if self.scar_years is None:
            return bits
        burns = self.features["burns"]
        parts = burns.near(land)
        year_of_part = self.scar_years[parts]
        for bit, year in enumerate(self.fire_years):
            scars = burns.parts[parts[year_of_part == year]]
            if len(scars):
                scar = PaintedShapes(grid, scars, exact=self.exact).at(points.cell, points.xy)
                bits[scar >= 0] |= 1 << bit
        return bits


def _refuse_too_many_cells(boxes_m2: Array, cell_m: float) -> None:
    largest = boxes_m2.max()
    total = boxes_m2.sum()
    if largest > MAX_UNIT_CELLS * cell_m**2 or total > MAX_CELLS * cell_m**2:
        least_m = np.ceil(np.sqrt(max(largest / MAX_UNIT_CELLS, total / MAX_CELLS)))
        problem = Message(
            "landscape.many_cells",
            cell=cell_m,
            least=float(least_m),
            unit=float(MAX_UNIT_CELLS),
            limit=float(MAX_CELLS),
        )
        raise InputError(problem)


def _sample_points(grid: SampleGrid, pieces: list[CoverPiece], *, exact: bool) -> _SamplePoints:
    """The grid's points that are on the land, and then one in each piece too thin to hold any."""
    painted = PaintedShapes(grid, [piece.shape for piece in pieces], exact=exact)
    cells = painted.cells()
    xy = grid.points(cells)
    piece = painted.at(cells, xy)
    on_land = piece >= 0
    cells, xy, piece = cells[on_land], xy[on_land], piece[on_land]
    missed = np.flatnonzero(np.bincount(piece, minlength=len(pieces)) == 0)
    own_points = [pieces[index].shape.point_on_surface() for index in missed]
    own_cells = np.array([grid.cell_of(point) for point in own_points], dtype=int)
    return _SamplePoints(
        cell=np.append(cells, own_cells),
        piece=np.append(piece, missed),
        xy=np.vstack([xy, shapely.get_coordinates(own_points)]),
    )


def _picture(
    grid: SampleGrid, patch_at: NDArray[np.int32], most_pixels: int
) -> tuple[NDArray[np.int32], Geometry]:
    """The grid thinned to at most `most_pixels` a side, and the bounds of what is left."""
    step = math.ceil(max(grid.shape) / most_pixels)
    picture = patch_at[step // 2 :: step, step // 2 :: step].copy()
    rows, columns = picture.shape
    pixel_m = step * grid.cell_m
    south = grid.north - rows * pixel_m
    east = grid.west + columns * pixel_m
    return picture, shapely.box(grid.west, south, east, grid.north)

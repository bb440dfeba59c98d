"""The ground's slope along each canal, from a terrain model. The smoothing is ours.

A canal is cut into equal stretches, and a straight line is fitted to the heights in each. One that
crosses a dome needs dams on both sides, so any climb but a hummock counts as much as a fall.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from peatdash.arrays import Array, Indices
from peatdash.formats.gis.values import Raster, Shapes
from peatdash.messages import Message, problem_at
from peatdash.model.landscape import plane
from peatdash.science.factors import PUBLISHED

_SAMPLES = 20  # in each stretch
_COVERED = 0.75  # a stretch with a smaller share of its heights is a gap
_ABOVE_ZERO_M = 1.0
_CLIFF = 5  # times the slope that is doubted as a median
_HEIGHTS_M = (-100, 5000)  # anything else stands for "no data"


class CanalProfile(NamedTuple):
    """For each stretch, in order along the canal. The slope is NaN in a gap."""

    share: Array  # of the canal's length
    slope_m_km: Array

    @property
    def covered_share(self) -> float:
        gaps = np.isnan(self.slope_m_km)
        return float(self.share[~gaps].sum()) if gaps.any() else 1.0

    @property
    def mean_slope_m_km(self) -> float | None:
        """Where the terrain model covers it."""
        if not self.covered_share:
            return None
        mean = float(np.nansum(self.share * self.slope_m_km)) / self.covered_share
        return max(mean, PUBLISHED["dams.least_slope"])


def downhill(
    lines: Shapes, model: Raster, notes: list[Message]
) -> tuple[Shapes, list[CanalProfile]]:
    """The lines, each turned to start from its higher end, and their profiles."""
    parts, line_of_part = shapely.get_parts(lines, return_index=True)
    part_m = shapely.length(parts)
    count = np.maximum(np.ceil(part_m / PUBLISHED["dams.slope_stretch"]), 1).astype(int)
    part = np.repeat(np.arange(len(parts)), count)
    stretch_m = (part_m / count)[part]
    heights = _heights(parts, count, model)
    slope = _fitted_slopes(heights, stretch_m)
    halves = [np.abs(_fitted_slopes(half, stretch_m / 2)) for half in np.hsplit(heights, 2)]
    stretches = np.column_stack([stretch_m, slope, np.mean(halves, axis=0)])

    turned, profiles = lines.copy(), []
    ends = np.cumsum(np.bincount(line_of_part[part]))[:-1]
    for index, own in enumerate(np.split(stretches, ends)):
        if isinstance(lines[index], shapely.LineString) and np.nansum(own[:, 0] * own[:, 1]) > 0:
            turned[index], own = lines[index].reverse(), own[::-1]
        length_m, slopes, by_halves = own.T
        steepness = _steepness(slopes, by_halves, length_m)
        profiles.append(CanalProfile(length_m / length_m.sum(), steepness))
    notes += [problem_at(model.name, note) for note in _doubts(slope)]
    return turned, profiles


def _heights(parts: Shapes, stretches: Indices, model: Raster) -> Array:
    """(stretch, sample), with NaN where there is none."""
    samples = stretches * _SAMPLES
    part = np.repeat(np.arange(len(parts)), samples)
    place = np.arange(samples.sum()) - (np.cumsum(samples) - samples)[part]
    along = (place + 0.5) / samples[part]
    points = shapely.line_interpolate_point(parts[part], along, normalized=True)
    lon, lat = plane.project(shapely.get_coordinates(points), inverse=True).T
    heights = model.sample(lon, lat)
    lowest, highest = _HEIGHTS_M
    heights[(heights < lowest) | (heights > highest)] = np.nan
    others = heights[(heights != 0) & ~np.isnan(heights)]
    if len(others) and np.median(others) > _ABOVE_ZERO_M:  # a 0 is then the sea, or a filled gap
        heights[heights == 0] = np.nan
    return heights.reshape(-1, _SAMPLES)


def _fitted_slopes(heights: Array, stretch_m: Array) -> Array:
    """By least squares, all at once, in m/km. A climb is positive."""
    slopes = np.full(len(heights), np.nan)
    covered, samples = (~np.isnan(heights)).mean(axis=1) >= _COVERED, heights.shape[1]
    height = heights[covered]
    km = np.outer(stretch_m[covered] / 1000, np.arange(samples) / samples)
    km[np.isnan(height)] = np.nan
    km -= np.nanmean(km, axis=1, keepdims=True)
    slopes[covered] = np.nansum(km * height, axis=1) / np.nansum(km**2, axis=1)
    return slopes


def _steepness(slopes: Array, by_halves: Array, length_m: Array) -> Array:
    """Without their signs. A hummock counts as level, and its height comes off its neighbours."""
    rise_m = np.nan_to_num(slopes) * length_m / 1000
    runs = np.split(np.arange(len(slopes)), np.flatnonzero(np.diff(rise_m > 0)) + 1)
    while len(runs) > 1:
        heights = [abs(rise_m[run].sum()) for run in runs]
        least = int(np.argmin(heights))
        if heights[least] >= PUBLISHED["dams.least_climb"]:
            break
        around = slice(max(least - 1, 0), least + 2)
        runs[around] = [np.concatenate(runs[around])]
    steepness = np.abs(slopes)
    for run in runs:
        net_m = rise_m[run].sum()
        same_way = rise_m[run] * net_m > 0
        if same_way.any():
            steepness[run] *= np.where(same_way, net_m / rise_m[run][same_way].sum(), 0.0)
    for before, after in pairwise(runs):  # one line through a crest would flatten it
        beside = [before[-1], after[0]]
        crest = beside[int(np.argmin(np.abs(rise_m[beside])))]
        if by_halves[crest] > steepness[crest]:
            steepness[crest] = by_halves[crest]
    return np.asarray(steepness)


def _doubts(slopes: Array) -> list[Message]:
    known = np.abs(slopes[~np.isnan(slopes)])
    if not len(known):
        return [Message("landscape.terrain_elsewhere")]
    median = float(np.median(known))
    if median > PUBLISHED["dams.steep_slope"]:
        return [Message("landscape.terrain_steep", slope=median)]
    cliff = _CLIFF * PUBLISHED["dams.steep_slope"]
    if count := int((known > cliff).sum()):
        return [Message("landscape.terrain_cliffs", count=count, slope=cliff)]
    return []

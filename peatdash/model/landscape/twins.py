"""A canal that is mapped twice, or as its two banks, is one canal. The rule is ours."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
import shapely

from peatdash.arrays import Indices, Mask
from peatdash.formats.gis.values import Shapes
from peatdash.science.factors import PUBLISHED

_ALONGSIDE = 0.9  # of a line's length
_PROBES = (0.4, 0.6)  # a line that is alongside others is near one of them at one of these
_END_PROBES = (0.03, 0.5, 0.97)
_NOTED_OVERLAP_M = 200
_SHORT = 4  # a line's twin is nearer than its length over this, so that a stub is no twin


class Single(NamedTuple):
    lines: Shapes  # with the repeated parts taken out, and None where that left nothing
    trimmed: Mask  # the lines that lost a part
    same_as: dict[int, int]  # for each that has gone, the line that stands for it


def single(lines: Shapes) -> Single:
    """`lines` are in metres. Of two that are alike, the earlier one stays."""
    parts, line_of = shapely.get_parts(lines, return_index=True)
    stays = np.full(len(parts), True)
    twin_of: dict[int, int] = {}
    for part, near in sorted(_neighbours(parts).items(), reverse=True):
        twin = _twin(parts, part, np.array([other for other in near if stays[other]], dtype=int))
        if twin is not None:
            stays[part], twin_of[part] = False, twin

    kept, trimmed, same_as = lines.copy(), np.full(len(lines), False), {}
    for part, twin in twin_of.items():
        line = int(line_of[part])
        left = parts[stays & (line_of == line)]
        trimmed[line] = True
        kept[line] = shapely.multilinestrings(left) if len(left) else None
        if not len(left):
            while twin in twin_of:
                twin = twin_of[twin]
            same_as[line] = int(line_of[twin])
    return Single(kept, trimmed, same_as)


def overlapping(lines: Shapes) -> list[int]:
    """Those that still run along another for a part of their length."""
    tree, apart, found = shapely.STRtree(lines), PUBLISHED["dams.repeat_apart"], set()
    for share in _END_PROBES:
        probes = shapely.line_interpolate_point(lines, share, normalized=True)
        own, other = tree.query(probes, predicate="dwithin", distance=apart)
        own, other = own[own != other], other[own != other]
        shared_m = shapely.length(shapely.intersection(lines[own], _strips(lines[other], apart)))
        found.update(own[shared_m > _NOTED_OVERLAP_M].tolist())
    return sorted(found)


def _neighbours(parts: Shapes) -> dict[int, set[int]]:
    """For the few parts that may have a twin, all the others that come near them."""
    tree, widest = shapely.STRtree(parts), PUBLISHED["dams.banks_apart"]
    suspects = set()
    for share in _PROBES:
        probes = shapely.line_interpolate_point(parts, share, normalized=True)
        own, other = tree.query(probes, predicate="dwithin", distance=widest)
        suspects.update(own[own != other].tolist())
    listed = np.array(sorted(suspects), dtype=int)
    near = defaultdict(set)
    at, others = tree.query(parts[listed], predicate="dwithin", distance=widest)
    for part, other in zip(listed[at].tolist(), others.tolist(), strict=True):
        if part != other:
            near[part].add(other)
    return near


def _twin(parts: Shapes, part: int, others: Indices) -> int | None:
    """The other bank, as long as itself, or else the most of the lines that it repeats."""
    line = parts[part]
    apart = min(PUBLISHED["dams.banks_apart"], line.length / _SHORT)
    beside = shapely.intersection(line, _strips(parts[others], apart))
    if shapely.length(beside).sum() < _ALONGSIDE * line.length:
        return None
    for other, stretch in zip(others.tolist(), beside, strict=True):
        opposite = parts[other].intersection(line.buffer(apart, cap_style="flat"))
        if min(stretch.length / line.length, opposite.length / parts[other].length) >= _ALONGSIDE:
            return int(other)
    strips = _strips(parts[others], min(PUBLISHED["dams.repeat_apart"], apart))
    if line.intersection(shapely.union_all(strips)).length < _ALONGSIDE * line.length:
        return None
    return int(others[shapely.length(shapely.intersection(line, strips)).argmax()])


def _strips(lines: Shapes, half_width_m: float) -> Shapes:
    """Flat-ended, so that a line is not alongside the one that it continues."""
    strips: Shapes = shapely.buffer(lines, half_width_m, cap_style="flat")
    return strips

"""Layers that hold several years: the same land mapped for each, or a field for each."""

import re

import numpy as np
import shapely

from peatdash.formats.gis.values import Layer
from peatdash.formats.vocabulary import holds_word
from peatdash.model.landscape import burn_dates, fields, legend, tags

_MOST_YEARS = 60
_OF_TIME = ("common.census", "common.date", "layers.year", "layers.burn_year")
_TRIED = 200  # features of the earlier years, spread through the layer


def superseded(layer: Layer, field: str) -> list[str]:
    """The field's earlier years, if they come before the latest in the file and take its land."""
    labels, places = legend.by_label(layer.fields[field])
    if not 1 < len(labels) <= _MOST_YEARS:
        return []
    is_named = any(holds_word(field, key) for key in _OF_TIME)
    if not is_named and (fields.is_name(field) or any(map(legend.klhk_code, labels))):
        return []  # codes such as 2005 and 2010 look like years
    years = np.array(list(map(_last_year, labels)))
    is_latest = (years == years.max())[places]
    last_of_latest = np.flatnonzero(is_latest)[-1]
    earlier = np.flatnonzero(~is_latest[:last_of_latest])
    if not years.all() or not len(earlier):
        return []
    points = shapely.point_on_surface(layer.shapes[earlier[:: len(earlier) // _TRIED + 1]])
    covered, _ = shapely.STRtree(layer.shapes[is_latest]).query(points, predicate="within")
    if len(np.unique(covered)) <= len(points) / 2:
        return []
    return [label for label, year in zip(labels, years, strict=True) if year < years.max()]


def _last_year(label: str) -> int:
    """Of "2021/2022" too. 0 where it has none."""
    years = re.findall(r"(?<![\d.])(?:19|20)\d\d(?![\d.])", label)
    return burn_dates.year_in(label) or max(map(int, years), default=0)


def labels_at_the_fire(layer: Layer, field: str, year: int) -> set[str]:
    """The values of a field such as `status_2015` that only scars of that year have."""
    labels, places = legend.by_label(layer.fields[field])
    dated = [name for name in fields.candidates(layer, "burn_year") if name != field]
    if not dated:
        return set(labels)
    dates, of_scar = legend.by_label(layer.fields[dated[0]])
    is_then = np.array([burn_dates.year_in(each) == year for each in dates])[of_scar]
    return set(labels) - {labels[at] for at in np.unique(places[~is_then]).tolist()}


def has_later_namesake(layer: Layer, field: str, year: int, *, loosely: bool) -> bool:
    """One with no year is of today. Read `loosely`, `STAT15` is a namesake of `STATUS`."""
    year_of = tags.year_named if loosely else tags.full_year_named
    for name in layer.fields:
        is_alike = tags.words_in(name) == tags.words_in(field) or (loosely and _is_cut(name, field))
        if is_alike and not 0 < (year_of(name) or 0) <= year:
            return True
    return False


def _is_cut(*names: str) -> bool:
    """Whether each is one word, and one starts the other."""
    words = [tags.words_in(name) for name in names]
    if any(len(each) != 1 for each in words):
        return False
    shorter, longer = sorted((each[0] for each in words), key=len)
    return len(shorter) > 1 and longer.startswith(shorter)

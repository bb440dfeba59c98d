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


def current_labels(layer: Layer, field: str, year: int, role: str) -> set[str]:
    """The values of a field such as `status_2015` that are not of some other time.

    A scar's time is the year that it burnt. Anything else is as the latest such field has it.
    """
    labels, places = legend.by_label(layer.fields[field])
    if role == "burns":
        dated = [name for name in fields.candidates(layer, "burn_year") if name != field]
        if not dated:
            return set(labels)
        dates, of_scar = legend.by_label(layer.fields[dated[0]])
        is_then = np.array([burn_dates.year_in(each) == year for each in dates])[of_scar]
        return set(labels) - {labels[at] for at in np.unique(places[~is_then]).tolist()}
    alike = [name for name in layer.fields if _are_namesakes(name, field)]
    is_latest = all(0 < (tags.year_named(name) or 0) <= year for name in alike)
    return set(labels) if is_latest else set()


def _are_namesakes(one: str, other: str) -> bool:
    """But for their years, and for one being cut short, as `STAT15` is of `STATUS`."""
    shorter, longer = sorted(("".join(tags.words_in(name)) for name in (one, other)), key=len)
    is_one_word = len(tags.words_in(one)) == len(tags.words_in(other)) == 1
    return shorter == longer or (is_one_word and len(shorter) > 1 and longer.startswith(shorter))

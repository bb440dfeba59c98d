"""The quick step: from a survey's patches and the user's choices to strata."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from hashlib import sha256
from typing import NamedTuple

import numpy as np

from peatdash.arrays import Array, Indices, Mask
from peatdash.messages import Message, Question
from peatdash.model.landscape import legend
from peatdash.model.landscape.choices import COVERS, NO_FACTOR, Choices
from peatdash.model.landscape.survey import DEPTH_UNKNOWN, NO_PEAT, Survey
from peatdash.model.scenario import ASSUMED, MAPPED, NO_CANALS, Excluded, Stratum
from peatdash.science.factors import PUBLISHED
from peatdash.science.kfcp import CANAL_CLASSES
from peatdash.science.national import klhk_classes
from peatdash.text import Say

HALF = "/"  # in a `map_part`, leads which half it is of a stratum that format 1 split
LONGEST_NAME = 190  # which leaves room for a number, where two would be the same
_LISTED_FIRES = 4


class StratumKey(NamedTuple):
    """What the patches of one stratum have in common. `cover` is None where there is no factor."""

    unit: int
    label: str | None  # None for land off peat
    cover: str | None
    fires: int = 0
    depth_class: int = DEPTH_UNKNOWN
    blocked: bool = True  # false only under `Choices.split_by`
    is_beyond_canals: bool = False  # with no mapped canal to measure from, though one would matter


@dataclass(frozen=True)
class Part:
    """A stratum as the map gives it, and the survey's patches that it is made of."""

    unit: int
    label: str | None  # its entry of the legend
    stratum: Stratum
    patches: Indices
    bands: Indices  # each patch's place in the stratum's `distance_bands`
    canal_km: Array  # each patch's share of its nearest canal


class Uncounted(NamedTuple):
    """Land with no estimate."""

    unit: int
    land: Excluded


def cover_of(survey: Survey, choices: Choices, label: str) -> str | None:
    """One of `COVERS`, or None for an entry of the legend that the user has yet to map."""
    if not survey.has_cover:
        return choices.land_cover
    if not label:
        return NO_FACTOR
    return choices.classes.get(label, legend.default_cover(label))


def entry_name(label: str, say: Say) -> str:
    if code := legend.klhk_code(label):
        return klhk_classes()[code].name[say.language]
    return label[:60] or say("landscape.unmapped")


def served_shares(survey: Survey, shares: Mapping[int, float] | None) -> Array:
    """For each patch, the share that `shares` gives its nearest canal. None is all of each."""
    if shares is None:
        return np.ones(len(survey.patches))
    by_canal = [shares.get(canal.number, 0.0) for canal in survey.canals or ()]
    out_of_reach = 0.0  # for patches whose canal is −1
    served: Array = np.array([*by_canal, out_of_reach])[survey.patches["canal"]]
    return served


def in_full(chosen: Collection[int] | None) -> dict[int, float] | None:
    """Chosen canals, as `served_shares` takes them."""
    return None if chosen is None else dict.fromkeys(chosen, 1.0)


def divide(survey: Survey, choices: Choices) -> tuple[list[Part], list[Uncounted]]:
    """All the surveyed land, unit by unit and largest first."""
    groups, area = _groups(survey, choices), survey.patches["area_ha"]
    keys = sorted(groups, key=lambda key: (key.unit, -float(area[groups[key]].sum())))
    canal_km = _canal_km(survey, {key: at for key, at in groups.items() if key.cover})
    parts, uncounted = [], []
    for key in keys:
        if key.cover is None:
            uncounted.append(Uncounted(key.unit, _excluded(survey, choices, key, groups[key])))
        else:
            parts.append(_part(survey, choices, key, groups[key], canal_km))
    return parts, uncounted


def _covers(survey: Survey, choices: Choices) -> dict[str, str]:
    """The class of each entry of the legend. Raises `Question` where one has none."""
    if not survey.has_cover and choices.land_cover is None:
        raise Question(Message("landscape.which_cover"), "land_cover", COVERS[:-1])
    covers, unknown = {}, []
    for label in dict.fromkeys(piece.label for piece in survey.pieces):
        if cover := cover_of(survey, choices, label):
            covers[label] = cover
        else:
            unknown.append(label)
    if unknown:
        raise Question(Message("landscape.which_classes", classes=unknown[:20]), "classes", unknown)
    return covers


def _near_a_canal(survey: Survey, choices: Choices) -> Mask:
    if survey.canals is None:
        spacing = choices.canal_spacing_m or np.inf
        return np.full(len(survey.patches), spacing <= PUBLISHED["limit.class_cd_spacing"])
    last_band = survey.banding.band_of(PUBLISHED["limit.class_b_distance"])
    near: Mask = survey.patches["band"] <= last_band
    return near


def _beyond_canals(survey: Survey, choices: Choices) -> Mask:
    if survey.canals is None or choices.read_plainly:
        return np.full(len(survey.patches), False)
    beyond: Mask = survey.patches["canal"] < 0
    return beyond


def _units_without_canals(survey: Survey, choices: Choices) -> set[int]:
    """Their forest is taken as undrained only for want of a map."""
    if not choices.has_latest_rules:
        return set()
    reached = np.unique(survey.patches["piece"][~_beyond_canals(survey, choices)])
    every = {piece.unit for piece in survey.pieces}
    return every - {survey.pieces[index].unit for index in reached}


def _groups(survey: Survey, choices: Choices) -> dict[StratumKey, Indices]:
    patches, covers = survey.patches, _covers(survey, choices)
    traits = np.column_stack(
        [
            patches["piece"],
            _near_a_canal(survey, choices),
            patches["fires"],
            patches["depth_class"],
            served_shares(survey, in_full(choices.split_by)) > 0,
            _beyond_canals(survey, choices),
        ]
    )
    rows, row_of = np.unique(traits, axis=0, return_inverse=True)
    alike = np.split(np.argsort(row_of, kind="stable"), np.cumsum(np.bincount(row_of))[:-1])
    members: dict[StratumKey, list[Indices]] = defaultdict(list)
    unmapped_units = _units_without_canals(survey, choices)
    for row, at in zip(rows.tolist(), alike, strict=True):
        piece, near, fires, depth_class, served, beyond = row
        unit, label, _ = survey.pieces[piece]
        cover, _, cover_near_canals = covers[label].partition("/")
        if near and cover_near_canals:
            cover = cover_near_canals
        if depth_class == NO_PEAT:
            key = StratumKey(unit, None, None)
        elif cover == NO_FACTOR:
            key = StratumKey(unit, label, None)
        else:
            may_be_drained = bool(cover_near_canals) and unit in unmapped_units
            is_beyond = may_be_drained or (bool(beyond) and cover in CANAL_CLASSES)
            key = StratumKey(unit, label, cover, fires, depth_class, bool(served), is_beyond)
        members[key].append(at)
    return {key: np.concatenate(at) for key, at in members.items()}


def _canal_km(survey: Survey, counted: dict[StratumKey, Indices]) -> Array:
    """Share out each canal's length within a unit among the patches that it drains, by area."""
    km = np.zeros(len(survey.patches))
    if survey.canals is None:
        return km
    canal, area = survey.patches["canal"], survey.patches["area_ha"]
    drained = np.zeros((len(survey.units), len(survey.canals) + 1), dtype=np.float32)
    for key, at in counted.items():
        np.add.at(drained[key.unit], canal[at], area[at])
    for key, at in counted.items():
        lengths = survey.units[key.unit].canal_km
        whole = [lengths.get(index, 0.0) for index in canal[at].tolist()]
        km[at] = area[at] / drained[key.unit, canal[at]] * whole
    return km


def _distance_bands(survey: Survey, at: Indices) -> tuple[list[list[float]], Indices]:
    """The bands of some patches, and each patch's place among them."""
    patches = survey.patches[at]
    _, places = np.unique(patches["band"], return_inverse=True)
    if survey.canals is None:
        return [], places
    areas = np.bincount(places, patches["area_ha"]).astype(float)
    mean_log = np.bincount(places, patches["area_ha"] * patches["log_distance"]) / areas
    mean_m = np.bincount(places, patches["area_ha"] * patches["distance_m"]) / areas
    return survey.banding.bands(areas, mean_m, mean_log), places


def _excluded(survey: Survey, choices: Choices, key: StratumKey, at: Indices) -> Excluded:
    say = Say(choices.language)
    name = say("landscape.off_peat") if key.label is None else entry_name(key.label, say)
    bands, _ = _distance_bands(survey, at)
    area = float(survey.patches[at]["area_ha"].sum())
    return Excluded.check({"name": name, "area_ha": area, "distance_bands": bands})


def _part(survey: Survey, choices: Choices, key: StratumKey, at: Indices, canal_km: Array) -> Part:
    patches, say = survey.patches[at], Say(choices.language)
    cover, _, crop = (key.cover or "").partition(":")
    years = [year for bit, year in enumerate(survey.fire_years) if key.fires >> bit & 1]
    bands, places = _distance_bands(survey, at)
    if key.is_beyond_canals:
        bands, places = [], np.zeros_like(places)
    depth_m = None
    if key.depth_class != DEPTH_UNKNOWN:
        mean = float(np.average(patches["depth_m"], weights=patches["area_ha"]))
        depth_m = max(round(mean, 2), 0.01)

    mapped: dict[str, object] = {"area_ha": float(patches["area_ha"].sum())}
    if bands:
        mapped["distance_bands"] = bands
    if years:
        mapped["fire_years"] = years
    if depth_m is not None:
        mapped["peat_depth_m"] = depth_m
    if code := legend.klhk_code(key.label or ""):
        mapped["klhk_code"] = code
    if survey.has_cover:
        mapped["land_cover"] = cover
    if survey.canals is not None and not key.is_beyond_canals:
        mapped["canal_length_km"] = round(float(canal_km[at].sum()), 4)

    stated: dict[str, object] = {"land_cover": cover, "crop": crop or None, "blocked": key.blocked}
    if cover != "A":
        stated["drained_year"] = choices.drained_year
    if survey.canals is None and cover in "CDE":
        stated["canal_spacing_m"] = choices.canal_spacing_m
    sources = dict.fromkeys(mapped, MAPPED)
    if not survey.has_cover:
        sources["land_cover"] = ASSUMED
    labels = {
        "name": _name(key, cover, years, depth_m, say),
        "map_part": _map_part(key, years, split=choices.split_by is not None),
        "sources": sources,
    }
    stratum = Stratum.check(mapped | stated | labels)
    return Part(key.unit, key.label, stratum, at, places, canal_km[at])


def _name(key: StratumKey, cover: str, years: list[int], depth_m: float | None, say: Say) -> str:
    if key.label:
        words = [f"{entry_name(key.label, say)} ({cover})"]
    else:
        words = [say(f"cover.{cover}")]
    if len(years) > _LISTED_FIRES:
        words.append(say("landscape.burnt_in", years=f"{len(years)}×"))
    elif years:
        words.append(say("landscape.burnt_in", years=years))
    if depth_m is not None:
        words.append(say("landscape.peat_class", depth=depth_m))
    if key.is_beyond_canals:
        words.append(say("coverage.no_canals_name"))
    if not key.blocked:
        words.append(say("landscape.open"))
    return " · ".join(words)[:LONGEST_NAME]


def _map_part(key: StratumKey, years: list[int], *, split: bool) -> str:
    """The unit's number and a digest of what the land is. Saved work relies on it staying so."""
    traits = f"{key.label}|{key.cover}|{years}|{key.depth_class}"
    name = f"{key.unit + 1}:{sha256(traits.encode(errors='replace')).hexdigest()[:12]}"
    if key.is_beyond_canals:
        return name + NO_CANALS
    if not split:
        return name
    return name + HALF + ("blocked" if key.blocked else "open")

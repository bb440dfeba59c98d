"""The quick step: from a survey's patches and the user's choices to strata."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from peatdash.messages import Message, Question
from peatdash.model.landscape import legend
from peatdash.model.landscape.choices import COVERS, NO_FACTOR, Choices
from peatdash.model.landscape.survey import BAND_EDGES_M, DEPTH_UNKNOWN, NO_PEAT, Survey
from peatdash.model.scenario import MAPPED
from peatdash.science.factors import PUBLISHED
from peatdash.science.national import klhk_classes
from peatdash.text import Say


class StratumKey(NamedTuple):
    """What the patches of one stratum have in common. `cover` is None where there is no factor."""

    unit: int
    label: str | None  # None for land off peat
    cover: str | None
    fires: int = 0
    depth_class: int = DEPTH_UNKNOWN
    blocked: bool = True


@dataclass(frozen=True)
class Part:
    """A stratum, or else land with no estimate. `cells` is each patch's place in its bands."""

    kind: StratumKey
    name: str
    family: str  # the name, whether or not its canals are blocked
    values: dict[str, Any]
    patches: np.ndarray
    cells: np.ndarray


def cover_of(survey: Survey, choices: Choices, label: str) -> str | None:
    """One of `COVERS`, or None for an entry of the legend that the user has yet to map."""
    if not survey.has_cover:
        return choices.land_cover
    return choices.classes.get(label, legend.default_cover(label)) if label else NO_FACTOR


def entry_name(label: str, say: Say) -> str:
    code = legend.klhk_code(label)
    return (
        klhk_classes()[code].name[say.language] if code else label[:60] or say("landscape.unmapped")
    )


def parts(survey: Survey, choices: Choices) -> list[Part]:
    patches, say = survey.patches, Say(choices.language)
    labels = dict.fromkeys(piece.label for piece in survey.pieces)
    covers = {label: cover_of(survey, choices, label) for label in labels}
    if not survey.has_cover and choices.land_cover is None:
        raise Question(Message("landscape.which_cover"), "land_cover", COVERS[:-1])
    if unknown := [label for label, cover in covers.items() if cover is None]:
        raise Question(Message("landscape.which_classes", classes=unknown[:20]), "classes", unknown)

    numbers = np.array([*(canal.number for canal in survey.canals or ()), 0])[patches["canal"]]
    blocked = (
        np.full(len(patches), True)
        if choices.blocked is None
        else np.isin(numbers, choices.blocked)
    )
    near = patches["band"] <= np.searchsorted(BAND_EDGES_M, PUBLISHED["limit.class_b_distance"])
    if survey.canals is None:
        near[:] = (choices.canal_spacing_m or np.inf) <= PUBLISHED["limit.class_cd_spacing"]
    table = np.column_stack(
        [patches["piece"], near, patches["fires"], patches["depth_class"], blocked]
    )
    rows, row_of = np.unique(table, axis=0, return_inverse=True)
    groups = np.split(np.argsort(row_of, kind="stable"), np.cumsum(np.bincount(row_of))[:-1])
    members: dict[StratumKey, list[np.ndarray]] = defaultdict(list)
    for (index, is_near, fires, depth_class, is_blocked), group in zip(
        rows.tolist(), groups, strict=True
    ):
        unit, label, _ = survey.pieces[index]
        cover = (covers[label] or "").split("/")[-is_near]
        if depth_class == NO_PEAT:
            kind = StratumKey(unit, None, None)
        elif cover == NO_FACTOR:
            kind = StratumKey(unit, label, None)
        else:
            kind = StratumKey(unit, label, cover, fires, depth_class, bool(is_blocked))
        members[kind].append(group)

    found = [_part(survey, choices, kind, np.concatenate(at), say) for kind, at in members.items()]
    _share_out_canals(survey, found)
    return sorted(found, key=lambda part: (part.kind.unit, -part.values["area_ha"]))


def _part(survey: Survey, choices: Choices, kind: StratumKey, at: np.ndarray, say: Say) -> Part:
    patches = survey.patches[at]
    area = patches["area_ha"]
    values: dict[str, Any] = {"area_ha": float(area.sum())}
    _, cells = np.unique(patches["band"], return_inverse=True)
    if survey.canals is not None:
        # The mean of the logarithm is the distance that gives the band's own mean loss.
        areas = np.bincount(cells, area)
        distances = np.exp(np.bincount(cells, area * patches["log_distance"]) / areas).round(2)
        values["distance_bands"] = np.column_stack([distances, areas]).tolist()
    if kind.cover is None:
        name = say("landscape.off_peat") if kind.label is None else entry_name(kind.label, say)
        return Part(kind, name, name, values, at, cells)

    cover, _, crop = kind.cover.partition(":")
    words = [f"{entry_name(kind.label, say)} ({cover})" if kind.label else say(f"cover.{cover}")]
    if years := [year for bit, year in enumerate(survey.fire_years) if kind.fires >> bit & 1]:
        values["fire_years"] = years
        words.append(say("landscape.burnt_in", years=years if len(years) < 5 else f"{len(years)}×"))
    if kind.depth_class != DEPTH_UNKNOWN:
        values["peat_depth_m"] = max(
            round(float(np.average(patches["depth_m"], weights=area)), 2), 0.01
        )
        words.append(say("landscape.peat_class", depth=values["peat_depth_m"]))
    if code := legend.klhk_code(kind.label or ""):
        values["klhk_code"] = code
    values["sources"] = dict.fromkeys([*values, *["land_cover"] * survey.has_cover], MAPPED)
    values |= {"land_cover": cover, "crop": crop or None, "blocked": kind.blocked}
    if cover != "A":
        values["drained_year"] = choices.drained_year
    if survey.canals is None and cover in "CDE":
        values["canal_spacing_m"] = choices.canal_spacing_m
    family = " · ".join(words)
    name = family if kind.blocked else f"{family} · {say('landscape.open')}"
    return Part(kind, name, family, values, at, cells)


def _share_out_canals(survey: Survey, found: list[Part]) -> None:
    """Give each stratum the share of each canal's length that matches the land it drains."""
    if survey.canals is None:
        return
    drains = np.zeros((len(survey.units), len(survey.canals) + 1), dtype=np.float32)
    counted = [(part, survey.patches[part.patches]) for part in found if part.kind.cover]
    for part, patches in counted:
        np.add.at(drains[part.kind.unit], patches["canal"], patches["area_ha"])
    for part, patches in counted:
        lengths = survey.units[part.kind.unit].canal_km
        shares = patches["area_ha"] / drains[part.kind.unit, patches["canal"]]
        km = shares @ [lengths.get(canal, 0.0) for canal in patches["canal"].tolist()]
        part.values["canal_length_km"] = round(float(km), 4)
        part.values["sources"]["canal_length_km"] = MAPPED

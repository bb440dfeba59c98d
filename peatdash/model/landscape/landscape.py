"""A surveyed landscape, and each of its units as a scenario."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Geometry

from peatdash.arrays import Array, Indices
from peatdash.caching import Recent, cached
from peatdash.messages import InputError, Message, nearest
from peatdash.model.landscape import overlay, plane
from peatdash.model.landscape.canals import Canal, WholeCanal
from peatdash.model.landscape.choices import PREFIX, WHOLE, Choices
from peatdash.model.landscape.remarks import Remarks
from peatdash.model.landscape.strata import LONGEST_NAME, Part, divide, served_shares
from peatdash.model.landscape.survey import DEPTH_UNKNOWN, CoverPiece, Survey
from peatdash.model.plan.inputs import PlanCanal
from peatdash.model.scenario import Excluded, Scenario, Stratum
from peatdash.text import LANGUAGES, Say

_SAME_PLACE = 0.5  # the share of their joint extent that two landscapes of one place both cover
_DEPTH_GAPS = 0.01  # the share of a unit that a depth map may miss, and still show where peat is
_REMARKS, _LONGEST_REMARK = 50, 2000


@dataclass(frozen=True)
class Served:
    """The shares of one part that the chosen canals serve."""

    by_band: Array
    of_canal_length: float


class Landscape:
    """It depends on the layers and the choices about them alone, never on the chosen canals."""

    def __init__(self, survey: Survey, choices: Choices) -> None:
        self.survey, self.choices, self._say = survey, choices, Say(choices.language)
        parts, self._uncounted = divide(survey, choices)
        if not parts:
            raise InputError(Message("landscape.no_strata"))
        self.parts: dict[str | None, Part] = {part.stratum.map_part: part for part in parts}
        self._served: Recent[dict[str | None, Served]] = Recent(8)

    @cached
    def units(self) -> dict[str, str]:
        """The name of each unit that can be opened, by key. The whole landscape comes first."""
        mapped = self.survey.units
        if len(mapped) == 1:
            return {WHOLE: mapped[0].name or self._say("landscape.yours")}
        with_strata = {part.unit for part in self.parts.values()}
        each = {
            self.key(index): unit.name
            for index, unit in enumerate(mapped)
            if not unit.is_offcut and not with_strata.isdisjoint((index, *unit.inner))
        }
        return {WHOLE: self._say("landscape.whole")} | each

    def key(self, unit: int) -> str:
        return f"{PREFIX}{unit + 1}" if len(self.survey.units) > 1 else WHOLE

    def key_named(self, name: str) -> str:
        """Raises `InputError`, which says why a unit of the layer cannot be opened."""
        keys = {text: key for key, text in self.units.items()}
        if name in keys:
            return keys[name]
        by_number = {f"#{unit + 1}": self.key(unit) for unit in range(len(self.survey.units))}
        if by_number.get(name) in self.units:  # as units were named before their field was known
            return by_number[name]
        for index, unit in enumerate(self.survey.units):
            if unit.name == name and not unit.is_offcut:
                raise InputError(Message("coverage.unit_empty", name=name, why=self._why(index)))
        raise InputError(Message("landscape.no_unit", name=name, nearest=nearest(name, keys)))

    def _why(self, unit: int) -> Message:
        """A unit has no strata."""
        units = self.within(self.key(unit))
        labels = {piece.label for piece in self.survey.pieces if piece.unit in units}
        if self.survey.has_cover and labels == {overlay.UNMAPPED}:
            return Message("coverage.why.no_cover")
        if labels:
            return Message("coverage.why.no_factor")
        if any(self.survey.units[each].off_peat_ha > plane.SLIVER_HA for each in units):
            return Message("coverage.why.no_peat")
        return Message("coverage.why.overlapped")

    def within(self, key: str | None) -> list[int]:
        """The survey's units that `key` stands for: its own first, then any inside that."""
        units = self.survey.units
        if key == WHOLE:
            return list(range(len(units)))
        own = [unit for unit in range(len(units)) if key == self.key(unit)]
        return [each for unit in own for each in (unit, *units[unit].inner)]

    def own_unit(self, key: str) -> int:
        return self.within(key)[0]

    def is_beyond_canals(self, key: str) -> bool:
        """Whether there is a canal layer, and none of its canals is near any land of `key`."""
        is_here = np.isin(self.patch_unit, self.within(key))
        is_reached = bool((self.survey.patches["canal"][is_here] >= 0).any())
        return self.survey.canals is not None and not (is_reached or self.choices.read_plainly)

    def lead(self, unit: int, key: str | None) -> str:
        """What stands before the names of a unit's land, when `key` is the one that is open."""
        return "" if key == self.key(unit) else f"{self.survey.units[unit].name}: "

    @cached
    def patch_unit(self) -> Indices:
        units = np.array([piece.unit for piece in self.survey.pieces])
        of_patch: Indices = units[self.survey.patches["piece"]]
        return of_patch

    @cached
    def canal_numbers(self) -> frozenset[int]:
        return frozenset(canal.number for canal in self.survey.canals or ())

    @cached
    def _feature_numbers(self) -> dict[int, int]:
        canals = self.survey.canals or ()
        return {each: canal.number for canal in canals for each in (canal.number, *canal.twins)}

    def known_canals(self, numbers: Iterable[int]) -> frozenset[int]:
        """Those that are large canals. A twin's number stands for the canal that it repeats."""
        known = self._feature_numbers
        return frozenset(known[number] for number in numbers if number in known)

    @cached
    def _whole_of(self) -> dict[int, int]:
        wholes = self.survey.whole_canals
        return {number: index for index, whole in enumerate(wholes) for number in whole.numbers}

    def whole_canal(self, number: int) -> WholeCanal:
        """That which one of `canal_numbers` is part of."""
        return self.survey.whole_canals[self._whole_of[number]]

    def whole_numbers(self, numbers: Iterable[int]) -> tuple[int, ...]:
        """Of the whole canals that any of these features are part of."""
        return tuple(sorted({self.whole_canal(n).number for n in self.known_canals(numbers)}))

    @cached
    def whole_index(self) -> Indices:
        """For each feature, its place among the whole canals."""
        return np.array([self._whole_of[c.number] for c in self.survey.canals or ()], dtype=int)

    @cached
    def plan_canals(self) -> list[PlanCanal]:
        """Each whole canal as a plan would list it, before it has any figures."""
        return [_plan_canal(whole) for whole in self.survey.whole_canals]

    def plan_canal(self, number: int) -> PlanCanal:
        """As `whole_canal`."""
        return self.plan_canals[self._whole_of[number]]

    @cached
    def dammed_land(self) -> dict[int, tuple[tuple[str, float, float], ...]]:
        """As `PlanCanal.land`, for each whole canal with standing dams, by its place."""
        patches, wholes = self.survey.patches, self.survey.whole_canals
        whole = np.append(self.whole_index, -1)[patches["canal"]]
        is_dammed = np.array([*(each.dams > 0 for each in wholes), False])[whole]
        shares: dict[int, dict[tuple[str, float], float]] = defaultdict(lambda: defaultdict(float))
        for name, part in self.parts.items():
            area = patches["area_ha"][part.patches]
            of_band = area / np.bincount(part.bands, area)[part.bands]
            for at in np.flatnonzero(is_dammed[part.patches]).tolist():
                distance_m, _ = part.stratum.distance_bands[part.bands[at]]
                shares[int(whole[part.patches[at]])][name or "", distance_m] += float(of_band[at])
        return {
            index: tuple((*band, round(share, 7)) for band, share in bands.items())
            for index, bands in shares.items()
        }

    def counted_pieces(self, key: str) -> list[CoverPiece]:
        """The land that has an estimate, in the units of `key`."""
        units = set(self.within(key))
        entries = {(part.unit, part.label) for part in self.parts.values() if part.unit in units}
        return [piece for piece in self.survey.pieces if (piece.unit, piece.label) in entries]

    def view(self, key: str) -> Geometry:
        """The box around that land. The units themselves may reach far beyond the layers."""
        return shapely.box(*shapely.total_bounds([p.shape for p in self.counted_pieces(key)]))

    def surroundings(self, key: str) -> Geometry:
        """The view, with a margin."""
        view = self.view(key)
        return view.buffer(view.length / 40)

    def longest_canals(self, key: str, most: int) -> list[Canal]:
        """Of the features in those surroundings."""
        around = self.surroundings(key)
        near = [canal for canal in self.survey.canals or () if canal.shape.intersects(around)]
        return sorted(near, key=lambda canal: -canal.length_km)[:most]

    def is_same_place(self, other: "Landscape") -> bool:
        """Whether these are the same units, mapped again."""
        ours, theirs = self.survey.units, other.survey.units
        if [unit.name for unit in ours] != [unit.name for unit in theirs]:
            return False
        one = shapely.box(*shapely.total_bounds([unit.shape for unit in ours]))
        two = shapely.box(*shapely.total_bounds([unit.shape for unit in theirs]))
        return bool(one.intersection(two).area > _SAME_PLACE * one.union(two).area)

    def strata(self, key: str) -> list[Stratum]:
        """A unit's strata as the map gives them."""
        units = set(self.within(key))
        parts = [part for part in self.parts.values() if part.unit in units]
        names = distinct(self.lead(part.unit, key) + part.stratum.name for part in parts)
        return [renamed(part.stratum, name) for part, name in zip(parts, names, strict=True)]

    def scenario(self, key: str, settings: Scenario, **land: object) -> Scenario:
        """A unit under the project and rules of `settings`.

        `land` gives `strata` and `pathways` in place of the map's and those of `settings`.
        """
        if "strata" not in land:
            land["strata"] = strata = self.strata(key)
            latest = max((year for each in strata for year in each.fire_years), default=0)
            if latest >= settings.start_year:
                late = Message("landscape.late_fire", year=latest, start=settings.start_year)
                raise InputError(late)
        notes = self._remarks(key)[:_REMARKS]
        return settings.changed(
            name=self.units[key],
            unit=key,
            excluded=self._excluded(key),
            remarks=[_worded(note, self._say) for note in notes],
            taken_as_peat=not self._is_known_as_peat(key),
            **land,
        )

    def remarks_in(self, scenario: Scenario, language: str) -> tuple[str, ...]:
        """Its remarks, with those that this landscape made in another language worded again."""
        wanted = {
            _worded(note, Say(other)): _worded(note, Say(language))
            for note in self._remarks(scenario.unit or WHOLE)
            for other in LANGUAGES
        }
        return tuple(wanted.get(text, text) for text in scenario.remarks)

    def _remarks(self, key: str) -> list[Message]:
        units = set(self.within(key))
        parts = [part for part in self.parts.values() if part.unit in units]
        remarks = Remarks(self.survey, sorted(units), parts)
        if self.choices.read_plainly:
            return remarks.as_released(is_whole=key == WHOLE)
        return remarks.of_whole() if key == WHOLE else remarks.of_unit(self.own_unit(key))

    def _is_known_as_peat(self, key: str) -> bool:
        """From a peat extent, or from depths for nearly all of the unit."""
        survey = self.survey
        if survey.has_peat_extent or not survey.has_depth:
            return survey.has_peat_extent
        units = self.within(WHOLE if self.choices.read_plainly else key)
        patches = survey.patches[np.isin(self.patch_unit, units)]
        unknown_ha = patches["area_ha"][patches["depth_class"] == DEPTH_UNKNOWN].sum()
        return bool(unknown_ha < _DEPTH_GAPS * patches["area_ha"].sum())

    def _excluded(self, key: str) -> list[Excluded]:
        units = self.within(key)
        uncounted = [each for each in self._uncounted if each.unit in units]
        names = distinct(self.lead(unit, key) + land.name for unit, land in uncounted)
        excluded = [
            each.land.model_copy(update={"name": name})
            for each, name in zip(uncounted, names, strict=True)
        ]
        off_peat_ha = sum(self.survey.units[unit].off_peat_ha for unit in units)
        if off_peat_ha > plane.SLIVER_HA:
            excluded.append(Excluded(name=self._say("landscape.outside_peat"), area_ha=off_peat_ha))
        return excluded

    def served(self, shares: Mapping[int, float]) -> dict[str | None, Served]:
        """By `map_part`. Each place is served by its nearest canal alone."""
        return self._served.get(frozenset(shares.items()), lambda: self._serve(shares))

    def _serve(self, shares: Mapping[int, float]) -> dict[str | None, Served]:
        by_patch, area = served_shares(self.survey, shares), self.survey.patches["area_ha"]
        found = {}
        for name, part in self.parts.items():
            served, whole = by_patch[part.patches], area[part.patches]
            served_area = np.bincount(part.bands, served * whole)
            length = part.canal_km.sum()
            found[name] = Served(
                by_band=served_area / np.bincount(part.bands, whole),
                of_canal_length=float((part.canal_km * served).sum() / length) if length else 0.0,
            )
        return found


def _plan_canal(whole: WholeCanal) -> PlanCanal:
    name = f"{whole.name} ({whole.number})" if whole.name and whole.is_name_shared else whole.name
    return PlanCanal(
        number=whole.number,
        features=whole.numbers if len(whole.features) > 1 else (),
        name=name or None,
        unit=whole.unit or None,
        length_km=round(whole.length_km, 6),
        slope_m_km=whole.profile.mean_slope_m_km if whole.profile else None,
        terrain_share=whole.profile.covered_share if whole.profile else None,
        standing_dams=whole.dams,
    )


def distinct(names: Iterable[str]) -> list[str]:
    """The names, with a number after any that has come before."""
    taken: dict[str, None] = {}
    for whole in names:
        name, count = whole[:LONGEST_NAME].strip(), 1
        while name in taken:
            count += 1
            name = f"{whole[:LONGEST_NAME]} #{count}"
        taken[name] = None
    return list(taken)


def renamed(stratum: Stratum, name: str) -> Stratum:
    return stratum if stratum.name == name else stratum.model_copy(update={"name": name})


def _worded(remark: Message, say: Say) -> str:
    return remark.worded(say)[:_LONGEST_REMARK]

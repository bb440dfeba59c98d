"""A scenario on its landscape. The numbers, the map and the list of canals all come from this."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from hashlib import sha256

from peatdash.caching import cached
from peatdash.messages import InputError, Message
from peatdash.model.landscape.choices import WHOLE
from peatdash.model.landscape.elsewhere import Elsewhere
from peatdash.model.landscape.landscape import Landscape, Served, distinct, renamed
from peatdash.model.landscape.strata import in_full
from peatdash.model.pathways.inputs import Pathway
from peatdash.model.plan.by_canal import Candidates
from peatdash.model.plan.inputs import DamPlan
from peatdash.model.plan.recounting import with_plan_applied
from peatdash.model.scenario import ADDED, Scenario, Stratum
from peatdash.science.kfcp import CANAL_CLASSES


@dataclass(frozen=True)
class MappedScenario:
    """`entered` is the open unit with no choice among its canals; `scenario` adds that.

    The choice is the best for the budget where `entered` has one, and is otherwise `chosen`.
    """

    landscape: Landscape
    entered: Scenario
    chosen: frozenset[int] | None = None  # canals by their number in the layer; None is all
    elsewhere: Elsewhere = field(default_factory=Elsewhere)

    @property
    def key(self) -> str:
        return self.entered.unit or WHOLE

    @property
    def is_split(self) -> bool:
        """Whether the strata themselves are divided by the chosen canals, as in format 1."""
        return self.landscape.choices.split_by is not None

    @property
    def has_wide_bands(self) -> bool:
        """Whether it is still as formats 1 and 2 surveyed it, too coarsely for the dams' figure."""
        survey = self.landscape.survey
        return survey.banding.wide and survey.canals is not None

    @cached
    def candidates(self) -> Candidates | None:
        """None where there are no canals to choose among."""
        if self.is_split or not self.landscape.canal_numbers:
            return None
        return Candidates(self.landscape, self.entered)

    @cached
    def shares(self) -> Mapping[int, float] | None:
        """For each blocked feature, the share of its land that counts. None is all of every one."""
        if self.candidates is not None and self.entered.budget is not None:
            return self.candidates.shares()
        return in_full(self.chosen)

    @cached
    def blocked_numbers(self) -> frozenset[int]:
        return self.landscape.canal_numbers if self.shares is None else frozenset(self.shares)

    @property
    def removed_ha(self) -> float:
        """Of the open unit's mapped strata, those that the user has removed."""
        remaining = {stratum.map_part for stratum in self.entered.strata}
        strata = self.landscape.strata(self.key)
        return sum(stratum.area_ha for stratum in strata if stratum.map_part not in remaining)

    @cached
    def scenario(self) -> Scenario:
        if self.candidates is None:
            entered = with_plan_applied(self.entered)
            if not any(stratum.is_beyond_canal_map for stratum in entered.strata):
                return entered
            return entered.of_strata(map(_unless_beyond_canals, entered.strata))
        strata = tuple(map(_unless_beyond_canals, self.entered.strata))
        if self.shares is not None:
            served = self.landscape.served(self.shares)
            strata = tuple(self._as_served(each, served.get(each.map_part)) for each in strata)
        plan = self._plan(self.candidates)
        return self.entered.model_copy(update={"strata": strata, "plan": plan})

    def _as_served(self, stratum: Stratum, served: Served | None) -> Stratum:
        """A budget buys nothing for land that was added, since no mapped canal serves it."""
        if stratum.is_beyond_canal_map:
            return stratum if stratum.land_cover in CANAL_CLASSES else _unserved(stratum)
        if served is not None:
            return _with_blocked_bands(stratum, served)
        if self.entered.budget is not None and stratum.land_cover in CANAL_CLASSES:
            return _unserved(stratum)
        return stratum

    def _plan(self, candidates: Candidates) -> DamPlan | None:
        if self.entered.budget is not None:
            return candidates.for_budget()
        if self.entered.dam_costs.canal_length_km is not None:  # the user's own total counts
            return None
        return candidates.by_hand(self.blocked_numbers)

    @cached
    def whole(self) -> "MappedScenario":
        """Every unit, under the open one's settings. Raises `InputError`."""
        if self.key == WHOLE:
            return self
        unit, *inner = self.landscape.within(self.key)
        here, away = self.entered.strata, self.elsewhere.strata
        lead = self.landscape.lead(unit, WHOLE)
        wanted = [stratum.name for stratum in away]
        wanted += [each.name if unit_of(each) in inner else lead + each.name for each in here]
        names = _names(here, distinct(wanted)[len(away) :])
        returning = [_placed(renamed(stratum, names[stratum.name]), unit) for stratum in here]
        entered = self.landscape.scenario(
            WHOLE,
            self.entered,
            strata=sorted([*away, *returning], key=_order),
            pathways=[*self.elsewhere.pathways, *following(self.entered.pathways, names)],
        )
        return replace(self, entered=entered, elsewhere=Elsewhere())

    def opening(self, key: str) -> "MappedScenario":
        """The same land, seen from another unit. Raises `InputError`."""
        if key == self.key:
            return self
        whole = self.whole
        if key == WHOLE:
            return whole
        units = self.landscape.within(key)
        here = [stratum for stratum in whole.entered.strata if unit_of(stratum) in units]
        away = [stratum for stratum in whole.entered.strata if unit_of(stratum) not in units]
        if not here:
            raise InputError(Message("landscape.unit_emptied", name=self.landscape.units[key]))
        lead = self.landscape.lead(self.landscape.own_unit(key), WHOLE)
        names = _names(here, distinct(stratum.name.removeprefix(lead) for stratum in here))
        entered = self.landscape.scenario(
            key,
            whole.entered,
            strata=[renamed(stratum, names[stratum.name]) for stratum in here],
            pathways=following(whole.entered.pathways, names),
        )
        staying = [each for each in whole.entered.pathways if each.stratum not in names]
        elsewhere = Elsewhere(strata=tuple(away), pathways=tuple(staying))
        return replace(self, entered=entered, elsewhere=elsewhere)


def unit_of(stratum: Stratum) -> int | None:
    """None for a stratum that was added to the landscape as a whole."""
    number, _, _ = (stratum.map_part or "").partition(":")
    return int(number) - 1 if number.isdecimal() else None


def following(pathways: Sequence[Pathway], names: Mapping[str, str]) -> list[Pathway]:
    """The pathways of the strata in `names`, under those strata's new names."""
    return [each.changed(stratum=names[each.stratum]) for each in pathways if each.stratum in names]


def _names(strata: Sequence[Stratum], new: Sequence[str]) -> dict[str, str]:
    return {stratum.name: name for stratum, name in zip(strata, new, strict=True)}


def _order(stratum: Stratum) -> float:
    unit = unit_of(stratum)
    return float("inf") if unit is None else unit


def _placed(stratum: Stratum, unit: int) -> Stratum:
    """A stratum that was added while a unit was open belongs to that unit."""
    if stratum.map_part:
        return stratum
    digest = sha256(stratum.name.encode()).hexdigest()[:12]
    return stratum.model_copy(update={"map_part": f"{unit + 1}:{ADDED}{digest}"})


def _unserved(stratum: Stratum) -> Stratum:
    return stratum.model_copy(update={"blocked_share": 0.0})


def _unless_beyond_canals(stratum: Stratum) -> Stratum:
    """Dams go on mapped canals, so they lift no land that the canal map does not reach."""
    is_beyond = stratum.is_beyond_canal_map and stratum.land_cover != "E"
    return _unserved(stratum) if is_beyond else stratum


def _with_blocked_bands(stratum: Stratum, served: Served) -> Stratum:
    bands = zip(stratum.distance_bands, served.by_band.tolist(), strict=True)
    blocked_bands = tuple((distance, area * share) for (distance, area), share in bands if share)
    length_km = None
    if stratum.canal_length_km is not None:
        length_km = round(stratum.canal_length_km * served.of_canal_length, 4)
    return stratum.model_copy(
        update={"blocked_bands": blocked_bands, "blocked_length_km": length_km}
    )

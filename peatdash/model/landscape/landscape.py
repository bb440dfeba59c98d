"""A surveyed landscape: its units as scenarios, and a scenario's results on its land."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from peatdash.arrays import Array
from peatdash.caching import cached
from peatdash.messages import InputError, Message
from peatdash.model.blocking.batch import batches
from peatdash.model.landscape import plane
from peatdash.model.landscape.choices import PREFIX, WHOLE, Choices
from peatdash.model.landscape.strata import Part, parts
from peatdash.model.landscape.survey import Survey
from peatdash.model.scenario import Scenario, Stratum
from peatdash.text import Say

# What the user may have entered for a stratum that no layer tells, and so outlasts a rebuild.
_NOT_MAPPED = (
    "water_table_depth_m",
    "fire_probability",
    "earlier_fires",
    "drained_year",
    "peat_depth_m",
    "fire_years",
    "carbon_density_kg_m3",
    "measured_loss_tc_ha_yr",
    "vegetation_tc_ha",
    "dead_wood_tc_ha",
    "litter_tc_ha",
)


@dataclass(frozen=True)
class PatchRates:
    """For each patch, with NaN where there is no estimate. `avoidable` ignores fire prevention."""

    present_tc_ha_yr: Array
    avoidable_tc_ha: Array


class Landscape:
    def __init__(self, survey: Survey, choices: Choices) -> None:
        self.survey, self.choices, self._say = survey, choices, Say(choices.language)
        self.parts = parts(survey, choices)
        if not any(part.kind.cover for part in self.parts):
            raise InputError(Message("landscape.no_strata"))

    @cached
    def units(self) -> dict[str, str]:
        """The name of each unit that can be opened, by key. The whole landscape comes first."""
        several = len(self.survey.units) > 1
        whole = self._say("landscape.whole") if several else self.survey.units[0].name
        with_strata = sorted({part.kind.unit for part in self.parts if part.kind.cover})
        each = {self.key(n): self.survey.units[n].name for n in with_strata if several}
        return {WHOLE: whole or self._say("landscape.yours")} | each

    def key(self, unit: int) -> str:
        return f"{PREFIX}{unit + 1}" if len(self.survey.units) > 1 else WHOLE

    @cached
    def patch_unit(self) -> np.ndarray:
        return np.take([piece.unit for piece in self.survey.pieces], self.survey.patches["piece"])

    def _named(self, key: str | None) -> Iterator[tuple[str, str, Part]]:
        """The parts of a unit, each with its own name and its family's."""
        taken: dict[str, int] = {}
        for part in self.parts:
            unit = part.kind.unit
            if key in (WHOLE, self.key(unit)):
                lead = "" if key == self.key(unit) else f"{self.survey.units[unit].name}: "
                name = (lead + part.name)[:190]
                taken[name] = taken.get(name, 0) + 1
                yield (
                    f"{name} #{taken[name]}" if taken[name] > 1 else name,
                    lead + part.family,
                    part,
                )

    def scenario(self, key: str, settings: Scenario, before: "Landscape | None" = None) -> Scenario:
        """A unit under the project and rules of `settings`.

        `before` is the landscape that `settings` came from, whose edited strata keep their edits.
        """
        edits = before._edits(settings) if before and settings.unit == key else {}
        strata: list[dict[str, Any]] = []
        excluded = {}
        for name, family, part in self._named(key):
            if part.kind.cover is None:
                excluded[name] = part.values | {"name": name}
                continue
            edited = edits.get(family, {})
            values = part.values | edited | {"name": name}
            values["sources"] = part.values["sources"] | edited.get("sources", {})
            strata.append(values)
        latest = max(
            (year for values in strata for year in values.get("fire_years", ())), default=0
        )
        if latest >= settings.start_year:
            raise InputError(Message("landscape.late_fire", year=latest, start=settings.start_year))
        units = [u for n, u in enumerate(self.survey.units) if key in (WHOLE, self.key(n))]
        outside = []
        if (area := sum(unit.off_peat_ha for unit in units)) > plane.SLIVER_HA:
            outside.append({"name": self._say("landscape.outside_peat"), "area_ha": area})
        return settings.changed(
            name=self.units[key],
            unit=key,
            strata=strata,
            excluded=[*excluded.values(), *outside],
            remarks=[note.worded(self._say)[:2000] for note in self.survey.notes[:50]],
            taken_as_peat=not self.survey.has_peat,
        )

    def _edits(self, scenario: Scenario) -> dict[str, dict[str, Any]]:
        now = {stratum.name: stratum for stratum in scenario.strata}
        edits: dict[str, dict[str, Any]] = {}
        for name, family, part in self._named(scenario.unit):
            if stratum := now.get(name):
                built = Stratum.model_validate(part.values | {"name": name})
                changed = {
                    k: getattr(stratum, k)
                    for k in _NOT_MAPPED
                    if getattr(stratum, k) != getattr(built, k)
                }
                sources = {key: text for key, text in stratum.sources.items() if key in changed}
                edits.setdefault(family, {}).update(
                    changed | {"sources": sources} if changed else {}
                )
        return edits

    def whole(self, scenario: Scenario) -> Scenario:
        """Every unit under `scenario`'s settings, with its own strata as they have been edited."""
        if scenario.unit == WHOLE:
            return scenario
        now = {stratum.name: stratum for stratum in scenario.strata}
        edited = {id(part): now.get(name) for name, _, part in self._named(scenario.unit)}
        built = self.scenario(WHOLE, scenario)
        counted = [part for part in self.parts if part.kind.cover]
        strata = tuple(
            (edited.get(id(part)) or stratum).model_copy(update={"name": stratum.name})
            for part, stratum in zip(counted, built.strata, strict=True)
        )
        return built.model_copy(update={"strata": strata})

    def rates(self, scenario: Scenario, *, all_blocked: bool = False) -> PatchRates:
        """Peat carbon on the land of `scenario`'s strata, under the level that it draws."""
        strata = tuple(
            s.model_copy(update={"blocked": s.blocked or all_blocked}) for s in scenario.strata
        )
        plan = scenario.project.changed(fire_reduction=0.0)
        part_of = {name: part for name, _, part in self._named(scenario.unit) if part.kind.cover}
        values = np.full((2, len(self.survey.patches)), np.nan)
        for _, batch in batches(
            scenario.model_copy(update={"strata": strata, "project": plan}), scenario.factors
        ):
            loss, share = batch.losses[scenario.reference.level], batch.field.share
            reference, project = (loss.oxidation + loss.fire).sum(axis=0)
            present = batch.losses["held"].oxidation[0, 0]
            both = np.array(np.broadcast_arrays(present, reference - project, share)[:2])
            for row, stratum in enumerate(batch.strata):
                if (part := part_of.get(stratum.name)) is None:
                    continue
                banded = len(stratum.distance_bands) == share.shape[1] == part.cells.max() + 1
                mean = (both[:, row] @ share[row])[:, None]
                values[:, part.patches] = both[:, row, part.cells] if banded else mean
        return PatchRates(*values)

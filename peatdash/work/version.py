"""A scenario together with its landscape: what the levers act on, and what an alternative keeps."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Self

from peatdash.caching import cached
from peatdash.inputs.map_layers import MapLayers
from peatdash.model import units
from peatdash.model.landscape.choices import PREFIX
from peatdash.model.landscape.elsewhere import Elsewhere
from peatdash.model.plan.recounting import with_plan_applied
from peatdash.model.scenario import Scenario
from peatdash.work import applied as records
from peatdash.work.applied import Applied

if TYPE_CHECKING:  # the GIS libraries load only for work that has a landscape
    from peatdash.model.landscape.mapped import MappedScenario


@dataclass(frozen=True)
class Site:
    """The landscape under a scenario."""

    layers: MapLayers
    chosen: frozenset[int] | None = None  # canals by their number in the layer; None is all
    elsewhere: Elsewhere = field(default_factory=Elsewhere)


@dataclass(frozen=True)
class Version:
    """On a site, or under a budget, `entered` has no choice of canals: `scenario` derives that."""

    entered: Scenario
    site: Site | None = None
    applied: tuple[Applied, ...] = ()

    @classmethod
    def of(cls, scenario: Scenario) -> Self:
        """With no site. A file's list of canals stays as it is."""
        return cls(scenario.as_asked() if _fills_strata(scenario) else scenario)

    @cached
    def mapped(self) -> "MappedScenario | None":
        if self.site is None:
            return None
        from peatdash.model.landscape.mapped import MappedScenario

        site = self.site
        return MappedScenario(site.layers.landscape(), self.entered, site.chosen, site.elsewhere)

    @cached
    def scenario(self) -> Scenario:
        return self.mapped.scenario if self.mapped else with_plan_applied(self.entered)

    @property
    def lacks_its_map(self) -> bool:
        """Whether its strata come from a landscape whose layers are not at hand."""
        return self.site is None and (self.entered.unit or "").startswith(PREFIX)

    def on(self, layers: MapLayers, mapped: "MappedScenario") -> Self:
        """With `mapped`, whose landscape is that of `layers`, in place of the present land."""
        site = Site(layers, mapped.chosen, mapped.elsewhere)
        return replace(self, entered=self._sharing_strata(mapped.entered), site=site)

    def _sharing_strata(self, scenario: Scenario) -> Scenario:
        """Strata that are as they were stay the same objects, so that undo steps are small."""
        old = {stratum.name: stratum for stratum in self.entered.strata}
        strata = tuple(old[s.name] if old.get(s.name) == s else s for s in scenario.strata)
        return scenario.model_copy(update={"strata": strata})

    def edited(self, scenario: Scenario) -> Self:
        """`scenario` is a changed copy of this version's, with the same unit."""
        if scenario.unit != self.entered.unit:
            raise ValueError("another unit is another piece of work")
        own: dict[str, object] = {"estate": None, "alternatives": ()}
        if self.site is not None or _fills_strata(self.entered) or _fills_strata(scenario):
            pairs = zip(self.scenario.strata, self.entered.strata, strict=True)
            untouched = {id(derived): entered for derived, entered in pairs}
            strata = (untouched.get(id(stratum), stratum) for stratum in scenario.strata)
            scenario = scenario.of_strata(strata).as_asked()
        entered = scenario.model_copy(update=own).without_stale_pathways()
        applied = records.after_edit(self.applied, self.entered, entered)
        return replace(self, entered=entered, applied=applied)

    def applying(self, by: str, change: Callable[[Scenario], Scenario]) -> Self:
        """Change some numbers, and record what they were."""
        entered = change(self.entered)
        new = tuple(records.differences(by, self.entered, entered))
        replaced = {(each.by, each.stratum, each.key) for each in new}
        kept = [each for each in self.applied if (each.by, each.stratum, each.key) not in replaced]
        return replace(self, entered=entered, applied=(*kept, *new))

    def taking_back(self, taken: Sequence[Applied]) -> Self:
        if not taken:
            return self
        entered = self.entered.changed(
            project=records.project_without(self.entered.project, taken),
            strata=records.strata_without(self.entered.strata, taken),
        )
        site = self.site
        if site is not None:
            strata = records.strata_without(site.elsewhere.strata, taken)
            site = replace(site, elsewhere=site.elsewhere.changed(strata=strata))
        gone = set(taken)
        applied = tuple(each for each in self.applied if each not in gone)
        return replace(self, entered=entered, site=site, applied=applied)

    def in_language(self, language: str) -> Self:
        """With the names that are still the bundled ones translated."""
        entered = units.in_language(self.entered, language)
        if entered is self.entered:
            return self
        applied = records.after_edit(self.applied, self.entered, entered)
        return replace(self, entered=entered, applied=applied)


def _fills_strata(scenario: Scenario) -> bool:
    return scenario.plan is not None and scenario.plan.fills_strata

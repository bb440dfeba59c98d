"""Everything that follows from a scenario, each part computed when it is first asked for."""

from functools import cached_property
from typing import Any

from peatdash.model.notes import Note, notes
from peatdash.model.projection import Projection, project
from peatdash.model.scenario import Scenario
from peatdash.model.tier2 import Assessment, assess


class Outcome:
    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self._variants: dict[Any, Projection] = {}

    @cached_property
    def strata(self) -> list[Assessment]:
        return [assess(self.scenario, stratum) for stratum in self.scenario.strata]

    @cached_property
    def notes(self) -> list[Note]:
        return notes(self.scenario, self.strata, self.projection)

    def variant(self, **changes: Any) -> Projection:
        """The projection with some of the project's keys changed."""
        plan = self.scenario.project.changed(**changes)
        if plan not in self._variants:
            self._variants[plan] = project(self.scenario.model_copy(update={"project": plan}))
        return self._variants[plan]

    @property
    def projection(self) -> Projection:
        return self.variant()

    @property
    def water_alone(self) -> Projection:
        """Without fire prevention, which is the user's assumption and no effect of the water."""
        return self.variant(fire_reduction=0.0)

    @property
    def everywhere(self) -> Projection:
        """The water alone, with the target met at every distance from the canals."""
        return self.variant(fire_reduction=0.0, reach_m=None)

    @property
    def dams_alone(self) -> Projection:
        """The water alone, lifted only as far from the canals as dams have been found to reach."""
        return self.variant(fire_reduction=0.0, reach_m=self.scenario.factors["limit.dam_reach"])

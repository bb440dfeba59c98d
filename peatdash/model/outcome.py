"""Everything that follows from a scenario, each part computed when it is first asked for."""

from peatdash.arrays import Array
from peatdash.caching import cached
from peatdash.model.blocking import benefit, costs, peat_left, uncertainty
from peatdash.model.blocking.projection import Projection, project
from peatdash.model.notes import Note, notes
from peatdash.model.pathways.courses import Course, follow_all
from peatdash.model.scenario import Scenario
from peatdash.model.settings import Project
from peatdash.model.tier2 import Assessment, assess


class Outcome:
    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self._variants: dict[Project, Projection] = {}
        self._samples: dict[int, uncertainty.Sample] = {}

    @cached
    def strata(self) -> list[Assessment]:
        return [assess(self.scenario, stratum) for stratum in self.scenario.strata]

    @cached
    def notes(self) -> list[Note]:
        return notes(self.scenario, self.strata, self.projection)

    def variant(self, **changes: float | None) -> Projection:
        """The projection with some of the project's keys changed."""
        plan = self.scenario.project.changed(**changes)
        if plan not in self._variants:
            self._variants[plan] = project(self.scenario.model_copy(update={"project": plan}))
        return self._variants[plan]

    @cached
    def projection(self) -> Projection:
        return self.variant()

    @cached
    def water_alone(self) -> Projection:
        """Without fire prevention, which is the user's assumption and no effect of the water."""
        return self.variant(fire_reduction=0.0)

    @cached
    def everywhere(self) -> Projection:
        """The water alone, with the target met at every distance from the canals."""
        return self.variant(fire_reduction=0.0, reach_m=None)

    @cached
    def dams_alone(self) -> Projection:
        """The water alone, lifted only as far from the canals as dams have been found to reach."""
        return self.variant(fire_reduction=0.0, reach_m=self.scenario.factors["limit.dam_reach"])

    def sample(self, draws: int) -> uncertainty.Sample:
        if draws not in self._samples:
            self._samples[draws] = uncertainty.monte_carlo(self.scenario, draws)
        return self._samples[draws]

    @cached
    def tornado(self) -> list[uncertainty.Swing]:
        return uncertainty.tornado(self.scenario, self.scenario.reference.level)

    @cached
    def century(self) -> dict[str, peat_left.Century]:
        return peat_left.century(self.scenario)

    @cached
    def by_distance(self) -> benefit.ByDistance:
        return benefit.by_distance(self.scenario.with_project(fire_reduction=0.0))

    @cached
    def target_curve(self) -> benefit.TargetCurve:
        return benefit.TargetCurve(self.scenario)

    @cached
    def deeper_than_rule(self) -> Array:
        return benefit.deeper_than_rule(self.scenario)

    @cached
    def suggested_fire_chances(self) -> list[float | None]:
        return benefit.suggested_fire_chances(self.scenario)

    @cached
    def pathways(self) -> list[Course]:
        return follow_all(self.scenario)

    @cached
    def budget(self) -> costs.Budget | None:
        return costs.budget(self.scenario, self.projection)

    @cached
    def alternatives(self) -> dict[str, "Outcome"]:
        return {each.name: Outcome(each.scenario) for each in self.scenario.alternatives}

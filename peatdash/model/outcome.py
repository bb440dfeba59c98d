"""Everything that follows from a scenario, each part computed when it is first asked for."""

from peatdash.arrays import Array
from peatdash.caching import cached
from peatdash.model.blocking import benefit, costs, peat_left, uncertainty
from peatdash.model.blocking.cropland import Cropland
from peatdash.model.blocking.dams import Dams
from peatdash.model.blocking.lifts import ByDams, ToTarget
from peatdash.model.blocking.projection import Projection, project
from peatdash.model.blocking.uncertainty import Doubt
from peatdash.model.notes import Note, notes
from peatdash.model.pathways.courses import Course, follow_all
from peatdash.model.plan import notes as plan_notes
from peatdash.model.plan.by_strata import StrataPlan
from peatdash.model.scenario import Scenario
from peatdash.model.settings import Project
from peatdash.model.tier2 import Assessment, assess
from peatdash.science.rewetting import KFCP_LEVELS


class Outcome:
    """People read `dams` and `cropland`. The rest takes the target as met, for the JSON's keys."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self._variants: dict[Project, Projection] = {}

    @cached
    def strata(self) -> list[Assessment]:
        return [assess(self.scenario, stratum) for stratum in self.scenario.strata]

    @cached
    def notes(self) -> list[Note]:
        of_plan = list(plan_notes.of_canals(self.dams))
        if self.strata_plan is not None:
            of_plan += plan_notes.of_strata(self.strata_plan)
        found = notes(self.scenario, self.strata, self.variant(reach_m=None))
        return [*found, *(Note(code, "blocking", None, values) for code, values in of_plan)]

    @cached
    def strata_plan(self) -> StrataPlan | None:
        """Where a budget is spent with no canal map."""
        plan = self.scenario.plan
        return StrataPlan(self.scenario) if plan and plan.fills_strata else None

    def variant(self, **changes: float | None) -> Projection:
        """With some of the project's keys changed, and only the gases that the scenario counts."""
        plan = self.scenario.project.changed(**changes)
        if plan == self.scenario.project and "projection" in vars(self):
            return self.projection
        if plan not in self._variants:
            self._variants[plan] = project(self.scenario.model_copy(update={"project": plan}))
        return self._variants[plan]

    @cached
    def projection(self) -> Projection:
        return project(self.scenario, every_gas=True)

    @cached
    def dams(self) -> Dams:
        return Dams(self.scenario)

    @cached
    def cropland(self) -> Cropland | None:
        if any(stratum.land_cover == "E" for stratum in self.scenario.strata):
            return Cropland(self.scenario)
        return None

    @cached
    def water_alone(self) -> Projection:
        """Without the gains that are the user's assumptions, and no effect of the water."""
        return self.variant(fire_reduction=0.0, erosion_reduction=0.0)

    @cached
    def within_usual_reach(self) -> Projection:
        """The water alone, with the target met as far as one model found dams to reach."""
        reach = self.scenario.factors["limit.dam_reach"]
        return self.variant(fire_reduction=0.0, erosion_reduction=0.0, reach_m=reach)

    @cached
    def fire_prevention(self) -> Projection:
        """By itself, with no lift."""
        return self.variant(water_table_target_m=None, cropland_target_m=None)

    @cached
    def erosion_control(self) -> Projection:
        """The dams' middle case, with the user's reduction in erosion."""
        plan = self.scenario.project.changed(fire_reduction=0.0)
        scenario = self.scenario.model_copy(update={"project": plan})
        return project(scenario, rule=ByDams.middle_case(scenario))

    def sample(self, draws: int) -> uncertainty.Sample:
        return self._target_met_doubt.sample(draws)

    @cached
    def _target_met_doubt(self) -> Doubt:
        return Doubt(self.scenario, self.scenario.reference.level)

    @cached
    def dams_doubt(self) -> Doubt:
        return Doubt(self.dams.scenario, self.dams.level, by_dams=True)

    @cached
    def cropland_doubt(self) -> Doubt | None:
        """About its high end, by Couwenberg's line."""
        return Doubt(self.cropland.scenario, "held") if self.cropland else None

    def conservative_tc(self, draws: int, all_gases: bool) -> float:
        """The dams' lowest 5th percentile of the three KFCP levels, within the year-100 cap."""
        sample = self.dams_doubt.sample(draws)
        lows = {level: sample.interval(level, all_gases)[0] for level in KFCP_LEVELS}
        return min(min(low, low * self.dams.lasting_share(level)) for level, low in lows.items())

    @property
    def tornado(self) -> list[uncertainty.Swing]:
        return self._target_met_doubt.swings

    @cached
    def century(self) -> dict[str, peat_left.Century]:
        return peat_left.century(self.scenario, ToTarget())

    @cached
    def by_distance(self) -> benefit.ByDistance:
        return benefit.by_distance(self.scenario, ToTarget())

    @cached
    def dams_by_distance(self) -> benefit.ByDistance:
        return benefit.by_distance(self.scenario, ByDams.middle_case(self.scenario))

    @cached
    def target_curve(self) -> benefit.TargetCurve:
        return benefit.TargetCurve(self.scenario, benefit.target_met)

    @cached
    def dams_curve(self) -> benefit.TargetCurve:
        return benefit.TargetCurve(self.scenario, benefit.from_dams)

    @cached
    def cropland_curve(self) -> benefit.TargetCurve:
        """For a unit that is all cropped."""
        return benefit.TargetCurve(self.scenario, benefit.from_cropland)

    @cached
    def deeper_than_rule(self) -> Array:
        return benefit.deeper_than_rule(self.scenario)

    @cached
    def deeper_with_dams(self) -> Array:
        return benefit.deeper_with_dams(self.scenario)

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

    def counting(self, all_gases: bool) -> "Outcome":
        """The same scenario, counted in peat carbon or in all gases."""
        if all_gases == self.scenario.accounting.all_gases:
            return self
        return self._counted_the_other_way

    @cached
    def _counted_the_other_way(self) -> "Outcome":
        own = self.scenario.accounting
        return Outcome(self.scenario.changed(accounting=own.changed(all_gases=not own.all_gases)))

"""What holding its own target would avoid on class E, whose water no canal dam sets."""

from peatdash.arrays import Array
from peatdash.caching import cached
from peatdash.model.blocking import cap
from peatdash.model.blocking.lifts import ToTarget, water_only
from peatdash.model.blocking.projection import Projection, avoided, project
from peatdash.model.scenario import Scenario
from peatdash.science.factors import Factors


class Cropland:
    """The low end is by KFCP's burnt-land line and the high end by Couwenberg's, both `held`."""

    def __init__(self, scenario: Scenario) -> None:
        cropped = [stratum for stratum in scenario.strata if stratum.land_cover == "E"]
        self.scenario = water_only(scenario).of_strata(cropped)
        self.target_m = scenario.project.target_for("E")

    @cached
    def _ends(self) -> list[tuple[Factors, Projection]]:
        own = self.scenario.factors
        # With no slope of its own, class E is left on its floor, which is burnt land's line.
        on_burnt_line = Factors(own.replaced | {"couwenberg.slope": 0.0})
        return [(f, project(self.scenario, f, every_gas=True)) for f in (on_burnt_line, own)]

    @property
    def projection(self) -> Projection:
        """By Couwenberg's line, as in the unit's emissions."""
        return self._ends[1][1]

    def yearly_tc(self) -> list[Array]:
        """What each line avoids in each year, in the gases that the scenario counts."""
        return [avoided(projection.counted["held"].yearly_tc) for _, projection in self._ends]

    @cached
    def _lasting(self) -> list[Array]:
        shares = [
            cap.lasting_shares(self.scenario, ToTarget(), lines, f) for f, lines in self._ends
        ]
        return [by_level["held"][:, 1] for by_level in shares]

    def avoided_tc(
        self, all_gases: bool | None = None, *, capped: bool = False
    ) -> tuple[float, float]:
        """Low, then high. Where the peat runs out, the steeper line can be the low one."""
        counted = self.scenario.accounting.all_gases if all_gases is None else all_gases
        totals = []
        for end, (_, projection) in enumerate(self._ends):
            gain = avoided(projection.counting(counted)["held"].strata_tc)
            if capped:
                gain = gain * self._lasting[end]
            totals.append(float(gain.sum()))
        return min(totals), max(totals)

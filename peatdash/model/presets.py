"""Common what-ifs, each a change to the scenario at hand."""

from collections.abc import Callable

from peatdash.model.scenario import ASSUMED, Scenario
from peatdash.science.factors import PUBLISHED, factor_rows


def _kfcp_water_tables(scenario: Scenario) -> Scenario:
    """Another site's dipwells are an assumption, so they count as measured at KFCP alone."""
    at_kfcp = (scenario.unit or "").startswith("kfcp")
    strata = []
    for stratum in scenario.strata:
        if stratum.land_cover in "BCD":
            key = f"kfcp.mean_depth.{stratum.land_cover}"
            source = {"water_table_depth_m": factor_rows()[key].source if at_kfcp else ASSUMED}
            stratum = stratum.edited(
                water_table_depth_m=PUBLISHED[key], sources=stratum.sources | source
            )
        strata.append(stratum)
    return scenario.changed(strata=strata)


def _fire_prevention(scenario: Scenario) -> Scenario:
    strata = [s if s.land_cover == "A" else s.edited(fire_probability=0.1) for s in scenario.strata]
    return scenario.changed(strata=strata).with_project(fire_reduction=0.5)


PRESETS: dict[str, Callable[[Scenario], Scenario]] = {
    "rewet": lambda s: s.with_project(water_table_target_m=0.1, reach_m=None),
    "dams_alone": lambda s: s.with_project(
        water_table_target_m=0.1, reach_m=PUBLISHED["limit.dam_reach"]
    ),
    "forty": lambda s: s.with_project(water_table_target_m=0.4, reach_m=None),
    "fire_prevention": _fire_prevention,
    "kfcp_water_tables": _kfcp_water_tables,
    "no_project": lambda s: s.changed(project={}),
}

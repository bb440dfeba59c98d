"""Common what-ifs, each a change to the scenario at hand."""

from collections.abc import Callable
from functools import partial

from peatdash.model.blocking.notes import suggested_year
from peatdash.model.scenario import ASSUMED, OF_THE_DEPTH, Scenario, Stratum
from peatdash.science.factors import PUBLISHED, factor_rows


def _dated(stratum: Stratum, year: int, source: str) -> Stratum:
    sources = stratum.sources | {"water_table_year": source}
    return stratum.changed(water_table_year=year, sources=sources)


def dating_estimates(scenario: Scenario) -> Scenario:
    """Each estimated, undated depth gets the year that KFCP's profile would describe there."""
    strata = []
    for stratum in scenario.strata:
        if year := suggested_year(scenario, stratum):
            stratum = _dated(stratum, year, factor_rows()["dams.profile_age"].source)
        strata.append(stratum)
    return scenario.changed(strata=strata)


def _kfcp_water_tables(scenario: Scenario) -> Scenario:
    """Another site's dipwells are an assumption, so they count as measured at KFCP alone."""
    at_kfcp = (scenario.unit or "").startswith("kfcp")
    measured_in = min(int(PUBLISHED["dams.kfcp_year"]), scenario.start_year)
    strata = []
    for stratum in scenario.strata:
        if stratum.land_cover in "BCD":
            key = f"kfcp.mean_depth.{stratum.land_cover}"
            source = {"water_table_depth_m": factor_rows()[key].source if at_kfcp else ASSUMED}
            of_other_keys = {k: v for k, v in stratum.sources.items() if k not in OF_THE_DEPTH}
            stratum = stratum.edited(
                water_table_depth_m=PUBLISHED[key],
                water_table_year=None,
                water_table_error_m=None,
                sources=of_other_keys | source,
            )
            if at_kfcp:
                stratum = _dated(stratum, measured_in, factor_rows()["dams.kfcp_year"].source)
        strata.append(stratum)
    return scenario.changed(strata=strata)


def _fire_prevention(scenario: Scenario) -> Scenario:
    strata = [s if s.land_cover == "A" else s.edited(fire_probability=0.1) for s in scenario.strata]
    return scenario.changed(strata=strata).with_project(fire_reduction=0.5)


def _aiming_at(target_m: float, scenario: Scenario) -> Scenario:
    """Cropped land keeps a target that its crop can bear."""
    cropland_m = scenario.project.cropland_target_m
    if cropland_m is None:
        cropland_m = PUBLISHED["dams.cropland_target"]
    return scenario.with_project(
        water_table_target_m=target_m, cropland_target_m=cropland_m, reach_m=None
    )


PRESETS: dict[str, Callable[[Scenario], Scenario]] = {
    "rewet": partial(_aiming_at, 0.1),
    "forty": partial(_aiming_at, 0.4),
    "fire_prevention": _fire_prevention,
    "kfcp_water_tables": _kfcp_water_tables,
    "no_project": lambda s: s.changed(project={}),
}

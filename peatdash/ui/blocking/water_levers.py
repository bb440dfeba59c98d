"""The levers of the dams and the water. `place` tells apart two of the same on one page."""

from peatdash.model.blocking.land import carried_years
from peatdash.present.inputs import shown
from peatdash.science import kfcp
from peatdash.science.factors import PUBLISHED
from peatdash.ui.kit import fields
from peatdash.ui.kit.controls import Controls
from peatdash.ui.work.visit import Visit

DEPTHS_M = [cm / 100 for cm in (*range(60), *range(60, 151, 5))]
_TARGETS_M = [*DEPTHS_M[:-10], None]
_STEPS_M = [cm / 100 for cm in range(10, 101, 5)]
_CANAL_DEPTHS_M = [None, *(cm / 100 for cm in range(0, 251, 5))]


def target(visit: Visit, place: str = "") -> None:
    """On a unit that is all cropped, this is the cropped land's target."""
    say, key = visit.say, visit.scenario.main_target_key

    def move(depth_m: float | None) -> None:
        project, changes = visit.scenario.project, {key: depth_m}
        if key == "cropland_target_m" and depth_m is None:
            changes["water_table_target_m"] = None  # or the cropped land would follow that one
        elif project.water_table_target_m is None and project.cropland_target_m is None:
            # A project that starts here does not flood cropped land.
            usual = PUBLISHED["dams.cropland_target"]
            changes["cropland_target_m"] = depth_m if visit.scenario.is_all_cropped else usual
        visit.update(visit.scenario.with_project(**changes))

    def word(depth_m: float | None) -> str:
        return say("lever.no_target") if depth_m is None else shown(key, depth_m, say)

    widget, _ = Controls(visit, "project", place).named("water_table_target_m")
    value = getattr(visit.scenario.project, key)
    about = say("lever.cropland_help" if visit.scenario.is_all_cropped else "lever.target_help")
    fields.slider(widget, say(f"key.{key}"), _TARGETS_M, value, move, word, help=about)


def cropland_target(visit: Visit) -> None:
    """Where cropped land is only a part of the unit."""
    say, scenario = visit.say, visit.scenario
    if visit.outcome.cropland is not None and not scenario.is_all_cropped:
        Controls(visit, "project").slider(
            "cropland_target_m", _TARGETS_M, say("lever.follows"), help=say("lever.cropland_help")
        )


def step(visit: Visit, place: str = "") -> None:
    say = visit.say
    has_dams = visit.scenario.has_canal_land
    why = "" if has_dams else say("lever.needs_dams")
    Controls(visit, "costs", place).slider(
        "head_per_dam_m", _STEPS_M, why=why, help=say("lever.step_help"), disabled=not has_dams
    )


def canal_level(visit: Visit, place: str = "") -> None:
    say, stratum = visit.say, visit.stratum
    has_canals = stratum.land_cover in kfcp.CANAL_CLASSES
    why = say("narrow.canal", name=stratum.name) if has_canals else say("lever.needs_dams")
    Controls(visit, "stratum", place).slider(
        "canal_water_depth_m",
        _CANAL_DEPTHS_M,
        say("lever.not_measured"),
        why,
        disabled=not has_canals and stratum.canal_water_depth_m is None,
    )


def lift_length(visit: Visit, place: str = "", why: str = "") -> None:
    say = visit.say
    Controls(visit, "project", place).number(
        "lift_length_m", why or say("lever.lift_length"), placeholder=say("lever.not_measured")
    )


def dated_and_carried(visit: Visit) -> str:
    """The stratum's mean depth at its date and as modelled for the first year, if they differ."""
    scenario, stratum, projection = visit.scenario, visit.stratum, visit.outcome.dams.projection
    if carried_years(scenario, stratum) == 0:
        return ""
    return visit.say(
        "lever.carried",
        dated=round(float(projection.mean_depth_m[visit.index]), 2),
        year=stratum.water_table_year,
        carried=round(float(projection.carried_depth_m[visit.index]), 2),
        start=scenario.start_year,
    )

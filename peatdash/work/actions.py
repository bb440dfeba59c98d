"""Actions on a piece of work that need the model: units, presets and field results."""

from collections.abc import Sequence
from dataclasses import replace

from peatdash.field import applying
from peatdash.field.kind import Offer
from peatdash.model import units
from peatdash.model.presets import PRESETS
from peatdash.model.scenario import Scenario, Stratum
from peatdash.model.settings import Project
from peatdash.science.factors import PUBLISHED
from peatdash.work.applied import PRESET, Applied, identity, project_without
from peatdash.work.tables import STRATA
from peatdash.work.version import Version
from peatdash.work.work import Work


def bundled_unit(key: str, language: str) -> Work:
    return Work.of(units.bundled()[key].scenario(language))


def on_other_land(work: Work, scenario: Scenario) -> Work:
    """Another piece of work, with a copy of all that belongs to no unit."""
    old = work.scenario
    if old.costs is not None:
        scenario = scenario.changed(costs=old.costs.changed(canal_length_km=None))
    if scenario.project.cropland_target_m is None:
        scenario = scenario.with_project(cropland_target_m=PUBLISHED["dams.cropland_target"])
    version = Work.of(scenario.changed(carbon_budget=old.carbon_budget)).version
    unbuilt = work.draft if work.version.site is None else None
    typed = {key: cells for key, cells in work.typed.items() if key != STRATA}
    return replace(work, version=version, draft=unbuilt, typed=typed)


def can_reset(work: Work) -> bool:
    return work.mapped is not None or work.scenario.unit in units.bundled()


def reset(work: Work, language: str) -> Work:
    """A bundled unit as it came, or a mapped one's strata as the map gives them."""
    version = work.version
    if mapped := work.mapped:
        entered = mapped.landscape.scenario(mapped.key, version.entered).without_stale_pathways()
        here = {identity(stratum) for stratum in version.entered.strata}
        applied = tuple(each for each in version.applied if each.stratum not in here)
        return work.with_version(replace(version, entered=entered, applied=applied))
    fresh = units.bundled()[work.scenario.unit or ""].scenario(language)
    return work.with_version(Version(fresh.changed(carbon_budget=version.entered.carbon_budget)))


def use_preset(work: Work, name: str) -> Work:
    """It takes the place of the last preset. What the user has changed since then stays."""
    last = [each for each in work.version.applied if each.by == PRESET]
    return work.with_version(work.version.taking_back(last).applying(PRESET, PRESETS[name]))


def use_field_result(
    work: Work, kind: str, index: int, offers: Sequence[Offer], sources: Sequence[str]
) -> Work:
    """It takes the place of the last result of its kind, so that all of one goes back at once."""

    def change(scenario: Scenario) -> Scenario:
        return applying.apply(scenario, index, offers, sources)

    work = take_back_field_result(work, kind, index)
    return work.with_version(work.version.applying(kind, change))


def field_results_on(work: Work, kind: str, stratum: Stratum) -> list[Applied]:
    """What this kind of data gave the stratum or the project."""
    places = (identity(stratum), None)
    return [each for each in work.version.applied if each.by == kind and each.stratum in places]


def project_without_field_result(work: Work, kind: str) -> Project:
    taken = [each for each in work.version.applied if each.by == kind]
    return project_without(work.scenario.project, taken)


def take_back_field_result(work: Work, kind: str, index: int) -> Work:
    """Only what that result changed goes back; later edits to the stratum stay."""
    taken = field_results_on(work, kind, work.scenario.strata[index])
    return work.with_version(work.version.taking_back(taken))

"""Short ways to write a scenario of one hectare, so that totals read as t C/ha."""

from peatdash.model.outcome import Outcome
from peatdash.model.scenario import Scenario
from peatdash.model.settings import Project

_TABLES = {
    "project": tuple(Project.model_fields),
    "reference": ("canal_erosion_m_yr", "level"),
    "accounting": ("tier3_fire_density", "all_gases"),
}


def hectare(cover, *, start_year=2026, years=30, own=None, **keys):
    """Plain data, with each key put in its table. `own` maps factors to local values."""
    data = {"start_year": start_year, "years": years}
    for table, names in _TABLES.items():
        data[table] = {name: keys.pop(name) for name in names if name in keys}
    if "head_per_dam_m" in keys:
        data["costs"] = {"head_per_dam_m": keys.pop("head_per_dam_m")}
    data["overrides"] = [
        {"factor": key, "value": value, "source": "Own survey"}
        for key, value in (own or {}).items()
    ]
    return data | {"strata": [{"name": "Plot", "area_ha": 1, "land_cover": cover} | keys]}


def run(data):
    return Outcome(Scenario.check(data))


def assessed(cover, **keys):
    return run(hectare(cover, **keys)).strata[0]


def levels(cover, **keys):
    return run(hectare(cover, **keys)).projection.levels

"""The settings and the strata, as the cells that the formulas start from."""

from typing import Any

from pydantic import BaseModel, TypeAdapter

from peatdash.model.blocking import costs
from peatdash.model.scenario import Scenario, Stratum
from peatdash.model.settings import Project
from peatdash.present import inputs
from peatdash.reports.workbook.grid import (
    NAME,
    NUMBER,
    TEXT,
    TWO,
    Formula,
    InputCell,
    Row,
    Sheet,
    SheetColumn,
    between,
    one_of,
)
from peatdash.science.kfcp import CLASSES
from peatdash.text import Say

_NUMBERS = {  # the strata's numeric inputs, each with the unit that its label lacks
    "area_ha": "",
    "peat_depth_m": "",
    "carbon_density_kg_m3": "",
    "drained_year": "",
    "earlier_fires": "count",
    "fire_probability": "fraction",
    "canal_spacing_m": "m",
    "canal_distance_m": "m",
    "water_table_depth_m": "m",
}
_CHOICES = {"converted_from": ("forest", "cleared"), "canal_layout": ("parallel", "grid")}
_SHOWN = ("measured_loss_tc_ha_yr", "canal_length_km", "klhk_code")
_SHOWN_POOLS = ("vegetation_tc_ha", "dead_wood_tc_ha", "litter_tc_ha")
_PLAN = {
    "water_table_target_m": "m",
    "reach_m": "m",
    "ramp_years": "yr",
    "fire_reduction": "fraction",
}
_SMALLEST = 1e-9  # stands for "more than zero" in a rule


def bounds(model: type[BaseModel], key: str) -> dict[str, Any]:
    """The rule that the scenario itself sets for a number."""
    schema = TypeAdapter(model.model_fields[key].rebuild_annotation()).json_schema()
    schema = schema.get("anyOf", [schema])[0]
    low, high = schema.get("minimum", schema.get("ge")), schema.get("maximum", schema.get("le"))
    return between(_SMALLEST if low is None else low, high, whole=schema["type"] == "integer")


def _outside(cell: str, rule: Any) -> str:
    """1 where a cell that is not blank breaks its rule, as a pasted value can."""
    if rule["validate"] == "list":
        source = rule["source"]
        if isinstance(source, str):
            return f'IF({cell}="",0,1-COUNTIF({source[1:]},{cell}))'
        options = ",".join(f'{cell}="{option}"' for option in source)
        return f'IF(OR({cell}="",{options}),0,1)'
    tests = f"{cell}<{rule['minimum']:G},{cell}>{rule['maximum']:G}"
    tests += f",{cell}<>INT({cell})" * (rule["validate"] == "integer")
    return f'IF(ISNUMBER({cell}),IF(OR({tests}),1,0),IF({cell}="",0,1))'


def yes_no(flag: bool, say: Say) -> str:
    return say("word.yes" if flag else "word.no")


def _flag(say: Say) -> dict[str, Any]:
    return one_of([yes_no(True, say), yes_no(False, say)])


def settings(scenario: Scenario, say: Say, horizon: int) -> Sheet:
    """`horizon` is the number of years that the live sheets have rows for."""
    live: dict[str, tuple[Any, Any, str]] = {
        "start_year": (scenario.start_year, bounds(Scenario, "start_year"), ""),
        "years": (scenario.years, between(1, horizon, whole=True), "yr"),
    }
    for key, unit in _PLAN.items():
        live[key] = (getattr(scenario.project, key), bounds(Project, key), unit)
    live["tier3_fire_density"] = (
        yes_no(scenario.accounting.tier3_fire_density, say),
        _flag(say),
        "",
    )
    rows: list[Row] = [
        {
            "setting": say(f"key.{key}"),
            "value": InputCell(value, rule, f"in_{key}"),
            "unit": say.measure(unit),
            "note": say(f"audit.blank.{key}", horizon=horizon),
        }
        for key, (value, rule, unit) in live.items()
    ]
    for row, (key, (_, rule, _)) in zip(rows, live.items(), strict=True):
        missing = f'+IF(in_{key}="",1,0)' * (key in ("start_year", "years"))
        row["faults"] = Formula(_outside(f"in_{key}", rule) + missing, 0)
    starting = costs.prices(scenario.costs) if scenario.costs else {}
    for table in inputs.SETTINGS:
        for key, value in getattr(scenario, table) or ():
            if key not in live:
                assumed = value is None and key in starting
                rows.append(
                    {
                        "setting": say(f"key.{key}"),
                        "value": inputs.shown(key, starting[key] if assumed else value, say),
                        "note": say("audit.starting_value" if assumed else "audit.not_in_formulas"),
                    }
                )
    columns = [
        SheetColumn("setting", style=TEXT, label="inputs.input", width=46),
        SheetColumn("value", label="word.value", width=28),
        SheetColumn("unit", style=TEXT, label="word.unit", width=10),
        SheetColumn("note", style=TEXT, label="word.note", width=70),
        SheetColumn("faults"),
    ]
    return Sheet("settings", "inputs", columns, rows, frozen=1)


def strata(scenario: Scenario, say: Say) -> Sheet:
    def entry(key: str, rule: Any, unit: str = "", width: int = 14) -> SheetColumn:
        style = TWO if key == "area_ha" else "General"
        return SheetColumn(key, unit, style, label=f"key.{key}", rule=rule, width=width)

    entries = [
        entry("land_cover", one_of(list(CLASSES)), width=10),
        *(entry(key, bounds(Stratum, key), unit) for key, unit in _NUMBERS.items()),
        *(
            entry(key, one_of([say(f"{key}.{option}") for option in options]), width=22)
            for key, options in _CHOICES.items()
        ),
        entry("crop", one_of("=crop_names"), width=26),
        entry("blocked", _flag(say)),
    ]
    faults = [_outside(f"[{column.key}]", column.rule) for column in entries]
    faults += ['IF(OR([land_cover]="",[area_ha]="",N([drained_year])>in_start_year),1,0)']
    columns = [
        NUMBER,
        NAME,
        *entries,
        SheetColumn("faults", formula="+".join(faults)),
        *(SheetColumn(key, label=f"key.{key}") for key in (*_SHOWN, *_SHOWN_POOLS)),
        SheetColumn("sources", style=TEXT, label="inputs.title", width=110),
    ]
    rows = [_stratum(number, each, say) for number, each in enumerate(scenario.strata, 1)]
    return Sheet("strata", "inputs", columns, rows)


def _stratum(number: int, stratum: Stratum, say: Say) -> Row:
    row: Row = dict(stratum) | {"number": number, "faults": 0}
    row["blocked"] = yes_no(stratum.blocked, say)
    for key in ("crop", *_CHOICES):
        row[key] = row[key] and say(f"{key}.{row[key]}")
    by_source: dict[str, list[str]] = {}
    for key in inputs.given(stratum):
        known = stratum.sources.get(key)
        source = say.source(known) if known else say("audit.no_source")
        by_source.setdefault(source, []).append(say(f"key.{key}"))
    row["sources"] = "\n".join(f"{'; '.join(keys)}: {text}" for text, keys in by_source.items())
    return row

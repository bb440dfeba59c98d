"""The settings and the strata, as the cells that the formulas start from."""

from collections.abc import Iterator

from peatdash.formats.csv_text import Cell
from peatdash.model.blocking import costs
from peatdash.model.scenario import Scenario, Stratum
from peatdash.model.settings import Costs, Project
from peatdash.present import inputs
from peatdash.reports.workbook.formula import AND, BLANK, IF, OR, Formula, N, added, here
from peatdash.reports.workbook.grid import (
    NAME,
    NUMBER,
    PLAIN,
    TEXT,
    TWO,
    FormulaCell,
    InputCell,
    Sheet,
    SheetColumn,
    SheetRow,
)
from peatdash.reports.workbook.names import (
    CROP_NAMES,
    EVEN_SHARE,
    SERVED_BANDS,
    START_YEAR,
    setting,
)
from peatdash.reports.workbook.rules import Between, CellRule, OneOf, bounds, breaks
from peatdash.science.factors import factor_rows
from peatdash.science.kfcp import CLASSES
from peatdash.text import Say

# Each numeric input, with the unit that its label lacks.
_PROJECT_NUMBERS = {
    "water_table_target_m": "m",
    "cropland_target_m": "m",
    "lift_length_m": "",
    "ramp_years": "yr",
}
_COST_NUMBERS = {"head_per_dam_m": "m", "slope_m_km": "", "canal_length_km": ""}
_TARGET_MET_NUMBERS = {"reach_m": "m", "fire_reduction": "fraction"}
_STRATUM_NUMBERS = {
    "area_ha": "",
    "peat_depth_m": "",
    "carbon_density_kg_m3": "",
    "drained_year": "",
    "earlier_fires": "count",
    "fire_probability": "fraction",
    "canal_spacing_m": "m",
    "canal_distance_m": "m",
    "water_table_depth_m": "m",
    "canal_water_depth_m": "m",
    "canal_length_km": "",
    "blocked_length_km": "",
}
_REQUIRED_SETTINGS = ("start_year", "years", "head_per_dam_m", "slope_m_km")
_STRATUM_CHOICES = {"converted_from": ("forest", "cleared"), "canal_layout": ("parallel", "grid")}
_STARTING_VALUES = {
    "cropland_target_m": "dams.cropland_target",
    "head_per_dam_m": "start.head_per_dam_m",
    "slope_m_km": "start.slope_m_km",
}
_NOT_IN_FORMULAS = {
    "water_table_year": "",
    "water_table_error_m": "m",
    "measured_loss_tc_ha_yr": "",
    "klhk_code": "",
    "vegetation_tc_ha": "",
    "dead_wood_tc_ha": "",
    "litter_tc_ha": "",
}


def yes_no(flag: bool, say: Say) -> str:
    return say("word.yes" if flag else "word.no")


def _yes_or_no(say: Say) -> OneOf:
    return OneOf([yes_no(True, say), yes_no(False, say)])


def settings(scenario: Scenario, say: Say, horizon: int) -> Sheet:
    """`horizon` is the number of years that the live sheets have rows for."""
    live: dict[str, SheetRow] = {}

    def add(key: str, value: Cell, rule: CellRule, unit: str = "") -> None:
        live[key] = {
            "setting": say(f"key.{key}"),
            "value": InputCell(value, rule, setting(key)),
            "unit": say.measure(unit),
            "note": say(f"audit.blank.{key}", horizon=horizon),
            "source": _setting_source(key, value, say),
            "faults": FormulaCell(_setting_faults(key, rule), 0),
        }

    add("start_year", scenario.start_year, bounds(Scenario, "start_year"))
    add("years", scenario.years, Between(1, horizon, whole=True), "yr")
    for key, unit in _PROJECT_NUMBERS.items():
        add(key, getattr(scenario.project, key), bounds(Project, key), unit)
    for key, unit in _COST_NUMBERS.items():
        add(key, getattr(scenario.dam_costs, key), bounds(Costs, key), unit)
    for key, unit in _TARGET_MET_NUMBERS.items():
        add(key, getattr(scenario.project, key), bounds(Project, key), unit)
    add("tier3_fire_density", yes_no(scenario.accounting.tier3_fire_density, say), _yes_or_no(say))

    fixed = [row for key, row in _settings_in_words(scenario, say) if key not in live]
    columns = [
        SheetColumn("setting", style=TEXT, label="inputs.input", width=46),
        SheetColumn("value", label="word.value", width=28),
        SheetColumn("unit", style=TEXT, label="word.unit", width=10),
        SheetColumn("note", style=TEXT, label="word.note", width=70),
        SheetColumn("source", style=TEXT, label="audit.column.exported_source", width=34),
        SheetColumn("faults"),
    ]
    return Sheet("settings", "inputs", columns, [*live.values(), *fixed], frozen=1)


def _setting_source(key: str, value: Cell, say: Say) -> str | None:
    """A scenario records no source for a setting, but a starting value has its own."""
    if key in _STARTING_VALUES:
        starting = factor_rows()[_STARTING_VALUES[key]]
        if value == starting.value:
            return say("audit.as_starting_value", source=say.source(starting.source))
    return None if value is None else say("audit.no_source")


def _setting_faults(key: str, rule: CellRule) -> Formula:
    faults = breaks(setting(key), rule)
    if key in _REQUIRED_SETTINGS:
        faults += IF(setting(key).equals(BLANK), 1, 0)
    return faults


def _settings_in_words(scenario: Scenario, say: Say) -> Iterator[tuple[str, SheetRow]]:
    starting = costs.prices(scenario.costs) if scenario.costs else {}
    for table in inputs.SETTINGS:
        for key, value in getattr(scenario, table) or ():
            if value is None and key in starting:
                words = inputs.shown(key, starting[key], say)
                note = say("audit.starting_value")
            else:
                words = inputs.shown(key, value, say)
                note = say("audit.not_in_formulas")
            yield key, {"setting": say(f"key.{key}"), "value": words, "note": note}


def strata(scenario: Scenario, say: Say) -> Sheet:
    entries = _stratum_entries(say)
    columns = [
        NUMBER,
        NAME,
        *entries,
        SheetColumn("faults", formula=_stratum_faults(entries)),
        *(SheetColumn(key, unit, label=f"key.{key}") for key, unit in _NOT_IN_FORMULAS.items()),
        SheetColumn("sources", style=TEXT, label="inputs.title", width=110),
    ]
    rows = [_stratum_row(number, each, say) for number, each in enumerate(scenario.strata, 1)]
    return Sheet("strata", "inputs", columns, rows)


def _stratum_entries(say: Say) -> list[SheetColumn]:
    def entry(key: str, rule: CellRule, unit: str = "", width: int = 14) -> SheetColumn:
        style = TWO if key == "area_ha" else PLAIN
        return SheetColumn(key, unit, style, label=f"key.{key}", rule=rule, width=width)

    entries = [entry("land_cover", OneOf(list(CLASSES)), width=10)]
    for key, unit in _STRATUM_NUMBERS.items():
        rule = bounds(Stratum, key)
        if key == "canal_water_depth_m":  # the scenario refuses a negative one in words of its own
            rule = Between(0, rule.high)
        entries.append(entry(key, rule, unit))
    for key, options in _STRATUM_CHOICES.items():
        words = [say(f"{key}.{option}") for option in options]
        entries.append(entry(key, OneOf(words), width=22))
    entries.append(entry("crop", OneOf(CROP_NAMES), width=26))
    entries.append(entry("blocked", _yes_or_no(say)))
    entries.append(entry("blocked_share", bounds(Stratum, "blocked_share"), "fraction"))
    return entries


def _stratum_faults(entries: list[SheetColumn]) -> Formula:
    broken = [breaks(here(entry.key), entry.rule) for entry in entries if entry.rule is not None]
    unusable = OR(
        here("land_cover").equals(BLANK),
        here("area_ha").equals(BLANK),
        N(here("drained_year")) > START_YEAR,
    )
    served_twice = AND(EVEN_SHARE.differs_from(1), SERVED_BANDS > 0)
    return added([*broken, IF(unusable, 1, 0), IF(served_twice, 1, 0)])


def _stratum_row(number: int, stratum: Stratum, say: Say) -> SheetRow:
    row: SheetRow = {
        "number": number,
        "name": stratum.name,
        "land_cover": stratum.land_cover,
        "blocked": yes_no(stratum.blocked, say),
        "faults": 0,
        "sources": _sources(stratum, say),
    }
    if stratum.blocked_bands is None:
        row["blocked_share"] = stratum.blocked_share
    for key in (*_STRATUM_NUMBERS, *_NOT_IN_FORMULAS):
        row[key] = getattr(stratum, key)
    for key in ("crop", *_STRATUM_CHOICES):
        option = getattr(stratum, key)
        if option is not None:
            row[key] = say(f"{key}.{option}")
    return row


def _sources(stratum: Stratum, say: Say) -> str:
    """A line for each source, led by the inputs that came from it."""
    labels: dict[str, list[str]] = {}
    for key in inputs.given(stratum):
        source = inputs.source_of(stratum, key, say)
        if source in ("", say("inputs.yours")):  # the reader is not the one who entered it
            source = say("audit.no_source")
        labels.setdefault(source, []).append(say(f"key.{key}"))
    return "\n".join(f"{'; '.join(names)}: {source}" for source, names in labels.items())

"""For each pattern of text key, the values that its fields can take.

A pattern needs no row where its own file spells the values out, in a loop or a conditional.
"""

import ast
from itertools import product
from pathlib import Path
from typing import get_args

from peatdash import field
from peatdash.field.chambers import closures
from peatdash.field.chambers import units as chamber_units
from peatdash.field.dipwells.depths import SIGNS as DEPTH_SIGNS
from peatdash.field.subsidence.poles import MEASURES
from peatdash.field.towers import units as tower_units
from peatdash.field.towers.balance import SIGNS as FLUX_SIGNS
from peatdash.field.trees.equations import EQUATIONS
from peatdash.field.trees.stock import ROOTS
from peatdash.field.trees.tally import QUADRATS
from peatdash.formats import checked
from peatdash.formats.gis.values import ShapeKind
from peatdash.formats.tables.columns import ValueKind
from peatdash.formats.tables.delimited import SEPARATORS
from peatdash.formats.tables.reading import Mark, Order, RowsUse
from peatdash.model import notes, settings
from peatdash.model.blocking import costs
from peatdash.model.blocking import notes as blocking_notes
from peatdash.model.comparison import GAP_PARTS
from peatdash.model.estate.emissions import METHODS
from peatdash.model.estate.inputs import Block, Estate
from peatdash.model.landscape import choices
from peatdash.model.pathways import land_use
from peatdash.model.plan import notes as plan_notes
from peatdash.model.presets import PRESETS
from peatdash.model.scenario import ASSUMED, HOTSPOTS, MAPPED, Stratum
from peatdash.present.blocking.uncertainty import kind_of_source
from peatdash.present.estate.emissions import GASES as ESTATE_GASES
from peatdash.present.exercises import CHOICES, EXERCISES
from peatdash.present.pathways.side_by_side import SOURCE_COLOURS
from peatdash.reports import documents
from peatdash.science import errors, gases, hergoualch, ipcc, kfcp, warren
from peatdash.science.dams import LiftLengths
from peatdash.science.factors import factor_rows
from peatdash.science.pilot import Obstacle
from peatdash.science.plantation import SUBSIDENCE_RELATIONS
from peatdash.science.rewetting import LEVELS
from peatdash.science.transitions import TRANSITIONS
from peatdash.text.say import catalogue
from peatdash.ui import shell, workshop
from peatdash.ui.blocking import tabs as blocking_tabs
from peatdash.ui.estate import tabs as estate_tabs
from peatdash.ui.kit.table_input import FORMS
from tests.support.scenarios import assessed

_NOTE_MODULES = (notes, blocking_notes, plan_notes)


def _words(text):
    """For values that the code passes from one function to another, with no constant."""
    return text.split()


def _except(values, left_out):
    return [value for value in values if value not in left_out]


def _keywords(model, key):
    return get_args(model.model_fields[key].annotation)


def _note_codes():
    source = "".join(Path(module.__file__).read_text("utf-8") for module in _NOTE_MODULES)
    tree = ast.parse(source)
    yielded = [node.value for node in ast.walk(tree) if isinstance(node, ast.Yield)]
    return [ast.literal_eval(pair.elts[0]) for pair in yielded]


def _terms():
    """A glossary's entries are whichever the catalogue holds, and each needs both its halves."""
    halves = [key.rpartition(".") for key in catalogue()]
    return {entry for entry, _, half in halves if half in ("term", "text") and "." in entry}


def _columns(kind):
    """The labels that a kind's columns carry. Importing the kind fails if one is missing."""
    prefix = f"{kind}.column."
    labels = [column.label for column in field.kind(kind).columns]
    own = [key for key, entry in catalogue().items() if key.startswith(prefix) and entry in labels]
    return [key.removeprefix(prefix) for key in own]


_OPTIONS = [(kind, option) for kind in field.KINDS for option in field.kind(kind).options]
_SETTINGS = (
    settings.Project,
    settings.Reference,
    settings.Accounting,
    settings.Uncertainty,
    settings.Costs,
    settings.Goal,
)
_RATES = _keywords(Estate, "subsidence_rate")
_PLANS = _except(_keywords(Block, "plan"), ["keep"])
_OWN_ERRORS = ("depth", "lift", "lift_length", "canal")
_ROW_EDITORS = ("strata_table", "estate.grid")
_EQUATIONS = _words("depth distance plantation spacing subsidence fire ipcc_fire adjusting")
_CHAMBER_FLAGS = ["poor_fit", "long", *(f"assumed_{key}" for key in closures.AIR)]
_WELL_FLAGS = _words("part_year gaps stuck too_deep spikes flooded")
_POLE_FLAGS = _words("too_short no_pair brief jump fast rising reset step")
_GRIDS = _words(
    "settings strata fires bands factors oxidation ledger levels held_strata held classes blocks"
    " crops profile working dams cropland canals cells plan"
)

_SCENARIO = {
    "*.*": [
        *product(["canal_layout"], _keywords(Stratum, "canal_layout")),
        *product(["converted_from"], _words("forest cleared")),
        *product(["currency"], _keywords(settings.Costs, "currency")),
    ],
    "cover.*": kfcp.CLASSES,
    "cover_help.*": kfcp.CLASSES,
    "crop.*": ipcc.CROPS,
    "gwp.*": [name for name in gases.GWP_SETS if "_" in name],  # the others are shown as they are
    "key.*": [
        *_words("start_year years"),
        *_except(Stratum.model_fields, ["sources", "map_part"]),
        *(key for table in _SETTINGS for key in table.model_fields),
    ],
    "lever.more_*": _words("water fire stratum project"),
    "lever.no_canals.*": _except(kfcp.CLASSES, kfcp.CANAL_CLASSES),
    "lever.no_water_table.*": _except(kfcp.CLASSES, kfcp.PEAK_CLASSES),
    "map.note.*": _words("no_location merged dense not_to_scale"),
    "note.*": _note_codes(),
    "page.*": shell.PAGES,
    "plan.budget_example.*": _keywords(settings.Costs, "currency"),
    "page_group.*": _except(shell.GROUPS, ["plan"]),
    "preset.*": PRESETS,
    "problem.*": [*checked._PROBLEMS.values(), "unusable"],
    "route.*": assessed("D").routes,
    "source.*": [MAPPED, HOTSPOTS, ASSUMED],
    "unit.*": _words("t t_yr t_ha t_ha_yr t_ha_fire"),
}
_BLOCKING = {
    "alternatives.row.*": _words(
        "emitted dams range capped ceiling cropland prevention count cost per_tonne"
    ),
    "answer.land.*": _words("burnt forest cropped"),
    "cost.case.*": LiftLengths._fields,
    "goal.most.*": _words("dams cropland"),
    "goal.needs.*": _words("dams cropland"),
    "levels.case.*": LiftLengths._fields,
    "section.none.*": _except(kfcp.CLASSES, kfcp.PEAK_CLASSES),
    "cost.part.*": costs.PARTS,
    "gap.*": GAP_PARTS,
    "gap.why.*": GAP_PARTS,
    "gas.*": [*gases.LAND_SOURCES, *gases.FIRE_SOURCES],
    "level.*": LEVELS,
    "level_story.*": LEVELS,
    "tab.*": blocking_tabs.TABS,
    "uncertainty.how.*": map(kind_of_source, [*_OWN_ERRORS, *errors.sources()]),
    "uncertainty.source.*": _OWN_ERRORS,
}
_PATHWAYS = {
    "action.*": TRANSITIONS,
    "budget.flux.*": hergoualch.FLUXES,
    "budget.fluxes.fire.*": hergoualch.PLANTATIONS,
    "budget.pool.*": hergoualch.POOLS,
    "land_use.*": hergoualch.LAND_USES,
    "pathway.name.*": [name for preset in land_use.PRESETS.values() for name in preset.pathways],
    "pathway.preset.*": land_use.PRESETS,
    "sources.*.term": SOURCE_COLOURS,
}
_ESTATE = {
    "estate.*": _words("take give"),
    "estate.column.*": _except(Block.model_fields, _words("area_ha crop peat_depth_m plan")),
    "estate.gas.*": ESTATE_GASES,
    "estate.group.*": _words("relations factors roots"),
    "estate.key.*": _except(Estate.model_fields, _words("illustrative rewetted_depth_m blocks")),
    "estate.method.*": METHODS,
    "estate.rate.*": _RATES,
    "estate.rate_note.*": _RATES,
    "estate.rate_option.*": ["measured", *SUBSIDENCE_RELATIONS],
    "estate.screen.*": _words("reached within beyond peat_first no_estimate retired"),
    "estate.tab.*": estate_tabs.TABS,
    "estate.why.*": [*_PLANS, *_words("take give")],
}
_LANDSCAPE = {
    "gis.kind.*": get_args(ShapeKind),
    "landscape.*": [choices.NOT_PEAT, choices.UNKNOWN],
    "landscape.about.*": choices.ROLES,
    "landscape.ask.*": _words("crs layer"),
    "landscape.cover.*": [
        choices.NO_FACTOR,
        *(cover.replace("/", "") for cover in choices.COVERS if "/" in cover),
    ],
    "landscape.depth_unit.*": choices.DEPTH_UNITS,
    "landscape.field.*": choices.PURPOSES,
    "landscape.layer.*": _words("land units canals"),
    "landscape.role.*": choices.ROLES,
    "map_layer.served.*": [*choices.PURPOSES, *_words("unit least_depth")],
    "map_layer.what.*": _except(choices.ROLES, choices.RASTERS),
}
_TABLES = {
    "*.download_*": product(_ROW_EDITORS, FORMS),
    "*.grid_help": _ROW_EDITORS,
    "*.present": _ROW_EDITORS,
    "strata_table.example_*": _words("forest burnt estate"),
    "table.not_*": _except(get_args(ValueKind), ["text"]),
    "table_input.*": [
        "hidden_rows",
        "total_rows",
        "marked_rows",
        *get_args(RowsUse),
        *get_args(Mark),
        *get_args(Order),
        *_words("sheet header_row encoding decimal date_order"),
    ],
    "table_input.by_*": SEPARATORS.values(),
}
_FIELD = {
    "*.choice.*.*": [
        (kind, option.key, choice) for kind, option in _OPTIONS for choice in option.choices
    ],
    "*.column.*": [(kind, key) for kind in field.KINDS for key in _columns(kind)],
    "*.intro": field.KINDS,
    "*.option.*": [(kind, option.key) for kind, option in _OPTIONS],
    "*.title": field.KINDS,
    "chambers.caveat.*": _CHAMBER_FLAGS,
    "chambers.choice.*.*": [
        (key, choice) for key, options in chamber_units.CHOICES.items() for choice in options
    ],
    "chambers.choice.concentration_unit.*": chamber_units.CHOICES["concentration_unit"],
    "chambers.choice.time_unit.*": chamber_units.CHOICES["time_unit"],
    "chambers.column.*": _columns("chambers"),
    "chambers.flag.*": _CHAMBER_FLAGS,
    "chambers.lacking.*": chamber_units.CHOICES,
    "chambers.choice.gas.*": _words("co2 ch4 n2o"),
    "cores.choice.equation.*": warren.EQUATIONS,
    "cores.column.*": _columns("cores"),
    "cores.out.*": _words("depths too_deep density carbon no_density open below repeated"),
    "dipwells.check.*": _WELL_FLAGS,
    "dipwells.flag.*": _WELL_FLAGS,
    "dipwells.sign.*": DEPTH_SIGNS,
    "field.command.*": field.KINDS,
    "litter.column.*": _columns("litter"),
    "litter.option.*": [option.key for option in field.kind("litter").options],
    "litter.pool.*": _words("litter understorey"),
    "pilot.add.*": get_args(Obstacle),
    "pilot.column.*": _columns("pilot"),
    "pilot.head.*": _words("before after rise fitted"),
    "pilot.why.*": get_args(Obstacle),
    "planner.*": _words("precision confidence"),
    "subsidence.check.*": _POLE_FLAGS,
    "subsidence.flag.*": _POLE_FLAGS,
    "subsidence.measure.*": MEASURES,
    "towers.choice.*_unit.*": [
        (column, unit) for column, units in tower_units.CHOICES.items() for unit in units
    ],
    "towers.choice.*.*": [
        (option.key, choice) for option in field.kind("towers").options for choice in option.choices
    ],
    "towers.column.*": _columns("towers"),
    "towers.sign.*": [*FLUX_SIGNS, "unstated", "by_header"],
    "trees.check.*": _words("accepted rejected too_few computed"),
    "trees.choice.areas.*": QUADRATS,
    "trees.choice.equation.*": EQUATIONS,
    "trees.choice.roots.*": ROOTS,
    "trees.lacks.*": _words("height_m wood_density"),
}
_METHODS = {
    "*.term": _terms(),
    "*.text": _terms(),
    "basis.*": [factor.basis for factor in factor_rows().values()],
    "equation.*.name": _EQUATIONS,
    "equation.*.valid": _EQUATIONS,
    "validation.origin.*": _words(
        "untested own own_on_published own_on_second_hand own_and_pinned second_hand"
    ),
    "factor_table.*": [factor.table for factor in factor_rows().values()],
    "measure.*": [
        "yr",
        "fire",
        "fraction",
        "count",
        "ratio",
        "cm3",
        "t dm",
    ],  # the rest need no words
    "spread.*": [factor.spread for factor in factor_rows().values() if factor.spread],
}
_WORKSHOP = {
    "exercise.*.*": product(EXERCISES, CHOICES),
    "exercise.*.next": EXERCISES,
    "exercise.*.question": EXERCISES,
    "exercise.*.title": EXERCISES,
    "workshop.*": workshop.TABS,
}
_REPORTS = {
    "audit.blank.*": [
        *_words("start_year years tier3_fire_density head_per_dam_m slope_m_km canal_length_km"),
        *_except(settings.Project.model_fields, ["erosion_reduction", "lift_length_source"]),
    ],
    "audit.case.*": _words("low middle high"),
    "audit.cropland.*": _words("before after avoided"),
    "audit.relation.*": _words("burnt couwenberg"),
    "audit.column.*": _words(
        "number published range second_hand local local_source key later peak typical a b burnt_a"
        " burnt_b k x0 fire_1 fire_2 fire_3 place geometry natural scale level depth deepest"
        " ceiling edge lift peak_left burnt stock driver present fire_number cover_then in_peak"
        " event added ipcc_fire drained_years peak_years forest_years kfcp_total ipcc_total whole"
        " next_fire elapsed counted ramp departs band_counted band_rest rest_depth served"
        " served_bands served_depth whole_depth peat_edge bands_area target wet_crop hectares"
        " served_ha loss estimate canal crest head rise base per_depth per_lift half near far split"
        " lifted_later panel position weight mark start end lifted period_fire"
        " unmapped in_plan terrain_share terrain_slope needed"
    ),
    "audit.column.band_*": _words("natural lift"),
    "audit.held.*": _words(
        "chance unburnt once depth a rate expected sum deep oxidation fire b burnt_line"
        " base per_depth per_lift"
    ),
    "audit.note.*": _GRIDS,
    "audit.sheet.*": [*_GRIDS, *_words("summary estate pathways costs target_met")],
    "audit.status.*": _words("inputs live fixed"),
    "audit.total.*": _words(
        "reference project avoided_oxidation avoided_fire avoided no_action low"
        " middle high ceiling cropland_low cropland_high"
    ),
    "report.*": documents.KINDS,
    "report.*_about": documents.KINDS,
    "word.*": _words("reference project avoided oxidation fire"),
}

FAMILIES = {
    pattern: list(values)
    for topic in (
        _SCENARIO,
        _BLOCKING,
        _PATHWAYS,
        _ESTATE,
        _LANDSCAPE,
        _TABLES,
        _FIELD,
        _METHODS,
        _WORKSHOP,
        _REPORTS,
    )
    for pattern, values in topic.items()
}

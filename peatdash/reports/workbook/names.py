"""What the formulas call the sheets, the named cells, and the tests that several sheets make."""

from peatdash.reports.workbook.formula import (
    COUNTIF,
    COUNTIFS,
    IF,
    ISNUMBER,
    OR,
    DefinedName,
    SheetCells,
    Worded,
    factor,
    here,
)

STRATA = SheetCells("strata")
FIRES = SheetCells("fires")
BANDS = SheetCells("bands")
OXIDATION = SheetCells("oxidation")
HELD_STRATA = SheetCells("held_strata")
HELD_YEARS = SheetCells("held")
CLASSES = SheetCells("classes")
CROPS = SheetCells("crops")
PROFILE = SheetCells("profile")
WORKING = SheetCells("working")
CANALS = SheetCells("canals")
CELLS = SheetCells("cells")
DAMS = SheetCells("dams")
PLAN = SheetCells("plan")
CROPLAND = SheetCells("cropland")


def setting(key: str) -> DefinedName:
    return DefinedName(f"in_{key}")


def result_name(key: str) -> DefinedName:
    return DefinedName(f"out_{key}")


def factor_name(key: str) -> DefinedName:
    return DefinedName(key.replace(".", "_"))


def case_name(key: str, case: str) -> DefinedName:
    """The low or the high end of a factor whose range is three cases."""
    return factor_name(f"{key}.{case}")


START_YEAR = setting("start_year")
YEARS = setting("years")
TARGET = setting("water_table_target_m")
CROPLAND_TARGET = setting("cropland_target_m")
LIFT_LENGTH = setting("lift_length_m")
STEP = setting("head_per_dam_m")
SLOPE = setting("slope_m_km")
CANAL_LENGTH = setting("canal_length_km")
REACH = setting("reach_m")
RAMP_YEARS = setting("ramp_years")
FIRE_REDUCTION = setting("fire_reduction")
TIER3_DENSITY = setting("tier3_fire_density")
INPUT_FAULTS = DefinedName("input_faults")
CROP_NAMES = DefinedName("crop_names")
CHECK = DefinedName("check")
TARGET_MET_CHECK = DefinedName("check_target_met")

YES = Worded("word.yes")
NO = Worded("word.no")
BY_BANDS = Worded("route.distance_bands")
BY_SPACING = Worded("route.canal_spacing")
BY_DISTANCE = Worded("route.canal_distance")
UNIFORM = Worded("audit.uniform")

STRATUM_NUMBER = here("number")
PEAK_YEARS = factor("limit.peak_years")
IS_GRID = STRATA["canal_layout"].equals(Worded("canal_layout.grid"))
HAS_BANDS = COUNTIF(BANDS.column("number"), STRATUM_NUMBER) > 0
# These two are #N/A while an input is faulty, and so is all that asks them.
IS_C_OR_D = OR(PROFILE["place"].equals(3), PROFILE["place"].equals(4))
IS_CROPPED = PROFILE["place"].equals(5)
IS_LEFT_OUT = STRATA["blocked"].equals(NO)
EVEN_SHARE = IF(ISNUMBER(STRATA["blocked_share"]), STRATA["blocked_share"], 1)
# How many of the stratum's bands have their served area filled in, be it with 0.
SERVED_BANDS = COUNTIFS(BANDS.column("number"), STRATUM_NUMBER, BANDS.column("served"), ">=0")

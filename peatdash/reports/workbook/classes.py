"""What follows from the factors for each class and crop, and how other sheets read it."""

from peatdash.model.scenario import Scenario
from peatdash.reports.workbook.formula import (
    CHOOSE,
    EXP,
    IF,
    INDEX,
    MATCH,
    MAX,
    MIN,
    NOT,
    OR,
    CellAt,
    Formula,
    LocalMark,
    as_carbon,
    factor,
)
from peatdash.reports.workbook.grid import (
    FOUR,
    PER_HA,
    PER_YEAR,
    TEXT,
    TWO,
    FormulaCell,
    Sheet,
    SheetColumn,
    SheetRow,
)
from peatdash.reports.workbook.names import CLASSES, CROPS, PROFILE, STRATA, TIER3_DENSITY, YES
from peatdash.science import ipcc, kfcp
from peatdash.science.factors import Factors
from peatdash.text import Say

_FIRE_RANKS = (1, 2, 3)  # the third stands for every later fire
_BURN_PROPERTIES = ("kfcp.burn_density", "kfcp.burn_carbon_fraction", "kfcp.combustion")
_CM_PER_M = 100


def place_of(cover: Formula) -> Formula:
    """1 for class A, up to 5 for class E."""
    return MATCH(cover, CLASSES.column("cover"), 0)


def of_class(key: str, place: Formula = PROFILE["place"]) -> Formula:
    """A value for the class of this row's stratum, or else for the class at `place`."""
    return INDEX(CLASSES.column(key), place)


def in_class(cover: str, key: str) -> Formula:
    return CellAt(CLASSES.sheet, key, kfcp.CLASSES.index(cover))


def loss_in_class(cover: str, depth: Formula) -> Formula:
    return in_class(cover, "a") * depth + in_class(cover, "b")


def floored(loss: Formula, depth: Formula) -> Formula:
    """Class E never loses less than class D's line."""
    return MAX(loss, IF(STRATA["land_cover"].equals("E"), loss_in_class("D", depth), 0))


def crop_factor() -> Formula:
    """IPCC's, for a stratum that names its crop."""
    return INDEX(CROPS.column("ipcc"), MATCH(STRATA["crop"], CROPS.column("crop"), 0))


def fire_factor(fire_number: Formula) -> Formula:
    by_rank = [of_class(f"fire_{rank}") for rank in _FIRE_RANKS]
    return CHOOSE(MIN(fire_number, len(by_rank)), *by_rank)


def sheet(scenario: Scenario) -> Sheet:
    columns = [
        SheetColumn("cover", label="key.land_cover"),
        SheetColumn("later", PER_YEAR, TWO),
        SheetColumn("peak", PER_YEAR, TWO),
        SheetColumn("typical", "m", TWO),
        SheetColumn("a", f"{PER_YEAR}/m", TWO),
        SheetColumn("b", PER_YEAR, TWO),
        SheetColumn("burnt_a", f"{PER_YEAR}/m", TWO),
        SheetColumn("burnt_b", PER_YEAR, TWO),
        SheetColumn("k", "m", FOUR),
        SheetColumn("x0", "m", TWO),
        *(SheetColumn(f"fire_{rank}", PER_HA, TWO) for rank in _FIRE_RANKS),
    ]
    tier3 = scenario.accounting.tier3_fire_density
    rows = [_row(scenario.factors, cover, tier3=tier3) for cover in kfcp.CLASSES]
    return Sheet("classes", "live", columns, rows, frozen=1)


def _row(f: Factors, cover: str, *, tier3: bool) -> SheetRow:
    row: SheetRow = {
        "cover": cover,
        "later": _copied(f, f"kfcp.oxidation.{cover}"),
        "peak": _copied(f, f"kfcp.peak.{cover}"),
        "typical": 0.0 if cover == "A" else _copied(f, f"kfcp.mean_depth.{cover}"),
    }
    row["a"], row["b"] = _depth_line(f, cover)
    row["burnt_a"], row["burnt_b"] = _burnt_depth_line(f, cover)
    if cover in kfcp.CANAL_CLASSES:
        row["k"], row["x0"] = _drawdown(f, cover)
    for rank in _FIRE_RANKS:
        row[f"fire_{rank}"] = _fire(f, cover, rank, tier3=tier3)
    return row


def _copied(f: Factors, key: str) -> FormulaCell:
    return FormulaCell(factor(key), f[key])


def _depth_line(f: Factors, cover: str) -> tuple[FormulaCell | float, FormulaCell | float]:
    if cover in ("A", "B"):
        return 0.0, _copied(f, f"kfcp.oxidation.{cover}")
    if cover == "E":
        slope, _ = kfcp.depth_line(f, cover)
        return FormulaCell(as_carbon(factor("couwenberg.slope") * _CM_PER_M), slope), 0.0
    return _copied(f, f"kfcp.depth_slope.{cover}"), _copied(f, f"kfcp.depth_intercept.{cover}")


def _burnt_depth_line(f: Factors, cover: str) -> tuple[FormulaCell | float, FormulaCell | float]:
    """A fire turns classes B and C into D."""
    if cover == "B":
        return 0.0, _copied(f, "kfcp.oxidation.D")
    return _depth_line(f, "D" if cover == "C" else cover)


def _drawdown(f: Factors, cover: str) -> tuple[FormulaCell, FormulaCell]:
    """As `kfcp.drawdown`."""
    k, x0 = kfcp.drawdown(f, cover)
    slope = factor(f"kfcp.distance_slope.{cover}")
    rise = factor(f"kfcp.distance_intercept.{cover}") - factor(f"kfcp.depth_intercept.{cover}")
    k_cell = FormulaCell(slope / factor(f"kfcp.depth_slope.{cover}"), k)
    x0_cell = FormulaCell(EXP(rise / slope), x0)
    return k_cell, x0_cell


def _fire(f: Factors, cover: str, rank: int, *, tier3: bool) -> FormulaCell | float:
    if cover == "A":
        return 0.0
    if cover == "E":
        formula = _printed_or_derived("kfcp.fire.plantation", rank=2)
    else:
        formula = _printed_or_derived(f"kfcp.fire.{rank}", rank)
    return FormulaCell(formula, kfcp.fire_factor(f, cover, rank, tier3=tier3))


def _printed_or_derived(printed: str, rank: int) -> Formula:
    """As `kfcp.fire_factor`: the printed value, until a depth or a peat property is replaced."""
    depth = f"kfcp.burn_depth.{rank}"
    reasons_to_derive = [_is_local(key) for key in (depth, *_BURN_PROPERTIES)]
    density = factor("kfcp.burn_density")
    if rank == 3:
        denser = TIER3_DENSITY.equals(YES)
        reasons_to_derive.append(denser)
        density = IF(denser, factor("kfcp.burn_density_tier3"), density)
    derived = (
        factor(depth)
        * density
        * factor("kfcp.burn_carbon_fraction")
        * factor("kfcp.combustion")
        * kfcp.T_HA_M_PER_G_CM3
    )
    return IF(OR(_is_local(printed), NOT(OR(*reasons_to_derive))), factor(printed), derived)


def _is_local(key: str) -> Formula:
    return LocalMark(key).equals(YES)


def crops(f: Factors, say: Say) -> Sheet:
    columns = [
        SheetColumn("crop", style=TEXT, label="key.crop", width=50),
        SheetColumn("ipcc", PER_YEAR, TWO, label="route.ipcc", width=24),
    ]
    rows: list[SheetRow] = [
        {"crop": say(f"crop.{crop}"), "ipcc": _copied(f, f"ipcc.co2.{crop}")} for crop in ipcc.CROPS
    ]
    return Sheet("crops", "live", columns, rows, frozen=1)

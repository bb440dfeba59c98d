"""Every factor with its source, and what follows from the factors for each class and crop."""

from collections.abc import Container

from peatdash.model.scenario import Scenario
from peatdash.model.settings import override_bounds, replaceable
from peatdash.reports.workbook.book import factor_name
from peatdash.reports.workbook.grid import (
    FOUR,
    PER_HA,
    PER_YEAR,
    TEXT,
    TWO,
    Formula,
    InputCell,
    Row,
    Sheet,
    SheetColumn,
    between,
)
from peatdash.reports.workbook.inputs import yes_no
from peatdash.science import ipcc, kfcp
from peatdash.science.factors import Factors, factor_rows
from peatdash.text import Say

IPCC_FIRE = "{ipcc.fuel.wildfire}*{ipcc.smoke.co2_c}/1000"
PEAT_CARBON = f"{{kfcp.bulk_density}}*{{kfcp.carbon_fraction}}*{kfcp.T_HA_M_PER_G_CM3}"
_BURN_PROPERTIES = ("kfcp.burn_density", "kfcp.burn_carbon_fraction", "kfcp.combustion")


def factors(scenario: Scenario, say: Say, used: Container[str]) -> Sheet:
    """`used` holds the factors that some formula reads. Only those are input cells."""
    own = {override.factor: override.source for override in scenario.overrides}
    free, rows = set(replaceable()), []
    for key, factor in factor_rows().items():
        value = scenario.factors[key]
        if key in used:
            ends = override_bounds(key) if key in free else (factor.value, factor.value)
            value = InputCell(value, between(*ends), factor_name(key), locked=key not in free)
        row: Row = {
            "key": key,
            "label": factor.label[say.language],
            "value": value,
            "unit": say.measure(factor.unit),
            "published": factor.value,
            "range": factor.spread
            and say(f"spread.{factor.spread}", low=factor.low, high=factor.high),
            "basis": say(f"basis.{factor.basis}"),
            "source": say.source(factor.source),
            "second_hand": yes_no(factor.second_hand, say),
            "local": yes_no(key in own, say),
            "local_source": own.get(key),
            "faults": 0,
        }
        rows.append(row)
    local = "IF(OR([value]<>[published],[local_source]<>\"\"),'word.yes','word.no')"
    columns = [
        SheetColumn("label", style=TEXT, label="methods.head.factor", width=52),
        SheetColumn("value", label="audit.column.in_force", width=12),
        SheetColumn("unit", style=TEXT, label="word.unit", width=18),
        SheetColumn("published", width=12),
        SheetColumn("range", style=TEXT, width=30),
        SheetColumn("basis", style=TEXT, label="methods.head.basis", width=26),
        SheetColumn("source", style=TEXT, label="word.source", width=46),
        SheetColumn("second_hand", width=10),
        SheetColumn("local", formula=local, width=10),
        SheetColumn("local_source", style=TEXT, width=28),
        SheetColumn("key", style=TEXT, width=32),
        SheetColumn("faults", formula="IF(ISNUMBER([value]),0,1)"),
    ]
    return Sheet("factors", "inputs", columns, rows, frozen=1)


def _fire(rank: int, printed: str) -> str:
    """As `kfcp.fire_factor`: the printed value, until a depth or a peat property is replaced."""
    depth = f"kfcp.burn_depth.{rank}"
    reasons = ",".join(f"{{?{key}}}" for key in (depth, *_BURN_PROPERTIES))
    density = "{kfcp.burn_density}"
    if rank == 3:
        denser = "in_tier3_fire_density='word.yes'"
        reasons += f",{denser}"
        density = f"IF({denser},{{kfcp.burn_density_tier3}},{density})"
    burnt = f"{{{depth}}}*{density}*{{kfcp.burn_carbon_fraction}}*{{kfcp.combustion}}"
    return (
        f"IF(OR({{?{printed}}},NOT(OR({reasons}))),{{{printed}}},{burnt}*{kfcp.T_HA_M_PER_G_CM3})"
    )


def _line(f: Factors, cover: str) -> tuple[Formula | float, Formula | float]:
    if cover in ("A", "B"):
        return 0.0, _factor(f, f"kfcp.oxidation.{cover}")
    if cover == "E":
        return Formula("{couwenberg.slope}*100*12/44", kfcp.depth_line(f, cover)[0]), 0.0
    return _factor(f, f"kfcp.depth_slope.{cover}"), _factor(f, f"kfcp.depth_intercept.{cover}")


def _factor(f: Factors, key: str) -> Formula:
    return Formula(f"{{{key}}}", f[key])


def _class(f: Factors, cover: str, *, tier3: bool) -> Row:
    row: Row = {
        "cover": cover,
        "later": _factor(f, f"kfcp.oxidation.{cover}"),
        "peak": _factor(f, f"kfcp.peak.{cover}"),
        "typical": 0.0 if cover == "A" else _factor(f, f"kfcp.mean_depth.{cover}"),
    }
    row["a"], row["b"] = _line(f, cover)
    row["burnt_a"], row["burnt_b"] = _line(f, "D" if cover == "C" else cover)
    if cover == "B":
        row["burnt_b"] = _factor(f, "kfcp.oxidation.D")
    if cover in kfcp.CANAL_CLASSES:
        k, x0 = kfcp.drawdown(f, cover)
        slope = f"{{kfcp.distance_slope.{cover}}}"
        rise = f"{{kfcp.distance_intercept.{cover}}}-{{kfcp.depth_intercept.{cover}}}"
        row["k"] = Formula(f"{slope}/{{kfcp.depth_slope.{cover}}}", k)
        row["x0"] = Formula(f"EXP(({rise})/{slope})", x0)
    for rank in (1, 2, 3):
        text = (
            _fire(2, "kfcp.fire.plantation") if cover == "E" else _fire(rank, f"kfcp.fire.{rank}")
        )
        value = kfcp.fire_factor(f, cover, rank, tier3=tier3)
        row[f"fire_{rank}"] = 0.0 if cover == "A" else Formula(text, value)
    return row


def classes(scenario: Scenario) -> Sheet:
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
        *(SheetColumn(f"fire_{rank}", PER_HA, TWO) for rank in (1, 2, 3)),
    ]
    tier3 = scenario.accounting.tier3_fire_density
    rows = [_class(scenario.factors, cover, tier3=tier3) for cover in kfcp.CLASSES]
    return Sheet("classes", "live", columns, rows, frozen=1)


def crops(f: Factors, say: Say) -> Sheet:
    columns = [
        SheetColumn("crop", style=TEXT, label="key.crop", width=50),
        SheetColumn("ipcc", PER_YEAR, TWO, label="route.ipcc", width=24),
    ]
    rows: list[Row] = [
        {"crop": say(f"crop.{crop}"), "ipcc": _factor(f, f"ipcc.co2.{crop}")} for crop in ipcc.CROPS
    ]
    return Sheet("crops", "live", columns, rows, frozen=1)

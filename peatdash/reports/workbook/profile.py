"""The depth of the water across each stratum, and the project's lift: `model.profile` in formulas.

Depth at x is `scale` × k ln(x0/x) + `level`. The lift is the same curve with x0 moved in to the
lift's edge, so one closed form gives the area mean of both.
"""

from math import exp, isfinite

from peatdash.model.blocking.profile import Profile, geometry
from peatdash.model.scenario import Scenario, Stratum
from peatdash.reports.workbook.factors import PEAT_CARBON
from peatdash.reports.workbook.grid import (
    FOUR,
    NAME,
    NUMBER,
    PER_HA,
    SPARE_ROWS,
    TWO,
    Row,
    Sheet,
    SheetColumn,
    between,
)
from peatdash.science import kfcp
from peatdash.science.ledger import peak_years_left
from peatdash.text import Say

FAULTS = "+".join(
    f"SUM([{sheet}.faults:])" for sheet in ("settings", "strata", "fires", "bands", "factors")
)
GEOMETRIES = {
    "distance_bands": "route.distance_bands",
    "canal_spacing_m": "route.canal_spacing",
    "canal_distance_m": "route.canal_distance",
    None: "audit.uniform",
}
IS_GRID = "[strata.canal_layout]='canal_layout.grid'"
_NEAR = "{limit.nearest_distance}"
_STEEPEST = 700  # past this, EXP leaves the range of a number


def of_class(key: str, place: str = "[profile.place]") -> str:
    return f"INDEX([classes.{key}:],{place})"


def depth_at(distance: str, k: str = "[profile.k]", x0: str = "[profile.x0]") -> str:
    return f"{k}*LN(MAX(1,{x0}/MAX({distance},{_NEAR})))"


def spacing_mean(grid: str, x0: str = "[profile.x0]") -> str:
    """As `kfcp.mean_depth_for_spacing`."""
    half = "([strata.canal_spacing_m]/2)"
    near = f"MIN({_NEAR},{half})"
    far = f"MAX(MIN({x0},{half}),{near})"
    weight = f"IF({grid},2-({far}+{near})/(2*{half}),1)"
    return f"({depth_at(half, x0=x0)}+[profile.k]*({far}-{near})/{half}*{weight})"


def bands_mean(key: str) -> str:
    areas = "SUMIFS([bands.area:],[bands.number:],[number])"
    return f"SUMPRODUCT(--([bands.number:]=[number]),[bands.area:],[bands.{key}:])/{areas}"


def _by_geometry(bands: str, spacing: str, otherwise: str) -> str:
    return (
        f"IF([geometry]='route.distance_bands',{bands},"
        f"IF([geometry]='route.canal_spacing',{spacing},{otherwise}))"
    )


def _columns() -> list[SheetColumn]:
    given, uniform = "[strata.water_table_depth_m]", "[geometry]='audit.uniform'"
    placed = (
        "IF(NOT(ISNUMBER([k])),'audit.uniform',"
        "IF(COUNTIF([bands.number:],[number])>0,'route.distance_bands',"
        "IF(ISNUMBER([strata.canal_spacing_m]),'route.canal_spacing',"
        "IF(ISNUMBER([strata.canal_distance_m]),'route.canal_distance','audit.uniform'))))"
    )
    at_distance = f"IF({uniform},0,{depth_at('[strata.canal_distance_m]')})"
    level = (
        f"IF([place]=1,0,IF(ISNUMBER({given}),IF([natural]>0,0,MAX({given},0)),"
        f"IF({uniform},{of_class('typical')},0)))"
    )
    ceiling = (
        "IF(OR(NOT(ISNUMBER(in_water_table_target_m)),[strata.blocked]='word.no'),'',"
        f"IF(OR({uniform},NOT(ISNUMBER(in_reach_m))),in_water_table_target_m,"
        f"MAX(in_water_table_target_m,[scale]*{depth_at('in_reach_m')}+[level])))"
    )
    edge = (
        "IF(AND([geometry]='route.canal_spacing',[scale]>0,ISNUMBER([ceiling])),"
        f"[x0]*EXP(-MIN([ceiling]/([scale]*[k]),{_STEEPEST})),'')"
    )
    even = "MAX(0,[depth]-[ceiling])"
    spaced = f"IF([scale]>0,[scale]*{spacing_mean(IS_GRID, '[edge]')},{even})"
    lift = f"IF(ISNUMBER([ceiling]),{_by_geometry(bands_mean('lift'), spaced, even)},0)"
    in_bands = "SUMPRODUCT(MAX(([bands.number:]=[number])*([bands.area:]>0)*[bands.natural:]))"
    deepest = f"[scale]*{_by_geometry(in_bands, depth_at('0'), '[natural]')}+[level]"
    density = "[strata.carbon_density_kg_m3]"
    stock = (
        "IF(ISNUMBER([strata.peat_depth_m]),"
        f"[strata.peat_depth_m]*IF(ISNUMBER({density}),{density}*10,{PEAT_CARBON}),'')"
    )
    peak_left = (
        "IF(ISNUMBER([strata.drained_year]),"
        "MAX(0,[strata.drained_year]+{limit.peak_years}-in_start_year),0)"
    )
    burnt = (
        "MAX(COUNTIF([fires.number:],[number])+N([strata.earlier_fires]),"
        'IF([strata.land_cover]="D",1,0))'
    )
    place = "IF(input_faults>0,NA(),MATCH([strata.land_cover],[classes.cover:],0))"
    natural = _by_geometry(bands_mean("natural"), spacing_mean(IS_GRID), at_distance)
    scale = f"IF({uniform},0,IF(ISNUMBER({given}),IF([natural]>0,MAX({given},0)/[natural],0),1))"
    return [
        NUMBER,
        NAME,
        SheetColumn("place", formula=place),
        SheetColumn("k", "m", FOUR, f"IF(ISNUMBER({of_class('k')}),{of_class('k')},'')"),
        SheetColumn("x0", "m", TWO, f"IF(ISNUMBER([k]),{of_class('x0')},'')"),
        SheetColumn("geometry", formula=f"IF([place]>0,{placed})", width=26),
        SheetColumn("natural", "m", FOUR, natural),
        SheetColumn("scale", "", FOUR, scale),
        SheetColumn("level", "m", FOUR, level),
        SheetColumn("depth", "m", FOUR, "[scale]*[natural]+[level]"),
        SheetColumn("deepest", "m", FOUR, deepest),
        SheetColumn("ceiling", "m", FOUR, ceiling),
        SheetColumn("edge", "m", TWO, edge),
        SheetColumn("lift", "m", FOUR, lift),
        SheetColumn("peak_left", "yr", formula=peak_left),
        SheetColumn("burnt", formula=burnt),
        SheetColumn("stock", PER_HA, TWO, stock),
    ]


def _row(scenario: Scenario, number: int, stratum: Stratum, say: Say) -> Row:
    f, cover, key = scenario.factors, stratum.land_cover, geometry(stratum)
    profile = Profile(f, [stratum])
    field, unscaled = profile.field(scenario.project), {"water_table_depth_m": None}
    ceiling, scale = profile.ceiling_m(scenario.project).item(), profile.scale.item()
    natural = Profile(f, [stratum.model_copy(update=unscaled)]).mean_depth_m.item()
    row: Row = {
        "number": number,
        "name": stratum.name,
        "place": kfcp.CLASSES.index(cover) + 1,
        "geometry": say(GEOMETRIES[key]),
        "natural": natural if key else 0.0,
        "scale": scale,
        "level": profile.level.item(),
        "depth": profile.mean_depth_m.item(),
        "deepest": float((field.water.depth_m * (field.share > 0)).max()),
        "ceiling": ceiling if isfinite(ceiling) else None,
        "lift": float((field.water.lift_m * field.share).sum()),
        "peak_left": peak_years_left(f, stratum.drained_year, scenario.start_year),
        "burnt": stratum.fires_so_far,
        "stock": stratum.peat_depth_m and stratum.peat_depth_m * stratum.peat_carbon_tc_ha_m(f),
    }
    if cover in kfcp.CANAL_CLASSES:
        row["k"], row["x0"] = kfcp.drawdown(f, cover)
    if key == "canal_spacing_m" and scale > 0 and isfinite(ceiling):
        row["edge"] = row["x0"] * exp(-min(ceiling / (scale * row["k"]), _STEEPEST))
    return row


def profiles(scenario: Scenario, say: Say) -> Sheet:
    rows = [_row(scenario, number, each, say) for number, each in enumerate(scenario.strata, 1)]
    return Sheet("profile", "live", _columns(), rows)


def listed_columns(scenario: Scenario) -> list[SheetColumn]:
    """How a row of a list names its stratum."""
    name = "IF(ISNUMBER([number]),[strata.name@],'')"
    return [
        SheetColumn("number", rule=between(1, len(scenario.strata), whole=True), width=9),
        SheetColumn("name", style="", formula=name, label=NAME.label, width=NAME.width),
    ]


def listed_faults(entries: tuple[str, ...], wrong: str) -> SheetColumn:
    """A row of a list is either empty or complete, and belongs to a stratum that exists."""
    cells = ",".join(f"[{key}]" for key in ("number", *entries))
    formula = (
        f"IF(COUNTA({cells})=0,0,IF(COUNT({cells})<{len(entries) + 1},1,"
        f"IF(OR(COUNTIF([strata.number:],[number])=0,{wrong}),1,0)))"
    )
    return SheetColumn("faults", formula=formula)


def bands(scenario: Scenario, profile: Sheet | None) -> Sheet:
    """With no `profile`, the bands alone."""
    rows: list[Row] = []
    for number, stratum in enumerate(scenario.strata, 1):
        for distance, area in stratum.distance_bands:
            row: Row = {"number": number, "name": stratum.name, "distance": distance, "area": area}
            if profile:
                row |= _band(scenario, stratum, distance, profile.rows[number - 1])
            rows.append(row)
    columns = [
        *listed_columns(scenario),
        SheetColumn("distance", "m", TWO, label="key.canal_distance_m", rule=between(0, 1e6)),
        SheetColumn("area", "", TWO, label="key.area_ha", rule=between(0, 1e8)),
    ]
    if profile:
        natural = depth_at("[distance]", "[profile.k@]", "[profile.x0@]")
        lift = "MAX(0,[profile.scale@]*[natural]+[profile.level@]-[profile.ceiling@])"
        for key, needs, formula in (("natural", "k", natural), ("lift", "ceiling", lift)):
            text = f"IF(ISNUMBER([number]),IF(ISNUMBER([profile.{needs}@]),{formula},0),0)"
            columns.append(SheetColumn(key, "m", FOUR, text, label=f"audit.column.band_{key}"))
        columns.append(listed_faults(("distance", "area"), "[distance]<0,[area]<0"))
        rows += [{"natural": 0, "lift": 0, "faults": 0}] * SPARE_ROWS
    return Sheet("bands", "inputs", columns, rows)


def _band(scenario: Scenario, stratum: Stratum, distance: float, profile: Row) -> Row:
    natural, lift = 0.0, 0.0
    if stratum.land_cover in kfcp.CANAL_CLASSES:
        natural = float(kfcp.depth_at_distance(scenario.factors, stratum.land_cover, distance))
    if profile["ceiling"] is not None:
        lift = max(0.0, profile["scale"] * natural + profile["level"] - profile["ceiling"])
    return {"natural": natural, "lift": lift, "faults": 0}

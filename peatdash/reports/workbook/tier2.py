"""Oxidation by each route, past fires and the ledger: `model.tier2` in formulas."""

from peatdash.model.outcome import Outcome
from peatdash.reports.workbook.factors import IPCC_FIRE
from peatdash.reports.workbook.grid import (
    NAME,
    NUMBER,
    PER_HA,
    PER_YEAR,
    SPARE_ROWS,
    TWO,
    WHOLE,
    Row,
    Sheet,
    SheetColumn,
    between,
)
from peatdash.reports.workbook.profile import (
    bands_mean,
    depth_at,
    listed_columns,
    listed_faults,
    of_class,
    spacing_mean,
)
from peatdash.science import kfcp
from peatdash.text import Say


def floored(loss: str, depth: str) -> str:
    """Class E never loses less than class D's line."""
    floor = f"[classes.a:D]*{depth}+[classes.b:D]"
    return f'MAX({loss},IF([strata.land_cover]="E",{floor},0))'


def _loss(depth: str) -> str:
    return f"{of_class('a')}*{depth}+{of_class('b')}"


def oxidation(outcome: Outcome, say: Say) -> Sheet:
    def by_canal(given: str, depth: str) -> str:
        return f"IF(AND([profile.place]>0,ISNUMBER([profile.k]),{given}),{_loss(depth)},'')"

    def route(key: str, formula: str, label: str = "") -> SheetColumn:
        return SheetColumn(key, PER_YEAR, TWO, formula, label=label or f"route.{key}")

    water, distance = "[strata.water_table_depth_m]", "[strata.canal_distance_m]"
    wet, typical = f"MAX({water},0)", of_class("typical")
    spaced = "ISNUMBER([strata.canal_spacing_m])"
    driver = (
        "IF(OR([profile.peak_left]>0,[profile.place]<=2),'route.class_factor',"
        f"IF(ISNUMBER({water}),'route.water_table',"
        "IF([profile.geometry]='audit.uniform','route.mean_depth',[profile.geometry])))"
    )
    tier1 = (
        'IF([profile.place]=1,0,IF([strata.land_cover]<>"E",{ipcc.co2.forest},'
        'IF([strata.crop]="",{ipcc.co2.plantation},'
        "INDEX([crops.ipcc:],MATCH([strata.crop],[crops.crop:],0)))))"
    )
    present = "[mean_depth]"
    for key in ("canal_distance", "distance_bands", "water_table", "class_factor"):
        present = f"IF([driver]='route.{key}',[{key}],{present})"
    by_layout = "IF([strata.canal_layout]='canal_layout.grid',[grid],[parallel])"
    present = f"IF([driver]='route.canal_spacing',{by_layout},{present})"
    columns = [
        NUMBER,
        NAME,
        route("class_factor", f"IF([profile.peak_left]>0,{of_class('peak')},{of_class('later')})"),
        route(
            "water_table",
            f"IF(AND([profile.place]>2,ISNUMBER({water})),{floored(_loss(wet), wet)},'')",
        ),
        route("canal_distance", by_canal(f"ISNUMBER({distance})", depth_at(distance))),
        route("parallel", by_canal(spaced, spacing_mean("FALSE")), "audit.column.parallel"),
        route("grid", by_canal(spaced, spacing_mean("TRUE")), "audit.column.grid"),
        route(
            "distance_bands",
            by_canal("COUNTIF([bands.number:],[number])>0", bands_mean("natural")),
        ),
        route(
            "mean_depth", f"IF([driver]='route.mean_depth',{floored(_loss(typical), typical)},'')"
        ),
        route("ipcc", tier1),
        SheetColumn("driver", formula=driver, width=36),
        SheetColumn("present", PER_YEAR, TWO, present),
    ]
    rows: list[Row] = []
    for number, each in enumerate(outcome.strata, 1):
        stratum = each.stratum
        row: Row = {"number": number, "name": stratum.name, **each.routes}
        row |= {"driver": say(f"route.{each.driver}"), "present": each.present_tc_ha_yr}
        if each.routes["canal_spacing"] is not None and (spacing := stratum.canal_spacing_m):
            row["parallel"], row["grid"] = kfcp.loss_from_spacing(
                outcome.scenario.factors, stratum.land_cover, spacing, [False, True]
            ).tolist()
        rows.append(row)
    return Sheet("oxidation", "live", columns, rows)


def fire_factor(number: str, place: str = "[profile.place]") -> str:
    ranks = ",".join(of_class(f"fire_{rank}", place) for rank in (1, 2, 3))
    return f"CHOOSE(MIN({number},3),{ranks})"


def _event(number: str, peak: str, at: str = "") -> str:
    """One fire. In class E, the fire that clears the forest is a first fire like any other."""
    clears = (
        f'AND([strata.land_cover{at}]="E",{number}=1,{peak},'
        f"[strata.converted_from{at}]<>'converted_from.cleared')"
    )
    return f"IF({clears},[classes.fire_1:C],{fire_factor(number, f'[profile.place{at}]')})"


def fires(outcome: Outcome, *, live: bool) -> Sheet:
    def listed(key: str, formula: str, unit: str = "") -> SheetColumn:
        style = TWO if unit else "General"
        return SheetColumn(key, unit, style, f"IF(ISNUMBER([number]),{formula},'')")

    so_far = '[fires.number:],[number],[fires.year:],"<="&[year]'
    drained = "[strata.drained_year@]"
    cover = 'IF(AND([strata.land_cover@]="D",[fire_number]=1),"C",[strata.land_cover@])'
    peak = (
        f"IF(ISNUMBER({drained}),"
        f"IF(AND([year]>={drained},[year]<{drained}+{{limit.peak_years}}),1,0),0)"
    )
    allowed = "{limit.peak_years}*" + of_class("peak", "MATCH([cover_then],[classes.cover:],0)")
    excess = f"SUMIFS([fires.event:],{so_far},[fires.in_peak:],1)-{allowed}"
    added = f"IF(AND([in_peak]=1,[profile.place@]>2),MIN([event],MAX(0,{excess})),[event])"
    twice = "COUNTIFS([fires.number:],[number],[fires.year:],[year])>1"
    scenario = outcome.scenario
    columns = [
        *listed_columns(scenario),
        SheetColumn("year", label="word.year", rule=between(1800, "=in_start_year-1", whole=True)),
        listed("fire_number", f"N([strata.earlier_fires@])+COUNTIFS({so_far})"),
        listed("cover_then", cover),
        listed("in_peak", peak),
        listed("event", _event("[fire_number]", "[in_peak]=1", "@"), PER_HA),
        listed("added", added, PER_HA),
        listed("ipcc_fire", IPCC_FIRE, PER_HA),
        listed_faults(("year",), f"[year]>=in_start_year,{twice}"),
    ]
    rows: list[Row] = [
        {
            "number": number,
            "name": each.stratum.name,
            "year": entry.year,
            "fire_number": entry.fire_number,
            "cover_then": entry.cover,
            "in_peak": int(entry.peak),
            "event": entry.fire,
            "added": entry.fire_added,
            "ipcc_fire": entry.ipcc_fire,
            "faults": 0,
        }
        for number, each in enumerate(outcome.strata, 1)
        for entry in each.fires
    ]
    return Sheet("fires", "inputs", columns, rows + [{"faults": 0}] * SPARE_ROWS * live)


def ledger(outcome: Outcome) -> Sheet:
    def of_fires(key: str, more: str = "") -> str:
        return f"SUMIFS([fires.{key}:],[fires.number:],[number]{more})"

    drained = "[strata.drained_year]"
    first_fire = of_fires("year", ",[fires.fire_number:],1")
    as_forest = (
        f'IF(AND([strata.land_cover]="D",[drained_years]>0),MAX(0,{first_fire}-{drained}+1),0)'
    )
    both = "MIN([forest_years],[peak_years])"
    oxidised = (
        f"{both}*[classes.peak:C]+([forest_years]-{both})*[classes.later:C]"
        f"+([peak_years]-{both})*{of_class('peak')}"
        f"+([drained_years]-MAX([forest_years],[peak_years]))*{of_class('later')}"
    )
    tier1 = f"[drained_years]*[oxidation.ipcc]+{of_fires('ipcc_fire')}"
    columns = [
        NUMBER,
        NAME,
        SheetColumn(
            "drained_years", "yr", formula=f"IF(ISNUMBER({drained}),in_start_year-{drained},0)"
        ),
        SheetColumn("peak_years", "yr", formula="MIN([drained_years],{limit.peak_years})"),
        SheetColumn("forest_years", "yr", formula=as_forest),
        SheetColumn("oxidised", PER_HA, TWO, oxidised, label="word.oxidation"),
        SheetColumn("added", PER_HA, TWO, of_fires("added")),
        SheetColumn("kfcp_total", PER_HA, TWO, "[oxidised]+[added]"),
        SheetColumn("ipcc_total", PER_HA, TWO, tier1),
        SheetColumn("whole", "t C", WHOLE, "[kfcp_total]*[strata.area_ha]", width=16),
        SheetColumn("next_fire", PER_HA, TWO, _event("[profile.burnt]+1", "[profile.peak_left]>0")),
    ]
    rows: list[Row] = []
    for number, each in enumerate(outcome.strata, 1):
        stratum, totals = each.stratum, each.history_tc_ha
        since = stratum.drained_year or outcome.scenario.start_year
        years = [entry for entry in each.history if entry.year >= since]
        rows.append(
            {
                "number": number,
                "name": stratum.name,
                "drained_years": len(years),
                "peak_years": sum(entry.peak for entry in years),
                "forest_years": sum(entry.cover != stratum.land_cover for entry in years),
                "oxidised": sum(entry.oxidation for entry in years),
                "added": sum(entry.fire_added for entry in each.fires),
                "kfcp_total": totals["kfcp"],
                "ipcc_total": totals["ipcc"],
                "whole": totals["kfcp"] * stratum.area_ha,
                "next_fire": each.next_fire_tc_ha,
            }
        )
    return Sheet("ledger", "live", columns, rows)

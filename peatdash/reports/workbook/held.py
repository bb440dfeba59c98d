"""The `held` reference level, stratum by stratum and year by year: `science.rewetting` in formulas.

Loss is linear in depth, so the mean depth and the mean lift stand for the whole profile. Only the
peat's running out is not: `deep` follows the deepest place, to tell when that begins to matter.
"""

import numpy as np

from peatdash.arrays import Array
from peatdash.model.blocking.batch import Batch
from peatdash.model.blocking.profile import Profile
from peatdash.model.scenario import Scenario
from peatdash.reports.workbook.grid import (
    FOUR,
    NAME,
    NUMBER,
    PER_HA,
    PER_YEAR,
    TWO,
    WHOLE,
    Row,
    Sheet,
    SheetColumn,
)
from peatdash.reports.workbook.profile import of_class
from peatdash.reports.workbook.tier2 import fire_factor, floored
from peatdash.science.rewetting import Water, simulate

LINES = ("reference", "project")
_ROUNDING_M = 1e-9


def _line(line: str) -> list[SheetColumn]:
    def column(key: str, unit: str, style: str, formula: str, opening: str = "") -> SheetColumn:
        formula, opening = (text.replace("#", f"{line}_") for text in (formula, opening))
        label, group = f"audit.held.{key}", f"word.{line}"
        return SheetColumn(
            f"{line}_{key}",
            unit,
            style,
            formula,
            opening=opening,
            label=label,
            group=group,
            width=16,
        )

    def mixed(key: str) -> str:
        return f"[#unburnt]*{of_class(key)}+(1-[#unburnt])*{of_class(f'burnt_{key}')}"

    def capped(loss: str, before: str) -> str:
        within = f"MIN({loss},MAX(0,[profile.stock]-({before})))"
        return f"[counted]*[strata.area_ha]*IF(ISNUMBER([profile.stock]),{within},{loss})"

    chance = "IF([profile.place]=1,0,N([strata.fire_probability]))"
    depth, deeper = "[profile.depth]", "[profile.deepest]-[#depth]"
    if line == "project":
        chance += "*(1-N(in_fire_reduction))"
        depth += "-[ramp]*[profile.lift]"
        deeper += (
            "-IF(ISNUMBER([profile.ceiling]),[ramp]*MAX(0,[profile.deepest]-[profile.ceiling]),0)"
        )
    first, second, later = (fire_factor(f"[profile.burnt]+{ahead}") for ahead in (1, 2, 3))
    expected = f"[#unburnt]*{first}+[#once]*{second}+(1-[#unburnt]-[#once])*{later}"
    on_line = floored(f"[#a]*[#depth]+{mixed('b')}", "[#depth]")
    loss = "[#rate]+[#expected]"
    deep = f"{loss}+(1-[in_peak])*[#a]*({deeper})"
    return [
        column("chance", "fraction", FOUR, chance),
        column("unburnt", "fraction", FOUR, "[^#unburnt]*(1-[#chance])", "1"),
        column("once", "fraction", FOUR, "[^#once]*(1-[#chance])+[^#unburnt]*[#chance]", "0"),
        column("depth", "m", FOUR, depth),
        column("a", f"{PER_YEAR}/m", TWO, mixed("a")),
        column("rate", PER_YEAR, TWO, f"IF([in_peak]=1,{of_class('peak')},{on_line})"),
        column("expected", PER_YEAR, TWO, f"(1-[in_peak])*[#chance]*({expected})"),
        column("sum", PER_HA, TWO, f"[^#sum]+{loss}", loss),
        column("deep", PER_HA, TWO, f"[^#deep]+{deep}", deep),
        column("oxidation", "t C", WHOLE, capped("[#rate]", "[#sum]-[#rate]-[#expected]")),
        column("fire", "t C", WHOLE, capped("[#expected]", "[#sum]-[#expected]")),
    ]


def working(scenario: Scenario, profile: Sheet, horizon: int) -> Sheet:
    """A row for each stratum in each of `horizon` years, so that the period can be lengthened."""
    past_stock = "MAX([reference_deep],[project_deep])>[profile.stock]"
    uneven = f"[profile.deepest]-[profile.depth]>{_ROUNDING_M:G}"
    departs = f"IF(ISNUMBER([profile.stock]),IF(AND({uneven},{past_stock}),[counted],0),0)"
    peak = "IF(AND([profile.place]>2,[elapsed]<[profile.peak_left]),1,0)"
    columns = [
        NUMBER,
        NAME,
        SheetColumn("year", formula="in_start_year+[elapsed]", label="word.year", width=8),
        SheetColumn("elapsed", "yr"),
        SheetColumn("counted", formula="IF([elapsed]<in_years,1,0)"),
        SheetColumn("in_peak", formula=peak),
        SheetColumn("ramp", "fraction", FOUR, "MIN(1,([elapsed]+1)/MAX(1,N(in_ramp_years)))"),
        *(column for line in LINES for column in _line(line)),
        SheetColumn("departs", formula=departs, width=18),
    ]
    rows = [row for water in profile.rows for row in _years(scenario, water, horizon)]
    return Sheet("working", "live", columns, rows, frozen=3)


def _years(scenario: Scenario, water: Row, horizon: int) -> list[Row]:
    f, stratum = scenario.factors, scenario.strata[water["number"] - 1]
    field = Profile(f, [stratum]).field(scenario.project)
    batch = Batch(f, scenario.model_copy(update={"years": horizon}), [stratum], field)
    land, plan = batch.land._replace(stock=np.full((1, 1), np.inf)), batch.plan
    ceiling = np.inf if water["ceiling"] is None else water["ceiling"]
    depths = np.array([[water["depth"], water["deepest"]]])
    lifts = np.array([[water["lift"], max(0.0, water["deepest"] - ceiling)]])
    free = simulate(land, Water(depths, lifts, 0 * lifts, sinks=False), plan)["held"]
    running = np.cumsum(free.oxidation + free.fire, axis=0)

    t = np.arange(horizon)[:, None]
    counted = t < scenario.years
    chance = land.fire_chance.item() * np.array([1, 1 - plan.fire_reduction])
    unburnt = (1 - chance) ** t
    oxidation, fire = (part[..., 0] * counted * stratum.area_ha for part in batch.carbon("held"))
    by_line: dict[str, Array] = {
        "chance": chance,
        "unburnt": unburnt,
        "once": t * chance * (1 - chance) ** np.maximum(t - 1, 0),
        "depth": free.depth_m[:, :, 0, 0],
        "a": unburnt * land.slope + (1 - unburnt) * land.burnt_slope,
        "rate": free.oxidation[:, :, 0, 0],
        "expected": free.fire[:, :, 0, 0],
        "sum": running[:, :, 0, 0],
        "deep": running[:, :, 0, 1],
        "oxidation": oxidation,
        "fire": fire,
    }
    uneven = water["deepest"] - water["depth"] > _ROUNDING_M
    runs_out = by_line["deep"].max(axis=1) > (water["stock"] or np.inf)
    table = {
        "elapsed": t[:, 0],
        "year": scenario.start_year + t[:, 0],
        "counted": 1 * counted[:, 0],
        "in_peak": 1 * (t[:, 0] < land.peak_years.item()),
        "ramp": plan.ramp()[:, 1, 0, 0],
        "departs": uneven * runs_out * 1 * counted[:, 0],
    }
    for key, values in by_line.items():
        for line, series in zip(LINES, np.broadcast_to(values, (horizon, 2)).T, strict=True):
            table[f"{line}_{key}"] = series
    who = {"number": water["number"], "name": stratum.name}
    years = zip(*(series.tolist() for series in table.values()), strict=True)
    return [who | dict(zip(table, values, strict=True)) for values in years]

"""A landscape's areas and rankings as tables."""

import numpy as np

from peatdash.formats.csv_text import Cell
from peatdash.model.landscape.hotspots import FEWEST_YEARS, Hints
from peatdash.model.landscape.mapped import MappedScenario
from peatdash.model.landscape.ranking import Ranking, Sums
from peatdash.model.landscape.survey import Canal
from peatdash.model.scenario import Scenario
from peatdash.present.exhibits import FIRE, Chart, Series, Table
from peatdash.present.headline import period
from peatdash.text import Say


def canal_name(canal: Canal) -> str:
    return f"{canal.number} · {canal.name}" if canal.name else str(canal.number)


def areas(scenario: Scenario, say: Say) -> Table:
    """Every hectare of the unit, counted or not."""
    whole = scenario.area_ha + sum(part.area_ha for part in scenario.excluded)
    rows: list[list[Cell]] = [[say("word.total"), "", whole]]
    rows += [[part.name, say("landscape.no_estimate"), part.area_ha] for part in scenario.excluded]
    rows += [[s.name, say(f"cover.{s.land_cover}"), s.area_ha] for s in scenario.strata]
    head = [say("word.stratum"), say("key.land_cover"), say("key.area_ha")]
    return Table("areas", say("landscape.areas"), head, rows, decimals=0 if whole > 1000 else 2)


def basis(scenario: Scenario, say: Say) -> str:
    """What "avoidable" means in the rankings and on the map."""
    target = scenario.project.water_table_target_m
    if target is None:
        return say("landscape.basis_no_target")
    level, years = say(f"level.{scenario.reference.level}"), period(scenario.years, say)
    return say("landscape.basis", target=target, level=level, period=years)


def _carbon(sums: Sums, index: int, per: float, say: Say) -> list[Cell]:
    gain = sums.avoidable_tc[index]
    values = (sums.present_tc_yr[index], gain, gain / per if per else np.nan)
    return [None if np.isnan(value) else float(say.carbon(value)) for value in values]


def _head(say: Say, per: str) -> list[str]:
    return [
        say("landscape.present", unit=say.unit("t_yr")),
        say("landscape.avoidable", unit=say.unit("t")),
        say("landscape.avoidable", unit=f"{say.unit('t')}/{per}"),
    ]


def units(ranking: Ranking, say: Say) -> Table:
    sums, rows = ranking.units, []
    for rank, n in enumerate(ranking.unit_order, 1):
        name = ranking.landscape.survey.units[n].name or say("landscape.yours")
        area = float(sums.area_ha[n])
        rows.append([rank, name, area, *_carbon(sums, n, area, say)])
    head = ["#", say("lever.unit"), say("landscape.counted"), *_head(say, "ha")]
    notes = [basis(ranking.scenario, say)]
    return Table("ranked_units", say("landscape.ranked_units"), head, rows, notes=notes)


def canals(ranking: Ranking, say: Say) -> Table:
    sums, listed = ranking.canals, ranking.landscape.survey.canals or []
    rows: list[list[Cell]] = []
    chosen = ranking.mapped.blocked_numbers
    for rank, n in enumerate(ranking.canal_order, 1):
        canal = listed[n]
        blocked = say("word.yes" if canal.number in chosen else "word.no")
        facts: list[Cell] = [
            canal_name(canal),
            blocked,
            canal.dams,
            canal.length_km,
            float(sums.area_ha[n]),
        ]
        rows.append([rank, *facts, *_carbon(sums, n, canal.length_km, say)[1:]])
    names = ("canal", "to_block", "existing_dams", "length", "drains")
    head = ["#", *(say(f"landscape.{name}") for name in names), *_head(say, "km")[1:]]
    notes = [basis(ranking.scenario, say), say("landscape.canal_note")]
    return Table("ranked_canals", say("landscape.ranked_canals"), head, rows, notes=notes)


def chosen_canals(mapped: MappedScenario, say: Say) -> list[str]:
    """How many canals the figures take as blocked and, unless that is all, which."""
    blocked, every = mapped.blocked_canals, len(mapped.landscape.canal_numbers)
    if mapped.chosen is None:
        return [say("landscape.all_chosen", all=every)]
    if not blocked:
        return [say("landscape.none_chosen", all=every)]
    length = sum(canal.length_km for canal in blocked)
    names = "; ".join(map(canal_name, blocked))
    return [
        say("landscape.some_chosen", count=len(blocked), all=every, length=float(length)),
        say("landscape.chosen_list", names=names),
    ]


def hotspots(hints: Hints, say: Say) -> Chart:
    name = say("hotspot.count")
    series = [Series(name, list(hints.counts), list(hints.counts.values()), FIRE, "bar")]
    title, notes = say("hotspot.title"), [say("hotspot.weaker")]
    return Chart("hotspots", title, say("word.year"), name, series, years=True, notes=notes)


def hotspot_sentences(hints: Hints, say: Say) -> list[str]:
    if hints.fire_years:
        years = say("hotspot.years", years=hints.fire_years)
    else:
        years = say("hotspot.no_years")
    if hints.chance is None:
        return [years, say("hotspot.short", count=len(hints.counts), fewest=FEWEST_YEARS)]
    return [years, say("hotspot.chance", count=len(hints.counts), chance=hints.chance)]

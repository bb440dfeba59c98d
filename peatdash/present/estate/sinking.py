"""Subsidence, years of peat, and the drainability screen."""

import math

import numpy as np

from peatdash.formats.csv_text import Cell
from peatdash.model.estate.check import EstateCheck, area_ha
from peatdash.model.estate.sinking import Sinking
from peatdash.present.estate import notes
from peatdash.present.exhibits import GREY, INK, PEAT, PROJECT, Chart, Series, Table
from peatdash.text import Say

_CHART_YEARS = (60, 200)  # the least and the most that the chart shows


def sentence(check: EstateCheck, say: Say) -> str:
    screened = check.screened("reached", "within", "beyond", "peat_first")
    if not screened:
        return say("estate.screen_none")
    years = check.f["drainability.years"]
    short = area_ha(check.screened("reached", "within"))
    text = say("estate.screen_sentence", short=short, area=area_ha(screened), years=years)
    gone = [e.block for e in check.sinking if e.peat_years is not None and e.peat_years <= years]
    rates = dict.fromkeys(
        say(f"estate.rate.{e.rate}") for e in check.sinking if e.rate_m_yr is not None
    )
    lines = [text, *notes.about("peat_gone", gone, say, years=years)]
    return " ".join(lines + [say("estate.rates_used", rates=list(rates))] * bool(rates))


def rate_words(each: Sinking, say: Say) -> str:
    if each.rate_m_yr is None:
        return say("estate.no_estimate")
    return say("estate.rate_is", rate=each.rate_m_yr * 100, name=say(f"estate.rate.{each.rate}"))


def _finite(years: float | None) -> float | None:
    return None if years is None or math.isinf(years) else years


def _year(check: EstateCheck, years: float | None) -> int | None:
    return None if (years := _finite(years)) is None else check.basis.year + math.floor(years)


def _result(check: EstateCheck, each: Sinking, say: Say) -> str:
    return say(f"estate.screen.{each.screen}", years=check.f["drainability.years"])


def table(check: EstateCheck, say: Say, *, what_if: bool = False) -> Table:
    rows: list[list[Cell]] = [
        [
            each.block.name,
            rate_words(each, say),
            each.block.peat_depth_m,
            _finite(each.peat_years),
            _year(check, each.peat_years),
            None if each.drainage is None else each.drainage.room_m * 100,
            _finite(each.limit_years),
            _result(check, each, say),
        ]
        for each in (check.sinking_after if what_if else check.sinking)
    ]
    names = ("rate", "peat", "peat_years", "peat_year", "room", "limit_years", "screen")
    head = [say("estate.column.name"), *(say(f"estate.head.{name}") for name in names)]
    lines = notes.subsidence(check, say) + notes.screen(check, say)
    side = "after" if what_if else "now"
    title = say(f"estate.title.sinking_{side}", year=check.basis.year)
    return Table(f"estate_sinking_{side}", title, head, rows, decimals=1, notes=lines)


def soonest(check: EstateCheck) -> int:
    """The index of the block that reaches its limit first, or else that loses its peat first."""

    def urgency(index: int) -> list[float]:
        each = check.sinking[index]
        return [math.inf if v is None else v for v in (each.limit_years, each.peat_years)]

    return min(range(len(check.sinking)), key=urgency)


def chart(check: EstateCheck, index: int, say: Say) -> Chart | str:
    now, after = check.sinking[index], check.sinking_after[index]
    block, site, start = now.block, now.drainage, check.basis.year
    peat, horizon = block.peat_depth_m, check.f["drainability.years"]
    if peat is None or now.rate_m_yr is None:
        return say("estate.no_chart", name=block.name)
    event = min(_finite(v) or math.inf for v in (now.limit_years, now.peat_years))
    years = np.arange(
        math.ceil(np.clip(1.2 * event, *_CHART_YEARS)) + 1
        if now.screen != "reached"
        else _CHART_YEARS[0] + 1
    )
    ground, x = block.ground_level_m or 0.0, start + years

    def surface(key: str, rate_m_yr: float, colour: str) -> Series:
        return Series(say(key), x, ground - np.minimum(rate_m_yr * years, peat), colour)

    series = [surface("estate.line.surface", now.rate_m_yr, PEAT)]
    lines = [say("estate.chart_rate", rate=rate_words(now, say), result=_result(check, now, say))]
    if after.rate_m_yr is not None and after.rate_m_yr != now.rate_m_yr:
        series.append(surface("estate.line.after", after.rate_m_yr, PROJECT))
        words = {"rate": rate_words(after, say), "result": _result(check, after, say)}
        lines.append(say("estate.chart_after", **words))
    if site:
        series.append(Series(say("estate.line.limit"), x, site.limit_m(years), INK, "dash"))
    floor = np.full(len(years), ground - peat)
    series.append(Series(say("estate.line.floor"), x, floor, PEAT, "dot"))
    heights = np.concatenate([each.y for each in series])
    mark = say("estate.line.horizon", years=horizon)
    ends = [float(heights.min()), float(heights.max())]
    series.append(Series(mark, [start + int(horizon)] * 2, ends, GREY, "dot"))
    axis = say("estate.axis.change" if block.ground_level_m is None else "estate.axis.height")
    title = say("estate.title.chart", name=block.name)
    return Chart("estate_surface", title, say("word.year"), axis, series, years=True, notes=lines)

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
    lines = [say("estate.screen_sentence", short=short, area=area_ha(screened), years=years)]
    gone = [each.block for each in check.sinking if _or_never(each.peat_years) <= years]
    lines += notes.about("estate.note.peat_gone", gone, say, years=years)
    rates = [each.rate for each in check.sinking if each.rate_m_yr is not None]
    if rates:
        names = [say(f"estate.rate.{rate}") for rate in dict.fromkeys(rates)]
        lines.append(say("estate.rates_used", rates=names))
    return " ".join(lines)


def rate_words(each: Sinking, say: Say) -> str:
    if each.rate_m_yr is None:
        return say("estate.no_estimate")
    return say("estate.rate_is", rate=each.rate_m_yr * 100, name=say(f"estate.rate.{each.rate}"))


def _finite(years: float | None) -> float | None:
    return None if years is None or math.isinf(years) else years


def _or_never(years: float | None) -> float:
    return math.inf if years is None else years


def _year(check: EstateCheck, years: float | None) -> int | None:
    years = _finite(years)
    return None if years is None else check.basis.year + math.floor(years)


def _result(check: EstateCheck, each: Sinking, say: Say) -> str:
    return say(f"estate.screen.{each.screen}", years=check.f["drainability.years"])


def table(check: EstateCheck, say: Say, *, what_if: bool = False) -> Table:
    if what_if:
        key = "estate_sinking_after"
        title = say("estate.title.sinking_after", year=check.basis.year)
        blocks = check.sinking_after
    else:
        key = "estate_sinking_now"
        title = say("estate.title.sinking_now", year=check.basis.year)
        blocks = check.sinking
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
        for each in blocks
    ]
    head = [
        say("estate.column.name"),
        say("estate.head.rate"),
        say("estate.head.peat"),
        say("estate.head.peat_years"),
        say("estate.head.peat_year"),
        say("estate.head.room"),
        say("estate.head.limit_years"),
        say("estate.head.screen"),
    ]
    lines = notes.subsidence(check, say) + notes.screen(check, say)
    return Table(key, title, head, rows, decimals=1, notes=lines)


def soonest(check: EstateCheck) -> int:
    """The index of the block that reaches its limit first, or else that loses its peat first."""

    def urgency(index: int) -> list[float]:
        each = check.sinking[index]
        return [_or_never(each.limit_years), _or_never(each.peat_years)]

    return min(range(len(check.sinking)), key=urgency)


def _years_to_show(each: Sinking) -> int:
    """A little past the first event that is still to come."""
    least, most = _CHART_YEARS
    if each.screen == "reached":
        return least
    first_event = min(_or_never(each.limit_years), _or_never(each.peat_years))
    return math.ceil(min(max(1.2 * first_event, least), most))


def chart(check: EstateCheck, index: int, say: Say) -> Chart | str:
    now = check.sinking[index]
    after = check.sinking_after[index]
    block = now.block
    peat = block.peat_depth_m
    if peat is None or now.rate_m_yr is None:
        return say("estate.no_chart", name=block.name)
    years = np.arange(_years_to_show(now) + 1)
    x = check.basis.year + years
    ground = block.ground_level_m or 0.0

    def surface(name: str, rate_m_yr: float, colour: str) -> Series:
        return Series(name, x, ground - np.minimum(rate_m_yr * years, peat), colour)

    series = [surface(say("estate.line.surface"), now.rate_m_yr, PEAT)]
    lines = [say("estate.chart_rate", rate=rate_words(now, say), result=_result(check, now, say))]
    if after.rate_m_yr is not None and after.rate_m_yr != now.rate_m_yr:
        series.append(surface(say("estate.line.after"), after.rate_m_yr, PROJECT))
        words = {"rate": rate_words(after, say), "result": _result(check, after, say)}
        lines.append(say("estate.chart_after", **words))
    if now.drainage is not None:
        limit = now.drainage.limit_m(years.astype(float))
        series.append(Series(say("estate.line.limit"), x, limit, INK, style="dash"))
    floor = np.full(len(years), ground - peat)
    series.append(Series(say("estate.line.floor"), x, floor, PEAT, style="dot"))
    series.append(_horizon(check, series, say))
    has_height = block.ground_level_m is not None
    return Chart(
        "estate_surface",
        say("estate.title.chart", name=block.name),
        x_title=say("word.year"),
        y_title=say("estate.axis.height") if has_height else say("estate.axis.change"),
        series=series,
        years=True,
        notes=lines,
    )


def _horizon(check: EstateCheck, others: list[Series], say: Say) -> Series:
    """An upright line at the screen's horizon, as tall as the other lines reach."""
    horizon = check.f["drainability.years"]
    year = check.basis.year + int(horizon)
    heights = np.array([each.y for each in others])
    ends = [float(heights.min()), float(heights.max())]
    return Series(say("estate.line.horizon", years=horizon), [year, year], ends, GREY, style="dot")

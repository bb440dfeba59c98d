"""The date of each cell of a series with months across the top.

What a header leaves out is taken from a column of years, months or days, or else from the title.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import pairwise

import numpy as np

from peatdash.arrays import Indices
from peatdash.formats.tables.cells import Cells, as_text
from peatdash.formats.tables.grid import Layout, paired
from peatdash.formats.tables.shapes.periods import YEAR, Period, month_named, period_of, stated
from peatdash.formats.tables.shapes.wanted import Wanted
from peatdash.formats.vocabulary import is_word
from peatdash.messages import Message, Question

_MID_MONTH = 15
_MID_YEAR = (7, 1)
_YEARS_OFFERED = 40


@dataclass(frozen=True)
class Calendar:
    header: str  # for the column of dates
    periods: Sequence[Period]  # of each column
    beside: Cells  # what each row says of its year, month and day, as "2024|3|0"
    used: Sequence[str]  # the headers of the columns that said it
    is_from_title: bool
    notes: Sequence[Message]
    only_years: bool

    def cells(self, rows: Indices, columns: Indices) -> Cells:
        across = Cells(range(len(self.periods)), columns.astype(np.int32))
        return paired(Cells(self.beside.values, self.beside.codes[rows]), across, self._date)

    def _date(self, beside: object, column: object) -> str:
        period = self.periods[int(str(column))]
        if period.written:
            return period.written
        year, month, day = map(int, str(beside).split("|"))
        year, month, day = period.year or year, period.month or month, period.day or day
        if not year or (day and not month):
            return ""
        if not month:
            month, day = _MID_YEAR
        if period.week:
            day = min(7 * period.week - 3, 28)
        return f"{year}-{month:02}-{day or _MID_MONTH:02}"


def dated(
    layout: Layout, by_header: Mapping[str, Period], wanted: Wanted, sheet: str
) -> Calendar | None:
    """None where the headers are only numbers, and nothing shows them to be days or months."""
    assert wanted.date is not None
    others = {h: cells for h, cells in layout.by_header().items() if h not in by_header}
    periods = list(by_header.values())
    if not periods[0].is_plain and any(map(holds_dates, others.values())):
        return None
    beside, used = _beside(others, len(layout.body[0].codes), wanted)
    said = np.array([str(each).split("|") for each in beside.values]).astype(int).sum(axis=0)
    has_years, has_months, has_days = map(bool, said)
    years, months = stated([*layout.preamble, sheet])
    month = months[0] if len(months) == 1 else 0
    numbered = _numbered(_after_month_settled(periods, years), month, has_months=has_months)
    if numbered is None:
        return None
    is_from_title = (
        bool(month) and not has_months and any(p.number and not p.month for p in periods)
    )
    periods = numbered

    notes = []
    only_years = False
    if not has_days and not any(p.written or p.day or p.week for p in periods):
        only_years = not has_months and not any(period.month for period in periods)
        notes.append(Message("layout.mid_year" if only_years else "layout.mid_month"))
    told = wanted.reading.columns.get(wanted.date.key, "")
    if not has_years and not all(period.year or period.written for period in periods):
        periods, first = _with_years(periods, years, told, layout, wanted.date.key)
        notes.append(
            Message("layout.year_given" if told else "layout.year_stated", year=str(first))
        )
        is_from_title = True
    header = told if YEAR.fullmatch(told) and is_from_title else wanted.date.key
    return Calendar(header, periods, beside, used, is_from_title, notes, only_years)


def holds_dates(cells: Cells) -> bool:
    periods = [period_of([as_text(value)]) for value in cells.values[:20] if value != ""]
    return sum(bool(p and (p.written or p.day)) for p in periods) * 2 > len(periods)


def _beside(others: Mapping[str, Cells], height: int, wanted: Wanted) -> tuple[Cells, list[str]]:
    found = Cells(["0|0|0"], np.zeros(height, np.int32))
    used = []
    for header, cells in others.items():
        texts = [as_text(value) for value in cells.values]
        if is_word(header, "layouts.year"):
            said = [f"{text if YEAR.fullmatch(text) else 0}|0|0" for text in texts]
        elif is_word(header, "layouts.month"):
            said = [_month_in(text) for text in texts]
        elif is_word(header, "layouts.day") or wanted.header(wanted.date, [header]):
            said = [f"0|0|{text if text.isdecimal() and len(text) < 3 else 0}" for text in texts]
        else:
            continue
        if set(said) != {"0|0|0"}:
            found = paired(found, Cells(said, cells.codes), _together)
            used.append(header)
    return found, used


def _month_in(text: str) -> str:
    period = period_of([text]) or Period()
    if YEAR.match(period.written) and period.written[5:7].isdecimal():  # a workbook's own date
        return f"{period.written[:4]}|{period.written[5:7]}|0"
    year = period.year or (period.after_month and 2000 + period.after_month)
    return f"{year}|{period.month or period.number or month_named(text)}|0"


def _together(first: object, second: object) -> str:
    pairs = zip(str(first).split("|"), str(second).split("|"), strict=True)
    return "|".join(str(int(one) or int(other)) for one, other in pairs)


def _after_month_settled(periods: Sequence[Period], years: Sequence[int]) -> list[Period]:
    """ "Jan-24" is a year if the columns then run month by month and no title says otherwise."""
    open_ = [period for period in periods if period.after_month]
    months = [12 * period.after_month + period.month for period in open_]
    as_years = {2000 + period.after_month for period in open_}
    are_years = any(period.after_month > 31 for period in open_) or (
        all(period.after_month > 9 and not period.year for period in open_)
        and max(as_years, default=0) <= date.today().year
        and (not years or bool(as_years & set(years)))
        and (len({period.month for period in open_}) > 1 or len(as_years) == 1)
        and all(abs(later - earlier) <= 12 for earlier, later in pairwise(months))
    )
    settled = []
    for period in periods:
        number = period.after_month
        if number and are_years:
            period = replace(period, year=number + (1900 if number > 68 else 2000))
        elif number:
            period = replace(period, day=number)
        settled.append(period)
    return settled


def _numbered(periods: Sequence[Period], month: int, *, has_months: bool) -> list[Period] | None:
    """Bare numbers are weeks or days where the month is known, and else months."""
    highest = max(period.number for period in periods)
    in_headers = any(period.month for period in periods)
    if not highest and not any(period.week for period in periods):
        return list(periods)
    if in_headers or has_months or month:
        are_weeks = in_headers and highest <= 5
        return [
            replace(
                period,
                month=period.month or (0 if has_months else month),
                week=period.week or (period.number if are_weeks else 0),
                day=period.day or (0 if are_weeks else period.number),
            )
            for period in periods
        ]
    if highest != 12:
        return None
    return [replace(period, month=period.number) for period in periods]


def _with_years(
    periods: Sequence[Period], years: Sequence[int], told: str, layout: Layout, key: str
) -> tuple[list[Period], int]:
    """A new year starts where the months start again. Also gives the first."""
    steps = []
    latest: dict[str, tuple[int, int]] = {}  # the month and step of each measure
    for period in periods:
        month, step = latest.get(period.label, (0, 0))
        latest[period.label] = period.month, step + (period.month < month)
        steps.append(latest[period.label][1])
    own = {period.year - step for period, step in zip(periods, steps, strict=True) if period.year}
    if YEAR.fullmatch(told):
        first = int(told)
    elif len(own) == 1:
        first = own.pop()
    elif years and years[-1] - years[0] == max(steps):
        first = years[0]
    else:
        raise Question(Message("layout.which_year"), f"columns.{key}", _likely_years(layout, years))
    pairs = zip(periods, steps, strict=True)
    return [replace(period, year=period.year or first + step) for period, step in pairs], first


def _likely_years(layout: Layout, years: Sequence[int]) -> list[str]:
    mentioned = YEAR.findall(" ".join([layout.name.rpartition("/")[2], *layout.preamble]))
    now = date.today().year
    recent = range(now, now - _YEARS_OFFERED, -1)
    return list(dict.fromkeys([*map(str, years), *mentioned, *map(str, recent)]))

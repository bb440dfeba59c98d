"""When a scar burnt, from the ways that years and dates are stored in a field."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta

import numpy as np
from numpy.typing import NDArray

from peatdash.arrays import Array
from peatdash.formats.gis.values import Layer
from peatdash.formats.tables.cells import Cells
from peatdash.formats.tables.dates import ORDERS, Dates, read_dates
from peatdash.formats.vocabulary import holds_word
from peatdash.messages import Message, Question
from peatdash.model.landscape import legend, lengths
from peatdash.model.landscape.choices import Choices

BurnDays = NDArray[np.datetime64]

_YEAR = r"((?:19|20)\d\d)"
_YEAR_FIRST = re.compile(
    rf"(?<!\d){_YEAR}[-/.]?([01]\d)[-/.]?([0-3]\d)(?:[0-2]\d(?:[0-5]\d){{0,2}})?(?!\d)"
)
_YEAR_AND_DAY = re.compile(rf"A?{_YEAR}[-_]?([0-3]\d\d)")
_YEAR_AND_MONTH = re.compile(rf"{_YEAR}(?:0[1-9]|1[0-2])")
_YEAR_LAST = re.compile(rf"[0-3]?\d[0-3]\d{_YEAR}")
_MONTH_AND_SHORT_YEAR = re.compile(r"([A-Za-z]{3,9})[-' ]+(\d\d)")
_SINCE_1970 = re.compile(r"(?:/Date\()?(\d{9,13})(?:[+-]\d{4})?(?:\)/)?")
_NO_DATE = re.compile(r"-\d+|0|9999|0000-00-00.*|(1899-12-3[01]|1900-01-01|1970-01-01).*")
_LATEST_SECONDS = 10**10  # a larger count is of milliseconds
_MIDNIGHTS_UTC = (15, 16, 17)  # of Indonesia's three time zones
_LAST_DAY = 366
_NO_DAY = np.datetime64("NaT", "D")


@dataclass(frozen=True)
class BurnDates:
    """For each scar. A year is NaN where it has none, and a day NaT."""

    years: Array
    days: BurnDays
    notes: Sequence[Message] = ()


def plain_year(label: str) -> int | None:
    """The one four-digit year in it, which is all that older work reads."""
    years = set(re.findall(rf"(?<!\d){_YEAR}(?:[01]\d[0-3]\d)?(?!\d)", label))
    return int(years.pop()) if len(years) == 1 else None


def day_in(label: str) -> date | None:
    """From the spellings that have only one reading."""
    try:
        if found := _YEAR_FIRST.search(label):
            return date(*map(int, found.groups()))
    except ValueError:
        return None
    if (found := _YEAR_AND_DAY.fullmatch(label)) and 0 < int(found[2]) <= _LAST_DAY:
        return _day_of(int(found[1]), int(found[2]))
    if found := _SINCE_1970.fullmatch(label):
        count = int(found[1])
        seconds = count if count < _LATEST_SECONDS else count / 1000
        moment = datetime(1970, 1, 1) + timedelta(seconds=seconds)
        is_midnight_here = moment.hour in _MIDNIGHTS_UTC and not seconds % 3600
        return moment.date() + timedelta(days=is_midnight_here)
    return None


def year_in(label: str) -> int | None:
    if year := plain_year(label):
        return year
    if day := day_in(label):
        return day.year if not re.search(rf"\D{_YEAR}\D?[01]\d\D?[0-3]\d", label) else None
    found = _YEAR_AND_MONTH.fullmatch(label) or _YEAR_LAST.fullmatch(label)
    return int(found[1]) if found else None


def any_year_in(label: str) -> int | None:
    """From "Sep-19" too."""
    return year_in(label) or _year_of_month(label) or None


def is_day_of_year(label: str) -> bool:
    return _is_at_most(label, _LAST_DAY)


def years_in_name(file: str) -> list[str]:
    return list(dict.fromkeys(re.findall(rf"(?<!\d){_YEAR}(?:[0-3]\d\d)?(?!\d)", file)))


def read(layer: Layer, field: str | None, choices: Choices, numbers: Sequence[int]) -> BurnDates:
    """`numbers` are the features' places in their file. Raises `Question`."""
    labels, places = legend.by_label(layer.fields[field] if field else [None] * len(layer.shapes))
    reader = _DateField(layer.name, field or "", labels, choices)
    years, days = reader.plainly() if choices.read_plainly else reader.for_meaning()
    for place in np.flatnonzero(years == 0)[:1]:
        number = numbers[int(np.argmax(places == place))]
        problem = Message(
            "landscape.bad.burn_year", value=labels[place][:60], field=field, number=number
        )
        raise Question(problem, "burn_year").at(layer.name)
    return BurnDates(years[places], days[places], reader.notes)


def _day_of(year: int, day: int) -> date:
    return min(date(year, 1, 1) + timedelta(days=day - 1), date(year, 12, 31))


def _in_full(short_year: int) -> int:
    return 2000 + short_year if 2000 + short_year <= date.today().year else 1900 + short_year


class _DateField:
    """Its distinct labels. A year is NaN for a label that gives none, and 0 for a bad one."""

    def __init__(self, file: str, field: str, labels: list[str], choices: Choices) -> None:
        self.file, self.field, self.labels, self.choices = file, field, labels, choices
        self.notes: list[Message] = []

    def plainly(self) -> tuple[Array, BurnDays]:
        years = [plain_year(label) or 0 if label else np.nan for label in self.labels]
        return np.array(years, float), np.array(list(map(day_in, self.labels)), "datetime64[D]")

    def for_meaning(self) -> tuple[Array, BurnDays]:
        is_blank = [lengths.is_blank(each) or _NO_DATE.fullmatch(each) for each in self.labels]
        at = np.flatnonzero([not each for each in is_blank])
        filled = [self.labels[index] for index in at]
        years, days = np.full(len(self.labels), np.nan), np.full(len(self.labels), _NO_DAY)
        is_counted = bool(filled) and all(map(is_day_of_year, filled))
        is_of_days = holds_word(self.field, "layers.day")
        if is_counted and holds_word(self.field, "layers.year") and not is_of_days:
            years[at] = self._short_years(filled)
        elif is_counted:
            year = self._stated_year(filled)
            years[at], days[at] = year, [_day_of(year, int(each)) for each in filled]
            return years, days  # 0 and below are land that did not burn, or was not seen
        elif filled:
            years[at], days[at] = self._dates(filled)
        if stated := self.choices.burn_year:
            if not np.isnan(years).any():
                self.notes.append(
                    Message("map_layer.burn_year_unused", year=stated, field=self.field)
                )
            elif self.field:
                self.notes.append(
                    Message("map_layer.burn_year_given", year=stated, field=self.field)
                )
            years[np.isnan(years)] = stated
        return years, days

    def _short_years(self, labels: list[str]) -> list[int]:
        years = [_in_full(int(each)) if _is_at_most(each, 99) else 0 for each in labels]
        read = {"field": self.field, "value": labels[0], "year": years[0]}
        self.notes.append(Message("map_layer.short_years", **read))
        return years

    def _stated_year(self, labels: list[str]) -> int:
        if self.choices.burn_year:
            return self.choices.burn_year
        days = sorted(map(int, labels))
        problem = Message("map_layer.days_of_year", field=self.field, low=days[0], high=days[-1])
        raise Question(problem, "year_burnt", years_in_name(self.file)).at(self.file)

    def _dates(self, labels: list[str]) -> tuple[Array, BurnDays]:
        days = np.array(list(map(day_in, labels)), "datetime64[D]")
        years = np.array([year_in(label) or _year_of_month(label) for label in labels], float)
        rest = np.flatnonzero(np.isnat(days))
        if len(rest):
            days[rest], by_day = self._written([labels[index] for index in rest])
            years[rest] = np.where(years[rest] > 0, years[rest], by_day)
        counted = (index for index, label in enumerate(labels) if _is_a_count(label))
        if (index := next(counted, None)) is not None and not np.isnat(days[index]):
            read = {"field": self.field, "value": labels[index], "day": str(days[index])}
            self.notes.append(Message("map_layer.counted_dates", **read))
        return years, days

    def _written(self, labels: list[str]) -> tuple[BurnDays, Array]:
        """As a table's dates. A day that may be read two ways is NaT, but its year may not be."""
        dates = _as_dates(labels)
        days = {order: dates.read(order).astype("datetime64[D]") for order in ORDERS}
        past = {order: days[order] <= np.datetime64(date.today()) for order in ORDERS}
        most = max(each.sum() for each in past.values())
        orders = [order for order in ORDERS if past[order].sum() == most]
        if self.choices.burn_date_order:
            orders = [self.choices.burn_date_order]
        years = {order: _years(days[order]) for order in orders}
        first, *others = orders
        for other in others:
            for index in np.flatnonzero(past[first] & (years[first] != years[other]))[:1]:
                both = {"one": int(years[first][index]), "other": int(years[other][index])}
                problem = Message(
                    "map_layer.which_order", value=labels[index], field=self.field, **both
                )
                raise Question(problem, "burn_date_order", orders).at(self.file)
        is_sure = np.all([days[order] == days[first] for order in orders], axis=0)
        return np.where(is_sure, days[first], _NO_DAY), years[first]


def _years(days: BurnDays) -> Array:
    return np.where(np.isnat(days), 0.0, days.astype("datetime64[Y]").astype(float) + 1970)


def _is_at_most(label: str, most: int) -> bool:
    return re.fullmatch("[0-9]{1,3}", label) is not None and 0 < int(label) <= most


def _is_a_count(label: str) -> bool:
    """Of days, seconds or milliseconds."""
    is_count = re.fullmatch(r"\d{5}(\.\d+)?", label) or _SINCE_1970.fullmatch(label)
    return bool(is_count) and not _YEAR_FIRST.search(label)


def _year_of_month(label: str) -> int:
    """From "Sep-19". 0 for anything else."""
    found = _MONTH_AND_SHORT_YEAR.fullmatch(label)
    if not found or np.isnat(_as_dates([f"1 {found[1]} 2000"]).read("dmy")[0]):
        return 0
    return _in_full(int(found[2]))


def _as_dates(labels: list[str]) -> Dates:
    return read_dates(Cells(labels, np.arange(len(labels), dtype=np.int32)))

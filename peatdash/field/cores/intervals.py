"""Intervals such as 0–15 cm, and those that a spreadsheet has turned into dates."""

import re
from collections.abc import Sequence
from datetime import date

import numpy as np

from peatdash.arrays import Array
from peatdash.field.sieve import Sieve
from peatdash.field.survey.flags import Flags
from peatdash.field.survey.texts import header_of, texts_in
from peatdash.formats.tables import InputTable, dates
from peatdash.formats.tables.cells import Cells
from peatdash.formats.tables.result import first_few
from peatdash.messages import Message, Question
from peatdash.text import numbers

Span = tuple[float, float]
_NO_SPAN: Span = (np.nan, np.nan)
_NUMBER = r"(-?\d+(?:[.,]\d+)?)\s*(c?m)?"
_INTERVAL = re.compile(
    rf"{_NUMBER}\s*(?:[-–—]|to|s/?d|sampai)\s*{_NUMBER}|[>≥]=?\s*{_NUMBER}|{_NUMBER}\s*\+"
)
_WITH_A_MONTH = re.compile(r"(\d\d?)[-/ ]([a-z]{3,9})|([a-z]{3,9})[-/ ](\d\d?)")


def intervals_m(sieve: Sieve, stated_unit: str, flags: Flags) -> tuple[Array, Array]:
    """An open interval's bottom is infinite."""
    table = sieve.table
    cells = table.cells("interval")
    texts = [text.lower() for text in texts_in(cells)]
    unit = stated_unit or unit_in(header_of(table, "interval"))
    spans = [_interval(text, unit, table) for text in texts]
    dated = {n: _before_it_was_a_date(texts[n]) for n, span in enumerate(spans) if span is _NO_SPAN}
    dated = {n: readings for n, readings in dated.items() if readings}
    if dated:
        scale = per_metre(unit or _unit_of_the_others(texts), table)
        _restore(spans, {n: [(a / scale, b / scale) for a, b in each] for n, each in dated.items()})
        restored = [
            f"{spans[n][0] * scale:g}-{spans[n][1] * scale:g}"
            for n in dated
            if spans[n] is not _NO_SPAN
        ]
        if restored:
            flags.add(Message("cores.were_dates", intervals=first_few(restored, 6)))
        lost = cells.among(n in dated and span is _NO_SPAN for n, span in enumerate(spans))
        sieve.drop(lost, Message("cores.is_a_date"), "interval")
    top, bottom = np.array(spans)[cells.codes].T
    return top, bottom


def unit_in(header: str) -> str:
    found = re.search(r"\b(c?m)\W*$", header.replace("_", " ").lower())
    return found[1] if found else ""


def per_metre(unit: str, table: InputTable) -> int:
    if not unit:
        question = Question(Message("cores.which_unit"), "interval_unit", ("cm", "m"))
        raise question.at(table.layout.name)
    return 100 if unit == "cm" else 1


def _unit_of_the_others(texts: Sequence[str]) -> str:
    units = {found[1] for text in texts if (found := re.search(r"\d\s*(c?m)$", text))}
    return units.pop() if len(units) == 1 else ""


def _interval(text: str, unit: str, table: InputTable) -> Span:
    """A unit in the cell outranks the column's `unit`."""
    found = _INTERVAL.fullmatch(text.replace("−", "-"))
    if not found:
        return _NO_SPAN
    values = [part for part in found.groups()[0::2] if part]
    units = [part for part in found.groups()[1::2] if part]
    scale = per_metre(units[-1] if units else unit, table)
    try:
        depths = [numbers.parse(value) / scale for value in values]
    except ValueError:
        return _NO_SPAN
    return (depths[0], np.inf) if len(depths) == 1 else (depths[0], depths[1])


def _before_it_was_a_date(text: str) -> list[Span]:
    """5-10 becomes 5 October or 10 May, and 10-20 becomes 20 October or 1 October 2020."""
    if named := _WITH_A_MONTH.fullmatch(text):
        firsts = _days(f"1 {named[2] or named[3]} 2000")
        pairs = [(day.month, int(named[1] or named[4])) for day in firsts]
    else:
        days = _days(text)
        pairs = [(day.month, day.day) for day in days]
        pairs += [(day.month, day.year % 100) for day in days if day.day == 1]
    return sorted({(min(pair), max(pair)) for pair in pairs if pair[0] != pair[1]})


def _days(text: str) -> list[date]:
    found = dates.read_dates(Cells([text], np.zeros(1, np.int32)))
    days = [found.read(order)[0] for order in ("dmy", "mdy")]
    return [day.astype("datetime64[D]").item() for day in days if not np.isnat(day)]


def _restore(spans: list[Span], dated: dict[int, list[Span]]) -> None:
    """Takes the reading that meets most of the other layers, if just one does."""
    certain = [readings[0] for readings in dated.values() if len(readings) == 1]
    while dated:
        known = [*certain, *(span for span in spans if span is not _NO_SPAN)]
        tops = {round(top, 6) for top, _ in known}
        bottoms = {round(bottom, 6) for _, bottom in known}
        unsettled = {}
        for index, readings in dated.items():
            met = [(round(a, 6) in bottoms) + (round(b, 6) in tops) for a, b in readings]
            if max(met) and met.count(max(met)) == 1:
                spans[index] = readings[met.index(max(met))]
            else:
                unsettled[index] = readings
        if len(unsettled) == len(dated):
            return
        dated = unsettled

"""A series whose dates and readings stand in several pairs of columns, turned into one pair."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from peatdash.formats.tables.cells import Cells
from peatdash.formats.tables.grid import Layout, constant, filled_rows, joined, picked
from peatdash.formats.tables.headers import candidates, labelled
from peatdash.formats.tables.shapes.periods import period_of
from peatdash.formats.tables.shapes.tiers import Parts
from peatdash.formats.tables.shapes.wanted import Wanted, listed, with_unit
from peatdash.formats.vocabulary import folded, holds_word, is_word, made_of
from peatdash.messages import InputError, Message

_Group = dict[str, int]  # the position of each of its columns, by the header that it will have
_VISIT = "layouts.visit"


class Abreast:
    """The groups of columns in a header that each have a date and a reading. Often none."""

    def __init__(self, parts: Sequence[Parts], wanted: Wanted) -> None:
        self._wanted = wanted
        self._written = [" ".join(each) for each in parts]
        self._parts = list(parts)
        self.groups: list[_Group] = []
        self._dates: list[int] = []
        self._headings: list[str] = []
        if not wanted.date or not wanted.value or wanted.value.key in wanted.reading.columns:
            return
        dates = [i for i, each in enumerate(parts) if each and holds_word(each[-1], "common.date")]
        if len(dates) < 2 or wanted.date.key in wanted.reading.columns:
            return
        self._dates = dates
        self._lift_names()
        self._headings = [" ".join(self._parts[index][:-1]) for index in dates]
        self._group(wanted.date.key)

    @property
    def headers(self) -> list[str]:
        """To lay the file out under, before `into_rows`."""
        return labelled(self._written)

    def _lift_names(self) -> None:
        """From "Date W1" and "Level W1" to "W1" over both."""
        names = [_beside_date(self._written[index]) for index in self._dates]
        if not all(names) or any(len(self._parts[index]) > 1 for index in self._dates):
            return
        for name in names:
            pattern = re.compile(rf"(?<!\S){re.escape(name)}(?!\S)")
            for other, each in enumerate(self._parts):
                rest, found = pattern.subn("", self._written[other].replace("_", " "))
                if found and len(each) == 1:
                    self._parts[other] = (name, " ".join(rest.split()))

    def _group(self, date_key: str) -> None:
        lowest = {index: each[-1] for index, each in enumerate(self._parts) if each}
        place = self._wanted.places[0]
        places = [index for index, name in lowest.items() if candidates(place, [name])]
        values = self._values(lowest)
        count = len(self._dates)
        if len(values) != count:
            are_alike = len({folded(lowest[index]) for index in self._dates}) == 1
            are_pairs = list(lowest)[::2] == self._dates
            if are_alike and len(places) != 1 and (len(values) > 1 or (are_pairs and not values)):
                raise self._refusal()
            return
        are_visits = all(map(_is_a_visit, self._headings))
        if len(places) == 1 and not are_visits:
            return
        is_named = all(self._headings) and len(set(self._headings)) == count
        if len(set(map(folded, values.values()))) > 1 or not (places or is_named):
            raise self._refusal()
        header = next(iter(values.values()))
        pairs = zip(self._dates, values, strict=True)
        self.groups = [{date_key: date, header: value} for date, value in pairs]
        others = {i: name for i, name in lowest.items() if i not in values and i not in self._dates}
        repeats = Counter(others.values())
        for index, name in others.items():
            heading = " ".join(self._parts[index][:-1])
            if is_named and heading in self._headings:
                self.groups[self._headings.index(heading)][name] = index
            elif repeats[name] == count:
                next(group for group in self.groups if name not in group)[name] = index

    def _values(self, lowest: dict[int, str]) -> dict[int, str]:
        """The columns of readings, without the "first" or "last" of their headers."""
        value = self._wanted.value
        assert value is not None
        plain = candidates(value, list(set(lowest.values())))
        found = {index: name for index, name in lowest.items() if name in plain}
        if len(found) == len(self._dates):
            return found
        bare = {}
        for index, header in lowest.items():
            name, unit = self._wanted.name_and_unit(header)
            kept = " ".join(word for word in name.split() if not is_word(word, _VISIT))
            if kept != name and index not in self._dates and candidates(value, [kept]):
                bare[index] = with_unit(kept.capitalize(), unit)
        return bare if len(bare) == len(self._dates) else found

    def _refusal(self) -> InputError:
        headers = listed([self._written[index] for index in self._dates])
        return InputError(Message("layout.abreast_unclear", headers=headers))

    def into_rows(self, layout: Layout) -> Layout:
        by_header = layout.by_header()
        cells = [by_header[header] for header in self.headers]
        height = len(cells[0].codes)
        blank = Cells([""], np.zeros(height, np.int32))
        names = list(dict.fromkeys(name for group in self.groups for name in group))
        table = {
            name: joined([cells[group[name]] if name in group else blank for group in self.groups])
            for name in names
        }
        kept = np.flatnonzero(filled_rows(table.values()))
        if not len(kept):
            raise InputError(Message("table.no_rows", row=layout.header_row))
        grouped = {index for group in self.groups for index in group.values()}
        shared = [i for i, text in enumerate(self._written) if text and i not in grouped]
        headers = [*table, *(self._written[index] for index in shared)]
        body = [picked(each, kept) for each in table.values()]
        body += [picked(cells[index], kept % height) for index in shared]
        if key := self._key_of_headings(headers):
            every = np.ones(height, bool)
            headers.append(key)
            body.append(picked(joined([constant(h, every) for h in self._headings]), kept))
        dates = listed([self._written[index] for index in self._dates])
        return replace(
            layout,
            headers=labelled(headers),
            body=body,
            unnamed=[],
            source_rows=layout.row_numbers()[kept % height],
            notes=[*layout.notes, Message("layout.abreast", headers=dates)],
        )

    def _key_of_headings(self, headers: Sequence[str]) -> str:
        """What the headings over the groups name: places, their blocks, or nothing."""
        are_visits = all(map(_is_a_visit, self._headings))
        if self._wanted.header(self._wanted.places[0], headers):
            return "" if are_visits else "block"
        are_numbers = all(folded(each).isdecimal() and len(each) < 4 for each in self._headings)
        return "" if are_visits and not are_numbers else self._wanted.places[0].key


def _beside_date(header: str) -> str:
    words = header.replace("_", " ").split()
    return " ".join(word for word in words if not is_word(word, "common.date"))


def _is_a_visit(heading: str) -> bool:
    """As "2023", "Survey 2" and "Awal" are, and the lack of any heading may be."""
    words = " ".join(re.findall(r"[^\W\d_]+", heading))
    if not words or made_of(words, _VISIT, "common.census", "layouts.calendar"):
        return True
    period = period_of([heading])
    return period is not None and period.is_plain and not period.label

"""Which rows make one closure, and which closures were at one place."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from peatdash.arrays import Array, Indices, Mask, last_given
from peatdash.field.chambers.labels import Labeller
from peatdash.field.chambers.times import DAY_MIN, HOURS, ReadingTimes
from peatdash.formats.tables.cells import Cells
from peatdash.formats.tables.telling import ask_about, suspects
from peatdash.messages import Message
from peatdash.science.factors import Factors

_PLACES = ("block", "plot")
_VISITS = ("treatment", "light", "round")


@dataclass(frozen=True)
class ClosureRows:
    name: str
    place: int
    rows: Indices
    times: Array


@dataclass
class _Partition:
    """The kept rows, numbered by the labels that have parted them so far."""

    numbers: Indices
    fewest: int

    def parted(self, codes: NDArray[np.integer]) -> Indices:
        combined = self.numbers * (int(codes.max()) + 1) + codes
        return np.unique(combined, return_inverse=True)[1]

    def _stragglers(self, numbers: Indices) -> float:
        """The share of rows in parts too small for a line."""
        return float((np.bincount(numbers)[numbers] < self.fewest).mean())

    def is_parted_by(self, codes: NDArray[np.integer]) -> bool:
        """A label that changes from reading to reading, such as a vial's, parts nothing."""
        finer = self.parted(codes)
        if finer.max() == self.numbers.max():
            return False
        return self._stragglers(finer) - self._stragglers(self.numbers) < 0.5


def _over_midnight(
    names: NDArray[np.integer], times: Array, days: NDArray[np.datetime64], f: Factors
) -> tuple[Array, NDArray[np.datetime64]]:
    """Readings that run on past midnight keep the day on which they began."""
    order = np.argsort(names, kind="stable")
    steps = np.diff(times[order], prepend=np.nan)
    same_name = np.diff(names[order], prepend=-1) == 0
    goes_on = same_name & (steps % DAY_MIN <= f["chambers.longest_pause"])
    crossed = goes_on & (steps < 0)
    day_numbers = days[order].astype(np.int64)
    goes_on[1:] &= crossed[1:] | (day_numbers[1:] == day_numbers[:-1])
    first = last_given(~goes_on)
    midnights = np.cumsum(crossed)
    back = np.argsort(order)
    return times + DAY_MIN * (midnights - midnights[first])[back], days[order][first][back]


def _at_restarts(times: Array, fewest: int) -> list[Indices]:
    """The runs of a name's rows, if its time starts again. Shuffled rows make no such runs."""
    own = np.arange(len(times))
    cuts = np.flatnonzero(np.diff(times) < 0) + 1
    if not len(cuts):
        return [own]
    sizes = np.diff([0, *cuts, len(times)])
    starts, ends = times[[0, *cuts]], times[[*(cuts - 1), -1]]
    overlapping = bool((ends[1:] >= starts[:-1]).all())
    repeats = len(np.unique(times)) < len(times)
    mostly_whole = (sizes >= fewest).sum() * 2 > len(sizes)
    if (overlapping and sizes.min() >= fewest) or (repeats and mostly_whole):
        return np.split(own, cuts)
    return [own]


def _at_pauses(minutes: Array, *, on_a_clock: bool, f: Factors) -> list[Indices]:
    """The runs between which the readings stop for much longer than usual."""
    order = np.argsort(minutes, kind="stable")
    steps = np.diff(minutes[order])
    if not len(steps) or steps.max() <= f["chambers.shortest_pause"]:
        return [order]
    unusual = steps > f["chambers.pause_ratio"] * np.median(steps)
    long = unusual & (steps > f["chambers.longest_pause"])
    likely = unusual & (steps > f["chambers.shortest_pause"]) if on_a_clock else long
    runs = np.split(order, np.flatnonzero(likely) + 1)
    if min(map(len, runs)) >= f["chambers.fewest_points"]:
        return runs
    return np.split(order, np.flatnonzero(long) + 1) if on_a_clock else [order]


class Grouper:
    """`closures` are in the file's order, and `notes` say what told them apart."""

    def __init__(
        self, labels: Labeller, kept: Mask, times: ReadingTimes, time_unit: str, f: Factors
    ) -> None:
        self._labels = labels
        self._table = labels.table
        self._rows = np.flatnonzero(kept)
        self._f = f
        self._fewest = int(f["chambers.fewest_points"])
        self._on_a_clock = times.on_a_clock
        self._minutes_each = HOURS[time_unit] * 60
        self._names = self._table.cells("closure").only(kept)
        self._times = times.values[kept]
        self._days = times.days[labels.sources(np.isnat(times.days))][kept]
        if times.form == "h_min":
            self._times, self._days = _over_midnight(self._names.codes, self._times, self._days, f)
        self._parting: dict[str, Cells] = {}  # by key, the labels that tell closures apart
        self._restarted = 0

        places = self._places()
        visits = _Partition(
            places.parted(np.unique(self._days.astype(np.int64), return_inverse=True)[1]),
            self._fewest,
        )
        for key in _VISITS:
            if self._part(visits, key) and key == "treatment":
                places.numbers = places.parted(self._parting[key].codes)
        self.closures = list(self._closures(places.numbers, visits.numbers))
        self._ask_about_rounds(visits)

    @property
    def notes(self) -> list[Message]:
        notes = []
        if headers := [self._table.read[key].header for key in self._parting]:
            notes.append(Message("chambers.parted_by", headers=headers))
        if self._restarted:
            notes.append(Message("chambers.restarted", count=self._restarted))
        return notes

    def _kept(self, cells: Cells) -> Cells:
        filled = self._labels.filled(cells)
        return Cells(filled.values, filled.codes[self._rows])

    def _part(self, partition: _Partition, key: str) -> bool:
        if key not in self._table:
            return False
        cells = self._kept(self._table.cells(key))
        if not partition.is_parted_by(cells.codes):
            return False
        partition.numbers = partition.parted(cells.codes)
        self._parting[key] = cells
        return True

    def _places(self) -> _Partition:
        places = _Partition(self._names.codes.astype(np.intp), self._fewest)
        idle = [key for key in _PLACES if not self._part(places, key)]
        told = self._table.reading.columns
        if not idle or any(told.get(key) == "" for key in _PLACES):
            return places
        for words in ("chambers.block", "chambers.plot", "common.block"):
            for header in suspects(self._table, words, idle[0]):
                if places.is_parted_by(self._kept(self._table.spare[header]).codes):
                    raise ask_about(self._table, header, Message("chambers.unused_place"), idle[0])
        return places

    def _ask_about_rounds(self, visits: _Partition) -> None:
        """Where times still repeat, an unused column may part the closures."""
        repeating = sum(len(np.unique(each.times)) < len(each.times) for each in self.closures)
        if not repeating or "round" in self._table.reading.columns:
            return
        time_codes = np.unique(self._times, return_inverse=True)[1]
        for header, cells in self._table.spare.items():
            codes = self._kept(cells).codes
            if visits.is_parted_by(codes):
                finer = _Partition(visits.parted(codes), self._fewest)
                if finer.parted(time_codes).max() + 1 == len(codes):
                    raise ask_about(self._table, header, Message("chambers.unused_round"), "round")

    def _runs(self, own: Indices) -> Iterator[Indices]:
        for run in _at_restarts(self._times[own], self._fewest):
            minutes = self._times[own[run]] * self._minutes_each
            for part in _at_pauses(minutes, on_a_clock=self._on_a_clock, f=self._f):
                yield np.sort(own[run][part])

    def _name(self, index: int) -> str:
        def texts(keys: Sequence[str]) -> list[str]:
            return [self._parting[key].text(index) for key in keys if key in self._parting]

        day = "" if np.isnat(self._days[index]) else str(self._days[index])
        parts = [*texts(_PLACES), self._names.text(index), day, *texts(_VISITS)]
        return " ".join(filter(None, parts))

    def _closures(self, places: Indices, visits: Indices) -> Iterator[ClosureRows]:
        order = np.argsort(visits, kind="stable")
        groups = np.split(order, np.flatnonzero(np.diff(visits[order])) + 1)
        seen: Counter[str] = Counter()
        for own in sorted(groups, key=lambda rows: rows[0]):
            runs = list(self._runs(own))
            self._restarted += len(runs) > 1
            shared = self._name(own[0])
            for run in runs:
                seen[shared] += 1
                name = f"{shared} ({seen[shared]})" if len(runs) > 1 else shared
                times = self._times[run]
                if self._on_a_clock:
                    times = times - times.min()
                yield ClosureRows(name, int(places[run[0]]), self._rows[run], times)

"""What surveys of trees, dead wood and litter share: sifting rows, places, and a mean over them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from peatdash.arrays import Array, Mask
from peatdash.field.kind import Offer, Option, Spread, labelled
from peatdash.formats.tables import Column, InputTable
from peatdash.formats.tables.result import Fault, in_order
from peatdash.messages import InputError, Message, Question, problem_at
from peatdash.science.factors import PUBLISHED, Factors
from peatdash.science.sampling import Mean
from peatdash.text import Say

Options = Mapping[str, Any]

FRACTION = (0.2, 0.7)
DENSITY = (PUBLISHED["survey_limit.density_low"], PUBLISHED["survey_limit.density_high"])
STATED_DENSITY = Option("wood_density", bounds=DENSITY)
PLOT_NAMES = ("plot id", "plot no", "plot name", "petak", "no plot", "nama plot", "kode plot")
SITE = Column("site", "text", ("site id", "site name"), labelled("survey.column.site"))
PLOT = Column("plot", "text", PLOT_NAMES, labelled("survey.column.plot"))
SUBPLOT = Column("subplot", "text", ("subplot id", "subpetak"), labelled("survey.column.subplot"))
WOOD_DENSITY = Column(
    "wood_density",
    aliases=("wd", "berat jenis", "berat jenis kayu", "bj", "specific gravity"),
    label=labelled("survey.column.wood_density"),
    fallbacks=("density", "kerapatan"),
    unit="g/cm³",
)


def blank(texts: NDArray[Any]) -> Mask:
    return np.array([not text for text in texts], dtype=bool)


class Sieve:
    """The rows still in use. A row is left out once, for the first reason that applies."""

    def __init__(self, table: InputTable) -> None:
        self.table = table
        self.kept: Mask = np.ones(len(table), dtype=bool)
        self.faults: list[Fault] = []
        self.lost = len({int(row) for fault in table.faults for row in fault.rows})
        self.read = len(table) + self.lost

    def drop(self, where: Mask, why: Message, key: str = "", *, lost: bool = True) -> Mask:
        """`lost` rows should have counted, unlike those that the method itself excludes."""
        hit = where & self.kept
        if hit.any():
            header = self.table.read[key].header if key in self.table else ""
            self.faults.append(Fault(why.key, self.table.rows[hit], header, values=why.values))
            self.kept = self.kept & ~hit
            self.lost += int(hit.sum()) * lost
        return hit

    def drop_unnamed(self, keys: Sequence[str]) -> None:
        """The last key is always needed, and the others wherever any row has them."""
        for key in keys:
            empty = blank(self.table[key])
            if key == keys[-1] or not empty.all():
                self.drop(empty, Message("survey.no_name"), key)

    def require_some(self) -> None:
        if not self.kept.any():
            first = islice(in_order([*self.table.faults, *self.faults]), 5)
            rows = [Message("field.row_left_out", row=row, reason=why) for row, _, why in first]
            raise InputError(Message("survey.nothing"), *rows).at(self.table.layout.name)

    def sizes(self, values: Array, key: str, stated: float | None, ask: str, needed: Mask) -> Array:
        """Areas, lengths or densities, the gaps filled by the option `key` or else asked about."""
        if len(wrong := np.flatnonzero(needed & (values <= 0))):
            place = self.table.place(int(wrong[0]), key)
            raise InputError(problem_at(place, Message("survey.not_positive")))
        if stated is None and (count := int(np.isnan(values[needed]).sum())):
            raise Question(Message(ask, count=count), key)
        return filled(values, stated)

    @property
    def counts(self) -> dict[str, int]:
        return {"rows_read": self.read, "rows_used": int(self.kept.sum())}

    @property
    def tally(self) -> Message:
        used = int(self.kept.sum())
        return Message("survey.rows", read=self.read, used=used, out=self.read - used)


def filled(values: Array, stated: float | None) -> Array:
    return values if stated is None else np.where(np.isnan(values), stated, values)


@dataclass(frozen=True)
class Places:
    """`index` is each row's place, or -1. `groups` is each place's parent, such as its plot."""

    names: list[str]
    index: NDArray[np.int64]
    groups: list[tuple[str, ...]]

    @classmethod
    def of(cls, table: InputTable, keys: Sequence[str], rows: Mask) -> "Places":
        """A place is one combination of the names under `keys`, whatever their letter case."""
        keys = [key for key in keys if not blank(table[key][rows]).all()]
        found: dict[tuple[str, ...], int] = {}
        names: list[str] = []
        index = np.full(len(table), -1, dtype=np.int64)
        for row in np.flatnonzero(rows):
            parts = [" ".join((table[key][row] or "").split()) for key in keys]
            index[row] = found.setdefault(tuple(map(str.casefold, parts)), len(found))
            if len(found) > len(names):
                names.append(" ".join(filter(None, parts)))
        return cls(names, index, [place[:-1] for place in found])

    def sums(self, values: Array, rows: Mask) -> Array:
        totals = np.bincount(self.index[rows], values[rows], minlength=len(self.names))
        return totals.astype(float)


class Flags:
    """Caveats. The `doubts` among them hold an offer back until the user agrees."""

    def __init__(self) -> None:
        self.doubts: list[Message] = []
        self.notes: list[Message] = []

    def add(self, message: Message, *, doubt: bool = False) -> None:
        (self.doubts if doubt else self.notes).append(message)

    def stated(self, key: str, value: float | None, given: Array) -> None:
        if value is not None and (count := int(np.isnan(given).sum())):
            self.add(Message(key, value=value, count=count))

    def fraction(self, label: str, stated: float | None, published: float) -> float:
        """The carbon fraction to use, with a note of where it is from."""
        key = "survey.estate_fraction" if stated is None else "survey.own_fraction"
        value = published if stated is None else stated
        self.add(Message(key, what=Message(label), value=value))
        return value

    def sampling(
        self, factors: Factors, sieve: Sieve, groups: Sequence[Any], what: Message
    ) -> None:
        if len(groups) == 1:
            self.add(Message("survey.single"), doubt=True)
        elif 1 < len(set(groups)) < len(groups):
            self.add(Message("survey.clustered", what=what, groups=len(set(groups))))
        if sieve.lost:
            many = sieve.lost > factors["survey_limit.lost"] * sieve.read
            self.add(Message("survey.lost", count=sieve.lost, read=sieve.read), doubt=many)

    def ceiling(self, tc_ha: float, limit: float) -> None:
        if tc_ha > limit:
            self.add(Message("survey.too_high", limit=limit), doubt=True)

    def offer(self, key: str, mean: Mean, basis: Message) -> Offer:
        doubt = Message("survey.doubts", doubts=_Sentences(self.doubts)) if self.doubts else None
        return Offer(key, mean.mean, basis, doubt)

    def worded(self, say: Say) -> list[str]:
        return [message.worded(say) for message in (*self.doubts, *self.notes)]


@dataclass(frozen=True)
class _Sentences:
    messages: Sequence[Message]

    def worded(self, say: Say) -> str:
        return " ".join(message.worded(say) for message in self.messages)


def spread_of(mean: Mean, what: Message) -> Spread | None:
    return Spread(mean.mean, mean.sd, mean.n, what) if mean.sd else None


def amount(mean: Mean, what: Message, say: Say) -> str:
    """A mean in t C/ha, with its standard error, in the chosen species."""
    values = {"mean": say.number(say.carbon(mean.mean)), "unit": say.unit("t_ha")}
    if mean.se is None:
        return say("survey.alone", **values)
    se = say.number(say.carbon(mean.se), figures=2)
    return say("survey.with_error", **values, se=se, count=mean.n, what=what)

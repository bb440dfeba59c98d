"""The caveats of a survey."""

from collections.abc import Sequence

import numpy as np

from peatdash.arrays import Array
from peatdash.field.kind import Offer
from peatdash.field.sieve import Sieve
from peatdash.messages import Joined, Message
from peatdash.science.factors import Factors
from peatdash.science.sampling import Mean
from peatdash.text import Say


class Flags:
    """Caveats. The `doubts` among them hold an offer back until the user agrees."""

    def __init__(self) -> None:
        self.doubts: list[Message] = []
        self.notes: list[Message] = []
        self.unused_columns: list[str] = []  # matched by the reader, and found to change nothing
        self.taken_up: dict[str, str] = {}  # the key that each of the other headers served as

    def add(self, message: Message, *, doubt: bool = False) -> None:
        if doubt:
            self.doubts.append(message)
        else:
            self.notes.append(message)

    def stated(self, key: str, value: float | None, given: Array) -> None:
        """Note how many gaps in a column the user's one value fills, or that it fills none."""
        count = int(np.isnan(given).sum())
        if count and value is not None:
            self.add(Message(key, value=value, count=count))
        elif value is not None and not np.allclose(given, value):
            self.add(Message("survey.stated_unused", value=value))

    def fraction(self, label: str, stated: float | None, published: float) -> float:
        """The carbon fraction to use, with a note of where it is from."""
        key = "survey.estate_fraction" if stated is None else "survey.own_fraction"
        value = published if stated is None else stated
        self.add(Message(key, what=Message(label), value=value))
        return value

    def sampling(
        self, factors: Factors, sieve: Sieve, groups: Sequence[tuple[str, ...]], what: Message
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

    def doubt(self, *more: Message) -> Message | None:
        doubts = [*self.doubts, *more]
        return Message("survey.doubts", doubts=Joined(doubts, " ")) if doubts else None

    def offer(self, key: str, mean: Mean, basis: Message) -> Offer:
        return Offer(key, mean.mean, basis, self.doubt())

    def worded(self, say: Say) -> list[str]:
        return [message.worded(say) for message in (*self.doubts, *self.notes)]

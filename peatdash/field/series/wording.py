"""Names, dates and means of a series, as its messages show them."""

from collections.abc import Sequence

import numpy as np

from peatdash.field.series.readings import Record
from peatdash.formats.tables.result import first_few
from peatdash.messages import Message
from peatdash.science.sampling import Mean
from peatdash.text import Say

_LISTED = 6


def some(names: Sequence[str]) -> list[str]:
    return first_few(names, _LISTED)


def iso(day: float) -> str:
    return str(np.datetime64(int(np.floor(day)), "D"))


def period(record: Record) -> str:
    return f"{iso(record.days[0])} – {iso(record.days[-1])}"


def first_and_last(records: Sequence[Record]) -> dict[str, str]:
    """The dates that the records span."""
    first = min(record.days[0] for record in records)
    last = max(record.days[-1] for record in records)
    return {"first": iso(first), "last": iso(last)}


def with_error(mean: Mean, scale: float, say: Say) -> str:
    """The mean ± its standard error, both to the mean's decimals or the error's first figure."""
    value = mean.mean * scale
    decimals = 1 if abs(value) >= 10 else 2
    if mean.se is None:
        return say.number(value, decimals=decimals)
    error = mean.se * scale
    if 0 < error < 0.5 * 10**-decimals:
        decimals += 1
    return f"{say.number(value, decimals=decimals)} ± {say.number(error, decimals=decimals)}"


def joined(messages: Sequence[Message]) -> Message | None:
    """Several sentences as one message."""
    if not messages:
        return None
    if len(messages) == 1:
        return messages[0]
    return Message("series.joined", first=messages[0], rest=joined(messages[1:]))

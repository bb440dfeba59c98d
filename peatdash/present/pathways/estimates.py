"""A mean with its standard error, as words, as a bar, and in a table."""

import math
from collections.abc import Iterable, Sequence

from peatdash.formats.csv_text import Cell
from peatdash.present.exhibits import Bar, Table
from peatdash.science.hergoualch import Estimate
from peatdash.text import Say

EstimateRow = tuple[str, Sequence[Estimate | None]]


def figures(value: Estimate, say: Say) -> str:
    """A mean and its error to the same decimal place, as in 10.7 ± 3.5. Nothing is converted."""
    size = max(abs(value.mean), value.se)
    if size == 0:
        return "0"
    power = math.floor(math.log10(size))
    if power >= 0:
        places = min(2 - power, 1)  # three figures, but one decimal at most
    else:
        places = min(1 - power, 6)  # two figures

    def written(number: float) -> str:
        return say.number(round(number, places), decimals=max(places, 0))

    if value.se == 0:
        return written(value.mean)
    if round(value.se, places) == 0:
        se = say.number(value.se, figures=1)
    else:
        se = written(value.se)
    return f"{written(value.mean)}\u00a0±\u00a0{se}"


def in_species(tc: Estimate, say: Say) -> Estimate:
    return tc * say.carbon(1.0)


def each_in_species(values: Iterable[Estimate | None], say: Say) -> list[Estimate | None]:
    return [None if tc is None else in_species(tc, say) for tc in values]


def quantity(tc: Estimate, kind: str, say: Say) -> str:
    return f"{figures(in_species(tc, say), say)} {say.unit(kind)}"


def bar(
    label: str,
    tc: Estimate | None,
    colour: str,
    say: Say,
    *,
    remark: str = "",
    group: str = "",
    strong: bool = False,
) -> Bar:
    if tc is None:
        return Bar(label, None, remark=remark or say("budget.missing"), group=group, strong=strong)
    value = in_species(tc, say)
    ends = value.ends if value.se else None
    return Bar(label, value.mean, colour, ends=ends, remark=remark, group=group, strong=strong)


def table(
    key: str,
    title: str,
    *,
    head: Sequence[str],
    rows: Sequence[EstimateRow],
    say: Say,
    notes: Sequence[str],
    absent: str | None = None,
) -> Table:
    """Values are in the unit shown. The download gives each mean and error a column of its own."""
    download_head: list[Cell] = [head[0]]
    for name in head[1:]:
        download_head += [name, say("budget.se_of", name=name)]
    shown = []
    download = [download_head]
    for name, values in rows:
        words: list[Cell] = [name]
        numbers: list[Cell] = [name]
        for value in values:
            if value is None:
                words.append(absent)
                numbers += [None, None]
            else:
                words.append(figures(value, say))
                numbers += [value.mean, value.se]
        shown.append(words)
        download.append(numbers)
    return Table(key, title, head, shown, notes=notes, unscaled=download)

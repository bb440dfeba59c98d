"""Each emptying of a litter trap, and the days for which the trap had stood."""

from dataclasses import dataclass

import numpy as np

from peatdash.arrays import Array, Indices
from peatdash.field.kind import Options
from peatdash.field.litter.quadrats import PLACE, quadrats_of
from peatdash.field.sieve import Sieve, filled
from peatdash.field.survey import visits
from peatdash.field.survey.flags import Flags
from peatdash.field.survey.naming import with_column
from peatdash.field.survey.places import Places, combined, first_rows, value_codes
from peatdash.field.survey.texts import header_of, numbers_in
from peatdash.formats.tables import InputTable, cell_place
from peatdash.messages import Message, Question
from peatdash.science.factors import Factors


@dataclass(frozen=True)
class Collections:
    """Each row's collection, or -1 where it is left out, and the days that it stands for."""

    index: Indices
    days: Array


def collections_of(
    sieve: Sieve, traps: Places, options: Options, factors: Factors, flags: Flags
) -> Collections:
    """`traps` has every named row, usable or not, as an unweighed collection still emptied one."""
    table = sieve.table
    rows = traps.index >= 0
    day = _day_of_each_row(table)
    days = numbers_in(table.cells("exposure"))
    days[days <= 0] = np.nan
    _flag_running_days(table, traps.index[rows], days[rows], flags)
    if day is not None and np.isnan(days[rows]).any():
        since = _since_the_last(traps.index, day)
        _flag_long_gaps(table, np.where(rows & np.isnan(days), since, np.nan), factors, flags)
        days = np.where(np.isnan(days), since, days)
    stated = options.number("days")
    flags.stated("litter.stated_days", stated, days[rows])
    days = filled(days, stated)
    if np.isnan(days[sieve.kept]).all():
        raise Question(Message("litter.ask_days"), "days").at(table.layout.name)

    if "census" in table:
        labels = visits.filled_down(table.cells("census"))
        sieve.table = with_column(table, "census", np.array(labels.values, object)[labels.codes])
    repeats = options.choice("repeats") or _plain_repeats(table, dated=day is not None)
    index = quadrats_of(sieve, rows, repeats, (*PLACE, "census")).index
    sieve.drop(np.isnan(days), Message("litter.out.first"), "census", lost=False)
    return Collections(np.where(sieve.kept, index, -1), days)


def _plain_repeats(table: InputTable, *, dated: bool) -> str:
    """A trap's rows of one day are its leaves, twigs and so on. With neither, each is a visit."""
    if "pool" in table:
        return "parts" if dated else ""
    return "" if "census" in table else "separate"


def _flag_running_days(table: InputTable, trap: Indices, days: Array, flags: Flags) -> None:
    """Days that only ever rise are counted from the start, not from the last collection."""
    order = np.argsort(trap, kind="stable")
    steps = np.diff(days[order])[np.diff(trap[order]) == 0]
    if (steps > 0).sum() > 1 and (steps >= 0).all() and days.max() >= 2 * days.min():
        flags.add(Message("litter.running_days", header=header_of(table, "exposure")), doubt=True)


def _day_of_each_row(table: InputTable) -> Array | None:
    """None where the table has no dates."""
    if "census" not in table:
        return None
    header = header_of(table, "census")
    labels = visits.filled_down(table.cells("census"))
    days = list(visits.days_by_order(labels, header, table.reading).values())
    if not days:
        return None
    if len(differ := np.flatnonzero(np.abs(days[0] - days[-1]) > 0)):
        place = cell_place(table.layout.name, table.row_name(differ[0]), header)
        problem = Message("litter.ask_order", text=labels.text(int(differ[0])))
        raise Question(problem, "date_order", ("dmy", "mdy")).at(place)
    return days[0]


def _since_the_last(trap: Indices, day: Array) -> Array:
    """NaN for a trap's first collection."""
    visit = combined(trap + 1, value_codes(day))
    first = first_rows(visit)
    order = first[np.lexsort((day[first], trap[first]))]
    since = np.full(len(first), np.nan)
    same_trap = np.diff(trap[order]) == 0
    since[visit[order[1:]]] = np.where(same_trap, np.diff(day[order]), np.nan)
    return since[visit]


def _flag_long_gaps(table: InputTable, since: Array, factors: Factors, flags: Flags) -> None:
    if np.isnan(since).all():
        return
    usual, longest = float(np.nanmedian(since)), int(np.nanargmax(since))
    if since[longest] > factors["litterfall.long_gap"] * usual:
        row = table.row_name(longest)
        flags.add(Message("litter.long_gap", row=row, days=float(since[longest]), usual=usual))

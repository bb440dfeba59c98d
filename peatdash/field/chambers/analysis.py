"""From a table to its closures, asking about whatever can be read in two ways."""

from collections.abc import Iterator, Sequence
from statistics import median

import numpy as np

from peatdash.arrays import Mask
from peatdash.field.chambers import charts, dilution
from peatdash.field.chambers.base import idle_sizes, with_area
from peatdash.field.chambers.closures import Closure, Fitter
from peatdash.field.chambers.grouping import Grouper
from peatdash.field.chambers.labels import Labeller
from peatdash.field.chambers.selection import choose_light, choose_trenching
from peatdash.field.chambers.settling import settle
from peatdash.field.chambers.sizes import check_sizes
from peatdash.field.chambers.summary import Summary
from peatdash.field.chambers.times import ReadingTimes, times_of
from peatdash.field.chambers.unfit import dead_bands, unfit_rows
from peatdash.field.chambers.uptake import check_uptake
from peatdash.field.flux_cells import where
from peatdash.field.flux_flags import ask_about_unused_flags, flags_in
from peatdash.field.flux_unfit import UNFIT_ROWS, UnfitRows, any_of, described, which_rows
from peatdash.field.kind import Context, Options
from peatdash.field.sieve import Sieve
from peatdash.formats.tables import InputTable
from peatdash.formats.tables.result import Fault, refusal
from peatdash.formats.tables.telling import suspects
from peatdash.formats.vocabulary import is_word
from peatdash.messages import InputError, Message, Question
from peatdash.science.factors import Factors

_FLAG = "reading_flag"
# What a reason for losing every closure may mean: that another column is the one meant.
_OTHER_COLUMNS = {
    "chambers.unusable.too_few": ("closure", ("chambers.vaguer_closure",)),
    "chambers.unusable.repeated_time": ("time", ("chambers.elapsed", "chambers.clock")),
}


def _flagged(sieve: Sieve, rule: str) -> tuple[Mask, Mask]:
    """The readings that are rejected, and those of them that mark a leak."""
    table = sieve.table
    ask_about_unused_flags(table, _FLAG)
    if _FLAG not in table:
        if rule:
            raise InputError(Message("flux.no_flags"))
        return np.zeros(len(table), bool), np.zeros(len(table), bool)
    flags = flags_in(table, _FLAG)
    if not rule and flags.needs_rule(sieve.kept):
        raise flags.question(sieve.kept)
    rejected = flags.rejected(rule, sieve.kept)
    if is_word(flags.header, "chambers.leak"):
        return rejected, rejected
    return rejected, rejected & where(flags.cells, lambda text: is_word(text, "chambers.leak"))


def _ask_about_unfit(unfit: Sequence[UnfitRows], used: Mask) -> None:
    if any((each.rows & used).any() for each in unfit):
        raise which_rows(Message("chambers.which_rows", marks=described(unfit)))


def _refusal(table: InputTable, faults: Sequence[Fault], cause: Fault) -> InputError:
    file = table.layout.name
    _, _, first = next(iter(cause))
    key, kinds = _OTHER_COLUMNS.get(first.values.get("why", first).key, ("", ()))
    if others := [header for words in kinds for header in suspects(table, words, key)]:
        problem = Message("chambers.other_column", why=first, header=table.read[key].header)
        return Question(problem, f"columns.{key}", list(dict.fromkeys(others))).at(file)
    return refusal(faults, table.layout)


def _about_times(
    table: InputTable, times: ReadingTimes, closures: Sequence[Closure], f: Factors
) -> Iterator[Message]:
    header = table.read["time"].header
    minutes = median(each.minutes for each in closures)
    if times.doubted:
        yield Message("chambers.maybe_clock", header=header)
    if not f["chambers.briefest"] <= minutes <= f["chambers.lengthiest"]:
        yield Message("chambers.odd_length", header=header, minutes=minutes)
    if times.on_a_clock:
        form = "chambers.stopwatch" if times.form == "min_s" else "chambers.clock_times"
        yield Message(form, header=header)


def _plotted(closures: Sequence[Closure], number: float | None) -> Sequence[Closure]:
    if not number:
        return closures[: len(charts.COLOURS)]
    if number != int(number) or number > len(closures):
        raise InputError(Message("chambers.no_such_closure", count=len(closures)))
    return [closures[int(number) - 1]]


def _timed(table: InputTable, times: ReadingTimes) -> Sieve:
    sieve = Sieve(table)
    unread = np.isnan(times.values)
    if unread.any():
        cells = table.cells("time").only(unread)
        header = table.read["time"].header
        sieve.faults.append(Fault("chambers.bad_time", table.rows[unread], header, cells))
        sieve.kept = ~unread
    sieve.require_some()
    return sieve


def analyse(table: InputTable, options: Options, context: Context) -> Summary:
    f = context.factors
    idle = idle_sizes(table)
    table, from_base = with_area(table, f)
    times = times_of(table, options)
    sieve = _timed(table, times)
    labels = Labeller.of(table, times.values)
    rule = options.choice(UNFIT_ROWS.key)
    unfit = [] if rule == "use" else unfit_rows(labels)
    dropped = unfit if rule else []
    sieve.drop(any_of(dropped, table), Message("flux.unfit"), lost=False)
    sieve.require_some()
    units, notes = settle(sieve, times, options, f)
    notes += [*from_base, *check_sizes(table, f)]
    light = choose_light(sieve, labels, options.choice("light"), f)
    trenching = choose_trenching(sieve, labels, options.choice("trenching"))
    sieve.require_some()
    rejected, leaking = _flagged(sieve, options.choice("flags"))

    grouper = Grouper(labels, sieve.kept, times, units.time, f)
    factors = dilution.multipliers(sieve, units, f)
    fitter = Fitter(table, units, options, f, rejected, leaking, factors)
    closures, faults, unusable = fitter.closures(grouper.closures)
    if not closures:
        _ask_about_unfit(unfit, sieve.kept)
        raise _refusal(table, [*sieve.faults, *faults], faults[0])
    sieve.kept = sieve.kept & ~unusable
    sieve.drop(rejected, Message("flux.flagged"), _FLAG)
    sieve.drop(np.isnan(table[units.column]), Message("chambers.no_reading"), units.column)
    _ask_about_unfit(unfit, sieve.kept)

    if units.gas == "co2" and light not in ("light", "all"):
        notes += check_uptake(labels, closures, f)
    if dropped:
        notes.append(Message("flux.unfit_left_out", marks=described(dropped)))
    if dilution.KEY in table:
        notes.append(Message("chambers.multiplied", header=table.read[dilution.KEY].header))
    notes += dead_bands(table)
    notes += _about_times(table, times, closures, f)
    notes += grouper.notes
    if rejected.any():
        header = table.read[_FLAG].header
        notes.append(Message("chambers.rejected", header=header, count=int(rejected.sum())))
    treatments = labels["treatment"]
    said_excluded = options.choice("roots") == "excluded"
    if said_excluded and trenching in ("all", "untrenched") and options.choice("trenching"):
        raise Question(Message("chambers.roots_remain"), "trenching", ["trenched"])
    return Summary(
        units=units,
        closures=closures,
        treatments=[treatments.text(each.first_row) for each in closures],
        left_out=[*sieve.faults, *faults],
        unusable=len(faults),
        roots_excluded=said_excluded or options.choice("trenching") == "trenched",
        light=light,
        notes=notes,
        plotted=_plotted(closures, options.number("plot_closure")),
        context=context,
        unused_columns=idle,
        taken_up={each.header: _FLAG for each in dropped if each.header in table.spare},
    )

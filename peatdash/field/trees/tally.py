"""Which rows are living trees, in which plot, and the area that each stands for."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from peatdash.arrays import Array, Mask
from peatdash.field.kind import Options
from peatdash.field.sieve import Sieve, blank
from peatdash.field.survey import diameters, naming
from peatdash.field.survey.censuses import Censuses
from peatdash.field.survey.counts import counts_of
from peatdash.field.survey.flags import Flags
from peatdash.field.survey.further_sizes import sizes_of_rows
from peatdash.field.survey.places import Places
from peatdash.field.survey.texts import header_of, numbers_in
from peatdash.field.trees.areas import QUADRATS, areas_ha
from peatdash.field.trees.kinds import without_kinds
from peatdash.field.trees.status import check_the_living, settle_remarks, settle_unknown, statuses
from peatdash.field.trees.subplots import Subplots
from peatdash.formats.tables import InputTable
from peatdash.messages import Message
from peatdash.science.factors import PUBLISHED, Factors

HEIGHT = (PUBLISHED["survey_limit.height_low"], PUBLISHED["survey_limit.height_high"])
_PLOT = ("site", "block", "plot")
_SUBPLOT = (*_PLOT, "subplot")


@dataclass(frozen=True)
class Tally:
    """Every array has an entry for each row of the table."""

    sieve: Sieve
    plots: Places
    dbh: Array  # NaN where it is not believable
    forks: Sequence[Array]  # the diameters of its thinner stems, with NaN for none
    stems: Array  # how many trees the row stands for
    area_ha: Array
    living: Mask  # the trees in the stock
    dead: Mask
    palms: Mask
    others: Mask  # lianas, bamboo and the like
    checkable: Mask  # living trees, in a plot or not

    def number(self, rows: Mask) -> int:
        return int(self.stems[rows].sum())

    def over_stems(self, amount: Callable[[Array], Array]) -> Array:
        """For each tree, the sum of an `amount` that follows from a stem's diameter."""
        return _over_stems(amount, self.dbh, self.forks)

    def t_ha(self, kg: Array, rows: Mask | None = None) -> Array:
        """For each plot, every tree being scaled by its own area."""
        each = self.stems * kg / 1000 / self.area_ha
        return self.plots.sums(each, self.living if rows is None else rows)

    @property
    def basal_m2_ha(self) -> Array:
        return self.plots.sums(self.stems * self.over_stems(_basal_m2) / self.area_ha, self.living)


def _over_stems(amount: Callable[[Array], Array], dbh: Array, forks: Sequence[Array]) -> Array:
    total = amount(dbh)
    for fork in forks:
        total = total + np.where(fork > 0, amount(np.where(fork > 0, fork, np.nan)), 0)
    return total


def _basal_m2(dbh: Array) -> Array:
    return np.pi * (dbh / 200) ** 2


def count(table: InputTable, options: Options, factors: Factors, flags: Flags) -> Tally:
    table = _named(table, options.choice("groups"), flags)
    status = statuses(table, options.choice("status_codes"), flags)
    given, *forks = sizes_of_rows(table, "dbh_cm", options, factors, flags, fallen=False)
    table = _without_counts_of_stems(table, forks)
    sieve = Sieve(table)
    largest = factors["survey_limit.diameter"]
    dbh = np.where((given > 0) & (given <= largest), given, np.nan)
    settle_unknown(
        sieve, status, options.choice("other_status"), factors["survey_limit.lost"], flags
    )
    settle_remarks(sieve, status, options.choice("death_remarks"), flags)
    live = status == "live"
    checkable = live & ~np.isnan(dbh)

    spare = checkable & blank(table["plot"]) & (table["measured_kg"] > 0)
    sieve.drop(spare, Message("trees.out.check_only"), "plot", lost=False)
    _drop_unnamed(sieve)
    named = Places.of(table, _SUBPLOT, sieve.kept)
    apart = factors["survey_limit.census_gap"]
    Censuses(sieve, named, apart).keep(options.choice("census"), flags)
    stems = counts_of(sieve, named, flags)
    sieve.drop(status == "", Message("trees.out.status"), "status")
    dead = sieve.drop(status == "dead", Message("trees.out.dead"), "status", lost=False)
    palms = sieve.drop(status == "palm", Message("trees.out.palm"), lost=False)
    others = sieve.drop(status == "other", Message("trees.out.other"), lost=False)
    sieve.drop(~live & (given > 0), Message("trees.out.empty"), "status")
    live &= stems > 0
    sieve.drop(live & np.isnan(given), Message("survey.no_diameter"), "dbh_cm")
    sieve.drop(live & np.isnan(dbh), Message("survey.odd_diameter", limit=largest), "dbh_cm")
    sampled = sieve.kept | dead | palms | others
    if options.choice("areas") in QUADRATS:
        limit = factors["tree_plot.smallest"]
        sieve.drop(dbh < limit, Message("trees.out.small", limit=limit), "dbh_cm", lost=False)
    sieve.require_some()
    living = sieve.kept & live
    check_the_living(table, living, flags)

    areas = areas_ha(sieve, dbh, named.index, living, options=options, factors=factors, flags=flags)
    plots, areas = Subplots(
        table=table,
        plots=Places.of(table, _PLOT, sampled),
        subplots=Places.of(table, _SUBPLOT, sampled),
        living=living,
        dbh=dbh,
        basal_m2=stems * _over_stems(_basal_m2, dbh, forks),
        area_ha=areas,
    ).samples(options, factors, flags)
    tally = Tally(
        sieve=sieve,
        plots=plots,
        dbh=dbh,
        forks=forks,
        stems=stems,
        area_ha=areas,
        living=living,
        dead=dead,
        palms=palms,
        others=others,
        checkable=checkable,
    )
    _flag_other_plants(tally, factors, flags)
    _flag_density(tally, factors, flags)
    return tally


def _without_counts_of_stems(table: InputTable, forks: Sequence[Array]) -> InputTable:
    """A column that counts the stems that were measured does not multiply them."""
    if not forks:
        return table
    stems = 1 + np.sum([fork > 0 for fork in forks], axis=0)
    spare = {
        header: cells
        for header, cells in table.spare.items()
        if not np.array_equal(numbers_in(cells)[stems > 1], stems[stems > 1])
    }
    return replace(table, spare=spare)


def _named(table: InputTable, groups: str, flags: Flags) -> InputTable:
    """A measured tree with no plot belongs to none, so then no name is carried down."""
    if not (blank(table["plot"]) & (table["measured_kg"] > 0)).any():
        table = naming.carried_down(table, _SUBPLOT, flags)
    table = without_kinds(table, groups, flags)
    return naming.within_blocks(table, _SUBPLOT, flags, traits=groups != "places")


def _drop_unnamed(sieve: Sieve) -> None:
    """A row needs a sub-plot only in a plot that has them."""
    table = sieve.table
    sieve.drop_unnamed(_PLOT)
    plot = Places.of(table, _PLOT, sieve.kept).index
    unnamed = blank(table["subplot"])
    sieve.drop(unnamed & np.isin(plot, plot[~unnamed]), Message("survey.no_name"), "subplot")


def _flag_other_plants(tally: Tally, factors: Factors, flags: Flags) -> None:
    if tally.palms.any():
        many = tally.palms.sum() > factors["survey_limit.lost"] * tally.sieve.read
        flags.add(Message("trees.palms", count=tally.number(tally.palms)), doubt=bool(many))
    if tally.others.any():
        flags.add(Message("trees.others", count=tally.number(tally.others)))


def _flag_density(tally: Tally, factors: Factors, flags: Flags) -> None:
    basal = tally.basal_m2_ha
    if basal.max() <= factors["survey_limit.basal_area"]:
        return
    table, sizes = tally.sieve.table, tally.dbh[tally.living]
    if diameters.may_be_mm(table, "dbh_cm", sizes, factors):
        if basal.mean() > factors["survey_limit.basal_area_impossible"]:
            raise diameters.unit_question(table, "dbh_cm", sizes, "mm")
        values = {"header": header_of(table, "dbh_cm"), "median": float(np.median(sizes))}
        flags.add(Message("trees.maybe_mm", **values), doubt=True)
    densest = tally.plots.names[int(basal.argmax())]
    flags.add(Message("trees.dense", value=float(basal.max()), plot=densest), doubt=True)

"""Peat depth from probes, which give no carbon."""

import numpy as np

from peatdash.arrays import Array
from peatdash.field.cores.columns import NAME_KEYS
from peatdash.field.cores.depths import DEEPEST_M, downward
from peatdash.field.cores.intervals import per_metre, unit_in
from peatdash.field.cores.rods import below_ground_m
from peatdash.field.kind import Context, Offer, Options, Spread
from peatdash.field.sieve import Sieve, blank
from peatdash.field.survey import naming, texts
from peatdash.field.survey.censuses import Censuses
from peatdash.field.survey.flags import Flags
from peatdash.field.survey.means import spread_of
from peatdash.field.survey.places import Places
from peatdash.formats.tables import InputTable
from peatdash.formats.tables.result import Fault
from peatdash.formats.vocabulary import holds_word, is_word
from peatdash.messages import Message
from peatdash.present.exhibits import PEAT, Bar, Bars, Exhibit, Table
from peatdash.present.headline import Headline
from peatdash.science.sampling import mean_of
from peatdash.text import Say

_POINTS = Message("cores.probes.plural")
_DENSITIES = ("bulk_density", "carbon_density", "dry_mass")
_MORE_THAN = (">", "≥")


def probed_key(table: InputTable) -> str:
    """The column with the peat's depth, in a table that has nothing to work out carbon from."""
    if any((table[key] > 0).any() for key in _DENSITIES):
        return ""
    _ask_for_a_column(table, "bulk_density", "cores.header.density", Message("cores.ask_density"))
    if "total_depth_m" in table:
        return "total_depth_m"
    if "top_m" in table:
        return ""
    header = texts.header_of(table, "interval")
    is_numbers = np.isfinite(texts.numbers_in(table.cells("interval"))).mean() > 0.5
    if is_numbers and holds_word(header, "cores.header.depth"):
        return "interval"
    _ask_for_a_column(table, "total_depth_m", "cores.header.thickness", Message("cores.ask_total"))
    return ""


def _ask_for_a_column(table: InputTable, key: str, words: str, problem: Message) -> None:
    if key in table or key in table.reading.columns:
        return
    for header, cells in texts.spare(table, [words], unless="cores.header.water"):
        if np.isfinite(texts.numbers_in(cells)).any():
            texts.ask_to_use(table, header, problem, [key])


class Probes:
    def __init__(self, table: InputTable, key: str, options: Options, context: Context) -> None:
        factors = context.factors
        flags = Flags()
        table = naming.within_blocks(naming.carried_down(table, NAME_KEYS, flags), NAME_KEYS, flags)
        sieve = Sieve(table)
        depth = downward(_depths_m(table, key, options.choice("interval_unit")), flags)
        depth = below_ground_m(table, key, depth, options.choice("above_ground"), flags)
        points = _points(table)
        apart = factors["survey_limit.census_gap"]
        Censuses(sieve, points, apart).keep(options.choice("census"), flags)
        is_layer = np.isin(points.index, points.index[~np.isnan(depth)]) & np.isnan(depth)
        sieve.drop(is_layer, Message("cores.probes.no_depth"), key, lost=False)
        sieve.drop(~(depth >= 0), Message("cores.probes.no_depth"), key)
        sieve.drop(depth > DEEPEST_M, Message("cores.out.too_deep"), key)
        sieve.require_some()

        counts = points.sums(np.ones(len(table)), sieve.kept)
        probed = np.flatnonzero(counts)
        self.sieve = sieve
        self.flags = flags
        self.taken_up = flags.taken_up
        self.names = [points.names[point] for point in probed]
        self.depths_m = points.sums(depth, sieve.kept)[probed] / counts[probed]
        self.depth = mean_of(self.depths_m)
        flags.sampling(factors, sieve, [points.groups[point] for point in probed], _POINTS)
        if (counts > 1).any():
            flags.add(Message("cores.probes.averaged", count=int((counts > 1).sum())))
        if bare := int((self.depths_m == 0).sum()):
            flags.add(Message("cores.probes.no_peat", count=bare))
        if short := _count_short_of_the_base(sieve, key):
            flags.add(Message("cores.probes.short", count=short), doubt=True)
        if self.depths_m.max() < factors["core_limit.shallow"]:
            flags.add(Message("cores.shallow", depth=float(self.depths_m.max())), doubt=True)

    @property
    def left_out(self) -> list[Fault]:
        return self.sieve.faults

    @property
    def offers(self) -> list[Offer]:
        if self.depth.mean <= 0:
            return []
        basis = Message("cores.probes.basis", count=self.depth.n)
        return [self.flags.offer("peat_depth_m", self.depth, basis)]

    @property
    def spread(self) -> Spread | None:
        return spread_of(self.depth, _POINTS)

    def as_dict(self) -> dict[str, object]:
        carbon = ("stock_tc_ha", "stock_se_tc_ha", "equation_se_tc_ha", "carbon_density_kg_m3")
        return {
            "cores": [
                {"name": name, "stock_tc_ha": None, "depth_m": depth}
                for name, depth in zip(self.names, self.depths_m.tolist(), strict=True)
            ],
            "site": {
                **dict.fromkeys((*carbon, "stock_tc")),
                "depth_m": self.depth.mean,
                "depth_se_m": self.depth.se,
            },
            "equation": None,
        }

    def headline(self, say: Say) -> Headline:
        mean = say.number(self.depth.mean, decimals=2)
        if self.depth.se is None:
            sentence = say("cores.probes.one", depth=mean)
        else:
            se = say.number(self.depth.se, decimals=2)
            sentence = say("cores.probes.sentence", depth=mean, se=se, count=self.depth.n)
        ends = {"low": self.depths_m.min().round(2), "high": self.depths_m.max().round(2)}
        details = [say("cores.probes.range", **ends), self.sieve.tally.worded(say)]
        return Headline(sentence, details, [say("cores.probes.no_carbon"), *self.flags.worded(say)])

    def exhibits(self, say: Say) -> list[Exhibit]:
        bars = [
            Bar(say("cores.probes.class", low=low, high=low + 1), float(count), PEAT)
            for low, count in enumerate(np.bincount(self.depths_m.astype(int)))
            if count
        ]
        head = [say("cores.head.core"), say("cores.head.depth")]
        rows = list(zip(self.names, self.depths_m.tolist(), strict=True))
        return [
            Bars("probe_depths", say("cores.probes.classes"), _POINTS.worded(say), bars),
            Table("probes", say("cores.probes.each"), head, rows),
        ]


def _depths_m(table: InputTable, key: str, stated_unit: str) -> Array:
    if key == "total_depth_m":
        depths: Array = table[key]
        return depths
    unit = stated_unit or unit_in(texts.header_of(table, key))
    return texts.numbers_in(table.cells(key)) / per_metre(unit, table)


def _points(table: InputTable) -> Places:
    """Rows that share a core's name, or are layers of a plot, are one point. Others stand alone."""
    named = ~blank(table["core"]) | (~blank(table["plot"]) & ~np.isnan(table["top_m"]))
    if not named.all():
        by_row = np.array([f"#{row}" for row in table.row_labels()], object)
        table = naming.with_column(table, "core", np.where(named, table["core"], by_row))
    return Places.of(table, NAME_KEYS, np.ones(len(table), bool))


def _count_short_of_the_base(sieve: Sieve, key: str) -> int:
    """Probes written as ">600", or marked as not having reached mineral soil."""
    table = sieve.table
    count = 0
    for fault in table.faults:
        if fault.cells and fault.header == texts.header_of(table, key):
            count += int(texts.where(fault.cells, _is_open).sum())
    if key == "interval":
        count += int(texts.where(table.cells(key), _is_open).sum())
    for _, cells in texts.spare(table, ["cores.header.reached"]):
        count += int((sieve.kept & texts.where(cells, lambda t: is_word(t, "common.no"))).sum())
    return count


def _is_open(text: str) -> bool:
    return text.startswith(_MORE_THAN) or text.endswith("+")

"""Carbon in litter and understorey, from harvested quadrats."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from peatdash.arrays import Array, Mask
from peatdash.field.kind import Context, FieldKind, Offer, Option, Spread, labelled
from peatdash.field.trees import survey
from peatdash.field.trees.survey import Flags, Options, Places, Sieve
from peatdash.formats.tables import Column, InputTable
from peatdash.messages import Message, Question
from peatdash.present.exhibits import INK, PEAT, PROJECT, Bar, Bars, Exhibit
from peatdash.present.headline import Headline
from peatdash.science import necromass
from peatdash.science.sampling import Mean, mean_of
from peatdash.text import Say

_PLACE = ("site", "plot", "subplot", "quadrat")
_QUADRATS = Message("litter.quadrats")
_REPEATS = ("parts", "separate")
_POOLS = {
    "litter": ("litter", "serasah", "seresah"),
    "understorey": ("understorey", "understory", "undergrowth", "tumbuhan bawah"),
}
_FRACTIONS = {  # the option, and the factor that it replaces
    "litter": ("carbon_fraction", "biomass_carbon.litter"),
    "understorey": ("understorey_carbon_fraction", "biomass_carbon.living"),
}
_MASSES = {
    "dry_g": (
        "dry weight",
        "total dry mass",
        "total dry weight",
        "berat kering",
        "berat kering total",
    ),
    "fresh_g": (
        "fresh weight",
        "wet weight",
        "total fresh weight",
        "berat basah",
        "berat basah total",
    ),
    "subsample_fresh_g": ("subsample fresh weight", "berat basah contoh", "berat basah subsampel"),
    "subsample_dry_g": ("subsample dry weight", "berat kering contoh", "berat kering subsampel"),
}
COLUMNS = (
    survey.SITE,
    survey.PLOT,
    survey.SUBPLOT,
    Column(
        "quadrat",
        "text",
        ("quadrat id", "frame", "kuadrat"),
        labelled("litter.column.quadrat"),
        required=True,
        gaps=True,
    ),
    Column(
        "pool",
        "choice",
        ("component",),
        labelled("litter.column.pool"),
        fallbacks=("type", "jenis"),
        choices=_POOLS,
    ),
    Column(
        "area_m2",
        aliases=("frame area", "luas kuadrat", "luas"),
        label=labelled("litter.column.area_m2"),
        unit="m²",
        ask_unit=True,
    ),
    *(
        Column(
            key, aliases=aliases, label=labelled(f"litter.column.{key}"), unit="g", ask_unit=True
        )
        for key, aliases in _MASSES.items()
    ),
)
OPTIONS = (
    Option("area_m2", bounds=(0.01, 100)),
    Option("repeats", _REPEATS),
    *(Option(key, bounds=survey.FRACTION) for key, _ in _FRACTIONS.values()),
)


@dataclass(frozen=True)
class Pool:
    quadrats: Places
    t_ha: Array
    fraction: float

    @property
    def tc_ha(self) -> Array:
        return self.t_ha * self.fraction

    @property
    def mean(self) -> Mean:
        return mean_of(self.tc_ha)

    def each(self, values: Array) -> list[tuple[str, float]]:
        return list(zip(self.quadrats.names, values.tolist(), strict=True))


def _dry_g(sieve: Sieve) -> Array:
    """A weighed dry mass comes before one worked out from a subsample."""
    dry, fresh, part, part_dry = masses = [sieve.table[key] for key in _MASSES]
    sieve.drop(np.fmin.reduce(masses) < 0, Message("litter.out.negative"))
    sieve.drop((dry > fresh) | (part_dry > part) | (part > fresh), Message("litter.out.wetter"))
    worked = necromass.dried(fresh, np.where((part > 0) & (part_dry > 0), part, np.nan), part_dry)
    found = np.where(np.isnan(dry), np.where(fresh == 0, 0.0, worked), dry)
    sieve.drop(np.isnan(found), Message("litter.out.no_mass"))
    return found


def _quadrats(sieve: Sieve, rows: Mask, repeats: str | None) -> Places:
    """`rows` are all the named rows of one pool, usable or not."""
    named = Places.of(sieve.table, _PLACE, rows)
    counts = np.bincount(named.index[rows])
    if repeats is None and counts.max(initial=0) > 1:
        problem = Message("litter.ask_repeats", name=named.names[int(counts.argmax())])
        raise Question(problem, "repeats", _REPEATS)
    if repeats == "separate":
        kept = rows & sieve.kept
        places = named.index[kept]
        index = np.where(kept, np.cumsum(kept) - 1, -1)
        names = [
            named.names[place] + f" ({row})" * int(counts[place] > 1)
            for place, row in zip(places, sieve.table.rows[kept], strict=True)
        ]
        return Places(names, index, [named.groups[place] for place in places])
    sieve.drop(np.isin(named.index, named.index[rows & ~sieve.kept]), Message("litter.out.part"))
    return Places.of(sieve.table, _PLACE, rows & sieve.kept)


class Litter:
    def __init__(self, table: InputTable, options: Options, context: Context) -> None:
        factors, sieve, flags = context.factors, Sieve(table), Flags()
        sieve.drop_unnamed(_PLACE)
        pool = table["pool"]
        if survey.blank(pool).all():
            pool = np.full(len(table), "litter")
            flags.add(Message("litter.all_litter"))
        sieve.drop(survey.blank(pool), Message("litter.out.pool"), "pool")
        rows = {name: sieve.kept & (pool == name) for name in _POOLS}
        dry = _dry_g(sieve)
        quadrats = {name: _quadrats(sieve, rows[name], options["repeats"]) for name in _POOLS}
        sieve.require_some()

        area, stated = table["area_m2"], options["area_m2"]
        flags.stated("litter.stated_area", stated, area[sieve.kept])
        area = sieve.sizes(area, "area_m2", stated, "litter.ask_area", sieve.kept)
        t_ha = necromass.quadrat_t_ha(dry, np.where(sieve.kept, area, np.nan))
        self.sieve, self.flags, self.left_out = sieve, flags, sieve.faults
        self.pools: dict[str, Pool] = {}
        for name, places in quadrats.items():
            if places.names:
                option, factor = _FRACTIONS[name]
                fraction = flags.fraction(
                    f"litter.option.{option}", options[option], factors[factor]
                )
                self.pools[name] = Pool(places, places.sums(t_ha, places.index >= 0), fraction)
        self.main = next(iter(self.pools.values()))
        flags.sampling(factors, sieve, self.main.quadrats.groups, _QUADRATS)
        if "litter" in self.pools:
            flags.ceiling(self.main.mean.mean, factors["necromass.litter_high"])
        if "understorey" in self.pools:
            flags.add(Message("litter.apart"))

    @property
    def offers(self) -> list[Offer]:
        if "litter" not in self.pools:
            return []
        mean = self.main.mean
        return [self.flags.offer("litter_tc_ha", mean, Message("litter.basis", count=mean.n))]

    @property
    def spread(self) -> Spread | None:
        return survey.spread_of(self.main.mean, _QUADRATS)

    def as_dict(self) -> dict[str, Any]:
        found: dict[str, Any] = dict(self.sieve.counts)
        for name in _POOLS:
            pool = self.pools.get(name)
            found[f"{name}_tc_ha"] = pool and pool.mean._asdict()
            found[f"{name}_dry_t_ha"] = pool and mean_of(pool.t_ha)._asdict()
            found[f"{name}_carbon_fraction"] = pool and pool.fraction
        found["quadrats"] = [
            {"quadrat": quadrat, "pool": name, "dry_t_ha": t_ha, "tc_ha": t_ha * pool.fraction}
            for name, pool in self.pools.items()
            for quadrat, t_ha in pool.each(pool.t_ha)
        ]
        return found

    def headline(self, say: Say) -> Headline:
        lines = []
        for name, pool in self.pools.items():
            label, amount = say(f"litter.pool.{name}"), survey.amount(pool.mean, _QUADRATS, say)
            lines.append(say("litter.sentence", pool=label, amount=amount))
            lines.append(say("litter.mass", pool=label, mass=float(pool.t_ha.mean())))
        details = [*lines[1:], self.sieve.tally.worded(say)]
        return Headline(lines[0], details, self.flags.worded(say))

    def exhibits(self, say: Say) -> list[Exhibit]:
        bars = []
        for name, pool in self.pools.items():
            group, colour = say(f"litter.pool.{name}"), PEAT if name == "litter" else PROJECT
            bars += [Bar(*each, colour, group=group) for each in pool.each(say.carbon(pool.tc_ha))]
            mean = say.carbon(pool.mean.mean)
            bars.append(Bar(say("survey.mean"), mean, INK, strong=True, group=group))
        return [Bars("litter", say("litter.show.carbon"), say.unit("t_ha"), bars)]


KIND = FieldKind(
    "litter", COLUMNS, Litter, OPTIONS, template=("quadrat", "pool", "area_m2", *_MASSES)
)

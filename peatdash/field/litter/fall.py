"""Litter caught in traps. That is a flux, so it offers the scenario no stock."""

import numpy as np

from peatdash.field.kind import Offer, Options, Spread
from peatdash.field.litter.masses import dry_g
from peatdash.field.litter.pools import POOLS
from peatdash.field.litter.quadrats import PLACE, areas_m2
from peatdash.field.litter.traps import collections_of
from peatdash.field.sieve import Sieve
from peatdash.field.survey.flags import Flags
from peatdash.field.survey.means import amount, spread_of
from peatdash.field.survey.places import Places, by_place, first_rows, means_of
from peatdash.formats.tables import InputTable
from peatdash.formats.tables.result import Fault
from peatdash.formats.vocabulary import holds_word
from peatdash.messages import Message
from peatdash.present.exhibits import INK, PEAT, Bar, Bars, Exhibit
from peatdash.present.headline import Headline
from peatdash.science import necromass
from peatdash.science.factors import Factors
from peatdash.science.sampling import mean_of
from peatdash.text import Say

_TRAPS = Message("litter.traps")
_YEAR_DAYS = 365.25


def is_from_traps(table: InputTable) -> bool:
    """By a header, by names such as "Trap 1", or by a method that is the same on every row."""
    texts = [table["quadrat"][0] or "", *(how.header for how in table.read.values())]
    texts += [cells.text(0) for cells in table.spare.values() if len(cells.values) == 1]
    return any(holds_word(text, "litter.header.trap") for text in texts)


class Litterfall:
    def __init__(self, sieve: Sieve, options: Options, factors: Factors, flags: Flags) -> None:
        table = sieve.table
        sieve.drop(table["pool"] == "understorey", Message("litter.out.living"), "pool", lost=False)
        named = Places.of(table, PLACE, sieve.kept)
        dry = dry_g(sieve, options, factors, flags)
        sieve.require_some()
        collections = collections_of(sieve, named, options, factors, flags)
        sieve.require_some()
        t_ha = necromass.quadrat_t_ha(dry, areas_m2(sieve, options.number("area_m2"), flags))
        once_each = np.zeros(len(table), bool)
        once_each[first_rows(collections.index)] = True

        self.sieve = sieve
        self.flags = flags
        self.unused_columns = flags.unused_columns
        self.taken_up = flags.taken_up
        self.traps = Places.of(table, PLACE, sieve.kept)
        self.days = self.traps.sums(collections.days, once_each & sieve.kept)
        self.t_ha_yr = self.traps.sums(t_ha, sieve.kept) / self.days * _YEAR_DAYS
        self.fraction = flags.fraction(
            "litter.option.carbon_fraction",
            stated=options.number("carbon_fraction"),
            published=factors["biomass_carbon.litter"],
        )
        self.tc_ha_yr = self.t_ha_yr * self.fraction
        self.mean = mean_of(self.tc_ha_yr)
        flags.sampling(factors, sieve, self.traps.groups, _TRAPS)
        if self.days.mean() < factors["litterfall.year"]:
            flags.add(Message("litter.part_year", days=float(self.days.mean())))
        if self.t_ha_yr.mean() > factors["litterfall.high"]:
            flags.add(Message("litter.heavy_fall", limit=factors["litterfall.high"]), doubt=True)

    @property
    def left_out(self) -> list[Fault]:
        return self.sieve.faults

    @property
    def offers(self) -> list[Offer]:
        return []

    @property
    def spread(self) -> Spread | None:
        return spread_of(self.mean, _TRAPS)

    def as_dict(self) -> dict[str, object]:
        pools = {"litterfall_tc_ha_yr": self.tc_ha_yr, "litterfall_dry_t_ha_yr": self.t_ha_yr}
        stocks = [f"{pool}_{end}" for pool in POOLS for end in ("tc_ha", "dry_t_ha")]
        return {
            **self.sieve.counts,
            **dict.fromkeys(stocks),
            "litter_carbon_fraction": self.fraction,
            "understorey_carbon_fraction": None,
            "quadrats": [],
            **means_of(pools),
            "traps": by_place(pools | {"days": self.days}, self.traps, "trap"),
        }

    def headline(self, say: Say) -> Headline:
        sentence = say("litter.fall", amount=amount(self.mean, _TRAPS, say, "t_ha_yr"))
        mass = say("litter.fall_mass", mass=float(self.t_ha_yr.mean()), days=self.days.mean())
        details = [mass, self.sieve.tally.worded(say)]
        return Headline(sentence, details, [say("litter.no_stock"), *self.flags.worded(say)])

    def exhibits(self, say: Say) -> list[Exhibit]:
        carbon = say.carbon(self.tc_ha_yr).tolist()
        bars = [Bar(name, each, PEAT) for name, each in zip(self.traps.names, carbon, strict=True)]
        bars.append(Bar(say("survey.mean"), say.carbon(self.mean.mean), INK, strong=True))
        return [Bars("litterfall", say("litter.show.fall"), say.unit("t_ha_yr"), bars)]

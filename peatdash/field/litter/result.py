"""The mass and carbon of litter and of understorey in each quadrat."""

from dataclasses import dataclass

from peatdash.arrays import Array
from peatdash.field.kind import Options
from peatdash.field.litter.masses import dry_g
from peatdash.field.litter.pools import POOLS, rows_by_pool
from peatdash.field.litter.quadrats import PLACE, areas_m2, quadrats_of
from peatdash.field.sieve import Sieve
from peatdash.field.survey.censuses import Censuses
from peatdash.field.survey.columns import CENSUSES
from peatdash.field.survey.flags import Flags
from peatdash.field.survey.places import Places
from peatdash.messages import Message
from peatdash.science import necromass
from peatdash.science.factors import Factors
from peatdash.science.sampling import Mean, mean_of

QUADRATS = Message("litter.quadrats")
WAYS = ("traps", *CENSUSES)  # to read the rows of several dates
FRACTIONS = {  # the option, and the factor that it replaces
    "litter": ("carbon_fraction", "biomass_carbon.litter"),
    "understorey": ("understorey_carbon_fraction", "biomass_carbon.living"),
}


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


class LitterStock:
    def __init__(self, sieve: Sieve, options: Options, factors: Factors, flags: Flags) -> None:
        rows = rows_by_pool(sieve, flags)
        repeats = options.choice("repeats")
        census = options.choice("census")
        if census or repeats != "separate":
            _keep_one_census(sieve, census, flags)
            rows = {name: each & sieve.kept for name, each in rows.items()}
        dry = dry_g(sieve, options, factors, flags)
        quadrats = {name: quadrats_of(sieve, rows[name], repeats) for name in POOLS}
        sieve.require_some()
        area = areas_m2(sieve, options.number("area_m2"), flags)
        t_ha = necromass.quadrat_t_ha(dry, area)

        self.sieve = sieve
        self.flags = flags
        self.unused_columns = flags.unused_columns
        self.taken_up = flags.taken_up
        self.pools: dict[str, Pool] = {}
        for name, places in quadrats.items():
            if places.names:
                option, factor = FRACTIONS[name]
                label = f"litter.option.{option}"
                fraction = flags.fraction(label, options.number(option), factors[factor])
                self.pools[name] = Pool(places, places.sums(t_ha, places.index >= 0), fraction)
        self.main = next(iter(self.pools.values()))  # litter, if there is any
        flags.sampling(factors, sieve, self.main.quadrats.groups, QUADRATS)
        if "litter" in self.pools:
            flags.ceiling(self.main.mean.mean, factors["necromass.litter_high"])
        if "understorey" in self.pools:
            flags.add(Message("litter.apart"))

    def as_dict(self) -> dict[str, object]:
        found: dict[str, object] = dict(self.sieve.counts)
        for name in POOLS:
            pool = self.pools.get(name)
            found[f"{name}_tc_ha"] = pool.mean._asdict() if pool else None
            found[f"{name}_dry_t_ha"] = mean_of(pool.t_ha)._asdict() if pool else None
            found[f"{name}_carbon_fraction"] = pool.fraction if pool else None
        found["quadrats"] = [
            {"quadrat": quadrat, "pool": name, "dry_t_ha": t_ha, "tc_ha": t_ha * pool.fraction}
            for name, pool in self.pools.items()
            for quadrat, t_ha in pool.each(pool.t_ha)
        ]
        return found


def _keep_one_census(sieve: Sieve, choice: str, flags: Flags) -> None:
    """Each pool of a quadrat may have been cut on its own day."""
    places = Places.of(sieve.table, (*PLACE, "pool"), sieve.kept)
    Censuses(sieve, places, 0, "litter.ask_census", WAYS).keep(choice, flags)

"""The volume, mass and carbon of fallen wood along each transect."""

import numpy as np

from peatdash.arrays import Array
from peatdash.field.kind import Context, Options
from peatdash.field.sieve import Sieve, blank
from peatdash.field.survey.columns import DENSITY
from peatdash.field.survey.flags import Flags
from peatdash.field.survey.places import Places, by_place, means_of
from peatdash.formats.tables import InputTable
from peatdash.messages import Message
from peatdash.science.factors import Factors
from peatdash.science.necromass import line_intersect_m3_ha
from peatdash.science.sampling import mean_of

TRANSECTS = Message("deadwood.transects")
_PLACE = ("site", "plot", "subplot", "transect")


class DeadWoodStock:
    def __init__(self, table: InputTable, options: Options, context: Context) -> None:
        factors = context.factors
        sieve = _sifted(table, factors)
        flags = Flags()
        diameter = table["diameter_cm"]
        pieces = sieve.kept & (diameter > 0)  # a diameter of 0 records an empty transect

        length = _lengths(table, flags)
        density = table["wood_density"]
        stated_length = options.number("length_m")
        stated_density = options.number("wood_density")
        flags.stated("deadwood.stated_length", stated_length, length[pieces])
        flags.stated("survey.stated_density", stated_density, density[pieces])
        length = sieve.sizes(
            length, "length_m", stated=stated_length, ask="deadwood.ask_length", needed=pieces
        )
        density = sieve.sizes(
            density,
            "wood_density",
            stated=stated_density,
            ask="deadwood.ask_density",
            needed=pieces,
        )
        volume = line_intersect_m3_ha(diameter, np.where(pieces, length, np.nan))

        self.sieve = sieve
        self.flags = flags
        self.transects = Places.of(table, _PLACE, sieve.kept)
        self.m3_ha = self.transects.sums(volume, pieces)
        self.t_ha = self.transects.sums(volume * density, pieces)
        self.fraction = flags.fraction(
            "deadwood.option.carbon_fraction",
            stated=options.number("carbon_fraction"),
            published=factors["biomass_carbon.dead_wood"],
        )
        self.tc_ha = self.t_ha * self.fraction
        self.mean = mean_of(self.tc_ha)
        flags.sampling(factors, sieve, self.transects.groups, TRANSECTS)
        flags.ceiling(self.mean.mean, factors["necromass.wood_high"])
        flags.add(Message("deadwood.fallen_only"))

    def as_dict(self) -> dict[str, object]:
        pools = {
            "dead_wood_tc_ha": self.tc_ha,
            "volume_m3_ha": self.m3_ha,
            "dry_mass_t_ha": self.t_ha,
        }
        return {
            **self.sieve.counts,
            "carbon_fraction": self.fraction,
            **means_of(pools),
            "transects": by_place(pools, self.transects, "transect"),
        }


def _sifted(table: InputTable, factors: Factors) -> Sieve:
    diameter = table["diameter_cm"]
    density = table["wood_density"]
    largest = factors["survey_limit.diameter"]
    low, high = DENSITY
    sieve = Sieve(table)
    sieve.drop_unnamed(_PLACE)
    sieve.drop(np.isnan(diameter), Message("survey.no_diameter"), "diameter_cm")
    odd_diameter = (diameter < 0) | (diameter > largest)
    sieve.drop(odd_diameter, Message("survey.odd_diameter", limit=largest), "diameter_cm")
    odd_density = (diameter > 0) & ((density < low) | (density > high))
    sieve.drop(odd_density, Message("deadwood.odd_density", low=low, high=high), "wood_density")
    sieve.require_some()
    return sieve


def _lengths(table: InputTable, flags: Flags) -> Array:
    """A length written once holds for its whole transect."""
    lengths: Array = table["length_m"].copy()
    transects = Places.of(table, _PLACE, ~blank(table["transect"]))
    several = False
    for number in range(len(transects.names)):
        rows = transects.index == number
        given = np.unique(lengths[rows & ~np.isnan(lengths)])
        if len(given) == 1:
            lengths[rows] = given[0]
        elif len(given) > 1:
            several = True
    if several:
        flags.add(Message("deadwood.lengths"), doubt=True)
    return lengths

"""The volume, mass and carbon of fallen wood along each transect."""

import numpy as np

from peatdash.arrays import Array, Mask
from peatdash.field.deadwood.hollows import solid_cm
from peatdash.field.deadwood.lengths import lengths_m
from peatdash.field.kind import Context, Options
from peatdash.field.sieve import Sieve
from peatdash.field.survey import naming
from peatdash.field.survey.censuses import Censuses
from peatdash.field.survey.columns import DENSITY
from peatdash.field.survey.counts import counts_of
from peatdash.field.survey.flags import Flags
from peatdash.field.survey.further_sizes import sizes_of_rows
from peatdash.field.survey.places import Places, by_place, means_of
from peatdash.field.survey.texts import ask_to_use, spare, where
from peatdash.formats.tables import InputTable
from peatdash.formats.tables.cells import Cells
from peatdash.formats.vocabulary import is_word
from peatdash.messages import Message
from peatdash.science.factors import Factors
from peatdash.science.necromass import line_intersect_m3_ha
from peatdash.science.sampling import mean_of

TRANSECTS = Message("deadwood.transects")
_PLACE = ("site", "block", "plot", "subplot", "transect")


class DeadWoodStock:
    def __init__(self, table: InputTable, options: Options, context: Context) -> None:
        factors = context.factors
        flags = Flags()
        table = naming.carried_down(table, _PLACE, flags)
        table = naming.within_blocks(table, _PLACE, flags, traits=True)
        sieve = Sieve(table)
        sieve.drop_unnamed(_PLACE)
        named = Places.of(table, _PLACE, sieve.kept)
        apart = factors["survey_limit.census_gap"]
        Censuses(sieve, named, apart).keep(options.choice("census"), flags)
        counts = counts_of(sieve, named, flags)
        diameter, *others = sizes_of_rows(
            table, "diameter_cm", options, factors, flags, fallen=True
        )
        diameter = np.where(counts == 0, 0.0, diameter)
        standing = _drop_standing(sieve)
        _drop_unusable(sieve, diameter, factors)
        solid = solid_cm(sieve, diameter, flags)
        pieces = sieve.kept & (diameter > 0)  # a diameter of 0 records an empty transect

        stated_length = options.number("length_m")
        stated_density = options.number("wood_density")
        length = lengths_m(
            table, named, diameter, stated=stated_length, factors=factors, flags=flags
        )
        self.unused_columns = flags.unused_columns
        if "length_m" in table and np.isnan(length).all():
            self.unused_columns.append(table.read["length_m"].header)
        density = table["wood_density"]
        flags.stated("deadwood.stated_length", stated_length, length[pieces])
        flags.stated("survey.stated_density", stated_density, density[pieces])
        if stated_density is not None and np.isnan(density[pieces]).any():
            _flag_decay(table, flags)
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
        length = np.where(pieces, length, np.nan)
        each = [line_intersect_m3_ha(size, length) for size in (solid, *others)]
        volume = counts * np.nansum(each, axis=0)

        self.sieve = sieve
        self.flags = flags
        self.taken_up = flags.taken_up
        self.transects = Places.of(table, _PLACE, sieve.kept | standing)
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


def _is_standing(cells: Cells) -> Mask:
    return where(cells, lambda text: is_word(text, "deadwood.value.standing"))


def _drop_standing(sieve: Sieve) -> Mask:
    """A line crosses standing wood by its width and not its length, so the formula fails."""
    table = sieve.table
    standing = _is_standing(table.cells("form"))
    dropped = sieve.drop(standing, Message("deadwood.standing"), "form", lost=False)
    for header, cells in table.spare.items():
        if count := int((sieve.kept & _is_standing(cells)).sum()):
            problem = Message("deadwood.ask_standing", count=count)
            ask_to_use(table, header, problem, ["form"], idle=not dropped.any())
    return dropped


def _drop_unusable(sieve: Sieve, diameter: Array, factors: Factors) -> None:
    density = sieve.table["wood_density"]
    largest = factors["survey_limit.diameter"]
    low, high = DENSITY
    sieve.drop(np.isnan(diameter), Message("survey.no_diameter"), "diameter_cm")
    odd_diameter = (diameter < 0) | (diameter > largest)
    sieve.drop(odd_diameter, Message("survey.odd_diameter", limit=largest), "diameter_cm")
    odd_density = (diameter > 0) & ((density < low) | (density > high))
    sieve.drop(odd_density, Message("deadwood.odd_density", low=low, high=high), "wood_density")
    sieve.require_some()


def _flag_decay(table: InputTable, flags: Flags) -> None:
    for header, cells in spare(table, ["deadwood.header.decay"]):
        if len(cells.values) > 1:
            flags.add(Message("deadwood.decay", header=header))

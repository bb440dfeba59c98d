"""Carbon in fallen wood, by line intersect."""

from typing import Any

import numpy as np

from peatdash.arrays import Array
from peatdash.field.kind import Context, FieldKind, Offer, Option, Spread, labelled
from peatdash.field.trees import survey
from peatdash.field.trees.survey import Flags, Options, Places, Sieve
from peatdash.formats.tables import Column, InputTable
from peatdash.messages import Message
from peatdash.present import exhibits as shown
from peatdash.present.headline import Headline
from peatdash.science.necromass import line_intersect_m3_ha
from peatdash.science.sampling import mean_of
from peatdash.text import Say

_PLACE = ("site", "plot", "subplot", "transect")
_TRANSECTS = Message("deadwood.transects")
COLUMNS = (
    survey.SITE,
    survey.PLOT,
    survey.SUBPLOT,
    Column(
        "transect",
        "text",
        ("transect id", "line", "jalur"),
        labelled("deadwood.column.transect"),
        required=True,
        gaps=True,
    ),
    Column(
        "length_m",
        aliases=("line length", "panjang jalur"),
        label=labelled("deadwood.column.length_m"),
        unit="m",
    ),
    Column(
        "diameter_cm",
        aliases=("diam", "diameter kayu"),
        label=labelled("deadwood.column.diameter_cm"),
        fallbacks=("d",),
        required=True,
        gaps=True,
        unit="cm",
    ),
    survey.WOOD_DENSITY,
)
OPTIONS = (
    Option("length_m", bounds=(1, 10_000)),
    survey.STATED_DENSITY,
    Option("carbon_fraction", bounds=survey.FRACTION),
)


def _lengths(table: InputTable, flags: Flags) -> Array:
    """A length written once holds for its whole transect."""
    lengths: Array = table["length_m"].copy()
    transects = Places.of(table, _PLACE, ~survey.blank(table["transect"]))
    several = False
    for number in range(len(transects.names)):
        rows = transects.index == number
        given = np.unique(lengths[rows & ~np.isnan(lengths)])
        if len(given) == 1:
            lengths[rows] = given[0]
        several |= len(given) > 1
    if several:
        flags.add(Message("deadwood.lengths"), doubt=True)
    return lengths


class DeadWood:
    def __init__(self, table: InputTable, options: Options, context: Context) -> None:
        factors, sieve, flags = context.factors, Sieve(table), Flags()
        diameter, density = table["diameter_cm"], table["wood_density"]
        largest, (low, high) = factors["survey_limit.diameter"], survey.DENSITY
        sieve.drop_unnamed(_PLACE)
        sieve.drop(np.isnan(diameter), Message("survey.no_diameter"), "diameter_cm")
        odd = (diameter < 0) | (diameter > largest)
        sieve.drop(odd, Message("survey.odd_diameter", limit=largest), "diameter_cm")
        odd = (diameter > 0) & ((density < low) | (density > high))
        sieve.drop(odd, Message("deadwood.odd_density", low=low, high=high), "wood_density")
        sieve.require_some()

        pieces, length = sieve.kept & (diameter > 0), _lengths(table, flags)
        flags.stated("deadwood.stated_length", options["length_m"], length[pieces])
        flags.stated("survey.stated_density", options["wood_density"], density[pieces])
        length = sieve.sizes(length, "length_m", options["length_m"], "deadwood.ask_length", pieces)
        density = sieve.sizes(
            density, "wood_density", options["wood_density"], "deadwood.ask_density", pieces
        )
        volume = line_intersect_m3_ha(diameter, np.where(pieces, length, np.nan))

        self.sieve, self.flags, self.left_out = sieve, flags, sieve.faults
        self.transects = Places.of(table, _PLACE, sieve.kept)
        self.m3_ha = self.transects.sums(volume, pieces)
        self.t_ha = self.transects.sums(volume * density, pieces)
        self.fraction = flags.fraction(
            "deadwood.option.carbon_fraction",
            options["carbon_fraction"],
            factors["biomass_carbon.dead_wood"],
        )
        self.tc_ha = self.t_ha * self.fraction
        self.mean = mean_of(self.tc_ha)
        flags.sampling(factors, sieve, self.transects.groups, _TRANSECTS)
        flags.ceiling(self.mean.mean, factors["necromass.wood_high"])
        flags.add(Message("deadwood.fallen_only"))

    @property
    def offers(self) -> list[Offer]:
        basis = Message("deadwood.basis", count=self.mean.n)
        return [self.flags.offer("dead_wood_tc_ha", self.mean, basis)]

    @property
    def spread(self) -> Spread | None:
        return survey.spread_of(self.mean, _TRANSECTS)

    def as_dict(self) -> dict[str, Any]:
        pools = {
            "dead_wood_tc_ha": self.tc_ha,
            "volume_m3_ha": self.m3_ha,
            "dry_mass_t_ha": self.t_ha,
        }
        return {
            **self.sieve.counts,
            "carbon_fraction": self.fraction,
            **{key: mean_of(values)._asdict() for key, values in pools.items()},
            "transects": [
                {"transect": name, **{key: float(values[n]) for key, values in pools.items()}}
                for n, name in enumerate(self.transects.names)
            ],
        }

    def headline(self, say: Say) -> Headline:
        sentence = say("deadwood.sentence", amount=survey.amount(self.mean, _TRANSECTS, say))
        parts = say("deadwood.parts", volume=float(self.m3_ha.mean()), mass=float(self.t_ha.mean()))
        return Headline(sentence, [parts, self.sieve.tally.worded(say)], self.flags.worded(say))

    def exhibits(self, say: Say) -> list[shown.Exhibit]:
        unit, carbon = say.unit("t_ha"), say.carbon(self.tc_ha).tolist()
        rows = list(
            zip(self.transects.names, self.m3_ha.tolist(), self.t_ha.tolist(), carbon, strict=True)
        )
        bars = [shown.Bar(row[0], row[-1], shown.PEAT) for row in rows]
        bars.append(
            shown.Bar(say("survey.mean"), say.carbon(self.mean.mean), shown.INK, strong=True)
        )
        head = [
            say("deadwood.column.transect"),
            say("deadwood.show.volume"),
            say("survey.dry_mass"),
        ]
        head.append(say("survey.carbon", unit=unit))
        return [
            shown.Bars("dead_wood", say("deadwood.show.carbon"), unit, bars),
            shown.Table("dead_wood_transects", say("deadwood.show.each"), head, rows),
        ]


KIND = FieldKind(
    "deadwood",
    COLUMNS,
    DeadWood,
    OPTIONS,
    template=("transect", "length_m", "diameter_cm", "wood_density"),
)

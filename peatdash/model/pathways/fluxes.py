"""The scenario's `[carbon_budget]` table: a land use, and the user's own peat fluxes."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator

from peatdash.formats.checked import Checked, Finding, Number, choice
from peatdash.messages import Message
from peatdash.science.hergoualch import Estimate, Own

MAX_FLUX = 100  # t C/ha/yr; beyond these, a value is a slip of units
MAX_METHANE = 2

LandUse = Annotated[
    Literal[
        "virgin_forest",
        "logged_forest",
        "burnt_forest",
        "cropland_shrub",
        "rice",
        "oil_palm",
        "acacia",
    ],
    BeforeValidator(choice),
]
Flux = Annotated[
    Literal["litterfall", "roots", "respiration", "methane", "fire", "removal"],
    BeforeValidator(choice),
]


class OwnFlux(Checked):
    """A flux in place of the paper's. Methane alone may be negative, where the soil takes it up."""

    land_use: LandUse
    flux: Flux
    mean_tc_ha_yr: Number
    se_tc_ha_yr: Number | None = None

    def findings(self) -> Iterator[Finding]:
        if self.flux == "methane":
            low, high = -MAX_METHANE, MAX_METHANE
        else:
            low, high = 0, MAX_FLUX
        for key, least in (("mean_tc_ha_yr", low), ("se_tc_ha_yr", 0)):
            value = getattr(self, key)
            if value is not None and value < least:
                yield (key,), Message("problem.at_least", value=value, limit=least)
            elif value is not None and value > high:
                yield (key,), Message("problem.at_most", value=value, limit=high)


class CarbonBudget(Checked):
    land_use: LandUse = "oil_palm"  # the one whose balance is shown
    fluxes: tuple[OwnFlux, ...] = ()

    def findings(self) -> Iterator[Finding]:
        seen = set()
        for index, each in enumerate(self.fluxes):
            if (each.land_use, each.flux) in seen:
                twice = Message("problem.repeated_flux", flux=each.flux, use=each.land_use)
                yield ("fluxes", index), twice
            seen.add((each.land_use, each.flux))

    @property
    def own(self) -> Own:
        return {
            (each.land_use, each.flux): Estimate(each.mean_tc_ha_yr, each.se_tc_ha_yr or 0.0)
            for each in self.fluxes
        }

    def given(self, use: str, flux: str) -> OwnFlux | None:
        for each in self.fluxes:
            if each.land_use == use and each.flux == flux:
                return each
        return None

    def with_flux(self, use: str, flux: str, mean: float | None, se: float | None = None) -> Self:
        """A mean of None goes back to the paper's flux."""
        fluxes = [each for each in self.fluxes if (each.land_use, each.flux) != (use, flux)]
        if mean is not None:
            values = {"land_use": use, "flux": flux, "mean_tc_ha_yr": mean, "se_tc_ha_yr": se}
            fluxes.append(OwnFlux.check(values))
        return self.changed(fluxes=fluxes)

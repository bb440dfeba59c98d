"""The mean flux over closures, in words and JSON."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean

from peatdash.caching import cached
from peatdash.field.chambers import charts
from peatdash.field.chambers.closures import Closure
from peatdash.field.chambers.units import Units
from peatdash.field.kind import Context, Offer, Spread
from peatdash.formats.tables.result import Fault
from peatdash.messages import Message
from peatdash.present.exhibits import Exhibit
from peatdash.present.headline import Headline
from peatdash.science.fluxes import GASES, HOURS_A_YEAR, T_HA_PER_G_M2, potential
from peatdash.science.sampling import Mean, mean_of
from peatdash.text import Say
from peatdash.text.species import C_PER_CO2


def _mean_over_places(closures: Sequence[Closure]) -> Mean:
    """Closures of one chamber count as one place."""
    places: dict[int, list[float]] = {}
    for closure in closures:
        places.setdefault(closure.place, []).append(closure.flux)
    return mean_of([fmean(fluxes) for fluxes in places.values()])


@dataclass(frozen=True)
class Summary:
    units: Units
    closures: Sequence[Closure]
    treatments: Sequence[str]  # of each closure, or empty texts
    left_out: Sequence[Fault]
    unusable: int
    roots_excluded: bool
    light: str  # one of `LIGHTS`, or empty where the table does not say
    notes: Sequence[Message]  # how the table was understood, and what is odd about it
    plotted: Sequence[Closure]
    context: Context
    unused_columns: Sequence[str]
    taken_up: Mapping[str, str]

    @cached
    def mean(self) -> Mean:
        return _mean_over_places(self.closures)

    @cached
    def by_treatment(self) -> dict[str, Mean]:
        """Empty unless there are several."""
        groups: dict[str, list[Closure]] = {}
        for treatment, closure in zip(self.treatments, self.closures, strict=True):
            groups.setdefault(treatment, []).append(closure)
        if len(groups) == 1:
            return {}
        return {name: _mean_over_places(closures) for name, closures in groups.items()}

    @property
    def in_the_light(self) -> bool:
        return self.light in ("light", "all")

    @property
    def potential(self) -> float:
        return potential(self.context.factors, self.context.gwp, self.units.gas)

    def yearly_co2e(self, flux: float) -> float:
        """In t CO2e/ha, were the flux to hold for a year."""
        grams = flux * self.units.gas_per_weighed / 1000 * HOURS_A_YEAR
        return grams * T_HA_PER_G_M2 * self.potential

    @property
    def flagged(self) -> Counter[str]:
        return Counter(flag for closure in self.closures for flag in closure.flags)

    @property
    def offers(self) -> list[Offer]:
        if self.units.gas != "co2" or not self.roots_excluded or self.in_the_light:
            return []
        loss = self.yearly_co2e(self.mean.mean) * C_PER_CO2
        basis = Message("chambers.basis", count=len(self.closures))
        return [Offer("measured_loss_tc_ha_yr", loss, basis, Message("chambers.doubt"))]

    @property
    def spread(self) -> Spread | None:
        mean = self.mean
        if mean.sd is None:
            return None
        what = "chambers.closures" if mean.n == len(self.closures) else "chambers.places"
        return Spread(mean.mean, mean.sd, mean.n, Message(what))

    def as_dict(self) -> dict[str, object]:
        mean = self.mean
        units = self.units
        mass_of = GASES[units.gas].element if units.weighs_element else units.gas.upper()
        return {
            "gas": units.gas,
            "concentration_unit": units.concentration,
            "time_unit": units.time,
            "flux_mass_of": mass_of,
            "closure_count": len(self.closures),
            "closures_left_out": self.unusable,
            "place_count": mean.n,
            "mean_flux_mg_m2_h": mean.mean,
            "se_flux_mg_m2_h": mean.se,
            "gwp": self.context.gwp,
            "scaled_tco2e_ha_yr": self.yearly_co2e(mean.mean),
            "scaled_se_tco2e_ha_yr": None if mean.se is None else self.yearly_co2e(mean.se),
            "flagged": dict(self.flagged),
            "treatments": [
                {
                    "treatment": name,
                    "place_count": each.n,
                    "mean_flux_mg_m2_h": each.mean,
                    "se_flux_mg_m2_h": each.se,
                }
                for name, each in self.by_treatment.items()
            ],
            "closures": [
                {
                    "closure": each.name,
                    "points": len(each.times),
                    "minutes": each.minutes,
                    "flux_mg_m2_h": each.flux,
                    "se_mg_m2_h": each.se,
                    "r2": each.line.r2,
                    "flags": list(each.flags),
                }
                for each in self.closures
            ],
        }

    def headline(self, say: Say) -> Headline:
        mean = self.mean
        formula = GASES[self.units.gas].formula
        values = {"gas": formula, "flux": mean.mean, "unit": charts.flux_unit(self.units, say)}
        if mean.se is None:
            sentence = say("chambers.single", **values)
        else:
            se = say.number(mean.se, figures=2)
            sentence = say("chambers.mean", se=se, count=len(self.closures), **values)
        details = [self._scaled_to_a_year(say)]
        if self.units.gas != "co2":
            details.append(say("flux.gwp", gas=formula, value=self.potential, set=self.context.gwp))
        return Headline(sentence, details, list(self._caveats(say)))

    def _scaled_to_a_year(self, say: Say) -> str:
        say = say.counting(self.units.gas != "co2")
        yearly = self.yearly_co2e(self.mean.mean) * C_PER_CO2
        if self.mean.se is None:
            return say("chambers.scaled_single", value=yearly)
        se = say.carbon(self.yearly_co2e(self.mean.se) * C_PER_CO2)
        return say("chambers.scaled", value=yearly, se=say.number(se, figures=2))

    def _caveats(self, say: Say) -> Iterator[str]:
        count = len(self.closures)
        yield from (note.worded(say) for note in self.notes)
        if self.by_treatment:
            yield say("chambers.pooled", count=len(self.by_treatment))
        yield say("chambers.snapshots")
        if self.units.gas == "co2" and self.in_the_light:
            yield say("chambers.photosynthesis")
        elif self.units.gas == "co2":
            yield say("chambers.no_roots" if self.roots_excluded else "chambers.roots")
        limits = {
            key: self.context.factors[f"chambers.{key}"]
            for key in ("good_r2", "longest", "temperature_c", "pressure_kpa")
        }
        for flag, flagged in sorted(self.flagged.items(), reverse=True):
            yield say(f"chambers.caveat.{flag}", count=flagged, total=count, **limits)
        if self.unusable:
            yield say("chambers.some_left_out", count=self.unusable, total=count + self.unusable)
        if self.mean.n < count:
            yield say("chambers.by_place", count=self.mean.n)
        elif self.mean.se is not None:
            yield say("chambers.independent")

    def exhibits(self, say: Say) -> list[Exhibit]:
        shown: list[Exhibit] = [charts.fits(self.plotted, len(self.closures), self.units, say)]
        if self.by_treatment:
            shown.append(charts.treatments(self.by_treatment, self.units, say))
        return [*shown, charts.table(self.closures, self.units, say)]

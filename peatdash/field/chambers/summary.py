"""The mean flux over closures, in words, figures and JSON."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Any

from peatdash.caching import cached
from peatdash.field.chambers.closures import Closure, closures_of
from peatdash.field.chambers.units import Units, settle
from peatdash.field.kind import Context, Offer, Spread
from peatdash.formats import tables
from peatdash.formats.csv_text import Cell
from peatdash.formats.tables.result import Fault
from peatdash.messages import InputError, Message
from peatdash.present import exhibits
from peatdash.present.exhibits import Chart, Exhibit, Series, Table
from peatdash.present.headline import Headline
from peatdash.science.fluxes import GASES, HOURS_A_YEAR, T_HA_PER_G_M2, potential
from peatdash.science.kfcp import C_PER_CO2
from peatdash.science.sampling import Mean, mean_of
from peatdash.text import Say

_COLOURS = (exhibits.KFCP, exhibits.FIRE, exhibits.PROJECT, exhibits.IPCC)


@dataclass(frozen=True)
class Summary:
    units: Units
    closures: Sequence[Closure]
    left_out: Sequence[Fault]
    unusable: int
    roots_excluded: bool
    plotted: Sequence[Closure]
    context: Context

    @cached
    def mean(self) -> Mean:
        """Closures of one chamber on several dates count as one place."""
        places: dict[str, list[float]] = {}
        for closure in self.closures:
            places.setdefault(closure.place, []).append(closure.flux)
        return mean_of([fmean(fluxes) for fluxes in places.values()])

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
        if self.units.gas != "co2" or not self.roots_excluded:
            return []
        loss = self.yearly_co2e(self.mean.mean) * C_PER_CO2
        basis = Message("chambers.basis", count=len(self.closures))
        return [Offer("measured_loss_tc_ha_yr", loss, basis, Message("chambers.doubt"))]

    @property
    def spread(self) -> Spread | None:
        mean = self.mean
        what = "closures" if mean.n == len(self.closures) else "places"
        return (
            None
            if mean.sd is None
            else Spread(mean.mean, mean.sd, mean.n, Message(f"chambers.{what}"))
        )

    def as_dict(self) -> dict[str, Any]:
        mean, units = self.mean, self.units
        return {
            "gas": units.gas,
            "concentration_unit": units.concentration,
            "time_unit": units.time,
            "flux_mass_of": GASES[units.gas].element
            if units.gas_per_weighed != 1
            else units.gas.upper(),
            "closure_count": len(self.closures),
            "closures_left_out": self.unusable,
            "place_count": mean.n,
            "mean_flux_mg_m2_h": mean.mean,
            "se_flux_mg_m2_h": mean.se,
            "gwp": self.context.gwp,
            "scaled_tco2e_ha_yr": self.yearly_co2e(mean.mean),
            "scaled_se_tco2e_ha_yr": None if mean.se is None else self.yearly_co2e(mean.se),
            "flagged": dict(self.flagged),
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

    def _unit(self, say: Say) -> str:
        return say("chambers.flux_unit", weighed=self.units.weighed)

    def headline(self, say: Say) -> Headline:
        mean, gas, f = self.mean, self.units.gas, self.context.factors
        count, counting = len(self.closures), say.counting(gas != "co2")
        values = {"gas": GASES[gas].formula, "flux": mean.mean, "unit": self._unit(say)}
        yearly = self.yearly_co2e(mean.mean) * C_PER_CO2
        if mean.se is None:
            sentence = say("chambers.single", **values)
            details = [counting("chambers.scaled_single", value=yearly)]
        else:
            sentence = say(
                "chambers.mean", se=say.number(mean.se, figures=2), count=count, **values
            )
            se = say.number(counting.carbon(self.yearly_co2e(mean.se) * C_PER_CO2), figures=2)
            details = [counting("chambers.scaled", value=yearly, se=se)]
        if gas != "co2":
            details.append(
                say("flux.gwp", gas=values["gas"], value=self.potential, set=self.context.gwp)
            )
        caveats = [say("chambers.snapshots")]
        if gas == "co2":
            caveats.append(say("chambers.no_roots" if self.roots_excluded else "chambers.roots"))
        limits = {
            key: f[f"chambers.{key}"]
            for key in ("good_r2", "longest", "temperature_c", "pressure_kpa")
        }
        for flag, flagged in sorted(self.flagged.items(), reverse=True):
            caveats.append(say(f"chambers.caveat.{flag}", count=flagged, total=count, **limits))
        if self.unusable:
            caveats.append(
                say("chambers.some_left_out", count=self.unusable, total=count + self.unusable)
            )
        if mean.n < count:
            caveats.append(say("chambers.by_place", count=mean.n))
        elif mean.se is not None:
            caveats.append(say("chambers.independent"))
        return Headline(sentence, details, caveats)

    def exhibits(self, say: Say) -> list[Exhibit]:
        series, units = [], self.units
        for each, colour in zip(self.plotted, _COLOURS, strict=False):
            ends = each.times[[0, -1]]
            fitted = each.line.intercept + each.line.slope * ends
            series.append(Series(each.name, each.times, each.concentrations, colour, "point"))
            series.append(Series(say("chambers.fitted", name=each.name), ends, fitted, colour))
        unit = say(f"chambers.choice.concentration_unit.{units.concentration}")
        chart = Chart(
            "chamber_fits",
            say("chambers.chart", count=len(self.plotted), total=len(self.closures)),
            f"{say('chambers.column.time')} ({say(f'chambers.choice.time_unit.{units.time}')})",
            f"{GASES[units.gas].formula} ({unit})",
            series,
        )
        names = ("number", "closure", "points", "minutes", "flux", "se", "r2", "flags")
        head = [say(f"chambers.head.{name}", unit=self._unit(say)) for name in names]
        rows: list[list[Cell]] = []
        for number, each in enumerate(self.closures, 1):
            flags = ", ".join(say(f"chambers.flag.{flag}") for flag in each.flags)
            rows.append(
                [
                    number,
                    each.name,
                    len(each.times),
                    each.minutes,
                    each.flux,
                    each.se,
                    each.line.r2,
                    flags,
                ]
            )
        return [chart, Table("chamber_fluxes", say("chambers.table"), head, rows)]


def analyse(table: tables.InputTable, options: Mapping[str, Any], context: Context) -> Summary:
    units = settle(table, options)
    closures, faults, unusable = closures_of(table, units, options, context.factors)
    plotted = closures[: len(_COLOURS)]
    if number := options["plot_closure"]:
        if number != int(number) or number > len(closures):
            raise InputError(Message("chambers.no_such_closure", count=len(closures)))
        plotted = [closures[int(number) - 1]]
    return Summary(
        units, closures, faults, unusable, options["roots"] == "excluded", plotted, context
    )

"""The tower's balance, in words and JSON."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from peatdash.field.kind import Context, Offer, Options
from peatdash.field.towers import charts
from peatdash.field.towers.checks import ask_about_sites, doubts, refuse_gross_flux
from peatdash.field.towers.record import TowerRecord, record_of
from peatdash.field.towers.settling import settle
from peatdash.field.towers.totals import FluxTotal, GasRecord, gas_record, higher_by_day
from peatdash.formats import tables
from peatdash.formats.tables.dates import DAY_S
from peatdash.formats.tables.result import Fault, count_rows
from peatdash.formats.vocabulary import holds_word
from peatdash.messages import Message, Question
from peatdash.present.exhibits import Exhibit
from peatdash.present.headline import Headline
from peatdash.science.fluxes import GASES
from peatdash.text import Say
from peatdash.text.species import C_PER_CO2

SIGNS = {"emission": 1, "uptake": -1}  # what a positive NEE in the file is


@dataclass(frozen=True)
class TowerBalance:
    record: TowerRecord
    units: Mapping[str, str]
    gases: Mapping[str, GasRecord]
    positive: str  # one of `SIGNS`, "by_header" for NEP, or empty where nothing says
    context: Context
    spread: None = None

    @property
    def left_out(self) -> Sequence[Fault]:
        return self.record.left_out

    @property
    def taken_up(self) -> Mapping[str, str]:
        return dict.fromkeys(self.record.marking, "nee_flag")

    @property
    def totals(self) -> dict[str, FluxTotal]:
        return {gas: each.total for gas, each in self.gases.items() if each.total}

    @property
    def missing(self) -> list[str]:
        return [gas for gas in GASES if gas not in self.totals]

    @property
    def annual(self) -> bool:
        return self.record.years > 0 and "co2" in self.totals

    @property
    def together(self) -> tuple[float, float]:
        """The sum over the gases that have a total, and its error."""
        totals = self.totals.values()
        return sum(each.value for each in totals), math.hypot(*(each.se for each in totals))

    @property
    def dates(self) -> list[str]:
        return [str(np.datetime64(int(s) // DAY_S, "D")) for s in self.record.seconds[[0, -1]]]

    @property
    def offers(self) -> list[Offer]:
        if not self.annual:
            return []
        first, last = self.dates
        share = self.gases["co2"].gap_share + float(self.record.prefilled["co2"].mean())
        basis = Message("towers.basis", first=first, last=last, share=share)
        loss = self.totals["co2"].value * C_PER_CO2
        return [Offer("measured_loss_tc_ha_yr", loss, basis, Message("towers.not_peat_loss"))]

    def as_dict(self) -> dict[str, object]:
        years = self.record.years
        nee = self.totals.get("co2")
        balance, se = self.together if self.annual else (None, None)
        gases = {}
        for gas, each in self.gases.items():
            total = each.total
            gases[gas] = {
                "unit": self.units[gas],
                "gap_share": each.gap_share,
                "prefilled_share": float(self.record.prefilled[gas].mean()),
                "longest_gap_days": each.longest_gap_days,
                "warming_potential": each.potential,
                "record_tco2e_ha": total.value * max(years, 1) if total else None,
                "record_se_tco2e_ha": total.se * max(years, 1) if total else None,
                "tco2e_ha_yr": total.value if total and years else None,
                "se_tco2e_ha_yr": total.se if total and years else None,
            }
        return {
            "first_date": self.dates[0],
            "last_date": self.dates[1],
            "days": self.record.days,
            "whole_years": years,
            "step_minutes": self.record.step // 60,
            "annual": self.annual,
            "nee_tc_ha_yr": nee.value * C_PER_CO2 if nee and years else None,
            "nee_se_tc_ha_yr": nee.se * C_PER_CO2 if nee and years else None,
            "gwp": self.context.gwp,
            "balance_tco2e_ha_yr": balance,
            "balance_se_tco2e_ha_yr": se,
            "missing_gases": self.missing,
            "gases": gases,
        }

    def _unit(self, say: Say) -> str:
        return say.unit("t_ha_yr" if self.record.years else "t_ha")

    def _amount(self, co2e: float, se: float, say: Say) -> str:
        value = say.carbon(co2e * C_PER_CO2)
        error = say.carbon(se * C_PER_CO2)
        return f"{say.number(value)} ± {say.number(error, figures=2)} {self._unit(say)}"

    def headline(self, say: Say) -> Headline:
        first, last = self.dates
        details, caveats = self._gaps(say)
        notes = [*doubts(self.record, self.gases, self.context.factors), *self.record.notes]
        caveats += [note.worded(say) for note in notes]
        nee = self.totals.get("co2")
        if nee is None:
            return Headline(say("towers.no_total", first=first, last=last), [], caveats)
        key = "towers.annual" if self.annual else "towers.short"
        sentence = say(key, amount=self._amount(nee.value, nee.se, say), first=first, last=last)
        if len(self.totals) > 1:
            details.insert(0, self._all_gases(say))
        return Headline(sentence, details, [*caveats, *self._caveats(say)])

    def _gaps(self, say: Say) -> tuple[list[str], list[str]]:
        """A line for each gas whose gaps were filled, and one for each whose gaps were not."""
        f = self.context.factors
        limits = {"most": f["towers.most_filled"], "widest": f["towers.longest_gap"]}
        filled = []
        unfilled = []
        for gas, each in self.gases.items():
            gaps = {
                "gas": GASES[gas].formula,
                "share": each.gap_share,
                "days": each.longest_gap_days,
            }
            if each.total:
                filled.append(say("towers.filled", **gaps))
            else:
                unfilled.append(say("towers.unfilled", **gaps, **limits))
        return filled, unfilled

    def _all_gases(self, say: Say) -> str:
        total, se = self.together
        amount = self._amount(total, se, say.counting(all_gases=True))
        names = " + ".join(GASES[gas].formula for gas in self.totals)
        return say("towers.together", gases=names, amount=amount, set=self.context.gwp)

    def _caveats(self, say: Say) -> Iterator[str]:
        if self.missing:
            yield say("towers.missing", gases=[GASES[gas].formula for gas in self.missing])
        yield say("towers.not_peat_loss")
        yield say("towers.error")
        yield say("towers.as_given")
        yield say(f"towers.sign.{self.positive or 'unstated'}")
        if count := count_rows(self.left_out):
            yield say("towers.some_left_out", count=count)

    def exhibits(self, say: Say) -> list[Exhibit]:
        shown: list[Exhibit] = []
        if nee := self.totals.get("co2"):
            shown.append(charts.cumulative(self.record, nee, say))
        shown.append(charts.coverage(self.record, say))
        shown.append(charts.table(self.gases, self._unit(say.counting(all_gases=True)), say))
        return shown


def analyse(table: tables.InputTable, options: Options, context: Context) -> TowerBalance:
    ask_about_sites(table)
    refuse_gross_flux(table)
    units = settle(table, options, context.factors)
    positive = options.choice("positive_nee")
    record = record_of(table, units, options, context.factors)
    header = table.read["nee"].header
    usual = "uptake" if holds_word(header, "towers.uptake") else "emission"
    if not positive and higher_by_day(record, SIGNS[usual]):
        problem = Message("towers.which_sign" if usual == "emission" else "towers.which_nep_sign")
        raise Question(problem, "positive_nee", tuple(SIGNS))
    signs = {"co2": SIGNS[positive or usual]}
    if not positive and usual == "uptake":
        positive = "by_header"
    gases = {gas: gas_record(record, gas, signs.get(gas, 1), context) for gas in units}
    return TowerBalance(record, units, gases, positive=positive, context=context)

"""The tower's balance, in words, figures and JSON."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from peatdash.field.kind import Context, Offer
from peatdash.field.towers.record import DAY_S, TowerRecord, record_of
from peatdash.field.towers.totals import FluxTotal, GasRecord, gas_record, higher_by_day
from peatdash.field.towers.units import settle
from peatdash.formats import tables
from peatdash.formats.csv_text import Cell
from peatdash.formats.tables.result import Fault
from peatdash.messages import InputError, Message, Question
from peatdash.present.exhibits import GREY, KFCP, Chart, Exhibit, Series, Table
from peatdash.present.headline import Headline
from peatdash.science.fluxes import GASES
from peatdash.science.kfcp import C_PER_CO2
from peatdash.text import Say

SIGNS = {"emission": 1, "uptake": -1}  # what a positive NEE in the file is


@dataclass(frozen=True)
class TowerBalance:
    record: TowerRecord
    units: Mapping[str, str]
    gases: Mapping[str, GasRecord]
    positive: str | None
    context: Context
    spread: None = None

    @property
    def left_out(self) -> Sequence[Fault]:
        return self.record.left_out

    @property
    def totals(self) -> dict[str, FluxTotal]:
        return {gas: each.total for gas, each in self.gases.items() if each.total}

    @property
    def missing(self) -> list[str]:
        return [gas for gas in GASES if gas not in self.totals]

    @property
    def annual(self) -> bool:
        return bool(self.record.years) and "co2" in self.totals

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
        basis = Message("towers.basis", first=first, last=last, share=self.gases["co2"].gap_share)
        loss = self.totals["co2"].value * C_PER_CO2
        return [Offer("measured_loss_tc_ha_yr", loss, basis, Message("towers.not_peat_loss"))]

    def as_dict(self) -> dict[str, Any]:
        years, nee = self.record.years, self.totals.get("co2")
        balance, se = self.together if self.annual else (None, None)
        gases = {}
        for gas, each in self.gases.items():
            yearly = each.total if years else None
            gases[gas] = {
                "unit": self.units[gas],
                "gap_share": each.gap_share,
                "longest_gap_days": each.longest_gap_days,
                "warming_potential": each.potential,
                "record_tco2e_ha": each.total and each.total.value * max(years, 1),
                "record_se_tco2e_ha": each.total and each.total.se * max(years, 1),
                "tco2e_ha_yr": yearly and yearly.value,
                "se_tco2e_ha_yr": yearly and yearly.se,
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
        value, error = say.carbon(co2e * C_PER_CO2), say.carbon(se * C_PER_CO2)
        return f"{say.number(value)} ± {say.number(error, figures=2)} {self._unit(say)}"

    def headline(self, say: Say) -> Headline:
        f, totals, (first, last) = self.context.factors, self.totals, self.dates
        when = {"first": first, "last": last}
        limits = {"most": f["towers.most_filled"], "widest": f["towers.longest_gap"]}
        details, caveats = [], []
        for gas, each in self.gases.items():
            gaps = {
                "gas": GASES[gas].formula,
                "share": each.gap_share,
                "days": each.longest_gap_days,
            }
            if each.total:
                details.append(say("towers.filled", **gaps))
            else:
                caveats.append(say("towers.unfilled", **gaps, **limits))
        if "co2" not in totals:
            return Headline(say("towers.no_total", **when), [], caveats)
        amount = self._amount(totals["co2"].value, totals["co2"].se, say)
        sentence = say("towers.annual" if self.annual else "towers.short", amount=amount, **when)
        if len(totals) > 1:
            amount, names = (
                self._amount(*self.together, say.counting(True)),
                [GASES[g].formula for g in totals],
            )
            details.insert(
                0,
                say(
                    "towers.together", gases=" + ".join(names), amount=amount, set=self.context.gwp
                ),
            )
        if self.missing:
            caveats.append(
                say("towers.missing", gases=[GASES[gas].formula for gas in self.missing])
            )
        caveats += map(say, ("towers.not_peat_loss", "towers.error", "towers.as_given"))
        caveats.append(say(f"towers.sign.{self.positive or 'unstated'}"))
        if count := sum(len(fault.rows) for fault in self.left_out):
            caveats.append(say("towers.some_left_out", count=count))
        return Headline(sentence, details, caveats)

    def exhibits(self, say: Say) -> list[Exhibit]:
        days, which = np.unique(self.record.seconds // DAY_S, return_inverse=True)
        dates, x_title = days.astype("datetime64[D]").astype(str).tolist(), say("towers.date")
        shown: list[Exhibit] = []
        if nee := self.totals.get("co2"):
            carbon = say.carbon(np.bincount(which, nee.steps).cumsum() * C_PER_CO2)
            series = [Series("NEE", dates, carbon, KFCP)]
            shown.append(
                Chart("tower_cumulative", say("towers.chart"), x_title, say.unit("t_ha"), series)
            )
        seen = 100 * np.bincount(which, ~np.isnan(self.record.fluxes["co2"])) / np.bincount(which)
        series = [Series("NEE", dates, seen, GREY, "bar")]
        shown.append(Chart("tower_coverage", say("towers.coverage"), x_title, "%", series, 100))
        rows: list[list[Cell]] = []
        for gas, about in GASES.items():
            if (each := self.gases.get(gas)) is None:
                rows.append([about.formula, None, None, None, None])
            else:
                amounts = (each.total.value, each.total.se) if each.total else (None, None)
                rows.append([about.formula, *amounts, each.potential, each.gap_share * 100])
        unit = self._unit(say.counting(True))
        head = [
            say(f"towers.head.{name}", unit=unit) for name in ("gas", "total", "se", "gwp", "gaps")
        ]
        return [*shown, Table("tower_gases", say("towers.table"), head, rows)]


def analyse(table: tables.InputTable, options: Mapping[str, Any], context: Context) -> TowerBalance:
    units, positive = settle(table, options), options["positive_nee"]
    if "co2" not in units:
        raise InputError(Message("towers.no_nee"))
    record = record_of(table, units, options["timestamp_order"], context.factors)
    if positive is None and higher_by_day(record):
        raise Question(Message("towers.which_sign"), "positive_nee", tuple(SIGNS))
    signs = {"co2": SIGNS[positive or "emission"]}
    gases = {gas: gas_record(record, gas, signs.get(gas, 1), context) for gas in units}
    return TowerBalance(record, units, gases, positive, context)

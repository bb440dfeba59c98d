"""A unit's totals by KFCP and by IPCC, and what makes up the gap between them."""

from dataclasses import dataclass

from peatdash.model.blocking.projection import project
from peatdash.model.outcome import Outcome
from peatdash.model.tier2 import Assessment, assess
from peatdash.science import kfcp
from peatdash.science.factors import Factors

GAP_PARTS = ("oxidation_factor", "fire_factor", "initial_peak", "repeat_fires")


@dataclass(frozen=True)
class Totals:
    """t C for the whole unit."""

    class_factor_yr: float
    present_yr: float
    ipcc_yr: float
    kfcp_history: float
    ipcc_history: float


def totals(strata: list[Assessment]) -> Totals:
    def over_area(per_ha: list[float | None]) -> float:
        pairs = zip(strata, per_ha, strict=True)
        return sum(each.stratum.area_ha * (tc or 0.0) for each, tc in pairs)

    return Totals(
        class_factor_yr=over_area([s.routes["class_factor"] for s in strata]),
        present_yr=over_area([s.present_tc_ha_yr for s in strata]),
        ipcc_yr=over_area([s.routes["ipcc"] for s in strata]),
        kfcp_history=over_area([s.history_tc_ha["kfcp"] for s in strata]),
        ipcc_history=over_area([s.history_tc_ha["ipcc"] for s in strata]),
    )


def ipcc_ranges(outcome: Outcome) -> dict[str, tuple[float, float]]:
    """IPCC's totals with every factor at the low, then the high, end of its 95% range."""
    scenario = outcome.scenario

    def totals_by(f: Factors) -> dict[str, float]:
        unit = totals([assess(scenario, stratum, f) for stratum in scenario.strata])
        ahead = project(scenario, f).levels["ipcc"].reference_tc
        return {"yearly": unit.ipcc_yr, "history": unit.ipcc_history, "ahead": ahead}

    low, high = map(totals_by, scenario.factors.at_range_ends("ipcc."))
    return {key: (low[key], high[key]) for key in low}


def history_gap(outcome: Outcome) -> dict[str, float]:
    """KFCP's ledger minus IPCC's, in t C, split by cause. The parts add up to the whole gap.

    The initial peak is net of the fires that it absorbs. Each fire is first set against IPCC's at
    KFCP's first-fire factor; whatever a later fire falls short of that is due to repeat fires.
    """
    f = outcome.scenario.factors
    gap = dict.fromkeys(GAP_PARTS, 0.0)
    for each in outcome.strata:
        area = each.stratum.area_ha
        for year in each.history:
            ordinary = kfcp.class_factor(f, year.cover) if year.peak else year.oxidation
            repeated = year.fire_number is not None and year.fire_number > 1
            first = kfcp.fire_factor(f, year.cover, 1) if repeated else year.fire
            gap["oxidation_factor"] += area * (ordinary - year.ipcc_oxidation)
            gap["fire_factor"] += area * (first - year.ipcc_fire)
            gap["initial_peak"] += area * (year.oxidation - ordinary + year.fire_added - year.fire)
            gap["repeat_fires"] += area * (year.fire - first)
    return gap

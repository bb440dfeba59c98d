"""A unit's totals by KFCP and by IPCC, and what makes up the gap between them."""

from dataclasses import dataclass

from peatdash.model.blocking.projection import project
from peatdash.model.outcome import Outcome
from peatdash.model.tier2 import Assessment, assess
from peatdash.science import kfcp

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
        return sum(s.stratum.area_ha * (x or 0) for s, x in zip(strata, per_ha, strict=True))

    return Totals(
        class_factor_yr=over_area([s.routes["class_factor"] for s in strata]),
        present_yr=over_area([s.present_tc_ha_yr for s in strata]),
        ipcc_yr=over_area([s.routes["ipcc"] for s in strata]),
        kfcp_history=over_area([s.history_tc_ha["kfcp"] for s in strata]),
        ipcc_history=over_area([s.history_tc_ha["ipcc"] for s in strata]),
    )


def ipcc_ranges(outcome: Outcome) -> dict[str, tuple[float, float]]:
    """IPCC's totals with every factor at the low, then the high, end of its 95% range."""
    scenario, ends = outcome.scenario, []
    for f in scenario.factors.at_range_ends("ipcc."):
        end = totals([assess(scenario, stratum, f) for stratum in scenario.strata])
        ahead = project(scenario, f).levels["ipcc"].reference_tc
        ends.append({"yearly": end.ipcc_yr, "history": end.ipcc_history, "ahead": ahead})
    return {key: (low, ends[1][key]) for key, low in ends[0].items()}


def history_gap(outcome: Outcome) -> dict[str, float]:
    """KFCP's ledger minus IPCC's, in t C, split by cause. The parts add up to the whole gap.

    The initial peak is net of the fires that it absorbs. Each fire is first set against IPCC's at
    KFCP's first-fire factor; whatever a later fire falls short of that is due to repeat fires.
    """
    f, gap = outcome.scenario.factors, dict.fromkeys(GAP_PARTS, 0.0)
    for each in outcome.strata:
        area = each.stratum.area_ha
        for year in each.history:
            ordinary = kfcp.class_factor(f, year.cover) if year.peak else year.oxidation
            first = kfcp.fire_factor(f, year.cover, 1) if (year.fire_number or 0) > 1 else year.fire
            gap["oxidation_factor"] += area * (ordinary - year.ipcc_oxidation)
            gap["fire_factor"] += area * (first - year.ipcc_fire)
            gap["initial_peak"] += area * (year.oxidation - ordinary + year.fire_added - year.fire)
            gap["repeat_fires"] += area * (year.fire - first)
    return gap

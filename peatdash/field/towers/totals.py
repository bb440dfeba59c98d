"""Each gas's gap-filled total."""

import math
from dataclasses import dataclass

import numpy as np

from peatdash.field.kind import Context
from peatdash.field.towers.record import DAY_S, TowerRecord
from peatdash.science import fluxes
from peatdash.science.fluxes import Floats


@dataclass(frozen=True)
class FluxTotal:
    """In t CO2e/ha: a year's worth, or the record's if that is shorter.

    `steps` holds each time step's part of the whole record's total.
    """

    value: float
    se: float
    steps: Floats


@dataclass(frozen=True)
class GasRecord:
    """`total` is None where the gaps are too many or too long to fill."""

    gap_share: float
    longest_gap_days: float
    potential: float
    total: FluxTotal | None


def gas_record(record: TowerRecord, gas: str, sign: int, context: Context) -> GasRecord:
    f, series, per_day = context.factors, record.fluxes[gas] * sign, DAY_S // record.step
    share, longest = float(np.isnan(series).mean()), fluxes.longest_gap(series) / per_day
    window, widest = int(f["towers.window"]), int(f["towers.longest_gap"])
    filled = fluxes.fill_gaps(series, per_day, (window, 2 * window, widest))
    potential = fluxes.potential(f, context.gwp, gas)
    scale = record.step * 1e-6 * fluxes.GASES[gas].grams * fluxes.T_HA_PER_G_M2 * potential
    value, se = (float(x) * scale / max(record.years, 1) for x in (filled.values.sum(), filled.se))
    usable = share <= f["towers.most_filled"] and longest <= widest and not math.isnan(value + se)
    total = FluxTotal(value, se, filled.values * scale) if usable else None
    return GasRecord(share, longest, potential, total)


def higher_by_day(record: TowerRecord) -> bool:
    """Whether NEE is higher around noon than at night, as it would be with its sign reversed."""
    hour, nee = record.seconds % DAY_S / 3600, record.fluxes["co2"]
    noon, night = (nee[when & ~np.isnan(nee)] for when in (abs(hour - 12) < 2, abs(hour - 12) > 8))
    return bool(len(noon) and len(night) and noon.mean() > night.mean() + 1e-9)

"""The error of the site's mean, as an estimate of the stratum's depth in a usual year.

The rule is ours. A few wells or years can agree by chance, so their spread is trusted only where
it is wider than a stated one.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from peatdash.field.dipwells.site import Well, WellSite
from peatdash.messages import Message
from peatdash.science import kfcp
from peatdash.science.factors import Factors, factor_rows
from peatdash.science.sampling import mean_of
from peatdash.text import numbers


class ErrorPart(NamedTuple):
    """The spread between wells, or between years."""

    sd_m: float
    n: int
    is_stated: bool  # by our rule, and not measured

    @property
    def se_m(self) -> float:
        return self.sd_m / math.sqrt(self.n)


class DepthError(NamedTuple):
    wells: ErrorPart
    years: ErrorPart
    seasons_m: float  # how far uneven cover of the seasons moves the mean
    least_m: float

    @property
    def total_m(self) -> float:
        return max(math.hypot(self.wells.se_m, self.years.se_m, self.seasons_m), self.least_m)

    def as_dict(self) -> dict[str, object]:
        return {
            "between_wells_m": self.wells.se_m,
            "between_years_m": self.years.se_m,
            "seasons_m": self.seasons_m,
            "wells": self.wells.n,
            "years": self.years.n,
            "wells_spread_assumed": self.wells.is_stated,
            "years_spread_assumed": self.years.is_stated,
        }

    def assumptions(self) -> Iterator[Message]:
        if self.wells.is_stated:
            yield Message("dipwells.error.few_wells", count=self.wells.n, sd=self.wells.sd_m)
        if self.years.is_stated:
            sd_m = numbers.rounded(self.years.sd_m, 2)
            yield Message("dipwells.error.few_years", count=self.years.n, sd=sd_m)


def depth_error(site: WellSite) -> DepthError | None:
    """From the wells that were read in every season. None if there are none."""
    wells = [well for well in site.wells if "part_year" not in well.flags]
    if not wells:
        return None
    balanced_m = float(np.mean([well.balanced_m for well in wells]))
    return DepthError(
        wells=_between_wells(wells, site.f),
        years=_between_years(wells, site.depth.mean, site.f),
        seasons_m=abs(site.depth.mean - balanced_m),
        least_m=site.f["dipwells.least_error"],
    )


def _between_wells(wells: list[Well], f: Factors) -> ErrorPart:
    stated_m = max(factor_rows()[f"kfcp.mean_depth.{cover}"].error for cover in kfcp.CANAL_CLASSES)
    measured_m = mean_of([well.mean_m for well in wells]).sd
    return _part(measured_m, stated_m, len(wells), f)


def _between_years(wells: list[Well], depth_m: float, f: Factors) -> ErrorPart:
    """Each well is compared with itself, so a well that starts late is no change of weather."""
    stated_m = max(f["dipwells.year_share"] * depth_m, f["dipwells.year_least"])
    yearly = [well.whole_years_m(f) for well in wells]
    variances = [np.var(means, ddof=1) for means in yearly if len(means) > 1]
    measured_m = math.sqrt(np.mean(variances)) if variances else None
    count = max(1, int(np.median([len(means) for means in yearly])))
    return _part(measured_m, stated_m, count, f)


def _part(measured_m: float | None, stated_m: float, count: int, f: Factors) -> ErrorPart:
    if measured_m is None or (count < f["dipwells.enough"] and measured_m < stated_m):
        return ErrorPart(stated_m, count, is_stated=True)
    return ErrorPart(measured_m, count, is_stated=False)

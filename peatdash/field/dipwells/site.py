"""Each well's summary, and the site's."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from peatdash.arrays import Array
from peatdash.caching import cached
from peatdash.field.series import Record, first_and_last, iso, means_by
from peatdash.science import dipwells
from peatdash.science.factors import Factors
from peatdash.science.sampling import Mean, mean_of

SUSPECT = ("stuck", "too_deep")


@dataclass(frozen=True)
class Well:
    record: Record
    readings: int
    distance_m: float | None
    mean_m: float
    mean_day: float  # the middle of its record, with the same weights
    share_deeper: float
    months: NDArray[np.int64]
    monthly_m: Array
    balanced_m: float  # with each month of the calendar counted equally
    flags: Sequence[str]

    @classmethod
    def of(cls, record: Record, readings: int, distance_m: float | None, f: Factors) -> "Well":
        days = record.days
        depth = record.values
        weights = dipwells.weights(days, f["dipwells.gap"], f["dipwells.outage"])
        mean = float(np.average(depth, weights=weights))
        deeper = np.round(depth, 9) > f["limit.legal_depth"]
        month_of_reading = record.months
        months, monthly_m = means_by(month_of_reading, depth, weights)
        _, by_calendar_month = means_by(month_of_reading % 12, depth, weights)
        checks = {
            "part_year": dipwells.longest_unseen_days(days) > f["dipwells.unseen"],
            "gaps": (np.diff(days) > f["dipwells.gap"]).any(),
            "stuck": dipwells.stuck_readings(
                days, depth, f["dipwells.stuck_days"], f["dipwells.stuck_count"]
            ),
            "too_deep": mean > f["dipwells.suspect_mean"],
            "spikes": dipwells.spikes(days, depth, f["dipwells.spike"], f["dipwells.spike_days"]),
            "flooded": mean < 0,
        }
        return cls(
            record=record,
            readings=readings,
            distance_m=distance_m,
            mean_m=mean,
            mean_day=float(np.average(days, weights=weights)),
            share_deeper=float(np.average(deeper, weights=weights)),
            months=months,
            monthly_m=monthly_m,
            balanced_m=float(by_calendar_month.mean()),
            flags=[name for name, found in checks.items() if found],
        )

    @property
    def suspect(self) -> bool:
        return any(flag in SUSPECT for flag in self.flags)

    def whole_years_m(self, f: Factors) -> list[float]:
        """The mean of each twelve months from its first, where they cover the seasons."""
        year_of_reading = (self.record.months - self.months[0]) // 12
        years, means = means_by((self.months - self.months[0]) // 12, self.monthly_m)
        whole = []
        for year, mean in zip(years, means.tolist(), strict=True):
            days = self.record.days[year_of_reading == year]
            if dipwells.longest_unseen_days(days) <= f["dipwells.unseen"]:
                whole.append(mean)
        return whole

    def as_dict(self) -> dict[str, object]:
        return {
            "name": self.record.name,
            "mean_depth_m": self.mean_m,
            "readings": self.readings,
            "first": iso(self.record.days[0]),
            "last": iso(self.record.days[-1]),
            "share_deeper_than_limit": self.share_deeper,
            "deepest_month_depth_m": float(self.monthly_m.max()),
            "deepest_reading_m": float(self.record.values.max()),
            "distance_m": self.distance_m,
            "flags": list(self.flags),
        }


@dataclass(frozen=True)
class WellSite:
    wells: Sequence[Well]
    f: Factors

    def flagged(self, flag: str) -> list[str]:
        return [well.record.name for well in self.wells if flag in well.flags]

    @cached
    def depth(self) -> Mean:
        return mean_of([well.mean_m for well in self.wells])

    @property
    def sound_depth_m(self) -> float | None:
        """The mean without the suspect wells."""
        sound = [well.mean_m for well in self.wells if not well.suspect]
        return float(np.mean(sound)) if sound else None

    @property
    def balanced_m(self) -> float:
        return float(np.mean([well.balanced_m for well in self.wells]))

    @property
    def covers_seasons(self) -> bool:
        return not self.flagged("part_year")

    @property
    def annual(self) -> bool:
        """Whether every season is seen, and none so often as to pull the mean."""
        pull = abs(self.balanced_m - self.depth.mean)
        return self.covers_seasons and bool(pull <= self.f["dipwells.uneven"])

    @property
    def readings(self) -> int:
        return sum(well.readings for well in self.wells)

    @property
    def period(self) -> dict[str, str]:
        return first_and_last([well.record for well in self.wells])

    @property
    def year(self) -> int:
        """The one that the mean describes: that of the middle of the wells' records."""
        middle = float(np.mean([well.mean_day for well in self.wells]))
        return int(iso(middle)[:4])

    @property
    def share_deeper(self) -> float:
        return float(np.mean([well.share_deeper for well in self.wells]))

    @cached
    def low(self) -> tuple[str, float] | None:
        """The month with the deepest mean, of those in which at least half the wells were read."""
        read = np.concatenate([well.months for well in self.wells])
        months, means = means_by(read, np.concatenate([well.monthly_m for well in self.wells]))
        _, wells_read = np.unique(read, return_counts=True)
        enough = wells_read * 2 >= len(self.wells)
        if not enough.any():
            return None
        deepest = int(np.argmax(np.where(enough, means, -np.inf)))
        return str(np.datetime64(int(months[deepest]), "M")), float(means[deepest])

    @property
    def has_distances(self) -> bool:
        return any(well.distance_m is not None for well in self.wells)

    @property
    def placed(self) -> tuple[Array, Array]:
        """The distances and mean depths of the wells that have a distance."""
        wells = [well for well in self.wells if well.distance_m is not None]
        return np.array([w.distance_m for w in wells]), np.array([w.mean_m for w in wells])

    @cached
    def profile(self) -> dipwells.DepthCurve | None:
        return dipwells.fit_profile(*self.placed)

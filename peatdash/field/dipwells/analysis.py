"""From a table of dipwell readings to the result, its checks and its offer to the scenario."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from peatdash.field import series
from peatdash.field.dipwells import charts
from peatdash.field.dipwells.depths import as_depths
from peatdash.field.dipwells.site import Site, Well
from peatdash.field.kind import Context, Offer, Spread
from peatdash.formats.tables import InputTable
from peatdash.formats.tables.result import Fault
from peatdash.messages import Message
from peatdash.present.exhibits import Exhibit
from peatdash.present.headline import Headline
from peatdash.text import Say


def analyse(table: InputTable, options: Mapping[str, Any], context: Context) -> "Dipwells":
    f = context.factors
    found = as_depths(
        series.gather(table, "well", "level"), options["depth_unit"], options["sign"], f
    )
    counts = dict(zip(found.names, np.bincount(found.place).tolist(), strict=False))
    distances = _distances(found)
    wells = [Well.of(r, counts[r.name], distances.get(r.name), f) for r in found.records()]
    suspect = [well.record.name for well in wells if well.suspect]
    if suspect and options["suspect_wells"] == "leave_out":
        chosen = np.isin(found.names, suspect)[found.place]
        found = found.without(chosen, "dipwells.suspect_row")
        found = found.noting(Message("dipwells.suspect_left_out", names=series.some(suspect)))
        wells = [well for well in wells if not well.suspect]
    if "distance_m" in table and (lacking := [w.record.name for w in wells if not w.distance_m]):
        found = found.noting(Message("dipwells.no_distance", names=series.some(lacking)))
    return Dipwells(Site(wells, f), found.faults, found.notes)


def _distances(found: series.Readings) -> dict[str, float]:
    """For each well whose rows give one distance, and a positive one."""
    if "distance_m" not in found.table or "level" not in found.table:
        return {}
    low, high = np.full((2, len(found.names)), np.nan)
    given = found.table["distance_m"][found.index]
    np.fmin.at(low, found.place, given)
    np.fmax.at(high, found.place, given)
    return {found.names[int(n)]: float(low[n]) for n in np.flatnonzero((low == high) & (low > 0))}


@dataclass(frozen=True)
class Dipwells:
    site: Site
    left_out: Sequence[Fault]
    notes: Sequence[Message]

    @property
    def offers(self) -> Sequence[Offer]:
        site, doubts = self.site, list(self._doubts())
        basis = Message("dipwells.basis", count=site.depth.n, **site.period)
        return [Offer("water_table_depth_m", site.depth.mean, basis, series.joined(doubts), "CDE")]

    @property
    def spread(self) -> Spread | None:
        mean, sd, _, count = self.site.depth
        return None if sd is None else Spread(mean, sd, count, Message("dipwells.places"))

    def as_dict(self) -> dict[str, Any]:
        site = self.site
        month, low = site.low or (None, None)
        return {
            "mean_depth_m": site.depth.mean,
            "se_m": site.depth.se,
            "sd_m": site.depth.sd,
            "is_annual_mean": site.annual,
            "well_count": site.depth.n,
            "readings": site.readings,
            **site.period,
            "limit_m": site.f["limit.legal_depth"],
            "share_deeper_than_limit": site.share_deeper,
            "deepest_month": month,
            "deepest_month_depth_m": low,
            "dry_season_low_m": low if site.covers_seasons else None,
            "mean_depth_without_suspect_m": site.sound_depth_m,
            "distance_fit": site.profile._asdict() if site.profile else None,
            "wells": [well.as_dict() for well in site.wells],
        }

    def headline(self, say: Say) -> Headline:
        site = self.site
        side = "above" if site.depth.mean < 0 else "below"
        size = series.with_error(site.depth._replace(mean=abs(site.depth.mean)), 100, say)
        level = say(f"dipwells.{side}", size=size)
        sentence = say(f"dipwells.{'annual' if site.annual else 'not_annual'}", level=level)
        counts = {"count": site.depth.n, "readings": site.readings, **site.period}
        details = [
            say(f"dipwells.{'from_wells' if site.depth.n > 1 else 'from_one'}", **counts),
            say("dipwells.share", share=site.share_deeper, limit=site.f["limit.legal_depth"]),
        ]
        if site.low:
            key = "dry_low" if site.covers_seasons else "deepest_month"
            details.append(say(f"dipwells.{key}", month=site.low[0], depth=site.low[1] * 100))
        caveats = [*self._doubts(), *self._cautions(), *self.notes]
        return Headline(sentence, details, [each.worded(say) for each in caveats])

    def exhibits(self, say: Say) -> list[Exhibit]:
        profile = [charts.profile(self.site, say)] if len(self.site.placed[0]) else []
        return [charts.hydrograph(self.site, say), *profile, charts.wells(self.site, say)]

    def _flag(self, flag: str, **values: Any) -> Iterator[Message]:
        if names := self.site.flagged(flag):
            counts = {"count": len(names), "total": self.site.depth.n}
            yield Message(f"dipwells.check.{flag}", names=series.some(names), **counts, **values)

    def _doubts(self) -> Iterator[Message]:
        site, f = self.site, self.site.f
        yield from self._flag("part_year", days=f["dipwells.unseen"])
        if site.covers_seasons and not site.annual:
            yield Message("dipwells.uneven", depth=site.balanced_m * 100)
        yield from self._flag("stuck", days=f["dipwells.stuck_days"])
        yield from self._flag("too_deep", depth=f["dipwells.suspect_mean"])
        if site.sound_depth_m is not None and any(well.suspect for well in site.wells):
            yield Message("dipwells.without_suspect", depth=site.sound_depth_m * 100)

    def _cautions(self) -> Iterator[Message]:
        f = self.site.f
        yield from self._flag("spikes", size=f["dipwells.spike"])
        yield from self._flag("flooded")
        yield from self._flag("gaps", days=f["dipwells.gap"])
        if len(self.site.placed[0]) and not self.site.profile:
            yield Message("dipwells.no_fit")

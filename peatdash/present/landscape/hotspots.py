"""What hotspots suggest for a unit, and what their file leaves open."""

from collections.abc import Iterator

from peatdash.formats.tables.result import first_few
from peatdash.model.landscape.hotspots import FEWEST_YEARS, Hints, Hotspots
from peatdash.model.landscape.remarks import NOTED_HA
from peatdash.present.exhibits import FIRE, Chart, Series
from peatdash.text import Say

_LISTED = 12  # years or units in a sentence
_LEAST_AXIS = 6  # hotspots, so that it has no half steps


def chart(hints: Hints, say: Say) -> Chart:
    name = say("hotspot.count")
    series = [Series(name, list(hints.counts), list(hints.counts.values()), FIRE, "bar")]
    title, notes = say("hotspot.title"), [say("hotspot.weaker"), *_absent_years(hints, say)]
    top = max([*hints.counts.values(), _LEAST_AXIS])
    return Chart(
        "hotspots", title, say("word.year"), name, series, y_max=top, years=True, notes=notes
    )


def sentences(spots: Hotspots, hints: Hints, say: Say) -> list[str]:
    """The finding comes first."""
    used = len(spots.day)
    counted = say(
        "hotspot.counted",
        read=spots.rows_read,
        left_out=spots.rows_read - used,
        used=used,
        first=say.day(spots.day.min().item()),
        last=say.day(spots.day.max().item()),
        here=sum(hints.counts.values()),
    )
    if not hints.is_covered:
        return [say("hotspot.not_covered", km=hints.nearest_km), counted]
    return [_years(hints, say), counted, *_chance(hints, say), *_gaps(hints, say)]


def _years(hints: Hints, say: Say) -> str:
    if hints.fire_years:
        return say("hotspot.years", years=hints.fire_years)
    return say("hotspot.no_years")


def _chance(hints: Hints, say: Say) -> Iterator[str]:
    count = len(hints.counts)
    if hints.chance is None:
        yield say("hotspot.short", count=count, fewest=FEWEST_YEARS)
        return
    yield say("hotspot.chance", count=count, chance=hints.chance)
    if hints.absent_years and hints.chance:
        yield say("hotspot.if_fire_free", chance=hints.chance * count / len(hints.span))


def _gaps(hints: Hints, say: Say) -> Iterator[str]:
    yield from _absent_years(hints, say)
    if hints.nearest_km is not None and hints.nearest_km >= 1:
        yield say("hotspot.none_here", km=hints.nearest_km)
    if hints.beyond_ha > NOTED_HA and hints.chance is not None:
        yield say("hotspot.partly_covered", area=hints.beyond_ha)
    if hints.uncovered:
        yield say("hotspot.units_not_covered", names=first_few(hints.uncovered, _LISTED))


def _absent_years(hints: Hints, say: Say) -> Iterator[str]:
    if years := [str(year) for year in hints.absent_years]:
        yield say("hotspot.absent_years", years=first_few(years, _LISTED))

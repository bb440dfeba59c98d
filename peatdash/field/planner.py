"""How many more cores, wells or plots a wanted precision needs, from the spread seen so far."""

from peatdash.field.kind import Option, Spread
from peatdash.present.headline import Headline
from peatdash.science import sampling
from peatdash.text import Say

PRECISION = Option("precision", default=10, bounds=(0.5, 100))  # percent of the mean
CONFIDENCE = 0.95  # where the user is not asked
_FEW = 5


def needed(spread: Spread, precision: float, confidence: float) -> int | None:
    """None where the mean is zero, as a share of it then means nothing."""
    wanted = precision * abs(spread.mean)
    if wanted > 1e-6 * spread.sd:
        return sampling.places_needed(spread.sd, wanted, confidence)
    return None


def plan(spread: Spread, precision: float, confidence: float, say: Say) -> Headline:
    count = needed(spread, precision, confidence)
    if count is None:
        return Headline(say("planner.no_mean"), [], [])
    values = {
        "what": spread.what,
        "precision": precision,
        "confidence": confidence,
        "have": spread.count,
    }
    key = "planner.more" if count > spread.count else "planner.enough"
    now = sampling.half_width(spread.sd, spread.count, confidence) / abs(spread.mean)
    caveats = [say("planner.random")]
    if spread.count < _FEW:
        caveats.append(say("planner.few"))
    return Headline(
        say(key, count=count, more=count - spread.count, **values),
        [say("planner.now", now=now, **values)],
        caveats,
    )

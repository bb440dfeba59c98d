"""The scenario's `[plan]` and `[map]`. Shapes are well-known text, in longitude and latitude."""

from collections.abc import Iterator
from typing import Annotated, Self

from pydantic import Field

from peatdash.formats.checked import Checked, Finding, Number, Text, Whole
from peatdash.messages import Message
from peatdash.model.settings import Costs, Money
from peatdash.model.values import Distance, Share
from peatdash.science.dams import dams_needed

MAX_CANALS = 1_000_000
MOST_DRAWN = 3000  # on a map: of the other canals, the longest; and as many standing dams

CanalNumber = Annotated[Whole, Field(ge=1)]
CanalNumbers = Annotated[tuple[CanalNumber, ...], Field(max_length=MAX_CANALS)]
_Count = Annotated[Whole, Field(ge=0, le=10**9)]
_Amount = Annotated[Number, Field(ge=0, le=1e12)]
_TYPES = {
    "line": ("LineString", "MultiLineString"),
    "area": ("Polygon", "MultiPolygon"),
    "point": ("Point", "MultiPoint"),
}


class PlanCanal(Checked):
    """A canal to block. Its count of dams is never stored, so that it follows the step."""

    number: CanalNumber
    features: CanalNumbers = ()  # where it is several features of the layer
    name: Text | None = None
    unit: Text | None = None
    length_km: Annotated[Number, Field(ge=0, le=1e6)]
    slope_m_km: Annotated[Number, Field(gt=0, le=1e5)] | None = None  # from a terrain model
    terrain_share: Share | None = None  # of its length, that the terrain model covers
    standing_dams: _Count = 0
    cropland_ha: _Amount = 0.0
    avoided_tc: Number | None = None  # when it was chosen
    # With standing dams: its share of each band, by `map_part` and distance, and how much of that
    # land is in `blocked_bands`.
    land: tuple[tuple[Text, Distance, Share], ...] = ()
    land_share: Share = 1.0
    line: str | None = None
    fall: tuple[tuple[Share, _Amount], ...] = ()  # metres, by the share of its length

    def findings(self) -> Iterator[Finding]:
        yield from _shape_findings("line", self.line, "line")
        knots = list(zip(self.fall, self.fall[1:], strict=False))
        if any(later[0] < at[0] or later[1] < at[1] for at, later in knots):
            yield ("fall",), Message("plan.problem.fall")

    @property
    def own_slope_share(self) -> float:
        if self.slope_m_km is None:
            return 0.0
        return 1.0 if self.terrain_share is None else self.terrain_share

    def mean_slope_m_km(self, costs: Costs) -> float:
        """Its own as far as it has one, and the stated slope for the rest."""
        own = self.own_slope_share
        return own * (self.slope_m_km or 0.0) + (1 - own) * costs.slope_m_km

    def needed_dams(self, costs: Costs) -> int:
        return dams_needed(self.length_km, self.mean_slope_m_km(costs), costs.head_per_dam_m)

    def new_dams(self, costs: Costs) -> int:
        return max(0, self.needed_dams(costs) - self.standing_dams)

    def new_share(self, costs: Costs) -> float:
        """Of its land, that which its new dams answer for."""
        return self.new_dams(costs) / max(self.needed_dams(costs), 1)


class DamPlan(Checked):
    """The first three keys are asked of the user. The rest are the answer."""

    budget: Money | None = None  # for building, in the currency of `[costs]`
    forced_in: CanalNumbers = ()
    forced_out: CanalNumbers = ()
    canals: Annotated[tuple[PlanCanal, ...], Field(max_length=MAX_CANALS)] | None = None
    avoided_tc: Number | None = None  # on the mapped land, when the canals were chosen
    cheapest_dams: _Count | None = None  # of anything left unblocked that would avoid something

    def findings(self) -> Iterator[Finding]:
        if both := sorted(set(self.forced_in) & set(self.forced_out)):
            yield ("forced_out",), Message("plan.problem.both_ways", numbers=both[:20])
        numbers = [canal.number for canal in self.canals or ()]
        if len(set(numbers)) < len(numbers):
            yield ("canals",), Message("plan.problem.repeated")

    @property
    def fills_strata(self) -> bool:
        """With no list of canals, the budget is spent stratum by stratum."""
        return self.budget is not None and self.canals is None

    @property
    def has_terrain(self) -> bool:
        return any(canal.own_slope_share for canal in self.canals or ())

    def as_asked(self) -> Self | None:
        if self.budget is None:
            return None
        return self.model_copy(update={"canals": None, "avoided_tc": None, "cheapest_dams": None})

    def without_shapes(self) -> Self:
        if self.canals is None:
            return self
        bare = tuple(each.model_copy(update={"line": None, "fall": ()}) for each in self.canals)
        return self.model_copy(update={"canals": bare})


class SiteMap(Checked):
    """Enough of a landscape to draw it without its layers. It changes no figure."""

    outline: str
    cropped: str | None = None
    canals: str | None = None
    dams: str | None = None

    def findings(self) -> Iterator[Finding]:
        kinds = {"outline": "area", "cropped": "area", "canals": "line", "dams": "point"}
        for key, kind in kinds.items():
            yield from _shape_findings(key, getattr(self, key), kind)


def _shape_findings(key: str, text: str | None, kind: str) -> Iterator[Finding]:
    if text is not None and not _is_shape(text, _TYPES[kind]):
        yield (key,), Message("plan.problem.shape", types=list(_TYPES[kind]))


def _is_shape(text: str, types: tuple[str, ...]) -> bool:
    import numpy as np
    import shapely  # only a scenario with a map needs it

    if not text.lstrip().upper().startswith(tuple(name.upper() for name in types)):
        return False
    with np.errstate(all="ignore"):
        shape = shapely.from_wkt(text, on_invalid="ignore")
    if shape is None or shape.is_empty:
        return False
    return bool((np.abs(shapely.get_coordinates(shape)) <= (180, 90)).all())

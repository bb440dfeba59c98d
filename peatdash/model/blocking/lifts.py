"""The two ways to lift the water: to the target everywhere, or as far as dams do."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from peatdash.arrays import Array
from peatdash.model.blocking.start import Start
from peatdash.model.scenario import Scenario
from peatdash.science import cells, dams
from peatdash.science.rewetting import Water, Waters

DamLine = Literal["middle", "low", "high", "ceiling"]
# Their places on the axis of lines. The middle case is where a project line always is.
DAM_LINES: dict[DamLine, int] = {"middle": 1, "low": 2, "high": 3, "ceiling": 4}
_ROUNDING_M = 1e-12  # a smaller lift must not earn Tier 1's whole factor


@dataclass(frozen=True)
class WaterField:
    """A profile laid out in cells, each array (rows, cells). Distance is NaN with no geometry.

    Where only some canals are blocked, each distance has two cells: the first half of the cells
    is the land that those canals serve, and the second half is the rest, which gets no lift.
    """

    distance_m: Array
    share: Array
    waters: Waters


@dataclass(frozen=True)
class ToTarget:
    """One project line, on which the target is met. `achieved` scales its lift, by row."""

    panels: int = cells.PANELS
    breaks_m: Sequence[float] = ()  # distances that no cell straddles
    achieved: float | Array = 1.0
    lines = 2

    def field(self, start: Start) -> WaterField:
        distance, share = start.profile.points(start.ceiling_m, self.panels, self.breaks_m)

        def water(under: Start) -> Water:
            depth = under.depth_at(distance)
            lift = np.minimum(_room_m(depth, under.ceiling_m) * self.achieved, depth)
            return Water(depth, np.stack([np.zeros_like(lift), lift]))

        return _field(start, distance, share, water, wet_line=1, wet_to_m=start.ceiling_m)


@dataclass(frozen=True)
class ByDams:
    """A project line for each lift length and, if asked, one more for the ceiling.

    Only classes C and D are lifted. The scenario should be one that `water_only` gives.
    """

    lengths_m: Sequence[float | Array]
    with_ceiling: bool = False
    panels: int = cells.PANELS
    breaks_m: Sequence[float] = ()
    achieved: float | Array = 1.0  # scales the canal's rise, by row
    canal_shift_m: float | Array = 0.0

    @classmethod
    def every_case(cls, scenario: Scenario, breaks_m: Sequence[float] = ()) -> "ByDams":
        """With the lines of `DAM_LINES`."""
        lengths = lift_lengths(scenario)
        return cls((lengths.middle, lengths.low, lengths.high), True, breaks_m=breaks_m)

    @classmethod
    def middle_case(cls, scenario: Scenario) -> "ByDams":
        return cls((lift_lengths(scenario).middle,))

    @property
    def lines(self) -> int:
        return 1 + len(self.lengths_m) + (1 if self.with_ceiling else 0)

    def rise_m(self, start: Start) -> Array:
        """The canal's mean rise, (rows, 1)."""
        canal = start.canal_m(self.canal_shift_m)
        rise: Array = (
            dams.canal_rise_m(canal, start.target_m, start.scenario.step_m) * self.achieved
        )
        return rise

    def water(self, start: Start, distance_m: Array) -> Water:
        depth = start.depth_at(distance_m)
        lift = np.zeros((self.lines, *depth.shape))
        if start.sinks:
            room, rise = _room_m(depth, start.target_m), self.rise_m(start)
            for line, length in enumerate(self.lengths_m, 1):
                lift[line] = dams.field_lift_m(rise, distance_m, length, room)
            if self.with_ceiling:
                lift[-1] = room
        return Water(depth, lift)

    def field(self, start: Start) -> WaterField:
        profile = start.profile
        if start.sinks and profile.geometry is None:
            distance, share = profile.assumed_points(self.panels, self.breaks_m)
        else:
            distance, share = profile.points(start.target_m, self.panels, self.breaks_m)
        return _field(
            start,
            distance,
            share,
            lambda under: self.water(under, distance),
            wet_line=self.lines - 1 if self.with_ceiling else None,  # Tier 1 has no dams figure
            wet_to_m=start.target_m,
        )


LiftRule = ToTarget | ByDams


def lift_lengths(scenario: Scenario) -> dams.LiftLengths:
    return dams.lift_lengths(scenario.factors, scenario.project.lift_length_m)


def water_only(scenario: Scenario) -> Scenario:
    """Without the gains that are the user's assumptions, and no effect of the water."""
    plan = scenario.project.changed(fire_reduction=0.0, erosion_reduction=0.0)
    return scenario.model_copy(update={"project": plan})


def _room_m(depth_m: Array, ceiling_m: Array) -> Array:
    room: Array = depth_m - ceiling_m
    return np.where(room < _ROUNDING_M, 0.0, room)


def _field(
    start: Start,
    distance: Array,
    share: Array,
    water: Callable[[Start], Water],
    *,
    wet_line: int | None,
    wet_to_m: Array,
) -> WaterField:
    held = water(start)
    carried = start.under("adjusting")
    sinking = held if carried is start else water(carried)
    if start.profile.served is not None:
        served = share * start.profile.served
        share = np.hstack([served, share - served])
        distance = np.hstack([distance, distance])
        held, sinking = _beside_unserved(held), _beside_unserved(sinking)
    rewetted = np.zeros_like(held.lift_m)
    if wet_line is not None:
        wet_enough = wet_to_m <= start.scenario.factors["limit.ipcc_rewetted_depth"]
        rewetted[wet_line] = (held.lift_m[wet_line] > 0) & wet_enough
    return WaterField(distance, share, Waters(held, sinking if start.sinks else None, rewetted))


def _beside_unserved(water: Water) -> Water:
    depth = np.hstack([water.depth_m, water.depth_m])
    return Water(depth, np.concatenate([water.lift_m, np.zeros_like(water.lift_m)], axis=-1))

"""The lift length, from the rise of the water in a line of wells beside one dam.

The rise is fitted to A·exp(−x/ℓ) + c by least squares. A wetter or drier season moves every well
alike, and so goes into c. The tests of whether the wells pin ℓ down are ours.
"""

import math
from typing import Literal, NamedTuple

import numpy as np

from peatdash.arrays import Array
from peatdash.science.factors import Factors
from peatdash.science.sampling import student_t

Obstacle = Literal[
    "few_wells", "no_rise", "uniform", "scattered", "reversed", "too_short", "too_steep", "weak"
]
_PARAMETERS = 3
_TRIALS = 200  # lengths tried in each round of the search
_ROUNDS = 4
_WIDEST = 10  # the search runs from the first gap over this, to the line's length times this


class RiseCurve(NamedTuple):
    """All in metres. Each error is one standard error."""

    length_m: float
    length_se_m: float
    amplitude_m: float
    amplitude_se_m: float
    offset_m: float
    offset_se_m: float
    residual_m: float  # the standard deviation of the wells about the curve

    def rise_m(self, distance_m: Array) -> Array:
        return self.amplitude_m * np.exp(-distance_m / self.length_m) + self.offset_m


class PilotFit(NamedTuple):
    """With an `obstacle` the wells can't tell, and any `curve` is only the best that they allow."""

    obstacle: Obstacle | None
    curve: RiseCurve | None = None


class _Decay(NamedTuple):
    """The best fit, counted from the nearest well so that a far line cannot overflow."""

    length_m: float
    shape: Array  # 1 at the nearest well
    height_m: float  # above the offset, at the nearest well
    offset_m: float
    residual_m: float


def fit(distance_m: Array, rise_m: Array, f: Factors) -> PilotFit:
    """The distances are distinct and ascending."""
    if len(distance_m) < f["pilot.least_wells"]:
        return PilotFit("few_wells")
    decay = _best_decay(distance_m, rise_m)
    noise_m = max(decay.residual_m, f["pilot.reading_error"])
    t = student_t(len(distance_m) - _PARAMETERS, f["pilot.confidence"])

    height_se_m = noise_m / float(np.linalg.norm(decay.shape - decay.shape.mean()))
    fade_m = decay.height_m * float(np.ptp(decay.shape))
    if abs(decay.height_m) < t * height_se_m or abs(fade_m) < f["pilot.least_rise"]:
        return PilotFit(_without_a_pattern(rise_m, f))
    if decay.height_m < 0:
        return PilotFit("reversed")

    faded_at_m = f["pilot.lengths_to_fade"] * decay.length_m
    if distance_m[1] > faded_at_m:
        return PilotFit("too_steep")
    curve = _with_errors(distance_m, decay, noise_m)
    if distance_m[-1] <= faded_at_m:
        return PilotFit("too_short", curve)
    if curve.amplitude_m < t * curve.amplitude_se_m:
        return PilotFit("weak", curve)
    return PilotFit(None, curve)


def _without_a_pattern(rise_m: Array, f: Factors) -> Obstacle:
    if np.std(rise_m, ddof=1) > f["pilot.scatter"]:
        return "scattered"
    return "uniform" if rise_m.mean() >= f["pilot.least_rise"] else "no_rise"


def _best_decay(distance_m: Array, rise_m: Array) -> _Decay:
    """For any one length the fit is a straight line, so only the length is searched for."""
    beyond = distance_m - distance_m[0]
    centred_rise = rise_m - rise_m.mean()
    shortest, longest = beyond[1] / _WIDEST, beyond[-1] * _WIDEST
    for _ in range(_ROUNDS):
        lengths = np.geomspace(shortest, longest, _TRIALS)
        shapes = np.exp(-beyond / lengths[:, None])
        centred = shapes - shapes.mean(axis=1, keepdims=True)
        heights = centred @ centred_rise / (centred**2).sum(axis=1)
        squares = ((centred_rise - heights[:, None] * centred) ** 2).sum(axis=1)
        best = int(np.argmin(squares))
        shortest, longest = lengths[max(best - 1, 0)], lengths[min(best + 1, _TRIALS - 1)]
    return _Decay(
        length_m=float(lengths[best]),
        shape=shapes[best],
        height_m=float(heights[best]),
        offset_m=float(rise_m.mean() - heights[best] * shapes[best].mean()),
        residual_m=math.sqrt(squares[best] / (len(rise_m) - _PARAMETERS)),
    )


def _with_errors(distance_m: Array, decay: _Decay, noise_m: float) -> RiseCurve:
    """The errors follow from the curve's slope in each of A, ln ℓ and c."""
    amplitude_m = decay.height_m * math.exp(distance_m[0] / decay.length_m)
    scaled = distance_m / decay.length_m
    fading = np.exp(-scaled)
    slopes = np.column_stack([fading, amplitude_m * scaled * fading, np.ones(len(scaled))])
    errors = noise_m * np.linalg.norm(np.linalg.pinv(slopes), axis=1)
    amplitude_se_m, log_length_se, offset_se_m = errors.tolist()
    return RiseCurve(
        length_m=decay.length_m,
        length_se_m=decay.length_m * log_length_se,
        amplitude_m=amplitude_m,
        amplitude_se_m=amplitude_se_m,
        offset_m=decay.offset_m,
        offset_se_m=offset_se_m,
        residual_m=decay.residual_m,
    )


def is_loose(curve: RiseCurve, wells: int, f: Factors) -> bool:
    """Whether the length's interval is wider than the cases that a scenario takes around it."""
    t = student_t(wells - _PARAMETERS, f["pilot.length_confidence"])
    return t * curve.length_se_m / curve.length_m > math.log(f["dams.given_length_ratio"])


def wanted_distance_m(curve: RiseCurve, farthest_m: float, f: Factors) -> float:
    """How far a line that is too short should run. A length within its own error is no guide."""
    length_m = curve.length_m
    if curve.length_se_m > length_m:
        length_m = min(length_m, farthest_m)
    return f["pilot.lengths_to_fade"] * length_m

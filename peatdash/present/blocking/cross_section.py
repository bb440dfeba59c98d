"""The ground, the canal and the water table from bank to mid-field, with and without dams."""

import numpy as np

from peatdash.arrays import Array
from peatdash.model.blocking.lifts import DAM_LINES, ByDams
from peatdash.model.blocking.profile import geometry
from peatdash.model.blocking.start import Start
from peatdash.model.outcome import Outcome
from peatdash.model.scenario import Stratum
from peatdash.present.exhibits import (
    CROPLAND,
    GREY,
    KFCP,
    KFCP_PALE,
    PEAT,
    PROJECT,
    PROJECT_PALE,
    Chart,
    Series,
)
from peatdash.science.factors import Factors
from peatdash.text import Say

_CM = 100
_CANAL_WIDTH = 0.1  # of the field's; not to scale
_CANAL_WATER_CM = 15  # drawn under the open canal's level
_LEAST_AXIS_CM = 60


def cross_section(outcome: Outcome, index: int, say: Say) -> Chart | str:
    """In the first year, under the answer's level. Or else the reason that there is none."""
    scenario, dams = outcome.dams.scenario, outcome.dams
    stratum = scenario.strata[index]
    if stratum.lacks_mapped_canals:
        return say("coverage.no_chart")
    if stratum.land_cover in ("A", "B"):
        return say(f"section.none.{stratum.land_cover}")
    dated = Start.of(scenario, [stratum])
    start = dated.under(dams.level)
    x = np.linspace(0, np.sqrt(_length_m(scenario.factors, stratum)), 80) ** 2  # close by the canal
    deepest_cm = _CM * float(dated.depth_at(x).max())

    if start.sinks:
        bed_cm = _CM * max(start.canal_m().item(), dated.canal_m().item()) + _CANAL_WATER_CM
        deepest_cm = max(deepest_cm, bed_cm)
        series = [*_canal(start, dams.rule, x, bed_cm, say), *_field(start, dams.rule, x, say)]
    else:
        series = _cropped(start, x, say)
    if start.carried:
        name = say("section.dated", year=stratum.water_table_year)
        series.append(Series(name, x, _CM * dated.depth_at(x)[0], KFCP_PALE, style="dot"))
    target_cm = _CM * start.target_m.item()
    if np.isfinite(target_cm):
        series.append(Series(say("section.target"), x[[0, -1]], [target_cm] * 2, GREY, style="dot"))
    return Chart(
        "cross_section",
        say("section.title", name=stratum.name, year=scenario.start_year),
        x_title=say("axis.distance"),
        y_title=say("axis.depth"),
        series=series,
        y_max=max(_LEAST_AXIS_CM, deepest_cm),
        downward=True,
        notes=_notes(start, stratum, say),
    )


def _length_m(f: Factors, stratum: Stratum) -> float:
    if geometry(stratum) == "canal_spacing_m" and stratum.canal_spacing_m is not None:
        return min(stratum.canal_spacing_m / 2, f["limit.fitted_distance"])
    return f["limit.fitted_distance"]


def _canal(start: Start, rule: ByDams, x: Array, bed_cm: float, say: Say) -> list[Series]:
    bank = -_CANAL_WIDTH * x[-1]
    across = [bank, 0.0]
    open_m, rise_m = start.canal_m().item(), rule.rise_m(start).item()
    open_cm, dammed_cm = _CM * open_m, _CM * (open_m - rise_m)
    ground_x = [1.3 * bank, bank, bank, 0.0, 0.0, x[-1]]
    series = [
        Series(say("section.surface"), ground_x, [0, 0, bed_cm, bed_cm, 0, 0], PEAT),
        Series(
            say("section.open", depth=round(open_m, 2)),
            across,
            [bed_cm] * 2,
            KFCP,
            "band",
            [open_cm] * 2,
        ),
    ]
    if rise_m > 0:
        name = say("section.dammed", depth=round(open_m - rise_m, 2))
        series.append(Series(name, across, [open_cm] * 2, PROJECT, "band", [dammed_cm] * 2))
    return series


def _field(start: Start, rule: ByDams, x: Array, say: Say) -> list[Series]:
    water = rule.water(start, x[None])
    before, after = _CM * water.depth_m[0], _CM * (water.depth_m - water.lift_m)[:, 0]
    name = say("section.before_modelled" if start.carried else "section.before")
    series = [Series(name, x, before, KFCP)]
    if water.lift_m[DAM_LINES["middle"]].any():
        low, middle, high = (after[DAM_LINES[line]] for line in ("low", "middle", "high"))
        series.append(Series(say("section.after"), x, middle, PROJECT, style="dash"))
        series.append(Series(say("lines.cases"), x, low, PROJECT_PALE, style="band", low=high))
    return series


def _cropped(start: Start, x: Array, say: Say) -> list[Series]:
    before = start.depth_at(x)[0]
    after = np.minimum(before, start.target_m.item())
    series = [
        Series(say("section.surface"), x[[0, -1]], [0.0, 0.0], PEAT),
        Series(say("section.before"), x, _CM * before, KFCP),
    ]
    if (after < before).any():
        name = say("section.by_its_owner")
        series.append(Series(name, x, _CM * before, CROPLAND, style="band", low=_CM * after))
    return series


def _notes(start: Start, stratum: Stratum, say: Say) -> list[str]:
    if not start.sinks:
        return [say("section.cropped")]
    notes = [say("section.schematic")]
    if stratum.canal_water_depth_m is None:
        notes[0] += " " + say("section.canal_estimated")
    if start.profile.geometry == "canal_distance_m":
        notes.append(say("section.one_distance", distance=stratum.canal_distance_m))
    elif start.profile.geometry is None:
        notes.append(say("section.uniform"))
    if stratum.partly_blocked:
        notes.append(say("section.partly", share=stratum.served_share))
    return notes

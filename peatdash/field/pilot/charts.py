"""The rise and its curve, the water table before and after, and the table of wells."""

import numpy as np

from peatdash.field.pilot.line import WellLine
from peatdash.formats.csv_text import Cell
from peatdash.present.exhibits import GREY, INK, PEAT, PROJECT, Chart, Series, Table
from peatdash.science.pilot import PilotFit, RiseCurve
from peatdash.text import Say

_POINTS = 120  # on the curve


def rise(line: WellLine, fit: PilotFit, say: Say) -> Chart:
    shown = []
    if curve := fit.curve:
        x = np.linspace(0, line.distance_m[-1], _POINTS)
        y = curve.rise_m(x) * 100
        if fit.obstacle:
            shown.append(Series(say("pilot.chart.unsure"), x, y, GREY, "dash"))
        else:
            shown.append(Series(say("pilot.chart.fit"), x, y, PROJECT))
            offset = [curve.offset_m * 100] * 2
            shown.append(Series(say("pilot.chart.offset"), x[[0, -1]], offset, GREY, "dot"))
    measured = Series(say("dipwells.chart.wells"), line.distance_m, line.rise_m * 100, INK, "point")
    return Chart(
        "pilot_rise",
        say("pilot.chart.rise"),
        x_title=say("axis.distance"),
        y_title=say("pilot.head.rise"),
        series=[*shown, measured],
    )


def water_tables(line: WellLine, say: Say) -> Chart:
    x = line.distance_m
    return Chart(
        "pilot_water_tables",
        say("pilot.chart.water_tables"),
        x_title=say("axis.distance"),
        y_title=say("axis.depth"),
        series=[
            Series(say("pilot.chart.before"), x, line.before_m * 100, PEAT, "point"),
            Series(say("pilot.chart.after"), x, line.after_m * 100, PROJECT, "point"),
        ],
        downward=True,
    )


def wells(line: WellLine, curve: RiseCurve | None, say: Say) -> Table:
    columns: dict[str, list[Cell]] = {}
    if any(line.names):
        columns[say("pilot.column.well")] = list(line.names)
    columns[say("axis.distance")] = line.distance_m.tolist()
    centimetres = {"before": line.before_m, "after": line.after_m, "rise": line.rise_m}
    if curve:
        centimetres["fitted"] = curve.rise_m(line.distance_m)
    for name, metres in centimetres.items():
        columns[say(f"pilot.head.{name}")] = (metres * 100).tolist()
    rows = list(zip(*columns.values(), strict=True))
    return Table("pilot_wells", say("dipwells.chart.table"), list(columns), rows, decimals=1)

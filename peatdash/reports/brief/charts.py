"""A chart as SVG. Matplotlib draws the numbers alone; the template sets every word."""

import io

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from peatdash.present.exhibits import GREY, INK, Chart, Series
from peatdash.reports.json_data import JsonObject
from peatdash.text import Say

MM_PER_INCH = 25.4
_MARGINS_MM = (12, 5, 4, 2)  # left, bottom, right, top
_DASHES = {"dash": (0, (3, 1.6)), "dot": (0, (1, 1.4))}
_STEPS = [1, 2, 5, 10]


def drawn(chart: Chart, size_mm: tuple[int, int], say: Say) -> JsonObject:
    width, height = size_mm
    left, bottom, right, top = _MARGINS_MM
    figure = Figure(figsize=(width / MM_PER_INCH, height / MM_PER_INCH))
    inner_width = 1 - (left + right) / width
    inner_height = 1 - (bottom + top) / height
    axes = figure.add_axes((left / width, bottom / height, inner_width, inner_height))
    stacked: dict[float, float] = {}
    for series in chart.series:
        _draw(axes, series, stacked)
    _set_limits(axes, chart)
    _set_ticks(axes, chart, say)
    _set_frame(axes)
    return {
        "kind": "chart",
        "svg": svg(figure),
        "unit": chart.y_title,
        "x_title": "" if chart.years else chart.x_title,
        "keys": [
            {"name": series.name, "colour": series.colour, "style": series.style}
            for series in chart.series
            if series.style != "thin"
        ],
    }


def svg(figure: Figure) -> str:
    file = io.StringIO()
    figure.savefig(file, format="svg", transparent=True, metadata={"Date": None})
    return file.getvalue()


def _draw(axes: Axes, series: Series, stacked: dict[float, float]) -> None:
    """`stacked` holds the height of the bars so far at each x, and is brought up to date."""
    x = np.asarray(series.x, float)
    y = np.asarray(series.y, float)
    if series.style == "bar":
        base = np.array([stacked.get(at, 0.0) for at in x])
        axes.bar(x, y, width=0.8, bottom=base, color=series.colour, linewidth=0)
        stacked.update(zip(x, base + y, strict=True))
    elif series.style == "band":
        low = np.asarray(series.low, float)
        axes.fill_between(x, low, y, color=series.colour, alpha=0.55, linewidth=0)
    elif series.style == "point" or len(x) == 1:
        axes.plot(x, y, "o", color=series.colour, markersize=4, clip_on=False)
    else:
        width = 0.6 if series.style == "thin" else 1.6
        axes.plot(x, y, color=series.colour, lw=width, ls=_DASHES.get(series.style, "-"), zorder=3)


def _set_limits(axes: Axes, chart: Chart) -> None:
    low = min(0.0, axes.dataLim.ymin)
    high = max(0.0, chart.y_max or axes.dataLim.ymax)
    span = (high - low) or 1.0
    axes.set_ylim(low - 0.02 * span, low + 1.05 * span)
    if chart.downward:
        axes.invert_yaxis()
    if chart.years and axes.dataLim.width < 3:
        axes.set_xlim(axes.dataLim.xmin - 1.5, axes.dataLim.xmax + 1.5)


def _set_ticks(axes: Axes, chart: Chart, say: Say) -> None:
    year = FuncFormatter(lambda value, _: f"{value:.0f}")
    local = FuncFormatter(lambda value, _: say.number(round(float(value), 9), figures=6))
    axes.xaxis.set_major_locator(MaxNLocator(7, steps=_STEPS, integer=chart.years))
    axes.xaxis.set_major_formatter(year if chart.years else local)
    axes.yaxis.set_major_locator(MaxNLocator(6, steps=_STEPS))
    axes.yaxis.set_major_formatter(local)
    axes.tick_params(labelsize=7, labelcolor=INK, color=GREY, length=2, left=False, pad=2)


def _set_frame(axes: Axes) -> None:
    axes.grid(axis="y", color="#E3E8E6", linewidth=0.6)
    axes.set_axisbelow(True)
    axes.spines[["left", "top", "right"]].set_visible(False)
    axes.spines["bottom"].set_color(GREY)

"""A chart as a Plotly figure.

`st.plotly_chart` rebuilds its whole element whenever a figure changes, which made every lever slow.
`plot.js` hands the figure to the plotly package's own script instead, to be redrawn in place.
"""

import json
import math
from html import escape
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import streamlit as st
from numpy.typing import ArrayLike
from streamlit.components.v1 import declare_component

from peatdash.arrays import Array
from peatdash.present.exhibits import INK, Chart, Series
from peatdash.text import Say

_SCRIPT = Path(__file__).with_name("plot.js").read_text("utf-8")
_PLOTLY = Path(getattr(find_spec("plotly"), "origin", "")).with_name("package_data")
_GRID = "#E3E8E6"
_DAY_MS = 86_400_000
_DASH = {"line": "solid", "dash": "dash", "dot": "dot", "thin": "solid"}
_FEW_YEARS = 6  # a shorter span has a tick for each year
_FEW_POINTS = 5  # fewer are drawn large

_PlotlyPart = dict[str, object]  # a trace, an axis, a layout or a figure, as Plotly's JSON


def _listed(values: ArrayLike) -> list[object]:
    return [_shortened(value) for value in np.asarray(values).tolist()]


def _shortened(value: object) -> object:
    """For JSON, where a gap is null. Seven figures are more than a screen can show."""
    if not isinstance(value, float):
        return value
    if not math.isfinite(value):
        return None
    return float(f"{value:.7g}")


def _is_dated(series: Series) -> bool:
    """Dates come as text."""
    x = np.asarray(series.x)
    return len(x) > 0 and isinstance(x[0], str)


def _lower_edge(series: Series) -> Array:
    return np.asarray(series.y if series.low is None else series.low)


def _hover(series: Series, chart: Chart) -> str:
    if chart.years:
        x = "%{x:d}"
    elif _is_dated(series):
        x = "%{x}"
    else:
        x = "%{x:,.4~r}"
    y = "%{y:,.3~r}"
    name = "%{fullData.name}" if series.style == "thin" else ""  # the legend names the others
    return f"{x}: {y} {chart.y_title}<extra>{name}</extra>"


def _traces(series: Series, chart: Chart) -> list[_PlotlyPart]:
    x = _listed(series.x)
    trace: _PlotlyPart = {
        "type": "scatter",
        "name": escape(series.name, quote=False),
        "x": x,
        "y": _listed(series.y),
        "hovertemplate": _hover(series, chart),
    }
    if series.style == "bar":
        return [trace | {"type": "bar", "marker": {"color": series.colour}, "width": 0.8}]
    if series.style == "band":
        return _band(trace, series)
    if series.style == "point" or len(x) == 1:
        marker = {"color": series.colour, "size": 13 if len(x) < _FEW_POINTS else 7}
        return [trace | {"mode": "markers", "marker": marker, "cliponaxis": False}]
    line = {
        "color": series.colour,
        "width": 1 if series.style == "thin" else 3,
        "dash": _DASH[series.style],
    }
    return [trace | {"mode": "lines", "line": line}]


def _band(trace: _PlotlyPart, series: Series) -> list[_PlotlyPart]:
    """Two unseen lines, the upper one filled down to the lower."""
    edge = trace | {
        "mode": "lines",
        "line": {"width": 0},
        "hoverinfo": "skip",
        "hovertemplate": None,
    }
    lower = edge | {"y": _listed(_lower_edge(series)), "showlegend": False}
    upper = edge | {"fill": "tonexty", "fillcolor": _translucent(series.colour), "legendrank": 2000}
    return [lower, upper]


def _translucent(colour: str) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},0.5)"


def _axis_title(text: str, font_size: int) -> _PlotlyPart:
    return {"text": text, "standoff": 8, "font": {"size": font_size}}


def _x_axis(chart: Chart, font_size: int) -> _PlotlyPart:
    axis: _PlotlyPart = {
        "fixedrange": True,
        "zeroline": False,
        "showgrid": False,
        "showline": True,
        "linecolor": _GRID,
        "tickangle": 0,
    }
    if chart.years:
        axis["tickformat"] = "d"
        years = np.concatenate([series.x for series in chart.series])
        if np.ptp(years) < _FEW_YEARS:
            axis["dtick"] = 1
            axis["range"] = [float(years.min() - 1.5), float(years.max() + 1.5)]
    else:
        axis["title"] = _axis_title(chart.x_title, font_size)
        axis["separatethousands"] = True
        axis["exponentformat"] = "none"
    if any(_is_dated(series) for series in chart.series):
        axis["tickformatstops"] = [  # numbers, since Plotly's month names are English
            {"dtickrange": [None, 20 * _DAY_MS], "value": "%Y-%m-%d"},
            {"dtickrange": [20 * _DAY_MS, None], "value": "%Y-%m"},
        ]
    return axis


def _y_axis(chart: Chart, font_size: int) -> _PlotlyPart:
    axis: _PlotlyPart = {
        "fixedrange": True,
        "zeroline": False,
        "gridcolor": _GRID,
        "tickformat": ",~r",
        "ticksuffix": " ",
        "rangemode": "tozero",
        "title": _axis_title(chart.y_title, font_size),
    }
    if chart.y_max:
        lowest = min(0, *(np.nanmin(_lower_edge(each)) for each in chart.series))
        least = float(lowest - 0.02 * chart.y_max)
        most = float(1.05 * chart.y_max)
        axis["range"] = [most, least] if chart.downward else [least, most]
    elif chart.downward:
        axis["autorange"] = "reversed"
    return axis


def figure(chart: Chart, say: Say, height: int, *, large: bool = False) -> _PlotlyPart:
    font_size = 18 if large else 14
    lines_below = 2 if chart.years else 3.5  # years need no title
    layout = {
        "template": {},
        "height": height,
        "margin": {"l": 4.5 * font_size, "r": 18, "t": 8, "b": lines_below * font_size},
        "font": {"family": "Source Sans, sans-serif", "size": font_size, "color": INK},
        "separators": ",." if say.language == "id" else ".,",
        "showlegend": False,  # an HTML one wraps better, and spares Plotly a second layout
        "barmode": "relative",
        "dragmode": False,
        "plot_bgcolor": "#FFFFFF",
        "paper_bgcolor": "#FFFFFF",
        "xaxis": _x_axis(chart, font_size),
        "yaxis": _y_axis(chart, font_size),
    }
    behind = [series for series in chart.series if series.style == "band"]
    in_front = [series for series in chart.series if series.style != "band"]
    traces = [trace for series in behind + in_front for trace in _traces(series, chart)]
    return {"data": traces, "layout": layout}


def draw(chart: Chart, say: Say, height: int, *, large: bool = False) -> None:
    library = f"component/{declare_component('plotly', path=_PLOTLY).name}/plotly.min.js"
    box = '<div class="pd-plot"></div>'
    plot = st.components.v2.component("plot", html=box, js=_SCRIPT, isolate_styles=False)
    data = figure(chart, say, height, large=large) | {"alt": chart.title, "library": library}
    # As bytes, because Streamlit would load pandas to look for tables in anything else.
    plot(key=chart.key, data=json.dumps(data).encode(), height=height)

"""A chart as a Plotly figure.

`st.plotly_chart` rebuilds its whole element whenever a figure changes, which made every lever slow.
`plot.js` hands the figure to the plotly package's own script instead, to be redrawn in place.
"""

import json
import math
from html import escape
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
import streamlit as st
from streamlit.components.v1 import declare_component

from peatdash.present.exhibits import INK, Chart, Series
from peatdash.text import Say

_SCRIPT = Path(__file__).with_name("plot.js").read_text("utf-8")
_PLOTLY = Path(getattr(find_spec("plotly"), "origin", "")).with_name("package_data")
_GRID = "#E3E8E6"
_DAY_MS = 86_400_000
_DASH = {"line": "solid", "dash": "dash", "dot": "dot", "thin": "solid"}


def _listed(values: Any) -> list[Any]:
    """For JSON, where a gap is null. Seven figures are more than a screen can show."""
    listed = np.asarray(values).tolist()
    return [
        (float(f"{v:.7g}") if math.isfinite(v) else None) if isinstance(v, float) else v
        for v in listed
    ]


def _traces(series: Series, chart: Chart) -> list[dict[str, Any]]:
    x, y = _listed(series.x), _listed(series.y)
    x_format = ":d" if chart.years else "" if isinstance(x[0], str) else ":,.4~r"
    trace: dict[str, Any] = {
        "type": "scatter",
        "name": escape(series.name, quote=False),
        "x": x,
        "y": y,
    }
    trace["hovertemplate"] = f"%{{x{x_format}}}: %{{y:,.3~r}} {chart.y_title}"
    trace["hovertemplate"] += (
        "<extra>%{fullData.name}</extra>" if series.style == "thin" else "<extra></extra>"
    )
    if series.style == "bar":
        return [trace | {"type": "bar", "marker": {"color": series.colour}, "width": 0.8}]
    if series.style == "band":
        edge = trace | {"mode": "lines", "line": {"width": 0}, "hoverinfo": "skip"}
        edge["hovertemplate"] = None
        return [
            edge | {"y": _listed(series.low), "showlegend": False},
            edge
            | {"fill": "tonexty", "fillcolor": _translucent(series.colour), "legendrank": 2000},
        ]
    if series.style == "point" or len(x) == 1:
        marker = {"color": series.colour, "size": 13 if len(x) < 5 else 7}
        return [trace | {"mode": "markers", "marker": marker, "cliponaxis": False}]
    line = {
        "color": series.colour,
        "width": 1 if series.style == "thin" else 3,
        "dash": _DASH[series.style],
    }
    return [trace | {"mode": "lines", "line": line}]


def _translucent(colour: str) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},0.5)"


def figure(chart: Chart, say: Say, height: int, *, large: bool = False) -> dict[str, Any]:
    size = 18 if large else 14
    axis: dict[str, Any] = {"fixedrange": True, "zeroline": False}
    x_axis = axis | {"showgrid": False, "showline": True, "linecolor": _GRID, "tickangle": 0}
    y_axis = axis | {
        "gridcolor": _GRID,
        "tickformat": ",~r",
        "ticksuffix": " ",
        "rangemode": "tozero",
    }
    y_axis["title"] = {"text": chart.y_title, "standoff": 8, "font": {"size": size}}
    if chart.years:
        x_axis["tickformat"] = "d"
        years = np.concatenate([series.x for series in chart.series])
        if np.ptp(years) < 6:
            x_axis |= {"dtick": 1, "range": [float(years.min() - 1.5), float(years.max() + 1.5)]}
    else:
        x_axis["title"] = {"text": chart.x_title, "standoff": 8, "font": {"size": size}}
        x_axis["separatethousands"], x_axis["exponentformat"] = True, "none"
    if any(isinstance(series.x[0], str) for series in chart.series if len(series.x)):
        x_axis["tickformatstops"] = [  # numbers, since Plotly's month names are English
            {"dtickrange": [None, 20 * _DAY_MS], "value": "%Y-%m-%d"},
            {"dtickrange": [20 * _DAY_MS, None], "value": "%Y-%m"},
        ]
    if chart.y_max:
        lowest = min(0, *(np.nanmin(s.y if s.low is None else s.low) for s in chart.series))
        span = [float(lowest - 0.02 * chart.y_max), float(1.05 * chart.y_max)]
        y_axis["range"] = span[::-1] if chart.downward else span
    elif chart.downward:
        y_axis["autorange"] = "reversed"
    layout = {
        "template": {},
        "height": height,
        "margin": {"l": 4.5 * size, "r": 18, "t": 8, "b": (2 if chart.years else 3.5) * size},
        "font": {"family": "Source Sans, sans-serif", "size": size, "color": INK},
        "separators": ",." if say.language == "id" else ".,",
        "showlegend": False,  # an HTML one wraps better, and spares Plotly a second layout
        "barmode": "relative",
        "dragmode": False,
        "plot_bgcolor": "#FFFFFF",
        "paper_bgcolor": "#FFFFFF",
        "xaxis": x_axis,
        "yaxis": y_axis,
    }
    behind_first = sorted(chart.series, key=lambda series: series.style != "band")
    traces = [trace for series in behind_first for trace in _traces(series, chart)]
    return {"data": traces, "layout": layout}


def draw(chart: Chart, say: Say, height: int, *, large: bool = False) -> None:
    library = f"component/{declare_component('plotly', path=_PLOTLY).name}/plotly.min.js"
    box = '<div class="pd-plot" role="img"></div>'
    plot = st.components.v2.component("plot", html=box, js=_SCRIPT, isolate_styles=False)
    data = figure(chart, say, height, large=large) | {"alt": chart.title, "library": library}
    # As bytes, because Streamlit would load pandas to look for tables in anything else.
    plot(key=chart.key, data=json.dumps(data).encode(), height=height)

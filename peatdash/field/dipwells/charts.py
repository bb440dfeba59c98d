"""The hydrograph, the profile from the canal and the table of wells."""

from dataclasses import replace

import numpy as np

from peatdash.field import series
from peatdash.field.dipwells.site import WellSite
from peatdash.formats.csv_text import Cell
from peatdash.present.exhibits import FIRE, INK, KFCP, KFCP_PALE, PEAT, Chart, Series, Table
from peatdash.science import kfcp
from peatdash.text import Say


def hydrograph(site: WellSite, say: Say) -> Chart:
    records = [well.record for well in site.wells]
    step = series.plot_step(records)
    gap = max(site.f["dipwells.gap"], 2 * step)
    coarse = [series.coarsened(record, step) for record in records]
    notes = [say("dipwells.chart.step", days=step)]
    lines = []
    if len(records) > series.MOST_DRAWN:
        notes.append(say("series.mean_only", most=series.MOST_DRAWN))
    elif len(records) > 1:
        for record, (_, days, depths) in zip(records, coarse, strict=True):
            lines.append(series.line_cm(record.name, days, depths, gap))

    periods, days, depths = map(np.concatenate, zip(*coarse, strict=True))
    _, mean_days = series.means_by(periods, days)
    _, mean_depths = series.means_by(periods, depths)
    mean = series.line_cm(say("dipwells.chart.mean"), mean_days, mean_depths, gap)
    lines.append(replace(mean, colour=KFCP, style="line" if len(mean_days) > 1 else "point"))

    limit = site.f["limit.legal_depth"]
    name = say("dipwells.chart.limit", limit=limit)
    lines.append(Series(name, list(site.period.values()), [limit * 100] * 2, FIRE, "dash"))
    return Chart(
        "hydrograph",
        say("dipwells.chart.hydrograph"),
        x_title=say("series.date"),
        y_title=say("axis.depth"),
        series=lines,
        downward=True,
        notes=notes,
    )


def profile(site: WellSite, say: Say) -> Chart:
    distances, depths = site.placed
    x = np.geomspace(site.f["limit.nearest_distance"], site.f["limit.fitted_distance"], 60)
    lines = [Series(say("dipwells.chart.wells"), distances, depths * 100, INK, "point")]
    for cover, colour in zip(kfcp.CANAL_CLASSES, (KFCP, KFCP_PALE), strict=True):
        y = kfcp.depth_at_distance(site.f, cover, x) * 100
        lines.append(Series(say("dipwells.chart.kfcp", cover=cover), x, y, colour, "dash"))
    notes = [say("dipwells.chart.kfcp_note")]
    if fit := site.profile:
        x = np.geomspace(distances.min(), distances.max(), 60)
        lines.append(Series(say("dipwells.chart.fit"), x, fit.depth_m(x) * 100, PEAT))
        equation = say(
            "dipwells.chart.equation",
            intercept=fit.intercept_m * 100,
            sign="−" if fit.slope_m < 0 else "+",
            slope=abs(fit.slope_m) * 100,
            se=fit.slope_se_m * 100,
            r2="–" if fit.r2 is None else say.number(fit.r2, decimals=2),
            count=fit.wells,
        )
        notes.insert(0, equation)
    return Chart(
        "canal_profile",
        say("dipwells.chart.profile"),
        x_title=say("axis.distance"),
        y_title=say("axis.depth"),
        series=lines,
        downward=True,
        notes=notes,
    )


def wells(site: WellSite, say: Say) -> Table:
    head = [say("dipwells.column.well"), say("series.readings"), say("series.period")]
    limit = site.f["limit.legal_depth"]
    head += [say(f"dipwells.head.{name}", limit=limit) for name in ("mean", "share", "low")]
    rows: list[list[Cell]] = [
        [
            well.record.name,
            well.readings,
            series.period(well.record),
            well.mean_m * 100,
            well.share_deeper * 100,
            float(well.monthly_m.max()) * 100,
            ", ".join(say(f"dipwells.flag.{flag}") for flag in well.flags),
        ]
        for well in site.wells
    ]
    title = say("dipwells.chart.table")
    return Table("wells", title, [*head, say("series.checks")], rows, decimals=1)

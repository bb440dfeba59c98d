"""A landscape's results as map layers. Carbon is in t C, and missing values stay missing."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from peatdash.formats.gis.values import Layer, ShapeKind
from peatdash.model.landscape import plane
from peatdash.model.landscape.ranking import Ranking, Sums
from peatdash.model.landscape.strata import cover_of
from peatdash.model.scenario import Excluded, Stratum

_WITHIN_M = (100, 200, 600, 1500)


def layers(ranking: Ranking, caveats: Sequence[str]) -> dict[str, Layer]:
    """`land` (each land cover in each unit), `units`, and `canals` if there are any."""
    landscape, scenario = ranking.landscape, ranking.scenario
    survey, chosen = landscape.survey, landscape.choices.blocked
    common = {
        "level": scenario.reference.level,
        "target_m": scenario.project.water_table_target_m,
        "years": scenario.years,
        "notes": " ".join(caveats),
    }

    def layer(
        name: str, kind: ShapeKind, sums: Sums, rows: dict[int, tuple[Any, dict[str, Any]]]
    ) -> Layer:
        figures = {
            "counted_ha": sums.area_ha,
            "present_tc_yr": sums.present_tc_yr,
            "avoidable_tc": sums.avoidable_tc,
        }
        records = [
            fields
            | {k: None if np.isnan(v[n]) else float(v[n]) for k, v in figures.items()}
            | common
            for n, (_, fields) in rows.items()
        ]
        shapes = plane.to_lon_lat(np.array([shape for shape, _ in rows.values()], dtype=object))
        return Layer(
            name, kind, shapes, {key: [record[key] for record in records] for key in records[0]}
        )

    land = {
        n: (
            shape,
            {
                "unit": survey.units[unit].name,
                "legend": label,
                "class": cover_of(survey, landscape.choices, label),
                "area_ha": plane.area_ha(shape),
            },
        )
        for n, (unit, label, shape) in enumerate(survey.pieces)
    }
    units = {
        n: (unit.shape, {"rank": rank, "name": unit.name, "area_ha": plane.area_ha(unit.shape)})
        for rank, n in enumerate(ranking.unit_order, 1)
        if (unit := survey.units[n]).shape.area
    }
    found = {
        "land": layer("land", "polygon", ranking.pieces, land),
        "units": layer("units", "polygon", ranking.units, units),
    }
    canals = {}
    for rank, n in enumerate(ranking.canal_order, 1):
        canal = (survey.canals or [])[n]
        facts = {key: getattr(canal, key) for key in ("number", "name", "length_km", "dams")}
        canals[n] = (
            canal.shape,
            {"rank": rank, **facts, "blocked": chosen is None or canal.number in chosen},
        )
    if canals:
        found["canals"] = layer("canals", "line", ranking.canals, canals)
    return found


def summary(ranking: Ranking) -> dict[str, Any]:
    """What `peatdash landscape --format json` prints."""
    scenario = ranking.scenario
    parts: list[Stratum | Excluded] = [*scenario.strata, *scenario.excluded]
    bands = [band for part in parts for band in part.distance_bands]
    return {
        "area_ha": sum(part.area_ha for part in parts),
        "strata": [
            s.model_dump(include={"name", "area_ha", "land_cover", "klhk_code"})
            for s in scenario.strata
        ],
        "excluded": [part.model_dump(include={"name", "area_ha"}) for part in scenario.excluded],
        "within_m": {str(m): sum(area for x, area in bands if x <= m) for m in _WITHIN_M if bands},
        **{
            name: [
                dict(zip(layer.fields, row, strict=True))
                for row in zip(*layer.fields.values(), strict=True)
            ]
            for name, layer in layers(ranking, ()).items()
        },
    }

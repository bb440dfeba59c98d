"""The map of a plan. With the layers at hand, a click on a canal reports its number."""

from pathlib import Path

import streamlit as st

from peatdash.model.plan.inputs import SiteMap
from peatdash.present.exhibits import INK, IPCC, KFCP
from peatdash.present.maps.legend import CROPPED, OPEN_CANAL
from peatdash.present.maps.unit_scene import literal
from peatdash.present.plan.picture import BLOCKED, LAND, SITE, MapKey, picture
from peatdash.text import Say
from peatdash.ui.kit import markup, show
from peatdash.ui.maps.unit_map import new_click
from peatdash.work.work import Work

_KEY = "plan_map"
_SETUP = Path(__file__).with_name("plan_map.js").read_text("utf-8")
_STYLE = Path(__file__).with_name("plan_map.css").read_text("utf-8")
_COLOURS = {
    "land": LAND,
    "cropped": CROPPED,
    "open": OPEN_CANAL,
    "keptOpen": IPCC,
    "blocked": BLOCKED,
    "forced": KFCP,
    "site": SITE,
    "standing": INK,
}


def plan_map(work: Work, site: SiteMap, say: Say, height: int) -> int | None:
    """Returns a canal's number, once, when it has been clicked."""
    from peatdash.ui.maps.base import offline_map, scripted

    shown, clickable = picture(work.drawn, site, say), _targets(work, say)
    forced = work.scenario.plan.forced_in if work.scenario.plan else ()
    data = {
        "view": f"{work.scenario.budget} {hash(site.outline)}",
        "frame": shown.frame,
        "outline": shown.outline,
        "cropped": shown.cropped,
        "open": [] if clickable else shown.open,
        "targets": clickable,
        "blocked": [
            {
                "number": each.number,
                "name": each.name,
                "lines": each.lines,
                "labelAt": each.label_at,
            }
            for each in shown.blocked
        ],
        "forced": forced,
        "sites": shown.sites,
        "standing": shown.standing,
        "colours": _COLOURS,
    }
    keys = list(shown.keys)
    if forced:
        keys.append(MapKey(say("plan.map.forced"), _COLOURS["forced"], "line"))
    if any(target["keptOpen"] for target in clickable):
        keys.append(MapKey(say("plan.map.kept_open"), _COLOURS["keptOpen"], "dash"))
    layers = scripted("drawPlan", literal(data))
    with st.container(key=f"{_KEY}_box", gap="xxsmall"):
        sent = offline_map(layers, say, key=_KEY, height=height, setup=_SETUP, style=_STYLE)
        st.html(markup.legend(keys))
        show.small(*shown.notes)
    number = new_click(sent, _KEY).get("canal")
    is_known = any(number == target["number"] for target in clickable)
    return number if isinstance(number, int) and is_known else None


def _targets(work: Work, say: Say) -> list[dict[str, object]]:
    if work.mapped is None or work.mapped.candidates is None:
        return []
    from peatdash.present.plan.targets import targets

    return [
        {"number": number, "lines": lines, "tooltip": tooltip, "keptOpen": is_kept_open}
        for number, lines, tooltip, is_kept_open in targets(
            work.mapped, work.mapped.candidates, say
        )
    ]

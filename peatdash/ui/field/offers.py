"""Sending a field result to a stratum or to the project, and taking it back."""

from collections.abc import Sequence

import streamlit as st

from peatdash.field import applying
from peatdash.field.kind import Analysis, FieldKind, Offer
from peatdash.field.pilot import effect
from peatdash.present import inputs
from peatdash.ui.kit import fields, show
from peatdash.ui.work.visit import Visit
from peatdash.work import actions


def use_result(visit: Visit, kind: FieldKind, analysis: Analysis) -> None:
    say, key = visit.say, kind.name
    show.heading(say("field.use_heading"), visit.scenario.name)
    if not analysis.offers:
        show.small(say("field.nothing_to_use"), kind="body")
        return
    for_the_project = all(applying.is_for_the_project(offer) for offer in analysis.offers)
    if for_the_project:
        offers, name = list(analysis.offers), visit.scenario.name
    else:
        offers, name = _for_a_stratum(visit, key, analysis.offers), visit.stratum.name
    if not offers:
        return

    kept = visit.work.tables[key]
    invented = kept.origin == "example"
    sources = [applying.source(o, key, kept.file.name, say, invented=invented) for o in offers]
    in_use = applying.is_in_use(visit.scenario, visit.index, offers, sources)
    show.small(*_lines(visit, offers, in_use=in_use), kind="line")
    for offer in offers:
        if offer.key == "lift_length_m":
            _effect_on_the_dams(visit, key, offer, in_use=in_use)
    if in_use:
        show.small(say("field.in_use", name=name, source=say.source(sources[0])), kind="line")
        _take_back_button(visit, key)
    else:
        _use_button(visit, key, offers, sources)


def _for_a_stratum(visit: Visit, key: str, offers: Sequence[Offer]) -> list[Offer]:
    """Asks which stratum, and returns the offers that it can take. It says why not the others."""
    say, cover = visit.say, visit.stratum.land_cover
    names = dict(enumerate(each.name for each in visit.scenario.strata))
    fields.choice(f"{key}_stratum", say("field.send_to"), names, visit.index, visit.pick, width=420)
    usable = []
    for offer in offers:
        if cover not in offer.covers:
            label = say(f"key.{offer.key}")
            show.small(say("field.wrong_class", label=label, cover=cover), kind="line")
        elif late := applying.too_late(offer, visit.scenario):
            show.notice([late.worded(say)])
        else:
            usable.append(offer)
    return usable


def _lines(visit: Visit, offers: Sequence[Offer], *, in_use: bool) -> list[str]:
    say, lines = visit.say, []
    for key, value in applying.changes(offers).items():
        label, new = say(f"key.{key}"), inputs.shown(key, value, say)
        now, _ = applying.present(visit.scenario, visit.index, key)
        if in_use or (value is None and now is None):
            lines.append(f"{label}: {new}")
        else:
            lines.append(say("field.offer", label=label, new=new, old=inputs.shown(key, now, say)))
    return lines


def _effect_on_the_dams(visit: Visit, key: str, offer: Offer, *, in_use: bool) -> None:
    without = visit.scenario
    if in_use:
        project = actions.project_without_field_result(visit.work, key)
        without = without.model_copy(update={"project": project})
    *figures, remark = effect.on_the_dams(without, applying.value(offer), visit.say)
    show.small(*figures, kind="line")
    show.small(remark)


def _use_button(visit: Visit, key: str, offers: Sequence[Offer], sources: Sequence[str]) -> None:
    say = visit.say

    def use() -> None:
        visit.do(actions.use_field_result(visit.work, key, visit.index, offers, sources))

    doubts = list(dict.fromkeys(offer.doubt.worded(say) for offer in offers if offer.doubt))
    show.small(*doubts, kind="caveat")
    agreed = True
    if doubts:
        file = visit.work.tables[key].file
        agreed = st.checkbox(say("field.say_so"), key=f"{key}_say_so_{hash(file)}")
    action = fields.guarded(f"{key}_use", use)
    st.button(
        say("field.use"), key=f"{key}_use", on_click=action, type="primary", disabled=not agreed
    )
    fields.after(f"{key}_use")


def _take_back_button(visit: Visit, key: str) -> None:
    def take_back() -> None:
        visit.do(actions.take_back_field_result(visit.work, key, visit.index))

    if actions.field_results_on(visit.work, key, visit.stratum):
        action = fields.guarded(f"{key}_take_back", take_back)
        st.button(visit.say("field.take_back"), key=f"{key}_take_back", on_click=action)
        fields.after(f"{key}_take_back")

"""Sending a field result to a stratum, and taking it back."""

import streamlit as st

from peatdash.field import applying
from peatdash.field.kind import Analysis, FieldKind, Offer
from peatdash.model.scenario import Stratum
from peatdash.present import inputs
from peatdash.text import Say
from peatdash.ui.kit import fields, show
from peatdash.ui.work.visit import Visit
from peatdash.work import actions


def use_result(visit: Visit, kind: FieldKind, analysis: Analysis) -> None:
    say, key, stratum = visit.say, kind.name, visit.stratum
    show.heading(say("field.use_heading"), visit.scenario.name)
    if not analysis.offers:
        show.small(say("field.nothing_to_use"), kind="body")
        return
    names = dict(enumerate(each.name for each in visit.scenario.strata))
    fields.choice(f"{key}_stratum", say("field.send_to"), names, visit.index, visit.pick, width=420)
    kept = visit.work.tables[key]
    offers = [offer for offer in analysis.offers if stratum.land_cover in offer.covers]
    invented = kept.origin == "example"
    sources = [applying.source(o, key, kept.file.name, say, invented=invented) for o in offers]
    in_use = bool(offers) and all(
        (getattr(stratum, o.key), stratum.sources.get(o.key)) == (applying.value(o), source)
        for o, source in zip(offers, sources, strict=True)
    )
    for offer in analysis.offers:
        show.small(_line(offer, stratum, say, in_use=in_use), kind="line")

    def use() -> None:
        visit.do(actions.use_field_result(visit.work, key, visit.index, offers, sources))

    def take_back() -> None:
        visit.do(actions.take_back_field_result(visit.work, key, visit.index))

    if in_use:
        source = say.source(sources[0])
        show.small(say("field.in_use", name=stratum.name, source=source), kind="line")
        if actions.field_results_on(visit.work, key, stratum):
            st.button(say("field.take_back"), key=f"{key}_take_back", on_click=take_back)
    elif offers:
        doubts = list(dict.fromkeys(offer.doubt.worded(say) for offer in offers if offer.doubt))
        show.small(*doubts, kind="caveat")
        agreed = True
        if doubts:
            agreed = st.checkbox(say("field.say_so"), key=f"{key}_say_so_{hash(kept.file)}")
        action = fields.guarded(f"{key}_use", use)
        st.button(
            say("field.use"), key=f"{key}_use", on_click=action, type="primary", disabled=not agreed
        )
        fields.after(f"{key}_use")


def _line(offer: Offer, stratum: Stratum, say: Say, *, in_use: bool) -> str:
    label = say(f"key.{offer.key}")
    if stratum.land_cover not in offer.covers:
        return say("field.wrong_class", label=label, cover=stratum.land_cover)
    new = inputs.shown(offer.key, applying.value(offer), say)
    if in_use:
        return f"{label}: {new}"
    old = inputs.shown(offer.key, getattr(stratum, offer.key), say)
    return say("field.offer", label=label, new=new, old=old)

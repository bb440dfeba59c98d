"""The Canal blocking page's alternatives: keep a version, compare, and load one again."""

from functools import partial

import streamlit as st

from peatdash.messages import Message
from peatdash.present.blocking import alternatives
from peatdash.present.money import Sum
from peatdash.text import Say
from peatdash.ui.kit import fields, show
from peatdash.ui.work.visit import Visit
from peatdash.work.version import Version

_NAME = "version_name"


def alternatives_tab(visit: Visit) -> None:
    say = visit.say
    show.small(say("alternatives.intro"), kind="body")
    with fields.form("keep_version", say("alternatives.keep"), partial(_keep, visit)):
        st.text_input(say("alternatives.name"), key=_NAME, max_chars=60, width=360)
    for index, (name, version) in enumerate(visit.work.alternatives):
        with st.container(horizontal=True, vertical_alignment="center", border=True):
            show.small(" · ".join([name, *_canals(version, say)]), kind="line")
            st.button(
                say("alternatives.restore"),
                key=f"restore_{index}",
                on_click=partial(_load, visit, name),
                help=say("alternatives.restore_help"),
            )
            st.button(say("lever.remove"), f"drop_{index}", on_click=partial(_drop, visit, name))
    if visit.work.alternatives:
        show.exhibit(alternatives.table(visit.outcome, say))
        show.exhibit(alternatives.chart(visit.outcome, say))


def _canals(version: Version, say: Say) -> list[str]:
    if (budget := version.entered.budget) is not None:
        return [say("plan.with_budget", budget=Sum(version.entered.dam_costs.currency, budget))]
    if version.lacks_its_map and version.entered.plan is None:
        return [say("alternatives.canals_unknown")]
    if version.mapped is None or not version.mapped.landscape.canal_numbers:
        return []
    blocked, every = version.mapped.blocked_numbers, version.mapped.landscape.canal_numbers
    return [say("landscape.canals_blocked", count=len(blocked), all=len(every))]


def _keep(visit: Visit) -> None:
    work, name = visit.work, st.session_state[_NAME]
    if not name.strip() and work.alternatives and work.alternatives[-1].version == work.version:
        return  # Enter, and then the button too
    visit.do(work.keeping_alternative(name))
    st.session_state[_NAME] = ""


def _load(visit: Visit, name: str) -> None:
    visit.jump(visit.work.loading_alternative(name), Message("alternatives.loaded", name=name))


def _drop(visit: Visit, name: str) -> None:
    visit.do(visit.work.without_alternative(name))

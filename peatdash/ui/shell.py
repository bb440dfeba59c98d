"""The frame around every page: navigation, language, and the last line of defence."""

import logging
from pathlib import Path

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from peatdash.messages import InputError
from peatdash.paths import APP_DIR
from peatdash.text import LANGUAGES, SPECIES, Say
from peatdash.ui.kit import echoes, fields, show
from peatdash.ui.work import keeping, pieces
from peatdash.ui.work.visit import Visit, visit

GROUPS = {
    "plan": ("scenario", "canal_blocking", "ipcc_vs_kfcp", "land_use_change", "plantation_check"),
    "data": ("landscape", "field_data"),
    "share": ("report", "workshop", "methods"),
}
PAGES = tuple(name for names in GROUPS.values() for name in names)
_HERE = Path(__file__).parent
_STYLE = (_HERE / "style.css").read_text("utf-8")
_ICON = (_HERE / "icon.svg").read_text("utf-8")
_SIDEBAR_PX = 320
_FRAMED, _PAGE = "framed", "last_page"


def main() -> None:
    st.set_page_config(page_icon=_ICON, layout="wide", initial_sidebar_state=_SIDEBAR_PX)
    echoes.begin_run()
    current = keeping.resume()
    say = current.say
    page = st.navigation(_menu(say), position="top")
    if st.session_state.setdefault(_PAGE, page.url_path) != page.url_path:
        st.session_state[_PAGE] = page.url_path
        keeping.clear_notices(current)
    keeping.save(current)  # the change that began this run, before anything slow or interrupted
    st.set_page_config(page_title=f"{page.title} · peatdash", initial_sidebar_state=_SIDEBAR_PX)
    st.html(f'<style>:root {{ --pd-upload: "{say("app.upload")}"; }}\n{_STYLE}</style>')
    with st.sidebar:
        _switches(current)
        pieces.toolbar(current)
    alerts = st.container(key="alerts")
    with alerts:
        keeping.notices(current)
    had_failed = current.desk.failure is not None
    current.caveats, current.subject = [], ""
    st.session_state[_FRAMED] = True
    try:
        page.run()
    except InputError as error:
        show.problems(error.lines(say))
    except Exception:
        logging.getLogger("peatdash").exception("The %s page failed", page.title)
        st.error(say("app.failed"))
    keeping.save(current)
    if current.desk.failure and not had_failed:
        with alerts:
            keeping.unsaved()
    show.small(say("app.screening"), kind="footer")
    pieces.dialog(current)
    echoes.end_run()


def _menu(say: Say) -> dict[str, list[StreamlitPage]]:
    """The planning pages stand in the bar itself, and the other groups fold into menus."""

    def page(name: str) -> StreamlitPage:
        title = say(f"page.{name}")
        return st.Page(APP_DIR / "pages" / f"{name}.py", title=title, default=name == PAGES[0])

    menu = {}
    for group, names in GROUPS.items():
        heading = "" if group == "plan" else say(f"page_group.{group}")
        menu[heading] = [page(name) for name in names]
    return menu


def enter() -> Visit:
    """Every page starts here.

    When a server's first visit is a deep link, Streamlit runs that page without `app.py`. The
    frame is then drawn from here, and it runs the page again inside itself.
    """
    if not st.session_state.pop(_FRAMED, False):
        main()
        st.stop()
    return visit()


def _switches(current: Visit) -> None:
    say = current.say

    def count_in(species: str) -> None:
        current.say = Say(say.language, species)

    with st.container(horizontal=True, horizontal_alignment="distribute", gap=None):
        languages = {code: name.split()[-1] for code, name in LANGUAGES.items()}
        fields.switch("language", say("app.language"), languages, say.language, current.speak)
        fields.switch("species", say("app.species"), SPECIES, say.species, count_in)

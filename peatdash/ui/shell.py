"""The frame around every page: navigation, language, and the last line of defence."""

import logging
from pathlib import Path

import streamlit as st

from peatdash.paths import APP_DIR
from peatdash.text import LANGUAGES, SPECIES, Say
from peatdash.ui import fields, show
from peatdash.ui.state import Visit, visit

PAGES = (
    "scenario",
    "canal_blocking",
    "ipcc_vs_kfcp",
    "land_use_change",
    "plantation_check",
    "landscape",
    "field_data",
    "methods",
)
_HERE = Path(__file__).parent
_STYLE = (_HERE / "style.css").read_text("utf-8")
_ICON = (_HERE / "icon.svg").read_text("utf-8")
_FRAMED = "framed"


def main() -> None:
    current = visit()
    say = current.say
    st.set_page_config(page_icon=_ICON, layout="wide", initial_sidebar_state=320)
    pages = [
        st.Page(
            APP_DIR / "pages" / f"{name}.py", title=say(f"page.{name}"), default=name == PAGES[0]
        )
        for name in PAGES
    ]
    page = st.navigation(pages, position="top")
    st.set_page_config(page_title=f"{page.title} · peatdash")
    st.html(f'<style>:root {{ --pd-upload: "{say("app.upload")}"; }}\n{_STYLE}</style>')
    with st.sidebar:
        _switches(current)
    current.caveats, current.subject = [], ""
    st.session_state[_FRAMED] = True
    try:
        page.run()
    except Exception:
        logging.getLogger("peatdash").exception("The %s page failed", page.title)
        st.error(say("app.failed"))
    show.small(say("app.screening"), kind="footer")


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

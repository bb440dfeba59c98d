"""Driving the pages without a browser."""

import html
import json
import re
from pathlib import Path

import plotly.graph_objects as go
from streamlit.testing.v1 import AppTest

from peatdash.model.scenario import Scenario
from peatdash.text import Say
from peatdash.ui.work.visit import Visit
from peatdash.work import store
from peatdash.work.card import new_id
from peatdash.work.desk import Desk
from peatdash.work.work import Work

ROOT = Path(__file__).parent.parent.parent


def new_visit(work, language="en", species="co2", secret=None):
    """On a scenario or a whole piece of work, as a browser that has not been here before."""
    if isinstance(work, Scenario):
        work = Work.of(work)
    return Visit(Desk(store.Shelf(store.token(secret)), new_id(), work), Say(language, species))


class Dashboard:
    """`opened` names expanders and tabs to hold open, which AppTest cannot click."""

    def __init__(self, page="scenario", scenario=None, language="en", species="co2", **opened):
        self.app = AppTest.from_file(ROOT / "app.py", default_timeout=120)
        self.opened = opened
        if scenario:
            self.app.session_state["visit"] = new_visit(scenario, language, species)
        self.go(page)

    def go(self, page):
        self.app.switch_page(f"pages/{page}.py")
        return self.run()

    def run(self):
        for key, value in self.opened.items():
            self.app.session_state[key] = value
        self.app.run()
        assert not self.app.exception
        assert not self.app.error
        return self

    def set(self, kind, key, value):
        getattr(self.app, kind)(key=key).set_value(value)
        return self.run()

    def click(self, key):
        self.app.button(key=key).click()
        return self.run()

    @property
    def visit(self):
        return self.app.session_state["visit"]

    @property
    def scenario(self):
        return self.visit.scenario

    @property
    def html(self):
        bodies = (element.proto.body for element in self.app.get("html"))
        return " ".join(body for body in bodies if not body.startswith(("<style", "<script")))

    @property
    def text(self):
        return " ".join(html.unescape(re.sub("<[^>]+>", " ", self.html)).split())

    @property
    def sentence(self):
        return html.unescape(re.search('class="pd-sentence">([^<]+)', self.html)[1])

    @property
    def figures(self):
        """Each chart, passed through the checks that the dashboard skips for speed."""
        sent = (json.loads(chart.proto.bytes) for chart in self.app.get("bidi_component"))
        return [go.Figure(each["data"], each["layout"]) for each in sent]


def all_tabs(dashboard, page):
    """The page once for each of its tabs that computes only when open."""
    language = dashboard.visit.say.language
    yield dashboard
    if (key := f"{page}_tab_{language}") in dashboard.app.session_state:
        for label in [tab.label for tab in dashboard.app.tabs][1:]:
            dashboard.opened[key] = label
            yield dashboard.run()


ALL_LEVERS = dict.fromkeys(
    ("more_water", "more_fire", "more_stratum", "more_project", "sources"), True
)

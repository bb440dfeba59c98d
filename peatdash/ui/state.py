"""One visitor's work. It lives in their session alone, and every page reads and changes it."""

from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from peatdash.messages import InputError
from peatdash.model import units
from peatdash.model.alternatives import carry_over
from peatdash.model.outcome import Outcome
from peatdash.model.scenario import Scenario, Stratum
from peatdash.text import LANGUAGES, Say


@dataclass
class Visit:
    say: Say
    outcome: Outcome
    index: int = 0  # the stratum that the levers act on
    set_aside: dict[str | None, Scenario] = field(default_factory=dict)  # edited units, by key
    refused: dict[str, InputError] = field(default_factory=dict)  # bad entries, by widget
    tables: dict[str, Any] = field(default_factory=dict)  # uploaded tables, by their input
    caveats: list[str] = field(default_factory=list)  # those on this page, for its downloads

    @property
    def scenario(self) -> Scenario:
        return self.outcome.scenario

    @property
    def stratum(self) -> Stratum:
        return self.scenario.strata[self.index]

    def update(self, scenario: Scenario) -> None:
        self.outcome = Outcome(scenario)
        self.index = min(self.index, len(scenario.strata) - 1)

    def replace(self, scenario: Scenario) -> None:
        """Start on other work, so that half-typed entries no longer apply."""
        self.refused.clear()
        self.index = 0
        self.update(scenario)

    def open_unit(self, key: str) -> None:
        """Switch unit. Edits to the one being left come back with it."""
        self.set_aside[self.scenario.unit] = self.scenario
        scenario = self.set_aside.pop(key, None) or units.bundled()[key].scenario()
        self.replace(carry_over(self.scenario, units.in_language(scenario, self.say.language)))

    def reset(self) -> None:
        unit = units.bundled().get(self.scenario.unit or "", units.bundled()["own"])
        self.replace(carry_over(self.scenario, unit.scenario(self.say.language)))

    def speak(self, language: str) -> None:
        self.say = Say(language, self.say.species)
        self.update(units.in_language(self.scenario, language))


def visit() -> Visit:
    if "visit" not in st.session_state:
        asked = st.query_params.get("lang") or (st.context.locale or "").split("-")[0]
        language = asked if asked in LANGUAGES else "en"
        opening = units.bundled()[units.OPENING].scenario(language)
        st.session_state["visit"] = Visit(Say(language), Outcome(opening))
    current: Visit = st.session_state["visit"]
    return current

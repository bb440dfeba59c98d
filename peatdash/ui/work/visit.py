"""One visitor's work. It lives in their session alone, and every page reads and changes it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import streamlit as st

from peatdash.inputs.workspace import Workspace
from peatdash.messages import InputError, Message
from peatdash.model import units
from peatdash.model.alternatives import carry_over
from peatdash.model.landscape.choices import PREFIX, WHOLE
from peatdash.model.outcome import Outcome
from peatdash.model.scenario import Scenario, Stratum
from peatdash.text import LANGUAGES, Say
from peatdash.work.manifest import Kept, Work

if TYPE_CHECKING:
    from peatdash.model.landscape.landscape import Landscape

_UNDO_STEPS = 30


@dataclass
class Visit:
    say: Say
    outcome: Outcome
    index: int = 0  # the stratum that the levers act on
    set_aside: dict[str | None, Scenario] = field(default_factory=dict)  # edited units, by key
    history: list[Scenario] = field(default_factory=list)  # what Undo goes back through
    tabs: dict[str, str] = field(default_factory=dict)  # the open one, by page
    refused: dict[str, InputError] = field(default_factory=dict)  # bad entries, by widget
    tables: dict[str, Kept] = field(default_factory=dict)  # uploaded tables, by their input
    field_options: dict[str, dict[str, Any]] = field(default_factory=dict)  # by kind of data
    alerts: list[Message] = field(default_factory=list)  # shown once, at the top of the page
    subject: str = ""  # what this page's figures are of, if not the scenario
    draft: Workspace = field(default_factory=Workspace)  # the map files, as they are being set up
    built: Workspace | None = None  # those that `landscape` was made from
    landscape: "Landscape | None" = None
    caveats: list[str] = field(default_factory=list)  # those on this page, for its downloads

    @property
    def scenario(self) -> Scenario:
        return self.outcome.scenario

    @property
    def stratum(self) -> Stratum:
        return self.scenario.strata[self.index]

    def _show(self, scenario: Scenario) -> None:
        self.outcome = Outcome(scenario.without_stale_pathways())
        self.index = min(self.index, len(scenario.strata) - 1)

    def update(self, scenario: Scenario) -> None:
        self.history = [*self.history[1 - _UNDO_STEPS :], self.scenario]
        self._show(scenario)

    def undo(self) -> None:
        if self.history:
            self.refused.clear()
            scenario = self.history.pop()
            if scenario.unit != self.scenario.unit:
                self.set_aside[self.scenario.unit] = self.scenario
            self._show(scenario)

    def replace(self, scenario: Scenario) -> None:
        """Start on other work, so that half-typed entries no longer apply."""
        self.refused.clear()
        self.index = 0
        self.update(scenario)

    @property
    def units(self) -> dict[str | None, str]:
        """The name of every unit that can be opened, by key."""
        names: dict[str | None, str] = {}
        names.update(self.landscape.units if self.landscape else {})
        names.update({key: unit.name[self.say.language] for key, unit in units.bundled().items()})
        for scenario in (*self.set_aside.values(), self.scenario):
            names.setdefault(scenario.unit, scenario.name)  # one from a file, on no map here
        return names

    @property
    def on_landscape(self) -> "Landscape | None":
        """The user's landscape, if the open unit is a part of it."""
        return (
            self.landscape
            if self.landscape and self.scenario.unit in self.landscape.units
            else None
        )

    def _fresh(self, key: str | None) -> Scenario:
        if self.landscape and key in self.landscape.units:
            return self.landscape.scenario(key, self.scenario)
        return units.bundled().get(key or "", units.bundled()["own"]).scenario(self.say.language)

    def open_unit(self, key: str | None) -> None:
        """Switch unit. Edits to the one being left come back with it."""
        prices = self.scenario.costs and self.scenario.costs.changed(canal_length_km=None)
        scenario = self.set_aside.get(key) or self._fresh(key).changed(costs=prices)
        self.set_aside[self.scenario.unit] = self.scenario
        self.set_aside.pop(key, None)
        self.replace(carry_over(self.scenario, units.in_language(scenario, self.say.language)))

    def reset(self) -> None:
        self.replace(carry_over(self.scenario, self._fresh(self.scenario.unit)))

    def build(self, workspace: Workspace, progress: Callable[[float], object] = bool) -> None:
        """Make the landscape and open it. If that is refused, everything stays as it was."""
        new, old = workspace.landscape(progress), self.landscape
        same_units = old is not None and old.units == new.units
        kept = {}
        for key, scenario in (self.set_aside | {self.scenario.unit: self.scenario}).items():
            if not (key or "").startswith(PREFIX):
                kept[key] = scenario
            elif same_units and key in new.units:
                kept[key] = new.scenario(key, scenario, old)
        key = self.scenario.unit if same_units and self.on_landscape else WHOLE
        opened = kept.pop(key, None) or new.scenario(WHOLE, self.scenario)
        self.landscape, self.built, self.draft, self.set_aside = new, workspace, workspace, kept
        self.replace(carry_over(self.scenario, opened))
        sizes = [each.area_ha * (each.land_cover in "CD") for each in self.scenario.strata]
        self.index = sizes.index(max(sizes))  # classes with canals have the most to show
        self.history.clear()  # those scenarios may be of the landscape that has just gone

    def work(self) -> Work:
        """A snapshot of all that the visitor has entered."""
        options = {kind: dict(given) for kind, given in self.field_options.items() if given}
        aside = tuple(each for key, each in self.set_aside.items() if key != self.scenario.unit)
        return Work(self.scenario, aside, self.built, self.draft, dict(self.tables), options)

    def adopt(self, work: Work, *, fresh: bool = False) -> None:
        """Open saved work beside what is here. A `fresh` visit has nothing to go back to."""
        scenario, landscape = work.scenario, None
        if work.built:
            try:
                landscape = work.built.landscape()
            except InputError as error:
                self.alerts = [Message("saving.no_map"), *error.problems]
        if work.built or work.draft.files:
            self.landscape, self.draft = landscape, work.draft
            self.built = work.built if landscape else None
        elif self.landscape and scenario.unit in self.landscape.units:
            scenario = scenario.changed(unit=None)  # it may be of another landscape than this one
        if not fresh:
            self.set_aside[self.scenario.unit] = self.scenario
        self.set_aside |= {each.unit: each for each in work.set_aside}
        self.tables |= work.tables
        self.field_options |= {kind: dict(given) for kind, given in work.field_options.items()}
        self.replace(scenario)
        if fresh:
            self.history.clear()

    def speak(self, language: str) -> None:
        self.say = Say(language, self.say.species)
        self._show(units.in_language(self.scenario, language))


def visit() -> Visit:
    if "visit" not in st.session_state:
        asked = st.query_params.get("lang") or (st.context.locale or "").split("-")[0]
        language = asked if asked in LANGUAGES else "en"
        opening = units.bundled()[units.OPENING].scenario(language)
        st.session_state["visit"] = Visit(Say(language), Outcome(opening))
    current: Visit = st.session_state["visit"]
    return current

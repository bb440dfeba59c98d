"""One browser tab's visit: its desk of work, and how that is being looked at.

The work itself is one immutable value. A widget changes it only through `do` or `update`, and
opens other work only through `start`.
"""

from dataclasses import dataclass, field

import streamlit as st

from peatdash.messages import InputError, Message
from peatdash.model import units
from peatdash.model.outcome import Outcome
from peatdash.model.scenario import Scenario, Stratum
from peatdash.text import Say
from peatdash.work import actions
from peatdash.work.card import Origin, View
from peatdash.work.desk import Desk
from peatdash.work.history import History
from peatdash.work.manifest import Restored
from peatdash.work.work import Work

KEY = "visit"


@dataclass
class Visit:
    desk: Desk
    say: Say
    picked: int = 0  # the stratum that the levers act on
    tabs: dict[str, str] = field(default_factory=dict)  # the open one, by page
    refused: dict[str, InputError] = field(default_factory=dict)  # bad entries, by widget
    # These two are gathered while a page is drawn, for its downloads.
    subject: str = ""  # what its figures are of, if not the scenario
    caveats: list[str] = field(default_factory=list)

    @property
    def work(self) -> Work:
        return self.desk.work

    @property
    def history(self) -> History:
        return self.desk.piece.history

    @property
    def scenario(self) -> Scenario:
        return self.work.scenario

    @property
    def outcome(self) -> Outcome:
        return self.work.outcome

    @property
    def index(self) -> int:
        return min(self.picked, len(self.scenario.strata) - 1)

    @property
    def stratum(self) -> Stratum:
        return self.scenario.strata[self.index]

    def pick(self, index: int) -> None:
        self.refused.clear()
        self.picked = index

    @property
    def view(self) -> View:
        reading = {"language": self.say.language, "species": self.say.species}
        return View.check(reading | {"index": self.index, "tabs": self.tabs})

    def speak(self, language: str) -> None:
        self.say = Say(language, self.say.species)
        self.desk.translate(language)

    def tell(self, *notes: Message) -> None:
        """They stand at the top of the page until the visitor's next step."""
        self.desk.notes = list(dict.fromkeys([*self.desk.notes, *notes]))

    def do(self, work: Work, *notes: Message) -> None:
        """One step, which Undo takes back whole."""
        self.desk.follow(self.history.after(work))
        self.desk.notes = list(notes)

    def update(self, scenario: Scenario) -> None:
        self.do(self.work.with_scenario(scenario))

    def jump(self, work: Work, *notes: Message) -> None:
        """A step to other strata, after which half-typed entries no longer apply."""
        self.do(work, *notes)
        self.pick(0)

    def undo(self) -> None:
        self._travel(self.history.undone())

    def redo(self) -> None:
        self._travel(self.history.redone())

    def _travel(self, history: History) -> None:
        self.refused.clear()
        self.desk.notes = []
        self.desk.follow(history)

    def opening_work(self) -> Work:
        return actions.bundled_unit(units.OPENING, self.say.language)

    def start(self, work: Work | Restored, origin: Origin, name: str | None = None) -> None:
        """Open another piece of work, and say where the one that was open has gone."""
        leaving = self.desk.piece
        self.desk.notes = []
        if not leaving.is_untouched and self.desk.failure is None:
            self.tell(Message("work.started", earlier=leaving.card.name))
        restored = work if isinstance(work, Restored) else Restored(work)
        self.desk.start_restored(restored, origin, name)
        self.pick(0)

    def reopen(self, piece: str) -> None:
        """Raises `InputError`."""
        self.desk.notes = []
        self.desk.reopen(piece)
        view = self.desk.piece.card.view
        if view.language != self.say.language:
            self.desk.translate(self.say.language)
        self.pick(view.index)

    @property
    def units(self) -> dict[str | None, str]:
        """The name of every unit that can be opened, by key."""
        names: dict[str | None, str] = {}
        if self.work.mapped:
            names.update(self.work.mapped.landscape.units)
        for key, unit in units.bundled().items():
            names[key] = unit.name[self.say.language]
        names.setdefault(self.scenario.unit, self.scenario.name)  # one that is on no map here
        return names

    def open_unit(self, key: str) -> None:
        """A unit of the landscape is part of this work, and a bundled one is another piece."""
        if self.work.mapped and key in self.work.mapped.landscape.units:
            from peatdash.work import landscape

            self.jump(landscape.open_unit(self.work, key))
            return
        for card in self.desk.listing()[1:]:
            if card.origin == "unit" and card.unit == key:
                self.reopen(card.piece)
                self.tell(Message("work.reopened", name=card.name))
                return
        fresh = units.bundled()[key].scenario(self.say.language)
        self.start(actions.on_other_land(self.work, fresh), "unit")


def visit() -> Visit:
    """`keeping.resume` has made it, at the start of the first run."""
    current: Visit = st.session_state[KEY]
    return current

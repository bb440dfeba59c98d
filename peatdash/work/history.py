"""Undo and redo, over whole pieces of work."""

from collections.abc import Callable
from dataclasses import dataclass

from peatdash.work.work import Work

STEPS = 100


@dataclass(frozen=True)
class History:
    """Only the present holds what was computed. The steps share all that they have in common."""

    present: Work
    past: tuple[Work, ...] = ()
    future: tuple[Work, ...] = ()

    def after(self, work: Work) -> "History":
        """An action that changes nothing is no step."""
        if work == self.present:
            return self
        return History(work, (*self.past, self.present.uncached())[-STEPS:])

    def undone(self) -> "History":
        if not self.past:
            return self
        return History(self.past[-1], self.past[:-1], (self.present.uncached(), *self.future))

    def redone(self) -> "History":
        if not self.future:
            return self
        return History(self.future[0], (*self.past, self.present.uncached()), self.future[1:])

    def each(self, change: Callable[[Work], Work]) -> "History":
        """For a change that is no step of its own, such as the language of the names."""
        past, future = tuple(map(change, self.past)), tuple(map(change, self.future))
        return History(change(self.present), past, future)

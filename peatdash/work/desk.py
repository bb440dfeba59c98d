"""One browser tab's pieces of work: the open one, its undo history, and keeping all on disk.

Opening something never replaces anything: it starts another piece. Each tab writes its own copy
of the piece that it has open. The list shows the copy that has gone furthest, and where two tabs
would take a piece different ways, one of them goes on as a new piece.
"""

import logging
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass

from peatdash.messages import InputError, Message
from peatdash.work.card import Card, Origin, View, new_id
from peatdash.work.history import History
from peatdash.work.manifest import Restored
from peatdash.work.store import Shelf, latest_copies
from peatdash.work.work import Work

_HELD = 5  # earlier pieces whose undo history stays in memory


@dataclass
class Piece:
    card: Card
    history: History
    counted: Work  # the work that `card.turn` stands for
    written: Card | None = None  # as this tab last saved it

    @property
    def is_changed(self) -> bool:
        return self.history.present != self.counted

    @property
    def is_saved(self) -> bool:
        return self.written == self.card and not self.is_changed

    @property
    def is_untouched(self) -> bool:
        return self.card.is_untouched and not self.is_changed


class Desk:
    """`other_tabs` gives the piece that each of this browser's other connected tabs has open."""

    def __init__(
        self,
        shelf: Shelf,
        tab: str,
        opening: Work,
        other_tabs: Callable[[], Mapping[str, str]] = dict,
    ) -> None:
        self.shelf, self.tab, self._other_tabs = shelf, tab, other_tabs
        self.notes: list[Message] = []  # for the user, until they are collected
        self.failure: OSError | None = None  # why something is not on disk
        self._last_erasure, self._clock = shelf.last_erasure(), 0.0
        self._held: list[Piece] = []
        self.piece = self._new(opening, "unit")

    @property
    def work(self) -> Work:
        return self.piece.history.present

    def _now(self) -> float:
        """Never the same twice, nor earlier than before, even if the computer's clock is reset."""
        self._clock = max(time.time(), self._clock + 1e-3)
        return self._clock

    def _new(self, work: Work, origin: Origin, name: str | None = None) -> Piece:
        now = self._now()
        labels = {"piece": new_id(), "tab": self.tab, "origin": origin, "own_name": name}
        card = Card.check(labels | {"changed_at": now, "seen_at": now})
        return Piece(card.describing(work), History(work), work.uncached())

    def _switch(self, piece: Piece) -> None:
        leaving = self.piece
        self._held = [each for each in self._held if each is not piece]
        if leaving is not piece and not leaving.is_untouched:
            leaving.history = leaving.history.each(Work.uncached)
            self._held.append(leaving)
        piece.card = piece.card.changed(seen_at=self._now())
        self.piece = piece

    def start(self, work: Work, origin: Origin, name: str | None = None) -> None:
        """Open another piece of work. The one that was open stays in the list."""
        self._switch(self._new(work, origin, name))

    def start_restored(self, restored: Restored, origin: Origin, name: str | None = None) -> None:
        self._take_in(restored, origin, name)
        self.start(restored.work, origin, name)

    def _take_in(self, restored: Restored, origin: Origin, name: str | None = None) -> None:
        for other in restored.others:
            own_name = f"{other.scenario.name} · {name}"[:200] if name else None
            self._held.append(self._new(other, origin, own_name))
        self.notes += restored.notes
        if restored.others:
            self.notes.append(Message("work.others", count=len(restored.others)))

    def resume(self, tab: str | None) -> bool:
        """Open what `tab` had open, or else the browser's latest. False if nothing would open."""
        cards = self.shelf.cards()
        self._clock = max([self._clock, *(card.seen_at for card in cards)])
        if self.shelf.damaged_at() > max((card.seen_at for card in cards), default=0.0):
            self.notes.append(Message("saving.newest_damaged"))
        own = [card for card in cards if card.tab == tab]
        candidates = sorted(latest_copies(cards), key=lambda card: card.is_untouched)
        if own:
            candidates.insert(0, max(own, key=lambda card: card.seen_at))
        elif tab:
            self.notes.append(Message("work.other_address"))
        for card in {(card.piece, card.tab): card for card in candidates}.values():
            try:
                self._open(card)
            except InputError as error:
                self.notes += [Message("saving.not_restored", name=card.name), *error.problems]
            else:
                return True
        return False

    def _open(self, card: Card) -> None:
        restored = self.shelf.read(card).restore()
        self._take_in(restored, "file")
        self._held = [each for each in self._held if each.card.piece != card.piece]
        work = restored.work
        self._switch(Piece(card.changed(tab=self.tab), History(work), work.uncached()))

    def listing(self) -> list[Card]:
        """The open piece, and then the others from the one last changed."""
        cards = {card.piece: card for card in latest_copies(self.shelf.cards())}
        for piece in self._held:
            if not piece.is_saved:
                cards[piece.card.piece] = self._advanced(piece)
        cards.pop(self.piece.card.piece, None)
        others = [card for card in cards.values() if not card.is_untouched]
        return [self._advanced(self.piece), *sorted(others, key=lambda card: -card.changed_at)]

    def unsaved(self) -> list[Card]:
        """The pieces that a refresh would lose some of."""
        pieces = (self.piece, *self._held)
        return [each.card for each in pieces if not each.is_saved and not each.is_untouched]

    def reopen(self, piece_id: str) -> None:
        """Raises `InputError`, and then the open piece stays open."""
        stored = latest_copies(self.shelf.cards(piece_id))
        for piece in (self.piece, *self._held):
            if piece.card.piece != piece_id or self.shelf.is_erased(piece_id):
                continue
            if not piece.is_saved or all(card.turn <= piece.card.turn for card in stored):
                self._switch(piece)
                return
        if not stored:
            raise InputError(Message("work.gone"))
        self._open(stored[0])

    def rename(self, piece_id: str, name: str) -> None:
        """Raises `InputError` or `OSError`."""
        name = self.piece.card.changed(own_name=name).name
        for piece in (self.piece, *self._held):
            if piece.card.piece == piece_id:
                piece.card = piece.card.changed(own_name=name, is_copy=False)
        with self.shelf.lock:
            self.shelf.rename(piece_id, name)

    def erase(self, piece_id: str, opening: Work) -> None:
        """`opening` takes its place if it is the open one. Raises `OSError`."""
        with self.shelf.lock:
            self.shelf.erase(piece_id)
        self._held = [each for each in self._held if each.card.piece != piece_id]
        if self.piece.card.piece == piece_id:
            self.piece = self._new(opening, "unit")

    def erase_all(self, opening: Work) -> None:
        """Raises `OSError`."""
        with self.shelf.lock:
            self.shelf.erase_all()
        self._start_again(opening)

    def _start_again(self, opening: Work) -> None:
        self._last_erasure, self._held = self.shelf.last_erasure(), []
        self.piece = self._new(opening, "unit")

    def _is_all_erased(self) -> bool:
        """By another tab, since this one began."""
        return self.shelf.last_erasure() not in (None, self._last_erasure)

    def follow_erasure(self, opening: Work) -> bool:
        """Let go of what another tab has erased. Returns whether the open piece was among it."""
        if self._is_all_erased():
            self._start_again(opening)
        elif self.shelf.is_erased(self.piece.card.piece):
            self.piece = self._new(opening, "unit")
        else:
            return False
        self.notes.append(Message("work.erased_elsewhere"))
        return True

    def save(self, view: View) -> None:
        """Write whatever is not on disk. What fails stays in memory, for the next call to retry."""
        if view != self.piece.card.view:
            self.piece.card = self.piece.card.changed(view=view)
        self.failure = None
        with self.shelf.lock:
            if self._is_all_erased():
                return
            self._held = [p for p in self._held if not self.shelf.is_erased(p.card.piece)]
            unsaved = [piece for piece in self._held if not piece.is_saved]
            for piece in (*unsaved, self.piece):
                try:
                    self._save(piece)
                except OSError as error:
                    logging.getLogger("peatdash").warning("Work could not be saved: %s", error)
                    if not piece.is_untouched:
                        self.failure = error
        recent = self._held[-_HELD:]
        self._held = [piece for piece in self._held[:-_HELD] if not piece.is_saved] + recent

    def follow(self, history: History) -> None:
        self.piece.history = history

    def translate(self, language: str) -> None:
        """The language of the bundled names is no change to the work."""
        piece = self.piece
        piece.history = piece.history.each(lambda work: work.in_language(language))
        piece.counted = piece.counted.in_language(language)
        piece.card = piece.card.describing(self.work)

    def _advanced(self, piece: Piece) -> Card:
        """The card that saving the piece would give it."""
        if not piece.is_changed:
            return piece.card
        turn = {"turn": piece.card.turn + 1, "author": self.tab, "changed_at": time.time()}
        return piece.card.describing(piece.history.present).changed(**turn)

    def _save(self, piece: Piece) -> None:
        if self.shelf.is_erased(piece.card.piece):
            return
        copies = self.shelf.cards(piece.card.piece)
        _follow_renaming(piece, copies)
        parts_ways = self._parts_ways(piece, copies)
        on_disk = any(copy.tab == self.tab for copy in copies)
        if piece.is_saved and on_disk and not parts_ways:
            return
        old, card, work = piece.card, self._advanced(piece), piece.history.present
        if parts_ways:
            card = card.changed(piece=new_id(), turn=max(card.turn, 1), author=self.tab)
            card = card.changed(is_copy=not old.is_untouched)
        if piece is self.piece:
            card = card.changed(seen_at=self._now())
        was_current = piece.written is not None and piece.written.seen_at == old.seen_at
        piece.card = piece.written = self.shelf.write(card, work)
        piece.counted = work.uncached()
        with suppress(OSError):  # the work is safe, and the next save tidies again
            if parts_ways:
                self.shelf.remove(old)
            if not was_current or piece.card.files != old.files:
                self.shelf.tidy()
        if parts_ways and not old.is_untouched:
            self.notes.append(Message("work.parted", name=card.name))

    def _parts_ways(self, piece: Piece, copies: list[Card]) -> bool:
        card = piece.card
        if any(copy.turn > card.turn for copy in copies):
            return not piece.is_untouched  # it has gone on in another tab
        is_borrowed = card.author != self.tab and card.piece in self._other_tabs().values()
        return piece.is_changed and is_borrowed


def _follow_renaming(piece: Piece, copies: list[Card]) -> None:
    """Take the name that another tab has given it, unless this tab is giving it one."""
    if piece.written is None or piece.written.own_name != piece.card.own_name:
        return
    for copy in copies:
        if copy.own_name != piece.card.own_name:
            piece.card = piece.card.changed(own_name=copy.own_name, is_copy=copy.is_copy)

"""Work kept on the server's disk, so that a refresh or a restart loses nothing.

Each browser holds a secret, and has a folder named by that secret's hash. Without the secret,
nothing reaches one. In the folder are:

- `PIECE.TAB.work`: one browser tab's copy of a piece. Its first line is a card, and its second
  the work. No two tabs write one file, and damage to one file costs no other.
- the uploads, once each, under their SHA-256;
- `PIECE.erased` and `all.erased`, which tell tabs that are still open not to save it again;
- `TAB.json`, in format 1, until its first visit has turned it into pieces.
"""

import json
import os
import re
import secrets
import shutil
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from hashlib import sha256
from pathlib import Path
from threading import RLock
from weakref import WeakValueDictionary

from platformdirs import user_data_path

from peatdash.formats.decoding import MB
from peatdash.inputs.scenario_file import refuse_newer
from peatdash.messages import InputError, Message
from peatdash.model.scenario import Scenario
from peatdash.work import disk
from peatdash.work.card import ID_PATTERN, Card, View
from peatdash.work.manifest import FORMAT, Packer
from peatdash.work.stored import Stored, plain
from peatdash.work.work import Work

KEPT_DAYS = 180
QUOTA_MB = 1000
# Kept for closed tabs that may come back, though their piece went on without them.
_SPARE_COPIES = 20
_TOKEN = re.compile("[0-9a-f]{32}")
_DIGEST = re.compile("[0-9a-f]{64}")
_COPY = re.compile(rf"({ID_PATTERN})\.({ID_PATTERN})\.work")
_ALL_ERASED = "all.erased"

_locks: WeakValueDictionary[Path, RLock] = WeakValueDictionary()


class QuotaError(OSError):
    """The visitor's folder would pass its limit."""


def home() -> Path:
    return Path(os.environ.get("PEATDASH_HOME") or user_data_path("peatdash", False)) / "work"


def quota_mb() -> float:
    try:
        return float(os.environ.get("PEATDASH_QUOTA_MB", QUOTA_MB))
    except ValueError:
        return QUOTA_MB


def token(offered: object = None) -> str:
    """`offered` if it is a token, and otherwise a new one."""
    if isinstance(offered, str) and _TOKEN.fullmatch(offered):
        return offered
    return secrets.token_hex(16)


def forget_idle() -> None:
    oldest = time.time() - KEPT_DAYS * 86_400
    with suppress(OSError):
        for folder in home().iterdir():
            if _DIGEST.fullmatch(folder.name) and folder.stat().st_mtime < oldest:
                shutil.rmtree(folder, ignore_errors=True)


def latest_copies(cards: Iterable[Card]) -> list[Card]:
    """The copy of each piece that has gone furthest, with the piece last seen first."""
    by_piece = {card.piece: card for card in sorted(cards, key=lambda c: (c.turn, c.seen_at))}
    return sorted(by_piece.values(), key=lambda card: -card.seen_at)


class Shelf:
    """One browser's folder. Methods that change it raise `OSError`; hold `lock` around them."""

    def __init__(self, secret: str) -> None:
        self.folder = home() / sha256(secret.encode()).hexdigest()
        self.lock = _locks.setdefault(self.folder, RLock())

    def _files(self, pattern: str = "*") -> list[Path]:
        try:
            return list(self.folder.glob(pattern))
        except OSError:
            return []

    def _file(self, card: Card) -> Path:
        return self.folder / f"{card.piece}.{card.tab}.work"

    def cards(self, piece: str = "*") -> list[Card]:
        """Those that can be read, of one piece or of all."""
        cards = map(_card_of, self._files(f"{piece}.*.work"))
        return [card for card in cards if card is not None]

    def unreadable(self) -> list[Path]:
        """Damaged, or from a newer release. They are left alone, and so are their uploads."""
        copies = [file for file in self._files("*.work") if _card_of(file) is None]
        return [*copies, *self.old_saves()]

    def damaged_at(self) -> float:
        """When the newest of those was written, or 0."""
        with suppress(OSError):
            return max((file.stat().st_mtime for file in self.unreadable()), default=0.0)
        return 0.0

    def erase_unreadable(self) -> None:
        for file in self.unreadable():
            file.unlink()
        self.tidy()

    def read(self, card: Card) -> Stored:
        """Raises `InputError`."""
        with _refusing_damage():
            _, body = self._file(card).read_bytes().split(b"\n", 1)
            return self._stored(json.loads(body))

    def old_saves(self) -> list[Path]:
        """Those in format 1."""
        return [file for file in self._files("*.json") if _TOKEN.fullmatch(file.stem)]

    def read_old(self, file: Path) -> tuple[Stored, View]:
        """Raises `InputError`."""
        with _refusing_damage():
            data = json.loads(file.read_bytes())
            return self._stored(data), View.check(data["view"])

    def _stored(self, data: dict[str, dict[str, object]]) -> Stored:
        def read(digest: str) -> bytes:
            with _refusing_damage():
                return (self.folder / digest).read_bytes()

        refuse_newer(data["scenario"])
        return Stored.check(Scenario.check(data["scenario"]), data["work"], read)

    def used_bytes(self) -> int:
        return sum(map(_size, self._files()))

    def write(self, card: Card, work: Work, *, within_quota: bool = True) -> Card:
        """Returns the card as written. Its uploads go first, so that none is ever missing."""
        packer = Packer()
        body = {"scenario": plain(work.scenario), "work": plain(packer.manifest(work))}
        card = card.describing(work).changed(files=sorted(packer.files))
        new = {self.folder / digest: content for digest, content in packer.files.items()}
        new = {file: content for file, content in new.items() if _size(file) != len(content)}
        new[self._file(card)] = _line(card) + json.dumps(body).encode()
        growth = sum(len(content) - _size(file) for file, content in new.items())
        if within_quota and growth > 0 and self.used_bytes() + growth > quota_mb() * MB:
            raise QuotaError(f"it would pass the quota of {quota_mb():g} MB")
        self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        for file, content in new.items():
            disk.write_whole(file, content)
        return card

    def remove(self, card: Card) -> None:
        self._file(card).unlink(missing_ok=True)

    def rename(self, piece: str, name: str) -> None:
        for card in self.cards(piece):
            _, _, body = self._file(card).read_bytes().partition(b"\n")
            disk.write_whole(
                self._file(card), _line(card.changed(own_name=name, is_copy=False)) + body
            )

    def erase(self, piece: str) -> None:
        if copies := self._files(f"{piece}.*.work"):
            for file in copies:  # first, since a full disk would refuse the marker
                file.unlink()
            self.tidy()
            disk.write_whole(self.folder / f"{piece}.erased", b"")

    def is_erased(self, piece: str) -> bool:
        return bool(self._files(f"{piece}.erased"))

    def erase_all(self) -> None:
        for file in self._files():
            file.unlink()
        self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        disk.write_whole(self.folder / _ALL_ERASED, token().encode())

    def last_erasure(self) -> bytes | None:
        """Something else after each `erase_all`."""
        try:
            return (self.folder / _ALL_ERASED).read_bytes()
        except OSError:
            return None

    def tidy(self) -> None:
        """Drop copies that neither the list nor a tab needs, and uploads that nothing names."""
        cards = self.cards()
        listed = [card for card in latest_copies(cards) if not card.is_untouched]
        last_in_tab = {card.tab: card for card in sorted(cards, key=lambda card: card.seen_at)}
        spare = [card for card in last_in_tab.values() if card not in listed]
        kept = [*listed, *sorted(spare, key=lambda card: -card.seen_at)[:_SPARE_COPIES]]
        for card in cards:
            if card not in kept:
                self.remove(card)
        named = {digest for card in kept for digest in card.files}
        for file in self.unreadable():
            named.update(_DIGEST.findall(file.read_text("utf-8", errors="replace")))
        for file in self._files():
            unnamed = _DIGEST.fullmatch(file.name) and file.name not in named
            if unnamed or file.suffix == disk.PARTIAL:
                file.unlink(missing_ok=True)


def _line(card: Card) -> bytes:
    return json.dumps(plain(card)).encode() + b"\n"


def _card_of(file: Path) -> Card | None:
    try:
        with file.open("rb") as lines:
            card = Card.model_validate_json(lines.readline())
    except (OSError, ValueError):
        return None
    names = _COPY.fullmatch(file.name)
    if names is None or names.groups() != (card.piece, card.tab) or card.format > FORMAT:
        return None
    return card


def _size(file: Path) -> int:
    try:
        return file.stat().st_size
    except OSError:
        return 0


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        raise InputError(Message("saving.damaged_on_disk")) from None

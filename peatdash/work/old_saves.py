"""Turning what format 1 kept on the server, a file for each of ten tabs, into pieces of work."""

from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from peatdash.messages import InputError, Message
from peatdash.model import units
from peatdash.work.card import Card, Origin
from peatdash.work.desk import Desk
from peatdash.work.store import Shelf
from peatdash.work.work import Work


def tab_id(old_tab: str) -> str:
    return sha256(old_tab.encode()).hexdigest()[:12]


def take_over(desk: Desk) -> None:
    """An old file goes only once all that it held is on disk again. One that is damaged stays."""
    shelf = desk.shelf
    with shelf.lock:
        known: list[tuple[Work, str]] = []
        for file in sorted(shelf.old_saves(), key=_modified):
            try:
                desk.notes += _convert(shelf, file, known)
            except InputError:
                continue
            except OSError:  # the disk takes nothing new, so the work is opened from where it is
                with suppress(InputError):
                    stored, _ = shelf.read_old(file)
                    desk.start_restored(stored.restore(), "file")


def _modified(file: Path) -> float:
    return file.stat().st_mtime


def _convert(shelf: Shelf, file: Path, known: list[tuple[Work, str]]) -> list[Message]:
    """Each refresh made another file, so work that is the same becomes copies of one piece."""
    stored, view = shelf.read_old(file)
    restored, modified = stored.restore(), _modified(file)
    for place, work in enumerate([restored.work, *restored.others]):
        piece = next((piece for same, piece in known if same == work), None)
        if piece is None:
            piece = sha256(f"{file.name} {place}".encode()).hexdigest()[:12]
            known.append((work, piece))
        card = Card(
            piece=piece,
            tab=tab_id(file.stem),
            origin=_origin(work),
            turn=1,
            changed_at=modified,
            seen_at=modified - place,
            view=view,
        )
        shelf.write(card, work, within_quota=False)
    file.unlink()
    return list(restored.notes)


def _origin(work: Work) -> Origin:
    if work.mapped:
        return "landscape"
    return "unit" if work.scenario.unit in units.bundled() else "file"

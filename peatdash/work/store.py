"""Work kept on the server's disk, so that a refresh or a restart loses nothing.

Each browser holds a secret, and has a folder named by that secret's hash. Each of its tabs has a
file there. Nothing lists the folders, and without the secret nothing reaches one.
"""

import json
import os
import re
import secrets
import shutil
import time
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import Any

from platformdirs import user_data_path

from peatdash.inputs.scenario_file import refuse_newer
from peatdash.messages import InputError, Message
from peatdash.model.scenario import Scenario
from peatdash.work.manifest import Packer, Work, plain, unpack

KEPT_DAYS = 180
_KEPT_TABS = 10
_TOKEN = re.compile("[0-9a-f]{32}")
_DIGEST = re.compile("[0-9a-f]{64}")


def home() -> Path:
    return Path(os.environ.get("PEATDASH_HOME") or user_data_path("peatdash", False)) / "work"


def token(offered: object = None) -> str:
    """`offered` if it is a token, and otherwise a new one."""
    return (
        offered if isinstance(offered, str) and _TOKEN.fullmatch(offered) else secrets.token_hex(16)
    )


def forget_idle() -> None:
    with suppress(OSError):
        for folder in home().iterdir():
            if (
                _DIGEST.fullmatch(folder.name)
                and folder.stat().st_mtime < time.time() - KEPT_DAYS * 86_400
            ):
                shutil.rmtree(folder)


class Shelf:
    """One tab's place in its browser's folder."""

    def __init__(self, secret: str) -> None:
        self.secret, self.tab = secret, token()
        self._folder = home() / sha256(secret.encode()).hexdigest()
        self._packer = Packer()

    def _tabs(self) -> list[Path]:
        """Newest first."""
        return sorted(self._folder.glob("*.json"), key=lambda file: -file.stat().st_mtime_ns)

    def load(self, tab: object) -> tuple[Work, dict[str, Any]] | None:
        """That tab's work and view, or else the browser's latest. Raises `InputError`."""
        file = self._folder / f"{token(tab)}.json"
        try:
            if not (found := [file] if file.is_file() else self._tabs()):
                return None
            data = json.loads((file := found[0]).read_bytes())
            refuse_newer(data["scenario"])
            work = unpack(
                Scenario.check(data["scenario"]),
                data["work"],
                lambda d: (self._folder / d).read_bytes(),
            )
            return work, dict(data["view"])
        except (OSError, ValueError, LookupError, TypeError) as error:
            reasons = error.problems if isinstance(error, InputError) else ()
            raise InputError(Message("saving.not_restored"), *reasons) from None

    def save(self, work: Work, view: dict[str, Any]) -> None:
        """Raises `OSError`. A crash midway leaves the last saved state whole."""
        manifest, files = self._packer.pack(work)
        self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        new = {
            name: content for name, content in files.items() if not (self._folder / name).exists()
        }
        first = not (self._folder / f"{self.tab}.json").exists()
        data = {"scenario": plain(work.scenario), "work": manifest, "view": view}
        for name, content in (new | {f"{self.tab}.json": json.dumps(data).encode()}).items():
            partial = self._folder / f"{token()}.part"
            partial.write_bytes(content)
            partial.replace(self._folder / name)
        if first or new:
            self._tidy()

    def _tidy(self) -> None:
        """Drop the oldest tabs, and any file that no tab names."""
        with suppress(OSError):
            tabs = self._tabs()
            named = {
                d for file in tabs[:_KEPT_TABS] for d in _DIGEST.findall(file.read_text("utf-8"))
            }
            unnamed = (
                f
                for f in self._folder.iterdir()
                if _DIGEST.fullmatch(f.name) and f.name not in named
            )
            for file in (*tabs[_KEPT_TABS:], *unnamed):
                file.unlink()

    def clear(self) -> None:
        shutil.rmtree(self._folder, ignore_errors=True)

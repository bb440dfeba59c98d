"""The subcommands of `peatdash`. Each module has `register(commands)`."""

import argparse
import json
import sys
from collections.abc import Callable, Iterable
from typing import Any

from peatdash.text import LANGUAGES, Say


def add_command(
    commands: Any, name: str, summary: str, action: Callable[[argparse.Namespace], None]
) -> argparse.ArgumentParser:
    parser: argparse.ArgumentParser = commands.add_parser(name, help=summary, description=summary)
    parser.add_argument("--lang", choices=LANGUAGES, default="en", help="language of the wording")
    parser.set_defaults(action=action)
    return parser


def print_json(data: Any) -> None:
    print(json.dumps(data, indent=2, allow_nan=False))


def print_notes(notes: Iterable[str], say: Say) -> None:
    for note in notes:
        print(f"{say('word.note')}: {note}", file=sys.stderr)

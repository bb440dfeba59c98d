"""`peatdash run` and `peatdash example`."""

import argparse
from typing import Any

from peatdash import api
from peatdash.commands import add_command, print_json, print_notes
from peatdash.io import scenario_file
from peatdash.model import units
from peatdash.text import SPECIES, Say


def register(commands: Any) -> None:
    parser = add_command(commands, "run", "Compute a scenario file.", _run)
    parser.add_argument("file", metavar="FILE")
    parser.add_argument("--format", choices=("text", "json", "csv"), default="text")
    parser.add_argument("--species", choices=SPECIES, default="co2", help="t CO2 or t C, in text")
    parser.add_argument("--draws", type=int, metavar="N", help="add 90%% intervals from N draws")
    parser.add_argument("--full", action="store_true", help="the slow extras, for a large unit too")

    parser = add_command(commands, "example", "Print a bundled unit as a scenario file.", _example)
    parser.add_argument("unit", nargs="?", choices=units.bundled(), default=units.OPENING)


def _run(args: argparse.Namespace) -> None:
    result = api.run(
        args.file, language=args.lang, species=args.species, draws=args.draws, full=args.full
    )
    if args.format == "json":
        print_json(result.to_dict())
    else:
        print(result.to_csv() if args.format == "csv" else result.to_text(), end="")
    print_notes(result.notes, Say(args.lang))


def _example(args: argparse.Namespace) -> None:
    print(scenario_file.dumps(units.bundled()[args.unit].scenario(args.lang)), end="")

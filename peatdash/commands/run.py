"""`peatdash run` and `peatdash example`."""

import argparse
from typing import Any

from peatdash import api
from peatdash.commands import add_command, print_json, print_notes
from peatdash.commands.table_flags import add_table_flags, naming_flags, reading_from
from peatdash.inputs import scenario_file
from peatdash.model import units
from peatdash.text import SPECIES, Say, numbers


def register(commands: Any) -> None:
    parser = add_command(commands, "run", "Compute a scenario file or a table of strata.", _run)
    parser.add_argument("--format", choices=("text", "json", "csv"), default="text")
    parser.add_argument("--draws", type=int, metavar="N", help="add 90%% intervals from N draws")
    parser.add_argument("--full", action="store_true", help="the slow extras, for a large unit too")
    add_scenario_flags(parser)

    parser = add_command(commands, "example", "Print a bundled unit as a scenario file.", _example)
    parser.add_argument("unit", nargs="?", choices=units.bundled(), default=units.OPENING)


def number(text: str) -> float:
    """Named for argparse, which says "invalid number value"."""
    return numbers.parse(text)


def add_scenario_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help=".toml, .peatdash, or a table: CSV, xlsx, xls or ods")
    add("--species", choices=SPECIES, default="co2", help="t CO2 or t C, in the wording")
    add("--start-year", type=int, metavar="YEAR", help="a table's default: this year")
    add("--years", type=int, metavar="N", help="how many years to project")
    add("--target-m", type=number, metavar="M", help="water-table target, as a depth")
    add_table_flags(parser)


def scenario_options(args: argparse.Namespace) -> dict[str, Any]:
    given = {key: getattr(args, key) for key in ("start_year", "years", "target_m")}
    return given | {"reading": reading_from(args)}


def _run(args: argparse.Namespace) -> None:
    with naming_flags():
        options = {
            "language": args.lang,
            "species": args.species,
            "draws": args.draws,
            "full": args.full,
        }
        result = api.run(args.file, **options, **scenario_options(args))
    if args.format == "json":
        print_json(result.to_dict())
    else:
        print(result.to_csv() if args.format == "csv" else result.to_text(), end="")
    print_notes(result.notes, Say(args.lang))


def _example(args: argparse.Namespace) -> None:
    print(scenario_file.dumps(units.bundled()[args.unit].scenario(args.lang)), end="")

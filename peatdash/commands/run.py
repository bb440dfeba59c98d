"""`peatdash run` and `peatdash example`."""

import argparse
from typing import Any

from peatdash import api
from peatdash.commands import add_command, print_json, print_notes
from peatdash.commands.table_flags import add_table_flags, naming_flags, reading_from
from peatdash.io import scenario_file
from peatdash.model import units
from peatdash.text import SPECIES, Say, numbers


def register(commands: Any) -> None:
    parser = add_command(commands, "run", "Compute a scenario file or a table of strata.", _run)
    parser.add_argument("file", metavar="FILE", help="TOML, CSV, xlsx, xls or ods")
    parser.add_argument("--format", choices=("text", "json", "csv"), default="text")
    parser.add_argument("--species", choices=SPECIES, default="co2", help="t CO2 or t C, in text")
    parser.add_argument("--draws", type=int, metavar="N", help="add 90%% intervals from N draws")
    parser.add_argument("--full", action="store_true", help="the slow extras, for a large unit too")
    parser.add_argument(
        "--start-year", type=int, metavar="YEAR", help="a table's default: this year"
    )
    parser.add_argument("--years", type=int, metavar="N", help="how many years to project")
    parser.add_argument(
        "--target-m", type=number, metavar="M", help="water-table target, as a depth"
    )
    add_table_flags(parser)

    parser = add_command(commands, "example", "Print a bundled unit as a scenario file.", _example)
    parser.add_argument("unit", nargs="?", choices=units.bundled(), default=units.OPENING)


def number(text: str) -> float:
    return numbers.parse(text)


def _run(args: argparse.Namespace) -> None:
    with naming_flags():
        result = api.run(
            args.file,
            language=args.lang,
            species=args.species,
            draws=args.draws,
            full=args.full,
            start_year=args.start_year,
            years=args.years,
            target_m=args.target_m,
            reading=reading_from(args),
        )
    if args.format == "json":
        print_json(result.to_dict())
    else:
        print(result.to_csv() if args.format == "csv" else result.to_text(), end="")
    print_notes(result.notes, Say(args.lang))


def _example(args: argparse.Namespace) -> None:
    print(scenario_file.dumps(units.bundled()[args.unit].scenario(args.lang)), end="")

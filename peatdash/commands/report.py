"""`peatdash report`."""

import argparse
from pathlib import Path
from typing import Any

from peatdash import api
from peatdash.commands import add_command, print_notes, write_file
from peatdash.commands.run import add_scenario_flags, scenario_options
from peatdash.commands.table_flags import naming_flags
from peatdash.messages import InputError, Message
from peatdash.reports import documents
from peatdash.text import Say


def register(commands: Any) -> None:
    parser = add_command(commands, "report", "Write the PDF brief or the workbook.", _report)
    parser.add_argument("--out", metavar="X.pdf|X.xlsx", required=True)
    add_scenario_flags(parser)


def _report(args: argparse.Namespace) -> None:
    suffix, say = Path(args.out).suffix.lower(), Say(args.lang, args.species)
    if suffix not in documents.KINDS.values():
        raise InputError(Message("report.suffix")).at(args.out)
    with naming_flags():
        scenario, notes, layers = api.open_source(args.file, **scenario_options(args))
    landscape = layers.landscape() if layers and suffix == documents.KINDS["brief"] else None
    if landscape and scenario.unit not in landscape.units:
        landscape = None
    write_file(args.out, documents.write(suffix, scenario, say, landscape))
    print_notes((note.worded(say) for note in notes), say)

"""`peatdash cores`, `peatdash dipwells` and the other summaries of field data."""

import argparse
from functools import partial
from itertools import islice
from pathlib import Path

from peatdash import field
from peatdash.commands import (
    Commands,
    add_command,
    print_account,
    print_json,
    print_notes,
    print_text,
    write_file,
)
from peatdash.commands.table_flags import add_table_flags, how_to_skip, naming_flags, reading_from
from peatdash.field import planner, report
from peatdash.field.kind import Analysis, Context, FieldKind, Option, flag_of, set_aside
from peatdash.formats import tables
from peatdash.formats.decoding import Upload, read_bytes
from peatdash.messages import InputError, Message, Question
from peatdash.present import left_out
from peatdash.present.exhibits import Bars, Table
from peatdash.present.headline import Headline
from peatdash.reports.plain_text import exhibit_text
from peatdash.science.gases import GWP_SETS
from peatdash.text import SPECIES, Say, numbers

_LISTED = 20  # rows left out that the notes name


def register(commands: Commands, wanted: str) -> None:
    """Only the `wanted` command gets its flags, as loading a kind loads its libraries."""
    say = Say()
    for name in field.KINDS:
        summary = say(f"field.command.{name}")
        parser = add_command(commands, name, summary, partial(_summarise, name))
        if name == wanted:
            _add_common_flags(parser)
            for option in field.kind(name).options:
                _add_option(parser, option, say(f"{name}.option.{option.key}"))
            add_table_flags(parser)


def _add_common_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE")
    add("--format", choices=("text", "json"), default="text")
    add("--species", choices=SPECIES, default="co2", help="t CO2 or t C, in text")
    add("--gwp", choices=GWP_SETS, default=Context().gwp)
    add(
        "--precision",
        type=numbers.parse,
        default=planner.PRECISION.default,
        metavar="PERCENT",
        help="to plan a sample for",
    )
    add("--left-out", metavar="FILE.csv", help="write every row left out, and why")


def _add_option(parser: argparse.ArgumentParser, option: Option, label: str) -> None:
    text = label.replace("%", "%%")
    if option.default is not None:
        text += f" (default: {option.default})"
    flag = flag_of(option.key)
    dest = f"option_{option.key}"
    if option.choices:
        parser.add_argument(flag, dest=dest, help=text, choices=option.choices)
    else:
        parser.add_argument(flag, dest=dest, help=text, type=numbers.parse, metavar="N")


def _analysed(kind: FieldKind, args: argparse.Namespace) -> tuple[tables.InputTable, Analysis]:
    try:
        upload = Upload(args.file, read_bytes(Path(args.file), tables.LIMIT_MB))
    except InputError as error:
        raise error.at(args.file) from None
    given = {}
    for option in kind.options:
        try:
            given[option.key] = option.checked(getattr(args, f"option_{option.key}"))
        except InputError as error:
            raise error.at(flag_of(option.key)) from None
    with naming_flags():
        table = tables.read_table(upload, kind.columns, reading_from(args), kind.rules)
        try:
            return table, kind.run(table, given, Context(gwp=args.gwp))
        except Question as question:
            if question.option not in given:
                raise
            value = "|".join(question.choices) if question.choices else "N"
            flag = f"{flag_of(question.option)} {value}"
            raise InputError(*question.problems, Message("landscape.use_flag", flag=flag)) from None


def _summarise(name: str, args: argparse.Namespace) -> None:
    say = Say(args.lang, args.species)
    planner.PRECISION.checked(args.precision)
    precision = args.precision / 100
    kind = field.kind(name)
    table, analysis = _analysed(kind, args)
    understood = tables.account(table, kind.columns, set_aside(analysis))
    understood += how_to_skip(understood)
    print_account((line.worded(say) for line in understood), say)
    answer = analysis.headline(say)
    notes = [*(note.worded(say) for note in table.notes), *answer.caveats]
    if args.left_out:
        write_file(args.left_out, left_out.csv(table, analysis.left_out, say))
    if args.format == "json":
        print_json(
            analysis.as_dict() | report.common(table, analysis, precision, say) | {"notes": notes}
        )
    else:
        print_text(_as_text(analysis, answer, precision, say))
    print_notes([*notes, *_rows_left_out(table, analysis, say)], say)


def _as_text(analysis: Analysis, answer: Headline, precision: float, say: Say) -> str:
    blocks = ["\n".join([answer.sentence, *answer.details])]
    for exhibit in analysis.exhibits(say):
        if isinstance(exhibit, Table | Bars):
            blocks.append(exhibit_text(exhibit, say, notes=True, most=100))
    if analysis.spread:
        plan = planner.plan(analysis.spread, precision, planner.CONFIDENCE, say)
        blocks.append(" ".join(plan.lines))
    return "\n\n".join(blocks)


def _rows_left_out(table: tables.InputTable, analysis: Analysis, say: Say) -> list[str]:
    rows = [
        say("field.row_left_out", row=row, reason=why)
        for row, _, why in islice(table.left_out(analysis.left_out), _LISTED)
    ]
    more = report.count_left_out(table, analysis) - _LISTED
    if more > 0:
        rows.append(say("field.more_left_out", count=more))
    return rows

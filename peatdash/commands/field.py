"""`peatdash cores`, `peatdash dipwells` and the other summaries of field data."""

import argparse
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

from peatdash import field
from peatdash.commands import add_command, print_json, print_notes, write_file
from peatdash.commands.table_flags import add_table_flags, naming_flags, reading_from
from peatdash.field import planner, report
from peatdash.field.kind import Context, FieldKind
from peatdash.formats import tables
from peatdash.formats.decoding import Upload, read_bytes
from peatdash.messages import InputError, Message, Question
from peatdash.present.exhibits import Bars, Table
from peatdash.reports.plain_text import exhibit_text
from peatdash.science.gases import GWP_SETS
from peatdash.text import SPECIES, Say, numbers

_LISTED = 20  # rows left out that the notes name


def _flag(key: str) -> str:
    return f"--{key.replace('_', '-')}"


def register(commands: Any, wanted: str) -> None:
    """Only the `wanted` command gets its flags, as loading a kind loads its libraries."""
    say = Say()
    for name in field.KINDS:
        parser = add_command(
            commands, name, say(f"field.command.{name}"), partial(_summarise, name)
        )
        if name != wanted:
            continue
        parser.add_argument("file", metavar="FILE")
        parser.add_argument("--format", choices=("text", "json"), default="text")
        parser.add_argument(
            "--species", choices=SPECIES, default="co2", help="t CO2 or t C, in text"
        )
        parser.add_argument("--gwp", choices=GWP_SETS, default=Context().gwp)
        parser.add_argument(
            "--precision",
            type=numbers.parse,
            default=10,
            metavar="PERCENT",
            help="to plan a sample for",
        )
        parser.add_argument(
            "--left-out", metavar="FILE.csv", help="write every row left out, and why"
        )
        for option in field.kind(name).options:
            text = say(f"{name}.option.{option.key}").replace("%", "%%")
            text += f" (default: {option.default})" * (option.default is not None)
            kind: dict[str, Any] = (
                {"choices": option.choices}
                if option.choices
                else {"type": numbers.parse, "metavar": "N"}
            )
            parser.add_argument(_flag(option.key), dest=f"option_{option.key}", help=text, **kind)
        add_table_flags(parser)


def _analysed(kind: FieldKind, args: argparse.Namespace) -> tuple[tables.InputTable, Any]:
    try:
        upload = Upload(args.file, read_bytes(Path(args.file), tables.LIMIT_MB))
    except InputError as error:
        raise error.at(args.file) from None
    given = {}
    for option in kind.options:
        try:
            given[option.key] = option.checked(getattr(args, f"option_{option.key}"))
        except InputError as error:
            raise error.at(_flag(option.key)) from None
    with naming_flags():
        table = tables.read_table(upload, kind.columns, reading_from(args), kind.rules)
        try:
            return table, kind.run(table, given, Context(gwp=args.gwp))
        except Question as question:
            if question.option not in given:
                raise
            flag = f"{_flag(question.option)} {'|'.join(question.choices) or 'N'}"
            raise InputError(*question.problems, Message("landscape.use_flag", flag=flag)) from None


def _summarise(name: str, args: argparse.Namespace) -> None:
    say, precision = Say(args.lang, args.species), planner.PRECISION.checked(args.precision) / 100
    table, analysis = _analysed(field.kind(name), args)
    answer = analysis.headline(say)
    notes = [*(note.worded(say) for note in table.notes), *answer.caveats]
    if args.left_out:
        write_file(args.left_out, report.left_out_csv(table, analysis, say))
    if args.format == "json":
        print_json(
            analysis.as_dict() | report.common(table, analysis, precision, say) | {"notes": notes}
        )
    else:
        blocks = ["\n".join([answer.sentence, *answer.details])]
        shown = (each for each in analysis.exhibits(say) if isinstance(each, Table | Bars))
        blocks += [exhibit_text(each, say, notes=True, most=100) for each in shown]
        if analysis.spread:
            blocks.append(" ".join(planner.plan(analysis.spread, precision, 0.95, say).lines))
        print(*blocks, sep="\n\n")
    rows = [
        say("field.row_left_out", row=row, reason=why)
        for row, _, why in islice(report.left_out(table, analysis), _LISTED)
    ]
    if (more := report.count_left_out(table, analysis) - _LISTED) > 0:
        rows.append(say("field.more_left_out", count=more))
    print_notes([*notes, *rows], say)

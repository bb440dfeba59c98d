"""`peatdash landscape`: from GIS layers to a scenario file."""

import argparse
import sys
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

from peatdash.commands import add_command, print_json, print_notes, write_file
from peatdash.commands.table_flags import add_table_flags, naming_flags, reading_from
from peatdash.inputs import scenario_file
from peatdash.inputs.workspace import Workspace
from peatdash.messages import InputError, Message, Question, nearest
from peatdash.model.landscape.choices import COVERS, DEPTH_UNITS, PURPOSES, ROLES, WHOLE, Choices
from peatdash.model.outcome import Outcome
from peatdash.model.scenario import Scenario
from peatdash.present.headline import headline
from peatdash.reports.csv_out import exhibit_csv
from peatdash.reports.plain_text import exhibit_text
from peatdash.text import Say, numbers

if TYPE_CHECKING:
    from peatdash.model.landscape.landscape import Landscape

_HOTSPOTS = "hotspots-"  # leads the flags for reading that table
_FLAG_OF = {"land_cover": "--cover D", "depth_unit": "--depth-unit m|cm|classes"}
_FLAG_OF |= {
    "classes": "--class ENTRY=D",
    "depth_classes": "--depth-class CLASS=1.5|not_peat|unknown",
}


def register(commands: Any) -> None:
    parser = add_command(commands, "landscape", "Build strata from GIS layers.", _landscape)
    add = parser.add_argument
    about = {
        "boundary": "units, such as KHG or concessions",
        "land_cover": "polygons with KLHK codes or names, or another legend",
        "canals": "lines",
        "peat": "peat extent, with or without a depth field",
        "depth": "peat depth as a GeoTIFF",
        "dams": "existing dams",
        "burns": "burn scars with a year or date",
    }
    for role in ROLES:
        add(f"--{role.replace('_', '-')}", metavar="FILE", help=about[role])
    add("--hotspots", metavar="FILE", help="a FIRMS or SiPongi table; prints what it suggests")
    add_table_flags(parser, _HOTSPOTS)
    add("--out", metavar="S.toml", required=True, help="the scenario file to write")
    add(
        "--export",
        metavar="FILE",
        action="append",
        default=[],
        help="results as .gpkg, .geojson or .csv",
    )
    add("--format", choices=("text", "json"), default="text")
    add("--unit", metavar="NAME", help="write this unit alone")
    pairs: dict[str, Any] = {"action": "append", "default": [], "type": _pair}
    add("--field", metavar="PURPOSE=NAME", help=f"purposes: {', '.join(PURPOSES)}", **pairs)
    add("--crs", metavar="ROLE=EPSG", help="such as land_cover=EPSG:32647", **pairs)
    add("--layer", metavar="ROLE=NAME", help="for a file with several layers", **pairs)
    add(
        "--class",
        dest="classes",
        metavar="ENTRY=CLASS",
        help=f"classes: {', '.join(COVERS)}",
        **pairs,
    )
    add("--depth-unit", choices=DEPTH_UNITS)
    add("--depth-class", metavar="CLASS=METRES", help="or not_peat, or unknown", **pairs)
    add("--cover", choices=COVERS[:-1], help="one class for all, with no land-cover layer")
    add("--spacing-m", type=float, help="one canal spacing for all, with no canal layer")
    add("--drained-year", type=int)
    add("--block", metavar="N", type=int, nargs="+", help="block only these canals, by number")
    add("--cell-m", type=float, help="distance between sample points (default: 30, or to fit)")
    add("--start-year", type=int, default=date.today().year, help="default: this year")
    add("--years", type=int, default=30)
    add("--target-m", type=float, help="water-table target, below the surface")


def _pair(text: str) -> tuple[str, str]:
    key, sign, value = text.rpartition("=")
    if not sign:
        raise argparse.ArgumentTypeError(f"write NAME=VALUE, not {text!r}")
    return key.strip(), value.strip()


def _keyed(flag: str, pairs: list[tuple[str, str]], known: Any) -> dict[str, str]:
    table = {key.replace("-", "_"): value for key, value in pairs}
    for key in table.keys() - set(known):
        raise InputError(Message("problem.unknown_key", nearest=nearest(key, known))).at(
            f"{flag} {key}"
        )
    return table


def _depth(text: str) -> float | str:
    try:
        return numbers.parse(text)
    except ValueError:
        return text


def _workspace(args: argparse.Namespace) -> Workspace:
    from peatdash.formats import gis

    paths = {role: Path(getattr(args, role)) for role in ROLES if getattr(args, role)}
    if "peat" in paths and "depth" not in paths and gis.is_raster(paths["peat"].name):
        paths["depth"] = paths.pop("peat")
    choices = {
        "language": args.lang,
        "crs": _keyed("--crs", args.crs, ROLES),
        "layer": _keyed("--layer", args.layer, ROLES),
        "fields": _keyed("--field", args.field, PURPOSES),
        "classes": dict(args.classes),
        "depth_unit": args.depth_unit or ("classes" if args.depth_class else None),
        "depth_classes": {label: _depth(depth) for label, depth in args.depth_class},
        "land_cover": args.cover,
        "canal_spacing_m": args.spacing_m,
        "drained_year": args.drained_year,
        "blocked": args.block,
        "cell_m": args.cell_m,
    }
    for flag, value, role in (
        ("--cover", args.cover, "land_cover"),
        ("--spacing-m", args.spacing_m, "canals"),
    ):
        if value is not None and role in paths:
            raise InputError(
                Message("landscape.both", flag=flag, layer=f"--{role.replace('_', '-')}")
            )
    return Workspace(
        {role: gis.files_at(path) for role, path in paths.items()}, Choices.check(choices)
    )


def _build(workspace: Workspace, say: Say) -> "Landscape":
    def progress(share: float) -> None:
        if sys.stderr.isatty():
            print(say("landscape.working", share=share), end="\r", file=sys.stderr)

    role = ""
    try:
        for role in workspace.files:
            workspace.read(role)
        return workspace.landscape(progress)
    except Question as question:
        option = question.option
        flag = f"--field {option}=NAME" if option in PURPOSES else _FLAG_OF.get(option)
        flag = flag or f"--{option} {role}={next(iter(question.choices), '…')}"
        raise InputError(*question.problems, Message("landscape.use_flag", flag=flag)) from None


def _unit_key(landscape: "Landscape", name: str | None) -> str:
    keys = {text: key for key, text in landscape.units.items()}
    if name is not None and name not in keys:
        raise InputError(Message("landscape.no_unit", name=name, nearest=nearest(name, keys)))
    return keys[name] if name else WHOLE


def _landscape(args: argparse.Namespace) -> None:
    from peatdash.model.landscape.ranking import Ranking
    from peatdash.present.landscape import tables
    from peatdash.reports import landscape_export

    say = Say(args.lang)
    for path in args.export:
        if Path(path).suffix.lower() not in (".gpkg", ".geojson", ".csv"):
            raise InputError(Message("landscape.export_type")).at(path)
    placeholder = [{"name": "-", "area_ha": 1, "land_cover": "A"}]
    plan = {
        "start_year": args.start_year,
        "years": args.years,
        "project": {"water_table_target_m": args.target_m},
    }
    settings = Scenario.check(plan | {"strata": placeholder})
    landscape = _build(_workspace(args), say)
    known = {canal.number for canal in landscape.survey.canals or ()}
    if missing := sorted(set(args.block or ()) - known):
        raise InputError(Message("landscape.no_canal", numbers=missing))
    scenario = landscape.scenario(_unit_key(landscape, args.unit), settings)
    hints = _hotspot_lines(args, landscape, scenario, say) if args.hotspots else []
    answer, ranking = headline(Outcome(scenario), say), Ranking(landscape, scenario)
    ranked = [tables.units(ranking, say)] * (
        len(landscape.survey.units) > 1 or not ranking.canal_order
    )
    ranked += [tables.canals(ranking, say)] if ranking.canal_order else []
    notes = answer.caveats

    write_file(args.out, scenario_file.dumps(scenario).encode())
    for path in args.export:
        write_file(path, _export(Path(path).suffix.lower(), ranking, ranked[0], notes, say))
    if args.format == "json":
        print_json(landscape_export.summary(ranking))
    else:
        shown = (
            exhibit_text(table, say, notes=True, most=20)
            for table in (tables.areas(scenario, say), *ranked)
        )
        print(answer.sentence, *shown, sep="\n\n")
    print_notes([*notes, *hints], say)


def _export(suffix: str, ranking: Any, table: Any, notes: list[str], say: Say) -> bytes:
    from peatdash.formats import gis
    from peatdash.reports import landscape_export

    if suffix == ".csv":
        return exhibit_csv(table, say, notes)
    layers = landscape_export.layers(ranking, notes)
    return (
        gis.write_geopackage(list(layers.values()))
        if suffix == ".gpkg"
        else gis.write_geojson(layers["land"])
    )


def _hotspot_lines(
    args: argparse.Namespace, landscape: "Landscape", scenario: Scenario, say: Say
) -> list[str]:
    from peatdash.formats import gis
    from peatdash.inputs.hotspots import read_hotspots
    from peatdash.model.landscape.hotspots import hints
    from peatdash.present.landscape.tables import hotspot_sentences

    with naming_flags(_HOTSPOTS):
        spots = read_hotspots(gis.files_at(Path(args.hotspots))[0], reading_from(args, _HOTSPOTS))
    found = hints(spots, landscape, scenario.unit or WHOLE)
    return [
        *(note.worded(say) for note in spots.notes),
        *hotspot_sentences(found, say),
        say("hotspot.weaker"),
    ]

"""The equations and the factor tables, drawn from the same rows that the model computes with."""

from peatdash.formats.csv_text import Cell
from peatdash.present.exhibits import Table
from peatdash.science import ipcc, kfcp
from peatdash.science.factors import Factor, Factors, context_table, factor_rows
from peatdash.text import Say
from peatdash.text.say import catalogue


def equations(f: Factors, say: Say) -> Table:
    def number(value: float) -> str:
        return say.number(value, figures=4)

    def row(name: str, formula: str, source_of: str | None, **values: object) -> list[Cell]:
        source = say.source(factor_rows()[source_of].source) if source_of else say("basis.ours")
        return [
            say(f"equation.{name}.name", **values),
            formula,
            say(f"equation.{name}.valid", **limits),
            source,
        ]

    limits = {
        key.split(".")[1]: row.value for key, row in factor_rows().items() if row.table == "limits"
    }
    rows = []
    for cover in kfcp.CANAL_CLASSES:
        a, b = map(number, kfcp.depth_line(f, cover))
        rows.append(row("depth", f"{a} d + {b}", f"kfcp.depth_slope.{cover}", cover=cover))
    for cover in kfcp.CANAL_CLASSES:
        slope = f"kfcp.distance_slope.{cover}"
        formula = f"{number(f[f'kfcp.distance_intercept.{cover}'])} − {number(f[slope])} ln x"
        rows.append(row("distance", formula, slope, cover=cover))
    rows += [
        row("plantation", f"{number(kfcp.depth_line(f, 'E')[0])} d", "couwenberg.slope"),
        row("spacing", say("equation.spacing.formula"), None),
        row("subsidence", f"{number(kfcp.peat_carbon_tc_ha_m(f))} s", "kfcp.bulk_density"),
        row("fire", f"{number(kfcp.burnt_carbon_tc_ha_m(f))} h", "kfcp.burn_density"),
        row("ipcc_fire", number(ipcc.fire(f)), "ipcc.fuel.wildfire"),
        row("adjusting", f"dd/dt = −(a d + b) / {number(kfcp.peat_carbon_tc_ha_m(f))}", None),
    ]
    head = [say(f"methods.head.{name}") for name in ("equation", "formula", "valid")]
    notes = [say("methods.symbols")]
    return Table(
        "equations", say("methods.equations"), [*head, say("word.source")], rows, notes=notes
    )


def factor_tables(f: Factors, say: Say) -> list[Table]:
    tables: dict[str, list[list[Cell]]] = {}
    for factor in factor_rows().values():
        tables.setdefault(factor.table, []).append(factor_row(factor, f, say))
    head = ["methods.head.factor", "word.value", "word.unit", "methods.head.range"]
    head += ["methods.head.basis", "word.source"]
    order = sorted(tables, key=lambda name: list(catalogue()).index(f"factor_table.{name}"))
    return [
        Table(name, say(f"factor_table.{name}"), list(map(say, head)), tables[name], figures=6)
        for name in order
    ]


def factor_row(factor: Factor, f: Factors, say: Say) -> list[Cell]:
    spread = None
    if factor.low is not None:
        spread = say(f"spread.{factor.spread}", low=factor.low, high=factor.high)
    basis = say(f"basis.{factor.basis}")
    if factor.second_hand:
        basis += f"; {say('basis.second_hand')}"
    if factor.key in f.replaced:
        basis += f". {say('basis.replaced', value=f[factor.key])}"
    label = factor.label[say.language]
    return [label, factor.value, say.measure(factor.unit), spread, basis, say.source(factor.source)]


def burn_depths(say: Say) -> Table:
    """Tables 3 and 4 of Hooijer et al. (2014). A cell that the paper leaves empty stays empty."""
    rows: list[list[Cell]] = [
        [row.pop("distance_m"), *(float(depth) if depth else None for depth in row.values())]
        for row in context_table("burn_depth_by_distance")
    ]
    head = [say("axis.distance"), *(say(f"burn_depths.{n}") for n in ("all", "one", "few", "many"))]
    notes = [say("burn_depths.note")]
    return Table("burn_depths", say("burn_depths.title"), head, rows, notes=notes)


def entries(section: str, say: Say) -> list[tuple[str, str]]:
    """The terms of one section of the catalogue, each with its explanation."""
    keys = [
        key.removesuffix(".term")
        for key in catalogue()
        if key.startswith(f"{section}.") and key.endswith(".term")
    ]
    return [(say(f"{key}.term"), say(f"{key}.text")) for key in keys]

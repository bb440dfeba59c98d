"""The equations and the factor tables, drawn from the same rows that the model computes with."""

from peatdash.formats.csv_text import Cell
from peatdash.present.exhibits import Table
from peatdash.science import dams, ipcc, kfcp
from peatdash.science.factors import Factor, Factors, context_table, factor_rows
from peatdash.text import Say
from peatdash.text.say import catalogue


def equations(f: Factors, say: Say) -> Table:
    limits = {
        key.split(".")[1]: row.value for key, row in factor_rows().items() if row.table == "limits"
    }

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

    rows = []
    for cover in kfcp.CANAL_CLASSES:
        a, b = map(number, kfcp.depth_line(f, cover))
        rows.append(row("depth", f"{a} d + {b}", f"kfcp.depth_slope.{cover}", cover=cover))
    for cover in kfcp.CANAL_CLASSES:
        slope_key = f"kfcp.distance_slope.{cover}"
        intercept = f[f"kfcp.distance_intercept.{cover}"]
        formula = f"{number(intercept)} − {number(f[slope_key])} ln x"
        rows.append(row("distance", formula, slope_key, cover=cover))
    plantation_slope, _ = kfcp.depth_line(f, "E")
    peat_carbon = number(kfcp.peat_carbon_tc_ha_m(f))
    rows += [
        row("plantation", f"{number(plantation_slope)} d", "couwenberg.slope"),
        row("spacing", say("equation.spacing.formula"), None),
        row("subsidence", f"{peat_carbon} s", "kfcp.bulk_density"),
        row("fire", f"{number(kfcp.burnt_carbon_tc_ha_m(f))} h", "kfcp.burn_density"),
        row("ipcc_fire", number(ipcc.fire(f)), "ipcc.fuel.wildfire"),
        row("adjusting", f"dd/dt = −(a d + b) / {peat_carbon}", None),
    ]
    title = say("methods.loss_equations")
    return Table("equations", title, _equations_head(say), rows, notes=[say("methods.symbols")])


def dam_equations(f: Factors, say: Say) -> Table:
    """In the order in which they are applied."""
    lengths = dams.lift_lengths(f, given_m=None)
    values = lengths._asdict() | {
        "near": f["limit.nearest_distance"],
        "below_field": f["dams.canal_below_field"],
        "below_given": f["dams.canal_below_given"],
        "spacing": f["dams.assumed_spacing"],
        "ratio": f["dams.given_length_ratio"],
        "starts": f["dams.methane_starts"],
        "full": f["dams.methane_full"],
        "horizon": f["limit.stock_horizon"],
    }
    rows: list[list[Cell]] = [
        [
            say(f"dam_equation.{name}.name", **values),
            say(f"dam_equation.{name}.formula", **values),
            say(f"dam_equation.{name}.valid", **values),
        ]
        for name in ("canal", "head", "rise", "lift", "ceiling", "methane", "cap")
    ]
    head = _equations_head(say)[:-1]  # they have no source
    notes = [say("methods.dam_symbols")]
    return Table("dam_equations", say("methods.dam_equations"), head, rows, notes=notes)


def _equations_head(say: Say) -> list[str]:
    return [
        say("methods.head.equation"),
        say("methods.head.formula"),
        say("methods.head.valid"),
        say("word.source"),
    ]


def factor_tables(f: Factors, say: Say) -> list[Table]:
    """In the order in which the catalogue lists their titles."""
    tables: dict[str, list[list[Cell]]] = {}
    for factor in factor_rows().values():
        tables.setdefault(factor.table, []).append(factor_row(factor, f, say))
    head = [
        say("methods.head.factor"),
        say("word.value"),
        say("word.unit"),
        say("methods.head.range"),
        say("methods.head.basis"),
        say("word.source"),
    ]
    keys = list(catalogue())
    order = sorted(tables, key=lambda name: keys.index(f"factor_table.{name}"))
    return [
        Table(name, say(f"factor_table.{name}"), head, tables[name], figures=6) for name in order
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
    rows: list[list[Cell]] = []
    for row in context_table("burn_depth_by_distance"):
        distance = row.pop("distance_m")
        depths = [float(depth) if depth else None for depth in row.values()]
        rows.append([distance, *depths])
    head = [
        say("axis.distance"),
        say("burn_depths.all"),
        say("burn_depths.one"),
        say("burn_depths.few"),
        say("burn_depths.many"),
    ]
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

"""The carbon in each core and at the site, with Warren's checks."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from peatdash.field.cores.layers import Layers
from peatdash.field.kind import Context, Offer, Spread
from peatdash.formats import tables
from peatdash.formats.csv_text import Cell
from peatdash.messages import Message
from peatdash.present.exhibits import GREY, KFCP, PEAT, Bar, Bars, Chart, Exhibit, Series, Table
from peatdash.present.headline import Headline
from peatdash.science import kfcp, warren
from peatdash.science.factors import context_table
from peatdash.science.sampling import mean_of
from peatdash.text import Say

_DRAWN = 40  # cores
_NAMED = 8


@dataclass(frozen=True)
class Core:
    name: str
    stock_tc_ha: float
    equation_se_tc_ha: float
    depth_m: float
    reached_base: bool  # whether its total depth is given
    sampled_m: float
    gaps_m: list[tuple[float, float]]
    overlap_m: float
    layers: int
    mineral_layers: int
    suspect_layers: int


class Cores:
    def __init__(
        self, table: tables.InputTable, options: Mapping[str, Any], context: Context
    ) -> None:
        self._f, self._options = context.factors, options
        self._layers = layers = Layers(table, options["interval_unit"])
        self.left_out = layers.left_out
        predicted = warren.carbon_density(self._f, options["equation"], layers.bulk_kg_m3)
        self._predicts = np.isnan(layers.measured_kg_m3)
        self._density = np.where(self._predicts, predicted, layers.measured_kg_m3)
        cores = (
            self._core(name, rows[layers.thickness_m[rows] > 0])
            for name, rows in layers.cores.items()
        )
        self.cores = [core for core in cores if core]
        # A gap is missing, not empty, so such a core would pull the site's mean down.
        self._whole = counted = [core for core in self.cores if not core.gaps_m] or self.cores
        self.stock = mean_of([core.stock_tc_ha for core in counted])
        self.depth = mean_of([core.depth_m for core in counted])
        self.equation_se = float(np.mean([core.equation_se_tc_ha for core in counted]))
        sampled = np.mean([core.sampled_m for core in counted])
        self.density_kg_m3 = float(self.stock.mean / sampled / warren.T_HA_PER_KG_M2)
        both = (
            layers.usable
            & (layers.carbon_fraction > self._f["warren.least_carbon"])
            & (predicted > 0)
        )
        self.checked = int(both.sum())
        self.bias = (
            float(predicted[both].sum() / layers.measured_kg_m3[both].sum() - 1)
            if self.checked
            else None
        )

    def _core(self, name: str, rows: np.ndarray) -> Core | None:
        if not len(rows):
            return None
        layers, f, predicted = self._layers, self._f, rows[self._predicts[rows]]
        total = layers.total_m[name]
        return Core(
            name=name,
            stock_tc_ha=float(
                self._density[rows] @ layers.thickness_m[rows] * warren.T_HA_PER_KG_M2
            ),
            equation_se_tc_ha=warren.stock_error_tc_ha(
                self._options["equation"],
                layers.bulk_kg_m3[predicted],
                layers.thickness_m[predicted],
            ),
            depth_m=total or float(layers.bottom_m[rows].max()),
            reached_base=total is not None,
            sampled_m=float(layers.thickness_m[rows].sum()),
            gaps_m=layers.gaps[name],
            overlap_m=layers.overlaps_m[name],
            layers=len(rows),
            mineral_layers=int((layers.carbon_fraction[rows] <= f["warren.least_carbon"]).sum()),
            suspect_layers=int(
                (layers.bulk_kg_m3[predicted] > 1000 * f["warren.suspect_density"]).sum()
            ),
        )

    @property
    def offers(self) -> list[Offer]:
        basis = Message("cores.basis", count=self.stock.n)
        doubt = None if all(core.reached_base for core in self.cores) else Message("cores.no_base")
        return [
            Offer("peat_depth_m", self.depth.mean, basis, doubt),
            Offer("carbon_density_kg_m3", self.density_kg_m3, basis),
        ]

    @property
    def spread(self) -> Spread | None:
        return (
            Spread(self.stock.mean, self.stock.sd, self.stock.n, Message("cores.plural"))
            if self.stock.sd
            else None
        )

    def as_dict(self) -> dict[str, Any]:
        area = self._options["area_ha"]
        return {
            "cores": [asdict(core) for core in self.cores],
            "site": {
                "stock_tc_ha": self.stock.mean,
                "stock_se_tc_ha": self.stock.se,
                "equation_se_tc_ha": self.equation_se,
                "depth_m": self.depth.mean,
                "depth_se_m": self.depth.se,
                "carbon_density_kg_m3": self.density_kg_m3,
                "stock_tc": area and area * self.stock.mean,
            },
            "equation": {
                "name": self._options["equation"],
                "samples_checked": self.checked,
                "bias": self.bias,
            },
        }

    def headline(self, say: Say) -> Headline:
        stock, equation = self.stock, say(f"cores.choice.equation.{self._options['equation']}")
        if stock.se is None:
            sentence = say("cores.one", stock=stock.mean, depth=round(self.depth.mean, 2))
        else:
            values = {
                "mean": say.carbon(stock.mean),
                "se": say.number(say.carbon(stock.se), figures=2),
                "unit": say.unit("t_ha"),
            }
            sentence = say(
                "cores.sentence", count=stock.n, depth=round(self.depth.mean, 2), **values
            )
        details = [
            say(
                "cores.density",
                density=self.density_kg_m3,
                kfcp=kfcp.peat_carbon_tc_ha_m(self._f) / warren.T_HA_PER_KG_M2,
            )
        ]
        if area := self._options["area_ha"]:
            details.append(say("cores.whole", area=float(area), mass=area * stock.mean))
        if self.equation_se:
            count = int((self._predicts & (self._layers.thickness_m > 0)).sum())
            details.append(
                say("cores.predicted", count=count, equation=equation, se=self.equation_se)
            )
        if self.bias is not None:
            side = "above" if self.bias >= 0 else "below"
            details.append(
                say(
                    f"cores.bias_{side}", count=self.checked, equation=equation, bias=abs(self.bias)
                )
            )
        caveats = [note.worded(say) for note in self._layers.notes]
        limits = {
            "least": self._f["warren.least_carbon"],
            "dense": self._f["warren.suspect_density"],
        }
        for key in ("mineral_layers", "suspect_layers", "gaps_m", "overlap_m"):
            if names := [core.name for core in self.cores if getattr(core, key)]:
                caveats.append(
                    say(
                        f"cores.flag.{key}",
                        names=names[:_NAMED] + ["…"] * (len(names) > _NAMED),
                        **limits,
                    )
                )
        caveats += [say("cores.only_whole")] * (len(self._whole) < len(self.cores))
        caveats += [say("cores.no_base")] * (not all(core.reached_base for core in self.cores))
        return Headline(sentence, details, caveats)

    def exhibits(self, say: Say) -> list[Exhibit]:
        return [self._profile(say), self._comparison(say), self._table(say)]

    def _profile(self, say: Say) -> Chart:
        layers, series = self._layers, []
        depths = np.linspace(0, layers.bottom_m[layers.thickness_m > 0].max(), 201)[:-1]
        sums, counts = np.zeros((2, len(depths)))
        for core in self.cores:
            rows = layers.cores[core.name]
            rows = rows[layers.thickness_m[rows] > 0]
            rows = rows[np.argsort(layers.top_m[rows])]
            within = (depths >= layers.top_m[rows, None]) & (depths < layers.bottom_m[rows, None])
            sums, counts = sums + self._density[rows] @ within, counts + within.sum(axis=0)
            ends = np.column_stack([layers.top_m[rows], layers.bottom_m[rows]]).ravel()
            series.append(Series(core.name, np.repeat(self._density[rows], 2), ends, GREY, "thin"))
        mean = Series(
            say("cores.mean"), sums[counts > 0] / counts[counts > 0], depths[counts > 0], PEAT
        )
        axes, notes = (
            (say("cores.axis.density"), say("cores.axis.depth")),
            [say("cores.profile_note", most=_DRAWN)],
        )
        return Chart(
            "core_profile",
            say("cores.profile"),
            *axes,
            [*series[:_DRAWN], mean],
            downward=True,
            notes=notes,
        )

    def _comparison(self, say: Say) -> Bars:
        def bar(name: str, depth: float, mean: float, se: float | None, own: bool) -> Bar:
            ends = [say.carbon(mean + side * se) for side in (-1, 1)] if se else None
            return Bar(
                name,
                say.carbon(mean),
                PEAT if own else KFCP,
                ends,
                say.value(round(depth, 2), "m"),
                own,
            )

        bars = [bar(say("cores.yours"), self.depth.mean, self.stock.mean, self.stock.se, True)]
        for site in context_table("warren_sites"):
            depth, mean, se = (float(site[key]) for key in ("depth_m", "predicted", "predicted_se"))
            bars.append(bar(site["site"], depth, mean, se, False))
        bars.sort(key=lambda each: -(each.value or 0))
        return Bars(
            "warren_sites",
            say("cores.comparison"),
            say.unit("t_ha"),
            bars,
            notes=[say("cores.comparison_note")],
        )

    def _table(self, say: Say) -> Table:
        rows: list[list[Cell]] = []
        for core in self.cores:
            gaps = "; ".join(
                f"{say.number(top)}–{say.value(round(bottom, 2), 'm')}"
                for top, bottom in core.gaps_m
            )
            flagged = core.mineral_layers + core.suspect_layers
            rows.append(
                [
                    core.name,
                    core.depth_m,
                    core.layers,
                    say.carbon(core.stock_tc_ha),
                    flagged,
                    gaps or None,
                ]
            )
        head = [
            say(f"cores.head.{name}", unit=say.unit("t_ha"))
            for name in ("core", "depth", "layers", "stock", "mineral", "gaps")
        ]
        return Table("cores", say("cores.each"), head, rows, figures=4)

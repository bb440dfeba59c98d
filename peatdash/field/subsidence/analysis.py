"""From a table of pole readings to the result, its checks and its offer to the scenario."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from peatdash.field import series
from peatdash.field.kind import Context, Offer, Options, Spread
from peatdash.field.subsidence import charts
from peatdash.field.subsidence.carbon import Carbon, carbon
from peatdash.field.subsidence.poles import Pole, read_poles
from peatdash.formats.tables import InputTable
from peatdash.formats.tables.result import Fault
from peatdash.messages import InputError, Message
from peatdash.present.exhibits import Exhibit
from peatdash.present.headline import Headline
from peatdash.science.factors import Factors
from peatdash.science.sampling import Mean, mean_of
from peatdash.text import Say

_MOST_TC_HA_YR = 500  # that a stratum accepts


def analyse(table: InputTable, options: Options, context: Context) -> "Subsidence":
    f = context.factors
    month = _wet_month(options)
    season = _wet_season(month, f)
    if table.layout.only_years:  # whose dates all share a month that the reader made up
        month, season = table["date"][0].item().month, Message("subsidence.no_season")
    poles, found = read_poles(table, options, month, f)
    rate = None
    factor = None
    if rated := [(pole.record, pole.rate) for pole in poles if pole.rate]:
        rate = mean_of([each.m_yr for _, each in rated])
        first_day = min(record.days[each.used][0] for record, each in rated)
        first_year = int(series.iso(first_day)[:4])
        factor = carbon(rate.mean, first_year, options, f)
    notes = [season, *found.notes]
    return Subsidence(
        poles,
        rate,
        carbon=factor,
        f=f,
        left_out=found.faults,
        notes=notes,
        doubts=found.doubts,
        unused_columns=found.unused_columns(),
        taken_up=found.taken_up(),
    )


def _wet_month(options: Options) -> int:
    month = options.number("wet_month")
    if month is None or month != int(month):
        raise InputError(Message("subsidence.whole_month"))
    return int(month)


def _wet_season(month: int, f: Factors) -> Message:
    reach = int(f["poles.wet_months"])
    start = (month - 1 - reach) % 12 + 1
    end = (month - 1 + reach) % 12 + 1
    return Message("subsidence.wet_season", start=start, end=end)


@dataclass(frozen=True)
class Subsidence:
    poles: Sequence[Pole]
    rate: Mean | None  # in metres a year, over the poles that have one
    carbon: Carbon | None
    f: Factors
    left_out: Sequence[Fault]
    notes: Sequence[Message]
    doubts: Sequence[Message] = ()
    unused_columns: Sequence[str] = ()
    taken_up: Mapping[str, str] = field(default_factory=dict)

    @property
    def tc_ha_m(self) -> float | None:
        return self.carbon.tc_ha_m if self.carbon else None

    @property
    def period(self) -> dict[str, str]:
        """Of the poles that have a rate, if any has."""
        records = [pole.record for pole in self.poles if pole.rate]
        if not records:
            records = [pole.record for pole in self.poles]
        return series.first_and_last(records)

    @property
    def offers(self) -> Sequence[Offer]:
        if not (self.rate and self.tc_ha_m):
            return []
        loss = self.rate.mean * self.tc_ha_m
        if loss > _MOST_TC_HA_YR:
            return []
        values = {"count": self.rate.n, "rate": self.rate.mean * 100, **self.period}
        basis = Message("subsidence.basis", factor=round(self.tc_ha_m, 1), **values)
        doubt = series.joined(list(self._doubts()))
        return [Offer("measured_loss_tc_ha_yr", loss, basis, doubt, covers="CDE")]

    @property
    def spread(self) -> Spread | None:
        if self.rate is None or self.rate.sd is None:
            return None
        return Spread(self.rate.mean, self.rate.sd, self.rate.n, Message("subsidence.places"))

    def as_dict(self) -> dict[str, object]:
        mean, sd, se, count = self.rate if self.rate else (None, None, None, 0)

        def times(value: float | None, factor: float | None) -> float | None:
            return None if value is None or factor is None else value * factor

        return {
            "rate_cm_yr": times(mean, 100),
            "se_cm_yr": times(se, 100),
            "sd_cm_yr": times(sd, 100),
            "poles_with_rate": count,
            **self.period,
            "carbon_tc_ha_m": self.tc_ha_m,
            "loss_tc_ha_yr": times(mean, self.tc_ha_m),
            "loss_se_tc_ha_yr": times(se, self.tc_ha_m),
            "poles": [pole.as_dict(self.tc_ha_m) for pole in self.poles],
        }

    def headline(self, say: Say) -> Headline:
        caveats = [*self._doubts(), *self._cautions(), *self.notes]
        worded = [each.worded(say) for each in caveats]
        if not (self.rate and self.carbon):
            return Headline(
                say("subsidence.no_rate", years=self.f["poles.least_years"]), [], worded
            )
        rate = series.with_error(self.rate._replace(mean=abs(self.rate.mean)), 100, say)
        sentence = say("subsidence.rose" if self.rate.mean < 0 else "subsidence.sank", rate=rate)
        if self.tc_ha_m:
            loss = series.with_error(self.rate, say.carbon(self.tc_ha_m), say)
            sentence += " " + say("subsidence.loss", loss=loss, unit=say.unit("t_ha_yr"))
        key = "subsidence.from_poles" if self.rate.n > 1 else "subsidence.from_one"
        source = say(key, count=self.rate.n, **self.period)
        return Headline(sentence, [source, self.carbon.basis.worded(say)], worded)

    def exhibits(self, say: Say) -> list[Exhibit]:
        return [charts.trend(self.poles, say), charts.table(self.poles, self.tc_ha_m, say)]

    def _flag(self, flag: str, **values: object) -> Iterator[Message]:
        if names := [pole.record.name for pole in self.poles if flag in pole.flags]:
            counts = {"count": len(names), "total": len(self.poles)}
            yield Message(f"subsidence.check.{flag}", names=series.some(names), **counts, **values)

    def _doubts(self) -> Iterator[Message]:
        yield from self.doubts
        yield from self._flag("step", size=self.f["poles.step"])
        stepless = [pole.stepless_rate.m_yr for pole in self.poles if pole.stepless_rate]
        if stepless and any("step" in pole.flags for pole in self.poles):
            yield Message("subsidence.without_steps", rate=mean_of(stepless).mean * 100)
        yield from self._flag("brief", years=self.f["poles.advised_years"])
        yield from self._flag("jump", size=self.f["poles.jump"])
        yield from self._flag("fast", rate=self.f["poles.fast"])

    def _cautions(self) -> Iterator[Message]:
        least = self.f["poles.least_years"]
        yield from self._flag("too_short", years=least)
        yield from self._flag("no_pair", years=least, days=self.f["poles.pair_days"])
        yield from self._flag("rising")
        yield from self._flag("reset")
        if self.rate and 0 < self.rate.mean * 100 < self.f["poles.slow"]:
            yield Message("subsidence.slow", rate=self.f["poles.slow"])
        if self.carbon:
            yield from self.carbon.cautions

"""The dead-wood result as a headline, exhibits and an offer to the scenario."""

from peatdash.field.deadwood.result import TRANSECTS, DeadWoodStock
from peatdash.field.kind import Offer, Spread
from peatdash.field.survey.means import amount, spread_of
from peatdash.formats.tables.result import Fault
from peatdash.messages import Message
from peatdash.present.exhibits import INK, PEAT, Bar, Bars, Exhibit, Table
from peatdash.present.headline import Headline
from peatdash.text import Say


class DeadWood(DeadWoodStock):
    @property
    def left_out(self) -> list[Fault]:
        return self.sieve.faults

    @property
    def offers(self) -> list[Offer]:
        basis = Message("deadwood.basis", count=self.mean.n)
        return [self.flags.offer("dead_wood_tc_ha", self.mean, basis)]

    @property
    def spread(self) -> Spread | None:
        return spread_of(self.mean, TRANSECTS)

    def headline(self, say: Say) -> Headline:
        sentence = say("deadwood.sentence", amount=amount(self.mean, TRANSECTS, say))
        parts = say("deadwood.parts", volume=float(self.m3_ha.mean()), mass=float(self.t_ha.mean()))
        return Headline(sentence, [parts, self.sieve.tally.worded(say)], self.flags.worded(say))

    def exhibits(self, say: Say) -> list[Exhibit]:
        unit = say.unit("t_ha")
        names = self.transects.names
        carbon = say.carbon(self.tc_ha).tolist()
        bars = [Bar(name, value, PEAT) for name, value in zip(names, carbon, strict=True)]
        bars.append(Bar(say("survey.mean"), say.carbon(self.mean.mean), INK, strong=True))
        head = [
            say("deadwood.column.transect"),
            say("deadwood.show.volume"),
            say("survey.dry_mass"),
            say("survey.carbon", unit=unit),
        ]
        rows = list(zip(names, self.m3_ha.tolist(), self.t_ha.tolist(), carbon, strict=True))
        return [
            Bars("dead_wood", say("deadwood.show.carbon"), unit, bars),
            Table("dead_wood_transects", say("deadwood.show.each"), head, rows),
        ]

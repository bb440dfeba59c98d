"""The litter result as a headline, an exhibit and an offer to the scenario."""

from peatdash.field.kind import Offer, Spread
from peatdash.field.litter.result import QUADRATS, LitterStock
from peatdash.field.survey.means import amount, spread_of
from peatdash.formats.tables.result import Fault
from peatdash.messages import Message
from peatdash.present.exhibits import INK, PEAT, PROJECT, Bar, Bars, Exhibit
from peatdash.present.headline import Headline
from peatdash.text import Say

_COLOURS = {"litter": PEAT, "understorey": PROJECT}


class Litter(LitterStock):
    @property
    def left_out(self) -> list[Fault]:
        return self.sieve.faults

    @property
    def offers(self) -> list[Offer]:
        if "litter" not in self.pools:
            return []
        mean = self.main.mean
        return [self.flags.offer("litter_tc_ha", mean, Message("litter.basis", count=mean.n))]

    @property
    def spread(self) -> Spread | None:
        return spread_of(self.main.mean, QUADRATS)

    def headline(self, say: Say) -> Headline:
        lines = []
        for name, pool in self.pools.items():
            label = say(f"litter.pool.{name}")
            lines.append(
                say("litter.sentence", pool=label, amount=amount(pool.mean, QUADRATS, say))
            )
            lines.append(say("litter.mass", pool=label, mass=float(pool.t_ha.mean())))
        details = [*lines[1:], self.sieve.tally.worded(say)]
        return Headline(lines[0], details, self.flags.worded(say))

    def exhibits(self, say: Say) -> list[Exhibit]:
        bars = []
        for name, pool in self.pools.items():
            group = say(f"litter.pool.{name}")
            for quadrat, carbon in pool.each(say.carbon(pool.tc_ha)):
                bars.append(Bar(quadrat, carbon, _COLOURS[name], group=group))
            mean = say.carbon(pool.mean.mean)
            bars.append(Bar(say("survey.mean"), mean, INK, strong=True, group=group))
        return [Bars("litter", say("litter.show.carbon"), say.unit("t_ha"), bars)]

"""IPCC Tier 1 beside KFCP Tier 2, and why they differ."""

from peatdash.present import caveats, comparison
from peatdash.present.headline import Headline
from peatdash.science.national import klhk_classes
from peatdash.ui import levers, shell
from peatdash.ui.kit import show
from peatdash.ui.kit.controls import Controls
from peatdash.ui.local_values import local_values

visit = shell.enter()
say, outcome = visit.say, visit.outcome
levers.sidebar(visit)

show.unit_heading("ipcc_vs_kfcp")
ranges = [say("compare.ranges"), *caveats.local_values(outcome, say)]
show.answer(Headline(comparison.sentence(outcome, say), [say("compare.no_project")], ranges))

yearly, history, ahead = comparison.unit_totals(outcome, say, ranges=True)
show.row(history, yearly)
show.row(comparison.gap(outcome, say), ahead)

show.heading(say("compare.factors_heading"))
show.row(comparison.oxidation_factors(outcome, say), comparison.fire_factors(outcome, say))

show.heading(say("national.name"), visit.stratum.name)
Controls(visit, "stratum").choice("klhk_code", [None, *klhk_classes()], width=420)
show.exhibit(comparison.national_factors(outcome, say))

show.heading(say("local.title"))
local_values(visit)

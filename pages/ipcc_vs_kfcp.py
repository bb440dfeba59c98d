"""IPCC Tier 1 beside KFCP Tier 2, and why they differ."""

from peatdash.present import comparison
from peatdash.present.headline import Headline
from peatdash.ui import levers, shell, show

visit = shell.enter()
say, outcome = visit.say, visit.outcome
levers.sidebar(visit)

show.unit_heading("ipcc_vs_kfcp")
ranges = [say("compare.ranges")]
show.answer(Headline(comparison.sentence(outcome, say), [say("compare.no_project")], ranges))

yearly, history, ahead = comparison.unit_totals(outcome, say, ranges=True)
show.row(history, yearly, caveats=ranges)
show.row(comparison.gap(outcome, say), ahead, caveats=ranges)

show.heading(say("compare.factors_heading"))
show.row(comparison.oxidation_factors(outcome, say), comparison.fire_factors(outcome, say))

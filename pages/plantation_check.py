"""Plantation check: what an estate's water levels cost, and how long it can be drained."""

from peatdash.present.estate import overview
from peatdash.ui import shell
from peatdash.ui.estate import blocks, levers
from peatdash.ui.estate.tabs import TABS
from peatdash.ui.kit import show

visit = shell.enter()
say = visit.say
levers.sidebar(visit)
check = levers.check(visit)

title = f"{say('page.plantation_check')}: {overview.name(check, say)}"
subtitle = overview.subtitle(check, say)
show.heading(title, subtitle, "h1")
visit.subject = f"{title} · {subtitle}"
show.answer(overview.headline(check, say))
levers.on_phone(visit)

name, tab = show.open_tab("plantation_check", {key: say(f"estate.tab.{key}") for key in TABS})
with tab:
    if name != "edit" and blocks.KEY in visit.work.typed:
        show.notice([say("strata_table.waiting", tab=say("estate.tab.edit"))])
    TABS[name](visit, check)

"""Plantation check: what an estate's water levels cost, and how long it can be drained."""

from peatdash.present import estate
from peatdash.ui import estate_levers, shell, show
from peatdash.ui.estate_tabs import TABS

visit = shell.enter()
say = visit.say
estate_levers.sidebar(visit)
check = estate_levers.check(visit)

title, subtitle = (
    f"{say('page.plantation_check')}: {estate.name(check, say)}",
    estate.subtitle(check, say),
)
show.heading(title, subtitle, "h1")
visit.subject = f"{title} · {subtitle}"
show.answer(estate.headline(check, say))
estate_levers.on_phone(visit)

name, tab = show.open_tab("plantation_check", {key: say(f"estate.tab.{key}") for key in TABS})
with tab:
    TABS[name](visit, check)

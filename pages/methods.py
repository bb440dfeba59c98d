"""Every equation, rule and factor, with its source, and how the numbers fare elsewhere."""

import streamlit as st

from peatdash.present import methods, validation
from peatdash.science.kfcp import CLASSES
from peatdash.science.rewetting import LEVELS
from peatdash.ui import shell
from peatdash.ui.kit import prose_table, show

visit = shell.enter()
say, factors = visit.say, visit.scenario.factors

show.heading(say("page.methods"), level="h1")
show.small(say("methods.intro"), kind="body")

sections = ("equations", "factors", "rules", "validation", "glossary")
titles = [say(f"methods.{section}") for section in sections]
equations, tables, rules, checks, glossary = st.tabs(titles)
with equations:
    prose_table.draw(methods.equations(factors, say), say)
    prose_table.draw(methods.dam_equations(factors, say), say)
with tables:
    show.small(say("methods.second_hand"), kind="body")
    for table in (*methods.factor_tables(factors, say), methods.burn_depths(say)):
        show.exhibit(table)
with rules:
    show.heading(say("factor_table.dams"), level="h3")
    show.terms(methods.entries("dam_rule", say))
    show.heading(say("methods.other_rules"))
    show.terms(methods.entries("rule", say))
    show.heading(say("tab.levels"))
    show.small(say("levels.ours"), kind="body")
    show.terms((say(f"level.{level}"), say(f"level_story.{level}")) for level in LEVELS)
with checks:
    prose_table.draw(validation.table(say), say)
with glossary:
    show.terms(sorted(methods.entries("glossary", say), key=lambda entry: entry[0].casefold()))
    show.heading(say("key.land_cover"))
    show.terms((say(f"cover.{cover}"), say(f"cover_help.{cover}")) for cover in CLASSES)
    show.heading(say("methods.sources"))
    show.terms(methods.entries("paper", say))

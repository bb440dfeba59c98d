"""Every equation, rule and factor, with its source."""

import streamlit as st

from peatdash.present import methods
from peatdash.science.kfcp import CLASSES
from peatdash.science.rewetting import LEVELS
from peatdash.ui import shell
from peatdash.ui.kit import show

visit = shell.enter()
say, factors = visit.say, visit.scenario.factors

show.heading(say("page.methods"), level="h1")
show.small(say("methods.intro"), kind="body")

sections = ("equations", "factors", "rules", "glossary", "sources")
titles = [say(f"methods.{section}") for section in sections]
equations, tables, rules, glossary, sources = st.tabs(titles)
with equations:
    show.exhibit(methods.equations(factors, say))
with tables:
    show.small(say("methods.second_hand"), kind="body")
    for table in (*methods.factor_tables(factors, say), methods.burn_depths(say)):
        show.exhibit(table)
with rules:
    show.terms(methods.entries("rule", say))
    show.heading(say("tab.levels"))
    show.small(say("levels.ours"), kind="body")
    show.terms((say(f"level.{level}"), say(f"level_story.{level}")) for level in LEVELS)
with glossary:
    show.terms(sorted(methods.entries("glossary", say), key=lambda entry: entry[0].casefold()))
    show.heading(say("key.land_cover"))
    show.terms((say(f"cover.{cover}"), say(f"cover_help.{cover}")) for cover in CLASSES)
with sources:
    show.terms(methods.entries("paper", say))

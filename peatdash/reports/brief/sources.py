"""The papers and the factors' citations."""

from collections.abc import Iterator

from peatdash.formats.csv_text import Cell
from peatdash.model.scenario import Scenario
from peatdash.present import methods
from peatdash.present.exhibits import Table
from peatdash.reports.brief.blocks import Item, Points
from peatdash.text import Say


def section(scenario: Scenario, say: Say) -> Iterator[Item]:
    yield Points([f"{term}. {text}" for term, text in methods.entries("paper", say)])
    unused = ["field_"] + ["hergoualch_"] * (not scenario.pathways)
    unused += ["plantation"] * (scenario.estate is None)
    rows: list[list[Cell]] = [
        [table.title, "; ".join(dict.fromkeys(str(row[-1]) for row in table.rows))]
        for table in methods.factor_tables(scenario.factors, say)
        if not table.key.startswith(tuple(unused))
    ]
    head, notes = [say("methods.factors"), say("word.source")], [say("brief.factors_note")]
    yield Table("sources", say("brief.factor_sources"), head, rows, notes=notes)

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
    unused = _unused_groups(scenario)
    rows: list[list[Cell]] = []
    for table in methods.factor_tables(scenario.factors, say):
        if not table.key.startswith(unused):
            citations = dict.fromkeys(str(row[-1]) for row in table.rows)
            rows.append([table.title, "; ".join(citations)])
    head = [say("methods.factors"), say("word.source")]
    yield Table(
        "sources", say("brief.factor_sources"), head, rows, notes=[say("brief.factors_note")]
    )


def _unused_groups(scenario: Scenario) -> tuple[str, ...]:
    """How the keys begin of the factor tables that no figure in the brief rests on."""
    unused = ["field_"]
    if not scenario.pathways:
        unused.append("hergoualch_")
    if scenario.estate is None:
        unused.append("plantation")
    return tuple(unused)

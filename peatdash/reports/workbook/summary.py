"""The first sheet: the answer as exported, and the live totals checked against it."""

from peatdash.model.outcome import Outcome
from peatdash.present import caveats, inputs
from peatdash.present.headline import headline
from peatdash.reports.workbook.book import Book
from peatdash.reports.workbook.formula import (
    MAX,
    MIN,
    SUM,
    Formula,
    PageCell,
    WholeColumn,
    Worded,
    added,
    as_co2,
    cells_between,
    first_of,
)
from peatdash.reports.workbook.grid import WHOLE, FormulaCell
from peatdash.reports.workbook.names import CHECK, HELD_STRATA, HELD_YEARS, INPUT_FAULTS
from peatdash.reports.workbook.page import Page, PageRow
from peatdash.science import factors
from peatdash.science.rewetting import LEVELS
from peatdash.text import Say
from peatdash.text.species import CO2_PER_C
from peatdash.version import __version__

TOLERANCE = 1e-6  # of the reference total: the engine integrates numerically, and formulas exactly
_TOTALS = ("reference", "project", "avoided_oxidation", "avoided_fire", "avoided")
_LIVE, _EXPORTED, _GAP = 1, 2, 3  # the columns of the table of totals
_INPUT_SHEETS = ("settings", "strata", "fires", "bands", "factors")


def write(book: Book, outcome: Outcome, limits: str) -> None:
    """`limits` says how much of this workbook is live."""
    say = book.say
    scenario = outcome.scenario
    page = Page(book, "summary", "live" if book.live else "fixed")
    page.say(scenario.name, look="strong")
    page.say(
        inputs.subtitle(scenario, say),
        say("audit.versions", version=__version__, factors=factors.version()),
        say("app.screening"),
    )
    answer = headline(outcome, say)
    page.heading(say("audit.as_exported"))
    page.say(answer.sentence, look="strong")
    page.say(*answer.details)
    page.heading(say("audit.four_levels"))
    _levels(page, outcome)
    if book.live:
        page.heading(say("audit.live_totals"))
        _check(page, outcome)
    page.heading(say("audit.caveats"))
    others = caveats.worded([note for note in outcome.notes if note.topic != "blocking"], say)
    step = caveats.worded([note for note in outcome.notes if note.code == "ipcc_step"], say)
    page.say(*dict.fromkeys([*answer.caveats, *step, *others]))
    if scenario.excluded:
        page.heading(say("audit.excluded"))
        rows: list[PageRow] = [[each.name, each.area_ha] for each in scenario.excluded]
        page.table([say("key.name"), say("key.area_ha")], rows)
    page.heading(say("audit.how_to_read"))
    page.say(limits)


def _levels(page: Page, outcome: Outcome) -> None:
    say = page.book.say
    all_gases = outcome.scenario.accounting.all_gases
    head = [
        say("word.level"),
        f"{say('word.reference')} (t C)",
        f"{say('word.project')} (t C)",
        f"{say('word.avoided')} (t C)",
        f"{say('word.avoided')} (t CO₂)",
        f"{say('audit.water_alone')} (t CO₂)",
    ]
    if all_gases:
        head.append(f"{say('audit.water_alone')}: {say('audit.all_gases')} (t CO₂e)")
    rows: list[PageRow] = []
    for level in LEVELS:
        lines = outcome.projection.levels[level]
        tonnes = [
            lines.reference_tc,
            lines.project_tc,
            lines.avoided_tc,
            lines.avoided_tc * CO2_PER_C,
            outcome.water_alone.levels[level].avoided_tc * CO2_PER_C,
        ]
        if all_gases:
            tonnes.append(outcome.water_alone.gas_levels[level].avoided_tc * CO2_PER_C)
        rows.append([say(f"level.{level}"), *tonnes])
    page.table(head, rows, WHOLE)
    page.say(say("audit.four_levels_note"))


def _check(page: Page, outcome: Outcome) -> None:
    say = page.book.say
    first_row = page.row + 1  # under the table's header
    head = [say(f"audit.total.{key}") for key in ("live", "exported", "gap", "live_co2")]
    rows = [_total(outcome, key, row, say) for row, key in enumerate(_TOTALS, first_row)]
    page.table([say("level.held"), *head], rows, WHOLE)

    agrees = say("audit.check.agrees")
    departs = any(row["departs"] for row in page.book.sheets["held_strata"].rows)
    as_exported = say("audit.check.departs") if departs else agrees
    page.name_next(CHECK, column=0)
    page.banner(FormulaCell(_verdict(first_row), as_exported), calm=agrees)

    faults = added(SUM(WholeColumn(sheet, "faults")) for sheet in _INPUT_SHEETS)
    page.name_next(INPUT_FAULTS, column=1)
    page.line([say("audit.column.faults"), FormulaCell(faults, 0)])
    page.say(say("audit.live_note"))


def _total(outcome: Outcome, key: str, row: int, say: Say) -> PageRow:
    exported_tc = getattr(outcome.projection.levels["held"], f"{key}_tc")
    live = PageCell(row, _LIVE)
    return [
        say(f"audit.total.{key}"),
        FormulaCell(SUM(HELD_YEARS.column(key)), exported_tc),
        exported_tc,
        FormulaCell(live - PageCell(row, _EXPORTED), 0),
        FormulaCell(as_co2(live), exported_tc * CO2_PER_C),
    ]


def _verdict(first_row: int) -> Formula:
    last_row = first_row + len(_TOTALS) - 1
    gaps = cells_between(PageCell(first_row, _GAP), PageCell(last_row, _GAP))
    widest_gap = MAX(MAX(gaps), -MIN(gaps))
    allowed = TOLERANCE * MAX(1, PageCell(first_row, _EXPORTED))
    return first_of(
        (INPUT_FAULTS > 0, Worded("audit.check.faults")),
        (SUM(HELD_STRATA.column("departs")) > 0, Worded("audit.check.departs")),
        (widest_gap <= allowed, Worded("audit.check.agrees")),
        otherwise=Worded("audit.check.differs"),
    )

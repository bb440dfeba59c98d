"""The first sheet: the answer as exported, and the live totals checked against it."""

from peatdash.model.outcome import Outcome
from peatdash.present import caveats, inputs
from peatdash.present.answer import answer
from peatdash.reports.workbook import checks, cropland, dams, levels
from peatdash.reports.workbook.book import Book
from peatdash.reports.workbook.checks import LiveTotal
from peatdash.reports.workbook.formula import (
    AND,
    COUNT,
    IF,
    MAX,
    MIN,
    SUM,
    Formula,
    PageCell,
    WholeColumn,
    Worded,
    added,
    first_of,
)
from peatdash.reports.workbook.grid import TWO, WHOLE, FormulaCell
from peatdash.reports.workbook.lifts import LINES
from peatdash.reports.workbook.names import CHECK, CROPLAND, DAMS, INPUT_FAULTS, result_name
from peatdash.reports.workbook.page import Page, PageRow
from peatdash.reports.workbook.unmapped import NOT_KNOWN
from peatdash.science import factors
from peatdash.science.rewetting import LEVELS
from peatdash.version import __version__

_TOLERANCE = 1e-9  # the formulas use the engine's own cells, so only rounding parts them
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
    found = answer(outcome, say)
    page.heading(say("audit.as_exported"))
    foremost, *later_caveats = found.caveats
    page.say(found.sentence, look="strong")
    page.say(*found.findings[1:], foremost)
    page.heading(say("audit.four_levels"))
    if scenario.accounting.all_gases:
        _levels(page, outcome, all_gases=True)
        page.row += 1
    _levels(page, outcome, all_gases=False)
    page.say(say("audit.four_levels_note", level=say(f"level.{outcome.dams.level}")))
    if book.live:
        page.heading(say("audit.live_totals"))
        _check(page, outcome)
    page.heading(say("audit.caveats"))
    others = caveats.worded([note for note in outcome.notes if note.topic != "blocking"], say)
    step = caveats.with_code(outcome, say, "ipcc_step")
    page.say(*dict.fromkeys([*later_caveats, *step, *others]))
    if scenario.excluded:
        page.heading(say("audit.excluded"))
        rows: list[PageRow] = [[each.name, each.area_ha] for each in scenario.excluded]
        page.table([say("key.name"), say("key.area_ha")], rows)
    page.heading(say("audit.how_to_read"))
    page.say(limits)


def _levels(page: Page, outcome: Outcome, *, all_gases: bool) -> None:
    """In the headline's own unit."""
    say = page.book.say.counting(all_gases)
    unit, per_tc = say.unit("t"), say.carbon(1.0)
    corner = say("audit.all_gases" if all_gases else "audit.peat_carbon")
    head = [f"{say(f'audit.total.{key}')} ({unit})" for key in levels.FIGURES]
    is_known = not outcome.scenario.lacks_mapped_canals
    rows: list[PageRow] = []
    for level in LEVELS:
        lost_tc = outcome.dams.levels(all_gases)[level].strata_tc.sum(axis=0).tolist()
        figures = levels.figures(level, lost_tc, per_tc, is_known=is_known)
        rows.append([say(f"level.{level}"), *figures.values()])
    page.table([corner, *head], rows, WHOLE)
    if outcome.cropland is not None:
        page.row += 1
        head = [f"{say(f'audit.relation.{end}')} ({unit})" for end in ("low", "high")]
        ends = [tc * per_tc for tc in outcome.cropland.avoided_tc(all_gases)]
        page.table([corner, *head], [[say("audit.cropland.line"), *ends]], WHOLE)


def _check(page: Page, outcome: Outcome) -> None:
    say = page.book.say
    tonnes_agree = checks.write(page, _totals(outcome), _TOLERANCE)
    dams_agree = _count(page, outcome)
    verdict = first_of(
        (INPUT_FAULTS > 0, Worded("audit.check.faults")),
        (AND(tonnes_agree, dams_agree), Worded("audit.check.agrees")),
        otherwise=Worded("audit.check.differs"),
    )
    agrees = say("audit.check.agrees")
    page.name_next(CHECK, column=0)
    page.banner(FormulaCell(verdict, agrees), calm=agrees)

    faults = added(SUM(WholeColumn(sheet, "faults")) for sheet in _INPUT_SHEETS)
    page.name_next(INPUT_FAULTS, column=1)
    page.line([say("audit.column.faults"), FormulaCell(faults, 0)])
    page.say(say("audit.live_note"))


def _totals(outcome: Outcome) -> list[LiveTotal]:
    emitted_tc = outcome.dams.projection.levels["held"].reference_tc
    totals = [LiveTotal("no_action", SUM(DAMS.column("no_action")), emitted_tc)]
    for line in LINES:
        by_stratum = DAMS.column(line)
        if outcome.scenario.lacks_mapped_canals:
            totals.append(LiveTotal(line, _once_known(SUM(by_stratum)), None))
        else:
            avoided_tc = outcome.dams.avoided_tc("held", line, all_gases=False)
            totals.append(LiveTotal(line, SUM(by_stratum), avoided_tc))
    low_tc = high_tc = 0.0
    if outcome.cropland is not None:
        low_tc, high_tc = outcome.cropland.avoided_tc(all_gases=False)
    ends = [SUM(CROPLAND.column(f"{relation}_avoided")) for relation in cropland.RELATIONS]
    totals.append(LiveTotal("cropland_low", MIN(*ends), low_tc))
    totals.append(LiveTotal("cropland_high", MAX(*ends), high_tc))
    return totals


def _once_known(total: Formula) -> Formula:
    """Of a unit beyond the canal map, until its reader types in a share that dams serve."""
    return IF(COUNT(DAMS.column("middle")) > 0, total, NOT_KNOWN)


def _count(page: Page, outcome: Outcome) -> Formula:
    """Writes the length of canal and the number of dams. Returns the test that the dams agree."""
    say = page.book.say
    budget = outcome.dams.budget
    count = say(NOT_KNOWN.key) if outcome.dams.count is None else outcome.dams.count
    live_length, live_count = dams.totals(outcome.scenario)
    if outcome.scenario.lacks_mapped_canals:
        count = say(NOT_KNOWN.key)
        live_length, live_count = _once_known(live_length), _once_known(live_count)
    length_km = count if budget is None else budget.canal_length_km
    page.row += 1
    page.table([None, say("audit.total.live_plain"), say("audit.total.exported_plain")], [])
    label = f"{say('audit.column.length')} (km)"
    page.line([label, FormulaCell(live_length, length_km), length_km], TWO)
    agree = PageCell(page.row, checks.LIVE).equals(PageCell(page.row, checks.EXPORTED))
    page.name_next(result_name("dams"), column=checks.LIVE)
    page.line([say("audit.total.dams"), FormulaCell(live_count, count), count], WHOLE)
    return agree

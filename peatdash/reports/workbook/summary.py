"""The first sheet: the answer as exported, and the live totals checked against it."""

from peatdash.model.outcome import Outcome
from peatdash.present import caveats, inputs
from peatdash.present.headline import headline
from peatdash.reports.workbook.book import Book
from peatdash.reports.workbook.grid import WHOLE, Formula
from peatdash.reports.workbook.page import Page
from peatdash.reports.workbook.profile import FAULTS
from peatdash.science import factors
from peatdash.science.rewetting import LEVELS
from peatdash.text.say import CO2_PER_C
from peatdash.version import __version__

TOLERANCE = 1e-6  # of the reference total: the engine integrates numerically, and formulas exactly
_TOTALS = ("reference", "project", "avoided_oxidation", "avoided_fire", "avoided")


def write(book: Book, outcome: Outcome, limits: str) -> None:
    """`limits` says how much of this workbook is live."""
    say, scenario = book.say, outcome.scenario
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
        rows = [[each.name, each.area_ha] for each in scenario.excluded]
        page.table([say("key.name"), say("key.area_ha")], rows)
    page.heading(say("audit.how_to_read"))
    page.say(limits)


def _levels(page: Page, outcome: Outcome) -> None:
    say, rows, all_gases = page.book.say, [], outcome.scenario.accounting.all_gases
    for level in LEVELS:
        lines, water = outcome.projection.levels[level], outcome.water_alone.levels[level]
        tc = [lines.reference_tc, lines.project_tc, lines.avoided_tc]
        co2 = [lines.avoided_tc * CO2_PER_C, water.avoided_tc * CO2_PER_C]
        co2 += [outcome.water_alone.gas_levels[level].avoided_tc * CO2_PER_C] * all_gases
        rows.append([say(f"level.{level}"), *tc, *co2])
    head = [f"{say(f'word.{key}')} (t C)" for key in ("reference", "project", "avoided")]
    head += [f"{say(key)} (t CO₂)" for key in ("word.avoided", "audit.water_alone")]
    head += [f"{say('audit.water_alone')}: {say('audit.all_gases')} (t CO₂e)"] * all_gases
    page.table([say("word.level"), *head], rows, WHOLE)
    page.say(say("audit.four_levels_note"))


def _check(page: Page, outcome: Outcome) -> None:
    book, say, held = page.book, page.book.say, outcome.projection.levels["held"]
    first, rows = page.row + 2, []
    for row, key in enumerate(_TOTALS, first):
        tc = getattr(held, f"{key}_tc")
        rows.append(
            [
                say(f"audit.total.{key}"),
                Formula(f"SUM([held.{key}:])", tc),
                tc,
                Formula(f"B{row}-C{row}", 0),
                Formula(f"B{row}*44/12", tc * CO2_PER_C),
            ]
        )
    head = [say(f"audit.total.{key}") for key in ("live", "exported", "gap", "live_co2")]
    page.table([say("level.held"), *head], rows, WHOLE)
    gaps = f"D{first}:D{first + len(rows) - 1}"
    verdict = (
        "IF(input_faults>0,'audit.check.faults',"
        "IF(SUM([held_strata.departs:])>0,'audit.check.departs',"
        f"IF(MAX(MAX({gaps}),-MIN({gaps}))<={TOLERANCE:G}*MAX(1,C{first}),"
        "'audit.check.agrees','audit.check.differs')))"
    )
    departs = any(row["departs"] for row in book.grids["held_strata"].rows)
    book.file.define_name("check", f"='{book.title('summary')}'!$A${page.row + 1}")
    agrees = say("audit.check.agrees")
    alarm = book.file.add_format({"bg_color": "#F2C4A0", "bold": True})
    rule = {"type": "cell", "criteria": "!=", "value": f'"{agrees}"', "format": alarm}
    page.sheet.conditional_format(page.row, 0, page.row, 0, rule)
    page.banner(Formula(verdict, say("audit.check.departs") if departs else agrees))
    page.line([say("audit.column.faults"), Formula(FAULTS, 0)])
    book.file.define_name("input_faults", f"='{book.title('summary')}'!$B${page.row}")
    page.say(say("audit.live_note"))

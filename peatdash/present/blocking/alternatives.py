"""Kept versions of the scenario side by side. All are counted as the present one is."""

from peatdash.formats.csv_text import Cell
from peatdash.model.blocking.projection import Projection
from peatdash.model.outcome import Outcome
from peatdash.present import inputs
from peatdash.present.blocking import costs
from peatdash.present.exhibits import PROJECT, Bar, Bars, Table
from peatdash.present.headline import FIGURES, counting, period
from peatdash.science.rewetting import KFCP_LEVELS
from peatdash.text import Say


def _versions(outcome: Outcome, say: Say) -> list[tuple[str, Outcome]]:
    """The kept versions, and the present one unless it is among them."""
    versions, present = (
        list(outcome.alternatives.items()),
        outcome.scenario.changed(alternatives=()),
    )
    if all(other.scenario != present for _, other in versions):
        versions.append((say("alternatives.present"), outcome))
    return versions


def _kfcp(outcome: Outcome, projection: Projection, name: str) -> list[float]:
    levels = projection.counting(outcome.scenario.accounting.all_gases)
    return [getattr(levels[level], name) for level in KFCP_LEVELS]


def table(outcome: Outcome, say: Say) -> Table:
    versions, counted = _versions(outcome, say), counting(outcome, say)
    flat = [inputs.flattened(version.scenario, say) for _, version in versions]

    def row(label: str, spans: list[list[float]]) -> list[Cell]:
        return [say(label), *(counted.mass(*span, figures=FIGURES) for span in spans)]

    each = [version for _, version in versions]
    rows = [
        row("alternatives.lost", [_kfcp(outcome, v.projection, "reference_tc") for v in each]),
        row("alternatives.water", [_kfcp(outcome, v.water_alone, "avoided_tc") for v in each]),
        row("alternatives.dams", [_kfcp(outcome, v.dams_alone, "avoided_tc") for v in each]),
    ]
    if any(version.scenario.project.fire_reduction for version in each):
        rows.append(
            row("alternatives.all", [_kfcp(outcome, v.projection, "avoided_tc") for v in each])
        )
    notes = [say("headline.range")]
    if any(version.budget for version in each):
        sums = (v.budget and costs.money(v, say, v.budget.present_value()) for v in each)
        rows.append([say("cost.parts"), *(text or None for text in sums)])
        notes += dict.fromkeys(line for v in each if v.budget for line in costs.caveats(v, say))
    rows.append([say("alternatives.note"), *[""] * len(each)])
    for label in dict.fromkeys(label for one in flat for label in one):
        entries = [one.get(label, (None, say("word.not_given"))) for one in flat]
        if any(value != entries[0][0] for value, _ in entries):
            rows.append([label, *(words for _, words in entries)])
    head = [say("alternatives.result"), *(name for name, _ in versions)]
    return Table("alternatives", say("alternatives.table"), head, rows, notes=notes)


def chart(outcome: Outcome, say: Say) -> Bars:
    counted, bars = counting(outcome, say), []
    for name, version in _versions(outcome, say):
        gains = [counted.carbon(tc) for tc in _kfcp(outcome, version.water_alone, "avoided_tc")]
        years = f"{version.scenario.name}, {period(version.scenario.years, say)}"
        bars.append(Bar(name, min(gains), PROJECT, (min(gains), max(gains)), years, span=True))
    title, notes = say("alternatives.water"), [say("headline.range")]
    return Bars("alternatives_chart", title, counted.unit("t"), bars, notes=notes)

"""Kept versions of the scenario side by side. All are counted as the present one is."""

from peatdash.formats.csv_text import Cell
from peatdash.model.outcome import Outcome
from peatdash.model.scenario import Scenario
from peatdash.present import inputs
from peatdash.present.answer.beside import prevents_fire
from peatdash.present.blocking import costs
from peatdash.present.exhibits import CROPLAND, PROJECT, Bar, Bars, Table
from peatdash.present.headline import FIGURES, counting, period, rounded
from peatdash.text import Say


def _as_kept(scenario: Scenario) -> Scenario:
    return scenario.model_copy(update={"alternatives": (), "estate": None})


def _versions(outcome: Outcome, say: Say) -> list[tuple[str, Outcome]]:
    """The kept versions, and the present one unless it is among them."""
    versions, present = list(outcome.alternatives.items()), _as_kept(outcome.scenario)
    if all(_as_kept(other.scenario) != present for _, other in versions):
        versions.append((say("alternatives.present"), outcome))
    all_gases = outcome.scenario.accounting.all_gases
    return [(name, version.counting(all_gases)) for name, version in versions]


def table(outcome: Outcome, say: Say) -> Table:
    versions, counted = _versions(outcome, say), counting(outcome, say)
    columns = [_results(version, counted) for _, version in versions]
    rows: list[list[Cell]] = [
        [say(f"alternatives.row.{key}"), *(column[key] for column in columns)]
        for key in columns[0]
        if any(column[key] is not None for column in columns)
    ]
    notes = [say("alternatives.basis")]
    costed = [version for _, version in versions if version.dams.budget]
    notes += dict.fromkeys(line for version in costed for line in costs.caveats(version, say))
    rows.append([say("alternatives.note"), *("" for _ in versions)])
    rows += _differing_inputs([version.scenario for _, version in versions], say)
    head = [say("alternatives.result"), *(name for name, _ in versions)]
    return Table("alternatives", say("alternatives.table"), head, rows, notes=notes)


def _results(version: Outcome, say: Say) -> dict[str, str | None]:
    """None where a row does not apply to it."""
    dams, cropland = version.dams, version.cropland
    figures, budget = dams.figures(), dams.budget
    capped = rounded(say, dams.figures(capped=True).middle)
    prevention = None
    if prevents_fire(version):
        prevention = version.fire_prevention.counted[dams.level].avoided_tc
    return {
        "emitted": rounded(say, dams.levels()[dams.level].reference_tc),
        "dams": rounded(say, figures.middle),
        "range": rounded(say, figures.low, figures.high),
        "capped": None if capped == rounded(say, figures.middle) else capped,
        "ceiling": rounded(say, figures.ceiling_high),
        "cropland": rounded(say, *cropland.avoided_tc()) if cropland else None,
        "prevention": None if prevention is None else rounded(say, prevention),
        "count": None if dams.count is None else say.value(dams.count, "exact"),
        "cost": costs.money(version, say, budget.present_value()) if budget else None,
        "per_tonne": costs.price_per_tonne(version, say, figures.middle),
    }


def _differing_inputs(scenarios: list[Scenario], say: Say) -> list[list[Cell]]:
    """A choice of canals touches every stratum, so it is one row, of the land that it serves."""
    rows: list[list[Cell]] = []
    if any(stratum.partly_blocked for scenario in scenarios for stratum in scenario.strata):
        served = [each.served_ha for each in scenarios]
        if len(set(served)) > 1:
            rows.append([say("key.blocked_bands"), *(say.value(area, "ha") for area in served)])
    flat = [inputs.flattened(_with_every_canal(scenario), say) for scenario in scenarios]
    for label in dict.fromkeys(label for one in flat for label in one):
        entries = [one.get(label, (None, say("word.not_given"))) for one in flat]
        if any(value != entries[0][0] for value, _ in entries):
            rows.append([label, *(words for _, words in entries)])
    return rows


def _with_every_canal(scenario: Scenario) -> Scenario:
    strata = tuple(stratum.with_every_canal() for stratum in scenario.strata)
    return scenario.model_copy(update={"strata": strata})


def chart(outcome: Outcome, say: Say) -> Bars:
    say = counting(outcome, say)
    bars = []
    for name, version in _versions(outcome, say):
        scenario = version.scenario
        remark = f"{scenario.name}, {period(scenario.years, say)}"
        if prevents_fire(version):
            remark += f"; {say('alternatives.with_prevention')}"
        if scenario.is_all_cropped and version.cropland:
            ends = [say.carbon(tc) for tc in version.cropland.avoided_tc()]
            remark += f", {say('alternatives.cropped')}"
            bars.append(Bar(name, ends[0], CROPLAND, ends, remark, span=True))
        else:
            middle, low, high, *_ = map(say.carbon, version.dams.figures())
            bars.append(Bar(name, middle, PROJECT, (low, high), remark))
    title, notes = say("alternatives.chart"), [say("alternatives.basis")]
    return Bars(
        "alternatives_chart", title, say.unit("t"), bars, figures=FIGURES, axis=True, notes=notes
    )

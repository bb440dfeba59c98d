"""Kept versions of the scenario side by side. All are counted as the present one is."""

from collections.abc import Iterator

from peatdash.formats.csv_text import Cell
from peatdash.model.outcome import Outcome
from peatdash.model.scenario import Scenario
from peatdash.present import inputs
from peatdash.present.answer.beside import prevents_fire
from peatdash.present.answer.main import dam_count
from peatdash.present.blocking import costs
from peatdash.present.exhibits import CROPLAND, PROJECT, Bar, Bars, Table
from peatdash.present.headline import FIGURES, NOTHING_TC, counting, period, rounded
from peatdash.present.money import Sum
from peatdash.text import Say

_DIFFERENCES = 4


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
    """A row for each version. The download has the numbers unrounded."""
    versions, say = _versions(outcome, say), counting(outcome, say)
    head = [say(f"alternatives.{key}") for key in ("version", "count", "build", "lifetime")]
    avoided, per_tonne = (
        say("alternatives.avoided"),
        say("alternatives.per_tonne", unit=say.unit("t")),
    )
    ends = [f"{avoided} ({say(f'word.{end}')})" for end in ("low", "high")]
    exact_head = [*head, f"{avoided} ({say.unit('t')})", *ends, per_tonne, say("key.currency")]
    notes = [*_differences(versions, say), *_set_apart(versions, say), say("alternatives.basis")]
    costed = [version for _, version in versions if version.dams.budget]
    notes += dict.fromkeys(line for version in costed for line in costs.caveats(version, say))
    return Table(
        "alternatives",
        say("alternatives.table"),
        [*head, avoided, say("alternatives.range"), per_tonne],
        [[name, *_in_words(version, say)] for name, version in versions],
        figures=12,
        notes=notes,
        unscaled=[exact_head, *([name, *_in_numbers(version, say)] for name, version in versions)],
    )


def _in_words(version: Outcome, say: Say) -> list[Cell]:
    if version.scenario.is_all_cropped and version.cropland:
        ends = rounded(say, *version.cropland.avoided_tc())
        return [None, None, None, say("alternatives.cropped"), ends, None]
    if version.scenario.lacks_mapped_canals:
        return [None, None, None, say("coverage.no_canals_name"), None, None]
    figures, budget, count = version.dams.figures(), version.dams.budget, version.dams.count
    currency = version.scenario.dam_costs.currency
    return [
        None if count is None else float(count),
        Sum(currency, budget.present_value("build")).worded(say) if budget else None,
        costs.money(version, say, budget.present_value()) if budget else None,
        rounded(say, figures.middle),
        rounded(say, figures.low, figures.high),
        costs.price_per_tonne(version, say, figures.middle),
    ]


def _in_numbers(version: Outcome, say: Say) -> list[Cell]:
    if version.scenario.is_all_cropped and version.cropland:
        return [None, None, None, None, *map(say.carbon, version.cropland.avoided_tc()), None, None]
    if version.scenario.lacks_mapped_canals:
        return [None] * 8
    figures, budget = version.dams.figures(), version.dams.budget
    middle, low, high, *_ = map(say.carbon, figures)
    return [
        version.dams.count,
        budget.present_value("build") if budget else None,
        budget.present_value() if budget else None,
        *(middle, low, high),
        budget.present_value() / middle if budget and figures.middle > NOTHING_TC else None,
        version.scenario.dam_costs.currency,
    ]


def _set_apart(versions: list[tuple[str, Outcome]], say: Say) -> Iterator[str]:
    for name, version in versions:
        dams = version.dams
        capped = rounded(say, dams.figures(capped=True).middle)
        if capped != rounded(say, dams.figures().middle):
            yield say("alternatives.capped", name=name, mass=capped)
        if prevents_fire(version):
            prevented = version.fire_prevention.counted[dams.level].avoided_tc
            yield say("alternatives.prevention", name=name, mass=rounded(say, prevented))


def _differences(versions: list[tuple[str, Outcome]], say: Say) -> Iterator[str]:
    """The first few inputs in which each differs from the first version."""
    (first_name, first), *others = versions
    theirs, absent = inputs.flattened(first.scenario.as_asked(), say), (None, say("word.not_given"))
    for name, version in others:
        ours, words = inputs.flattened(version.scenario.as_asked(), say), []
        for label in {**theirs, **ours}:
            (value, own), (first_value, shown) = ours.get(label, absent), theirs.get(label, absent)
            if value != first_value:
                words.append(say("alternatives.against", label=label, own=own, first=shown))
        if _choice(version.scenario) != _choice(first.scenario):
            words.insert(min(len(words), _DIFFERENCES - 1), say("alternatives.canals"))
        if len(words) > _DIFFERENCES:
            words[_DIFFERENCES:] = [say("alternatives.and_more", count=len(words) - _DIFFERENCES)]
        if words:
            yield say("alternatives.differs", name=name, first=first_name, inputs="; ".join(words))


def _choice(scenario: Scenario) -> list[tuple[str, float]]:
    return [(each.name, each.served_share) for each in scenario.strata if each.partly_blocked]


def chart(outcome: Outcome, say: Say) -> Bars | str:
    say = counting(outcome, say)
    bars = []
    for name, version in _versions(outcome, say):
        scenario = version.scenario
        remark = f"{scenario.name}, {period(scenario.years, say)}"
        if budget := version.dams.budget:
            cost = Sum(scenario.dam_costs.currency, budget.present_value("build"))
            remark = f"{dam_count(budget.dams, say)}, {cost.worded(say)}; {remark}"
        if prevents_fire(version):
            remark += f"; {say('alternatives.with_prevention')}"
        if scenario.is_all_cropped and version.cropland:
            ends = [say.carbon(tc) for tc in version.cropland.avoided_tc()]
            remark += f", {say('alternatives.cropped')}"
            bars.append(Bar(name, ends[0], CROPLAND, ends, remark, span=True))
        elif scenario.lacks_mapped_canals:
            bars.append(Bar(name, None, remark=say("coverage.no_canals_name")))
        else:
            middle, low, high, *_ = map(say.carbon, version.dams.figures())
            bars.append(Bar(name, middle, PROJECT, (low, high), remark))
    if all(bar.value is None for bar in bars):
        return say("coverage.no_chart")
    title, notes = say("alternatives.chart"), [say("alternatives.basis")]
    return Bars(
        "alternatives_chart", title, say.unit("t"), bars, figures=FIGURES, axis=True, notes=notes
    )

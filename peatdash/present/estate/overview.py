"""The plantation check's answer, and all of its exhibits in reading order."""

from collections.abc import Iterable

from peatdash.model.estate.check import EstateCheck
from peatdash.model.estate.emissions import Total, avoided, loss, total
from peatdash.model.scenario import Scenario
from peatdash.present.estate import emissions, notes, sinking
from peatdash.present.exhibits import Exhibit
from peatdash.present.headline import FIGURES, NOTHING_TC, Headline
from peatdash.science.plantation import PEAT_RELATIONS
from peatdash.text import Say


def name(check: EstateCheck, say: Say) -> str:
    estate = check.estate
    if estate.name is not None:
        return estate.name
    return say("estate.example") if estate.illustrative else say("estate.unnamed")


def subtitle(check: EstateCheck, say: Say) -> str:
    estate = check.estate
    text = say(
        "estate.subtitle", area=estate.area_ha, count=len(estate.blocks), year=check.basis.year
    )
    return f"{text} · {say('estate.illustrative')}" if estate.illustrative else text


def _amounts(totals: Iterable[Total]) -> list[float]:
    return [each.amount for each in totals if each.amount is not None]


def headline(check: EstateCheck, say: Say) -> Headline:
    totals = [total(check.now, loss(relation)) for relation in PEAT_RELATIONS]
    caveats = notes.headline(check, say)
    if amounts := _amounts(totals):
        partial = any(each.depth_m is None for each in check.now)
        sentence = say(
            "estate.sentence_part" if partial else "estate.sentence",
            area=totals[0].area_ha,
            all=check.estate.area_ha,
            amount=say.mass(*amounts, figures=FIGURES),
        )
        low = PEAT_RELATIONS[amounts.index(min(amounts))]
        high = PEAT_RELATIONS[amounts.index(max(amounts))]
        ends = {"low": say(f"estate.method.{low}"), "high": say(f"estate.method.{high}")}
        caveats.insert(1, say("estate.note.range", **ends))
    else:
        ipcc = _amounts([total(check.now, loss("ipcc"))])
        sentence = say("estate.sentence_ipcc", amount=say.mass(*ipcc, figures=FIGURES))
    return Headline(sentence, [*what_if(check, say), sinking.sentence(check, say)], caveats)


def what_if(check: EstateCheck, say: Say) -> list[str]:
    """What the what-if avoids, as a sentence, where that can be estimated."""
    estate = check.estate
    if not check.has_what_if:
        return []
    saved = _amounts(avoided(check.now, check.after, loss(each)) for each in PEAT_RELATIONS)
    if not saved:
        return []
    steps = []
    if estate.water_table_target_m is not None:
        steps.append(say("estate.step.raise", depth=estate.water_table_target_m))
    for plan in ("rewet", "set_aside"):
        if area := sum(block.area_ha for block in estate.blocks if block.plan == plan):
            steps.append(say(f"estate.step.{plan}", area=area))
    raised = [
        after.depth_m
        for now, after in zip(check.now, check.after, strict=True)
        if after.depth_m is not None and after.depth_m != now.depth_m
    ]
    if not raised:
        return [say("estate.avoids_nothing", steps=steps)]
    if max(saved) < NOTHING_TC:
        return [say("estate.earns_nothing", steps=steps)]
    adds_methane = min(raised) < check.f["dams.methane_starts"]
    key = "estate.avoids_wet" if adds_methane else "estate.avoids"
    return [say(key, steps=steps, amount=say.mass(*saved, figures=FIGURES))]


def exhibits(scenario: Scenario, say: Say) -> list[Exhibit]:
    """Nothing where the scenario has no estate."""
    if scenario.estate is None:
        return []
    check = EstateCheck(scenario, scenario.estate)
    items: list[Exhibit | str] = [
        emissions.by_method(check, say),
        emissions.totals(check, say),
        emissions.water(check, say),
        emissions.by_block(check, say),
        emissions.by_gas(check, say),
        emissions.gases_by_block(check, say),
        emissions.fruit(check, say),
        sinking.chart(check, sinking.soonest(check), say),
        sinking.table(check, say),
    ]
    if check.has_what_if:
        items.append(sinking.table(check, say, what_if=True))
    return [item for item in items if isinstance(item, Exhibit)]

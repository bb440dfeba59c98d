"""Hergoualc'h and Verchot's budgets as sentences, bars and tables, each with standard errors."""

import math
from collections.abc import Sequence

from peatdash.formats.csv_text import Cell
from peatdash.model.pathways import budgets
from peatdash.model.scenario import Scenario
from peatdash.present.exhibits import FIRE, GREY, PEAT, PROJECT, Bar, Bars, Table
from peatdash.present.headline import Headline
from peatdash.science import hergoualch as hv
from peatdash.science.factors import Factors
from peatdash.science.hergoualch import FOREST, LAND_USES, Estimate
from peatdash.text import Say

VEGETATION = "#7FA650"
_CLEAR = 2  # standard errors from zero, within which a sign is called uncertain

EstimateRow = tuple[str, Sequence[Estimate | None]]


def figures(value: Estimate, say: Say) -> str:
    """A mean and its error to the same decimal place, as in 10.7 ± 3.5. Nothing is converted."""
    size = max(abs(value.mean), value.se)
    if not size:
        return "0"
    power = math.floor(math.log10(size))
    places = min(2 - power, 1) if power >= 0 else min(1 - power, 6)
    mean, se = (
        say.number(round(part, places), decimals=max(places, 0)) for part in (value.mean, value.se)
    )
    if value.se and not se.strip("0.,"):
        se = say.number(value.se, figures=1)
    return f"{mean}\u00a0±\u00a0{se}" if value.se else mean


def quantity(tc: Estimate, kind: str, say: Say) -> str:
    return f"{figures(_shown(tc, say), say)} {say.unit(kind)}"


def _shown(tc: Estimate, say: Say) -> Estimate:
    return tc * float(say.carbon(1.0))


def _name(use: str, say: Say) -> str:
    return say(f"land_use.{use}")


def _bar(
    label: str,
    tc: Estimate | None,
    colour: str,
    say: Say,
    remark: str = "",
    *,
    group: str = "",
    strong: bool = False,
) -> Bar:
    if tc is None:
        return Bar(label, None, remark=remark or say("budget.missing"), group=group, strong=strong)
    value = _shown(tc, say)
    return Bar(label, value.mean, colour, value.ends if value.se else None, remark, strong, group)


def _table(
    key: str,
    title: str,
    head: Sequence[str],
    rows: Sequence[EstimateRow],
    say: Say,
    notes: Sequence[str],
    absent: str | None = None,
) -> Table:
    """Values are in the unit shown. The download gives each mean and error a column of its own."""
    shown: list[list[Cell]] = []
    apart: list[list[Cell]] = [[head[0]]]
    for name in head[1:]:
        apart[0] += [name, say("budget.se_of", name=name)]
    for name, values in rows:
        shown.append([name, *(figures(value, say) if value else absent for value in values)])
        pairs = ((value.mean, value.se) if value else (None, None) for value in values)
        apart.append([name, *(part for pair in pairs for part in pair)])
    return Table(key, title, head, shown, notes=notes, unscaled=apart)


def stocks_summary(f: Factors, say: Say) -> Headline:
    fire = hv.uncontrolled_fire(f, FOREST)
    assert fire
    sentence = say(
        "budget.stocks.sentence",
        stock=quantity(hv.stock(f, FOREST), "t_ha", say),
        loss=quantity(hv.vegetation_loss(f, "oil_palm"), "t_ha", say),
    )
    detail = say(
        "budget.stocks.detail", total=quantity(fire.total, "t_ha", say), share=fire.peat_share.mean
    )
    return Headline(sentence, [detail], [say("budget.errors")])


def stocks(f: Factors, say: Say) -> Bars:
    bars = [_bar(_name(use, say), hv.stock(f, use), VEGETATION, say) for use in LAND_USES]
    notes = [say("budget.stocks.note")]
    return Bars("budget_stocks", say("budget.stocks.title"), say.unit("t_ha"), bars, notes=notes)


def vegetation_losses(f: Factors, say: Say) -> Bars:
    bars = [_bar(_name(u, say), hv.vegetation_loss(f, u), VEGETATION, say) for u in LAND_USES[1:]]
    notes = [say("budget.losses.note")]
    return Bars("budget_losses", say("budget.losses.title"), say.unit("t_ha"), bars, notes=notes)


def pools(f: Factors, say: Say) -> Table:
    rows: list[EstimateRow] = []
    for use in LAND_USES:
        held = [v and _shown(v, say) for v in (*hv.pools(f, use).values(), hv.stock(f, use))]
        lost = [_shown(hv.vegetation_loss(f, use), say), hv.vegetation_loss_share(f, use) * 100]
        rows.append((_name(use, say), [*held, *((None, None) if use == FOREST else lost)]))
    head = ["budget.land_use", *(f"budget.pool.{pool}" for pool in hv.POOLS), "word.total"]
    head += ["budget.pools.lost", "budget.pools.share"]
    title, notes = say("budget.pools.title", unit=say.unit("t_ha")), [say("budget.pools.note")]
    return _table("budget_pools", title, list(map(say, head)), rows, say, notes)


def fires(f: Factors, say: Say) -> Bars:
    """Both kinds of fire, on one scale."""
    wild, clearing = say("budget.fires.uncontrolled"), say("budget.fires.clearing")
    bars = [
        _bar(_name(use, say), fire.total, FIRE, say, group=wild)
        for use in LAND_USES
        if (fire := hv.uncontrolled_fire(f, use))
    ]
    for use in hv.PLANTATIONS:
        depth = say("budget.fires.depth", depth=f[f"hergoualch.clearing_depth.{use}"])
        bars.append(
            _bar(_name(use, say), hv.clearing_fire(f, use), FIRE, say, depth, group=clearing)
        )
    title, notes = (
        say("budget.fires.title"),
        [say("budget.fires.note"), say("budget.fires.clearing_note")],
    )
    return Bars("budget_fires", title, say.unit("t_ha_fire"), bars, notes=notes)


def fire_parts(f: Factors, say: Say) -> Table:
    rows: list[EstimateRow] = [
        (_name(use, say), [*(_shown(v, say) for v in (*fire, fire.total)), fire.peat_share * 100])
        for use in LAND_USES
        if (fire := hv.uncontrolled_fire(f, use))
    ]
    head = ["budget.land_use", "budget.peat", "budget.vegetation", "word.total"]
    head.append("budget.fires.share")
    title, notes = (
        say("budget.fires.parts", unit=say.unit("t_ha")),
        [say("budget.fires.share_note")],
    )
    return _table("budget_fire_parts", title, list(map(say, head)), rows, say, notes)


def balance_summary(scenario: Scenario, say: Say) -> Headline:
    use = scenario.carbon_budget.land_use
    name, balance = _name(use, say).lower(), budgets.balance(scenario, use)
    yearly, loss = budgets.peat_loss(scenario, use), budgets.conversion(scenario, use)
    caveats = _caveats(scenario, say)
    if balance.net is None or yearly is None or loss is None:
        fluxes = [say(f"budget.flux.{flux}").lower() for flux in balance.missing]
        sentence = say("budget.balance.none", use=name, fluxes=say("budget.or").join(fluxes))
        return Headline(sentence, [say("budget.balance.not_zero")], caveats)

    def worded(key: str, lost: Estimate, kind: str) -> str:
        way, size = ("loss", lost) if lost.mean >= 0 else ("gain", -lost)
        amount, years = quantity(size, kind, say), hv.period_years(scenario.factors)
        return say(f"budget.{key}.{way}", use=name, amount=amount, years=years)

    if use == FOREST:
        lead = -balance.net
        sentence, details = worded("forest", lead, "t_ha_yr"), [say("budget.forest.baseline")]
    else:
        lead = yearly
        sentence, details = (
            worded("yearly", lead, "t_ha_yr"),
            [say("budget.yearly.basis"), worded("total", loss.total, "t_ha")],
        )
    if abs(lead.mean) < _CLEAR * lead.se:
        details.insert(0, say("budget.balance.unclear"))
    return Headline(sentence, details, caveats)


def _caveats(scenario: Scenario, say: Say) -> list[str]:
    use = scenario.carbon_budget.land_use
    own, lines = budgets.own_fluxes(scenario, use), [say("budget.errors")]
    for key, listed in (("own", own), ("no_se", [e for e in own if e.se_tc_ha_yr is None])):
        names = [f"{say(f'budget.flux.{e.flux}')} ({_name(e.land_use, say)})" for e in listed]
        lines += [say(f"budget.balance.{key}", fluxes=", ".join(names).lower())] * bool(names)
    if use == "burnt_forest" and budgets.conversion(scenario, use):
        lines.append(say("budget.balance.burnt"))
    return lines


def _flux_notes(scenario: Scenario, say: Say) -> list[str]:
    use = scenario.carbon_budget.land_use
    notes = [say("budget.fluxes.note")]
    if use in hv.PLANTATIONS and not scenario.carbon_budget.given(use, "fire"):
        notes.append(say(f"budget.fluxes.fire.{use}", years=hv.period_years(scenario.factors)))
    return notes


def fluxes(scenario: Scenario, say: Say) -> Bars:
    use = scenario.carbon_budget.land_use
    balance, bars = budgets.balance(scenario, use), []
    for flux, value in balance.fluxes.items():
        side, colour = ("inputs", PROJECT) if flux in hv.INPUTS else ("outputs", PEAT)
        remark = ""
        if scenario.carbon_budget.given(use, flux):
            remark = say("budget.yours")
        elif flux == "fire" and use in hv.FORESTS:
            remark = say("budget.no_fire")
        label, group = say(f"budget.flux.{flux}"), say(f"budget.{side}")
        bars.append(
            _bar(label, value, FIRE if flux == "fire" else colour, say, remark, group=group)
        )
    label, group = say("budget.net"), say("budget.balance.group")
    bars.append(_bar(label, balance.net, GREY, say, group=group, strong=True))
    title, notes = say("budget.fluxes.title", use=_name(use, say)), _flux_notes(scenario, say)
    return Bars("budget_fluxes", title, say.unit("t_ha_yr"), bars, notes=notes)


def against_forest(scenario: Scenario, say: Say) -> Table:
    use = scenario.carbon_budget.land_use
    head, columns = [say("budget.against.head")], []
    for each in dict.fromkeys((FOREST, use)):
        balance, name = budgets.balance(scenario, each), _name(each, say)
        own = any(scenario.carbon_budget.given(each, flux) for flux in hv.FLUXES)
        head.append(say("budget.with_yours", use=name) if own else name)
        values = (balance.inputs, balance.outputs, balance.net, budgets.peat_loss(scenario, each))
        columns.append([value and _shown(value, say) for value in values])
    names = ["inputs", "outputs", "balance.group", *["against.loss"] * (use != FOREST)]
    rows: list[EstimateRow] = [
        (say(f"budget.{name}"), [column[n] for column in columns]) for n, name in enumerate(names)
    ]
    title, notes = (
        say("budget.against.title", unit=say.unit("t_ha_yr")),
        [say("budget.against.note")],
    )
    return _table("budget_balance", title, head, rows, say, notes, say("budget.missing"))


def conversion(scenario: Scenario, say: Say) -> Bars | None:
    use = scenario.carbon_budget.land_use
    if use == FOREST or not (loss := budgets.conversion(scenario, use)):
        return None
    bars = [
        _bar(say("budget.peat"), loss.peat, PEAT, say),
        _bar(say("budget.pool.above_ground"), loss.vegetation, VEGETATION, say),
        _bar(say("word.total"), loss.total, GREY, say, strong=True),
    ]
    notes = [say("budget.conversion.note")]
    if use in ("cropland_shrub", "rice"):
        notes.append(say("budget.conversion.lumped"))
    if use == "oil_palm" and not budgets.own_fluxes(scenario, use):
        notes.append(say("budget.conversion.printed"))
    title = say("budget.conversion.title", years=hv.period_years(scenario.factors))
    return Bars("budget_conversion", title, say.unit("t_ha"), bars, notes=notes)

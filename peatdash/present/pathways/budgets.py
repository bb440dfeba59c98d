"""Hergoualc'h and Verchot's budgets as sentences, bars and tables, each with standard errors."""

from collections.abc import Sequence

from peatdash.model.pathways import budgets
from peatdash.model.pathways.fluxes import OwnFlux
from peatdash.model.scenario import Scenario
from peatdash.present.exhibits import FIRE, GREY, PEAT, PROJECT, Bars, Table
from peatdash.present.headline import Headline
from peatdash.present.pathways import estimates
from peatdash.present.pathways.estimates import EstimateRow, quantity
from peatdash.science import hergoualch
from peatdash.science.factors import Factors
from peatdash.science.hergoualch import FOREST, LAND_USES, Estimate
from peatdash.text import Say

VEGETATION = "#7FA650"
_CLEAR = 2  # standard errors from zero, within which a sign is called uncertain


def _name(use: str, say: Say) -> str:
    return say(f"land_use.{use}")


def stocks_summary(f: Factors, say: Say) -> Headline:
    fire = hergoualch.uncontrolled_fire(f, FOREST)
    assert fire is not None  # only burnt forest has no figure
    sentence = say(
        "budget.stocks.sentence",
        stock=quantity(hergoualch.stock(f, FOREST), "t_ha", say),
        loss=quantity(hergoualch.vegetation_loss(f, "oil_palm"), "t_ha", say),
    )
    detail = say(
        "budget.stocks.detail", total=quantity(fire.total, "t_ha", say), share=fire.peat_share.mean
    )
    return Headline(sentence, [detail], [say("budget.errors")])


def stocks(f: Factors, say: Say) -> Bars:
    bars = [
        estimates.bar(_name(use, say), hergoualch.stock(f, use), VEGETATION, say)
        for use in LAND_USES
    ]
    notes = [say("budget.stocks.note")]
    return Bars("budget_stocks", say("budget.stocks.title"), say.unit("t_ha"), bars, notes=notes)


def vegetation_losses(f: Factors, say: Say) -> Bars:
    bars = [
        estimates.bar(_name(use, say), hergoualch.vegetation_loss(f, use), VEGETATION, say)
        for use in LAND_USES
        if use != FOREST
    ]
    notes = [say("budget.losses.note")]
    return Bars("budget_losses", say("budget.losses.title"), say.unit("t_ha"), bars, notes=notes)


def pools(f: Factors, say: Say) -> Table:
    rows: list[EstimateRow] = []
    for use in LAND_USES:
        held = [*hergoualch.pools(f, use).values(), hergoualch.stock(f, use)]
        values = estimates.each_in_species(held, say)
        if use == FOREST:
            values += [None, None]
        else:
            lost = estimates.in_species(hergoualch.vegetation_loss(f, use), say)
            values += [lost, hergoualch.vegetation_loss_share(f, use) * 100]
        rows.append((_name(use, say), values))
    head = [
        say("budget.land_use"),
        *(say(f"budget.pool.{pool}") for pool in hergoualch.POOLS),
        say("word.total"),
        say("budget.pools.lost"),
        say("budget.pools.share"),
    ]
    title = say("budget.pools.title", unit=say.unit("t_ha"))
    notes = [say("budget.pools.note")]
    return estimates.table("budget_pools", title, head=head, rows=rows, say=say, notes=notes)


def _uncontrolled_fires(f: Factors) -> dict[str, hergoualch.ConversionLoss]:
    """By each land use that the paper has a figure for."""
    by_use = {use: hergoualch.uncontrolled_fire(f, use) for use in LAND_USES}
    return {use: fire for use, fire in by_use.items() if fire is not None}


def fires(f: Factors, say: Say) -> Bars:
    """Both kinds of fire, on one scale."""
    bars = []
    group = say("budget.fires.uncontrolled")
    for use, fire in _uncontrolled_fires(f).items():
        bars.append(estimates.bar(_name(use, say), fire.total, FIRE, say, group=group))
    group = say("budget.fires.clearing")
    for use in hergoualch.PLANTATIONS:
        burnt = hergoualch.clearing_fire(f, use)
        depth = say("budget.fires.depth", depth=f[f"hergoualch.clearing_depth.{use}"])
        bars.append(estimates.bar(_name(use, say), burnt, FIRE, say, remark=depth, group=group))
    notes = [say("budget.fires.note"), say("budget.fires.clearing_note")]
    return Bars("budget_fires", say("budget.fires.title"), say.unit("t_ha_fire"), bars, notes=notes)


def fire_parts(f: Factors, say: Say) -> Table:
    rows: list[EstimateRow] = []
    for use, fire in _uncontrolled_fires(f).items():
        lost = estimates.each_in_species([fire.peat, fire.vegetation, fire.total], say)
        rows.append((_name(use, say), [*lost, fire.peat_share * 100]))
    head = [
        say("budget.land_use"),
        say("budget.peat"),
        say("budget.vegetation"),
        say("word.total"),
        say("budget.fires.share"),
    ]
    title = say("budget.fires.parts", unit=say.unit("t_ha"))
    notes = [say("budget.fires.share_note")]
    return estimates.table("budget_fire_parts", title, head=head, rows=rows, say=say, notes=notes)


def balance_summary(scenario: Scenario, say: Say) -> Headline:
    use = scenario.carbon_budget.land_use
    name = _name(use, say).lower()
    balance = budgets.balance(scenario, use)
    yearly = budgets.peat_loss(scenario, use)
    loss = budgets.conversion(scenario, use)
    caveats = _caveats(scenario, say)
    if balance.net is None or yearly is None or loss is None:
        fluxes = [say(f"budget.flux.{flux}").lower() for flux in balance.missing]
        sentence = say("budget.balance.none", use=name, fluxes=say("budget.or").join(fluxes))
        return Headline(sentence, [say("budget.balance.not_zero")], caveats)

    def worded(lost: Estimate, kind: str, loss_key: str, gain_key: str) -> str:
        years = hergoualch.period_years(scenario.factors)
        if lost.mean >= 0:
            return say(loss_key, use=name, amount=quantity(lost, kind, say), years=years)
        return say(gain_key, use=name, amount=quantity(-lost, kind, say), years=years)

    if use == FOREST:
        lead = -balance.net
        sentence = worded(lead, "t_ha_yr", "budget.forest.loss", "budget.forest.gain")
        details = [say("budget.forest.baseline")]
    else:
        lead = yearly
        sentence = worded(lead, "t_ha_yr", "budget.yearly.loss", "budget.yearly.gain")
        total = worded(loss.total, "t_ha", "budget.total.loss", "budget.total.gain")
        details = [say("budget.yearly.basis"), total]
    if abs(lead.mean) < _CLEAR * lead.se:
        details.insert(0, say("budget.balance.unclear"))
    return Headline(sentence, details, caveats)


def _listed(own: Sequence[OwnFlux], say: Say) -> str:
    names = []
    for each in own:
        flux = say(f"budget.flux.{each.flux}")
        names.append(f"{flux} ({_name(each.land_use, say)})")
    return ", ".join(names).lower()


def _caveats(scenario: Scenario, say: Say) -> list[str]:
    use = scenario.carbon_budget.land_use
    own = budgets.own_fluxes(scenario, use)
    without_error = [each for each in own if each.se_tc_ha_yr is None]
    lines = [say("budget.errors")]
    if own:
        lines.append(say("budget.balance.own", fluxes=_listed(own, say)))
    if without_error:
        lines.append(say("budget.balance.no_se", fluxes=_listed(without_error, say)))
    if use == "burnt_forest" and budgets.conversion(scenario, use) is not None:
        lines.append(say("budget.balance.burnt"))
    return lines


def _flux_notes(scenario: Scenario, say: Say) -> list[str]:
    use = scenario.carbon_budget.land_use
    notes = [say("budget.fluxes.note")]
    if use in hergoualch.PLANTATIONS and not scenario.carbon_budget.given(use, "fire"):
        notes.append(
            say(f"budget.fluxes.fire.{use}", years=hergoualch.period_years(scenario.factors))
        )
    return notes


def fluxes(scenario: Scenario, say: Say) -> Bars:
    use = scenario.carbon_budget.land_use
    balance = budgets.balance(scenario, use)
    bars = []
    for flux, value in balance.fluxes.items():
        if flux in hergoualch.INPUTS:
            group = say("budget.inputs")
            colour = PROJECT
        else:
            group = say("budget.outputs")
            colour = FIRE if flux == "fire" else PEAT
        remark = ""
        if scenario.carbon_budget.given(use, flux):
            remark = say("budget.yours")
        elif flux == "fire" and use in hergoualch.FORESTS:
            remark = say("budget.no_fire")
        label = say(f"budget.flux.{flux}")
        bars.append(estimates.bar(label, value, colour, say, remark=remark, group=group))
    group = say("budget.balance.group")
    bars.append(estimates.bar(say("budget.net"), balance.net, GREY, say, group=group, strong=True))
    title = say("budget.fluxes.title", use=_name(use, say))
    return Bars("budget_fluxes", title, say.unit("t_ha_yr"), bars, notes=_flux_notes(scenario, say))


def against_forest(scenario: Scenario, say: Say) -> Table:
    use = scenario.carbon_budget.land_use
    uses = [FOREST] if use == FOREST else [FOREST, use]
    head = [say("budget.against.head")]
    for each in uses:
        name = _name(each, say)
        has_own = any(scenario.carbon_budget.given(each, flux) for flux in hergoualch.FLUXES)
        head.append(say("budget.with_yours", use=name) if has_own else name)
    balances = [budgets.balance(scenario, each) for each in uses]
    in_tc = {
        say("budget.inputs"): [balance.inputs for balance in balances],
        say("budget.outputs"): [balance.outputs for balance in balances],
        say("budget.balance.group"): [balance.net for balance in balances],
    }
    if use != FOREST:
        in_tc[say("budget.against.loss")] = [budgets.peat_loss(scenario, each) for each in uses]
    return estimates.table(
        "budget_balance",
        say("budget.against.title", unit=say.unit("t_ha_yr")),
        head=head,
        rows=[(label, estimates.each_in_species(values, say)) for label, values in in_tc.items()],
        say=say,
        notes=[say("budget.against.note")],
        absent=say("budget.missing"),
    )


def conversion(scenario: Scenario, say: Say) -> Bars | None:
    use = scenario.carbon_budget.land_use
    loss = budgets.conversion(scenario, use)
    if use == FOREST or loss is None:
        return None
    bars = [
        estimates.bar(say("budget.peat"), loss.peat, PEAT, say),
        estimates.bar(say("budget.pool.above_ground"), loss.vegetation, VEGETATION, say),
        estimates.bar(say("word.total"), loss.total, GREY, say, strong=True),
    ]
    notes = [say("budget.conversion.note")]
    if use in ("cropland_shrub", "rice"):
        notes.append(say("budget.conversion.lumped"))
    if use == "oil_palm" and not budgets.own_fluxes(scenario, use):
        notes.append(say("budget.conversion.printed"))
    title = say("budget.conversion.title", years=hergoualch.period_years(scenario.factors))
    return Bars("budget_conversion", title, say.unit("t_ha"), bars, notes=notes)

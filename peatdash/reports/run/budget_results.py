"""Hergoualc'h and Verchot's budgets for `peatdash run`. docs/budgets.md lists the keys."""

from peatdash.model.pathways import budgets
from peatdash.model.scenario import Scenario
from peatdash.present.exhibits import Bars, Table
from peatdash.present.pathways import budgets as present
from peatdash.reports.json_data import JsonObject
from peatdash.reports.plain_text import as_blocks
from peatdash.science import hergoualch
from peatdash.text import Say


def mean_and_se(value: hergoualch.Estimate | None) -> dict[str, float] | None:
    return None if value is None else {"mean": value.mean, "se": value.se}


def _loss(loss: hergoualch.ConversionLoss | None) -> JsonObject | None:
    if loss is None:
        return None
    return {part: mean_and_se(getattr(loss, part)) for part in ("peat", "vegetation", "total")}


def _land_use(scenario: Scenario, use: str) -> JsonObject:
    f = scenario.factors
    balance = budgets.balance(scenario, use)
    return {
        "stock_tc_ha": mean_and_se(hergoualch.stock(f, use)),
        "above_ground_tc_ha": mean_and_se(hergoualch.above_ground(f, use)),
        "vegetation_loss_tc_ha": mean_and_se(hergoualch.vegetation_loss(f, use)),
        "uncontrolled_fire_tc_ha": _loss(hergoualch.uncontrolled_fire(f, use)),
        "clearing_fire_tc_ha": mean_and_se(hergoualch.clearing_fire(f, use)),
        "fluxes_tc_ha_yr": {flux: mean_and_se(value) for flux, value in balance.fluxes.items()},
        "missing_fluxes": balance.missing,
        "inputs_tc_ha_yr": mean_and_se(balance.inputs),
        "outputs_tc_ha_yr": mean_and_se(balance.outputs),
        "balance_tc_ha_yr": mean_and_se(balance.net),
        "peat_loss_tc_ha_yr": mean_and_se(budgets.peat_loss(scenario, use)),
        "conversion_tc_ha": _loss(budgets.conversion(scenario, use)),
    }


def as_dict(scenario: Scenario) -> JsonObject:
    return {
        "land_use": scenario.carbon_budget.land_use,
        "period_years": hergoualch.period_years(scenario.factors),
        "own_fluxes": [own.model_dump() for own in scenario.carbon_budget.fluxes],
        "land_uses": {use: _land_use(scenario, use) for use in hergoualch.LAND_USES},
    }


def as_text(scenario: Scenario, say: Say) -> list[str]:
    """Blocks of text, to be parted by blank lines."""
    f = scenario.factors
    stocks = present.stocks_summary(f, say)
    balance = present.balance_summary(scenario, say)
    items: list[Table | Bars | str | None] = [
        "\n".join(stocks.lines),
        present.pools(f, say),
        present.fires(f, say),
        present.fire_parts(f, say),
        "\n".join(line for line in balance.lines if line not in stocks.caveats),
        present.fluxes(scenario, say),
        present.against_forest(scenario, say),
        present.conversion(scenario, say),
    ]
    blocks = as_blocks([item for item in items if item], say)
    return [block.replace("\N{NO-BREAK SPACE}", " ") for block in blocks]

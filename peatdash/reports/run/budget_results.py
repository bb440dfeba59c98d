"""Hergoualc'h and Verchot's budgets for `peatdash run`. docs/budgets.md lists the keys."""

from typing import Any

from peatdash.model.pathways import budgets
from peatdash.model.scenario import Scenario
from peatdash.present.exhibits import Bars, Table
from peatdash.present.pathways import budgets as present
from peatdash.reports.plain_text import exhibit_text
from peatdash.science import hergoualch as hv
from peatdash.text import Say


def _pair(value: hv.Estimate | None) -> dict[str, float] | None:
    return None if value is None else {"mean": value.mean, "se": value.se}


def _loss(loss: hv.ConversionLoss | None) -> dict[str, Any] | None:
    if loss is None:
        return None
    return {part: _pair(getattr(loss, part)) for part in ("peat", "vegetation", "total")}


def _land_use(scenario: Scenario, use: str) -> dict[str, Any]:
    f, balance = scenario.factors, budgets.balance(scenario, use)
    return {
        "stock_tc_ha": _pair(hv.stock(f, use)),
        "above_ground_tc_ha": _pair(hv.above_ground(f, use)),
        "vegetation_loss_tc_ha": _pair(hv.vegetation_loss(f, use)),
        "uncontrolled_fire_tc_ha": _loss(hv.uncontrolled_fire(f, use)),
        "clearing_fire_tc_ha": _pair(hv.clearing_fire(f, use)),
        "fluxes_tc_ha_yr": {flux: _pair(value) for flux, value in balance.fluxes.items()},
        "missing_fluxes": balance.missing,
        "inputs_tc_ha_yr": _pair(balance.inputs),
        "outputs_tc_ha_yr": _pair(balance.outputs),
        "balance_tc_ha_yr": _pair(balance.net),
        "peat_loss_tc_ha_yr": _pair(budgets.peat_loss(scenario, use)),
        "conversion_tc_ha": _loss(budgets.conversion(scenario, use)),
    }


def as_dict(scenario: Scenario) -> dict[str, Any]:
    return {
        "land_use": scenario.carbon_budget.land_use,
        "period_years": hv.period_years(scenario.factors),
        "own_fluxes": [own.model_dump() for own in scenario.carbon_budget.fluxes],
        "land_uses": {use: _land_use(scenario, use) for use in hv.LAND_USES},
    }


def as_text(scenario: Scenario, say: Say) -> list[str]:
    """Blocks of text, to be parted by blank lines."""
    f = scenario.factors
    first, second = present.stocks_summary(f, say), present.balance_summary(scenario, say)
    blocks: list[Table | Bars | str | None] = [
        "\n".join(first.lines),
        present.pools(f, say),
        present.fires(f, say),
        present.fire_parts(f, say),
        "\n".join(line for line in second.lines if line not in first.caveats),
        present.fluxes(scenario, say),
        present.against_forest(scenario, say),
        present.conversion(scenario, say),
    ]
    texts = (b if isinstance(b, str) else exhibit_text(b, say, notes=True) for b in blocks if b)
    return [text.replace("\u00a0", " ") for text in texts]

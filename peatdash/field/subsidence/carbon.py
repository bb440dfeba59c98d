"""Whether a rate of subsidence may be turned into carbon, and by what factor."""

from typing import NamedTuple

from peatdash.field.kind import Options
from peatdash.messages import Message
from peatdash.science.factors import Factors
from peatdash.science.subsidence import carbon_tc_ha_m


class Carbon(NamedTuple):
    """`tc_ha_m` is None where the method does not hold, and `basis` then says why."""

    tc_ha_m: float | None
    basis: Message
    cautions: tuple[Message, ...] = ()


def carbon(rate_m_yr: float, first_year: int, options: Options, f: Factors) -> Carbon:
    if reason := _why_not(rate_m_yr, first_year, options, f):
        return Carbon(None, reason)
    own_density = options.number("bulk_density")
    own_carbon = options.number("carbon_percent")
    own_oxidation = options.number("oxidation_percent")
    density = own_density if own_density else f["kfcp.bulk_density"]
    fraction = own_carbon / 100 if own_carbon else f["kfcp.carbon_fraction"]
    share = own_oxidation / 100 if own_oxidation else 1.0
    factor = float(carbon_tc_ha_m(density, fraction, share))
    basis = Message(
        "subsidence.factor",
        factor=round(factor, 1),
        density=density,
        a=_whose(own_density is not None or "kfcp.bulk_density" in f.replaced),
        carbon=fraction * 100,
        b=_whose(own_carbon is not None or "kfcp.carbon_fraction" in f.replaced),
        share=share * 100,
        c=_whose(own_oxidation is not None),
    )
    cautions = [Message("subsidence.holds_for", years=int(f["limit.peak_years"]))]
    if own_density and not own_oxidation:
        cautions.append(Message("subsidence.whole_share"))
    if share < 1 and not own_density:
        cautions.append(Message("subsidence.part_share"))
    return Carbon(factor, basis, tuple(cautions))


def _why_not(rate_m_yr: float, first_year: int, options: Options, f: Factors) -> Message | None:
    if options.choice("land") == "lightly_drained_forest":
        return Message("subsidence.no_carbon.forest")
    drained = options.number("drained_year")
    if drained is not None:
        peak_years = int(f["limit.peak_years"])
        since = int(drained) + peak_years
        if first_year < since:
            return Message("subsidence.no_carbon.early", years=peak_years, since=since)
    if rate_m_yr <= 0:
        return Message("subsidence.no_carbon.rising")
    return None


def _whose(is_own: bool) -> Message:
    return Message("subsidence.yours" if is_own else "subsidence.kfcp")

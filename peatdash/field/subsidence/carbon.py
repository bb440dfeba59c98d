"""Whether a rate of subsidence may be turned into carbon, and by what factor."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from peatdash.messages import Message
from peatdash.science.factors import Factors
from peatdash.science.subsidence import carbon_tc_ha_m


class Carbon(NamedTuple):
    """`tc_ha_m` is None where the method does not hold, and `basis` then says why."""

    tc_ha_m: float | None
    basis: Message
    cautions: tuple[Message, ...] = ()


def carbon(rate_m_yr: float, first_year: int, options: Mapping[str, Any], f: Factors) -> Carbon:
    drained, peak = options["drained_year"], int(f["limit.peak_years"])
    if options["land"] == "lightly_drained_forest":
        return Carbon(None, Message("subsidence.no_carbon.forest"))
    if drained is not None and first_year < int(drained) + peak:
        since = int(drained) + peak
        return Carbon(None, Message("subsidence.no_carbon.early", years=peak, since=since))
    if rate_m_yr <= 0:
        return Carbon(None, Message("subsidence.no_carbon.rising"))
    own = options["bulk_density"], options["carbon_percent"], options["oxidation_percent"]
    density = own[0] or f["kfcp.bulk_density"]
    fraction = own[1] / 100 if own[1] else f["kfcp.carbon_fraction"]
    share = own[2] / 100 if own[2] else 1.0
    factor = float(carbon_tc_ha_m(density, fraction, share))
    yours, kfcp = Message("subsidence.yours"), Message("subsidence.kfcp")
    replaced = ("kfcp.bulk_density" in f.replaced, "kfcp.carbon_fraction" in f.replaced, False)
    a, b, c = (yours if x or y else kfcp for x, y in zip(own, replaced, strict=True))
    values = {"density": density, "carbon": fraction * 100, "share": share * 100}
    basis = Message("subsidence.factor", factor=round(factor, 1), a=a, b=b, c=c, **values)
    cautions = [Message("subsidence.holds_for", years=peak)]
    if own[0] and not own[2]:
        cautions.append(Message("subsidence.whole_share"))
    if own[2] and share < 1 and not own[0]:
        cautions.append(Message("subsidence.part_share"))
    return Carbon(factor, basis, tuple(cautions))

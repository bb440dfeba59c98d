"""The land of a landscape that lies outside the open unit."""

from peatdash.formats.checked import Checked
from peatdash.model.pathways.inputs import Pathway
from peatdash.model.scenario import Stratum


class Elsewhere(Checked):
    """As the user left it, and named as in the whole landscape.

    Each stratum is either here or in the open scenario, so the same hectares have one set of
    values, whichever unit they are seen from.
    """

    strata: tuple[Stratum, ...] = ()
    pathways: tuple[Pathway, ...] = ()

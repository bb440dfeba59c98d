"""The scenario's `[estate]` table."""

from peatdash.model.checked import Checked


class Estate(Checked):
    pass

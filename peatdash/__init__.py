"""Emissions from drained tropical peat, and what blocking its canals would avoid.

The names here are the public interface, and later releases keep them working. Submodules are not.

>>> import peatdash
>>> result = peatdash.run("scenario.toml")  # doctest: +SKIP
>>> result.to_dict()["references"]["held"]["avoided_tc"]  # doctest: +SKIP
"""

from peatdash.api import Result, load, run
from peatdash.messages import InputError
from peatdash.model.scenario import Scenario
from peatdash.version import __version__

__all__ = ["InputError", "Result", "Scenario", "__version__", "load", "run"]

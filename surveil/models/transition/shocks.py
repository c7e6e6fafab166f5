"""A scenario's shocks to states' house prices, as paths that are laid on the national one."""

from typing import NamedTuple

import numpy as np

from surveil.core.units import Floats, Ints
from surveil.economy.path import changes_of
from surveil.terms.scenario.transition import TransitionModel
from surveil.terms.us_states import STATES


class StateShocks(NamedTuple):
    """States with the same shock make one region. Region 0 has none."""

    paths: Floats
    """The log of each region's house prices over the nation's, since the start, shape (regions, months)."""
    region: Ints
    """Of each of `STATES`."""


def shocks_of(settings: TransitionModel, months: int) -> StateShocks:
    """Lay out the shocks, whose curves must be aligned. A curve's last value holds, so a state keeps its gap."""
    paths, region = [np.zeros(months)], np.zeros(len(STATES), dtype=np.int64)
    for code, curve in (settings.state_prices_pct or {}).items():
        path = np.log1p(changes_of(curve, months))
        row = next((at for at, known in enumerate(paths) if np.array_equal(known, path)), len(paths))
        paths[row : row + 1], region[STATES.index(code)] = [path], row
    return StateShocks(np.array(paths), region)

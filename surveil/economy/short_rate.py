"""A random short rate that reprices a forward curve, and does not fall below zero.

It is Hull and White's rate read as Black's (1995) shadow rate: r[t] = max(floor[t], level[t] + x[t]), where x is a
normal autoregression that starts at zero. Without the floor, the curves of 2013 or 2020 would put half of all paths
below zero, where a coupon cannot follow, and every floater would seem to be worth more than par.
"""

from typing import NamedTuple

import numpy as np

from surveil.core.units import Floats

_ROOM = 1e-4
"""The floor is zero, or this far below a forward rate that is itself no higher."""
_POINTS_PER_SHOCK, _DEVIATIONS = 3, 5.5
"""The spacing and the reach of the grid on which the levels are solved."""


class ShortRate(NamedTuple):
    """The rate's floor and level for each month, as continuously compounded fractions."""

    floor: Floats
    level: Floats

    def at(self, departures: Floats) -> Floats:
        """Return the rates on paths whose x is `departures`, shape (paths, months)."""
        return np.asarray(np.maximum(self.floor, self.level + departures))


def fitted_short_rate(forwards: Floats, persistence: float, shock_sd: float) -> ShortRate:
    """Solve for the levels at which the mean discount factor to every month is the curve's.

    x[t] = `persistence` x[t-1] + a shock. This is forward induction: `prices` holds, for each x on a grid, the value
    of a dollar that is paid only if the month begins there, and each month's level is solved from them in turn.
    """
    reach = int(_DEVIATIONS * _POINTS_PER_SHOCK / np.sqrt(1 - persistence**2))
    shocks = np.arange(-reach, reach + 1) / _POINTS_PER_SHOCK
    moves = np.exp(-((shocks - persistence * shocks[:, None]) ** 2) / 2)
    moves /= moves.sum(axis=1, keepdims=True)
    own_discount = np.exp(-shock_sd * shocks / 12)
    floor, level = np.minimum(0, forwards - _ROOM), np.empty(len(forwards))
    prices = (shocks == 0).astype(np.float64)
    for month, forward in enumerate(forwards):
        # A month discounts by min(most, scale * own_discount), with scale = exp(-level / 12). Its mean is a straight
        # line in the scale between the kinks at which one more point of the grid reaches the floor.
        most = np.exp(-floor[month] / 12)
        kinks = most / own_discount
        floating = prices * own_discount
        means = most * prices.cumsum() + kinks * (floating.sum() - floating.cumsum())
        scale = np.interp(np.exp(-forward / 12), np.append(0, means), np.append(0, kinks))
        level[month] = -12 * np.log(scale)
        prices = (prices * np.minimum(most, scale * own_discount)) @ moves
        prices /= prices.sum()
    return ShortRate(floor, level)

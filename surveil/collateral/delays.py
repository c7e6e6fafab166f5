"""How long defaults take to resolve."""

import math

import numpy as np

from surveil.core.units import Floats, Ints, cents, dollars
from surveil.terms.scenario.curves import at_months
from surveil.terms.scenario.scenario import LONGEST_DELAY, Delay, LognormalDelay

_TAIL = 0.9995
"""The share of a lognormal delay after which the rest resolves at once."""


def resolved_share(delay: Delay, months: Ints, longest: int = LONGEST_DELAY) -> Floats:
    """Return the share of each month's defaults resolved within 0, 1, ... `longest` months, one row for each month.

    `months` count from 1. Delays round to the nearest month; a lognormal one takes at least a month, and its
    last 0.05% resolves at once. Whatever is left at `longest` resolves then.
    """
    waited = np.arange(longest + 1)
    if isinstance(delay, LognormalDelay):
        means, which = np.unique(at_months(delay.lognormal.mean_months, months), return_inverse=True)
        # A lognormal with mean m and deviation s has a log of variance log(1 + s^2 / m^2), centred on
        # log(m) less half of that.
        variance = np.log1p((delay.lognormal.sd_months / means[:, None]) ** 2)
        score = (np.log((waited + 0.5) / means[:, None]) + variance / 2) / np.sqrt(2 * variance)
        share = (0.5 + 0.5 * np.vectorize(math.erf)(score))[which]
        share[share > _TAIL] = 1
        share[:, 0] = 0
    else:
        share = (waited >= np.floor(at_months(delay, months) + 0.5)[:, None]).astype(np.float64)
    share[:, -1] = 1
    return np.asarray(share)


def split_by_delay(balance: Ints, resolved: Floats) -> Ints:
    """Split each balance, in cents, over the delays of its row of `resolved`. The parts add up exactly."""
    return np.diff(cents(dollars(balance[:, None] * resolved)), prepend=0, axis=1)

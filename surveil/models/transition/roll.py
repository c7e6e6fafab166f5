"""Rolls a pool's groups along paths of the economy: a few in full detail, or many for their totals alone."""

import numpy as np

from surveil.models.transition.drivers import Drivers
from surveil.models.transition.groups import Groups
from surveil.models.transition.parameters import TransitionParameters
from surveil.models.transition.plain import roll_plain
from surveil.models.transition.rolled import Rolled, RollTotals
from surveil.models.transition.states import LATE_60, LATE_180, NEVER, Lateness
from surveil.models.transition.tuned import roll_tuned
from surveil.start import longest_delay
from surveil.terms.deal.deal import Deal


def roll(groups: Groups, drivers: Drivers, parameters: TransitionParameters, lateness: Lateness) -> Rolled:
    """Return everything about each path."""
    return roll_plain(groups, drivers, parameters, lateness)


def roll_totals(
    groups: Groups,
    drivers: Drivers,
    parameters: TransitionParameters,
    lateness: Lateness,
    stop_below: int = 0,
) -> RollTotals:
    """Return what the waterfall needs of each path, quickly. A path's totals do not depend on the other paths.

    From two months after a path's pool falls to `stop_below` cents, it may stand still, with no flows and none late.
    """
    return roll_tuned(groups, drivers, parameters, lateness, stop_below / 100)


def lateness_of(deal: Deal) -> Lateness:
    """Return the nearest that the model's buckets come to the deal's terms."""
    event = min(max(longest_delay(deal), LATE_60), LATE_180) if deal.losses.tiers else NEVER
    test = deal.tests.delinquency
    return Lateness(event, test.days_late // 30 if test else LATE_60)


def mean_risk(groups: Groups) -> float:
    """Return the pool's chance of falling late over the reference borrower's, as `drivers_of` takes it."""
    return float(np.average(np.exp(groups.risk), weights=groups.balance + 1e-9))

"""Solves for the prepayment speed at which a roll arrives at a holder's factors."""

from collections.abc import Callable
from math import log
from typing import NamedTuple

import numpy as np

from surveil.analysis.surveillance.held.classes import HeldClasses
from surveil.analysis.surveillance.roll_forward import RolledMonths
from surveil.analysis.surveillance.seasoning import DealEndedError
from surveil.core.units import annual_rate
from surveil.start import Start
from surveil.terms.deal.schedule import collection_months
from surveil.waterfall.money import RETAINED
from surveil.waterfall.state import DealState

AtSpeed = Callable[[float], list[RolledMonths]]
"""Rolls some months at a multiple of the model's prepayments."""

_FASTEST = 20.0
"""The largest multiple of the model's prepayments that is tried."""
_MOST_ROLLS = 9
_NEAR_ENOUGH = 0.002
"""Of the subordinate classes' balance, or of the principal that they get in the roll if that is less."""
_MOST_SCALING = 0.03
"""A test that fails for a month more or less moves the classes by a step that no speed fills, but by less than this."""


class Trial(NamedTuple):
    """The months rolled at one multiple of the model's prepayments."""

    multiple: float
    rolls: list[RolledMonths]
    miss: float
    """The logarithm of what the subordinate classes should hold over what they do. Positive is too fast."""

    @property
    def start(self) -> Start:
        return self.rolls[-1].start


def solve_speed(roll: AtSpeed, own: list[RolledMonths], classes: HeldClasses) -> tuple[Trial, bool]:
    """Return the trial that comes nearest to the factors, and whether some speed reaches them.

    `own` is `roll(1)`. A test can fail at one speed and pass at a slower one, so several may agree. The search steps
    outward from 1, and so finds the nearest, or one close to it. Balances decay about exponentially with speed, which
    makes the miss nearly a straight line and takes three or four rolls.
    """
    opening = classes.outstanding(own[0].plan.start.state)
    # Keeps the logarithm finite when every subordinate class is repaid.
    floor = 1e-4 * opening + 1

    def trial(multiple: float, rolls: list[RolledMonths]) -> Trial:
        state = rolls[-1].start.state
        held = classes.outstanding(state) + floor
        return Trial(multiple, rolls, log(max(held + classes.overpaid(state), floor) / held))

    near = last = trial(1, own)
    if not near.miss:
        return near, True
    wanted = (classes.outstanding(near.start.state) + floor) * np.exp(near.miss)
    enough = _NEAR_ENOUGH * min(1, abs(log((opening + floor) / wanted))) + 1e-9
    slope, far, best = max(_prepaid_log(own), 1e-3), None, near
    for _ in range(_MOST_ROLLS):
        multiple = _next(last, slope, near, far)
        # A bound is met by any speed beyond it, so a miss of nothing does not show that the edge is near.
        if 0 < abs(best.miss) <= enough or multiple == near.multiple:
            break
        try:
            tried = trial(multiple, roll(multiple))
        except DealEndedError:
            far = Trial(multiple, [], np.inf)
            continue
        if tried.miss:
            slope, last = (tried.miss - last.miss) / (tried.multiple - last.multiple), tried
        near, far = (tried, far) if tried.miss * near.miss > 0 else (near, tried)
        best = min(near, far or near, key=lambda each: abs(each.miss))
    return best, abs(best.miss) <= (_MOST_SCALING if far else enough)


def _next(last: Trial, slope: float, near: Trial, far: Trial | None) -> float:
    """Follow the line through the last trials, but stay between `near`, on the side of 1, and `far`, past the goal."""
    guess = last.multiple - last.miss / slope if slope > 0 else -np.sign(near.miss) * np.inf
    if far is None:
        return float(np.clip(guess, 0, min(_FASTEST, 3 * near.multiple)))
    low, high = sorted((near.multiple, far.multiple))
    if not far.miss:
        # Stop just short of the edge, where the miss can still be measured.
        guess = near.multiple + 0.99 * (guess - near.multiple)
    return float(guess if low < guess < high else (low + high) / 2)


def _prepaid_log(rolls: list[RolledMonths]) -> float:
    """Return minus the logarithm of the share of the pool that prepayments alone would leave."""
    shares = [each.flows.prepaid_principal / each.ledger.amounts["pool_opening"] for each in rolls]
    return float(-np.log1p(-np.concatenate(shares).clip(max=1 - 1e-9)).sum())


def mean_cpr(rolls: list[RolledMonths]) -> float:
    """Return the one speed, in percent a year, that prepays as much as the months did."""
    first, last = rolls[0].plan.start, rolls[-1].start
    months = [collection_months(first.deal, each.state.payments_made) for each in (first, last)]
    return float(100 * annual_rate(-np.expm1(-_prepaid_log(rolls) / (months[1] - months[0]))))


def with_pool_in_step(rolled: Start, classes: HeldClasses, like: DealState) -> Start:
    """Put the factors on a roll, and scale its pool so that the subordinate classes have their share of it in `like`.

    That is what passing tests do. It also keeps a deal that sits exactly on its enhancement threshold, as many do,
    from being put across it by the last few dollars.
    """
    start = classes.put_on(rolled)
    state, wanted = start.state, classes.outstanding(rolled.state) + classes.overpaid(rolled.state)
    pool = int(like.pool_balance * wanted / max(classes.outstanding(like), 1))
    added = pool - state.pool_balance
    # A class that is down to its last dollars is no measure of the pool.
    is_last_dollars = like is rolled.state and abs(added) > 2 * _MOST_SCALING * state.pool_balance
    if not classes.overpaid(rolled.state) or is_last_dollars or state.balance[0].sum() + added <= 0:
        return start
    scale = pool / state.pool_balance
    state.totals[0]["pool_balance"] = pool
    state.balance[0, RETAINED] += added
    return start._replace(loans=start.loans.scaled(scale), tape=start.tape and start.tape.scaled(scale))

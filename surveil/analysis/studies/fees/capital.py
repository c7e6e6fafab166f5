"""The guarantee fee as a charge for capital, from Andrew Davidson's 2014 letter to FHFA.

Fee and capital are found together: they must just cover a bad outcome, and the capital must be expected to
earn the equity rate R, which is the riskless rate r plus a constant. Amounts are shares of the balance.
"""

from typing import NamedTuple

import numpy as np

from surveil.analysis.studies.fees.runoff import EARLY_MONTHS, Runoff, present_value, times
from surveil.core.estimates import Estimate, expected_shortfall, mean_of
from surveil.core.units import Floats


class Charge(NamedTuple):
    """What a guarantee needs at the start."""

    capital: Estimate
    premium: Estimate
    """The value of the fee at the riskless rate."""


class Lifetime(NamedTuple):
    """The inputs of the formulas for many periods."""

    shortfall: Estimate
    """L_ES(r): the mean of the worst lifetime losses, discounted at the riskless rate."""
    equity_loss: Estimate
    """L(R): the expected loss, discounted at the equity rate."""
    multiple: Estimate
    """IOM(r): the value of 1 a year on the balance."""
    equity_multiple: Estimate
    """IOM(R)."""


class PathValues(NamedTuple):
    """One entry for each path."""

    plain_loss: Floats
    loss: Floats
    late_loss: Floats
    equity_loss: Floats
    multiple: Floats
    equity_multiple: Floats
    life: Floats
    """The balance's average life, in years."""
    rate_years: Floats
    """The short rate, summed with the weights that give `life`."""


def one_period(expected: Estimate, worst: Estimate, riskless: float, equity: float) -> Charge:
    """c = (l_max - l) / (1 + R) and p = (l + c (R - r)) / (1 + r). Rates are for the whole period."""
    capital = (worst - expected) * (1 / (1 + equity))
    return Charge(capital, (expected + capital * (equity - riskless)) * (1 / (1 + riskless)))


def fee_sold(life: Lifetime, excess: float) -> Charge:
    """P = L_ES(r) (R - r) IOM(R) + L(R) and c = L_ES(r) - P, where the fee is sold at once as an IO."""
    premium = times(life.shortfall, life.equity_multiple) * excess + life.equity_loss
    return Charge(life.shortfall - premium, premium)


def fee_collected(life: Lifetime, excess: float) -> Charge:
    """Solve p = c (R - r) + L(R) / IOM(R) and c + p IOM(r) = L_ES(r), where the fee is paid out as it comes.

    The letter describes this variant without formulas. These follow from its two conditions when only the
    capital is held in cash.
    """
    for_losses = times(life.equity_loss / life.equity_multiple, life.multiple)
    capital = (life.shortfall - for_losses) / (life.multiple * excess).shifted(1)
    return Charge(capital, life.shortfall - capital)


def path_values(runoff: Runoff, excess: float) -> PathValues:
    """Value each path. A month's return on equity is the riskless one plus a twelfth of `excess`."""
    at_equity = 1 / np.cumprod(np.exp(runoff.short_rate / 12) + excess / 12, axis=1)
    return PathValues(
        plain_loss=runoff.losses.sum(axis=1),
        loss=present_value(runoff.losses, runoff.discount),
        late_loss=present_value(runoff.losses[:, EARLY_MONTHS:], runoff.discount[:, EARLY_MONTHS:]),
        equity_loss=present_value(runoff.losses, at_equity),
        multiple=present_value(runoff.opening, runoff.discount) / 12,
        equity_multiple=present_value(runoff.opening, at_equity) / 12,
        life=runoff.opening.sum(axis=1) / 12,
        rate_years=(runoff.opening * runoff.short_rate).sum(axis=1) / 12,
    )


def lifetime_of(paths: PathValues, confidence: float, group: int) -> Lifetime:
    """Estimate the formulas' inputs."""
    means = (mean_of(part, group) for part in (paths.equity_loss, paths.multiple, paths.equity_multiple))
    return Lifetime(expected_shortfall(paths.loss, confidence, group), *means)


def charges(paths: PathValues, excess: float, confidence: float, group: int) -> dict[str, Charge]:
    """Return each method's charge. The single period is the pool's average life, with every loss at its end."""
    life, years = lifetime_of(paths, confidence, group), float(paths.life.mean())
    month = float(np.exp(paths.rate_years.mean() / years / 12))
    riskless, equity = (growth ** (12 * years) - 1 for growth in (month, month + excess / 12))
    worst = expected_shortfall(paths.plain_loss, confidence, group)
    return {
        "multi-period": fee_sold(life, excess),
        "collected": fee_collected(life, excess),
        "one-period": one_period(mean_of(paths.plain_loss, group), worst, riskless, equity),
    }

"""The guarantee fee as a charge for capital, from Andrew Davidson's 2014 letter to FHFA.

Fee and capital are found together: they must just cover a bad outcome, and the capital must be expected to
earn the equity rate R, which is the riskless rate r plus a constant. Amounts are shares of the balance.
"""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from surveil.analysis.pricing.spreads import BP
from surveil.analysis.studies.fees.runoff import EARLY_MONTHS, Runoff, present_value, run_off, times
from surveil.core.estimates import Estimate, expected_shortfall, mean_of
from surveil.core.progress import Progress
from surveil.core.sampling import PathSample
from surveil.core.units import Floats
from surveil.core.workers import Workers
from surveil.models.household.world import HouseholdWorld


class Charge(NamedTuple):
    """The capital and the premium that a guarantee needs at the start."""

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
    """What `Lifetime` and the single period are estimated from, each of shape (paths,)."""

    plain_loss: Floats
    """Not discounted."""
    loss: Floats
    late_loss: Floats
    """The part of `loss`, which is at the riskless rate, that comes after the tenth year."""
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
    """Estimate the formulas' inputs. The shortfall is the mean of the worst 1 - `confidence` of the paths."""
    means = (mean_of(part, group) for part in (paths.equity_loss, paths.multiple, paths.equity_multiple))
    return Lifetime(expected_shortfall(paths.loss, confidence, group), *means)


def charges(paths: PathValues, excess: float, confidence: float, group: int) -> dict[str, Charge]:
    """Return each method's charge. The single period is the pool's average life, with every loss at its end."""
    life = lifetime_of(paths, confidence, group)
    years = float(paths.life.mean())
    monthly_growth = float(np.exp(paths.rate_years.mean() / years / 12))
    riskless = monthly_growth ** (12 * years) - 1
    equity = (monthly_growth + excess / 12) ** (12 * years) - 1
    worst = expected_shortfall(paths.plain_loss, confidence, group)
    return {
        "multi-period": fee_sold(life, excess),
        "collected": fee_collected(life, excess),
        "one-period": one_period(mean_of(paths.plain_loss, group), worst, riskless, equity),
    }


def capital_fees(
    worlds: Sequence[HouseholdWorld],
    excess: float,
    confidence: float,
    sample: PathSample,
    run: Workers,
    progress: Progress,
) -> list[dict[str, dict[str, Estimate]]]:
    """Simulate each world, and return its figures by method and then by column name."""
    valuer = partial(path_values, excess=excess)
    found = run_off([(world, valuer) for world in worlds], sample, run, progress)
    return [_figures(PathValues(*values), excess, confidence, sample.group) for values in found]


def _figures(
    paths: PathValues, excess: float, confidence: float, group: int
) -> dict[str, dict[str, Estimate]]:
    life = lifetime_of(paths, confidence, group)
    return {
        method: {
            "insurance_bp": charge.premium / life.multiple * BP,
            "capital_bp": charge.capital * BP,
            "upfront_pct": charge.premium * 100,
            "expected_loss_pct": mean_of(paths.loss, group) * 100,
            "late_loss_pct": mean_of(paths.late_loss, group) * 100,
            "shortfall_pct": life.shortfall * 100,
            "equity_loss_pct": life.equity_loss * 100,
            "io_multiple_years": life.multiple,
            "equity_io_multiple_years": life.equity_multiple,
        }
        for method, charge in charges(paths, excess, confidence, group).items()
    }

"""The fair guarantee fee of Capponi, Van Nieuwerburgh and Wu (2025), sections 3.8 and 6.

A bond on the whole pool that paid the short rate and had its losses made good would be worth par on every
path. So the spread at which it is worth par (equation 38) is the value of the losses over that of the balance.
"""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from surveil.analysis.pricing.spreads import BP
from surveil.analysis.studies.fees.runoff import EARLY_MONTHS, Runoff, present_value, run_off
from surveil.core.estimates import Estimate, mean_of
from surveil.core.progress import Progress, stage
from surveil.core.sampling import PathSample
from surveil.core.units import Floats
from surveil.core.workers import Workers
from surveil.models.household.world import HouseholdWorld


class Legs(NamedTuple):
    """The two sides of a guarantee: present values, shape (paths,), as shares of the starting balance.

    An annuity is the value of 1 a year on the balance. "Early" is the first ten years, and "closing" accrues on
    each month's closing balance, as the paper does, where the others accrue on the opening one.
    """

    annuity: Floats
    losses: Floats
    tail_losses: Floats
    early_annuity: Floats
    early_losses: Floats
    closing_annuity: Floats
    closing_shortfall: Floats
    """Par, less the value of equation 38's bond as printed, with no fee."""


def legs_of(runoff: Runoff, tail: float) -> Legs:
    """Value each path. Tail losses are those after the cumulative loss has passed `tail`."""
    opening, closing, losses, short_rate, discount = runoff
    tail_losses = np.diff(np.maximum(np.cumsum(losses, axis=1) - tail, 0), axis=1, prepend=0)
    early = np.s_[:, :EARLY_MONTHS]
    return Legs(
        annuity=present_value(opening, discount) / 12,
        losses=present_value(losses, discount),
        tail_losses=present_value(tail_losses, discount),
        early_annuity=present_value(opening[early], discount[early]) / 12,
        early_losses=present_value(losses[early], discount[early]),
        closing_annuity=present_value(closing, discount) / 12,
        closing_shortfall=1 - present_value(short_rate / 12 * closing + opening - closing - losses, discount),
    )


def fee_figures(priced: Legs, physical: Legs, no_rate_premium: Legs, group: int) -> dict[str, Estimate]:
    """Return the fee (equation 38) and its parts by column name, from three sets of paths with the same shocks."""

    def spread(value: Floats, annuity: Floats) -> Estimate:
        return mean_of(value, group) / mean_of(annuity, group) * BP

    fee, expected = spread(priced.losses, priced.annuity), spread(physical.losses, physical.annuity)
    closing = spread(priced.closing_shortfall, priced.closing_annuity)
    closing_expected = spread(physical.closing_shortfall, physical.closing_annuity)
    return {
        "fee_bp": fee,
        "expected_loss_bp": expected,
        "risk_premium_bp": fee - expected,
        "tail_bp": spread(priced.tail_losses, priced.annuity),
        "upfront_pct": mean_of(priced.losses, group) * 100,
        "annuity_years": mean_of(priced.annuity, group),
        "ten_year_fee_bp": spread(priced.early_losses, priced.early_annuity),
        "late_losses_bp": spread(priced.losses - priced.early_losses, priced.annuity),
        "no_rate_premium_fee_bp": spread(no_rate_premium.losses, no_rate_premium.annuity),
        "closing_fee_bp": closing,
        "closing_gap_bp": closing - fee,
        "closing_expected_loss_bp": closing_expected,
        "closing_risk_premium_bp": closing - closing_expected,
    }


def fair_fee(
    world: HouseholdWorld, tail: float, sample: PathSample, run: Workers, progress: Progress
) -> dict[str, Estimate]:
    """Simulate a pool with its prices of risk, with none, and with none for rates, and return `fee_figures`."""
    priced = replace(world, measure="risk-neutral")
    physical = replace(world, measure="physical")
    no_rate_premium = replace(priced, premia=world.premia.replace(rates=0))

    def legs(each: HouseholdWorld, advance: Progress) -> Legs:
        return Legs(*run_off([(each, partial(legs_of, tail=tail))], sample, run, advance)[0])

    return fee_figures(
        legs(priced, stage(progress, 0, 33)),
        legs(physical, stage(progress, 33, 66)),
        legs(no_rate_premium, stage(progress, 66, 100)),
        sample.group,
    )

"""The cost of guaranteeing a pool: losses less fees, per unit of balance. A positive figure is a cost."""

from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq
from scipy.sparse import csr_array

from surveil.analysis.pricing.spreads import BP
from surveil.analysis.studies.fair_value.pools import GuaranteedPool, treasury_discount
from surveil.collateral.delays import resolved_share
from surveil.core.estimates import Estimate, mean_of
from surveil.core.progress import Progress, reporting
from surveil.core.sampling import PathSample
from surveil.core.units import Floats
from surveil.core.workers import Workers
from surveil.models.logit.bins import Bins, at_most, scored
from surveil.models.logit.hazards import run_off
from surveil.models.logit.world import BINS

_PREMIA = (-0.2, 1.0)
"""The range in which an implied premium is sought."""


class Guarantee(NamedTuple):
    """A guarantee's present values at Treasury rates, for each dollar of the starting balance."""

    losses: Floats
    """By path, as `fees` are."""
    fees: Floats
    loans: Floats
    """What the loans pay without the guarantee, each month: shape (groups of paths, months)."""
    group: int
    """The number of paths in a row that are not independent."""

    @property
    def cost(self) -> Estimate:
        return mean_of(self.losses - self.fees, self.group)


def value_guarantee(
    pool: GuaranteedPool, fee: float, sample: PathSample, run: Workers, progress: Progress
) -> Guarantee:
    """Value a yearly `fee` on the performing balance against the losses, under the pool's own measure."""
    bins = at_most(scored(pool.borrowers, pool.economies.central, pool.parameters), BINS)
    bins = bins._replace(balance=bins.balance / bins.balance.sum())
    chunks = run(partial(_chunk, pool, bins, landing(pool), fee, sample), sample.chunks)
    losses, fees, loans = map(np.concatenate, zip(*reporting(chunks, sample.chunks, progress), strict=True))
    return Guarantee(losses, fees, loans, sample.group)


def landing(pool: GuaranteedPool) -> csr_array:
    """Return the share of each month's defaults that resolves in each month, shape (months, months)."""
    central = pool.economies.central
    months = len(central.house_prices) - central.now - 1
    shares = np.diff(resolved_share(pool.scenario.lag_months, np.arange(1, months + 1)), prepend=0, axis=1)
    month, delay = np.indices(shares.shape)
    lands = np.minimum(month + delay, months - 1)
    return csr_array((shares.ravel(), (month.ravel(), lands.ravel())), shape=(months, months))


def cost_figures(physical: Guarantee, neutral: Guarantee, premium_bp: float | None) -> dict[str, Estimate]:
    """Return the two costs with their parts, the implied premium if there is one, and the cost at `premium_bp`."""
    figures = {}
    for name, guarantee in (("treasury_rate", physical), ("fair_value", neutral)):
        figures[f"{name}_losses_bp"] = mean_of(guarantee.losses, guarantee.group) * BP
        figures[f"{name}_fees_bp"] = mean_of(guarantee.fees, guarantee.group) * BP
        figures[f"{name}_cost_bp"] = guarantee.cost * BP
    if implied := implied_premium(physical, neutral.cost):
        figures["implied_premium_bp"] = implied * BP
    if premium_bp is not None:
        figures["cost_at_premium_bp"] = cost_at_premium(physical, premium_bp / BP) * BP
    return figures


def backstop(guarantee: Guarantee, limit: float) -> Estimate:
    """Return the cost of covering whatever the net present loss exceeds `limit` by (the paper's Table 7)."""
    return mean_of(np.maximum(guarantee.losses - guarantee.fees - limit, 0), guarantee.group)


def cost_at_premium(physical: Guarantee, premium: float) -> Estimate:
    """Return the guaranteed loans' value at Treasury rates, less the bare loans' at those plus `premium`.

    This is the adjusted-discount-rate method of the paper's appendix. `premium` is a fraction a year.
    """
    forgone = -np.expm1(-premium * np.arange(1, physical.loans.shape[1] + 1) / 12)
    return physical.cost + mean_of(physical.loans @ forgone, 1)


def implied_premium(physical: Guarantee, fair_value: Estimate) -> Estimate | None:
    """Return the premium at which `cost_at_premium` is the fair value; None if none from -20% to 100% is."""

    def excess(premium: float) -> float:
        return cost_at_premium(physical, premium).value - fair_value.value

    if excess(_PREMIA[0]) * excess(_PREMIA[1]) > 0:
        return None
    premium = float(brentq(excess, *_PREMIA, xtol=1e-12))
    slope = (excess(premium + 1e-6) - excess(premium)) / 1e-6
    return Estimate(premium, (fair_value - cost_at_premium(physical, premium)).influence / slope)


def _chunk(
    pool: GuaranteedPool, bins: Bins, lands: csr_array, fee: float, sample: PathSample, chunk: int
) -> tuple[Floats, Floats, Floats]:
    """Return `Guarantee`'s three arrays for one chunk of paths."""
    paths = pool.economies.draw(sample, chunk)
    flows = run_off(bins, paths, pool.parameters)
    discount = treasury_discount(paths)
    opening = np.insert(flows.performing[:, :-1], 0, 1, axis=1)
    paying = opening - flows.defaulted
    losses = flows.loss @ lands
    # Interest and principal from the loans that pay, and what is recovered as defaults resolve.
    cash = paying * (1 + bins.balance @ bins.rate / 12) - flows.performing + flows.defaulted @ lands - losses
    return (
        (losses * discount).sum(axis=1),
        (paying * discount).sum(axis=1) * fee / 12,
        (cash * discount).reshape(-1, sample.group, cash.shape[1]).mean(axis=1),
    )

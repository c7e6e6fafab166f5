"""Spreads a pool's weighted means into rep lines and a credit mix.

Default is convex in score and LTV, and prepayment in the rate, so a pool of identical mean loans would lose too
little. The spread is borrowed from real pools, and the means are kept exactly.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from surveil.core.units import Floats
from surveil.terms.deal.pool import CreditBucket, RepLine

CREDIT_MEANS = ("fico", "ltv_pct", "dti_pct")
INSURED_ABOVE_LTV = 80

_RATE_STEPS = ((0.25, -0.1), (0.5, 0.0), (0.25, 0.1))
"""Each line's share, and its rate's distance from the WAC as a share of it. At a WAC of 6.8% the standard deviation
is 0.48 points, as in the rep lines of STACR 2026-DNA1 and 2026-DNA2."""
_STANDARD_COVER = ((95, 35), (90, 30), (85, 25), (INSURED_ABOVE_LTV, 12))
"""The agencies' standard mortgage insurance, in percent of the loan, above each LTV."""
_RANGES = {"fico": (300, 850), "ltv_pct": (1, 200), "dti_pct": (1, 100)}
_MOST_TILT = 0.75
"""Standard deviations by which reweighting may move a mean. Further, a few buckets would take all the weight."""
_BLEND_MARGIN = 2
"""Points of LTV by which a pool's mean may lie inside two mixes' means and still be wholly of the nearer."""


def spread_rate(balance: float, wac_pct: float, remaining_term: int, original_term: int) -> list[RepLine]:
    """Return three rep lines whose weighted rate is `wac_pct`."""
    return [
        RepLine(
            balance=round(share * balance, 2),
            rate_pct=round(wac_pct * (1 + step), 8),
            remaining_term=remaining_term,
            original_term=original_term,
        )
        for share, step in _RATE_STEPS
    ]


def mean_of(mix: Sequence[CreditBucket], key: str) -> float:
    """Return a mix's weighted mean score, LTV, DTI or cover."""
    return float(np.average([getattr(each, key) for each in mix], weights=[each.share_pct for each in mix]))


def blend(low: Sequence[CreditBucket], high: Sequence[CreditBucket], ltv_pct: float) -> list[CreditBucket]:
    """Return the mix of low LTVs or that of high ones or, for a mean LTV in between, some of both."""
    ends = mean_of(low, "ltv_pct") + _BLEND_MARGIN, mean_of(high, "ltv_pct") - _BLEND_MARGIN
    of_high = float(np.interp(ltv_pct, ends, (0, 1)))
    return [
        bucket.replace(share_pct=weight * bucket.share_pct)
        for mix, weight in ((low, 1 - of_high), (high, of_high))
        for bucket in mix
        if weight
    ]


def with_means(mix: Sequence[CreditBucket], means: Mapping[str, float]) -> list[CreditBucket]:
    """Return a mix of the same shape whose weighted means are `means`. A mean that is not given stays as it is.

    The buckets are reweighted exponentially, which is the least change in the sense of relative entropy. What that
    cannot soundly reach is made up by moving every bucket.
    """
    mix = [bucket for bucket in mix if bucket.share_pct]
    values = np.array([[getattr(bucket, key) for key in CREDIT_MEANS] for bucket in mix])
    wanted = np.array([means.get(key, mean_of(mix, key)) for key in CREDIT_MEANS])
    shares = _tilted(np.array([bucket.share_pct for bucket in mix]), values, wanted)
    for column, key in enumerate(CREDIT_MEANS):
        # Shrinking toward the end of the range keeps every bucket inside it.
        reached = shares @ values[:, column]
        if abs(wanted[column] - reached) > 1e-9:
            end = _RANGES[key][int(wanted[column] > reached)]
            values[:, column] = end + (values[:, column] - end) * (wanted[column] - end) / (reached - end)
    return [
        CreditBucket(
            share_pct=round(100 * share, 8),
            fico=fico,
            ltv_pct=ltv,
            dti_pct=dti,
            mi_cover_pct=bucket.mi_cover_pct if ltv == bucket.ltv_pct else _standard_cover(ltv),
        )
        for bucket, share, (fico, ltv, dti) in zip(
            mix, shares.tolist(), values.round(6).tolist(), strict=True
        )
    ]


def _tilted(shares: Floats, values: Floats, wanted: Floats) -> Floats:
    """Return shares in proportion to `shares * exp(values @ slopes)`, with the slopes that near the wanted means."""
    shares = shares / float(shares.sum())
    mean = shares @ values
    spread = np.maximum(np.sqrt(shares @ (values - mean) ** 2), 1e-6)
    scores = (values - mean) / spread
    gaps = scores - np.clip((wanted - mean) / spread, -_MOST_TILT, _MOST_TILT)
    slopes = np.zeros(len(wanted))
    for _ in range(50):  # Newton's method, which takes about five steps.
        tilted: Floats = shares * np.exp(gaps @ slopes)
        tilted /= tilted.sum()
        miss = tilted @ gaps
        if np.abs(miss).max() < 1e-12:
            return tilted
        covariance = (gaps - miss).T * tilted @ (gaps - miss)
        slopes -= np.clip(np.linalg.lstsq(covariance, miss, rcond=None)[0], -1, 1)
    return shares  # A mix of a few buckets may have no weights that give the means.


def _standard_cover(ltv_pct: float) -> float:
    return next((cover for above, cover in _STANDARD_COVER if ltv_pct > above), 0)

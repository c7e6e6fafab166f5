"""Derives a pool's rep lines and credit mix from the means that its term sheet prints."""

from datetime import date, timedelta
from typing import Any

import numpy as np

from surveil.core.model import Model
from surveil.core.phrases import with_and
from surveil.readers.deals.draft import Draft
from surveil.readers.deals.eras import usual_mixes
from surveil.readers.raw.amounts import parse_amount
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.pool import CreditBucket, PoolMeans, RepLine
from surveil.terms.deal.pool_means import CREDIT_MEANS, blend, mean_of, spread_rate, with_means

_LINES, _MIX = ("pool", "rep_lines"), ("pool", "credit_mix")
_USUAL_TERM, _LONGEST_TERM = 360, 485
_SHORTEST_TERM = 96
_PLAINLY_THIRTY_YEARS = 300
"""A WAM from which the loans can only be 30-year ones, so that it gives their age."""
_CURTAILED_MONTHS = 24
"""By how much partial prepayments may have shortened the loans."""
_MONTHS_TO_CLOSE = 2
"""From the cut-off date to closing."""
_WORDS = {"fico": "score", "ltv_pct": "LTV", "dti_pct": "DTI"}
_PRINTED_TO = {"wac_pct": 0.05, "wam": 1, "wala": 1, "fico": 1, "ltv_pct": 0.5, "dti_pct": 0.5}
"""How far a printed mean may be from that of the lines or the mix beside it."""


class _Described(Model):
    rep_lines: tuple[RepLine, ...] = ()
    credit_mix: tuple[CreditBucket, ...] = ()


def derive_pool(draft: Draft, closing: date | None) -> None:
    """Fill in the rep lines and the mix. Where the author gives those too, the means must agree with them."""
    pool = draft.get("pool")
    if isinstance(pool, dict) and "original_term" in pool:
        _use_original_term(draft, pool)
    if not isinstance(pool, dict) or not pool.keys() & PoolMeans.model_fields.keys():
        return
    means, described = (
        draft.read(model, ("pool",), {key: pool[key] for key in model.model_fields if key in pool})
        for model in (PoolMeans, _Described)
    )
    if not (isinstance(means, PoolMeans) and isinstance(described, _Described)):
        draft.unsettled |= {("pool", key) for key in (*PoolMeans.model_fields, *_Described.model_fields)}
        return
    age = _derive_lines(draft, means, described.rep_lines)
    if closing:
        made = closing - timedelta(days=round(30.4 * (age + _MONTHS_TO_CLOSE)))
        _derive_mix(draft, means, described.credit_mix, made)


def remark_on_pool(draft: Draft, deal: Deal) -> None:
    """Warn of a term sheet's pool that some models cannot run on, or whose loans are of no usual size."""
    if not deal.pool.credit_mix:
        models = "only assumed speeds can run on it until it has a tape"
        draft.tell("mix", f"{deal.name} gives no fico, ltv_pct or dti_pct, so {models}.")
    if deal.pool.loan_count and not 50e3 < (size := deal.cutoff_balance / deal.pool.loan_count) < 1.5e6:
        text = (
            f"the mean loan of {deal.name} is ${size:,.0f}. Check its pool's balance and its count of loans."
        )
        draft.tell("loans", f"WARNING: {text}")


def _use_original_term(draft: Draft, pool: dict[str, Any]) -> None:
    """Let the original term give the one of the remaining term and the age that is left out."""
    at, typed = ("pool", "original_term"), pool.pop("original_term")
    months = {key: amount.value for key in ("wam", "wala") if (amount := parse_amount(str(pool.get(key))))}
    if not (term := parse_amount(str(typed))) or term.value + 1 < sum(months.values()):
        draft.fault(
            at, f"write a number of months that covers the remaining term and the age (found {typed})"
        )
    elif len(months) == 1:
        (other,) = {"wam", "wala"} - months.keys()
        if other not in pool:
            draft.restate(("pool", other), max(term.value - sum(months.values()), 0), at)
    elif months and term.value - sum(months.values()) > _CURTAILED_MONTHS:
        draft.fault(at, "is far more than the remaining term and the age together; correct one of them")


def _derive_lines(draft: Draft, means: PoolMeans, lines: tuple[RepLine, ...]) -> float:
    """Return the loans' age in months."""
    stated = means.model_dump(include={"wac_pct", "wam", "wala"}, exclude_none=True)
    if lines:
        figures = [
            (each.rate_pct, each.remaining_term, each.original_term - each.remaining_term) for each in lines
        ]
        averages = np.average(figures, axis=0, weights=[line.balance for line in lines])
        found: dict[str, float] = dict(zip(("wac_pct", "wam", "wala"), averages.tolist(), strict=True))
        is_copied = draft.is_copied("pool.rep_lines", [line.document() for line in lines])
        if all(draft.is_copied(f"pool.{key}", mean) for key, mean in stated.items()) and (
            is_copied or not stated
        ):
            return found["wala"]
        if draft.is_own(_LINES) and not is_copied:
            _check_agreement(draft, stated, found, "rep_lines")
            return found["wala"]
        means = means.replace(wac_pct=means.wac_pct or found["wac_pct"])
        if not stated.keys() & {"wam", "wala"}:
            means = means.replace(wam=found["wam"], wala=found["wala"])
    if means.wac_pct is None:
        draft.fault(("pool", "wac_pct"), "is missing; add the pool's WAC, or its rep_lines")
    if (months := _term_and_age(draft, means)) is None or means.wac_pct is None:
        draft.unsettled.add(_LINES)
        return 0
    left, age = months
    # The lines are scaled to the cut-off balance when they are used, so here they hold percentages.
    derived = [line.document() for line in spread_rate(100, means.wac_pct, left, left + age)]
    reason = f"derived: three rates around the WAC, with {left} of {left + age} months left"
    draft.supply(_LINES, derived, reason)
    return age


def _term_and_age(draft: Draft, means: PoolMeans) -> tuple[int, int] | None:
    """Return the remaining term and the age in whole months. One that is missing follows from a 30-year term."""
    wam, wala = means.wam, means.wala
    if wam is None and wala is None:
        draft.fault(
            ("pool", "wam"), "is missing; add the pool's remaining term in months, or its age as wala"
        )
        return None
    left = round(wam if wam is not None else _USUAL_TERM - (wala or 0))
    age = round(wala) if wala is not None else _USUAL_TERM - left
    at = ("pool", "wam" if wam is not None else "wala")
    if left <= _LONGEST_TERM / 12 and (wala is None or left + age < _SHORTEST_TERM):
        draft.fault(at, f"{left} looks like years; write it in months")
    elif left < 1 or not _SHORTEST_TERM <= left + age <= _LONGEST_TERM:
        draft.fault(at, f"{left} months left at an age of {age} is no mortgage's term; correct one of them")
    elif wala is None and not _PLAINLY_THIRTY_YEARS <= left <= _USUAL_TERM:
        draft.fault(at, f"{left} months does not tell the loans' age; add it as wala")
    else:
        return left, age
    return None


def _derive_mix(draft: Draft, means: PoolMeans, mix: tuple[CreditBucket, ...], made: date) -> None:
    """Reweight a template's mix, or else the usual one of loans `made` on that day, to the stated means."""
    if not (stated := means.model_dump(include=set(CREDIT_MEANS), exclude_none=True)):
        return
    if mix and not sum(bucket.share_pct for bucket in mix):
        return
    if (
        mix
        and draft.is_own(_MIX)
        and not draft.is_copied("pool.credit_mix", [each.document() for each in mix])
    ):
        _check_agreement(draft, stated, {key: mean_of(mix, key) for key in stated}, "credit_mix")
        return
    shape = list(mix)
    if mix and all(abs(mean_of(mix, key) - mean) < 1e-4 for key, mean in stated.items()):
        return
    # A mix of another kind of pool says nothing of this one's spread.
    if not mix or (means.ltv_pct and abs(mean_of(mix, "ltv_pct") - means.ltv_pct) > 5):
        if means.ltv_pct is None:
            draft.fault(("pool", "ltv_pct"), "is missing; add the pool's mean LTV, which a credit mix needs")
            return
        shape = blend(*usual_mixes(made), means.ltv_pct)
    reason = (
        f"derived: the spread of like loans, moved to the mean {with_and([_WORDS[key] for key in stated])}"
    )
    if usual := [f"{_WORDS[key]} {mean_of(shape, key):.0f}" for key in CREDIT_MEANS if key not in stated]:
        reason += f", with the usual {with_and(usual)}"
        draft.tell("means", f"The credit mix of {draft.get('name')} assumes the usual {with_and(usual)}.")
    draft.supply(_MIX, [each.model_dump(exclude_defaults=True) for each in with_means(shape, stated)], reason)


def _check_agreement(draft: Draft, stated: dict[str, float], found: dict[str, float], beside: str) -> None:
    for key, mean in stated.items():
        if abs(mean - found[key]) > _PRINTED_TO[key]:
            draft.fault(
                ("pool", key), f"is {mean:g}, but {found[key]:.4g} in {beside}; remove one of the two"
            )

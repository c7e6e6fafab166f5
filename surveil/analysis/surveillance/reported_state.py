"""Turns one reported month's balances into a deal's state."""

import numpy as np

from surveil.core.errors import InputError
from surveil.core.units import Ints, cents, scaled
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import ReportedState, payment_in
from surveil.waterfall.money import NOTE, RETAINED
from surveil.waterfall.state import DealState, closing_state

_UNKNOWN = -1
_FACTOR_ROUNDING = 1e-6


def state_from(deal: Deal, report: ReportedState) -> DealState:
    """Build the state that a report describes. The top class takes whatever the others leave of the pool."""
    payment = payment_in(deal, report.month)
    if not 1 <= payment < deal.maturity_payment:
        raise InputError(f"month: {deal.name} has no payment before maturity in {report.month:%Y-%m}")
    if deal.losses.tiers and report.cumulative_credit_events is None:
        raise InputError(f"cumulative_credit_events: add it, since it sets {deal.name}'s severity tier")
    if max(report.recent_distressed[-1:], default=0) > report.pool_balance:
        raise InputError("recent_distressed: the last is more than the whole pool; give them in dollars")
    if abs(report.cumulative_net_loss) > deal.cutoff_balance:
        raise InputError("cumulative_net_loss: it is more than the pool ever held; give it in dollars")
    state = closing_state(deal)
    original = state.balance.copy()
    pool, loss = scaled(report.pool_balance, 100), scaled(report.cumulative_net_loss, 100)
    overcollateralization = scaled(report.overcollateralization, 100)

    balance = _given_balances(deal, report, original)
    unallocated = max(0, loss + overcollateralization)
    for layer in reversed(range(1, len(balance))):
        if balance[layer, RETAINED] == _UNKNOWN:
            balance[layer, RETAINED] = max(0, original[layer, RETAINED] - unallocated)
        gone = np.maximum(original[layer] - balance[layer], 0)
        state.unrecovered_writedown[layer] = cents(gone / 100 * min(1, unallocated / max(1, gone.sum())))
        unallocated = max(0, unallocated - state.unrecovered_writedown[layer].sum())
    state.unrecovered_writedown[0, RETAINED] = unallocated

    rest = pool - overcollateralization - balance[1:].sum()
    # Factors are printed to a few places, so a given top class may miss by a millionth of the pool.
    if rest < 0 or (
        balance[0, RETAINED] != _UNKNOWN
        and abs(balance[0, RETAINED] - rest) > max(100, pool * _FACTOR_ROUNDING)
    ):
        gap = abs(rest - max(0, balance[0, RETAINED])) / 100
        raise InputError(
            f"the classes miss pool_balance by {gap:,.2f}; check that both are of {report.month:%Y-%m}"
        )
    balance[0, RETAINED] = rest
    state.balance[:] = balance

    recent = np.full(payment + len(state.recent_distressed), _UNKNOWN)
    recent[: len(state.recent_distressed)] = 0  # Dates before the first payment are not in the mean.
    given = cents(report.recent_distressed)[-payment:]
    recent[len(recent) - len(given) :] = given
    state.recent_distressed[:] = recent[payment:]
    met = report.enhancement_met
    if met is None:
        met = _enhanced(deal, original, original.sum()) or _enhanced(deal, balance, pool)
    state.totals[0] = (
        payment,
        pool,
        loss,
        scaled(report.cumulative_credit_events or 0, 100),
        overcollateralization,
        met,
        report.a1_test_failed,
    )
    return state


def _given_balances(deal: Deal, report: ReportedState, original: Ints) -> Ints:
    """Return the reported balances, with twins filled in. Wholly retained classes may stay unknown."""
    place = {tranche.name: (tranche.layer, int(tranche.retained)) for tranche in deal.tranches}
    balance = np.where(original > 0, _UNKNOWN, 0)
    problems = []
    by_factor: set[int] = set()
    for name, figure in (report.balances | report.factors).items():
        try:
            proper = deal.find_class(name)
        except InputError as error:
            problems.append(str(error))
            continue
        parts = [place[part] for part in deal.offered.get(proper, [proper])]
        whole = sum(original[part] for part in parts)
        factor = figure if name in report.factors else 100 * figure / whole
        if len(parts) > 1 and factor not in (0, 1):
            problems.append(
                f"{proper} is partly repaid, so give {' and '.join(deal.offered[proper])} separately"
            )
        # Only the top class, and a twin after a tender, can grow.
        can_grow = parts[0][0] == 0 or (parts[0][1] == RETAINED and deal.classes[parts[0][0]].sold)
        if factor > 1 + 1e-12 and not can_grow:
            problems.append(f"{proper}'s balance is above its original {whole / 100:,.2f}; correct it")
        for part in parts:
            balance[part] = cents(factor * original[part] / 100)
        if name in report.factors:
            by_factor.update(layer for layer, part in parts if part == NOTE)
    missing = [layer.name for n, layer in enumerate(deal.classes) if balance[n, NOTE] == _UNKNOWN]
    if missing:
        problems.append(f"give a balance or a factor for {', '.join(missing)}")
    if problems:
        raise InputError(*problems)
    _allow_for_tenders(deal, balance, original, by_factor)
    twin = np.flatnonzero((original[:, NOTE] > 0) & (balance[:, RETAINED] == _UNKNOWN))
    balance[twin, RETAINED] = cents(
        original[twin, RETAINED] / 100 * (balance[twin, NOTE] / original[twin, NOTE])
    )
    return balance


def _allow_for_tenders(deal: Deal, balance: Ints, original: Ints, by_factor: set[int]) -> None:
    """A tender leaves a factor as it was, so the factor is the whole layer's, and a given twin holds part of that."""
    for layer in by_factor:
        note, twin = balance[layer].tolist()
        whole = round(note / original[layer, NOTE] * original[layer].sum())
        # A smaller excess is only the rounding of the factor.
        if note + twin - whole > original[layer].sum() * _FACTOR_ROUNDING:
            if twin > whole:
                name = deal.classes[layer].name
                raise InputError(f"{name}'s twin holds more than its factor leaves of both; correct one")
            balance[layer, NOTE] = whole - twin


def _enhanced(deal: Deal, balance: Ints, pool: int) -> bool:
    senior = sum(balance[n].sum() for n, layer in enumerate(deal.classes) if n == 0 or layer.senior)
    test = deal.tests.credit_enhancement
    return test is None or bool(
        round(100 * (1 - senior / pool), deal.rounding.percent_places) >= test.minimum_pct
    )

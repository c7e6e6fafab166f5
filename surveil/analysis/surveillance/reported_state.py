"""Turns one reported month's balances into a deal's state."""

import numpy as np

from surveil.core.errors import InputError
from surveil.core.units import Bools, Ints, cents, dollars, scaled
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import ReportedState, payment_in
from surveil.waterfall.money import NOTE, RETAINED
from surveil.waterfall.state import DealState, closing_state

FACTOR_ROUNDING = 1e-6
"""The most by which a printed factor, a class's balance over its original face, can be off."""
_UNKNOWN = -1


def state_from(deal: Deal, report: ReportedState) -> DealState:
    """Build the state that a report describes, or refuse a report that does not fit the deal.

    Retained classes that the report leaves out bear its cumulative loss from the bottom up, and the top class takes
    whatever the others leave of the pool.
    """
    payment = payment_in(deal, report.month)
    if not 1 <= payment < deal.maturity_payment:
        raise InputError(f"month: {deal.name} has no payment before maturity in {report.month:%Y-%m}")
    if deal.losses.tiers and report.cumulative_credit_events is None:
        raise InputError(f"cumulative_credit_events: add it, since it sets {deal.name}'s severity tier")
    if report.recent_distressed and report.recent_distressed[-1] > report.pool_balance:
        raise InputError("recent_distressed: the last is more than the whole pool; give them in dollars")
    if abs(report.cumulative_net_loss) > deal.cutoff_balance:
        raise InputError("cumulative_net_loss: it is more than the pool ever held; give it in dollars")
    state = closing_state(deal)
    original, totals = state.balance, state.totals[0]
    totals["payments_made"], totals["a1_test_failed"] = payment, report.a1_test_failed
    for name in ("pool_balance", "cumulative_net_loss", "cumulative_credit_events", "overcollateralization"):
        totals[name] = scaled(getattr(report, name) or 0, 100)

    balance = _given_balances(deal, report, original)
    unallocated = max(0, totals["cumulative_net_loss"] + totals["overcollateralization"])
    for layer in reversed(range(1, len(balance))):
        if balance[layer, RETAINED] == _UNKNOWN:
            balance[layer, RETAINED] = max(0, original[layer, RETAINED] - unallocated)
        # What a layer has shed is taken as written down while any loss is left, and otherwise as repaid.
        shed = np.maximum(original[layer] - balance[layer], 0)
        state.unrecovered_writedown[layer] = cents(dollars(shed) * min(1, unallocated / max(1, shed.sum())))
        unallocated = max(0, unallocated - state.unrecovered_writedown[layer].sum())
    state.unrecovered_writedown[0, RETAINED] = unallocated

    pool, given_top = state.pool_balance, balance[0, RETAINED]
    top = pool - totals["overcollateralization"] - balance[1:].sum()
    if top < 0 or (given_top != _UNKNOWN and abs(given_top - top) > max(100, pool * FACTOR_ROUNDING)):
        gap = f"the classes miss pool_balance by {dollars(abs(top - max(0, given_top))):,.2f}"
        raise InputError(f"{gap}; check that both are of {report.month:%Y-%m}")
    balance[0, RETAINED] = top

    # The delinquency test's window is the end of this row: zeros before the first payment, then the months since.
    given = cents(report.recent_distressed)[-payment:]
    every_month = [*state.recent_distressed, *np.full(payment - len(given), _UNKNOWN), *given]
    state.recent_distressed[:] = every_month[payment:]
    met = report.enhancement_met
    if met is None:
        met = is_enhanced(deal, original, original.sum()) or is_enhanced(deal, balance, pool)
        # Where a failed test withholds all principal, a subordinate class that has had some proves a pass.
        repaid = (original - balance - state.unrecovered_writedown)[~_seniors(deal)].sum()
        met |= deal.principal.locked_out == "all" and bool(repaid > original[1:].sum() * FACTOR_ROUNDING)
    totals["enhancement_met"] = met
    return state._replace(balance=balance)


def _given_balances(deal: Deal, report: ReportedState, original: Ints) -> Ints:
    """Return the reported balances in cents, shape (layers, 2).

    A twin that is left out has its class's factor. A wholly retained class that is left out is _UNKNOWN.
    """
    place_of = {tranche.name: (tranche.layer, int(tranche.retained)) for tranche in deal.tranches}
    balance = np.where(original > 0, _UNKNOWN, 0)
    problems: list[str] = []
    layers_by_factor: set[int] = set()
    for given, figure in (report.balances | report.factors).items():
        try:
            name = deal.find_class(given)
        except InputError as error:
            problems += error.args
            continue
        parts = deal.offered.get(name, (name,))
        places = [place_of[part] for part in parts]
        face = sum(original[place] for place in places)
        factor = figure if given in report.factors else 100 * figure / face
        if len(parts) > 1 and factor not in (0, 1):
            problems.append(f"{name} is partly repaid, so give {' and '.join(parts)} separately")
        # Only the top class, and a twin after a tender, can grow.
        layer, side = places[0]
        can_grow = layer == 0 or (side == RETAINED and deal.classes[layer].sold)
        if factor > 1 + 1e-12 and not can_grow:
            problems.append(f"{name}'s balance is above its original {dollars(face):,.2f}; correct it")
        for place in places:
            balance[place] = cents(dollars(factor * original[place]))
        if given in report.factors:
            layers_by_factor.update(layer for layer, side in places if side == NOTE)
    if missing := [deal.classes[layer].name for layer in np.flatnonzero(balance[:, NOTE] == _UNKNOWN)]:
        problems.append(f"give a balance or a factor for {', '.join(missing)}")
    if problems:
        raise InputError(*problems)
    _allow_for_tenders(deal, balance, original, layers_by_factor)
    without_twin = (original[:, NOTE] > 0) & (balance[:, RETAINED] == _UNKNOWN)
    factors = balance[without_twin, NOTE] / original[without_twin, NOTE]
    balance[without_twin, RETAINED] = cents(dollars(original[without_twin, RETAINED]) * factors)
    return balance


def _allow_for_tenders(deal: Deal, balance: Ints, original: Ints, layers_by_factor: set[int]) -> None:
    """Where a class has a factor and its twin a balance, leave the class only what the twin does not hold.

    A tender moves notes to the twin and leaves the factor as it was, so the factor is really the whole layer's.
    """
    for layer in layers_by_factor:
        note, twin = balance[layer].tolist()
        whole = round(note / original[layer, NOTE] * original[layer].sum())
        # A smaller excess is only the rounding of the factor.
        if note + twin - whole > original[layer].sum() * FACTOR_ROUNDING:
            if twin > whole:
                name = deal.classes[layer].name
                raise InputError(f"{name}'s twin holds more than its factor leaves of both; correct one")
            balance[layer, NOTE] = whole - twin


def _seniors(deal: Deal) -> Bools:
    return np.array([True, *(layer.senior for layer in deal.classes[1:])])


def is_enhanced(deal: Deal, balance: Ints, pool: int) -> bool:
    """Whether these balances pass the credit enhancement test: enough of the pool lies below the senior classes."""
    subordinate_pct = round(100 * (1 - balance[_seniors(deal)].sum() / pool), deal.rounding.percent_places)
    test = deal.tests.credit_enhancement
    return test is None or bool(subordinate_pct >= test.minimum_pct)

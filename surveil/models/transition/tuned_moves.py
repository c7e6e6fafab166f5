"""How the tuned kernel moves a block's balances through a month, given its chances.

`held` has a row for each state, and `sums` one for each of the totals. A balance that stays is found as a product of
shares, none of them negative, and never as a difference that rounding could take below zero.
"""

from surveil.core.jit import step
from surveil.core.lanes import Lanes, Rows, load, store
from surveil.models.transition import rates
from surveil.models.transition.drivers import Leavers
from surveil.models.transition.parameters import TransitionParameters
from surveil.models.transition.plain import DEFERRED_SHARE, MonthChances
from surveil.models.transition.rolled import RollTotals
from surveil.models.transition.states import (
    CURRENT,
    FORBORNE_60,
    FORBORNE_180,
    LATE_30,
    LATE_60,
    LATE_90,
    LATE_120,
    LATE_150,
    LATE_180,
    NEVER,
    REPERFORMING,
    STATES,
    Lateness,
)

FORGONE = STATES
"""The row of `held` after the states: the interest that modifications cost each month."""

BALANCE, LATE, TOO_EARLY, PREPAID, CREDIT_EVENTS, LOSS, MODIFIED, MODIFICATION_LOSS = range(
    len(RollTotals._fields)
)
SCHEDULED = len(RollTotals._fields)
SUMS = SCHEDULED + 1
"""The rows of `sums` are the fields of `RollTotals`, and then scheduled principal."""


@step
def move(
    p: TransitionParameters,
    chances: MonthChances,
    leavers: Leavers,
    rate_pct: float,
    lateness: Lateness,
    forbearing: bool,
    held: Rows,
    sums: Rows,
) -> None:
    """Move every balance, and add to the month's sums. Unless `forbearing`, the states of forbearance are empty."""
    forgone, current, reperforming = load(held, FORGONE), load(held, CURRENT), load(held, REPERFORMING)
    slow_prepay = chances.prepay * p.reperforming_prepay
    leaving = min(p.modified_exit_pct / 100 + slow_prepay, 1.0)
    _add(sums, MODIFICATION_LOSS, forgone)
    forborne = (current + reperforming) * chances.forborne
    if forbearing:
        current, reperforming = current * (1 - chances.forborne), reperforming * (1 - chances.forborne)

    # From the deepest state up, so that each is read before the one above rolls into it.
    from_90, unsold = chances.from_90, 1 - chances.sale
    late_180, late_150, late_120 = load(held, LATE_180), load(held, LATE_150), load(held, LATE_120)
    late_90, late_60, late_30 = load(held, LATE_90), load(held, LATE_60), load(held, LATE_30)
    sold = (late_30 + late_60 + (late_90 + late_120 + late_150) + late_180) * chances.sale
    late_30, late_60, late_90 = late_30 * unsold, late_60 * unsold, late_90 * unsold
    late_120, late_150, late_180 = late_120 * unsold, late_150 * unsold, late_180 * unsold
    fell_late = current * chances.late + reperforming * chances.relapse
    store(held, LATE_180, late_180 * _staying(chances.from_180) + late_150 * from_90.on)
    store(held, LATE_150, late_150 * _staying(from_90) + late_120 * from_90.on)
    store(held, LATE_120, late_120 * _staying(from_90) + late_90 * from_90.on)
    store(held, LATE_90, late_90 * _staying(from_90) + late_60 * chances.from_60.on)
    store(held, LATE_60, late_60 * _staying(chances.from_60) + late_30 * chances.from_30.on)
    store(held, LATE_30, late_30 * _staying(chances.from_30) + fell_late)

    caught_up = late_30 * chances.from_30.cure + late_60 * chances.from_60.cure
    worked_out = (late_90 + late_120 + late_150) * from_90.cure + late_180 * chances.from_180.cure
    modified, liquidated = worked_out * chances.modified, late_180 * chances.from_180.on
    _add(sums, PREPAID, current * chances.prepay + reperforming * slow_prepay + sold)
    current *= 1 - chances.late - chances.prepay
    reperforming *= 1 - chances.relapse - slow_prepay
    owing = 1 - chances.amortising
    _add(sums, SCHEDULED, (current + reperforming) * chances.amortising)
    _add(sums, MODIFIED, modified)
    store(held, CURRENT, current * owing + caught_up)
    store(held, REPERFORMING, reperforming * owing + worked_out)
    store(held, FORGONE, forgone * (1 - leaving) * owing + modified * chances.given_up)

    if forbearing:
        _move_forborne(chances, leavers, rate_pct, slow_prepay, forborne, held, sums)
    _close_month(chances, lateness, forbearing, liquidated, held, sums)


@step
def _move_forborne(
    chances: MonthChances,
    leavers: Leavers,
    rate_pct: float,
    prepay: Lanes,
    arriving: Lanes,
    held: Rows,
    sums: Rows,
) -> None:
    """Let forborne loans repay, leave or fall a month further behind, and take in those `arriving`."""
    stays, fails = (1 - prepay) * (1 - leavers.chance), (1 - prepay) * (leavers.chance * leavers.failed)
    forborne = 0.0
    for state in range(FORBORNE_180, FORBORNE_60, -1):
        # The deepest state also keeps its own.
        before = load(held, state - 1) + load(held, state) if state == FORBORNE_180 else load(held, state - 1)
        store(held, state, before * stays)
        _add(held, state - FORBORNE_60 + LATE_60, before * fails)
        forborne += before
    store(held, FORBORNE_60, arriving)
    left = forborne * (1 - prepay) * leavers.chance
    _add(held, REPERFORMING, left * leavers.modified)
    _add(held, CURRENT, left * max(1 - leavers.modified - leavers.failed, 0.0))
    deferral = leavers.deferred * DEFERRED_SHARE * rate_pct / 1200
    _add(held, FORGONE, left * (leavers.modified * chances.given_up + deferral))
    _add(sums, PREPAID, forborne * prepay)
    _add(sums, MODIFIED, left * leavers.modified)


@step
def _close_month(
    chances: MonthChances, lateness: Lateness, forbearing: bool, events: Lanes, held: Rows, sums: Rows
) -> None:
    """Add to `events` the loans that are late enough to be credit events, and add up the balances."""
    late = 0.0
    if forbearing or lateness.event != NEVER or lateness.distressed != LATE_60:
        for months_late in range(LATE_60, LATE_180 + 1):
            forborne = months_late - LATE_60 + FORBORNE_60
            balance = load(held, months_late) + load(held, forborne)
            if months_late >= lateness.event:
                events += balance
                store(held, months_late, 0.0)
                store(held, forborne, 0.0)
                continue
            late += balance
            if months_late < lateness.distressed:
                _add(sums, TOO_EARLY, balance)
    else:
        for months_late in range(LATE_60, LATE_180 + 1):
            late += load(held, months_late)
    _add(sums, CREDIT_EVENTS, events)
    _add(sums, LOSS, events * chances.severity)
    _add(sums, LATE, late)
    _add(sums, BALANCE, load(held, CURRENT) + (load(held, REPERFORMING) + load(held, LATE_30) + late))


@step
def _staying(moves: rates.Moves) -> Lanes:
    return max(1 - moves.on - moves.cure, 0.0)


@step
def _add(array: Rows, row: int, value: Lanes) -> None:
    store(array, row, load(array, row) + value)

"""Rolls a deal to a payment by way of a holder's factors."""

from collections.abc import Callable
from functools import partial
from itertools import groupby
from typing import NamedTuple

import numpy as np

from surveil.analysis.surveillance.held.classes import HeldClasses
from surveil.analysis.surveillance.held.factor import HeldFactor, impossible, rounding_of, when
from surveil.analysis.surveillance.held.notes import (
    Earlier,
    by_decree,
    by_passing,
    by_speed,
    earlier_month,
    is_loss_implausible,
    is_speed_plausible,
    roll_notes,
)
from surveil.analysis.surveillance.held.speed import AtSpeed, solve_speed, with_pool_in_step
from surveil.analysis.surveillance.roll_forward import RolledMonths
from surveil.analysis.surveillance.seasoning import DealEndedError
from surveil.collateral.pool import Loans
from surveil.core.notes import FACTOR_DOUBT, Note
from surveil.start import Start
from surveil.waterfall.contract import CREDIT_ENHANCEMENT
from surveil.waterfall.ledger import NOT_YET_MET

Roll = Callable[[Start, int, float], list[RolledMonths]]
"""Rolls a start up to a payment, at a multiple of the model's prepayments."""


class Agreed(NamedTuple):
    """The months that were rolled, of which the last one's `start` agrees with the factors."""

    rolls: list[RolledMonths]
    notes: list[Note]


def roll_to_agree(
    roll: Roll, start: Start, payment: int, held: list[HeldFactor], reported: Earlier
) -> Agreed:
    """Match the factors of each payment in turn, and roll on from the last of them at the model's own speed.

    `held` is in order of payment. Factors that the model's speed already meets, such as a 1 for a class that is not
    yet due, do not settle their months: a later factor's speed then runs from before them.
    """
    rolls, notes = list[RolledMonths](), list[Note]()
    passed: list[HeldClasses] = []
    for _, factors in groupby(held, lambda each: each.payment):
        group = list(factors)
        at = group[0].payment
        try:
            own = _through(roll, start, passed, at, 1)
        except DealEndedError:
            if not any(each.factor for each in group):
                raise
            start, lengthened = _lengthened(start)
            own, notes = _through(roll, start, passed, at, 1), [*notes, lengthened]
        at_speed = partial(_through, roll, start, passed, at)
        classes = _likelier_reading(at_speed, own, group)
        months, told = _agree(at_speed, own, classes, reported)
        notes += told
        is_settled = classes.overpaid(own[-1].start.state) or at == held[-1].payment
        if is_settled:
            rolls, start, passed = [*rolls, *months], months[-1].start, []
        else:
            passed = [*passed, classes]
    if start.state.payments_made < payment:
        rolls += roll(start, payment, 1)
    return Agreed(rolls, notes)


def _through(
    roll: Roll, start: Start, passed: list[HeldClasses], payment: int, multiple: float
) -> list[RolledMonths]:
    """Roll to a payment at one speed, and put earlier factors on the classes in passing."""
    rolls: list[RolledMonths] = []
    for classes in passed:
        rolls += roll(start, classes.held[0].payment, multiple)
        start = classes.put_on(rolls[-1].start)
    return [*rolls, *roll(start, payment, multiple)]


def _likelier_reading(roll: AtSpeed, own: list[RolledMonths], held: list[HeldFactor]) -> HeldClasses:
    """Take a class that seems written down as repaid, if that loss is implausible and the speed is not."""
    estimate = own[-1].start
    classes = HeldClasses(estimate, held)
    if classes.is_written_down and is_loss_implausible(estimate, classes.put_on(estimate)):
        repaid = HeldClasses(estimate, held, by_principal=True)
        best, is_reached = solve_speed(roll, own, repaid)
        return repaid if is_reached and is_speed_plausible(best.multiple) else classes
    return classes


def _agree(
    roll: AtSpeed,
    own: list[RolledMonths],
    classes: HeldClasses,
    reported: Earlier,
) -> Agreed:
    """Find the speed, and then set the classes. Where no speed will do, the model's own is kept."""
    best, is_reached = solve_speed(roll, own, classes)
    rolls, estimate, origin = own, own[-1].start, own[0].plan.start
    if is_reached:
        rolls, start = best.rolls, with_pool_in_step(best.start, classes, best.start.state)
        reasons = by_speed(best, classes)
    elif classes.first and classes.overpaid(estimate.state) < 0:
        statuses = np.concatenate([each.ledger.test_status[:, CREDIT_ENHANCEMENT] for each in best.rolls])
        if (statuses == NOT_YET_MET).all():
            why = "at any speed the credit enhancement test is not yet met, so the class has not had that principal"
            raise impossible(classes.deal, classes.evidence, why)
        # The holder has seen principal that the roll's tests held back, and those are only estimates.
        start = with_pool_in_step(estimate, classes, origin.state)
        reasons = by_passing(origin, estimate, start)
    else:
        start, reasons = classes.put_on(estimate), by_decree(classes)
    notes = roll_notes(own, start, classes, reasons, reported)
    return Agreed([*rolls[:-1], rolls[-1]._replace(start=start)], notes)


def check_no_rise(start: Start, known: list[HeldFactor], held: list[HeldFactor], reported: Earlier) -> None:
    """Refuse a factor above an earlier one, whether `known` at the start or the holder's, beyond any write-up."""
    deal, state, lowest = start.deal, start.state, {each.tranche: each for each in known}
    for each in held:
        before, layers = lowest.get(each.tranche, each), deal.layers_of(each.tranche)
        size = sum(deal.classes[layer].size_cents for layer in layers)
        room = state.unrecovered_writedown[layers].sum() / size + rounding_of(each.factor)
        if each.factor > before.factor + room + rounding_of(before.factor):
            why = f"it was {before.factor:.9g} in {when(deal, before.payment)}, and repaid principal does not return"
            stale = earlier_month(deal, each, reported).removesuffix(".")
            raise impossible(deal, [each], f"{why}. {stale}" if stale else why)
        lowest[each.tranche] = each


def _lengthened(start: Start) -> tuple[Start, Note]:
    """Let loans that were all due by now, as a pool's average term can be, run until the deal matures."""

    def longer(loans: Loans) -> Loans:
        return loans._replace(remaining_term=np.maximum(loans.remaining_term, start.months_left))

    text = (
        f"WARNING: {start.deal.name}'s loans as described would all be repaid by now, but the holder's factor shows "
        "that they are not. They are taken to run until the deal matures; check the pool's remaining term."
    )
    tape = start.tape and start.tape._replace(loans=longer(start.tape.loans))
    return start._replace(loans=longer(start.loans), tape=tape), Note(FACTOR_DOUBT, text, start.deal.name)

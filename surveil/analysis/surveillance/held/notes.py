"""Says what a holder's factors changed, what is doubtful about them, and which were not used."""

from collections.abc import Mapping, Sequence
from math import log
from typing import NamedTuple

from surveil.analysis.surveillance.current import factor_in, pool_factor
from surveil.analysis.surveillance.held.classes import HeldClasses
from surveil.analysis.surveillance.held.factor import HeldFactor, are_alike, in_words, when
from surveil.analysis.surveillance.held.speed import Trial, mean_cpr
from surveil.analysis.surveillance.roll_forward import RolledMonths
from surveil.core.notes import FACTOR_DOUBT, FACTOR_LOSS, FACTOR_UNUSED, FACTOR_USED, Note
from surveil.core.phrases import with_and
from surveil.core.units import dollars
from surveil.start import Start
from surveil.terms.deal.deal import Deal

_PLAUSIBLE_MULTIPLES = 0.4, 2.5
_PLAUSIBLE_LOSS_MULTIPLE, _SMALL_LOSS = 4, 5e-4
"""Write-downs are plausible up to this many times the estimate's, and this share of the pool at cut-off on top."""

Earlier = Mapping[str, Mapping[int, float]]
"""The factors that are reported, by class and payment."""


def differing(estimate: Start, held: Sequence[HeldFactor]) -> list[HeldFactor]:
    """Return the factors that are not the estimate's own, even allowing for rounding."""
    deal, balance = estimate.deal, estimate.state.balance
    return [
        each for each in held if not are_alike(each.factor, _exact(factor_in(deal, balance, each.tranche)))
    ]


def _exact(factor: float) -> float:
    """Keep a computed factor that happens to be short, such as 0.5, from passing for a rounded one."""
    return factor if factor in (0, 1) else factor + 1e-12


def is_loss_implausible(estimate: Start, agreed: Start) -> bool:
    own, needed = (start.state.unrecovered_writedown.sum() for start in (estimate, agreed))
    return bool(needed > _PLAUSIBLE_LOSS_MULTIPLE * own + _SMALL_LOSS * 100 * estimate.deal.cutoff_balance)


class Reasons(NamedTuple):
    """How an estimate was moved, in words that follow "That takes", and sentences on what is doubtful about that."""

    how: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()


def by_speed(solved: Trial, classes: HeldClasses) -> Reasons:
    if solved.multiple == 1:
        return Reasons()
    is_bound = all(each.factor in (0, 1) for each in classes.evidence) or classes.is_written_down
    bound = "" if not is_bound else "at most " if solved.multiple < 1 else "at least "
    since = when(classes.deal, solved.rolls[0].plan.start.state.payments_made)
    speed = f"{bound}{mean_cpr(solved.rolls):.1f} CPR since {since} ({solved.multiple:.2f} times the model's)"
    return Reasons((f"prepayments of {speed}",), _doubts_of(solved.multiple))


def by_passing(origin: Start, estimate: Start, agreed: Start) -> Reasons:
    own, needed = (log(each.state.pool_balance / origin.state.pool_balance) for each in (estimate, agreed))
    how = f"tests that pass, and a pool factor of {pool_factor(agreed):.3f}, not {pool_factor(estimate):.3f}"
    return Reasons((how,), _doubts_of(needed / own))


def by_decree(classes: HeldClasses) -> Reasons:
    cause = "a failed test has held principal back" if classes.first else "the deal was called"
    text = (
        f"No prepayment speed gives that, so the pool is left as estimated. Unless {cause}, check the factor."
    )
    return Reasons(doubts=(text,))


def is_speed_plausible(multiple: float) -> bool:
    return _PLAUSIBLE_MULTIPLES[0] <= multiple <= _PLAUSIBLE_MULTIPLES[1]


def _doubts_of(multiple: float) -> tuple[str, ...]:
    doubt = "That speed is implausible; check the factor and its date."
    return () if is_speed_plausible(multiple) else (doubt,)


def agreement_notes(estimate: Start, agreed: Start, classes: HeldClasses, reasons: Reasons) -> list[Note]:
    """Say which factors moved an estimate, and how. With any doubts, it is a warning."""
    deal, moved, (how, doubts) = estimate.deal, differing(estimate, classes.held), reasons
    if not moved:
        return []
    own = with_and([f"{factor_in(deal, estimate.state.balance, each.tranche):.6g}" for each in moved])
    text = (
        f"{deal.name} is made to agree with the holder's {in_words(moved)} in {when(deal, moved[0].payment)}, "
        f"in place of surveil's own {own}."
    )
    if classes.restates_loss(estimate.state):
        was, now = (dollars(start.state.unrecovered_writedown.sum()) for start in (estimate, agreed))
        how += (f"write-downs of ${now:,.0f} in the whole stack, not ${was:,.0f}",)
    if is_loss_implausible(estimate, agreed):
        doubts += ("So large a loss is implausible; check the factor.",)
    text += f" That takes {with_and(how)}." if how else ""
    kind, text = (FACTOR_DOUBT, " ".join(["WARNING:", text, *doubts])) if doubts else (FACTOR_USED, text)
    notes = [Note(kind, text, deal.name)]
    if classes.is_written_down and classes.first:
        lost = (
            f"{deal.name} {classes.first.held.tranche} is taken to have been written down, with no principal paid; "
            "the factor of the class above would settle that."
        )
        notes.append(Note(FACTOR_LOSS, lost, deal.name))
    return notes


def roll_notes(
    own: list[RolledMonths], agreed: Start, classes: HeldClasses, reasons: Reasons, reported: Earlier
) -> list[Note]:
    """Like `agreement_notes`, for the months of the model's `own` roll. Add the signs that a factor is stale."""
    estimate, doubts = own[-1].start, list(reasons.doubts)
    for each in differing(estimate, classes.held):
        known = dict(reported.get(each.tranche, {}))
        if not set(estimate.deal.layers_of(each.tranche)) <= set(classes.order):
            doubts.append(f"{each.tranche} is senior, and its terms do not give that factor.")
            known = _by_month(own, each) | known
        doubts += filter(None, [earlier_month(estimate.deal, each, {each.tranche: known})])
    return agreement_notes(estimate, agreed, classes, reasons._replace(doubts=tuple(doubts)))


def _by_month(rolls: list[RolledMonths], held: HeldFactor) -> dict[int, float]:
    return {
        payment: factor_in(each.start.deal, balance, held.tranche)
        for each in rolls
        for payment, balance in enumerate(each.ledger.closing, each.plan.start.state.payments_made + 1)
    }


def earlier_month(deal: Deal, held: HeldFactor, known: Earlier) -> str:
    """Say so if a factor is that of an earlier month, as a stale one would be."""
    months = [
        payment
        for payment, factor in known.get(held.tranche, {}).items()
        if payment < held.payment and are_alike(_exact(factor), held.factor)
    ]
    if not months or held.factor in (0, 1):
        return ""
    advice = "correct its factor_date" if held.is_dated else "give it a factor_date"
    month = when(deal, max(months))
    return f"{held.factor:.9g} was {held.tranche}'s factor in {month}; if it is that month's, {advice}."


def unused_notes(deal: Deal, held: Sequence[HeldFactor], reported: int, start: int) -> list[Note]:
    """Name the factors that are later than the `start`, or older than the payment that is `reported`."""
    causes = {
        "An undated factor is today's, and the start is earlier": [
            each for each in held if each.payment > start and not each.is_dated
        ],
        "The factor_date is after the start": [
            each for each in held if each.payment > start and each.is_dated
        ],
        f"The report of {when(deal, reported)} is later": [each for each in held if each.payment < reported],
    }
    return [
        Note(FACTOR_UNUSED, f"{deal.name} is not matched to the holder's factors. {cause}.", deal.name)
        if len(some) == len(held)
        else Note(FACTOR_UNUSED, f"{deal.name} is not matched to the {in_words(some)}. {cause}.", deal.name)
        for cause, some in causes.items()
        if some
    ]

"""How a deal's pool stands at the start: which loans are left, which are late, and what their homes are worth.

What is reported is used as it is. The rest comes from the model itself, which rolls the pool along the realised
economy from the last month in which its loans are known, and is then scaled to agree with the reports.
"""

from typing import NamedTuple

import numpy as np

from surveil.collateral.borrowers import Borrowers
from surveil.collateral.pool import Loans, amortised_share
from surveil.core.notes import Note
from surveil.core.units import Floats, dollars
from surveil.economy.history import history_of
from surveil.economy.path import EconomyPath, realised_path
from surveil.economy.states import state_gaps
from surveil.models.along_economy import months_back
from surveil.models.transition import buckets
from surveil.models.transition.groups import REPLAYED_GROUPS, Groups, groups_of
from surveil.models.transition.opening_notes import Sources, opening_notes
from surveil.models.transition.parameters import parameters_of
from surveil.models.transition.regions import Places, marks_notes, places_of, shock_notes, split_by_shock
from surveil.models.transition.roll import lateness_of
from surveil.models.transition.shocks import shocks_of
from surveil.models.transition.survivors import condition_of, rolled_on
from surveil.start import Start
from surveil.terms.deal.schedule import collection_months
from surveil.terms.scenario.transition import TransitionModel

_MOST_TILT = 3.0
"""The most by which the model's prepayments are multiplied to explain a pool's reported fall."""


class Opening(NamedTuple):
    """A pool at the start."""

    borrowers: Borrowers
    """With their `standing`. They add up to the pool, but need not be the entries of `start.borrowers`."""
    places: Places
    notes: list[Note]


def opening_groups(
    start: Start, settings: TransitionModel, path: EconomyPath, most: int = REPLAYED_GROUPS
) -> tuple[Groups, list[Note]]:
    """Return the groups that the model is to roll along one of the scenario's paths, and say what they assume.

    There are at most `most`, times the number of regions that state shocks make. `path` is the scenario's own, and
    its past reaches `months_back(start.borrowers)`.
    """
    borrowers, places, notes = opening_of(start, settings)
    groups = groups_of(borrowers, path, parameters_of(settings), condition_of(borrowers, path, places), most)
    shocks = shocks_of(settings, start.months_left)
    notes += marks_notes(borrowers, path, places)
    notes += shock_notes(settings, borrowers, path, places, start.deal.name)
    return split_by_shock(groups, borrowers, places, shocks), notes


def opening_of(start: Start, settings: TransitionModel) -> Opening:
    """Return the pool at the start. Of the settings only the coefficients count, since the rest are of the future."""
    places, borrowers = places_of(state_gaps(start.series), start.deal), start.borrowers
    if borrowers.standing:
        return Opening(borrowers, places, [])
    counted_from, payment = lateness_of(start.deal).distressed, start.state.payments_made
    is_fresh = start.tape_payment >= payment
    if borrowers.facts:
        # The economy's path goes back only to the loan that is oldest by its stated age.
        age = np.minimum(borrowers.loans.age + borrowers.facts.months_lost, borrowers.loans.age.max())
        borrowers = borrowers._replace(loans=borrowers.loans._replace(age=age))
    if payment:
        borrowers = _rolled_to(start, borrowers, places, TransitionModel(coefficients=settings.coefficients))
    modelled = buckets.stocks_of(borrowers, counted_from)

    by_loan = is_fresh and buckets.has_statuses(borrowers)
    distressed, late_60 = _reported(start, by_loan and start.tape_payment == payment)
    on_tape = None
    if by_loan:
        stated = buckets.with_statuses(borrowers)
        on_tape = buckets.stocks_of(stated, counted_from)
        # A tape in which no loan is late cannot be scaled to a pool in which some are.
        by_loan = bool(on_tape.late_60 or on_tape.distressed or not (distressed or late_60))
        borrowers = stated if by_loan else borrowers
    wanted = buckets.wanted_stocks(
        buckets.stocks_of(borrowers, counted_from), distressed, late_60, counted_from
    )
    borrowers = buckets.scaled_to(borrowers, wanted, counted_from, keeps_30=by_loan)
    if start.modification_loss is not None:
        borrowers = buckets.with_modification_loss(borrowers, dollars(max(start.modification_loss, 0)))
    borrowers = borrowers._replace(standing=buckets.standing_of(borrowers))
    sources = Sources(distressed, late_60, modelled, on_tape, by_loan)
    return Opening(borrowers, places, opening_notes(start, borrowers, counted_from, sources))


def _reported(start: Start, has_statuses: bool) -> tuple[float | None, float | None]:
    """Return the distressed balance and that 60 or more days late, in dollars, where the reports give them.

    A distressed balance of an earlier month, or one that stands in, counts only if nothing of this month is known.
    """
    late_60 = None if start.late_60 is None else dollars(start.late_60)
    if not start.state.payments_made:
        is_used = start.pipeline.total > 0
    elif start.reports_distress:
        is_used = True
    else:
        is_known = (
            start.pipeline.total > 0
            or (start.state.recent_distressed[-start.state.payments_made :] >= 0).any()
        )
        is_used = bool(is_known) and late_60 is None and not has_statuses
    return dollars(start.pipeline.total) if is_used else None, late_60


def _rolled_to(start: Start, borrowers: Borrowers, places: Places, settings: TransitionModel) -> Borrowers:
    """Return a seasoned start's borrowers with the standing that the model gives them.

    A tape of an earlier month is rolled from its own statuses, and a description from closing. Their survivors take
    the place of the whole. A tape of this month is wound back and rolled too, but only for its standing.
    """
    deal, payment = start.deal, start.state.payments_made
    is_stale = start.tape_payment < payment
    months = collection_months(deal, payment) - collection_months(deal, start.tape_payment if is_stale else 0)
    earlier = borrowers._replace(loans=_wound_back(borrowers.loans, months))
    if is_stale:
        earlier = buckets.with_statuses(earlier)
    path = realised_path(history_of(start.series), start.month - months, months_back(earlier), months)
    survivors = rolled_on(earlier, path, places, settings, lateness_of(deal)).survivors
    borrowers = borrowers._replace(standing=survivors.standing)
    if not is_stale:
        return borrowers
    surviving = survivors.loans.balance / borrowers.loans.balance
    return borrowers.scaled(_tilt(borrowers.loans.balance, surviving, _share_left(start, earlier))).live()


def _wound_back(loans: Loans, months: int) -> Loans:
    """Undo some months of scheduled payments. A loan that is younger than that is taken to have been new."""
    term = loans.remaining_term + months
    balance = loans.balance / amortised_share(loans.rate, term, months)
    return Loans(balance, loans.rate, term, np.maximum(loans.age - months, 0))


def _share_left(start: Start, earlier: Borrowers) -> float | None:
    """Return the pool over what scheduled payments alone would leave of it, if it was last known at the cut-off."""
    return None if start.tape_payment else earlier.loans.balance.sum() / start.deal.cutoff_balance


def _tilt(balance: Floats, surviving: Floats, share_left: float | None) -> Floats:
    """Return a factor for each entry's balance that leaves more of those that survive more, and the same in all.

    A pool that really prepaid twice as fast as the model's has been sorted twice as much. So each entry's chance of
    surviving is raised to the one power at which the pool's is `share_left`.
    """
    surviving, power = np.clip(surviving, 1e-9, None), 1.0
    if share_left is not None:
        powers = np.linspace(_MOST_TILT, 0, 31)
        left = [np.average(np.minimum(surviving, 1) ** each, weights=balance) for each in powers]
        power = float(np.interp(share_left, left, powers))
    return np.asarray(surviving**power / np.average(surviving**power, weights=balance))

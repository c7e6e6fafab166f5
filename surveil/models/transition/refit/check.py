"""Judges a refit: on loans that it has not seen, and in a crash."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from surveil.core.units import Floats
from surveil.economy.history import EconomicHistory
from surveil.economy.path import scenario_path
from surveil.models.along_economy import LOOK_BACK
from surveil.models.transition.drivers import drivers_of
from surveil.models.transition.groups import groups_of
from surveil.models.transition.parameters import TransitionParameters
from surveil.models.transition.refit.chances import RowBlock
from surveil.models.transition.refit.estimate import Likelihood
from surveil.models.transition.refit.moves import LoanMonths
from surveil.models.transition.refit.priors import EVENTS
from surveil.models.transition.roll import roll
from surveil.models.transition.states import Lateness
from surveil.terms.scenario.economy import Economy
from surveil.terms.scenario.transition import TransitionModel

_STRESSED_MONTHS = 240


class HeldOutMove(NamedTuple):
    """One sort of event, in percent of the balance that could have met it in a month, or of that liquidated."""

    move: str
    events: int
    actual_pct: float
    shipped_pct: float
    refitted_pct: float


class HeldOut(NamedTuple):
    """How each half of the loans fares under a refit to the other half."""

    moves: list[HeldOutMove]
    gain: float
    """In log likelihood, over the shipped parameters."""
    gain_error: float


def held_out(likelihood: Likelihood, blocks: Sequence[RowBlock], best: Floats) -> HeldOut:
    """Refit to each half of the loans, and predict the other. `best`, from all of them, only starts the searches."""
    shipped = likelihood.record(np.zeros_like(best))
    refits = [
        likelihood.record(likelihood.best([block for block in blocks if block.half != half], best))
        for half in (0, 1)
    ]
    totals = np.zeros((len(EVENTS), 5))
    gains = np.zeros(max(block.seen.loan.max() for block in blocks) + 1)
    for block in blocks:
        before, after = block.expected(shipped), block.expected(refits[block.half])
        np.add.at(
            gains, block.seen.loan, likelihood.of_rows(block, after) - likelihood.of_rows(block, before)
        )
        for total, event in zip(totals, EVENTS, strict=True):
            if block.kind in event.kinds:
                column = 0 if block.has_amounts else event.outcome
                sums = [block.balance @ each[:, column] for each in (block.observed(), before, after)]
                total += block.balance.sum(), block.stands_for @ (block.seen.outcome == event.outcome), *sums
    moves = [
        HeldOutMove(event.words, round(count), *(100 * each / exposed for each in sums))
        for event, (exposed, count, *sums) in zip(EVENTS, totals.tolist(), strict=True)
        if exposed
    ]
    # Where the halves differ by chance, each predicts the other badly alike, which doubles the sum's variance.
    return HeldOut(moves, float(gains.sum()), float(gains.std()) * math.sqrt(2 * len(gains)))


def stressed_loss_pct(
    months: LoanMonths, stress: Economy, history: EconomicHistory, p: TransitionParameters
) -> float:
    """Return the loans' net loss, in percent of their original balance, had a stress begun as they were made."""
    month = int(np.median(months.first_payment))
    path = scenario_path(stress, history, month, LOOK_BACK, _STRESSED_MONTHS)
    groups = groups_of(months.borrowers, path, p)
    totals = roll(groups, drivers_of(path, TransitionModel(), p), p, Lateness()).totals
    return float(100 * totals.loss.sum() / groups.balance.sum())

"""Rolls borrowers through months that have really passed, and says what is left of each."""

from typing import NamedTuple

import numpy as np

from surveil.collateral.borrowers import Borrowers, LoanStanding
from surveil.collateral.pool import aged
from surveil.economy.path import EconomyPath
from surveil.models.transition.drivers import drivers_of
from surveil.models.transition.groups import REPLAYED_GROUPS, Condition, Groups, groups_of
from surveil.models.transition.parameters import parameters_of
from surveil.models.transition.regions import Places, marked
from surveil.models.transition.roll import mean_risk, roll
from surveil.models.transition.rolled import Rolled
from surveil.models.transition.states import CURRENT, RECENT_MONTHS, STATES, Lateness
from surveil.terms.scenario.transition import TransitionModel
from surveil.terms.us_states import NO_STATE

_GROUPS_A_STATE = 12
"""Beyond the usual number, where states are rolled apart."""


class Realised(NamedTuple):
    """Borrowers rolled along history."""

    groups: Groups
    rolled: Rolled
    survivors: Borrowers
    """The same entries after the last month, with their `standing`. One that has been repaid has no balance."""


def condition_of(borrowers: Borrowers, path: EconomyPath, places: Places) -> Condition:
    """Return how borrowers stand as the path's projection begins. With no `standing`, they are all current."""
    condition = marked(borrowers, path, places)
    return condition._replace(**borrowers.standing._asdict()) if borrowers.standing else condition


def rolled_on(
    borrowers: Borrowers, path: EconomyPath, places: Places, settings: TransitionModel, lateness: Lateness
) -> Realised:
    """Roll borrowers to the end of a path of realised history, which must have a month to roll.

    If most of the pool's states are known, each home follows its own state's prices, and no spread across regions
    is assumed on top. Otherwise all follow the nation, or the deal's mix of states, with the usual spread. These
    real prices take the place of any state shocks.
    """
    parameters, condition = parameters_of(settings), condition_of(borrowers, path, places)
    months = path.first_month + np.arange(path.now, len(path.house_prices))
    place, balance = borrowers.states, borrowers.loans.balance
    is_known = places.gaps.covers(place, months[0])
    by_state = 2 * (balance @ is_known) > balance.sum()
    held, region = np.unique(place if by_state else np.full_like(place, NO_STATE), return_inverse=True)
    most = REPLAYED_GROUPS + _GROUPS_A_STATE * (len(held) - 1)
    groups = groups_of(borrowers, path, parameters, condition._replace(region=region), most)
    gaps = places.gaps_at(months)[held]
    settings = settings.replace(state_prices_pct=None)
    drivers = drivers_of(path, settings, parameters, mean_risk(groups), realised=True)._replace(
        regional=np.ascontiguousarray(gaps[:, 1:] - gaps[:, :1]), regions_spread=float(not by_state)
    )
    rolled = roll(groups, drivers, parameters, lateness)
    return Realised(groups, rolled, _survivors(borrowers, groups, rolled, len(months) - 1))


def _survivors(borrowers: Borrowers, groups: Groups, rolled: Rolled, months: int) -> Borrowers:
    """Age each entry by its own schedule, and share its group's closing balance out over the group's entries."""
    loans, group = aged(borrowers.loans, months), groups.of_entry
    states = np.maximum(rolled.closing.states, 0)
    left, due = states.sum(axis=1), np.bincount(group, loans.balance, len(states))
    is_live = (left > 0) & (due > 0)
    shares = np.where(is_live[:, None], states, np.eye(STATES)[CURRENT])
    modified = np.append(groups.modified_lately, rolled.totals.modified[0])[-RECENT_MONTHS:]
    standing = LoanStanding(
        shares=(shares / shares.sum(axis=1, keepdims=True))[group],
        forgone=np.divide(rolled.closing.forgone, left, out=np.zeros_like(left), where=is_live)[group],
        modified_lately=modified / max(left.sum(), 1e-9),
    )
    surviving = np.divide(left, due, out=np.zeros_like(left), where=is_live)
    return borrowers._replace(loans=loans, standing=standing).scaled(surviving[group])

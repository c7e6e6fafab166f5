"""How each state's house prices have moved against the nation's, and where a typical pool's homes are.

FHFA's state indexes count all transactions, appraisals for refinancing included. They turn later than the national
purchase-only index that the models read, so dividing by that would give every state a move that is only a difference
of method. A state's *gap* is therefore measured against the mean of the state indexes, and then laid on the national
index. The mean is weighted as a typical pool is, so that such a pool follows the national index, as it did when a
model was fitted.
"""

import json
from functools import cache
from typing import NamedTuple

import numpy as np

from surveil.core.shipped import DB
from surveil.core.units import Bools, Floats, Ints
from surveil.economy.catalog import remark_use, state_series
from surveil.economy.history import history_of
from surveil.economy.series import Monthly, SeriesSet, monthly_means
from surveil.terms.us_states import INDEXED, STATES

INDEXES, SHARES = DB / "regional" / "house-prices.json", DB / "regional" / "pool-shares.json"

_ENOUGH = 0.9
"""The share of a typical pool whose states must have a quarter's index for their mean to stand for the nation."""


class StateGaps(NamedTuple):
    """The log of each state's house prices over the nation's, up to a constant. Rows are as in `STATES`."""

    months: Ints
    """The middle month of each quarter, counted from January 1970."""
    gaps: Floats
    """(states, quarters). A territory has no index, and its row is zero."""
    known_to: Ints
    """The last month that each state's index covers; for a territory, one before any loan was made."""

    def at(self, months: Ints) -> Floats:
        """Return (states, months). Beyond its index's ends a state moves with the nation."""
        return np.array([np.interp(months, self.months, row) for row in self.gaps])

    def covers(self, states: Ints, month: int = 0) -> Bools:
        """Mark the states whose index goes on after a month. One that is `NO_STATE` has none."""
        return np.asarray(np.append(self.known_to > month, False)[states])


_NEVER = np.iinfo(np.int32).min
NO_GAPS = StateGaps(np.zeros(1, dtype=np.int64), np.zeros((len(STATES), 1)), np.full(len(STATES), _NEVER))
"""No state has an index."""


@cache
def typical_shares() -> Floats:
    """Return the fraction of a pool's balance that is assumed to be in each state, if nothing says where it is."""
    stated = json.loads(SHARES.read_text(encoding="utf-8"))["shares_pct"]
    shares = np.array([stated.get(code, 0) for code in STATES], dtype=np.float64)
    return np.asarray(shares / shares.sum())


@cache
def shipped_indexes() -> dict[str, Monthly]:
    """Return FHFA's index of each state, dated by the first month of each quarter."""
    document = json.loads(INDEXES.read_text(encoding="utf-8"))
    first = np.datetime64(document["first_month"], "M").astype(np.int64)
    return {
        code: Monthly(first + 3 * np.arange(len(values)), np.array(values, dtype=np.float64))
        for code, values in document["quarters"].items()
    }


def state_gaps(loaded: SeriesSet) -> StateGaps:
    """Combine the shipped indexes with any loaded ones, whose quarters win, and measure each against their mean."""
    own = {code: monthly_means(loaded[name]) for code in INDEXED if (name := state_series(code)) in loaded}
    shipped = shipped_indexes()
    first = min(index.months[0] for index in shipped.values()) // 3
    quarters = np.arange(
        first, max(index.months[-1] for index in (*shipped.values(), *own.values())) // 3 + 1
    )
    # Changes are spliced and not levels, since FHFA revises the whole of an index with each release.
    changes = np.full((len(STATES), len(quarters) - 1), np.nan)
    for code, index in (*shipped.items(), *own.items()):
        levels = np.interp(quarters, index.months // 3, np.log(index.values), left=np.nan, right=np.nan)
        np.copyto(changes[STATES.index(code)], np.diff(levels), where=~np.isnan(np.diff(levels)))

    months, is_known = 3 * quarters + 1, ~np.isnan(changes)
    covered = typical_shares() @ is_known
    nation = typical_shares() @ np.nan_to_num(changes) / np.maximum(covered, _ENOUGH)
    if own:
        remark_use(loaded, *map(state_series, own))
        national = np.diff(np.log(history_of(loaded).house_prices.at(months)))
        nation = np.where(covered < _ENOUGH, national, nation)
    gaps = np.pad(np.nan_to_num(changes - nation).cumsum(axis=1), ((0, 0), (1, 0)))
    known_to = np.where(is_known, months[1:] + 1, _NEVER).max(axis=1)
    return StateGaps(months, gaps, known_to)

"""Where a pool's homes are: what that says of their values, and which of them a scenario's state shocks reach.

A *place* is a state, or else, for a loan whose state is not known, the mix of states that such loans are taken to
have. Places are rows: those of `STATES`, and then the mix, so that `NO_STATE`, which is -1, finds it.
"""

from typing import NamedTuple

import numpy as np

from surveil.collateral.borrowers import Borrowers
from surveil.core.notes import STATE_SHOCKS, Note
from surveil.core.phrases import with_and
from surveil.core.units import Floats, Ints
from surveil.economy.history import month_name
from surveil.economy.path import EconomyPath, changes_of
from surveil.economy.states import StateGaps, typical_shares
from surveil.models.transition.groups import Condition, Groups, all_current
from surveil.models.transition.shocks import StateShocks
from surveil.terms.deal.deal import Deal
from surveil.terms.scenario.transition import TransitionModel
from surveil.terms.us_states import NO_STATE, STATE_NAMES, STATES

_WHOLE = 0.995
"""A deal's shares by state are complete if they add up to this, which allows for their rounding."""
_STATES_NAMED = 5


class Places(NamedTuple):
    """The states' house prices, and where the loans with no state of their own are."""

    gaps: StateGaps
    stated: Floats
    """The share of those loans that the deal's file puts in each state."""
    assumed: Floats
    """The rest, spread over the other states as in a typical pool. It serves for shocks, and never for values."""

    def gaps_at(self, months: Ints) -> Floats:
        """Return the log of each place's prices over the nation's, shape (places, months)."""
        gaps = self.gaps.at(months)
        return np.vstack([gaps, self.stated @ gaps])


def places_of(gaps: StateGaps, deal: Deal | None = None) -> Places:
    """Put the deal's own shares by state, if it has any, beside the states' indexes."""
    given = (deal and deal.pool.state_shares_pct) or {}
    stated = np.array([given.get(code, 0) for code in STATES]) / 100
    others = np.where([code in given for code in STATES], 0, typical_shares())
    if stated.sum() >= _WHOLE or (stated.any() and not others.any()):
        return Places(gaps, stated / stated.sum(), np.zeros(len(STATES)))
    others = others if others.any() else typical_shares()
    return Places(gaps, stated, (1 - stated.sum()) * others / others.sum())


def marked(borrowers: Borrowers, path: EconomyPath, places: Places) -> Condition:
    """Return the condition of a pool with no late loans, whose homes are marked to their places' prices.

    The model assumes that regions drift apart, in place of knowing how they did. So the months for which a home's own
    state is known add nothing to that spread. Of a mix of states, only as much is known as one state dominates it.
    """
    national, age, place = all_current(borrowers, path), borrowers.loans.age, borrowers.states
    now = path.first_month + path.now
    gaps = places.gaps_at(now - np.arange(age.max(initial=0) + 1))
    since_known = np.maximum(now - places.gaps.known_to, 0)
    since_known = np.append(since_known, since_known[places.stated.argmax()])
    known = np.append(np.ones(len(STATES)), places.stated @ places.stated)[place]
    known_months = known * np.maximum(age - since_known[place], 0)
    fall_since = np.maximum(national.spreads_below, 0)
    return national._replace(
        gain=national.gain + gaps[place, 0] - gaps[place, age],
        unmarked_months=age - known_months,
        spreads_below=national.spreads_below - fall_since * known_months / np.maximum(age, 1),
    )


def split_by_shock(groups: Groups, borrowers: Borrowers, places: Places, shocks: StateShocks) -> Groups:
    """Split each group over the shocks' regions, by where its balance is.

    The groups are those of the pool with no shock, so that all the difference between the two is the shock's.
    """
    if len(shocks.paths) == 1:
        return groups
    in_region = np.eye(len(shocks.paths))[shocks.region]
    in_region = np.vstack([in_region, (places.stated + places.assumed) @ in_region])
    by_place = np.zeros((len(groups.age), len(in_region)))
    np.add.at(by_place, (groups.of_entry, borrowers.states), borrowers.loans.balance)
    shares = by_place @ in_region / np.maximum(by_place.sum(axis=1, keepdims=True), 1e-300)
    group, region = np.nonzero(shares)
    split = Groups._make((*(column[group] for column in groups[:-2]), *groups[-2:]))
    return split._replace(
        opening=split.opening * shares[group, region, None],
        forgone=split.forgone * shares[group, region],
        region=np.ascontiguousarray(region),
    )


def marks_notes(borrowers: Borrowers, path: EconomyPath, places: Places) -> list[Note]:
    """Say so if homes are marked by anything but the national index."""
    place, balance, now = borrowers.states, borrowers.loans.balance, path.first_month + path.now
    known_to = places.gaps.known_to
    is_indexed = places.gaps.covers(place)
    held = np.bincount(place[is_indexed], minlength=len(STATES)) + places.stated * (place == NO_STATE).any()
    if (
        not (ends := known_to[(held > 0) & (known_to > 0)]).size
        or now - borrowers.loans.age.max() >= ends.max()
    ):
        return []
    whose = "their states' indexes" if is_indexed.any() else "the indexes of the states that the deal lists"
    until = ""
    if ends.min() < now:
        span = " or ".join(dict.fromkeys(map(month_name, (ends.min(), ends.max()))))
        until = f" to {span}, and by the national index from then"
    text = f"Homes are marked to market by {whose}{until}."
    if is_indexed.any() and (rest := balance @ ~is_indexed / balance.sum()) >= 0.01:
        text += f" The {rest:.0%} of the pool with no state that has an index follows "
        text += "the deal's shares by state." if places.stated.any() else "the nation."
    return [Note("marks", text)]


def shock_notes(
    settings: TransitionModel, borrowers: Borrowers, path: EconomyPath, places: Places, deal: str
) -> list[Note]:
    """Say what the state shocks mean, and how much of the pool they reach."""
    if not (curves := settings.state_prices_pct):
        return []
    balance = borrowers.loans.balance
    by_place = np.bincount(borrowers.states % (len(STATES) + 1), balance, len(STATES) + 1) / balance.sum()
    assumed = by_place[-1] * places.assumed
    shares = by_place[:-1] + by_place[-1] * places.stated + assumed
    rows = {code: STATES.index(code) for code in curves}
    notes = [_meaning_note(settings, path)]
    if held := sorted((code for code in curves if shares[rows[code]]), key=lambda code: -shares[rows[code]]):
        total, guessed = (sum(each[rows[code]] for code in held) for each in (shares, assumed))
        each = [f"{STATE_NAMES[code]} {_percent(shares[rows[code]])}" for code in held[:_STATES_NAMED]]
        where = f"{len(held)} shocked states ({', '.join(each)}{', ...' if held[_STATES_NAMED:] else ''})"
        text = f"{deal} has {_percent(total)} of its pool in {where if held[1:] else STATE_NAMES[held[0]]}."
        if guessed > total / 100:
            which = "That share is" if np.isclose(guessed, total) else f"{guessed / total:.0%} of that is"
            text += (
                f" {which} ASSUMED, from samples of the agencies' loans; attach a tape with states, or "
                "give pool.state_shares_pct in the deal's file."
            )
        notes.append(Note("state-shares", text, deal))
    if empty := [STATE_NAMES[code] for code in curves if not shares[rows[code]]]:
        text = f"{deal} has no loan in {with_and(empty)}, so a shock there changes nothing."
        notes.append(Note("state-empty", text, deal))
    return notes


def _percent(share: float) -> str:
    return f"{round(share, 6):.1%}" if share >= 0.0005 else "under 0.1%"


def _meaning_note(settings: TransitionModel, path: EconomyPath) -> Note:
    """Give each shock at its largest, and the lowest that it and the scenario's national path take prices."""
    national = np.atleast_2d(path.house_prices)[0, path.now + 1 :]
    alike: dict[str, list[str]] = {}
    for code, curve in (settings.state_prices_pct or {}).items():
        change = changes_of(curve, len(national))
        month, lowest = int(np.abs(change).argmax()), (national * (1 + change)).min() - 1
        words = f"{100 * change[month]:+.3g}% " + (f"by month {month + 1}" if month else "at once")
        words += f" (on the scenario's own path, a low of {lowest:.1%} from the start)" if lowest < 0 else ""
        alike.setdefault(words, []).append(STATE_NAMES[code])
    parts = [
        f"{with_and(names) if len(names) <= _STATES_NAMED else f'{len(names)} states'} {words}"
        for words, names in alike.items()
    ]
    more = f"; and {len(parts) - _STATES_NAMED} more" if parts[_STATES_NAMED:] else ""
    text = f"State shocks come on top of national house prices: {'; '.join(parts[:_STATES_NAMED])}{more}."
    return Note(STATE_SHOCKS, f"{text} Other states follow the nation.")

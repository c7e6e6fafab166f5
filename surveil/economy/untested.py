"""Warns of a fall in house prices that goes well beyond those from which the models were estimated."""

import numpy as np

from surveil.core.notes import UNTESTED_FALL, Note
from surveil.economy.path import house_price_index, last_point
from surveil.terms.scenario.economy import Economy

DEEPEST_FALL_PCT = 21
"""Of FHFA's national index, from 2007 to 2011: the one crash to which any model here is fitted."""
UNTESTED_FALL_PCT = 25
"""From here a fall is well beyond that one."""


def untested_fall_notes(economy: Economy | None, months: int, name: str) -> list[Note]:
    """Warn if the scenario of this name has such a fall, from any peak, as stated or within `months` months."""
    if economy is None:
        return []
    prices = np.append(1, house_price_index(economy, max(months, last_point(economy.house_prices_pct))))
    fall_pct = round(100 * (1 - (prices / np.maximum.accumulate(prices)).min()), 6)
    if fall_pct < UNTESTED_FALL_PCT:
        return []
    return [untested_fall_note(f"House prices fall {fall_pct:.0f}% in scenario {name}.")]


def untested_fall_note(lead: str) -> Note:
    """Follow a sentence on such a fall with the warning."""
    limit = f"The deepest national fall in the data is {DEEPEST_FALL_PCT}%"
    return Note(UNTESTED_FALL, f"{lead} {limit}, so no figure for such a fall can be tested.")

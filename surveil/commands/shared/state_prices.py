"""Reads the argument that shocks states' house prices."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from surveil.commands.shared.given_curves import read_curve
from surveil.commands.shared.inputs import listed
from surveil.core.errors import InputError
from surveil.core.phrases import phrase
from surveil.readers.raw.options import ReadOptions
from surveil.terms.us_states import state_code

StatePrices = str | Sequence[str] | Mapping[str, Any]

_NEXT_STATE = re.compile(r"[,;]\s*(?=[A-Za-z][A-Za-z .,]*=)")
"""A comma also parts a curve's points, so it starts another state only before a name."""


def state_curves(given: StatePrices, own: Mapping[str, Any] | None, options: ReadOptions) -> dict[str, Any]:
    """Lay the shocks that are given over the scenario's `own`, unchecked and under the user's words for the states."""
    if isinstance(given, Mapping):
        pairs = list(given.items())
    else:
        pairs = [pair for text in listed(given) for pair in _pairs(text)]
    curves = {word: read_curve(curve, "state_prices", "house_prices_pct", options) for word, curve in pairs}
    if len(curves) < len(pairs):
        raise InputError(phrase("{@state_prices} names a state twice; remove one"))
    named = set(map(state_code, curves))
    return {code: curve for code, curve in (own or {}).items() if code not in named} | curves


def _pairs(text: str) -> list[tuple[str, str]]:
    """Read "FL=-25", "FL=24:-25, TX=-10", or "FL,CA=-25" for one curve in several states."""
    pairs: list[tuple[str, str]] = []
    waiting = []
    for part in _NEXT_STATE.split(text):
        word, has_curve, curve = part.partition("=")
        waiting.append(word.strip())
        if has_curve:
            pairs, waiting = pairs + [(each, curve) for each in waiting], []
    if waiting or not all(word and curve.strip() for word, curve in pairs):
        raise InputError(phrase("{@state_prices} takes STATE=CURVE, such as FL=-25; not {text}", text=text))
    return pairs

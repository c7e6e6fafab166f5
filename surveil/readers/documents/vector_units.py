"""What each of a scenario's curves can be, in percent, and a warning for one that seems to be in another unit."""

import numpy as np

from surveil.core.notes import Note
from surveil.core.phrases import Phrase
from surveil.core.remarks import remark
from surveil.readers.raw.rates import INDEX, Plausible, UnclearUnit, settle_unit
from surveil.terms.scenario.curves import Curve, Psa, Ramp, Sda, is_multiple, stated_values
from surveil.terms.scenario.named_curves import CurveRole

# `fractions_below` lies above the fractions that a severe stress gives, and below the usual percentages.
POOL_AND_INDEX = {
    "cpr": Plausible(0, 100, fractions_below=1),
    "cdr": Plausible(0, 100, fractions_below=0.15),
    "severity_pct": Plausible(0, 200, fractions_below=2),
    "delinquency_pct": Plausible(0, 100, fractions_below=0.25),
    "rate_cut_pct": Plausible(0, 30, fractions_below=0.05),
    "index_pct": INDEX,
    "timing_pct": Plausible(0, 100),
}
_ECONOMY = {
    "growth": Plausible(fractions_below=1),
    "level": Plausible(fractions_below=0.3),
    "change": Plausible(fractions_below=0.1),
}
_OFTEN_SMALL = ("cdr", "delinquency_pct", "rate_cut_pct")
"""A small figure typed for one of these is ordinary. Only a whole vector of them suggests a spreadsheet's fractions."""
_LOWEST_PRICE_LEVEL = 50
"""A house price curve that is never below this holds an index's levels, since a change begins near zero."""
_LARGEST_LIKELY_MULTIPLE = 20


def remark_on_unit(role: CurveRole, curve: Curve, confirmation: str) -> None:
    """Warn if a curve that is taken as percent looks like something else. It may be meant, so it is not refused.

    `confirmation` is what the user can do to say that it is percent.
    """
    key = role.keys[-1]
    if is_multiple(key) and not isinstance(curve, Psa | Sda):
        if (most := max(stated_values(curve))) > _LARGEST_LIKELY_MULTIPLE:
            text = (
                f"WARNING: the {role.words} is read as {most:g} times; for {most:g}%, write {most / 100:g}."
            )
            remark(Note(f"unit of {role.words}", text))
        return
    plausible = POOL_AND_INDEX.get(key) or _ECONOMY.get(role.kind)
    if plausible is None or isinstance(curve, Psa | Sda):
        return
    if key in _OFTEN_SMALL and isinstance(curve, float | int | Ramp):
        return
    values = np.array(stated_values(curve))
    if role.kind == "growth" and len(values) > 1 and values.min() >= _LOWEST_PRICE_LEVEL:
        odd, doubt = values[0], "it looks like the level of an index; give the change since the start"
    else:
        try:
            settle_unit(values, plausible)
            return
        except UnclearUnit as unclear:
            odd = values[unclear.position]
        other = "basis points" if abs(odd) > plausible.basis_points_above else "fractions"
        doubt = f"it seems to hold {other}; write it in percent"
    text = f"WARNING: the {role.words} assumption is read as percent, so {odd:g} means {odd:g}%, but {doubt}, or "
    note = Note(f"unit of {role.words}", Phrase(text, confirmation, " if that is meant."))
    # A grid may try thousands of values, and one warning will do for them.
    remark(note, about=(note.kind, confirmation))

"""What a loan's percentages can be, and the check that an agency's file still holds them in percent."""

import numpy as np

from surveil.collateral.tape import BOUNDS
from surveil.core.notes import Note
from surveil.core.remarks import remark
from surveil.core.units import Floats
from surveil.readers.loans.block import Block
from surveil.readers.raw.rates import Plausible, UnclearUnit, settle_unit

PERCENTS = {
    "rate_pct": Plausible(*BOUNDS["rate_pct"], fractions_below=0.3, basis_points_above=30, unordered=True),
    **{
        name: Plausible(*BOUNDS[name], fractions_below=least, unordered=True)
        for name, least in {"ltv_pct": 2, "cltv_pct": 2, "dti_pct": 1, "mi_cover_pct": 1}.items()
    },
}
# The agencies' rates go by eighths, so one eighth may be a modified loan's.
_RATE = PERCENTS["rate_pct"]._replace(fractions_below=0.125, basis_points_above=np.inf)
_RARE = 0.001
"""Fractions in fewer than this share of the rows are the publisher's own, which a user cannot be asked to mend."""


def checked_percents(block: Block, name: str, values: Floats) -> Floats:
    """Return a field's values, having reported fractions, which a spreadsheet or pandas may have left there."""
    plausible = PERCENTS.get(name, _RATE)
    small = (values > 0) & (values < plausible.fractions_below) & (values != 1)
    if not small.any():
        return values
    try:
        settle_unit(values, plausible)
    except UnclearUnit:
        row = int(np.argmax(small))
        if small.mean() >= _RARE:
            advice = "looks like a fraction, but this layout is in percent; give the values as downloaded"
            block.report(name, np.arange(len(values)) == row, advice)
        else:
            file, field = block.file.source.name, f"field {block.file.fields[name]}"
            place = f"{values[row]:g} at {block.faults.name_line(block.lines[row])}"
            text = f"{file}: {field} is read as percent, though a few values, such as {place}, look like fractions."
            remark(Note(f"unit of {field} in {file}", text), about=("fractions", file, name))
    return values

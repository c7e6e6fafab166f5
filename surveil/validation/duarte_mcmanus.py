"""Duarte and McManus (2011): Table 1 at its full size, and the one-month hedge ratio of Figure 1."""

from collections.abc import Iterator
from pathlib import Path

from surveil.commands.studies.hedge_model import hedge_model
from surveil.validation.check import Check

_R_SQUARED = (0.0683, 0.8639, 0.8643, 0.3199, 0.8669, 0.8673, 0.1123, 0.2133, 0.4569)
_R_SQUARED_TOLERANCE = 0.02
"""Between three and four standard errors of the gap between two means of 1,000 paths, at the noisiest."""
_SEED = 2011
"""Not the seed on which the readings of the table's terms were compared."""
_RISE = (
    "Equations A.2 to A.4 are misprinted; ours is derived afresh, and agrees with numerical integration. At "
    "$100,000 the trigger is over five monthly standard deviations away, so almost no hedge is needed. A rise "
    "of 7.5 times needs a deviation of about 11%, where the stated parameters give 4.3% a month."
)


def checks(db: Path) -> Iterator[Check]:
    """Needs no data."""
    hedges = hedge_model(seed=_SEED)
    for row, published in zip(hedges.to_dict("records"), _R_SQUARED, strict=True):
        figure = f"Table 1, regression {row['regression']} ({row['hedge']}), mean R-squared"
        yield Check(figure, published, row["r_squared"], _R_SQUARED_TOLERANCE)
    before, after = hedge_model(table="one-month", houses=(100_000, 85_000))["house_ratio"]
    figure = "Figure 1B, rise in the hedge ratio as the house falls from $100,000 to $85,000, times"
    yield Check(figure, 7.5, after / before, 0.05, _RISE)

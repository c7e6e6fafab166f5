"""The expected loss and the tail of a book, and of any of its lines together, with standard errors."""

from collections.abc import Sequence

import numpy as np

from surveil.analysis.portfolio.holdings import Holding
from surveil.analysis.portfolio.tail import BookLosses
from surveil.core.estimates import expected_shortfall, mean_of, quantiles_of, shortfall_contribution, tail_of


class TailFigures:
    """A book's tail at a `level` of confidence, such as 0.99."""

    def __init__(self, losses: BookLosses, level: float) -> None:
        self.losses, self.level = losses, level
        self.worst_path = losses.path_at(1)
        self._tail = tail_of(losses.total, level)

    def of(self, lines: Sequence[Holding]) -> dict[str, float]:
        """Return the figures of some lines, held as one, under the names of the table's columns.

        Their value at risk and expected shortfall are on their own worst paths, and their contribution on the book's.
        """
        lost, group = self.losses.of(lines), self.losses.sample.group
        dollars = {
            "expected_loss": mean_of(lost, group),
            "value_at_risk": next(quantiles_of(lost, group, self.level)),
            "expected_shortfall": expected_shortfall(lost, self.level, group),
            "shortfall_contribution": shortfall_contribution(lost, self._tail, group),
            "expected_interest_cut": mean_of(self.losses.interest_cut(lines), 1),
        }
        chance = mean_of(np.where(lost > 0, 100.0, 0.0), group)
        return {
            **{name: found.value for name, found in dollars.items()},
            # A sum of equal losses leaves dust, which is no error.
            **{f"{name}_se": round(found.error, 2) for name, found in dollars.items()},
            "loss_probability_pct": chance.value,
            "loss_probability_se_pct": chance.error,
            "worst_path_loss": float(lost[self.worst_path]),
        }

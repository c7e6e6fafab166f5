"""What a report is made from: stored runs, as tables."""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from surveil.terms.deal import Deal


class DealResult(NamedTuple):
    """One deal in one run. Each table has the columns of the command of the same name."""

    deal: Deal
    version: int
    ending: str
    summary: pd.DataFrame
    breaches: pd.DataFrame
    """With the lock-outs and releases."""
    triggers: pd.DataFrame
    ledger: pd.DataFrame
    payments: pd.DataFrame
    assumed: pd.DataFrame
    """The rows of `terms` that are assumed."""


class RunResult(NamedTuple):
    """One run, with its deals by name."""

    run: int
    scenario: str
    """The scenario's name or, for a run without one, its kind."""
    description: str
    projected: bool
    """False for reported months, which are history."""
    estimate: bool
    """Whether any deal's figures rest on estimated months."""
    notes: list[str]
    """The basis, and whatever else qualifies the run's figures."""
    assumed_notes: list[str]
    deals: dict[str, DealResult]

    @property
    def label(self) -> str:
        """The name that goes beside every figure of the run."""
        return f"{self.scenario} (run {self.run}{', estimate' * self.estimate})"


def by_deal(runs: Sequence[RunResult]) -> dict[str, list[tuple[RunResult, DealResult]]]:
    """Group the results by deal, oldest deal first. A deal need not be in every run."""
    grouped: dict[str, list[tuple[RunResult, DealResult]]] = {}
    for run in runs:
        for name, result in run.deals.items():
            grouped.setdefault(name, []).append((run, result))
    return dict(sorted(grouped.items(), key=lambda item: (item[1][0][1].deal.closing_date, item[0])))

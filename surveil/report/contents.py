"""What a report is made from: stored runs, as tables."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from surveil.analysis.pricing.book import DollarLedger
from surveil.core.notes import Note
from surveil.core.units import Ints
from surveil.report.breaches import shown_statuses
from surveil.terms.deal.deal import Deal
from surveil.terms.scenario.pricing import Pricing


class DealResult(NamedTuple):
    """One deal in one run. Each table has the columns of the command of the same name."""

    deal: Deal
    version: int
    ending: str
    summary: pd.DataFrame
    breaches: pd.DataFrame
    """With the lock-outs and releases."""
    triggers: pd.DataFrame
    book: DollarLedger
    payments: pd.DataFrame
    assumed: pd.DataFrame
    """The rows of `terms` that are assumed."""

    @property
    def first_payment(self) -> int:
        return int(self.book.payment[0])

    @property
    def estimated(self) -> bool:
        return self.book.estimated

    @property
    def has_buckets(self) -> bool:
        """Whether the run's model follows late loans."""
        return bool(self.payments["bucket_30"].notna().any())

    @property
    def shown_tests(self) -> pd.DataFrame:
        """`triggers`, in which only a serious breach has the status "breached"; any other is "open" or a "dip"."""
        return self.triggers.assign(status=shown_statuses(self.triggers, self.breaches))

    def cents(self) -> dict[str, Ints]:
        """The ledger's money and its "closing" balances in whole cents, each of shape (payments, tranches)."""
        cents = {name: np.rint(100 * amounts).astype(np.int64) for name, amounts in self.book.money.items()}
        return cents | {
            "closing": cents["opening"] - cents["principal"] - cents["writedown"] + cents["writeup"]
        }


class PricedDeal(NamedTuple):
    """One deal in a Monte Carlo run: the table of `price`, and those of `risk`."""

    deal: Deal
    version: int
    pricing: Pricing
    first_payment: int
    prices: pd.DataFrame
    figures: pd.DataFrame
    tests: pd.DataFrame
    fans: pd.DataFrame
    distributions: pd.DataFrame
    calls: pd.DataFrame
    assumed: pd.DataFrame
    bounds: list[tuple[float, float]]
    """Where each layer attaches and detaches at the run's start, as fractions of the cut-off balance."""

    @property
    def estimated(self) -> bool:
        return bool(self.prices["estimated"].any())

    @property
    def measure(self) -> str:
        """The measure of the fans and tests: physical, unless the run has only risk-neutral paths."""
        return "physical" if (self.figures["measure"] == "physical").any() else "risk-neutral"

    @property
    def has_spreads(self) -> bool:
        return bool(self.prices["fair_spread_bp"].notna().any())

    @property
    def has_yields(self) -> bool:
        return bool(self.percentiles("yield_pct"))

    def percentiles(self, figure: str) -> dict[str, list[float]]:
        """Percentiles 0 to 100 under `measure`, for the "pool" or for each class from the top down."""
        rows = self.distributions
        rows = rows[(rows["measure"] == self.measure) & (rows["figure"] == figure)]
        found = {str(name): own["value"].tolist() for name, own in rows.groupby("subject")}
        return {name: found[name] for name in ("pool", *self.deal.offered) if name in found}


class RunResult(NamedTuple):
    """One run, with its deals by name: in `priced` for a Monte Carlo run, and otherwise in `deals`."""

    run: int
    scenario: str
    """The scenario's name or, for a run without one, its kind."""
    description: str
    projected: bool
    """False for reported months, which are history."""
    estimate: bool
    """Whether any deal's figures rest on estimated months."""
    notes: list[Note]
    """The basis, and whatever else qualifies the run's figures."""
    deal_notes: list[Note]
    """The notes on particular deals, one by one."""
    assumed_notes: list[str]
    deals: dict[str, DealResult]
    priced: dict[str, PricedDeal]

    @property
    def results(self) -> dict[str, DealResult | PricedDeal]:
        return {**self.deals, **self.priced}

    @property
    def label(self) -> str:
        """The name that goes beside every figure of the run."""
        return f"{self.scenario} (run {self.run}{', estimate' if self.estimate else ''})"


def deals_of(runs: Sequence[RunResult]) -> list[Deal]:
    """Each deal once, oldest first, as the last run that has it saw it. A deal need not be in every run."""
    deals = {name: result.deal for run in runs for name, result in run.results.items()}
    return sorted(deals.values(), key=lambda deal: (deal.closing_date, deal.name))

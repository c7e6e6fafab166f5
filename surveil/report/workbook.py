"""The report as the sheets of a workbook."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from surveil.core.units import dollars
from surveil.report.breaches import breach_totals
from surveil.report.contents import DealResult, RunResult


def sheets(runs: Sequence[RunResult], findings: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Return each sheet that the runs have, by its title. Every row starts with its run and scenario."""
    parts: dict[str, list[pd.DataFrame]] = {}

    def add(title: str, run: RunResult, rows: pd.DataFrame) -> None:
        labelled = rows.assign(run=run.run, scenario=run.scenario)
        parts.setdefault(title, []).append(labelled[list(dict.fromkeys(["run", "scenario", *rows]))])

    # Separate passes keep the sheets in one order, whatever that of the runs.
    for run in runs:
        for result in run.deals.values():
            add("summary", run, result.summary)
            add("breaches", run, result.breaches)
            add("tests", run, result.triggers)
            add("ledger", run, _ledger(result))
            add("pool flows", run, result.payments)
    for run in runs:
        for priced in run.priced.values():
            add("prices", run, priced.prices)
            add("distributions", run, priced.distributions)
            add("fans", run, priced.fans)
            add("test probabilities", run, priced.tests)
    for run in runs:
        for either in run.results.values():
            add(
                "assumed terms",
                run,
                either.assumed.drop(columns="status").rename(columns={"source": "reason"}),
            )
    # Programs may take a sheet by its position, so these follow the rest.
    parts["findings"] = [findings]
    for run in runs:
        for result in run.deals.values():
            add("breach totals", run, breach_totals(result.breaches))
    for run in runs:
        for priced in run.priced.values():
            add("call probabilities", run, priced.calls)
    return {title: pd.concat(frames, ignore_index=True).infer_objects() for title, frames in parts.items()}


def _ledger(result: DealResult) -> pd.DataFrame:
    book = result.book
    classes = len(book.tranches)
    return pd.DataFrame(
        {
            "deal": result.deal.name,
            "payment": book.payment.repeat(classes),
            "date": book.payment_date.repeat(classes),
            "tranche": np.tile(book.tranches, len(book.payment)),
            **{name: dollars(cents.ravel()) for name, cents in result.cents().items()},
            "coupon_pct": (100 * book.coupon.ravel()).round(10),
            "estimated": book.estimated,
        }
    )

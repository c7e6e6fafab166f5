"""The report as the sheets of a workbook."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from surveil.report.contents import DealResult, PricedDeal, RunResult


def _ledger(result: DealResult) -> pd.DataFrame:
    book, classes = result.book, len(result.book.tranches)
    money = {
        name: book.money[name].ravel()
        for name in ("opening", "interest", "principal", "writedown", "writeup")
    }
    closing = money["opening"] - money["principal"] - money["writedown"] + money["writeup"]
    return pd.DataFrame(
        {
            "deal": result.deal.name,
            "payment": book.payment.repeat(classes),
            "date": book.payment_date.repeat(classes),
            "tranche": np.tile(book.tranches, len(book.payment)),
            **money,
            "closing": closing.round(2) + 0.0,
            "coupon_pct": (100 * book.coupon.ravel()).round(10),
            "estimated": book.estimated,
        }
    )


_OF_LEDGERS: dict[str, Callable[[DealResult], pd.DataFrame]] = {
    "summary": lambda result: result.summary,
    "breaches": lambda result: result.breaches,
    "tests": lambda result: result.triggers,
    "ledger": _ledger,
    "pool flows": lambda result: result.payments,
}
_OF_PRICES: dict[str, Callable[[PricedDeal], pd.DataFrame]] = {
    "prices": lambda priced: priced.prices,
    "distributions": lambda priced: priced.distributions,
    "fans": lambda priced: priced.fans,
    "test probabilities": lambda priced: priced.tests,
}


def sheets(runs: Sequence[RunResult]) -> dict[str, pd.DataFrame]:
    """Return each sheet that the runs have, by its title. Every row starts with its run and scenario."""
    parts = {
        **{
            title: [(run, table(result)) for run in runs for result in run.deals.values()]
            for title, table in _OF_LEDGERS.items()
        },
        **{
            title: [(run, table(priced)) for run in runs for priced in run.priced.values()]
            for title, table in _OF_PRICES.items()
        },
        "assumed terms": [
            (run, result.assumed.drop(columns="status").rename(columns={"source": "reason"}))
            for run in runs
            for result in run.results.values()
        ],
    }
    return {
        title: pd.concat([_labelled(*part) for part in found], ignore_index=True).infer_objects()
        for title, found in parts.items()
        if found
    }


def _labelled(run: RunResult, rows: pd.DataFrame) -> pd.DataFrame:
    labelled = rows.assign(run=run.run, scenario=run.scenario)
    return labelled[list(dict.fromkeys(["run", "scenario", *rows]))]
